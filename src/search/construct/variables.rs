//! What a problem's variables are for, as far as its constraints show.
//!
//! A *choice* says which, or whether: a machine, a successor, a shift. A *quantity* says when or how
//! much, and has many values of which the neighbouring ones are alike. The others follow from those.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::domain::Int;
use crate::csp::{Body, Csp, Expr, Function, IntVar, Literal, Relation, View};
use crate::model::global::Global;
use crate::model::{Model, Role};
use crate::search::partial::Resource;
use crate::tuning::MIN_QUANTITY_VALUES;

/// In the order in which they are best decided.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::search) enum Kind {
    /// A choice that some constraint asks for its value, as an index or an alldifferent does.
    Selection,
    /// Any other choice, such as a Boolean.
    Switch,
    Quantity,
    /// A definition, an equation or a table works it out from others.
    Result,
}

/// Variables of one kind that were declared alike, such as an array.
pub(in crate::search) struct Family {
    pub(in crate::search) kind: Kind,
    pub(in crate::search) members: Vec<IntVar>,
}

pub(in crate::search) struct Variables {
    /// In the order in which they are best decided. No variable is in two.
    pub(in crate::search) families: Vec<Family>,
    /// The quantities that a schedule places one after another, each with its task's duration.
    /// A quantity that only measures a cost is not among them.
    pub(in crate::search) times: Vec<(IntVar, Expr)>,
    /// Whether those times compete for resources, or some constraint asks which of two comes first.
    pub(in crate::search) is_schedule: bool,
    /// For a choice whose values have costs of their own: the values, from the cheapest.
    pub(in crate::search) cheapest: FxHashMap<IntVar, Vec<Int>>,
    /// The successors of each circuit.
    pub(in crate::search) circuits: Vec<Vec<Expr>>,
}

impl Variables {
    pub(in crate::search) fn new(model: &Model, csp: &Csp, cost: &Expr) -> Self {
        let prices = FxHashMap::from_iter(cost.addends.iter().map(|&(price, var)| (var, price)));
        let durations = durations(csp);
        let mut selections = selections(csp);
        let mut results = csp.results();
        for var in looked_up(csp) {
            selections.remove(&var);
            results.insert(var);
        }
        let kind = |var: IntVar| match csp.domain(var).size() {
            _ if durations.contains_key(&var) => Kind::Quantity,
            3.. if selections.contains(&var) && !prices.contains_key(&var) => Kind::Selection,
            _ if results.contains(&var) => Kind::Result,
            3.. if selections.contains(&var) => Kind::Selection,
            MIN_QUANTITY_VALUES.. => Kind::Quantity,
            _ => Kind::Switch,
        };
        let mut families = Vec::new();
        let mut seen = FxHashSet::default();
        for (rank, positions) in groups(model) {
            let vars = positions.into_iter().map(|at| csp.declared[at].var);
            let is_free =
                |var: &IntVar| csp.domain(*var).size() > 1 && !csp.deferred.contains_key(var);
            let vars = vars.filter(is_free).filter(|&var| seen.insert(var));
            let mut members = Vec::from_iter(vars.map(|var| (kind(var), var)));
            members.sort_by_key(|member| member.0);
            for run in members.chunk_by(|a, b| a.0 == b.0) {
                let kind = run[0].0;
                let members = run.iter().map(|member| member.1).collect();
                families.push((rank, Family { kind, members }));
            }
        }
        families.sort_by_key(|(rank, family)| {
            let is_cost = |var: &IntVar| prices.contains_key(var);
            let is_measure = family.kind == Kind::Quantity && family.members.iter().all(is_cost);
            let size = family.members.len().ilog2();
            (
                family.kind == Kind::Result,
                *rank,
                family.kind,
                is_measure,
                Reverse(size),
            )
        });
        let families = Vec::from_iter(families.into_iter().map(|ranked| ranked.1));
        let quantities = families
            .iter()
            .filter(|family| family.kind == Kind::Quantity);
        let times = quantities
            .flat_map(|family| &family.members)
            .filter_map(|&var| {
                let unknown = (!prices.contains_key(&var)).then(Expr::default);
                Some((var, durations.get(&var).cloned().or(unknown)?))
            });
        let times = Vec::from_iter(times);
        Self {
            is_schedule: times.len() > 1 && (!durations.is_empty() || has_open_order(csp, &times)),
            times,
            families,
            cheapest: cheapest_values(csp, &prices),
            circuits: Vec::from_iter(csp.globals().filter_map(|guarded| match &guarded.global {
                Global::Circuit(circuit) => Some(circuit.successors.to_vec()),
                _ => None,
            })),
        }
    }

    pub(in crate::search) fn choices(&self) -> impl Iterator<Item = &Family> {
        self.families
            .iter()
            .filter(|family| family.kind < Kind::Quantity)
    }
}

/// Positions among the declared variables: those of each search annotation, and then the arrays and
/// the runs that were declared with one domain. The rank puts last what a flattener has introduced.
fn groups(model: &Model) -> Vec<(u8, Vec<usize>)> {
    let branchings = model.flattened.iter().flat_map(|own| &own.branchings);
    let annotated =
        branchings.map(|own| (0, own.variables.iter().map(|var| var.index()).collect()));
    let ranked = runs(model).into_iter().map(|run| {
        let is_hidden = model.flattened.is_some() && model.variables[run.start].role != Role::Shown;
        (1 + u8::from(is_hidden), run.collect())
    });
    annotated.chain(ranked).collect()
}

fn runs(model: &Model) -> Vec<Range<usize>> {
    let mut starts = vec![false; model.variables.len() + 1];
    for (index, pair) in model.variables.windows(2).enumerate() {
        starts[index + 1] = pair[0].domain != pair[1].domain;
    }
    let flattened = model.flattened.iter().flat_map(|own| &own.arrays);
    let arrays = model.arrays.iter().map(|array| &array.variables);
    for array in arrays.chain(flattened.map(|array| &array.variables)) {
        starts[array.clone()].fill(false);
        starts[array.start] = true;
        starts[array.end] = true;
    }
    starts[0] = true;
    starts[model.variables.len()] = true;
    let starts = Vec::from_iter((0..starts.len()).filter(|&index| starts[index]));
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// The origins of the resources' tasks, each with a duration.
fn durations(csp: &Csp) -> FxHashMap<IntVar, Expr> {
    let resources = csp
        .constraints
        .iter()
        .filter_map(|own| Resource::of(csp, &own.body));
    let tasks = resources.flat_map(|resource| resource.tasks);
    let origins = tasks.filter_map(|task| Some((task.origin.view()?.var, task.duration)));
    origins.collect()
}

fn has_open_order(csp: &Csp, times: &[(IntVar, Expr)]) -> bool {
    let times = FxHashSet::from_iter(times.iter().map(|time| time.0));
    let bodies = csp.constraints.iter().map(|constraint| &constraint.body);
    let mut open = bodies
        .filter(|body| !matches!(body, Body::Clause(literals) if literals.len() == 1))
        .flat_map(Body::literals);
    open.any(|literal| match literal {
        Literal::Linear(linear) if linear.relation == Relation::Le => {
            let has =
                |sign| (linear.addends.iter()).any(|own| own.0 == sign && times.contains(&own.1));
            linear.addends.len() <= 3 && has(1) && has(-1)
        }
        _ => false,
    })
}

fn selections(csp: &Csp) -> FxHashSet<IntVar> {
    let mut asked = FxHashSet::default();
    for constraint in &csp.constraints {
        if let Body::Definition(_, function) = &constraint.body
            && let Function::Element { index, .. } = &**function
        {
            asked.insert(index.var);
        }
        for literal in constraint.body.literals() {
            let is_by_value = match literal {
                Literal::Member(var, values) => {
                    let inside = csp.domain(*var).intersection(values);
                    let outside = csp.domain(*var).difference(values);
                    inside.min() < outside.max()
                        && outside.min() < inside.max()
                        && inside.size().min(outside.size()) == 1
                }
                Literal::Linear(linear) => linear.relation == Relation::Ne,
                _ => true,
            };
            if is_by_value {
                literal.for_each_var(|var| asked.extend([var]));
            }
        }
    }
    asked
}

/// The last variable of each table in which the other columns decide the last.
fn looked_up(csp: &Csp) -> Vec<IntVar> {
    let mut is_function = FxHashMap::default();
    let lasts = csp.constraints.iter().filter_map(|constraint| {
        let Body::Clause(literals) = &constraint.body else {
            return None;
        };
        let [
            Literal::Table {
                table: id,
                args,
                positive: true,
            },
        ] = &literals[..]
        else {
            return None;
        };
        let (last, keys) = args.split_last()?;
        let decides = *is_function.entry(*id).or_insert_with(|| {
            let (table, mut seen) = (csp.table(*id), FxHashSet::default());
            table.supports && table.tuples().all(|row| seen.insert(&row[..keys.len()]))
        });
        // Between two variables with as many values, neither comes first.
        let size = |view: &View| csp.domain(view.var).size();
        (decides && (keys.len() > 1 || keys.iter().any(|key| size(key) > size(last))))
            .then_some(last.var)
    });
    lasts.collect()
}

/// What each value costs by itself, through an element, a table of pairs or an indicator in the cost.
fn cheapest_values(csp: &Csp, prices: &FxHashMap<IntVar, Int>) -> FxHashMap<IntVar, Vec<Int>> {
    let mut costs = FxHashMap::<IntVar, FxHashMap<Int, f64>>::default();
    let mut charge =
        |var, value, amount| *costs.entry(var).or_default().entry(value).or_default() += amount;
    let price = |view: View| Some(*prices.get(&view.var)? as f64 / view.scale as f64);
    for constraint in &csp.constraints {
        match &constraint.body {
            Body::Definition(result, function) => match (price(*result), &**function) {
                (Some(price), Function::Element { index, items }) => {
                    for (value, item) in csp.choices(*index, items) {
                        let (low, high) = csp.bounds(item);
                        charge(index.var, value, price * (low + high) as f64 / 2.0);
                    }
                }
                (Some(price), Function::Indicator(Literal::Member(var, values))) => {
                    let inside = csp.domain(*var).intersection(values).fixed();
                    inside
                        .into_iter()
                        .for_each(|value| charge(*var, value, price));
                }
                _ => {}
            },
            Body::Clause(literals) => {
                if let [
                    Literal::Table {
                        table,
                        args,
                        positive: true,
                    },
                ] = &literals[..]
                    && let table = csp.table(*table)
                    && let [choice, result] = args[..]
                    && let Some(price) = price(result).filter(|_| table.supports && !table.short)
                {
                    for tuple in csp.live_tuples(table, args) {
                        let value = choice.invert(tuple[0].into()).unwrap_or_default();
                        charge(choice.var, value, price * tuple[1] as f64);
                    }
                }
            }
            Body::Global(_) => {}
        }
    }
    // A wide variable with a few priced values is left in the order of its values.
    costs.retain(|&var, own| csp.domain(var).size() <= 2 * own.len() as Int + MIN_QUANTITY_VALUES);
    let sorted = costs.into_iter().map(|(var, own)| {
        let mut values = Vec::from_iter(csp.domain(var).values());
        let cost = |value: &Int| own.get(value).copied().unwrap_or(0.0);
        values.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        (var, values)
    });
    sorted.collect()
}

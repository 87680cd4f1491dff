//! Prints lowered clauses as facts, and refuses the numbers that gringo would wrap around.

use std::cmp::Reverse;
use std::fmt::{Arguments, Write};

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::atom::{self, Addends, Atom};
use super::lower::Lowering;
use super::names::{Name, names};
use super::numbers::{MAX_NUMBER, reach};
use super::spelling::{Spelling, spellings};
use super::{Comparisons, Facts, past_32_bits, too_large};
use crate::base::asp_term::{RESERVED_PREFIX, constant};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::{Folded, Graph, IntVar, Objective, Relation, Test};
use crate::model::Origin;
use crate::model::{Kind, Model, Role, Sense, TableId};
use crate::tuning::MAX_SHOWN_VALUES;

struct Printer<'a> {
    model: &'a Model,
    lowering: &'a Lowering,
    names: &'a [Name],
    spellings: FxHashMap<Origin, Spelling>,
    tables: IndexSet<TableId, FxBuildHasher>,
    clauses: usize,
    origin: Origin,
    text: String,
}

pub(super) fn print(model: &Model, lowering: &Lowering) -> Result<Facts> {
    let names = names(model, lowering);
    let mut printer = Printer {
        model,
        lowering,
        names: &names,
        spellings: match lowering.settings.comparisons {
            Comparisons::Native => spellings(model),
            Comparisons::Le => FxHashMap::default(),
        },
        tables: IndexSet::default(),
        clauses: 0,
        origin: Origin::default(),
        text: String::new(),
    };
    let declared = lowering.csp.declared.iter().map(|view| view.var);
    let helpers = (0..names.len())
        .filter(|&i| names[i].declared.is_none())
        .map(IntVar::new);
    let order: Vec<IntVar> = declared.chain(helpers).collect();
    // The facts always start with `var`, since a translator sends the first byte before it reads.
    let (split, whole): (Vec<_>, Vec<_>) =
        (order.iter()).partition(|var| lowering.digits.contains_key(*var));
    for var in whole.into_iter().chain(split) {
        printer.variable(var)?;
    }
    if printer.text.is_empty() {
        printer.fact(format_args!("var(int,{RESERVED_PREFIX}0,range(0,0))"))?;
        printer.fact(format_args!("helper({RESERVED_PREFIX}0)"))?;
    }
    for (variable, number) in model.variables.iter().zip(1..) {
        if variable.role != Role::Shown {
            let name = constant(&variable.name);
            printer.fact(format_args!("{RESERVED_PREFIX}hide({name},{number})"))?;
        }
    }
    let mut costs = IndexMap::<Origin, u64, FxBuildHasher>::default();
    for (clause, origin) in &lowering.clauses {
        *costs.entry(*origin).or_default() += clause.len() as u64;
        printer.origin = *origin;
        printer.clause(clause)?;
    }
    for ((graph, origin), id) in lowering.graphs.iter().zip(1..) {
        *costs.entry(*origin).or_default() += graph.arcs.len() as u64;
        printer.origin = *origin;
        printer.graph(graph, id)?;
    }
    for var in order {
        printer.boolean_clauses(var)?;
    }
    for table in std::mem::take(&mut printer.tables) {
        printer.table(table)?;
    }
    for (rank, objective) in lowering.csp.objectives().enumerate() {
        printer.objective(objective, rank)?;
    }
    if let Some(mark) = model.mark() {
        printer.fact(format_args!("{mark}"))?;
    }
    Ok(Facts {
        text: printer.text,
        costs: costs
            .into_iter()
            .map(|(origin, cost)| (lowering.csp.span(origin), cost))
            .collect(),
    })
}

impl<'a> Printer<'a> {
    fn put(&mut self, text: Arguments) {
        self.text.write_fmt(text).expect("a string takes any text");
    }

    /// Writes the rest of a fact, and ends it.
    fn fact(&mut self, text: Arguments) -> Result<()> {
        self.put(text);
        self.text.push_str(".\n");
        let limit = self.lowering.settings.max_output;
        if self.text.len() as u64 > limit {
            return Err(too_large(self.lowering.csp.span(self.origin), limit));
        }
        Ok(())
    }

    fn fit(&self, magnitude: Int, what: &str) -> Result<()> {
        if magnitude > MAX_NUMBER {
            return Err(past_32_bits(self.lowering.csp.span(self.origin), what));
        }
        Ok(())
    }

    fn integer(&self, var: IntVar) -> &'a str {
        let name = self.names[var.index()].integer.as_deref();
        name.expect("a variable that is used as a number is named as one")
    }

    fn variable(&mut self, var: IntVar) -> Result<()> {
        let (name, variable) = (
            &self.names[var.index()],
            &self.lowering.csp.variables[var.index()],
        );
        let declared = name.declared.map(|index| &self.model.variables[index]);
        let domain = &variable.domain;
        self.origin = variable.origin;
        if let Some(term) = &name.boolean {
            self.fact(format_args!("var(bool,{term})"))?;
            if declared.is_none() {
                self.fact(format_args!("helper({term})"))?;
            }
        }
        let Some(term) = &name.integer else {
            return Ok(());
        };
        if let Some(digits) = self.lowering.digits.get(&var) {
            let places = Vec::from_iter(digits.addends());
            // The encodings ground every value that the places can spell.
            let sizes = places
                .iter()
                .map(|place| self.lowering.csp.domain(place.1).size());
            let is_wide = domain.size() > MAX_SHOWN_VALUES
                || sizes.fold(1, Int::saturating_mul) > 4 * MAX_SHOWN_VALUES;
            let shown = if is_wide || self.reach(&places) > MAX_NUMBER {
                "digits"
            } else {
                "value"
            };
            self.fact(format_args!("split({term},{shown})"))?;
            for (index, (weight, digit)) in (1..).zip(places) {
                self.fit(weight, "a value here")?;
                let digit = self.integer(digit);
                self.fact(format_args!("place({term},{index},{weight},{digit})"))?;
            }
            return Ok(());
        }
        self.fit(domain.min().abs().max(domain.max().abs()), "a value here")?;
        for (low, high) in domain.ranges() {
            self.fact(format_args!("var(int,{term},range({low},{high}))"))?;
        }
        match declared.map(|declared| declared.kind) {
            None | Some(Kind::Bool) => self.fact(format_args!("helper({term})")),
            Some(Kind::Int) => Ok(()),
            Some(Kind::Symbolic) => {
                let symbols = (0..).zip(&self.model.symbols);
                for (value, symbol) in symbols.filter(|entry| domain.contains(entry.0)) {
                    self.fact(format_args!("symbol({term},{value},{})", constant(symbol)))?;
                }
                Ok(())
            }
        }
    }

    /// Fixes a Boolean that has one value left, and ties a Boolean to its integer twin.
    fn boolean_clauses(&mut self, var: IntVar) -> Result<()> {
        let name = &self.names[var.index()];
        let Some(boolean) = &name.boolean else {
            return Ok(());
        };
        let literals = [format!("op(neg,{boolean})"), boolean.clone()];
        let clauses = match (self.lowering.csp.domain(var).fixed(), &name.integer) {
            (Some(value), _) => vec![vec![literals[usize::from(value == 1)].clone()]],
            (None, Some(twin)) => {
                let [no, yes] = literals;
                vec![
                    vec![no, format!("op(le,op(mul,-1,{twin}),-1)")],
                    vec![yes, format!("op(le,op(mul,1,{twin}),0)")],
                ]
            }
            (None, None) => Vec::new(),
        };
        for clause in clauses {
            self.clauses += 1;
            let id = self.clauses;
            for literal in clause {
                self.fact(format_args!("constraint({id},{literal})"))?;
            }
        }
        Ok(())
    }

    fn clause(&mut self, atoms: &[Atom]) -> Result<()> {
        self.clauses += 1;
        let id = self.clauses;
        if atoms.is_empty() {
            return self.fact(format_args!("constraint({id},{RESERVED_PREFIX}false)"));
        }
        for atom in atoms {
            self.put(format_args!("constraint({id},"));
            match atom {
                Atom::Compare {
                    addends,
                    relation,
                    bound,
                } => {
                    self.comparison(addends, *relation, *bound)?;
                }
                Atom::Table {
                    table,
                    args,
                    positive,
                } => {
                    self.tables.insert(*table);
                    self.global(&format!("rel({}", self.table_name(*table)), args, *positive);
                }
                Atom::AllDifferent { args, positive } => {
                    self.global("global(alldifferent", args, *positive);
                }
            }
            self.fact(format_args!(")"))?;
        }
        Ok(())
    }

    fn global(&mut self, opening: &str, args: &[IntVar], positive: bool) {
        let negation = if positive { "" } else { "op(neg," };
        self.put(format_args!("{negation}{opening},"));
        for &arg in args {
            self.text.extend(["arg(", self.integer(arg), ","]);
        }
        self.text.push_str("nil");
        let open = args.len() + 1 + usize::from(!positive);
        self.text.extend(std::iter::repeat_n(')', open));
    }

    fn comparison(
        &mut self,
        addends: &[(Int, IntVar)],
        relation: Relation,
        mut bound: Int,
    ) -> Result<()> {
        if let [(sign, var)] = *addends
            && let Some(boolean) = &self.names[var.index()].boolean
        {
            // An undecided inequality on 0..1 is x <= 0 or -x <= -1.
            let (open, close) = if sign > 0 { ("op(neg,", ")") } else { ("", "") };
            self.text.extend([open, boolean, close]);
            return Ok(());
        }
        let spelling = self.spellings.get(&self.origin);
        let greater = spelling.is_some_and(|s| s.greater && (!s.less || addends[0].0 < 0));
        let mut addends = addends.to_vec();
        let operator = match relation {
            Relation::Le if greater => {
                (addends, bound) = (atom::negated(&addends), -bound);
                "ge"
            }
            Relation::Le => "le",
            Relation::Eq => "eq",
            Relation::Ne => "ne",
        };
        if addends.len() > 1 {
            self.fit(
                self.reach(&addends).saturating_add(bound.abs()),
                "a sum here",
            )?;
        }
        self.put(format_args!("op({operator},"));
        self.sum(addends);
        self.put(format_args!(",{bound})"));
        Ok(())
    }

    fn reach(&self, addends: &[(Int, IntVar)]) -> Int {
        reach(&self.lowering.csp, addends.iter().copied())
    }

    fn sum(&mut self, mut addends: Addends) {
        if self.lowering.settings.presolved {
            // Large coefficients first leave the later prefixes the narrowest windows.
            addends.sort_by_key(|addend| Reverse(addend.0.abs()));
        } else {
            addends.sort_by_key(|addend| self.integer(addend.1).trim_matches('"'));
        }
        self.text
            .extend(std::iter::repeat_n("op(add,", addends.len() - 1));
        for (index, (coefficient, var)) in addends.into_iter().enumerate() {
            let (open, close) = if index == 0 {
                ("op(mul,", ")")
            } else {
                (",op(mul,", "))")
            };
            let term = self.integer(var);
            self.text.extend([
                open,
                itoa::Buffer::new().format(coefficient),
                ",",
                term,
                close,
            ]);
        }
    }

    /// The nodes are numbered from the graph's start on.
    fn graph(&mut self, graph: &Graph, id: usize) -> Result<()> {
        let count = graph.nodes.len();
        let number = |node: usize| (node + count - graph.start) % count + 1;
        let condition = |printer: &Self, test: Test| match test {
            Folded::Open((var, value)) => format!("is({},{value})", printer.integer(var)),
            Folded::Settled(true) => "always".to_owned(),
            Folded::Settled(false) => "never".to_owned(),
        };
        for (node, &off) in graph.nodes.iter().enumerate() {
            let (node, off) = (number(node), condition(self, off));
            self.fact(format_args!("vertex({id},{node},{off})"))?;
        }
        for &(from, to, present) in &graph.arcs {
            let (from, to, present) = (number(from), number(to), condition(self, present));
            self.fact(format_args!("arc({id},{from},{to},{present})"))?;
        }
        Ok(())
    }

    fn table_name(&self, id: TableId) -> String {
        match &self.lowering.csp.table(id).name {
            Some(name) => constant(name).into_owned(),
            None => format!("{RESERVED_PREFIX}r{}", id.index()),
        }
    }

    /// Leaves out the tuples with a number so large that no variable has it.
    fn table(&mut self, id: TableId) -> Result<()> {
        let (name, table) = (self.table_name(id), self.lowering.csp.table(id));
        let fits = |tuple: &&[i64]| {
            tuple
                .iter()
                .all(|&cell| Int::from(cell).abs() <= MAX_NUMBER)
        };
        let tuples = table.tuples().filter(fits);
        let kind = if table.supports {
            "supports"
        } else {
            "conflicts"
        };
        self.fact(format_args!(
            "rel({name},{},{},{kind})",
            table.arity,
            tuples.clone().count()
        ))?;
        for (row, tuple) in (1u64..).zip(tuples) {
            for (column, cell) in (1u64..).zip(tuple) {
                self.fact(format_args!("tuple({name},{row},{column},{cell})"))?;
            }
        }
        Ok(())
    }

    fn objective(&mut self, objective: &Objective, rank: usize) -> Result<()> {
        self.origin = Origin::Objective;
        self.fit(self.reach(&objective.addends), "the objective")?;
        self.text.push_str(&match rank {
            0 => "objective(".into(),
            _ => format!("tie_breaker({rank},"),
        });
        self.text.push_str(match objective.sense {
            Sense::Minimize => "minimize,",
            Sense::Maximize => "maximize,",
        });
        match objective.addends[..] {
            [(1, var)] => self.text.push_str(self.integer(var)),
            _ => self.sum(objective.addends.clone()),
        }
        self.fact(format_args!(")"))
    }
}

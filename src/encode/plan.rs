//! What is decided before any clause is written: how each variable is used, and which are too
//! wide to have a literal for each value.

use rustc_hash::FxHashMap;

use super::sum::Groups;
use super::{Settings, Target, cycles};
use crate::base::domain::Int;
use crate::base::options::IntEncoding;
use crate::csp::{Body, Csp, Expr, Function, IntVar, Literal, Relation};
use crate::tuning::Tuning;

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    /// Some constraint asks which value it has.
    pub(super) by_value: bool,
    /// Some constraint asks how large it is.
    pub(super) by_order: bool,
    /// It has binary digits, and no literal for each value.
    pub(super) wide: bool,
    /// An ASP solver is to try its least values first, since they cost least. Other variables start
    /// high: that leaves room in a schedule, and a lone cost that starts low delays the first solution.
    pub(super) starts_low: bool,
    /// The sums that it occurs in, each of which has a clause for about every value.
    weight: u32,
}

pub(super) struct Plan<'c> {
    usage: Vec<Usage>,
    /// How often each compound literal occurs beside others in a clause.
    occurrences: FxHashMap<&'c Literal, u32>,
    pub(super) groups: Groups,
    /// The cells of the tables with more than two columns, counted for each use.
    pub(super) table_cells: usize,
    pub(super) forbids_cycles: bool,
    /// What is to be minimised, if anything is.
    pub(super) cost: Option<Expr>,
}

impl<'c> Plan<'c> {
    pub(super) fn new(csp: &'c Csp, settings: &Settings, tuning: &mut Tuning) -> Self {
        let mut plan = Self {
            usage: vec![Usage::default(); csp.variables.len()],
            occurrences: FxHashMap::default(),
            groups: Groups::new(csp),
            table_cells: 0,
            forbids_cycles: false,
            cost: None,
        };
        let mut long_sums = 0;
        for constraint in &csp.constraints {
            match &constraint.body {
                Body::Clause(literals) => {
                    for literal in literals {
                        long_sums += Int::from(is_costly_sum(csp, literal, tuning));
                        plan.note_literal(csp, literal, literals.len() > 1);
                    }
                }
                Body::Definition(result, function) => {
                    plan.note_definition(csp, result.var, function)
                }
                Body::Global(_) => constraint.body.for_each_var(|var| plan.note_value(var)),
            }
        }
        let objective = csp
            .objective
            .as_ref()
            .filter(|_| settings.target != Target::Cnf);
        plan.cost = objective.map(|_| csp.inlined_cost());
        for (_, var) in plan.cost.clone().unwrap_or_default().addends {
            plan.note_order(var);
        }
        if let Some(cost) = plan.cost.as_ref().filter(|cost| cost.addends.len() > 1) {
            for &(coefficient, var) in &cost.addends {
                plan.usage[var.index()].starts_low = coefficient > 0;
            }
        }
        for objective in &csp.tie_breakers {
            let addends = csp.inlined(&objective.cost()).addends;
            addends
                .into_iter()
                .for_each(|addend| plan.note_order(addend.1));
        }
        let share = (tuning.sum_budget / long_sums.max(1)).max(tuning.narrow * tuning.narrow);
        for limit in [
            &mut tuning.short_sum,
            &mut tuning.unary_sum,
            &mut tuning.radix_sum,
            &mut tuning.coarse_sum,
        ] {
            *limit = match settings.int_encoding {
                IntEncoding::Auto => share.min(*limit),
                IntEncoding::Order => Int::MAX,
                IntEncoding::Log => 0,
            };
        }
        if settings.int_encoding != IntEncoding::Auto {
            (tuning.unary_objective, tuning.radix_objective) = (tuning.unary_sum, 0);
            tuning.coarse_objective = -1;
        }
        let budgets = [tuning.order_budget, tuning.value_budget];
        let widest = budgets.map(|budget| match settings.int_encoding {
            IntEncoding::Auto => plan.widest_listed(csp, tuning, budget),
            IntEncoding::Order => Int::MAX,
            IntEncoding::Log => 2,
        });
        for (usage, variable) in plan.usage.iter_mut().zip(&csp.variables) {
            let widest = widest[usize::from(usage.by_value && !usage.by_order)];
            usage.wide = variable.domain.size() > widest.max(2);
            if settings.int_encoding == IntEncoding::Order {
                (usage.by_order, usage.by_value) = (true, false);
            }
        }
        if settings.int_encoding != IntEncoding::Auto {
            tuning.block_digits = 0;
        } else if let Some(ends) = cycles::plan(csp, tuning, |ends| plan.is_all(ends)) {
            // The clauses against cycles find the conflicts that blocks would, and more.
            (plan.forbids_cycles, tuning.block_digits) = (true, 0);
            // They then do the reasoning, and order literals would only distract.
            if plan.is_all(&ends) {
                ends.iter()
                    .for_each(|var| plan.usage[var.index()].wide = true);
            }
        }
        plan
    }

    /// Whether no sum has one of these variables but for the times that it is listed.
    fn is_all(&self, uses: &[IntVar]) -> bool {
        let mut counts = FxHashMap::<IntVar, u32>::default();
        uses.iter()
            .for_each(|&var| *counts.entry(var).or_default() += 1);
        counts
            .into_iter()
            .all(|(var, count)| self.usage(var).weight == count)
    }

    pub(super) fn usage(&self, var: IntVar) -> Usage {
        self.usage[var.index()]
    }

    pub(super) fn is_shared(&self, literal: &Literal) -> bool {
        self.occurrences
            .get(literal)
            .is_some_and(|&count| count > 1)
    }

    fn note_literal(&mut self, csp: &Csp, literal: &'c Literal, in_company: bool) {
        match literal {
            Literal::Member(var, values) => {
                let domain = csp.domain(*var);
                if domain.ranges().len() > 1 || domain.size() > 3 {
                    let inside = domain.intersection(values).size();
                    let threshold = values.contains(domain.min()) != values.contains(domain.max());
                    self.usage[var.index()].by_order |=
                        threshold && 1 < inside && inside < domain.size() - 1;
                }
                return;
            }
            Literal::Linear(linear) => {
                for &(_, var) in &linear.addends {
                    match (linear.relation, linear.addends.len()) {
                        (Relation::Ne, 2) => self.note_value(var),
                        (Relation::Eq, 2 | 3) => self.usage[var.index()].weight += 2,
                        _ => self.note_order(var),
                    }
                }
            }
            Literal::Table { table, args, .. } => {
                args.iter().for_each(|arg| self.note_value(arg.var));
                if args.len() > 2 {
                    self.table_cells += csp.table(*table).cells.len();
                }
            }
            Literal::AllDifferent { .. } => literal.for_each_var(|var| self.note_value(var)),
        }
        if in_company {
            *self.occurrences.entry(literal).or_default() += 1;
        }
    }

    fn note_definition(&mut self, csp: &Csp, result: IntVar, function: &'c Function) {
        match function {
            Function::Indicator(literal) => self.note_literal(csp, literal, false),
            Function::Max(_) => {
                self.note_order(result);
                function.for_each_var(|var| self.note_order(var));
            }
            // Definitions follow their operands, so a later constraint decides about the result.
            Function::Abs(a) => self.usage[a.var.index()].weight += 2,
            Function::Product(..) => {}
            Function::Element { index, items } => {
                self.note_value(index.var);
                let varying = items.iter().filter(|&&item| csp.fixed(item).is_none());
                for var in varying.flat_map(|item| [item.var, result]) {
                    self.usage[var.index()].weight += 1;
                }
            }
        }
    }

    fn note_value(&mut self, var: IntVar) {
        let usage = &mut self.usage[var.index()];
        usage.by_value = true;
        usage.weight += 1;
    }

    fn note_order(&mut self, var: IntVar) {
        let usage = &mut self.usage[var.index()];
        usage.by_order = true;
        usage.weight += 1;
    }

    /// The largest domain that is listed. Domains of a similar size go together, since a
    /// constraint between a listed variable and a wide one pays for both representations.
    fn widest_listed(&self, csp: &Csp, tuning: &Tuning, budget: Int) -> Int {
        let mut cost_by_digits = [0; Int::BITS as usize];
        for (usage, variable) in self.usage.iter().zip(&csp.variables) {
            let size = variable.domain.size();
            if (2..=tuning.wide).contains(&size) {
                cost_by_digits[(size - 1).ilog2() as usize] +=
                    size * (Int::from(usage.weight) + 2) / 2;
            }
        }
        let mut total = 0;
        let over = cost_by_digits.iter().position(|cost| {
            total += cost;
            total > budget
        });
        over.map_or(tuning.wide, |digits| {
            tuning.narrow.max(1 << digits).min(tuning.wide)
        })
    }
}

/// Whether the literal is a sum whose size the limits may have to curb.
fn is_costly_sum(csp: &Csp, literal: &Literal, tuning: &Tuning) -> bool {
    let Literal::Linear(linear) = literal else {
        return false;
    };
    let (low, high) = csp.sum_bounds(&linear.addends);
    linear.addends.len() > 2 && high - low > tuning.narrow
}

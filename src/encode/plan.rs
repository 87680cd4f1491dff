//! What is decided before any clause is written: how each variable is used, and which are too
//! wide to have a literal for each value.

use rustc_hash::FxHashMap;

use super::Settings;
use super::digits::width;
use super::sum::Groups;
use crate::base::domain::Int;
use crate::base::options::{Encoding, Family, IntEncoding, Models};
use crate::csp::{Body, Csp, Expr, Function, IntVar, Literal, Relation};
use crate::model::Origin;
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
    /// How many others it must differ from in alldifferent constraints.
    rivals: u32,
    /// The tuples of the longest table that it is in.
    tuples: u32,
}

impl Usage {
    /// Whether digits would take more than a literal for each value: binary numbers differ pair by
    /// pair, and need a gate for each value that a table mentions.
    fn is_smaller_listed(&self, size: Int) -> bool {
        let listed = size.saturating_mul(4 * (Int::from(self.weight) + 2));
        let each_digit = 4 * size.min(self.tuples.into()) + 12 * Int::from(self.rivals);
        listed <= each_digit * width(size) as Int
    }
}

pub(super) struct Plan<'c> {
    pub(super) csp: &'c Csp,
    pub(super) settings: Settings,
    pub(super) tuning: Tuning,
    usage: Vec<Usage>,
    /// How often each compound literal occurs beside others in a clause.
    occurrences: FxHashMap<&'c Literal, u32>,
    pub(super) groups: Groups,
    /// The cells of the tables with more than two columns, counted for each use.
    pub(super) table_cells: usize,
    /// What is to be minimised, if anything is.
    pub(super) cost: Option<Expr>,
}

impl<'c> Plan<'c> {
    pub(super) fn new(csp: &'c Csp, settings: &Settings, mut tuning: Tuning) -> Self {
        let mut plan = Self {
            csp,
            settings: *settings,
            tuning: tuning.clone(),
            usage: vec![Usage::default(); csp.variables.len()],
            occurrences: FxHashMap::default(),
            groups: Groups::new(csp),
            table_cells: 0,
            cost: None,
        };
        let mut long_sums = 0;
        for constraint in &csp.constraints {
            match &constraint.body {
                Body::Clause(literals) => {
                    for literal in literals {
                        long_sums += Int::from(is_costly_sum(csp, literal, &tuning));
                        plan.note_literal(literal, constraint.origin, literals.len() > 1);
                    }
                }
                Body::Definition(result, function) => {
                    plan.note_definition(result.var, function, constraint.origin)
                }
                Body::Global(_) => constraint.body.for_each_var(|var| plan.note_value(var)),
            }
        }
        let objective = csp.objective.as_ref().filter(|_| settings.keeps_objective);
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
                IntEncoding::Auto | IntEncoding::Direct => share.min(*limit),
                IntEncoding::Order => Int::MAX,
                IntEncoding::Log => 0,
            };
        }
        if let IntEncoding::Order | IntEncoding::Log = settings.int_encoding {
            tuning.unary_objective = tuning.unary_sum;
            tuning.radix_objective = 0;
            tuning.coarse_objective = -1;
            tuning.block_digits = 0;
        }
        let budgets = [tuning.order_budget, tuning.value_budget];
        let widest = budgets.map(|budget| match settings.int_encoding {
            IntEncoding::Auto => plan.widest_listed(csp, &tuning, budget),
            IntEncoding::Order | IntEncoding::Direct => Int::MAX,
            IntEncoding::Log => 2,
        });
        for (usage, variable) in plan.usage.iter_mut().zip(&csp.variables) {
            let widest = widest[usize::from(usage.by_value && !usage.by_order)];
            let size = variable.domain.size();
            usage.wide = size > widest.max(2);
            match settings.int_encoding {
                IntEncoding::Auto => usage.wide &= !usage.is_smaller_listed(size),
                IntEncoding::Order | IntEncoding::Direct => {
                    usage.by_order = settings.int_encoding == IntEncoding::Order;
                    usage.by_value = !usage.by_order;
                }
                IntEncoding::Log => {}
            }
        }
        Self { tuning, ..plan }
    }

    pub(super) fn exact(&self) -> bool {
        self.settings.models == Models::Exact
    }

    pub(super) fn size(&self, var: IntVar) -> Int {
        self.csp.domain(var).size()
    }

    pub(super) fn is_wide(&self, var: IntVar) -> bool {
        self.usage(var).wide
    }

    pub(super) fn usage(&self, var: IntVar) -> Usage {
        self.usage[var.index()]
    }

    /// How often a compound literal occurs beside others in a clause.
    pub(super) fn uses(&self, literal: &Literal) -> u32 {
        self.occurrences.get(literal).copied().unwrap_or(0)
    }

    pub(super) fn is_shared(&self, literal: &Literal) -> bool {
        self.uses(literal) > 1
    }

    fn note_literal(&mut self, literal: &'c Literal, origin: Origin, in_company: bool) {
        let csp = self.csp;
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
                let tuples = csp.table(*table).tuples().len().try_into();
                for arg in args {
                    self.note_value(arg.var);
                    let longest = &mut self.usage[arg.var.index()].tuples;
                    *longest = tuples.unwrap_or(u32::MAX).max(*longest);
                }
                if args.len() > 2 {
                    self.table_cells += csp.table(*table).cells.len();
                }
            }
            Literal::AllDifferent { args, .. } => {
                let forced = csp.policy.forced(Family::AllDifferent, origin);
                for arg in args {
                    match forced {
                        Some(Encoding::Pairs | Encoding::PairsPigeonhole) => {
                            self.note_order(arg.var)
                        }
                        _ => self.note_value(arg.var),
                    }
                    let rivals = &mut self.usage[arg.var.index()].rivals;
                    *rivals = rivals.saturating_add(args.len() as u32 - 1);
                }
            }
        }
        if in_company {
            *self.occurrences.entry(literal).or_default() += 1;
        }
    }

    fn note_definition(&mut self, result: IntVar, function: &'c Function, origin: Origin) {
        let csp = self.csp;
        match function {
            Function::Indicator(literal) => self.note_literal(literal, origin, false),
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

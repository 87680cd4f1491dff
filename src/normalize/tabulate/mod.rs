//! Evaluates what computes much from one or two variables, such as a knight's move, into a set of
//! values, a list of results or a table.
//!
//! Helpers for the functions would each forget how the others depend on the same variable. A table
//! propagates fully (Akgün, Gent, Jefferson, Miguel, Nightingale and Salamon, 2018).

mod script;

use rustc_hash::FxHashMap;

use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int};
use crate::base::passes::{Pass, Passes};
use crate::csp::{Builder, Conditions, Csp, Expr, Folded, IntVar, Literal, Prop};
use crate::model::{FormulaId, Model, TableId, Term, TermId};
use crate::tuning::{MAX_LISTED_RESULTS, PAIRS_PER_VALUE, STEPS_PER_FORMULA, TABULATION_STEPS};
use script::{Script, Step};

pub(super) struct Tabulator {
    steps_left: Int,
    passes: Passes,
    /// Formulas that differ only in their variables share a table, or the finding that there is none.
    tables: FxHashMap<(Vec<Step>, [Domain; 2]), Option<TableId>>,
    /// Likewise the values that satisfy a formula in one variable.
    sets: FxHashMap<(Vec<Step>, Domain), Option<Domain>>,
}

/// Whether there are steps left to run the script this often, which is then paid for.
fn affords(steps_left: &mut Int, steps: &[Step], runs: Int) -> bool {
    let cost = runs.saturating_mul(steps.len() as Int);
    let affordable = cost <= STEPS_PER_FORMULA.min(*steps_left);
    *steps_left -= if affordable { cost } else { 0 };
    affordable
}

impl Tabulator {
    pub(super) fn new(model: &Model, enabled: bool, passes: Passes) -> Self {
        let linear =
            |term: &Term| matches!(term, Term::Constant(_) | Term::Variable(_) | Term::Sum(_));
        let needed = enabled && !model.terms().all(linear);
        Self {
            steps_left: if needed { TABULATION_STEPS } else { 0 },
            passes,
            tables: FxHashMap::default(),
            sets: FxHashMap::default(),
        }
    }

    /// A formula that is not linear: as a set if it has one variable, and as a table if it uses one
    /// of two twice.
    pub(super) fn formula(
        &mut self,
        model: &Model,
        id: FormulaId,
        build: &mut Builder,
    ) -> Option<Prop> {
        if self.steps_left == 0 {
            return None;
        }
        let script = Script::of_formula(model, id).filter(|script| script.functions > 0)?;
        let literal = match script.variables[..] {
            [only] => {
                let var = IntVar::new(only.index());
                Literal::Member(var, self.set(script.steps, build.csp.domain(var))?)
            }
            [a, b] if script.uses() > 2 => {
                let vars = [a, b].map(|var| IntVar::new(var.index()));
                Literal::Table {
                    table: self.table(&mut build.csp, script.steps, vars)?,
                    args: vars.map(Into::into).into(),
                    positive: true,
                }
            }
            _ => return None,
        };
        self.passes.fire(Pass::Tabulation);
        Some(build.atom(Folded::Open(literal)))
    }

    /// A term that applies several functions to one variable, as an element of its results.
    pub(super) fn term(
        &mut self,
        model: &Model,
        id: TermId,
        build: &mut Builder,
        conditions: &mut Conditions,
    ) -> Option<Result<Expr>> {
        let script = (self.steps_left > 0).then(|| Script::of_term(model, id))??;
        let (&[var], true) = (&script.variables[..], script.functions + script.uses() > 2) else {
            return None;
        };
        let var = IntVar::new(var.index());
        let domain = build.csp.domain(var);
        let (low, width) = (domain.min(), domain.max() - domain.min() + 1);
        if width > MAX_LISTED_RESULTS || !affords(&mut self.steps_left, &script.steps, width) {
            return None;
        }
        let mut stack = Vec::new();
        let run = |value| script::run(&script.steps, [value; 2], &mut stack);
        let results = (low..low + width).map(run).collect::<Option<Vec<_>>>()?;
        let defined = (low..).zip(&results).filter(|pair| pair.1.is_some());
        let defined = Domain::from_values(defined.map(|pair| pair.0));
        let filler = results.iter().flatten().next().copied().unwrap_or(0);
        let items = results
            .iter()
            .map(|result| build.checked(result.unwrap_or(filler).into()));
        let items = items.collect::<Result<Vec<_>>>().ok()?;
        conditions.push(build.atom(Folded::Open(Literal::Member(var, defined))));
        let index = Expr {
            offset: -low,
            ..var.into()
        };
        self.passes.fire(Pass::Tabulation);
        Some(build.element(&index, &items, conditions))
    }

    fn set(&mut self, steps: Vec<Step>, domain: &Domain) -> Option<Domain> {
        let new = |(steps, domain): &(Vec<Step>, Domain)| {
            affords(&mut self.steps_left, steps, domain.size())
                .then(|| satisfying(steps, domain))?
        };
        self.sets
            .entry((steps, domain.clone()))
            .or_insert_with_key(new)
            .clone()
    }

    fn table(&mut self, csp: &mut Csp, steps: Vec<Step>, vars: [IntVar; 2]) -> Option<TableId> {
        let domains = vars.map(|var| csp.domain(var).clone());
        let new = |(steps, domains): &(Vec<Step>, [Domain; 2])| {
            let pairs = domains[0].size().saturating_mul(domains[1].size());
            let affordable = affords(&mut self.steps_left, steps, pairs);
            let (supports, cells) = affordable.then(|| sparse_side(steps, domains))??;
            Some(csp.add_table(2, supports, cells))
        };
        *self.tables.entry((steps, domains)).or_insert_with_key(new)
    }
}

/// The values that satisfy the formula, if they form few ranges.
fn satisfying(steps: &[Step], domain: &Domain) -> Option<Domain> {
    let (mut ranges, mut stack) = (Vec::<(Int, Int)>::new(), Vec::new());
    for value in domain.values() {
        if script::run(steps, [value; 2], &mut stack)? != Some(1) {
            continue;
        }
        match ranges.last_mut() {
            Some(last) if last.1 + 1 == value => last.1 = value,
            _ => ranges.push((value, value)),
        }
        if ranges.len() as Int > MAX_LISTED_RESULTS / 2 {
            return None;
        }
    }
    Some(Domain::from_ranges(ranges))
}

/// Whether the pairs that satisfy the formula are the fewer, and those or the others, if they are few.
fn sparse_side(steps: &[Step], [a, b]: &[Domain; 2]) -> Option<(bool, Vec<i64>)> {
    let most = 2 * PAIRS_PER_VALUE * (a.size() + b.size()) as usize;
    let (mut sides, mut stack) = ([Vec::new(), Vec::new()], Vec::new());
    for pair in a.values().flat_map(|x| b.values().map(move |y| [x, y])) {
        let holds = script::run(steps, pair, &mut stack)? == Some(1);
        for value in pair {
            sides[usize::from(holds)].push(i64::try_from(value).ok()?);
        }
        if sides.iter().all(|cells| cells.len() > most) {
            return None;
        }
    }
    let [conflicts, supports] = sides;
    Some(if supports.len() <= conflicts.len() {
        (true, supports)
    } else {
        (false, conflicts)
    })
}

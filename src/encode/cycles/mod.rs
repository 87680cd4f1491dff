//! Implied clauses that forbid cycles of differences `x - y ≤ c` with a negative total.
//!
//! Integers show such a cycle only value by value, so a solver would refute it anew for each place
//! in the domains. With these clauses it finds the cycle by propagation, whatever the values.

mod elimination;

use rustc_hash::FxHashSet;

use super::Encoder;
use crate::base::domain::Int;
use crate::csp::{Body, Csp, Function, IntVar, Linear, Literal, Relation};
use crate::ground::Lit;
use crate::tuning::Tuning;
use elimination::{Elimination, Reason};

/// While the guard holds, `from - to ≤ bound`.
#[derive(Clone, Copy)]
pub(super) struct Difference {
    from: IntVar,
    to: IntVar,
    bound: Int,
    guard: Lit,
}

impl Difference {
    /// While the guard holds, `to` is greater than `from`.
    pub(super) fn rising(from: IntVar, to: IntVar, guard: Lit) -> Self {
        Self {
            from,
            to,
            bound: -1,
            guard,
        }
    }

    /// The differences that the constraint amounts to, if any. Narrow variables need no help.
    fn of(
        csp: &Csp,
        tuning: &Tuning,
        linear: &Linear,
        guard: Lit,
    ) -> impl Iterator<Item = Self> + use<> {
        let ends = match (&linear.addends[..], linear.relation) {
            (_, Relation::Ne) => None,
            (&[(1, from), (-1, to)] | &[(-1, to), (1, from)], _) => Some((from, to)),
            _ => None,
        };
        let large = |var| csp.domain(var).size() > tuning.narrow;
        let ends = ends.filter(|&(from, to)| large(from) && large(to));
        let new = |from, to, bound| Self {
            from,
            to,
            bound,
            guard,
        };
        let back = ends.filter(|_| linear.relation == Relation::Eq);
        ends.map(|(from, to)| new(from, to, linear.bound))
            .into_iter()
            .chain(back.map(|(from, to)| new(to, from, -linear.bound)))
    }
}

/// Both variables of each difference in the problem, if its cycles are to be forbidden: those of
/// chains of equations, and those of ranks, which are only put in order. `is_all` says whether these
/// are all the uses that their variables have.
pub(super) fn plan(
    csp: &Csp,
    tuning: &Tuning,
    is_all: impl Fn(&[IntVar]) -> bool,
) -> Option<Vec<IntVar>> {
    let literals = csp
        .constraints
        .iter()
        .flat_map(|constraint| match &constraint.body {
            Body::Clause(literals) => &literals[..],
            Body::Definition(_, function) => match &**function {
                Function::Indicator(literal) => std::slice::from_ref(literal),
                _ => &[],
            },
            Body::Global(_) => &[],
        });
    let mut unequal = Vec::new();
    let (mut differences, mut equations, mut ends) = (Vec::new(), 0, Vec::new());
    for literal in literals {
        let Literal::Linear(linear) = literal else {
            continue;
        };
        for difference in Difference::of(csp, tuning, linear, Lit::TRUE) {
            equations += usize::from(linear.relation == Relation::Eq);
            ends.extend([difference.from, difference.to]);
            differences.push(difference);
        }
        if let (&[(1, a), (-1, b)], Relation::Ne) = (&linear.addends[..], linear.relation) {
            unequal.push([a, b]);
        }
    }
    if equations == 0 || equations * tuning.cycle_equations < differences.len() {
        // Without enough equations, they must be ranks. Those may be told apart by ≠ too.
        if differences.iter().any(|own| !(-1..=0).contains(&own.bound)) {
            return None;
        }
        let compared = FxHashSet::from_iter(ends.iter().copied());
        unequal.retain(|pair| pair.iter().all(|var| compared.contains(var)));
        ends.extend(unequal.into_iter().flatten());
        if !is_all(&ends) {
            return None;
        }
    }
    let elimination = Elimination::new(&differences, tuning.cycle_paths)?;
    (!elimination.conflicts.is_empty()).then_some(ends)
}

impl Encoder<'_> {
    pub(super) fn note_differences(&mut self, unless: Lit, linear: &Linear) {
        if self.plan.forbids_cycles {
            self.differences
                .extend(Difference::of(self.csp, &self.tuning, linear, !unless));
        }
    }

    pub(super) fn forbid_cycles(&mut self) {
        // The plan saw no negations, and they can double both legs of a path.
        let budget = 4 * self.tuning.cycle_paths;
        let differences = std::mem::take(&mut self.differences);
        self.forbid_negative_cycles(&differences, budget);
    }

    /// Does nothing, and says so, if it takes more than `budget` paths.
    pub(super) fn forbid_negative_cycles(
        &mut self,
        differences: &[Difference],
        budget: usize,
    ) -> bool {
        let Some(elimination) = Elimination::new(differences, budget) else {
            return false;
        };
        let mut lits: Vec<Lit> = Vec::new();
        for reasons in &elimination.steps {
            let pairs = reasons.iter().map(|reason| match *reason {
                Reason::Given(guard) => [guard, Lit::TRUE],
                Reason::Tighter(a) => [lits[a], Lit::TRUE],
                Reason::Path(a, b) => [lits[a], lits[b]],
            });
            let pairs: Vec<[Lit; 2]> = pairs.collect();
            lits.push(if pairs.contains(&[Lit::TRUE; 2]) {
                Lit::TRUE
            } else if self.exact || pairs.len() < 2 {
                let paths: Vec<Lit> = pairs.into_iter().map(|pair| self.and(pair)).collect();
                self.or(paths)
            } else {
                let any = !self.fresh();
                pairs
                    .into_iter()
                    .for_each(|[a, b]| self.emit([!a, !b, any]));
                any
            });
        }
        for (a, b) in elimination.conflicts {
            self.emit([!lits[a], !lits[b]]);
        }
        true
    }
}

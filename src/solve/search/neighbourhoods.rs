//! Large-neighbourhood search: keeps most of the best solution, and spends a little on the rest
//! (Shaw, 1998).
//!
//! Each kind of neighbourhood adapts its size, and those that pay are tried more often.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::board::{Board, Incumbent};
use super::decisions::{Decisions, Shape, keeps_value};
use super::orders::{is_time, open_orders, orders_of};
use super::subproblem::{Subproblem, usual_effort};
use crate::base::diagnostic::Result;
use crate::base::domain::Domain;
use crate::csp::{Csp, Folded, Linear, Literal};
use crate::solve::task::Method;
use crate::tuning;

/// What stays of a variable that is not freed, if it may be a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Keep {
    Value,
    /// Only which other tasks come before and after it.
    Order,
    /// It may fall, but not rise.
    Ceiling,
    /// It goes where the linear relaxation has it.
    Relaxed,
}

#[derive(Clone, Copy)]
struct Kind {
    shape: Shape,
    keep: Keep,
    /// The share of the variables that is freed.
    share: f64,
    calls: u32,
    /// Both fade, so that what paid lately counts most.
    gains: f64,
    effort: f64,
}

pub(super) struct Neighbourhoods<'p> {
    rng: Rng,
    decisions: Decisions,
    kinds: Vec<Kind>,
    /// As good as the best solution, and its orders once they are needed.
    current: (Incumbent<'p>, Option<Vec<Linear>>),
    /// Calls since the last better solution.
    failures: u64,
}

impl<'p> Neighbourhoods<'p> {
    pub(super) fn new(best: Incumbent<'p>, board: &Board, seed: u64) -> Self {
        use Shape::{Classes, Costly, Doubtful, Linked, Scattered, Slice, Window};
        let csp = board.search.csp;
        let decisions = Decisions::new(board, &best.solution);
        let has_times = decisions
            .variables
            .iter()
            .any(|&variable| is_time(csp, csp.declared[variable].var));
        let keeps: [(Keep, &[Shape], bool); 5] = [
            (
                Keep::Value,
                &[Scattered, Slice, Linked, Costly, Window, Classes],
                true,
            ),
            (
                Keep::Order,
                &[Scattered, Linked, Window],
                has_times && open_orders(csp).next().is_some(),
            ),
            (Keep::Value, &[Doubtful], board.relaxation().is_some()),
            (Keep::Relaxed, &[Doubtful], board.relaxation().is_some()),
            (Keep::Ceiling, &[Scattered, Window], has_times),
        ];
        let mut kinds = Vec::new();
        for (keep, shapes, _) in keeps.into_iter().filter(|keep| keep.2) {
            let share = tuning::FIRST_SHARE;
            kinds.extend(shapes.iter().map(|&shape| Kind {
                shape,
                keep,
                share,
                calls: 0,
                gains: 0.0,
                effort: 0.0,
            }));
        }
        Self {
            rng: Rng::with_seed(seed),
            decisions,
            kinds,
            current: (best, None),
            failures: 0,
        }
    }

    /// Tries one neighbourhood. Gives the effort that it took, and whether it lowered the cost.
    pub(super) fn step(&mut self, board: &Board<'_, 'p>) -> Result<(u64, bool)> {
        if let Some(best) = board.best().filter(|best| best.cost < self.current.0.cost) {
            (self.current, self.failures) = ((best, None), 0);
        }
        let (index, cost) = (self.choose(), self.current.0.cost);
        let (mut literals, freed) = self.literals(index, board.search.csp);
        let is_whole = literals.is_empty();
        // Another solution of the same cost has other neighbours.
        let is_sideways = !is_whole && self.failures > tuning::PATIENCE && self.rng.u8(..3) == 0;
        let changed = self.rng.choice(freed).filter(|_| is_sideways);
        let bound = if changed.is_some() {
            cost
        } else {
            cost - board.grain
        };
        literals.extend(changed.map(|literal| Ok(literal.negated())));
        let growth = 1.0 + self.failures as f64 / tuning::FAILURES_PER_GROWTH;
        let effort = (usual_effort(board) as f64 * growth) as u64;
        let (leans, seed) = (self.rng.u8(..4) > 0, self.rng.u64(..));
        let outcome = Subproblem {
            literals,
            bound,
            effort,
            leans,
            seed,
            method: Method::Neighbourhoods,
        }
        .solve(board)?;
        if is_whole && outcome.is_solved {
            board.close(Method::Neighbourhoods);
        }
        if let Some(solution) = outcome.best {
            let cost = solution.cost().unwrap_or(cost);
            self.current = (
                Incumbent {
                    solution: solution.into(),
                    cost,
                },
                None,
            );
        }
        let improved = self.current.0.cost < cost;
        self.failures = if improved { 0 } else { self.failures + 1 };

        let kind = &mut self.kinds[index];
        kind.calls += 1;
        kind.gains = kind.gains * tuning::FADING + f64::from(u8::from(improved));
        kind.effort = kind.effort * tuning::FADING + outcome.effort as f64;
        let change = 1.0 + tuning::ADAPTATION.max(1.0 / f64::from(kind.calls + 1).sqrt());
        kind.share = match outcome.is_solved && !outcome.is_oversized {
            _ if bound == cost => kind.share,
            true => (kind.share * change).min(1.0 - (1.0 - kind.share) / change),
            false => (kind.share / change).max(1.0 - (1.0 - kind.share) * change),
        };
        Ok((outcome.effort, improved))
    }

    /// A kind, with odds that follow its gains for its effort.
    fn choose(&mut self) -> usize {
        let odds = |kind: &Kind| {
            (kind.gains + tuning::HOPE) / (kind.effort + tuning::NEIGHBOURHOOD_EFFORT)
        };
        let mut draw = self.rng.f64() * self.kinds.iter().map(odds).sum::<f64>();
        let drawn = self.kinds.iter().position(|kind| {
            draw -= odds(kind);
            draw <= 0.0
        });
        drawn.unwrap_or(0)
    }

    /// The literals that keep the rest of the solution, and those that would keep what is freed.
    fn literals(&mut self, index: usize, csp: &Csp) -> (Vec<Folded>, Vec<Literal>) {
        let (mut kept, mut freed) = (Vec::new(), Vec::new());
        let (
            Kind {
                shape, keep, share, ..
            },
            decisions,
        ) = (self.kinds[index], &self.decisions);
        let (solution, total) = (&*self.current.0.solution, decisions.variables.len());
        let count = (share * total as f64).ceil() as usize;
        if count >= total {
            return (kept, freed);
        }
        let free = decisions.free(shape, count.max(1), csp, solution, &mut self.rng);
        let mut ordered = FxHashSet::default();
        if keep == Keep::Order {
            for order in self
                .current
                .1
                .get_or_insert_with(|| orders_of(csp, solution))
            {
                let places = order
                    .addends
                    .iter()
                    .filter_map(|addend| decisions.leader(addend.1));
                ordered.extend(places.clone());
                if places.into_iter().all(|place| !free[place]) {
                    kept.push(Ok(Literal::Linear(order.clone())));
                }
            }
        }
        for (place, &variable) in decisions.variables.iter().enumerate() {
            let (view, same) = (csp.declared[variable], keeps_value(csp, variable, solution));
            if free[place] {
                freed.extend(same);
            } else if keep == Keep::Relaxed {
                let end = decisions.relaxed(place, csp).map(Domain::single);
                kept.extend(end.map(|end| Ok(Literal::Member(view.var, end))));
            } else if keep == Keep::Ceiling && is_time(csp, view.var) {
                kept.extend(same.map(|_| {
                    Ok(Literal::member(
                        view,
                        &Domain::at_most(solution.numbers[variable]),
                    ))
                }));
            } else if !ordered.contains(&place) {
                kept.extend(same.map(Ok));
            }
        }
        (kept, freed)
    }
}

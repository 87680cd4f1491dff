//! Splits the problem into parts, and takes the one that may cost least (Land and Doig, 1960).
//!
//! Each part is presolved and relaxed anew. It is split on a variable that its relaxation has between
//! two values. If there is none it goes to a solver, in slices of its costs from the cheapest up.

use std::collections::BTreeMap;

use super::board::Board;
use super::gains::{Gains, Side};
use super::subproblem::{Outcome, Subproblem, narrowed, usual_effort};
use crate::base::diagnostic::Result;
use crate::base::domain::{Domain, Int, floor_div};
use crate::csp::{Csp, Folded, IntVar, Literal, open_conjuncts};
use crate::presolve::Relaxation;
use crate::solve::task::Method;
use crate::tuning;

#[derive(Clone)]
struct Part {
    /// Beyond the problem's own.
    domains: BTreeMap<IntVar, Domain>,
    /// None of its solutions costs less.
    floor: Int,
    /// The split that made it, until its gain is noted.
    cause: Option<Side>,
    /// The grains of cost in its next slice and the budget for that, once it has had one.
    slice: Option<(Int, u64)>,
}

impl Part {
    fn restrict(&mut self, var: IntVar, values: Domain) {
        let known = self.domains.get(&var).map(|own| own.intersection(&values));
        self.domains.insert(var, known.unwrap_or(values));
    }

    fn literals(&self) -> impl Iterator<Item = Folded> {
        let domains = self.domains.iter();
        domains.map(|(&var, values)| Ok(Literal::Member(var, values.clone())))
    }
}

#[derive(Default)]
pub(super) struct Splits {
    /// By their floors, and then the latest first. One has a best solution, unless that is found.
    open: BTreeMap<(Int, i64), Part>,
    added: i64,
    /// How many domains the open parts hold.
    held: usize,
    gains: Gains,
    effort: u64,
    /// What of that effort went into rounding.
    rounding: u64,
}

impl Splits {
    /// Whether a part may be much easier than the whole.
    pub(super) fn may_pay(board: &Board) -> bool {
        board.relaxation().is_some() || board.cost.view().is_some()
    }

    pub(super) fn new(board: &Board) -> Self {
        let mut splits = Self::default();
        splits.add(Part {
            domains: BTreeMap::new(),
            floor: board.floor(),
            cause: None,
            slice: None,
        });
        splits
    }

    fn add(&mut self, part: Part) {
        self.added += 1;
        self.held += part.domains.len();
        self.open.insert((part.floor, -self.added), part);
    }

    /// Works on one part. Gives the effort that it took, and whether it lowered the cost.
    pub(super) fn step(&mut self, board: &Board) -> Result<(u64, bool)> {
        // The dearest parts are the soonest done with.
        let next = match self.held > tuning::MAX_HELD_DOMAINS {
            true => self.open.pop_last(),
            false => self.open.pop_first(),
        };
        let (Some(best), Some((_, part)), before) = (board.best(), next, self.effort) else {
            return Ok((0, false));
        };
        self.held -= part.domains.len();
        self.work(board, best.cost - board.grain, part)?;
        let lowest = self.open.keys().next().map_or(Int::MAX, |key| key.0);
        board.raise(lowest, Method::Splits);
        let improved = board.best().is_some_and(|now| now.cost < best.cost);
        Ok((self.effort - before, improved))
    }

    /// Puts back what is left of the part within the bound.
    fn work(&mut self, board: &Board, bound: Int, mut part: Part) -> Result<()> {
        let (whole, before) = (board.search.csp, part.floor.max(board.floor()));
        let literals = open_conjuncts(part.literals().chain(board.within(bound)));
        let Some(literals) = literals.filter(|_| before <= bound) else {
            return Ok(());
        };
        let (csp, effort) = &narrowed(whole, literals);
        self.effort += effort;
        let (floor, relaxation) = self.relax(board, csp, bound);
        let floor = floor.clamp(before, bound + board.grain);
        part.floor = bound - floor_div(bound - floor, board.grain) * board.grain;
        if let Some(side) = part.cause.take() {
            self.gains.note(side, floor - before);
        }
        if part.floor > bound {
            return Ok(());
        }
        let Some(mut relaxation) = relaxation else {
            return self.slice(board, bound, part);
        };
        // Presolve may have added helpers.
        let is_known = |var: IntVar| var.index() < whole.variables.len();
        relaxation.point.retain(|own| is_known(own.0));
        for (var, values) in relaxation.bounds(csp, bound).filter(|own| is_known(own.0)) {
            part.restrict(var, values);
        }
        let sides = self.gains.choose(csp, &relaxation.point);
        let is_new_leaf = sides.is_none() && part.slice.is_none();
        if (is_new_leaf || self.rounding * tuning::ROUNDING_SHARE < self.effort)
            && self.round(board, bound, near(csp, &relaxation.point))?
        {
            self.add(part);
            return Ok(());
        }
        let Some(sides) = sides else {
            return self.slice(board, bound, part);
        };
        for side in sides {
            let mut half = part.clone();
            half.restrict(side.var, side.values());
            half.cause = Some(side);
            self.add(half);
        }
        Ok(())
    }

    /// A part's floor, and its relaxation if the whole problem's is of use.
    fn relax(&mut self, board: &Board, csp: &Csp, bound: Int) -> (Int, Option<Relaxation>) {
        if csp.contradiction().is_some() {
            return (Int::MAX, None);
        }
        let cost = csp.inlined_cost();
        let least = csp.expr_bounds(&cost).0;
        let relax = |_| Relaxation::toward(csp, &cost, bound, tuning::PART_RESTARTS);
        let Some(relaxation) = board.relaxation().and_then(relax) else {
            return (least, None);
        };
        self.effort += (relaxation.steps / tuning::ENTRIES_PER_TICK) as u64;
        (least.max(relaxation.floor()), Some(relaxation))
    }

    /// Says whether a solver finds a better solution within these literals.
    fn round(&mut self, board: &Board, bound: Int, literals: Vec<Folded>) -> Result<bool> {
        let outcome = self.ask(board, literals, bound, usual_effort(board))?;
        self.rounding += outcome.effort;
        Ok(outcome.best.is_some())
    }

    /// Asks a solver for the part's cheapest solutions. Easy slices make the next one wider.
    fn slice(&mut self, board: &Board, bound: Int, mut part: Part) -> Result<()> {
        let (lone, grains) = (board.cost.view(), (bound - part.floor) / board.grain + 1);
        let first = lone.map_or(grains, |_| 1 + grains / tuning::FIRST_SLICES);
        let (width, budget) = part.slice.unwrap_or((first, usual_effort(board)));
        let width = width.min(grains);
        let top = part.floor + (width - 1) * board.grain;
        // A cost that is known within a few values makes its constraints small. On a sum, a lower
        // bound would only be one more to encode.
        let least = lone.map(|cost| Ok(Literal::member(cost, &Domain::at_least(part.floor))));
        let outcome = self.ask(board, part.literals().chain(least).collect(), top, budget)?;
        if !outcome.is_solved {
            part.slice = Some(((width / 4).max(1), budget.saturating_add(outcome.effort)));
        } else if outcome.best.is_none() && top < bound {
            part.floor = top + board.grain;
            part.slice = Some((width << u8::from(outcome.effort < budget / 2), budget));
        } else {
            return Ok(());
        }
        self.add(part);
        Ok(())
    }

    fn ask<'p>(
        &mut self,
        board: &Board<'_, 'p>,
        literals: Vec<Folded>,
        bound: Int,
        effort: u64,
    ) -> Result<Outcome<'p>> {
        let subproblem = Subproblem {
            literals,
            bound,
            effort,
            leans: board.cost.view().is_none(),
            seed: board.search.seed.wrapping_add(self.added.unsigned_abs()),
            method: Method::Splits,
        };
        let outcome = subproblem.solve(board)?;
        self.effort += outcome.effort;
        Ok(outcome)
    }
}

/// Keeps each variable to the values next to the point's (Berthold, 2014). A wide one has a few more,
/// since the point is not exact.
fn near(csp: &Csp, point: &[(IntVar, f64)]) -> Vec<Folded> {
    let around = |&(var, value): &(IntVar, f64)| {
        let (domain, tolerance) = (csp.domain(var), tuning::WHOLE_TOLERANCE);
        let spare = (domain.max() - domain.min()) / tuning::VALUES_PER_SPARE;
        let ends = [(value + tolerance).floor(), (value - tolerance).ceil()];
        let [low, high] = ends.map(|end| end as Int);
        Ok(Literal::Member(
            var,
            Domain::range(low - spare, high + spare),
        ))
    };
    point.iter().map(around).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicI64, Ordering};

    use super::super::State;
    use super::super::descent::find_first;
    use super::*;
    use crate::solve::sat::Profile;
    use crate::solve::session::Session;
    use crate::solve::tests::{programs, searches_reach_it, seeds, with_any_engine};

    #[test]
    fn the_parts_of_integer_programs_hold_the_optimum() {
        let parts = AtomicI64::new(0);
        with_any_engine(|engine| {
            searches_reach_it(
                engine,
                &[],
                (programs, seeds(100)),
                |search, first, stop| {
                    let board = Board::new(search, &first.1.cost(), State::new(), stop);
                    let mut session = Session::new(search, first, Profile::default(), stop);
                    find_first(&mut session, &board, None)?;
                    // Solutions then come late, when a wrong floor has lost them.
                    let mut splits = Splits {
                        rounding: u64::MAX / 1000,
                        ..Splits::new(&board)
                    };
                    while !stop.is_raised() {
                        splits.step(&board)?;
                    }
                    parts.fetch_add(splits.added - 1, Ordering::Relaxed);
                    board.into_state().outcome()
                },
            );
        });
        let parts = parts.into_inner();
        assert!(parts >= 100, "{parts}");
    }
}

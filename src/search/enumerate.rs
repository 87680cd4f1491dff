//! Enumeration: each solution is blocked by a clause, within a region that is split as it fills.
//!
//! A region's clauses are dropped with it, so calls get easier as the search goes on, not harder.

use super::engine::Budget;
use super::session::{Reply, Session};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::decode::Status;
use crate::tuning::{MAX_BLOCKED, MAX_BLOCKED_RERUN};

/// The solutions under some thresholds.
#[derive(Default)]
struct Region {
    /// A position among the shown variables, a value, and whether the variable is at least that.
    thresholds: Vec<(usize, Int, bool)>,
    /// The shown values of those that have been found.
    found: Vec<Vec<Int>>,
}

impl Region {
    fn lacks(&self, values: &[Int]) -> bool {
        let meets = |&(at, value, above): &(usize, Int, bool)| (values[at] >= value) == above;
        !self.thresholds.iter().all(meets) || self.found.iter().any(|known| known == values)
    }

    /// Divides it on the threshold that parts the known solutions most evenly.
    fn split(self) -> [Self; 2] {
        let cuts = (0..self.found[0].len()).flat_map(|at| {
            let mut column = Vec::from_iter(self.found.iter().map(|values| values[at]));
            column.sort_unstable();
            let rises = (1..column.len()).filter(|&below| column[below - 1] < column[below]);
            let best = rises.min_by_key(|below| (2 * below).abs_diff(column.len()));
            best.map(|below| ((2 * below).abs_diff(column.len()), at, column[below]))
        });
        let (_, at, value) = cuts.min().unwrap_or_default();
        [true, false].map(|above| Self {
            thresholds: [&self.thresholds[..], &[(at, value, above)]].concat(),
            found: Vec::from_iter(
                self.found
                    .iter()
                    .filter(|own| (own[at] >= value) == above)
                    .cloned(),
            ),
        })
    }
}

/// Gives each assignment of the shown variables once. `Unknown` means that it was cut short.
pub(super) fn enumerate(mut session: Session, most: Option<u64>) -> Result<Status> {
    let search = session.search;
    match session.spell_start()? {
        start if start.is_empty() => session.guide()?,
        start => session.set_phases(start, true)?,
    }
    let shown = Vec::from_iter(search.model.shown().map(|var| var.index()));
    let full = if search.engine.is_incremental() {
        MAX_BLOCKED
    } else {
        MAX_BLOCKED_RERUN
    };
    let budget = search.patience.map_or(Budget::default(), Budget::effort);
    let (mut regions, mut count) = (vec![Region::default()], 0);
    while let Some(mut region) = regions.pop() {
        let inside = session.live.fresh();
        let mut assumptions = vec![inside];
        for &(at, value, above) in &region.thresholds {
            let view = session.csp.declared[shown[at]];
            assumptions.push(session.live.at_least(view, value)?.signed(above));
        }
        let mut blocked = 0;
        while region.found.len() < full {
            for values in &region.found[blocked..] {
                let mut same = vec![inside];
                for (&variable, &value) in shown.iter().zip(values) {
                    session.spell(variable, value, &mut same)?;
                }
                session.live.add_clause(same.into_iter().map(|lit| !lit));
            }
            blocked = region.found.len();
            let solution = match session.ask(&assumptions, budget)? {
                Reply::Model(values) => session.checked(values)?,
                Reply::Core(_) => break,
                Reply::Unknown => return Ok(Status::Unknown),
            };
            let values = Vec::from_iter(shown.iter().map(|&variable| solution.numbers[variable]));
            if region.lacks(&values) {
                return Err(session.wrong("repeats a solution that was ruled out"));
            }
            region.found.push(values);
            count += 1;
            if search.listener.solution(&solution).is_break() {
                return Ok(Status::Unknown);
            } else if Some(count) == most {
                return Ok(Status::Satisfiable);
            }
        }
        session.live.add_clause([!inside]);
        if region.found.len() >= full {
            regions.extend(region.split());
        }
    }
    Ok(if count > 0 {
        Status::Satisfiable
    } else {
        Status::Unsatisfiable
    })
}

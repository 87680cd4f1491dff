//! Decides which solutions are printed, and when. Only [`Style::record`] takes memory,
//! unless there are more than four objectives.

use std::io::{self, BufWriter, Write};
use std::time::Instant;

use super::json::Reasons;
use super::record::{Ending, Record};
use super::selection::Selection;
use super::{competition, flatzinc, json, sugar, xcsp3};
use crate::base::domain::Int;
use crate::decode::{Costs, Solution, Status};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Sugar,
    /// Sugar's, with the values on one `v` line.
    SugarOneLine,
    Json,
    Xcsp3,
    Competition,
    FlatZinc,
    /// Only the status, and how many solutions there are.
    Count,
}

impl Style {
    /// Only JSON has a place for the `reasons`.
    pub(crate) fn record(
        self,
        solution: &Solution,
        selection: &Selection,
        reasons: &Reasons,
    ) -> Record {
        let values = match self {
            Self::Sugar => sugar::values(solution, selection),
            Self::SugarOneLine => sugar::values_on_one_line(solution, selection),
            Self::Json => json::values(solution, selection, reasons),
            Self::Xcsp3 => xcsp3::values(solution, selection),
            Self::Competition => competition::values(solution, selection),
            Self::FlatZinc => flatzinc::values(solution, selection),
            Self::Count => String::new(),
        };
        Record {
            cost: solution.costs(),
            objective: solution.objective(),
            further: solution.objectives().iter().skip(1).copied().collect(),
            values,
        }
    }

    /// The last line of an enumeration that was cut short. JSON has the key `complete` for that.
    fn incomplete(self) -> &'static str {
        match self {
            Self::Sugar | Self::SugarOneLine | Self::Competition | Self::Count => "c INCOMPLETE\n",
            Self::Json => "",
            Self::Xcsp3 => "<!-- INCOMPLETE -->\n",
            Self::FlatZinc => "% INCOMPLETE\n",
        }
    }

    /// Whether its answer has a place for a bound.
    pub(crate) fn has_bound(self) -> bool {
        matches!(self, Self::Json | Self::Competition)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mode {
    /// Whether each solution is wanted for its own sake, not as a step to the optimum.
    pub(crate) enumerating: bool,
    /// Whether to print only the last of the best solutions.
    pub(crate) best_only: bool,
    /// Whether to end with statistics, in the style that has them.
    pub(crate) statistics: bool,
}

pub(crate) struct Printer<W: Write> {
    output: BufWriter<W>,
    style: Style,
    mode: Mode,
    found: u64,
    printed: u64,
    least_cost: Costs,
    /// Why there is no solution.
    pub(crate) reasons: Reasons,
    /// The objective value at that cost.
    best: Option<Int>,
    start: Instant,
    /// A solution that waits to learn whether it is bettered, or optimal.
    held: Option<Record>,
}

impl<W: Write> Printer<W> {
    pub(crate) fn new(output: W, style: Style, mode: Mode) -> Self {
        Self {
            output: BufWriter::new(output),
            style,
            mode,
            found: 0,
            printed: 0,
            least_cost: Costs::new(),
            reasons: Reasons::default(),
            best: None,
            start: Instant::now(),
            held: None,
        }
    }

    /// Whether it is better than every solution so far.
    pub(crate) fn is_improved_by(&self, record: &Record) -> bool {
        self.found == 0 || record.cost < self.least_cost
    }

    pub(crate) fn solution(&mut self, record: Record) -> io::Result<()> {
        let is_better = self.is_improved_by(&record);
        self.found += 1;
        if is_better {
            self.least_cost.clone_from(&record.cost);
            self.best = record.objective;
            if self.style == Style::Competition && !self.mode.enumerating {
                record.write_objectives(&mut self.output)?;
            }
        }
        if !self.mode.best_only {
            self.held.take_if(|held| record.cost < held.cost);
            self.release(Status::Satisfiable)?;
            let waits = self.style == Style::Competition
                || self.style == Style::Xcsp3 && record.objective.is_some();
            self.held = Some(record);
            if self.mode.enumerating || !waits {
                self.release(Status::Satisfiable)?;
            }
        } else if record.cost == self.least_cost {
            self.held = Some(record);
        }
        self.output.flush()
    }

    pub(crate) fn finish(&mut self, mut ending: Ending) -> io::Result<()> {
        if ending.status == Status::Unknown && self.found > 0 {
            ending.status = Status::Satisfiable;
        }
        // In the competition's style, a lone solution follows its status.
        let follows = self.style == Style::Competition && self.printed == 0;
        let last = self.held.take_if(|_| follows);
        self.release(ending.status)?;
        let out = &mut self.output;
        match self.style {
            Style::Sugar | Style::SugarOneLine => sugar::end(out, &ending),
            Style::Json => json::end(out, &ending, self.found > 0, &self.reasons),
            Style::Xcsp3 => xcsp3::end(out, ending.status),
            Style::Competition => {
                let listed = self.mode.enumerating || self.printed > 1;
                competition::end(out, &ending, last.as_ref(), listed.then_some(self.found))
            }
            Style::Count => competition::end(out, &ending, None, Some(self.found)),
            Style::FlatZinc => flatzinc::end(out, &ending, self.mode.enumerating || self.found > 1),
        }?;
        if ending.cut_short {
            out.write_all(self.style.incomplete().as_bytes())?;
        }
        if self.mode.statistics {
            flatzinc::statistics(out, &ending, self.found, self.best, self.start.elapsed())?;
        }
        out.flush()
    }

    pub(crate) fn destination(&self) -> &W {
        self.output.get_ref()
    }

    pub(crate) fn into_destination(self) -> W {
        self.output.into_parts().0
    }

    fn release(&mut self, status: Status) -> io::Result<()> {
        let Some(record) = self.held.take() else {
            return Ok(());
        };
        self.printed += 1;
        let (out, first) = (&mut self.output, self.printed == 1);
        match self.style {
            Style::Sugar | Style::SugarOneLine => sugar::solution(out, &record, first),
            Style::Json => json::solution(out, &record.values, first),
            Style::Xcsp3 => xcsp3::solution(out, &record, status),
            Style::Competition => competition::solution(out, &record, status),
            Style::Count => Ok(()),
            Style::FlatZinc => flatzinc::solution(out, &record),
        }
    }
}

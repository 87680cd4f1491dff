//! A program as a file has it: with names, and with numbers that a solver can be given.

use super::{Mip, names, translate};
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::base::domain::Int;
use crate::csp::{Csp, IntVar};
use crate::model::{Mark, Model, Origin, Sense};
use crate::read::Source;

/// Every integer up to this is a double.
const MAX_EXACT: Int = 1 << 53;

/// No coefficient takes fewer bytes in a file, with its column's name.
const BYTES_PER_COEFFICIENT: u64 = 4;

/// The last column is fixed at 1, and is named after the problem's [`Mark`]. It carries the
/// objective's constant, which not every reader takes by itself, and fills the rows that are empty.
pub(crate) struct Listing {
    /// Its cost has no offset.
    pub(crate) program: Mip,
    /// Of the columns.
    pub(crate) names: Vec<String>,
    /// Where each row comes from, and the line on which that starts.
    pub(crate) places: Vec<(Span, usize)>,
    pub(crate) sense: Sense,
    /// Whether the objective's constant is left out, since it is too large.
    pub(crate) lacks_constant: bool,
    /// Whether a solver's word that there is no solution, or no better one, counts.
    pub(crate) is_trusted: bool,
}

impl Listing {
    /// The only global constraints left in `csp` are circuits that must hold.
    pub(crate) fn new(model: &Model, source: &Source, csp: &Csp, max_output: u64) -> Result<Self> {
        assert!(csp.globals().all(|guarded| csp.is_graph(guarded)));
        let mut program = translate(csp, max_output / BYTES_PER_COEFFICIENT)?;
        let was_well_scaled = program.is_well_scaled();
        let known = names::of_columns(model, csp, &program.columns);
        let sources = program.split_columns();
        program.split_rows();

        let mut helpers = 0;
        let mut names = Vec::from_iter((0..program.columns.len()).map(|position| {
            let source = sources.get(position);
            match source.map(|&(old, weight)| (&known[old], weight)) {
                Some((Some(name), None)) => name.clone(),
                Some((Some(name), Some(weight))) => format!("{name}#1e{}", weight.ilog10()),
                _ => {
                    helpers += 1;
                    format!("aux#{helpers}")
                }
            }
        }));
        let is_trusted = was_well_scaled && program.is_well_scaled();
        program.require_exact(csp)?;

        names.push(model.whole_mark().column());
        let one = program.add_column(1, 1, Origin::Objective);
        let constant = std::mem::take(&mut program.cost.offset);
        let lacks_constant = !program.is_exact(&program.cost.addends, constant);
        if constant != 0 && !lacks_constant {
            program.cost.addends.push((constant, one));
        }
        program.fill_rows(one);
        let spans = program.rows.iter().map(|row| csp.span(row.origin));
        Ok(Self {
            places: Vec::from_iter(spans.map(|span| (span, source.line_of(span.start)))),
            program,
            names,
            sense: (csp.objective.as_ref()).map_or(Sense::Minimize, |own| own.sense),
            lacks_constant,
            is_trusted,
        })
    }

    /// A large constant makes a solver's gap and tolerances wider.
    pub(crate) fn drop_constant(&mut self) {
        let one = IntVar::new(self.names.len() - 1);
        self.program.cost.addends.retain(|addend| addend.1 != one);
    }

    /// The coefficients written for each place in the source.
    pub(crate) fn costs(&self) -> Vec<(Span, u64)> {
        let mut costs = std::collections::BTreeMap::new();
        for (place, row) in self.places.iter().zip(&self.program.rows) {
            *costs.entry(place.0).or_default() += row.addends.len() as u64;
        }
        costs.into_iter().collect()
    }

    /// The file is no larger than a ground program with this many literals can be.
    pub(crate) fn weight(&self) -> u64 {
        let Mip { columns, rows, .. } = &self.program;
        5 * (self.program.size() + rows.len() as u64 + 3 * columns.len() as u64)
    }

    /// It tells where the row comes from.
    pub(crate) fn row_name(&self, row: usize) -> String {
        format!("r{}_line{}", row + 1, self.places[row].1)
    }
}

impl Mark {
    /// What the name of the column that is fixed at 1 starts with.
    pub(crate) const COLUMN: &str = "one#";

    fn column(self) -> String {
        format!("{}{}", Self::COLUMN, self.number())
    }
}

impl Mip {
    /// Whether every partial sum is a double.
    fn is_exact(&self, addends: &[(Int, IntVar)], constant: Int) -> bool {
        let reaches = addends.iter().map(|&addend| {
            let (low, high) = self.range(&[addend]);
            low.abs().max(high.abs())
        });
        reaches.fold(constant.abs(), Int::saturating_add) <= MAX_EXACT
    }

    fn require_exact(&self, csp: &Csp) -> Result<()> {
        let refusal = |origin, what| {
            let message = format!("{what} can pass 2^53, which a MIP solver cannot hold exactly");
            let hint = "narrow the domains, or use `cspsolve` with a SAT solver";
            Err(Diagnostic::at(csp.span(origin), message).hint(hint))
        };
        if !self.is_exact(&self.cost.addends, 0) {
            return refusal(Origin::Objective, "the objective, as one sum,");
        }
        match self.rows.iter().find(|row| !self.is_exact(&row.addends, 0)) {
            Some(row) => refusal(row.origin, "a sum here"),
            None => Ok(()),
        }
    }

    /// Some readers refuse a row with no column, or a program with no row.
    fn fill_rows(&mut self, one: IntVar) {
        if self.rows.is_empty() {
            self.rows.push(super::Row {
                addends: Vec::new(),
                is_equation: true,
                bound: 0,
                origin: Origin::Objective,
            });
        }
        for row in self.rows.iter_mut().filter(|row| row.addends.is_empty()) {
            (row.addends, row.bound) = (vec![(1, one)], row.bound + 1);
        }
    }
}

//! The CPLEX LP format, in the part of it that all MIP solvers read alike.

use std::io::{self, Write};

use super::text::Text;
use crate::base::domain::Int;
use crate::csp::IntVar;
use crate::mip::{Column, Listing};
use crate::model::Sense;

/// A line is broken once it is this long. Some readers take no more than 255 characters.
const LINE_BYTES: usize = 80;

pub(super) const NO_CONSTANT: &str = "The objective's constant is too large, and is left out.";

pub(crate) fn lp(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let Listing { program, names, .. } = listing;
    let mut lines = Lines {
        text: Text::default(),
        out,
        names,
    };
    if listing.lacks_constant {
        lines.text.str("\\ ").str(NO_CONSTANT).str("\n");
    }
    lines.line(match listing.sense {
        Sense::Minimize => "Minimize",
        Sense::Maximize => "Maximize",
    })?;
    // CBC does not know a column that is only in the later sections.
    let mut is_met = vec![false; names.len()];
    let in_rows = program.rows.iter().flat_map(|row| &row.addends);
    (in_rows.chain(&program.cost.addends)).for_each(|addend| is_met[addend.1.index()] = true);
    if let Some(one) = is_met.last_mut() {
        *one &= !program.cost.addends.is_empty();
    }
    let unmet = (0..names.len()).filter(|&column| !is_met[column]);
    let mut objective = program.cost.addends.to_vec();
    objective.extend(unmet.map(|column| (0, IntVar::new(column))));
    lines.text.str(" objective:");
    lines.sum(listing.sense.signed(1), &objective)?;
    lines.line("\nSubject To")?;

    for (position, row) in program.rows.iter().enumerate() {
        let is_negative = row.addends.iter().all(|addend| addend.0 < 0);
        let (sign, relation) = match (is_negative, row.is_equation) {
            (true, true) => (-1, " = "),
            (true, false) => (-1, " >= "),
            (false, true) => (1, " = "),
            (false, false) => (1, " <= "),
        };
        let name = listing.row_name(position);
        lines.text.str(" ").str(&name).str(":");
        lines.sum(sign, &row.addends)?;
        lines.text.str(relation).number(sign * row.bound);
        lines.line("")?;
    }

    let is_binary = |column: &Column| (column.low, column.high) == (0, 1);
    let columns = program.columns.iter().zip(names);
    lines.line("Bounds")?;
    for (column, name) in columns.clone().filter(|pair| !is_binary(pair.0)) {
        match column.low == column.high {
            true => lines.text.str(" ").str(name).str(" = "),
            false => (lines.text.str(" ").number(column.low).str(" <= "))
                .str(name)
                .str(" <= "),
        };
        lines.text.number(column.high);
        lines.line("")?;
    }
    for (heading, binary) in [("General", false), ("Binary", true)] {
        let members = columns.clone().filter(|pair| is_binary(pair.0) == binary);
        if members.clone().next().is_some() {
            lines.line(heading)?;
            for (_, name) in members {
                lines.wrap("\n")?;
                lines.text.str(" ").str(name);
            }
            lines.line("")?;
        }
    }
    lines.line("End")
}

/// `text` is the line so far.
struct Lines<'a> {
    text: Text,
    out: &'a mut dyn Write,
    names: &'a [String],
}

impl Lines<'_> {
    fn line(&mut self, ending: &str) -> io::Result<()> {
        self.text.str(ending).str("\n").flush(self.out)
    }

    fn wrap(&mut self, line_break: &str) -> io::Result<()> {
        match self.text.len() >= LINE_BYTES {
            true => self.text.str(line_break).flush(self.out),
            false => Ok(()),
        }
    }

    fn sum(&mut self, sign: Int, addends: &[(Int, IntVar)]) -> io::Result<()> {
        for (position, &(coefficient, column)) in addends.iter().enumerate() {
            self.wrap("\n  ")?;
            self.text.str(match position {
                _ if sign * coefficient < 0 => " - ",
                0 => " ",
                _ => " + ",
            });
            if coefficient.abs() != 1 {
                self.text.number(coefficient.abs()).str(" ");
            }
            self.text.str(&self.names[column.index()]);
        }
        Ok(())
    }
}

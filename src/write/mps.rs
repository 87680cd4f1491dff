//! Free MPS. It always minimises, since CBC passes over the section that could say otherwise.

use std::io::{self, Write};

use super::lp::NO_CONSTANT;
use super::text::Text;
use crate::mip::Listing;
use crate::model::Sense;

pub(crate) fn mps(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let Listing { program, names, .. } = listing;
    let rows = Vec::from_iter((0..program.rows.len()).map(|row| listing.row_name(row)));
    let mut text = Text::default();
    // The last word keeps CBC from reading fields by their places.
    text.str("NAME problem FREE\n");
    if listing.sense == Sense::Maximize {
        text.str("* The objective is to be maximised, so this file minimises its negative.\n");
    }
    if listing.lacks_constant {
        text.str("* ").str(NO_CONSTANT).str("\n");
    }
    text.str("ROWS\n N objective\n");
    let mut entries = vec![Vec::new(); names.len()];
    for &(coefficient, column) in &program.cost.addends {
        entries[column.index()].push(("objective", coefficient));
    }
    for (row, name) in program.rows.iter().zip(&rows) {
        text.str(if row.is_equation { " E " } else { " L " });
        text.str(name).str("\n").flush(out)?;
        for &(coefficient, column) in &row.addends {
            entries[column.index()].push((name, coefficient));
        }
    }

    text.str("COLUMNS\n MARKER 'MARKER' 'INTORG'\n");
    for (name, entries) in names.iter().zip(entries) {
        // A column exists only by its entries.
        let filler = entries.is_empty().then_some(("objective", 0));
        for (row, coefficient) in entries.into_iter().chain(filler) {
            text.str(" ").str(name).str(" ").str(row).str(" ");
            text.number(coefficient).str("\n").flush(out)?;
        }
    }
    text.str(" MARKER 'MARKER' 'INTEND'\nRHS\n");
    for (row, name) in program.rows.iter().zip(&rows) {
        if row.bound != 0 {
            text.str(" RHS ").str(name).str(" ");
            text.number(row.bound).str("\n").flush(out)?;
        }
    }

    text.str("BOUNDS\n");
    for (column, name) in program.columns.iter().zip(names) {
        let bounds = match (column.low, column.high) {
            (low, high) if low == high => &[(" FX", low)][..],
            (0, high) => &[(" UP", high)],
            (low, high) => &[(" LO", low), (" UP", high)],
        };
        for &(kind, bound) in bounds {
            text.str(kind).str(" BOUND ").str(name).str(" ");
            text.number(bound).str("\n").flush(out)?;
        }
    }
    text.str("ENDATA\n").flush(out)
}

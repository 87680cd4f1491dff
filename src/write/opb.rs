//! The pseudo-Boolean competition's format, in its strict linear form: no variable is negated.

use std::io::{self, Write};

use super::blocks;
use super::dimacs::variables_with_spare;
use super::text::Text;
use crate::ground::{Lit, Program};

/// clasp 3.3 refuses the header's fields of 2024, so a `*` makes a comment of them.
pub(crate) fn opb(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    write(program, " * ", out)
}

/// With the header of 2024 to the letter, which RoundingSat needs in order to log a proof.
pub(crate) fn opb_2024(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    write(program, " ", out)
}

fn write(program: &Program, gap: &str, out: &mut dyn Write) -> io::Result<()> {
    let variables = variables_with_spare(program);
    let count = program.clause_count + program.sums.len() as u64 + 1;
    let equations = program.sums.iter().filter(|sum| sum.is_equation).count();
    let bits = integer_size(program);
    write!(out, "* #variable= {variables} #constraint= {count}")?;
    writeln!(out, "{gap}#equal= {equations} intsize= {bits}")?;
    let (last, mut text) = (variables.cast_signed(), Text::default());
    if let Some(costs) = program.minimize.first() {
        let spare = (Lit::from_dimacs(last), 1);
        terms(costs.iter().copied().chain([spare]), text.str("min: "));
        text.str(";\n");
    }
    // A solver may count the variables by the last one that it meets.
    text.str("+1 x").word(last).str(">= 0 ;\n").flush(out)?;
    blocks::items(program.sums.len(), out, |range, text| {
        for sum in &program.sums[range] {
            let body = sum.terms.iter().map(|&(lit, weight)| (lit, weight.into()));
            let bound = i64::from(sum.bound) - terms(body, text);
            let relation = if sum.is_equation { "= " } else { ">= " };
            text.str(relation).number(bound).str(" ;\n");
        }
    })?;
    blocks::clauses(&program.clauses, out, |clause, text| {
        if clause.is_empty() {
            text.str("+1 x1 >= 2 ;\n");
            return;
        }
        let lits = clause.iter().map(|&lit| (Lit::from_dimacs(lit), 1));
        let bound = 1 - terms(lits, text);
        text.str(">= ").number(bound).str(" ;\n");
    })
}

/// The bits of the greatest sum of the magnitudes of one line's numbers.
fn integer_size(program: &Program) -> u32 {
    let sums = program.sums.iter().map(|sum| {
        let weights = sum.terms.iter().map(|&(lit, weight)| (lit, weight.into()));
        magnitude(weights, sum.bound.into())
    });
    let mut clauses = program.clauses.split(|&lit| lit == 0);
    clauses.next_back();
    let clauses = clauses.map(|clause| match clause {
        [] => 3,
        _ => magnitude(clause.iter().map(|&lit| (Lit::from_dimacs(lit), 1)), 1),
    });
    let costs = program.minimize.iter().flatten();
    let objective = 1 + costs.map(|cost| i128::from(cost.1)).sum::<i128>();
    sums.chain(clauses).fold(objective, i128::max).ilog2() + 1
}

/// Of a constraint as [`terms`] writes it.
fn magnitude(terms: impl Iterator<Item = (Lit, i64)>, bound: i64) -> i128 {
    let (mut total, mut bound) = (0, i128::from(bound));
    for (lit, weight) in terms {
        total += i128::from(weight);
        bound -= i128::from(if lit.dimacs() < 0 { weight } else { 0 });
    }
    total + bound.abs()
}

/// Writes `w * not x` as `-w * x`, and returns the total of the constants `w` that this leaves out.
fn terms(terms: impl Iterator<Item = (Lit, i64)>, text: &mut Text) -> i64 {
    let mut constant = 0;
    for (lit, weight) in terms {
        let negative = lit.dimacs() < 0;
        constant += if negative { weight } else { 0 };
        text.str(if negative { "-" } else { "+" }).number(weight);
        text.str(" x").word(lit.dimacs().abs());
    }
    constant
}

//! DIMACS CNF, and both kinds of WCNF, which have the same clause lines.

use std::io::{self, Write};

use super::blocks;
use super::text::Text;
use crate::ground::{Lit, Program};

/// Short `c p show` lines keep the file readable by tools with a line buffer.
const SHOWN_PER_LINE: usize = 64;

/// The program's clauses, and after them the `extra` ones.
pub(crate) fn dimacs(program: &Program, extra: &[Vec<Lit>], out: &mut dyn Write) -> io::Result<()> {
    let count = program.clause_count + extra.len() as u64;
    writeln!(out, "p cnf {} {count}", program.variables)?;
    projection(program, out)?;
    clauses(program, "", out)?;
    let mut text = Text::default();
    for clause in extra {
        line(clause.iter().map(|lit| lit.dimacs()), &mut text);
    }
    text.flush(out)
}

pub(crate) fn wcnf(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    weighted(program, "h ", out)
}

/// A hard clause has the weight `top`, which is more than all the soft ones have together.
pub(crate) fn wcnf_legacy(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    let variables = variables_with_spare(program);
    let spare = variables - program.variables;
    let soft = || program.minimize.iter().flatten();
    let top = 1 + i128::from(spare) + soft().map(|&(_, cost)| i128::from(cost)).sum::<i128>();
    let added = u64::from(program.variables > 0) + u64::from(spare);
    let count = added + program.clause_count + soft().count() as u64;
    writeln!(out, "p wcnf {variables} {count} {top}")?;
    weighted(program, &format!("{top} "), out)?;
    if spare > 0 {
        if !program.comments.is_empty() {
            writeln!(
                out,
                "c var {variables} (spare, so that some cost is left to minimise)"
            )?;
        }
        writeln!(out, "1 -{variables} 0")?;
    }
    Ok(())
}

/// With an objective, the older WCNF and OPB have a spare variable, which has a cost and is
/// otherwise free. clasp claims no optimum if the constraints settle every cost.
pub(crate) fn variables_with_spare(program: &Program) -> u32 {
    program.variables + u32::from(!program.minimize.is_empty())
}

/// A hard clause's line starts with `hard`.
fn weighted(program: &Program, hard: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut text = Text::default();
    if let Ok(last @ 1..) = i32::try_from(program.variables) {
        // A solver may count the variables by the last one that it meets.
        line([last, -last], text.str(hard));
        text.flush(out)?;
    }
    projection(program, out)?;
    clauses(program, hard, out)?;
    if !program.comments.is_empty() && !program.minimize.is_empty() {
        writeln!(out, "c the objective")?;
    }
    for &(lit, cost) in program.minimize.iter().flatten() {
        line([-lit.dimacs()], text.number(cost).str(" "));
    }
    text.flush(out)
}

/// The clauses, each after `prefix`, and the comments among them.
fn clauses(program: &Program, prefix: &str, out: &mut dyn Write) -> io::Result<()> {
    let write = |clauses: &[i32], out: &mut dyn Write| match (clauses, prefix) {
        ([], _) => Ok(()),
        (_, "") => blocks::clauses(clauses, out, |own, text| line(own.iter().copied(), text)),
        _ => blocks::clauses(clauses, out, |own, text| {
            line(own.iter().copied(), text.str(prefix))
        }),
    };
    let mut start = 0;
    for (position, comment) in &program.comments {
        write(&program.clauses[start..*position], out)?;
        writeln!(out, "c {comment}")?;
        start = *position;
    }
    write(&program.clauses[start..], out)
}

#[inline(always)]
fn line(clause: impl IntoIterator<Item = i32>, text: &mut Text) {
    for lit in clause {
        text.word(lit);
    }
    text.str("0\n");
}

fn projection(program: &Program, out: &mut dyn Write) -> io::Result<()> {
    if program.projection.is_empty() {
        return out.write_all(b"c p show 0\n");
    }
    blocks::items(program.projection.len(), out, |range, text| {
        for variables in program.projection[range].chunks(SHOWN_PER_LINE) {
            line(
                variables.iter().map(|variable| variable.cast_signed()),
                text.str("c p show "),
            );
        }
    })
}

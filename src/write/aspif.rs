//! The aspif format of clingo 5: chosen atoms, and a clause as an integrity constraint.

use std::io::{self, Write};

use super::blocks;
use super::names::Names;
use super::text::Text;
use crate::ground::Program;

/// With `project` or hidden variables, the program names the atoms that the solver's `--project`
/// tells models by.
pub(crate) fn aspif(
    program: &Program,
    names: &Names,
    project: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut text = Text::default();
    text.str("asp 1 0 0\n");
    let chosen = program.chosen();
    if !chosen.is_empty() {
        list(chosen.into_iter(), text.str("1 1")).str(" 0 0\n");
    }
    for rule in &program.rules {
        text.str("1 0 1 ")
            .word(rule.head.dimacs())
            .str("1 ")
            .word(rule.bound);
        weighted(
            rule.body
                .iter()
                .map(|&(lit, weight)| (lit.dimacs(), weight.into())),
            &mut text,
        );
    }
    for (head, body) in program.normal_rules() {
        list(
            body.into_iter(),
            text.str("1 0 1 ").word(head.dimacs()).str("0"),
        )
        .str("\n");
    }
    for (priority, level) in program.minimize.iter().enumerate() {
        text.str("2 ").number(priority).str(" ");
        weighted(
            level.iter().map(|&(lit, cost)| (lit.dimacs(), cost)),
            &mut text,
        );
    }
    if project || names.has_hidden() {
        // With no atom to project on, clasp would take all that is shown. This one is never true.
        let filler =
            (program.projection.is_empty() && names.has_hidden()).then_some(program.variables + 1);
        let atoms = Vec::from_iter(program.projection.iter().copied().chain(filler));
        list(atoms.into_iter().map(u32::cast_signed), text.str("3")).str("\n");
    }
    text.flush(out)?;
    blocks::clauses(&program.clauses, out, |clause, text| {
        text.str("1 0 0 0 ").word(clause.len() as i32);
        for &lit in clause {
            text.word(-lit);
        }
        text.end_line();
    })?;
    blocks::items(program.shows.len(), out, |range, text| {
        let mut atom = Text::default();
        for index in range {
            let (variable, shown, condition) = program.shows.get(index);
            atom.clear();
            names.atom(variable, shown, &mut atom);
            text.str("4 ").number(atom.len()).str(" ").append(&atom);
            list(condition.iter().map(|lit| lit.dimacs()), text).str("\n");
        }
    })?;
    if let Some(mark) = &names.mark {
        writeln!(out, "4 {} {mark} 0", mark.len())?;
    }
    out.write_all(b"0\n")
}

/// A length and that many numbers, each after a space.
fn list(numbers: impl ExactSizeIterator<Item = i32>, text: &mut Text) -> &mut Text {
    text.str(" ").number(numbers.len());
    numbers.fold(text, |text, number| text.str(" ").number(number))
}

fn weighted(pairs: impl ExactSizeIterator<Item = (i32, i64)>, text: &mut Text) {
    text.number(pairs.len());
    for (lit, weight) in pairs {
        text.str(" ").word(lit).number(weight);
    }
    text.str("\n");
}

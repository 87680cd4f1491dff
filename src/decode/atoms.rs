//! From an answer set's `value/2` and `digit/3` atoms to the variables' values.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::explain::{excerpt, missing, other_problem};
use crate::base::asp_term::unquote;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Int;
use crate::model::{Kind, Mark, Model};

/// No flag changes the atoms that an answer set shows.
const OTHER_PROBLEM: &str = "the answer may be another problem's";

/// The atoms that carry values. The last is in the programs that `cspsolve` writes for itself.
pub(super) const OPENINGS: [&str; 4] = ["value(", "digit(", "nt_hidden(", "nt_part("];

/// What the atoms so far say of one variable.
#[derive(Clone, Copy)]
enum Seen {
    Nothing,
    Value(Int),
    Digits(Int),
}

pub(crate) struct AtomReader<'p> {
    model: &'p Model,
    variables: FxHashMap<&'p str, usize>,
    symbols: FxHashMap<&'p str, usize>,
    /// The problem's marks, as atoms. An answer without one is spared the work.
    marks: OnceCell<Vec<String>>,
}

impl<'p> AtomReader<'p> {
    pub(crate) fn new(model: &'p Model) -> Self {
        let names = model.variables.iter().map(|v| v.name.as_str());
        Self {
            model,
            variables: names.zip(0..).collect(),
            symbols: model.symbols.iter().map(String::as_str).zip(0..).collect(),
            marks: OnceCell::new(),
        }
    }

    /// Atoms of other predicates are passed over: an edited encoding may show more.
    pub(crate) fn values(&self, line: &str) -> Result<Vec<Int>> {
        let atoms = || split_outside_strings(line, ' ').map(|atom| atom.trim_end_matches('.'));
        let faults: Vec<_> = atoms().filter(|atom| atom.starts_with("error(")).collect();
        if let Some((first, others)) = faults.split_first() {
            let fault = Diagnostic::new(format!("the facts are faulty: `{}`", excerpt(first)));
            let also =
                |fault: Diagnostic, atom: &&str| fault.hint(format!("also `{}`", excerpt(atom)));
            return Err(others.iter().take(10).fold(fault, also));
        }
        let is_mark = |atom: &&str| Mark::OPENINGS.iter().any(|own| atom.starts_with(own));
        if !atoms().filter(is_mark).all(|atom| self.is_own_mark(atom)) {
            return Err(other_problem(self.model));
        }
        let mut seen = vec![Seen::Nothing; self.model.variables.len()];
        for atom in atoms().filter(|atom| OPENINGS.iter().any(|own| atom.starts_with(own))) {
            self.read(atom, &mut seen)?;
        }
        let hint = match seen.iter().all(|seen| matches!(seen, Seen::Nothing)) {
            true => {
                "it has no value at all: the solver's input may have been empty, \
                or facts without `--encoding`"
            }
            false => OTHER_PROBLEM,
        };
        let pairs = self.model.variables.iter().zip(seen);
        pairs
            .map(|(variable, seen)| match seen {
                Seen::Value(value) | Seen::Digits(value) => Ok(value),
                Seen::Nothing => Err(missing(variable).hint(hint)),
            })
            .collect()
    }

    fn is_own_mark(&self, atom: &str) -> bool {
        let marks = self.marks.get_or_init(|| {
            let marks = [self.model.mark(), self.model.objective_mark()];
            marks.iter().flatten().map(Mark::to_string).collect()
        });
        marks.iter().any(|mark| mark == atom)
    }

    fn read(&self, atom: &str, seen: &mut [Seen]) -> Result<()> {
        let fault = |what: &str| Diagnostic::new(format!("the atom `{}` {what}", excerpt(atom)));
        let malformed = || fault("is malformed");
        let (predicate, rest) = atom.split_once('(').ok_or_else(malformed)?;
        let inside = rest.strip_suffix(')').ok_or_else(malformed)?;
        let arguments: Vec<_> = split_outside_strings(inside, ',').collect();
        let (name, rest) = arguments.split_first().ok_or_else(malformed)?;
        let is_hidden = predicate == "nt_hidden";
        let name = unquote(name);
        let index = if is_hidden {
            let number = name.parse::<usize>().ok();
            number.and_then(|number| number.checked_sub(1).filter(|&at| at < seen.len()))
        } else if self.model.holes.contains(&name) {
            // Release 0f01f5b took XCSP3's unused cells for variables.
            return Ok(());
        } else {
            self.variables.get(name.as_str()).copied()
        };
        let index =
            index.ok_or_else(|| fault("names no variable of this problem").hint(OTHER_PROBLEM))?;
        let predicate = match rest {
            [_] if is_hidden => "value",
            _ if is_hidden => "digit",
            _ => predicate,
        };
        let variable = &self.model.variables[index];
        let misfit = |what| fault(what).label(variable.span, "declared here");
        seen[index] = match (predicate, rest, seen[index]) {
            ("value", [value], Seen::Nothing) => {
                let kind = if is_hidden { Kind::Int } else { variable.kind };
                let number = self.number(kind, value);
                let wrong = || misfit("has a value of the wrong kind").hint(OTHER_PROBLEM);
                Seen::Value(number.ok_or_else(wrong)?)
            }
            ("digit" | "nt_part", [weight, digit], before @ (Seen::Nothing | Seen::Digits(_))) => {
                let digit = if predicate == "digit" { digit } else { "1" };
                let sum = if let Seen::Digits(sum) = before {
                    sum
                } else {
                    0
                };
                let addend = || weight.parse::<Int>().ok()?.checked_mul(digit.parse().ok()?);
                Seen::Digits(
                    addend()
                        .and_then(|a| a.checked_add(sum))
                        .ok_or_else(malformed)?,
                )
            }
            ("value", [_], _) | ("digit", [_, _], _) => {
                return Err(misfit("gives its variable a second value"));
            }
            _ => return Err(malformed()),
        };
        Ok(())
    }

    fn number(&self, kind: Kind, value: &str) -> Option<Int> {
        match kind {
            Kind::Bool => value.parse::<bool>().ok().map(Int::from),
            Kind::Int => value.parse().ok(),
            Kind::Symbolic => Some(*self.symbols.get(unquote(value).as_str())? as Int),
        }
    }
}

fn split_outside_strings(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut quoted, mut escaped) = (false, false);
    text.split(move |character| {
        quoted ^= character == '"' && !escaped;
        escaped = quoted && !escaped && character == '\\';
        !quoted && character == separator
    })
}

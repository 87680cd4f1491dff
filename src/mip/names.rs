//! The names of columns in LP and MPS files.
//!
//! A variable keeps its name if every reader takes it. No such name has `@`, `#` or `~`, so the names
//! that are made up with those cannot meet a user's.

use rustc_hash::FxHashSet;

use super::{Column, Meaning};
use crate::base::domain::Int;
use crate::csp::{Csp, IntVar, View};
use crate::model::Model;

/// CBC takes 100 characters, and a value or a number may follow.
const MAX_LENGTH: usize = 48;

/// Those of either format, in any case, for any of HiGHS, CBC, SCIP, Gurobi and CPLEX.
const KEYWORDS: &str = "bin binaries binary bound bounds columns csection delayed end endata free \
    gen general generals indicators int integer integers lazy marker max maximise maximize maximum \
    min minimise minimize minimum name objsense pwlobj qcmatrix qmatrix qsection quadobj ranges rhs \
    rows s.t s.t. semi semis sets sos sos1 sos2 st st. subject such that to user";

/// A name for each column, or `None` for one that the user knows nothing of.
pub(super) fn of_columns(model: &Model, csp: &Csp, columns: &[Column]) -> Vec<Option<String>> {
    let variables = of_variables(model);
    let name = |var: IntVar| {
        let is_itself = csp.declared.get(var.index()) == Some(&View::from(var));
        variables.get(var.index()).filter(|_| is_itself)
    };
    let number = |value: Int| value.to_string().replace('-', "_");
    let named = columns.iter().map(|column| match column.meaning {
        Meaning::Integer(var) => name(var).cloned(),
        Meaning::Equals(var, value) => Some(format!("{}@{}", name(var)?, number(value))),
        Meaning::AtLeast(var, value) => Some(format!("{}@{}..", name(var)?, number(value))),
        Meaning::Helper => None,
    });
    named.collect()
}

fn of_variables(model: &Model) -> Vec<String> {
    let declared = model.variables.iter().map(|variable| &variable.name);
    let mut taken = FxHashSet::from_iter(declared.clone().cloned());
    let unique = declared.enumerate().map(|(position, name)| {
        let fit = fitted(name);
        match fit == *name || taken.insert(fit.clone()) {
            true => fit,
            false => format!("{fit}~{}", position + 1),
        }
    });
    unique.collect()
}

/// `x[1][2]` becomes `x(1,2)`.
fn fitted(name: &str) -> String {
    let allowed = |character| match character {
        '[' => '(',
        ']' => ')',
        '(' | ')' | ',' | '.' => character,
        _ if character.is_ascii_alphanumeric() => character,
        _ => '_',
    };
    let joined = name.replace("][", ",");
    let fit = String::from_iter(joined.chars().map(allowed).take(MAX_LENGTH));
    match is_misread(&fit.to_ascii_lowercase()) {
        true => format!("_{fit}"),
        false => fit,
    }
}

/// HiGHS reads `inflow` as infinity times `low`, and some readers take `e1` for an exponent.
fn is_misread(name: &str) -> bool {
    let is_number = match name.as_bytes() {
        [b'e'] | [b'e', b'e' | b'0'..=b'9', ..] => true,
        [b'a'..=b'z' | b'_', ..] => name.starts_with("inf") || name.starts_with("nan"),
        _ => true,
    };
    is_number || KEYWORDS.split(' ').any(|keyword| keyword == name)
}

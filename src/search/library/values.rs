//! Values that a caller gives to variables, by their names.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Int;
use crate::decode::{Solution, Value};
use crate::model::{Kind, Model, VarId};

/// Values for some of a problem's variables, to start from or to fix.
///
/// They go by name, so those of a solution fit a changed problem too.
#[derive(Clone, Debug, Default)]
pub struct Values(IndexMap<String, Given>);

#[derive(Clone, Debug)]
enum Given {
    Number(Int),
    Symbol(String),
}

impl Values {
    /// Gives the variable of this name a value, in place of any earlier one.
    pub fn set<'a>(&mut self, name: &str, value: impl Into<Value<'a>>) {
        let given = match value.into() {
            Value::Bool(truth) => Given::Number(truth.into()),
            Value::Int(number) => Given::Number(number),
            Value::Symbol(symbol) => Given::Symbol(symbol.into()),
        };
        self.0.insert(name.into(), given);
    }

    /// A name that the model lacks is an error if `strict`, and otherwise passed over.
    pub(super) fn resolve(&self, model: &Model, strict: bool) -> Result<Vec<(VarId, Int)>> {
        if self.0.is_empty() {
            return Ok(Vec::new());
        }
        let (names, mut values) = (Names::new(model), Vec::new());
        for (name, given) in &self.0 {
            let var = match names.find(name) {
                Err(_) if !strict => continue,
                found => found?,
            };
            let (number, wanted) = match (model.variables[var.index()].kind, given) {
                (Kind::Bool, &Given::Number(number @ (0 | 1))) => (Some(number), ""),
                (Kind::Int, &Given::Number(number)) if i64::try_from(number).is_ok() => {
                    (Some(number), "")
                }
                (Kind::Symbolic, Given::Symbol(symbol)) => {
                    let position = model.symbols.iter().position(|own| own == symbol);
                    (position.map(|at| at as Int), "one of the problem's symbols")
                }
                (Kind::Bool, _) => (None, "a truth value"),
                (Kind::Int, _) => (None, "an integer of 64 bits"),
                (Kind::Symbolic, _) => (None, "one of the problem's symbols"),
            };
            let unfit = || Diagnostic::new(format!("`{name}` takes {wanted}"));
            values.push((var, number.ok_or_else(unfit)?));
        }
        values.sort_unstable();
        Ok(values)
    }
}

impl<'a, V: Into<Value<'a>>> FromIterator<(&'a str, V)> for Values {
    fn from_iter<I: IntoIterator<Item = (&'a str, V)>>(pairs: I) -> Self {
        let mut values = Self::default();
        for (name, value) in pairs {
            values.set(name, value);
        }
        values
    }
}

impl From<&Solution<'_>> for Values {
    fn from(solution: &Solution) -> Self {
        solution.values().collect()
    }
}

pub(super) struct Names<'m>(FxHashMap<&'m str, VarId>);

impl<'m> Names<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        let names = model.variables.iter().map(|variable| &*variable.name);
        Self(names.zip((0..).map(VarId::new)).collect())
    }

    pub(super) fn find(&self, name: &str) -> Result<VarId> {
        let missing = || Diagnostic::new(format!("the problem has no variable `{name}`"));
        self.0.get(name).copied().ok_or_else(missing)
    }
}

//! The text of the atoms that answer sets show.

use super::text::Text;
use crate::base::asp_term::constant;
use crate::ground::Shown;
use crate::model::{Kind, Model, Role};

/// The declared variables and the symbols, as ASP terms.
pub(crate) struct Names {
    variables: Vec<(String, Kind)>,
    hidden: Vec<bool>,
    symbols: Vec<String>,
    /// An atom that every answer set shows.
    pub(super) mark: Option<String>,
}

impl Names {
    pub(crate) fn new(model: &Model) -> Self {
        let variables = model
            .variables
            .iter()
            .map(|v| (constant(&v.name).into_owned(), v.kind));
        Self {
            variables: variables.collect(),
            hidden: Vec::from_iter(model.variables.iter().map(|v| v.role != Role::Shown)),
            mark: model.mark().map(|mark| mark.to_string()),
            symbols: model
                .symbols
                .iter()
                .map(|s| constant(s).into_owned())
                .collect(),
        }
    }

    pub(super) fn has_hidden(&self) -> bool {
        self.hidden.contains(&true)
    }

    /// A hidden variable goes by its number, in an atom that only the decoder reads.
    pub(super) fn atom(&self, variable: usize, shown: Shown, text: &mut Text) {
        let (name, kind) = &self.variables[variable];
        let is_hidden = self.hidden[variable];
        match shown {
            Shown::Value(value) if is_hidden => hidden(variable, text).number(value),
            Shown::Digit { weight, digit } if is_hidden => {
                hidden(variable, text).number(weight).str(",").number(digit)
            }
            Shown::Digit { weight, digit } => text
                .str("digit(")
                .str(name)
                .str(",")
                .number(weight)
                .str(",")
                .number(digit),
            Shown::Part { weight, index } => text
                .str("nt_part(")
                .str(name)
                .str(",")
                .number(weight)
                .str(",")
                .number(index),
            Shown::Value(value) => {
                text.str("value(").str(name).str(",");
                let symbol = || self.symbols.get(usize::try_from(value).ok()?);
                match (kind, symbol()) {
                    (Kind::Bool, _) => text.str(if value == 0 { "false" } else { "true" }),
                    (Kind::Symbolic, Some(symbol)) => text.str(symbol),
                    _ => text.number(value),
                }
            }
        }
        .str(")");
    }
}

fn hidden(variable: usize, text: &mut Text) -> &mut Text {
    text.str("nt_hidden(").number(variable + 1).str(",")
}

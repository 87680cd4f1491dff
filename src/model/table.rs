//! Relations given by their tuples.

use crate::base::domain::Int;

/// Tuples may repeat, and may hold values outside any domain.
#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// The user's name for it, if it has one. No two tables share a name.
    pub(crate) name: Option<String>,
    /// At least 1.
    pub(crate) arity: usize,
    /// Whether the tuples are the allowed ones, or else the conflicts.
    pub(crate) supports: bool,
    /// Whether a cell of [`Table::ANY`] matches every value.
    pub(crate) short: bool,
    /// The tuples, one after another.
    pub(crate) cells: Vec<i64>,
}

impl Table {
    pub(crate) const ANY: i64 = i64::MIN;

    pub(crate) fn tuples(&self) -> std::slice::ChunksExact<'_, i64> {
        self.cells.chunks_exact(self.arity)
    }

    /// The one value that a cell matches, or `None` if it matches all.
    pub(crate) fn value(&self, cell: i64) -> Option<Int> {
        (!self.short || cell != Self::ANY).then_some(cell.into())
    }
}

/// The cells of a table that is being read.
#[derive(Default)]
pub(crate) struct Cells {
    values: Vec<i64>,
    has_wildcard: bool,
    has_least_integer: bool,
}

impl Cells {
    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// `None` matches every value.
    pub(crate) fn push(&mut self, cell: Option<i64>) {
        self.has_wildcard |= cell.is_none();
        self.has_least_integer |= cell == Some(Table::ANY);
        self.values.push(cell.unwrap_or(Table::ANY));
    }

    pub(crate) fn into_table(self, arity: usize, supports: bool) -> Result<Table, String> {
        if self.has_wildcard && self.has_least_integer {
            return Err(format!(
                "a table with a wildcard cannot hold {}",
                Table::ANY
            ));
        }
        Ok(Table {
            name: None,
            arity,
            supports,
            short: self.has_wildcard,
            cells: self.values,
        })
    }
}

//! What a FlatZinc file says beside its variables and constraints.

use std::ops::Range;

use super::ids::VarId;
use crate::base::domain::Int;

#[derive(Clone, Debug, Default)]
pub(crate) struct Flattened {
    /// In the order of their variables.
    pub(crate) arrays: Vec<OutputArray>,
    /// Values for a search to begin from.
    pub(crate) start: Vec<(VarId, Int)>,
    /// What the search annotations say, in their order.
    pub(crate) branchings: Vec<Branching<VarId>>,
    /// The variables that are declared without bounds. Their domains follow from the constraints.
    pub(crate) unbounded: Vec<VarId>,
}

#[derive(Clone, Debug)]
pub(crate) struct OutputArray {
    pub(crate) name: String,
    /// The first and last index in each dimension.
    pub(crate) index_sets: Vec<(i64, i64)>,
    /// The positions of its cells among the declared variables, in row-major order.
    pub(crate) variables: Range<usize>,
}

/// Variables that the modeller would decide together.
#[derive(Clone, Debug)]
pub(crate) struct Branching<V> {
    pub(crate) variables: Vec<V>,
    pub(crate) pick: Pick,
    /// Whether the greatest value is tried first, and not the least.
    pub(crate) starts_high: bool,
}

/// Which open variable comes next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pick {
    First,
    FewestValues,
    /// The one whose first value is furthest out.
    Extreme,
}

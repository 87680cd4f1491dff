//! The global constraints, as they are written. Positions count from 0.

use super::comparison::Comparison;
use super::ids::AutomatonId;
use super::operands::{Operands, plain, structures};
use crate::base::domain::Domain;

pub(crate) type List<T> = Box<[T]>;

/// Lists of one length.
pub(crate) type Rows<T> = List<List<T>>;

/// What a constraint asks of a number that it works out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Condition<T> {
    /// The number stands in this relation to the operand.
    Compare(Comparison, T),
    /// It is one of the constants or the others, or with `inside` false, none of them.
    Among {
        inside: bool,
        constants: Domain,
        others: List<T>,
    },
}

impl<T: Operands<T, U, Mapped = U>, U> Operands<T, U> for Condition<T> {
    type Mapped = Condition<U>;

    fn map(&self, change: &mut impl FnMut(&T) -> U) -> Condition<U> {
        match self {
            Self::Compare(comparison, operand) => Condition::Compare(*comparison, change(operand)),
            Self::Among {
                inside,
                constants,
                others,
            } => Condition::Among {
                inside: *inside,
                constants: constants.clone(),
                others: others.map(change),
            },
        }
    }
}

/// Which of several fitting positions is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Rank {
    Any,
    First,
    Last,
}

plain!(Rank);

structures! {
    Task { origin: T, duration: T, end: T, height: T }

    /// A box's place in one dimension.
    Extent { origin: T, length: T }
}

/// Declares a struct for each constraint, and [`Global`], which is any of them.
macro_rules! globals {
    ($($(#[$doc:meta])* $name:ident $fields:tt)*) => {
        structures!($($(#[$doc])* $name $fields)*);

        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Global<T> {
            $($name($name<T>)),*
        }

        impl<T: Operands<T, U, Mapped = U>, U> Operands<T, U> for Global<T> {
            type Mapped = Global<U>;

            fn map(&self, change: &mut impl FnMut(&T) -> U) -> Global<U> {
                match self {
                    $(Self::$name(global) => Global::$name(global.map(change))),*
                }
            }
        }

        $(impl<T> From<$name<T>> for Global<T> {
            fn from(global: $name<T>) -> Self {
                Self::$name(global)
            }
        })*
    };
}

globals! {
    /// No two items take the same value, unless it is in `except`.
    AllDifferent { items: List<T>, except: List<i64> }

    /// The items whose values are not in `except` all take the same one.
    AllEqual { items: List<T>, except: List<i64> }

    /// The rows that equal no row of `except` are all the same if `equal`, or else all different.
    ComparedLists { rows: Rows<T>, except: Rows<T>, equal: bool }

    /// Each item, plus its length if there are any, stands in this relation to the next item.
    Ordered { items: List<T>, lengths: Option<List<T>>, comparison: Comparison }

    /// Each row comes before the next, or equals it unless `strict`.
    Lex { rows: Rows<T>, strict: bool }

    /// Where an item takes one of the values, an earlier item takes the value listed before it.
    /// With `covered`, the last value occurs.
    Precedence { items: List<T>, values: List<T>, covered: bool }

    /// [`Precedence`] over the values of a set, from the least.
    AscendingPrecedence { items: List<T>, values: Domain }

    /// The condition holds of how many items equal at least one of the values.
    Count { items: List<T>, values: List<T>, condition: Condition<T> }

    /// The condition holds of how many different values outside `except` the items take.
    NValues { items: List<T>, except: List<i64>, condition: Condition<T> }

    /// Each value has a condition on how many items take it. With `closed`, no other value occurs.
    Cardinality { items: List<T>, values: List<T>, occurs: List<Condition<T>>, closed: bool }

    /// The condition holds of some item, and the index, if there is one, is such a position.
    Element { items: List<T>, condition: Condition<T>, index: Option<T>, rank: Rank }

    /// The matrix has that row and column, and the condition holds of its cell there.
    MatrixElement { rows: Rows<T>, row: T, column: T, condition: Condition<T> }

    /// The condition holds of `start` plus a position of the greatest item, or else of the least.
    Argument { items: List<T>, greatest: bool, start: i64, rank: Rank, condition: Condition<T> }

    /// Each item of `from` is a position in `to`, where its own position stands. `to` is no shorter.
    Channel { from: List<T>, to: List<T> }

    /// The index is a position, and the only one whose flag is 1.
    ChannelValue { flags: List<T>, index: T }

    /// Each item is the successor of its position. The positions that are not their own
    /// successors form one cycle, of `size` if that is given, and there is at least one of them.
    Circuit { successors: List<T>, size: Option<T> }

    /// The vertices whose flags are not 0 form one component of an undirected graph, or there are
    /// none. An edge joins two such vertices, unless there are `links` and its own is 0.
    Connected { vertices: List<T>, edges: List<(usize, usize)>, links: Option<List<T>> }

    /// Each vertex whose flag is not 0 is reached from the root, which is a position, over such
    /// vertices and the arcs whose links are not 0.
    Reachable { vertices: List<T>, root: T, arcs: List<(usize, usize)>, links: List<T> }

    /// The arcs whose links are not 0 form no cycle.
    Acyclic { arcs: List<(usize, usize)>, links: List<T> }

    /// Regions are the components over the edges whose borders are 0. Every other edge joins two
    /// different regions. A vertex's size, if it has one, is that of its region.
    Division { sizes: List<Option<T>>, edges: List<(usize, usize)>, borders: List<T> }

    /// The automaton accepts the items' values, in order. A decision diagram is such an automaton.
    Regular { automaton: AutomatonId, items: List<T> }

    /// Each task's origin and duration add up to its end, and at every time, idle ones too, the
    /// condition holds of the total height of the tasks with `origin <= time < end`.
    Cumulative { tasks: List<Task<T>>, condition: Condition<T> }

    /// Of any two boxes, one ends by the other's origin in some dimension. With `zero_ignored`,
    /// a box with a length of 0 is exempt.
    NoOverlap { boxes: Rows<Extent<T>>, zero_ignored: bool }

    /// Each item has a bin and a size. The condition holds of the total size in each bin in use.
    BinPacking { bins: List<T>, sizes: List<T>, condition: Condition<T> }

    /// The bins from 0 each have a condition on their total size. Other bins are free.
    BinLoads { bins: List<T>, sizes: List<T>, conditions: List<Condition<T>> }

    /// The items count copies. `capacity` holds of their total weight, and `gain` of their profit.
    Knapsack {
        items: List<T>,
        weights: List<T>,
        profits: List<T>,
        capacity: Condition<T>,
        gain: Condition<T>,
    }

    /// Each arc has a flow, and each node's balance is its outflow less its inflow. With a `cost`,
    /// each arc has a weight too, and the condition holds of the weighted total of the flows.
    Flow {
        flows: List<T>,
        arcs: List<(usize, usize)>,
        balances: List<T>,
        weights: List<T>,
        cost: Option<Condition<T>>,
    }
}

impl<T: Operands<T, (), Mapped = ()>> Global<T> {
    pub(crate) fn for_each_operand(&self, mut visit: impl FnMut(&T)) {
        self.map(&mut visit);
    }
}

impl<T: Copy> Cardinality<T> {
    /// From pairs of a value and how many items take it. Other values are free.
    pub(crate) fn exactly(items: List<T>, counts: &[(T, T)]) -> Self {
        let occurs = |count: &(T, T)| Condition::Compare(Comparison::Eq, count.1);
        Self {
            items,
            values: counts.iter().map(|count| count.0).collect(),
            occurs: counts.iter().map(occurs).collect(),
            closed: false,
        }
    }
}

impl<T> Acyclic<T> {
    /// The vertices get the least numbers, so that large ones cost nothing.
    pub(crate) fn renumbered(mut arcs: List<(usize, usize)>, links: List<T>) -> Self {
        let mut vertices = indexmap::IndexSet::new();
        for (from, to) in &mut arcs {
            *from = vertices.insert_full(*from).0;
            *to = vertices.insert_full(*to).0;
        }
        Self { arcs, links }
    }
}

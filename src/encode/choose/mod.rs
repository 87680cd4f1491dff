//! Chooses the encoding of a constraint, and says about how large it is. Nothing here writes.
//!
//! A choice that a user has forced always stands. Otherwise the strongest encoding that is small
//! enough is taken, by the limits in [`crate::tuning::Tuning`].

mod sum;

use super::Target;
use super::digits::width;
use super::plan::Plan;
use crate::base::domain::Int;
use crate::base::options::{Encoding, Family};
use crate::csp::{Linear, View};
use crate::model::Origin;
use crate::tuning::LITERALS_PER_PAIR;
pub(super) use sum::is_comparison;

/// A constraint, as far as the choice depends on it.
#[derive(Clone, Copy)]
pub(super) enum Subject<'a> {
    Sum(&'a Linear),
    /// Of this many literals.
    AtMostOne(usize),
    AllDifferent(&'a [View]),
    Table(TableShape<'a>),
    Circuit(GraphShape),
}

#[derive(Clone, Copy)]
pub(super) struct TableShape<'a> {
    pub(super) columns: &'a [View],
    pub(super) supports: bool,
    pub(super) rows: Int,
    /// Whether a row leaves a column open.
    pub(super) is_short: bool,
    /// The edges of its decision diagram, which take time to count.
    pub(super) edges: &'a dyn Fn() -> Int,
}

#[derive(Clone, Copy)]
pub(super) struct GraphShape {
    pub(super) nodes: Int,
    pub(super) arcs: Int,
    /// Those of a vertex elimination.
    pub(super) paths: Int,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Chosen {
    pub(super) encoding: Encoding,
    /// About how many numbers it takes to write, without the literals of the integers.
    pub(super) literals: Int,
    /// Whether it comes with the implied clauses that its emitter has, which only help propagation.
    pub(super) implied: bool,
}

impl Chosen {
    fn new(encoding: Encoding, literals: Int) -> Self {
        Self {
            encoding,
            literals,
            implied: false,
        }
    }

    /// For clauses of three literals.
    fn of_clauses(encoding: Encoding, clauses: Int) -> Self {
        Self::new(encoding, clauses.saturating_mul(4))
    }

    fn with_implied(self, implied: bool) -> Self {
        Self { implied, ..self }
    }
}

impl Plan<'_> {
    pub(super) fn choose(&self, subject: Subject, origin: Origin) -> Chosen {
        let forced = |family| self.csp.policy.forced(family, origin);
        match subject {
            Subject::Sum(linear) if is_comparison(linear) => self.for_sum(linear, None),
            Subject::Sum(linear) => self.for_sum(linear, forced(Family::Sum)),
            Subject::AtMostOne(count) => self.for_at_most_one(count, forced(Family::AtMostOne)),
            Subject::AllDifferent(args) => self.for_all_different(args, origin),
            Subject::Table(shape) => self.for_table(shape, forced(Family::Table)),
            Subject::Circuit(shape) => self.for_circuit(shape, forced(Family::Circuit)),
        }
    }

    pub(super) fn for_at_most_one(&self, count: usize, forced: Option<Encoding>) -> Chosen {
        let encoding = forced.unwrap_or(match self.settings.target {
            Target::Asp if count >= self.tuning.native_choices => Encoding::NativeAtMostOne,
            Target::Opb if count > 2 => Encoding::NativeAtMostOne,
            _ if count <= self.tuning.pairwise.max(3) => Encoding::Pairwise,
            _ => Encoding::Product,
        });
        let count = count as Int;
        let clauses = match encoding {
            Encoding::Pairwise => count * (count - 1) / 2,
            Encoding::Sequential => 3 * count,
            Encoding::Commander => 4 * count,
            Encoding::Product => 2 * count + 16 * count.isqrt(),
            Encoding::Binary => count * width(count) as Int,
            _ => count,
        };
        Chosen::new(encoding, 3 * clauses)
    }

    /// The implied clauses are the pigeonhole clauses on bounds, which need order literals.
    fn for_all_different(&self, args: &[View], origin: Origin) -> Chosen {
        let count = args.len() as Int;
        let values = |wide: bool| {
            let own = args.iter().filter(|arg| self.is_wide(arg.var) == wide);
            own.fold(0, |total: Int, arg| {
                total.saturating_add(self.size(arg.var))
            })
        };
        let wide = args.iter().filter(|arg| self.is_wide(arg.var)).count() as Int;
        let wide_pairs = LITERALS_PER_PAIR * wide * (2 * count - wide - 1) / 2;
        let all_values = || self.csp.union(args.iter().copied()).size();
        // Each value occurs in about as many arguments as any other.
        let by_values = |occurrences: Int| {
            let each = (occurrences / all_values().max(1)).clamp(1, count.max(1));
            let at_most_one = self.choose(Subject::AtMostOne(each as usize), origin);
            (occurrences / each).saturating_mul(at_most_one.literals + each)
        };
        let Some(encoding) = self.csp.policy.forced(Family::AllDifferent, origin) else {
            let is_ordered = count > 2 && args.iter().all(|arg| self.usage(arg.var).by_order);
            let encoding = match count - wide {
                0 | 1 => Encoding::Pairs,
                listed if is_ordered || all_values() == listed => Encoding::ValuesPigeonhole,
                _ => Encoding::Values,
            };
            let literals = wide_pairs.saturating_add(by_values(values(false)));
            return Chosen::new(encoding, literals).with_implied(is_ordered && count - wide > 1);
        };
        let literals = match encoding {
            Encoding::Pairs | Encoding::PairsPigeonhole => {
                wide_pairs.saturating_add(values(false).saturating_mul(5 * (count - 1) / 2))
            }
            _ => by_values(values(false).saturating_add(values(true))),
        };
        let implied = matches!(
            encoding,
            Encoding::PairsPigeonhole | Encoding::ValuesPigeonhole
        );
        Chosen::new(encoding, literals).with_implied(implied)
    }

    /// The implied clauses are supports toward every column, and not only toward the largest.
    fn for_table(&self, shape: TableShape, forced: Option<Encoding>) -> Chosen {
        let arity = shape.columns.len() as Int;
        let sizes = || shape.columns.iter().map(|column| self.size(column.var));
        let space = sizes().fold(1, Int::saturating_mul);
        let others = (space - shape.rows).max(0);
        let (allowed, forbidden) = match shape.supports {
            true => (shape.rows, others),
            false => (others, shape.rows),
        };
        let is_listed = || !shape.columns.iter().any(|column| self.is_wide(column.var));
        let is_dense = || {
            space / self.tuning.dense_table.max(1) < shape.rows && 2 * (shape.edges)() > shape.rows
        };
        let encoding = forced.unwrap_or_else(|| match arity {
            _ if shape.supports && shape.is_short => Encoding::Tuples,
            2 if !shape.is_short && is_listed() => {
                match allowed > self.tuning.support_ratio as Int * forbidden {
                    true => Encoding::Conflicts,
                    false => Encoding::Supports,
                }
            }
            _ if !shape.supports => Encoding::Conflicts,
            _ if arity <= 3 || is_dense() => Encoding::Supports,
            _ => Encoding::Mdd,
        });
        let implied =
            forced.is_some() || arity <= 2 || self.table_cells <= self.tuning.table_budget;
        let literals = match encoding {
            Encoding::Conflicts if shape.supports => {
                let branches = sizes().fold(0, Int::saturating_add).saturating_mul(allowed);
                forbidden.min(branches).saturating_mul(arity + 1)
            }
            Encoding::Conflicts => forbidden * (arity + 1),
            Encoding::Supports => {
                let largest = sizes().max().unwrap_or(1);
                let prefixes = allowed.min(space / largest).saturating_mul(arity);
                let each = allowed.saturating_add(prefixes);
                each.saturating_mul(if implied { arity } else { 1 })
            }
            _ => allowed.saturating_mul(5 * arity),
        };
        Chosen::new(encoding, literals).with_implied(implied)
    }

    fn for_circuit(&self, shape: GraphShape, forced: Option<Encoding>) -> Chosen {
        let encoding = forced.unwrap_or(match self.settings.target {
            Target::Asp => Encoding::Reachability,
            _ if shape.paths <= self.tuning.circuit_paths => Encoding::VertexElimination,
            _ => Encoding::BinaryPositions,
        });
        let clauses = match encoding {
            Encoding::VertexElimination => shape.paths.saturating_mul(2) + shape.arcs,
            Encoding::BinaryPositions => 2 * shape.arcs * width(shape.nodes) as Int,
            Encoding::Distances => 2 * shape.arcs * shape.nodes,
            _ => 2 * shape.arcs,
        };
        Chosen::of_clauses(encoding, clauses)
    }
}

//! Boxes that do not overlap: for each pair, one ends by the other's origin in some dimension.
//!
//! Presolve finds the machines among these disjunctions, and narrows by edge finding.

use super::narrowing::Narrowing;
use super::rules::Rules;
use crate::base::diagnostic::Result;
use crate::base::domain::Domain;
use crate::csp::{Builder, Expr, Prop};
use crate::model::Comparison;
use crate::model::global::{Extent, NoOverlap};

impl Rules for NoOverlap<Expr> {
    /// On one line, a task keeps clear of the part that another covers wherever it starts.
    fn narrow(&self, narrowing: &mut Narrowing) {
        let task = |extents: &'_ [Extent<Expr>]| match extents {
            [only] => Some((
                narrowing.bounds(&only.origin),
                narrowing.bounds(&only.length).0,
            )),
            _ => None,
        };
        let tasks = self
            .boxes
            .iter()
            .map(|extents| task(extents).filter(|task| task.1 > 0));
        let tasks = Vec::from_iter(tasks);
        for (index, task) in tasks.iter().enumerate() {
            let Some(((earliest, latest), length)) = *task else {
                continue;
            };
            if latest < earliest + length && narrowing.affords(tasks.len()) {
                for (other, task) in tasks.iter().enumerate().filter(|other| other.0 != index) {
                    if let Some((_, own)) = task {
                        let clashing = Domain::range(latest - own + 1, earliest + length - 1);
                        narrowing.exclude(&self.boxes[other][0].origin, &clashing);
                    }
                }
            }
        }
    }

    fn lower(&self, build: &mut Builder) -> Result<Prop> {
        let dimensions = self.boxes.first().map_or(0, |extents| extents.len());
        build.reserve(
            self.boxes
                .len()
                .saturating_pow(2)
                .saturating_mul(dimensions),
        )?;
        let mut placed = Vec::new();
        for extents in &self.boxes {
            let mut sides = Vec::new();
            let mut exempt = Vec::new();
            for Extent { origin, length } in extents {
                let end = build.combine([(1, origin), (1, length)])?;
                sides.push((build.shortened(origin), build.shortened(&end)));
                if self.zero_ignored {
                    exempt.push(build.compare(Comparison::Eq, length, &0.into())?);
                }
            }
            placed.push((sides, build.or(exempt)));
        }
        let mut pairs = Vec::new();
        for (index, (sides, exempt)) in placed.iter().enumerate() {
            for (other_sides, other_exempt) in &placed[index + 1..] {
                let mut cases = vec![*exempt, *other_exempt];
                for ((origin, end), (other_origin, other_end)) in sides.iter().zip(other_sides) {
                    cases.push(build.compare(Comparison::Le, end, other_origin)?);
                    cases.push(build.compare(Comparison::Le, other_end, origin)?);
                }
                pairs.push(build.or(cases));
            }
        }
        Ok(build.and(pairs))
    }
}

//! A connected set of vertices lies near any one of them, if a sum limits how many there are.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Contradiction, Outcome, Presolver};
use crate::base::domain::{Domain, Int};
use crate::csp::{Body, Expr, Function, IntVar, Linear, Literal, Relation, View};
use crate::model::global::{Connected, Global};

/// That a variable takes one of some values. Variables that indicate the same have the same.
type Test = (IntVar, Domain);

impl Presolver {
    pub(super) fn limit_regions(&mut self) -> Outcome {
        let graphs = self
            .constraints
            .iter()
            .flatten()
            .filter_map(|own| match &own.body {
                Body::Global(guarded) => match guarded.required()? {
                    Global::Connected(graph) => Some((graph.clone(), own.origin)),
                    _ => None,
                },
                _ => None,
            });
        let graphs = Vec::from_iter(graphs);
        // Without steps, the constraints may be out of date.
        if graphs.is_empty() || self.steps_left == 0 {
            return Ok(());
        }
        let indicated = self.indicated();
        let mut far = Vec::new();
        for (graph, origin) in &graphs {
            let tests = graph
                .vertices
                .iter()
                .filter_map(|flag| self.test(flag.view()?, &indicated));
            let tests = Vec::from_iter(tests);
            let sums = self.units().filter_map(|unit| match unit.1 {
                Literal::Linear(linear) if linear.addends.len() >= tests.len() => Some(linear),
                _ => None,
            });
            let mut addends = 0;
            let is_open = |flag: &&Expr| {
                flag.addends
                    .iter()
                    .any(|own| self.csp.domain(own.1).size() > 1)
            };
            let is_known = tests.len() == graph.vertices.iter().filter(is_open).count();
            let most = sums
                .filter(|_| is_known)
                .inspect(|sum| addends += sum.addends.len())
                .filter_map(|sum| self.most_true(&tests, sum, &indicated));
            let most = most.min().unwrap_or(Int::MAX);
            far.extend(
                self.out_of_reach(graph, most)
                    .into_iter()
                    .map(|flag| (flag, *origin)),
            );
            self.spend((self.constraints.len() + addends) / 8 + graph.edges.len());
            if self.steps_left == 0 {
                break;
            }
        }
        for (flag, origin) in far {
            self.origin = origin;
            match (flag.constant(), flag.view()) {
                (Some(_), _) => return Err(Contradiction(origin)),
                (_, Some(view)) => self.restrict(view, &Domain::single(0))?,
                _ => {}
            }
        }
        Ok(())
    }

    /// For each variable that indicates a test of another: the view that is 1 just then, and the test.
    fn indicated(&self) -> FxHashMap<IntVar, (View, Test)> {
        let definitions = self
            .constraints
            .iter()
            .flatten()
            .filter_map(|own| match &own.body {
                Body::Definition(result, function) => match &**function {
                    Function::Indicator(Literal::Member(var, values)) => {
                        Some((result.var, (*result, (*var, values.clone()))))
                    }
                    _ => None,
                },
                _ => None,
            });
        definitions.collect()
    }

    /// What holds just when the view is 1, if it is that or 0.
    fn test(&self, view: View, indicated: &FxHashMap<IntVar, (View, Test)>) -> Option<Test> {
        (self.csp.bounds(view) == (0, 1)).then_some(())?;
        let at_one = view.invert(1)?;
        Some(match indicated.get(&view.var) {
            Some((own, (var, values))) if own.apply(at_one) == 1 => {
                (*var, self.csp.domain(*var).intersection(values))
            }
            Some((_, (var, values))) => (*var, self.csp.domain(*var).difference(values)),
            None => (view.var, Domain::single(at_one)),
        })
    }

    /// How many of the tests can hold, if each of them adds to the sum, and no two are the same.
    fn most_true(
        &self,
        tests: &[Test],
        sum: &Linear,
        indicated: &FxHashMap<IntVar, (View, Test)>,
    ) -> Option<Int> {
        let (low, high) = self.csp.sum_bounds(&sum.addends);
        let sides: &[(Int, Int)] = match sum.relation {
            Relation::Le => &[(1, sum.bound - low)],
            Relation::Eq => &[(1, sum.bound - low), (-1, high - sum.bound)],
            Relation::Ne => &[],
        };
        let most = |&(sign, room): &(Int, Int)| {
            let weights = sum.addends.iter().filter_map(|&(coefficient, var)| {
                let scale = (sign * coefficient).signum();
                let offset = -self
                    .csp
                    .bounds(View {
                        var,
                        scale,
                        offset: 0,
                    })
                    .0;
                Some((
                    self.test(View { var, scale, offset }, indicated)?,
                    coefficient.abs(),
                ))
            });
            let mut weights = FxHashMap::from_iter(weights);
            let own = tests.iter().map(|test| weights.remove(test));
            Some(room / own.min()??)
        };
        sides.iter().filter_map(most).min()
    }

    /// The flags, 0 apart, of the vertices that no path over at most `most` open ones joins to an active one.
    fn out_of_reach(&self, graph: &Connected<Expr>, most: Int) -> Vec<Expr> {
        let ends = Vec::from_iter(graph.vertices.iter().map(|flag| self.csp.expr_bounds(flag)));
        let is_active = |vertex: usize| ends[vertex].0 > 0 || ends[vertex].1 < 0;
        let Some(root) = (0..ends.len()).find(|&vertex| is_active(vertex)) else {
            return Vec::new();
        };
        let mut neighbours = vec![Vec::new(); ends.len()];
        for &(a, b) in graph
            .edges
            .iter()
            .filter(|edge| ends[edge.0] != (0, 0) && ends[edge.1] != (0, 0))
        {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let (mut is_far, mut queue) = (vec![true; ends.len()], VecDeque::from([(root, 0)]));
        while let Some((vertex, distance)) = queue.pop_front() {
            if distance <= most && std::mem::replace(&mut is_far[vertex], false) {
                for &next in &neighbours[vertex] {
                    match is_active(next) {
                        true => queue.push_front((next, distance)),
                        false => queue.push_back((next, distance + 1)),
                    }
                }
            }
        }
        let far = (0..ends.len()).filter(|&vertex| is_far[vertex] && ends[vertex] != (0, 0));
        far.map(|vertex| graph.vertices[vertex].clone()).collect()
    }
}

//! cspuz's graph constraints, whose flat arguments start with the numbers of vertices and edges.

use super::cursor::{Expr, Form};
use super::failure::Outcome;
use super::reader::Reader;
use crate::model::global::{Connected, Division};
use crate::model::{Formula, TermId};

struct Graph {
    vertices: Vec<Expr>,
    edges: Box<[(usize, usize)]>,
    /// What follows the edges' ends.
    rest: Vec<Expr>,
}

impl Reader<'_> {
    pub(super) fn connected(&mut self, form: &Form) -> Outcome<Formula> {
        let graph = self.graph(form, 2)?;
        Ok(Formula::from(Connected {
            vertices: self.flags(&graph.vertices)?,
            edges: graph.edges,
            links: None,
        }))
    }

    pub(super) fn division(&mut self, form: &Form) -> Outcome<Formula> {
        let graph = self.graph(form, 3)?;
        let size = |&size: &Expr| match self.symbol(self.resolve(size)) {
            Some("*") => Ok(None),
            _ => self.term(size).map(Some),
        };
        Ok(Formula::from(Division {
            sizes: graph.vertices.iter().map(size).collect::<Outcome<_>>()?,
            edges: graph.edges,
            borders: self.flags(&graph.rest)?,
        }))
    }

    /// Each vertex has one argument, and each edge `per_edge`.
    fn graph(&self, form: &Form, per_edge: u128) -> Outcome<Graph> {
        let arguments = Vec::from_iter(self.iterate(form.arguments));
        let [vertices, edges, rest @ ..] = &arguments[..] else {
            return Err(self.wrong_arity(form, "at least 2"));
        };
        let vertices = self.below(*vertices, usize::MAX, "a number of vertices")?;
        let edges = self.below(*edges, usize::MAX, "a number of edges")?;
        let wanted = 2 + vertices as u128 + per_edge * edges as u128;
        if wanted != arguments.len() as u128 {
            return Err(self.wrong_arity(form, &wanted.to_string()));
        }
        let (own, rest) = rest.split_at(vertices);
        let (ends, rest) = rest.split_at(2 * edges);
        let what = format!("one of the {vertices} vertices, which count from 0");
        let end = |end| self.below(end, vertices, &what);
        let edges = ends
            .chunks(2)
            .map(|ends| Ok((end(ends[0])?, end(ends[1])?)));
        Ok(Graph {
            vertices: own.to_vec(),
            edges: edges.collect::<Outcome<_>>()?,
            rest: rest.to_vec(),
        })
    }

    pub(super) fn below(&self, expr: Expr, limit: usize, what: &str) -> Outcome<usize> {
        let number = self.as_integer(expr).and_then(|n| usize::try_from(n).ok());
        (number.filter(|&number| number < limit)).ok_or_else(|| self.expected(what, expr))
    }

    pub(super) fn flags(&mut self, formulas: &[Expr]) -> Outcome<Box<[TermId]>> {
        let flag = |&expr: &Expr| self.formula(expr).map(|f| self.build.indicator(f));
        formulas.iter().map(flag).collect()
    }
}

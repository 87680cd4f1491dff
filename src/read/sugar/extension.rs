//! The terms and global constraints that Sugar itself lacks. Their positions count from 0.

use super::cursor::{Expr, Form};
use super::failure::Outcome;
use super::keyword::{ExtraFunction, ExtraGlobal};
use super::reader::Reader;
use crate::base::diagnostic::Diagnostic;
use crate::base::domain::Domain;
use crate::model::global::{
    Acyclic, AllDifferent, BinLoads, Channel, Circuit, Condition, Extent, List, NoOverlap,
    Precedence, Reachable, Regular,
};
use crate::model::{Automaton, Formula, Rounding, Term, TermId};

impl Reader<'_> {
    pub(super) fn extra_function(&mut self, function: ExtraFunction, form: &Form) -> Outcome<Term> {
        let [a, b] = self.arguments(form)?;
        Ok(match function {
            ExtraFunction::Quot => {
                Term::Quotient(Rounding::TowardZero, self.term(a)?, self.term(b)?)
            }
            ExtraFunction::Rem => {
                Term::Remainder(Rounding::TowardZero, self.term(a)?, self.term(b)?)
            }
            ExtraFunction::Nth => Term::Element {
                index: self.term(a)?,
                items: self.terms(b)?,
            },
            ExtraFunction::CountDistinct => Term::Distinct {
                items: self.terms(a)?,
                except: self.integers(b)?,
            },
        })
    }

    pub(super) fn extra_global(&mut self, global: ExtraGlobal, form: &Form) -> Outcome<Formula> {
        Ok(match global {
            ExtraGlobal::Member => {
                let [term, values] = self.arguments(form)?;
                let term = self.term(term)?;
                let values = self.list(values, "a list of values and ranges")?;
                let ranges = self.each(values, |reader, item| reader.range(item))?;
                Formula::Member(term, Domain::from_ranges(ranges).into())
            }
            ExtraGlobal::AllDifferentExcept => {
                let [items, except] = self.arguments(form)?;
                let (items, except) = (self.terms(items)?, self.integers(except)?);
                AllDifferent { items, except }.into()
            }
            ExtraGlobal::Precedence => {
                let [items, values] = self.arguments(form)?;
                Formula::from(Precedence {
                    items: self.terms(items)?,
                    values: self.terms(values)?,
                    covered: false,
                })
            }
            ExtraGlobal::Inverse => {
                let (from, to) = self.parallel_lists(form, self.arguments(form)?)?;
                Channel { from, to }.into()
            }
            ExtraGlobal::Circuit | ExtraGlobal::Subcircuit => {
                let [successors] = self.arguments(form)?;
                let successors = self.terms(successors)?;
                let all = self.build.constant(successors.len() as i64);
                let size = (global == ExtraGlobal::Circuit).then_some(all);
                Circuit { successors, size }.into()
            }
            ExtraGlobal::Regular => self.regular(form)?,
            ExtraGlobal::NoOverlap => self.boxes(form)?,
            ExtraGlobal::BinLoads => {
                let [bins, sizes, comparison, loads] = self.arguments(form)?;
                let (bins, sizes) = self.parallel_lists(form, [bins, sizes])?;
                let comparison = self.comparison(comparison)?;
                let condition = |load| Condition::Compare(comparison, load);
                Formula::from(BinLoads {
                    bins,
                    sizes,
                    conditions: self.terms(loads)?.into_iter().map(condition).collect(),
                })
            }
            ExtraGlobal::Reachable => {
                let [root, vertices, arcs] = self.arguments(form)?;
                let root = self.term(root)?;
                let vertices = self.list(vertices, "a list of formulas")?;
                let vertices = self.flags(&Vec::from_iter(self.iterate(vertices)))?;
                let (arcs, links) = self.arcs(arcs, vertices.len())?;
                Formula::from(Reachable {
                    vertices,
                    root,
                    arcs,
                    links,
                })
            }
            ExtraGlobal::Acyclic => {
                let [arcs] = self.arguments(form)?;
                let (arcs, links) = self.arcs(arcs, usize::MAX)?;
                Acyclic::renumbered(arcs, links).into()
            }
        })
    }

    fn integers(&mut self, list: Expr) -> Outcome<List<i64>> {
        let items = self.list(list, "a list of integers")?;
        self.charge_passed_list(list)?;
        self.each(items, |reader, item| reader.integer(item))
    }

    fn regular(&mut self, form: &Form) -> Outcome<Formula> {
        let [items, start, accepting, transitions] = self.arguments(form)?;
        let items = self.terms(items)?;
        let (start, accepting) = (self.integer(start)?, self.integers(accepting)?);
        let transitions = self.rows(
            transitions,
            "`(FROM VALUE TO)`",
            |reader, [from, value, to]| {
                Ok((
                    reader.integer(from)?,
                    reader.integer(value)?,
                    reader.integer(to)?,
                ))
            },
        )?;
        let automaton = Automaton::labelled(start, accepting, transitions);
        let automaton = self.build.automaton(automaton);
        Ok(Regular { automaton, items }.into())
    }

    fn boxes(&mut self, form: &Form) -> Outcome<Formula> {
        let [list] = self.arguments(form)?;
        let boxes = self.list(list, "a list of boxes")?;
        self.charge_passed_list(list)?;
        let mut dimensions = None;
        let boxes = self.each(boxes, |reader, own| {
            let extents = reader.rows(own, "`(ORIGIN LENGTH)`", |reader, [origin, length]| {
                let (origin, length) = (reader.term(origin)?, reader.term(length)?);
                Ok(Extent { origin, length })
            })?;
            let wanted = *dimensions.get_or_insert(extents.len().max(1));
            if extents.len() != wanted {
                let message = format!("this box has {} dimensions, not {wanted}", extents.len());
                return Err(Diagnostic::at(reader.span(own), message).into());
            }
            Ok(extents)
        })?;
        Ok(Formula::from(NoOverlap {
            boxes,
            zero_ignored: true,
        }))
    }

    /// The arcs' ends, which are below `vertices`, and their flags.
    fn arcs(&mut self, list: Expr, vertices: usize) -> Outcome<(Arcs, List<TermId>)> {
        let arcs = self.rows(list, "`(FROM TO FORMULA)`", |reader, [from, to, flag]| {
            let end = |end| reader.below(end, vertices, "a vertex, counted from 0");
            Ok(((end(from)?, end(to)?), flag))
        })?;
        let (ends, flags): (Vec<_>, Vec<_>) = arcs.into_iter().unzip();
        Ok((ends.into(), self.flags(&flags)?))
    }
}

type Arcs = List<(usize, usize)>;

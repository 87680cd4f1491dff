//! Expressions to the model that the readers build too.
//!
//! The functions that make an expression settle its shape, so it is taken apart here unchecked.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::node::{Expr, Function, Node, Sharing, Variable, address};
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::base::domain::{Domain, Int};
use crate::base::options::Limits;
use crate::model::global::{
    Acyclic, AllDifferent, BinLoads, Cardinality, Channel, Circuit, Condition, Connected,
    Cumulative, Division, Extent, Lex, List, NoOverlap, Precedence, Reachable, Regular, Task,
};
use crate::model::{Automaton, Comparison, Formula, FormulaId, Rounding, Term, TermId, VarId};
use crate::read::{Builder, too_deep};

pub(super) struct Lowering<'a> {
    pub(super) build: Builder,
    /// Of what is being lowered.
    pub(super) span: Span,
    sharing: &'a Sharing,
    /// If there are any, they take the variables' places.
    values: Option<&'a [Int]>,
    /// Each shared node's id, and how deep it nests.
    known: FxHashMap<usize, (usize, usize)>,
    depth: usize,
    deepest: usize,
    max_nesting: usize,
}

impl<'a> Lowering<'a> {
    pub(super) fn new(sharing: &'a Sharing, values: Option<&'a [Int]>, limits: &Limits) -> Self {
        Self {
            build: Builder::new(limits),
            span: Span::default(),
            sharing,
            values,
            known: FxHashMap::default(),
            depth: 0,
            deepest: 0,
            max_nesting: limits.max_nesting,
        }
    }

    pub(super) fn term(&mut self, expr: &Expr) -> Result<TermId> {
        match expr {
            Expr::Number(number) => Ok(self.build.constant(*number)),
            Expr::Node(node) => self
                .once(node, |own| {
                    let term = own.compound_term(node)?;
                    Ok(own.build.term(term).index())
                })
                .map(TermId::new),
        }
    }

    pub(super) fn formula(&mut self, expr: &Expr) -> Result<FormulaId> {
        let node = expr.node().expect("a formula is no number");
        let id = self.once(node, |own| {
            let formula = own.compound_formula(node)?;
            Ok(own.build.formula(formula).index())
        });
        id.map(FormulaId::new)
    }

    fn once(
        &mut self,
        node: &Arc<Node>,
        lower: impl FnOnce(&mut Self) -> Result<usize>,
    ) -> Result<usize> {
        let is_shared = !node.operands.is_empty() && self.sharing.is_shared(node);
        if let Some(&(id, height)) = is_shared.then(|| self.known.get(&address(node))).flatten() {
            return self.reach(self.depth + height).map(|()| id);
        }
        let outer = std::mem::take(&mut self.deepest);
        self.depth += 1;
        self.reach(self.depth)?;
        let id = lower(self)?;
        self.depth -= 1;
        if is_shared {
            self.known
                .insert(address(node), (id, self.deepest - self.depth));
        }
        self.deepest = self.deepest.max(outer);
        Ok(id)
    }

    fn reach(&mut self, depth: usize) -> Result<()> {
        self.deepest = self.deepest.max(depth);
        match depth > self.max_nesting {
            true => Err(too_deep(self.span, self.max_nesting)),
            false => Ok(()),
        }
    }

    fn value(&self, variable: &Variable) -> Result<Option<Int>> {
        let name = &variable.name;
        let late = || {
            Diagnostic::new(format!(
                "`{name}` was declared after this solution was found"
            ))
        };
        let value = |values: &[Int]| values.get(variable.index).copied().ok_or_else(late);
        self.values.map(value).transpose()
    }

    /// Lowers each operand, a chain's inner ones too.
    fn each<T>(
        &mut self,
        node: &Node,
        lower: fn(&mut Self, &Expr) -> Result<T>,
    ) -> Result<List<T>> {
        let sharing = self.sharing;
        let operands = node.flattened(|link| !sharing.is_shared(link));
        operands.map(|operand| lower(self, operand)).collect()
    }

    fn all<T>(
        &mut self,
        items: &[Expr],
        mut lower: impl FnMut(&mut Self, &Expr) -> Result<T>,
    ) -> Result<List<T>> {
        items.iter().map(|item| lower(self, item)).collect()
    }

    fn terms(&mut self, list: &Expr) -> Result<List<TermId>> {
        self.all(list.operands(), Self::term)
    }

    fn pair(&mut self, pair: &Expr) -> Result<(TermId, TermId)> {
        let ends = pair.operands();
        Ok((self.term(&ends[0])?, self.term(&ends[1])?))
    }

    fn flag(&mut self, formula: &Expr) -> Result<TermId> {
        self.formula(formula).map(|own| self.build.indicator(own))
    }

    fn addend(&mut self, expr: &Expr) -> Result<(i64, TermId)> {
        let unshared = expr.node().filter(|node| !self.sharing.is_shared(node));
        match (unshared.map(|node| &node.function), expr.operands()) {
            (Some(Function::Neg), [term]) => Ok((-1, self.term(term)?)),
            (Some(Function::Mul), [Expr::Number(factor), term] | [term, Expr::Number(factor)]) => {
                Ok((*factor, self.term(term)?))
            }
            _ => Ok((1, self.term(expr)?)),
        }
    }

    fn compound_term(&mut self, node: &Node) -> Result<Term> {
        let own = &node.operands[..];
        let mut binary =
            |make: fn(TermId, TermId) -> Term| Ok(make(self.term(&own[0])?, self.term(&own[1])?));
        Ok(match &node.function {
            Function::Mul => return binary(Term::Product),
            Function::Div => return binary(|a, b| Term::Quotient(Rounding::Euclidean, a, b)),
            Function::Mod => return binary(|a, b| Term::Remainder(Rounding::Euclidean, a, b)),
            Function::Quot => return binary(|a, b| Term::Quotient(Rounding::TowardZero, a, b)),
            Function::Rem => return binary(|a, b| Term::Remainder(Rounding::TowardZero, a, b)),
            Function::Pow => return binary(Term::Power),
            Function::Variable(variable) => match self.value(variable)? {
                Some(value) => Term::Constant(value),
                None => Term::Variable(VarId::new(variable.index)),
            },
            Function::Add => Term::Sum(self.each(node, Self::addend)?),
            Function::Neg => Term::Sum([(-1, self.term(&own[0])?)].into()),
            Function::Abs => Term::Abs(self.term(&own[0])?),
            Function::Min => Term::Min(self.each(node, Self::term)?),
            Function::Max => Term::Max(self.each(node, Self::term)?),
            Function::If => Term::If(
                self.formula(&own[0])?,
                self.term(&own[1])?,
                self.term(&own[2])?,
            ),
            Function::Element => Term::Element {
                index: self.term(&own[0])?,
                items: self.terms(&own[1])?,
            },
            Function::CountDistinct => Term::Distinct {
                items: self.terms(&own[0])?,
                except: numbers(&own[1]).collect(),
            },
            _ => unreachable!("a term has a function of terms"),
        })
    }

    fn compound_formula(&mut self, node: &Node) -> Result<Formula> {
        let own = &node.operands[..];
        Ok(match &node.function {
            &Function::Truth(truth) => Formula::Constant(truth),
            Function::Variable(variable) => match self.value(variable)? {
                Some(value) => Formula::Constant(value != 0),
                None => Formula::Variable(VarId::new(variable.index)),
            },
            Function::Not => Formula::Not(self.formula(&own[0])?),
            Function::And => Formula::And(self.each(node, Self::formula)?),
            Function::Or => Formula::Or(self.each(node, Self::formula)?),
            Function::Implies | Function::Xor | Function::Iff => {
                let (left, right) = (self.formula(&own[0])?, self.formula(&own[1])?);
                match node.function {
                    Function::Implies => Formula::Or([self.build.not(left), right].into()),
                    Function::Xor => Formula::Not(self.build.formula(Formula::Iff(left, right))),
                    _ => Formula::Iff(left, right),
                }
            }
            &Function::Compare(how) => {
                Formula::Compare(how, self.term(&own[0])?, self.term(&own[1])?)
            }
            Function::Member => {
                let range = |item: &Expr| match item.operands() {
                    [low, high] => (number(low).into(), number(high).into()),
                    _ => (number(item).into(), number(item).into()),
                };
                let values = Domain::from_ranges(own[1].operands().iter().map(range));
                Formula::Member(self.term(&own[0])?, values.into())
            }
            Function::Table(table) => Formula::Table(
                self.build.shared_table((**table).clone()),
                self.all(own, Self::term)?,
            ),
            function => self.global(function, own)?,
        })
    }

    fn global(&mut self, function: &Function, own: &[Expr]) -> Result<Formula> {
        Ok(match *function {
            Function::AllDifferent => Formula::from(AllDifferent {
                items: self.all(own, Self::term)?,
                except: [].into(),
            }),
            Function::AllDifferentExcept => Formula::from(AllDifferent {
                items: self.terms(&own[0])?,
                except: numbers(&own[1]).collect(),
            }),
            Function::Lex { strict } => Formula::from(Lex {
                rows: self.all(own, Self::terms)?,
                strict,
            }),
            Function::Cardinality => {
                let items = self.terms(&own[0])?;
                Cardinality::exactly(items, &self.all(own[1].operands(), Self::pair)?).into()
            }
            Function::Precedence => Formula::from(Precedence {
                items: self.terms(&own[0])?,
                values: self.terms(&own[1])?,
                covered: false,
            }),
            Function::Inverse => Formula::from(Channel {
                from: self.terms(&own[0])?,
                to: self.terms(&own[1])?,
            }),
            Function::Circuit { is_full } => Formula::from(Circuit {
                successors: self.terms(&own[0])?,
                size: is_full.then(|| self.build.constant(own[0].operands().len() as Int)),
            }),
            Function::Regular => {
                let transitions = own[3].operands().iter().map(Expr::operands);
                let transitions =
                    transitions.map(|own| [0, 1, 2].map(|at| number(&own[at])).into());
                let automaton = Automaton::labelled(number(&own[1]), numbers(&own[2]), transitions);
                Formula::from(Regular {
                    automaton: self.build.automaton(automaton),
                    items: self.terms(&own[0])?,
                })
            }
            Function::Cumulative => Formula::from(Cumulative {
                tasks: self.all(own[0].operands(), Self::task)?,
                condition: Condition::Compare(Comparison::Le, self.term(&own[1])?),
            }),
            Function::NoOverlap => Formula::from(NoOverlap {
                boxes: self.all(own[0].operands(), |lowering, extents| {
                    lowering.all(extents.operands(), Self::extent)
                })?,
                zero_ignored: true,
            }),
            Function::BinLoads(comparison) => Formula::from(BinLoads {
                bins: self.terms(&own[0])?,
                sizes: self.terms(&own[1])?,
                conditions: self.all(own[2].operands(), |lowering, load| {
                    Ok(Condition::Compare(comparison, lowering.term(load)?))
                })?,
            }),
            _ => self.graph(function, own)?,
        })
    }

    fn task(&mut self, task: &Expr) -> Result<Task<TermId>> {
        let (origin, duration) = self.pair(task)?;
        Ok(Task {
            origin,
            duration,
            end: self
                .build
                .term(Term::Sum([(1, origin), (1, duration)].into())),
            height: self.term(&task.operands()[3])?,
        })
    }

    fn extent(&mut self, extent: &Expr) -> Result<Extent<TermId>> {
        self.pair(extent)
            .map(|(origin, length)| Extent { origin, length })
    }

    fn graph(&mut self, function: &Function, own: &[Expr]) -> Result<Formula> {
        let ends = |pair: &[Expr]| (number(&pair[0]) as usize, number(&pair[1]) as usize);
        let link = |lowering: &mut Self, arc: &Expr| lowering.flag(&arc.operands()[2]);
        if let (Function::Reachable | Function::Acyclic, [.., arcs]) = (function, own) {
            let links = self.all(arcs.operands(), link)?;
            let arcs = arcs
                .operands()
                .iter()
                .map(|arc| ends(arc.operands()))
                .collect();
            let [root, vertices, _] = own else {
                return Ok(Acyclic::renumbered(arcs, links).into());
            };
            return Ok(Formula::from(Reachable {
                vertices: self.all(vertices.operands(), Self::flag)?,
                root: self.term(root)?,
                arcs,
                links,
            }));
        }
        let (vertices, edges) = ends(own);
        let (vertices, rest) = own[2..].split_at(vertices);
        let (edges, borders) = rest.split_at(2 * edges);
        let edges = edges.chunks(2).map(ends).collect();
        Ok(match function {
            Function::Connected => Formula::from(Connected {
                vertices: self.all(vertices, Self::flag)?,
                edges,
                links: None,
            }),
            _ => Formula::from(Division {
                sizes: self.all(vertices, |lowering, size| match size.function() {
                    Some(Function::Blank(_)) => Ok(None),
                    _ => lowering.term(size).map(Some),
                })?,
                edges,
                borders: self.all(borders, Self::flag)?,
            }),
        })
    }
}

fn number(expr: &Expr) -> i64 {
    match *expr {
        Expr::Number(number) => number,
        Expr::Node(_) => unreachable!("the function takes a number here"),
    }
}

fn numbers(list: &Expr) -> impl Iterator<Item = i64> {
    list.operands().iter().map(number)
}

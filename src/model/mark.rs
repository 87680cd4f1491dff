//! A number that stands for a problem, so that an optimum found for it is not claimed for another.
//!
//! It depends on the variables, the constraints and the objectives, and not on comments, layout or
//! the order of constraints. Stored programs carry it, so it must never change: a new way to work
//! it out needs a new name for the atom.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Automaton, Formula, FormulaId, Model, Operands, TableId, Term, TermId, VarId};

const WHOLE: &str = "nt_problem(";
const OBJECTIVE: &str = "nt_objective(";

/// It displays as an atom, and fits gringo's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark {
    opening: &'static str,
    number: u32,
}

impl Mark {
    pub(crate) const OPENINGS: [&str; 2] = [WHOLE, OBJECTIVE];

    fn new(opening: &'static str, parts: Vec<i128>) -> Self {
        let number = (digest("", parts) >> 33) as u32;
        Self { opening, number }
    }

    pub(crate) fn number(self) -> u32 {
        self.number
    }

    /// For a format without atoms. One in a million other problems has the same.
    pub(crate) fn bits(self) -> impl Iterator<Item = bool> {
        (0..20).map(move |place| self.number >> place & 1 == 1)
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{})", self.opening, self.number)
    }
}

impl Model {
    /// Only a problem with an objective or soft constraints has one: any other's solutions are
    /// checked in full.
    pub(crate) fn mark(&self) -> Option<Mark> {
        self.sense().map(|_| self.whole_mark())
    }

    /// For a format whose answers can say of any problem that it has no solution.
    pub(crate) fn whole_mark(&self) -> Mark {
        let mut digests = Digests::new(self);
        let mut parts = digests.objectives();
        parts.extend(self.automata.iter().map(|own| automaton(own)));
        parts.extend(self.symbols.iter().map(|symbol| digest(symbol, [])));
        let mut others = Vec::new();
        // The domain of a variable that was declared without one is the work of presolve.
        let unbounded = FxHashSet::from_iter(self.unbounded().iter().map(|var| var.index()));
        for (index, variable) in self.variables.iter().enumerate() {
            let ranges = variable.domain.ranges().iter();
            let ranges = ranges.filter(|_| !unbounded.contains(&index));
            let ends = ranges.flat_map(|&(low, high)| [low, high]);
            others.push(digest(&variable.name, ends.chain([variable.kind as i128])));
        }
        let hard = self.constraints.iter().filter(|own| own.weight.is_none());
        others.extend(hard.map(|own| digests.formula(own.formula)));
        others.sort_unstable();
        parts.extend(others);
        Mark::new(WHOLE, parts)
    }

    /// The mark in the files of release 0f01f5b, which covers only what is optimised.
    pub(crate) fn objective_mark(&self) -> Option<Mark> {
        self.sense()?;
        Some(Mark::new(OBJECTIVE, Digests::new(self).objectives()))
    }
}

fn automaton(automaton: &Automaton) -> i128 {
    let states = automaton.accepting.iter().chain([&automaton.start]);
    let ends = digest("ends", states.map(|&state| state as i128));
    let transitions = automaton.transitions.iter();
    let numbers = transitions.flat_map(|own| [own.from as i128, own.value.into(), own.to as i128]);
    digest("automaton", numbers.chain([ends]))
}

/// FNV-1a over the label's bytes and the numbers' halves, with a shift that brings high bits down.
fn digest(label: &str, numbers: impl IntoIterator<Item = i128>) -> i128 {
    let halves = numbers
        .into_iter()
        .flat_map(|n| [n as u64, (n >> 64) as u64]);
    let words = label.bytes().map(u64::from).chain(halves).chain([0; 2]);
    let mix = |state: u64, word: u64| {
        let product = (state ^ word).wrapping_mul(0x100_0000_01b3);
        product ^ product >> 29
    };
    words.fold(0xcbf2_9ce4_8422_2325, mix).into()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Term(TermId),
    Formula(FormulaId),
    Table(TableId),
}

/// A node's digest is that of its kind and its operands' digests. A variable's is that of its name.
struct Digests<'m> {
    model: &'m Model,
    known: FxHashMap<Node, i128>,
}

impl<'m> Digests<'m> {
    fn new(model: &'m Model) -> Self {
        Self {
            model,
            known: FxHashMap::default(),
        }
    }

    /// The objectives in their order, or the soft constraints and their weights in any.
    fn objectives(&mut self) -> Vec<i128> {
        let mut parts = Vec::new();
        for objective in self.model.objectives() {
            parts.extend([objective.sense.signed(1), self.term(objective.term)]);
        }
        let mut soft = Vec::new();
        for constraint in &self.model.constraints {
            if let Some(weight) = constraint.weight {
                let formula = self.formula(constraint.formula);
                soft.push(digest("soft", [weight.into(), formula]));
            }
        }
        soft.sort_unstable();
        parts.extend(soft);
        parts
    }

    fn term(&mut self, id: TermId) -> i128 {
        self.once(Node::Term(id), |own| match own.model.term(id) {
            Term::Constant(value) => digest("constant", [*value]),
            Term::Variable(var) => own.variable(*var),
            Term::Sum(addends) => digest(
                "sum",
                addends
                    .iter()
                    .flat_map(|&(c, term)| [c.into(), own.term(term)]),
            ),
            Term::Product(a, b) => own.over("product", &[*a, *b], []),
            Term::Quotient(way, a, b) => own.over("quotient", &[*a, *b], [*way as i128]),
            Term::Remainder(way, a, b) => own.over("remainder", &[*a, *b], [*way as i128]),
            Term::Power(a, b) => own.over("power", &[*a, *b], []),
            Term::Abs(a) => own.over("abs", &[*a], []),
            Term::Min(items) => own.over("min", items, []),
            Term::Max(items) => own.over("max", items, []),
            Term::If(test, a, b) => {
                let test = own.formula(*test);
                own.over("if", &[*a, *b], [test])
            }
            Term::Element { index, items } => {
                let index = own.term(*index);
                own.over("element", items, [index])
            }
            Term::Distinct { items, except } => {
                own.over("distinct", items, except.iter().map(|&value| value.into()))
            }
        })
    }

    fn formula(&mut self, id: FormulaId) -> i128 {
        self.once(Node::Formula(id), |own| match own.model.formula(id) {
            Formula::Constant(truth) => digest("truth", [(*truth).into()]),
            Formula::Variable(var) => own.variable(*var),
            Formula::Not(part) => digest("not", [own.formula(*part)]),
            Formula::And(parts) => digest("and", parts.iter().map(|&part| own.formula(part))),
            Formula::Or(parts) => digest("or", parts.iter().map(|&part| own.formula(part))),
            Formula::Iff(a, b) => digest("iff", [own.formula(*a), own.formula(*b)]),
            Formula::Compare(how, a, b) => own.over("compare", &[*a, *b], [*how as i128]),
            Formula::Member(term, values) => {
                let ends = values.ranges().iter().flat_map(|&(low, high)| [low, high]);
                own.over("member", &[*term], ends)
            }
            Formula::Table(id, args) => {
                let tuples = own.once(Node::Table(*id), |own| {
                    let table = &own.model.tables[id.index()];
                    let label = if table.supports {
                        "supports"
                    } else {
                        "conflicts"
                    };
                    digest(label, table.cells.iter().map(|&cell| cell.into()))
                });
                own.over("table", args, [tuples])
            }
            Formula::Global(global) => {
                let mut operands = Vec::new();
                let outline = global.map(&mut |&term: &TermId| operands.push(term));
                own.over(&format!("{outline:?}"), &operands, [])
            }
        })
    }

    fn variable(&self, var: VarId) -> i128 {
        digest(&self.model.variables[var.index()].name, [])
    }

    fn over(
        &mut self,
        label: &str,
        terms: &[TermId],
        more: impl IntoIterator<Item = i128>,
    ) -> i128 {
        digest(label, terms.iter().map(|&term| self.term(term)).chain(more))
    }

    fn once(&mut self, node: Node, work: impl FnOnce(&mut Self) -> i128) -> i128 {
        if let Some(&known) = self.known.get(&node) {
            return known;
        }
        let digest = work(self);
        self.known.insert(node, digest);
        digest
    }
}

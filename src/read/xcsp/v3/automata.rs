//! XCSP3's regular and mdd. Neither is ever expanded into tuples.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::super::explain::{counted, suggest};
use super::super::item::{Value, are_symbolic};
use super::super::text::Text;
use super::alphabet::Alphabet;
use super::names::{Names, state};
use super::parts::Parts;
use super::shared::{Machine, Shared};
use super::tuples::{read_tuples, value, values};
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Domain;
use crate::model::global::Regular;
use crate::model::{Automaton, FormulaId, TermId, Transition};

/// States by name, and the transitions between them.
#[derive(Default)]
struct Graph<'t> {
    states: IndexSet<&'t str, FxBuildHasher>,
    transitions: Vec<Transition>,
    /// The transitions that have a set of values: from, on what, and to.
    conditional: Vec<(usize, Domain, usize)>,
}

impl<'t> Graph<'t> {
    fn read(text: &'t Text, symbolic: bool, names: &Names) -> Result<Self> {
        let mut graph = Self::default();
        let (mut from, mut label, mut set) = (0, 0, None);
        read_tuples(text, 3, |scanner, column| {
            if column == 1 {
                let mut ahead = scanner.clone();
                match value(&mut ahead, symbolic, names) {
                    Ok(value) if ahead.peek() != Some(b'.') => (label, *scanner) = (value, ahead),
                    _ => set = Some(values(scanner, symbolic, names)?),
                }
                return Ok(());
            }
            let to = graph.state(state(scanner)?.0);
            match (column, set.take()) {
                (0, _) => from = to,
                (_, Some(set)) => graph.conditional.push((from, set, to)),
                _ => graph.transitions.push(Transition {
                    from,
                    value: label,
                    to,
                }),
            }
            Ok(())
        })?;
        Ok(graph)
    }

    fn state(&mut self, name: &'t str) -> usize {
        self.states.insert_full(name).0
    }

    /// The states that are at that end of no transition.
    fn without(&self, end: fn((usize, usize)) -> usize) -> Vec<usize> {
        let mut seen = vec![false; self.states.len()];
        let plain = self.transitions.iter().map(|t| (t.from, t.to));
        for ends in plain.chain(self.conditional.iter().map(|t| (t.0, t.2))) {
            seen[end(ends)] = true;
        }
        (0..seen.len()).filter(|&state| !seen[state]).collect()
    }

    /// Leaves each transition with one letter.
    fn spell(&mut self, items: &[TermId], parts: &mut Parts) -> Result<Alphabet> {
        if self.conditional.is_empty() {
            return Ok(Alphabet::Any);
        }
        let plain = self.transitions.drain(..);
        let plain = plain.map(|t| (t.from, Domain::single(t.value.into()), t.to));
        self.conditional.extend(plain);
        let alphabet = Alphabet::new(self.conditional.iter().map(|t| &t.1), items, parts.build);
        for (from, set, to) in self.conditional.drain(..) {
            for letters in set.ranges().iter().map(|&range| alphabet.within(range)) {
                parts.spend(letters.len(), 1)?;
                let letters = letters.map(|position| alphabet.letter(position));
                self.transitions
                    .extend(letters.map(|value| Transition { from, value, to }));
            }
        }
        Ok(alphabet)
    }
}

/// `ends` finds the start state and the accepting ones. `states` are those that it is given.
fn accepts<'r: 's, 's>(
    parts: &mut Parts<'r>,
    states: Vec<String>,
    ends: impl FnOnce(&mut Graph<'s>) -> Result<(usize, Vec<usize>)>,
) -> Result<FormulaId> {
    let (list, (text, passed)) = (parts.need("list")?, parts.transitions()?);
    let symbolic = are_symbolic(&list.items);
    let terms = parts.build.comparables(&list.items, symbolic)?;
    let machine = match parts.shared.take().filter(|_| !passed) {
        Some(Shared::Automaton(known))
            if (known.symbolic, &known.states) == (symbolic, &states)
                && known.alphabet.suits(&terms, parts.build) =>
        {
            known
        }
        earlier => {
            let mut graph = Graph::read(text, symbolic, parts.names)?;
            let written = graph.transitions.len() + graph.conditional.len();
            parts.spend(written, earlier.is_some().into())?;
            let (start, accepting) = ends(&mut graph)?;
            let alphabet = graph.spell(&terms, parts)?;
            let automaton = parts.build.automaton(Automaton {
                states: graph.states.len(),
                start,
                accepting,
                transitions: graph.transitions,
            });
            Machine {
                automaton,
                alphabet,
                symbolic,
                states,
            }
        }
    };
    parts.spend(terms.len(), machine.alphabet.cost())?;
    let build = &mut *parts.build;
    let items = terms
        .iter()
        .map(|&term| machine.alphabet.spell(term, build));
    let items = items.collect();
    let mut formula = build.global(Regular {
        automaton: machine.automaton,
        items,
    });
    if let Alphabet::Intervals(_) = machine.alphabet {
        formula = build.if_defined(&terms, formula);
    }
    parts.shared = Some(Shared::Automaton(machine));
    Ok(formula)
}

pub(super) fn regular(parts: &mut Parts) -> Result<FormulaId> {
    let mut items = vec![parts.need("start")?.only()?];
    items.extend(parts.need("final")?.items);
    let mut states = Vec::new();
    for item in &items {
        let Value::State(name) = &item.value else {
            return Err(item.expected("a state"));
        };
        states.push(name.as_str());
    }
    let key = states.iter().map(|&name| name.into()).collect();
    accepts(parts, key, |graph| {
        let mut numbers = Vec::new();
        for (name, item) in states.into_iter().zip(&items) {
            if !graph.states.contains(name) {
                let message = format!("the state `{name}` is in no transition");
                let error = Diagnostic::at(item.span, message);
                return Err(suggest(error, name, graph.states.iter().copied()));
            }
            numbers.push(graph.state(name));
        }
        Ok((numbers.remove(0), numbers))
    })
}

pub(super) fn mdd(parts: &mut Parts) -> Result<FormulaId> {
    let span = parts.tag().name_span();
    accepts(parts, Vec::new(), |graph| {
        match graph.without(|(_, to)| to)[..] {
            [root] => Ok((root, graph.without(|(from, _)| from))),
            ref roots => {
                let found = counted(roots.len(), "root");
                let error =
                    Diagnostic::at(span, format!("this diagram has {found}, and needs one"));
                Err(error.hint("a root is a node that no transition leads to"))
            }
        }
    })
}

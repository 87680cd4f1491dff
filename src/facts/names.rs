//! What the facts call each variable, and whether it is a Boolean or an integer there.

use super::atom::Atom;
use super::lower::Lowering;
use super::split::Digits;
use crate::base::asp_term::{RESERVED_PREFIX, constant};
use crate::base::domain::Domain;
use crate::csp::IntVar;
use crate::model::{Kind, Model};

/// A variable may have both terms: a declared Boolean in a sum has an integer twin.
#[derive(Clone, Debug, Default)]
pub(super) struct Name {
    pub(super) boolean: Option<String>,
    pub(super) integer: Option<String>,
    /// Its position among the declared variables.
    pub(super) declared: Option<usize>,
}

/// One entry for each variable. A helper that nothing mentions has neither term.
pub(super) fn names(model: &Model, lowering: &Lowering) -> Vec<Name> {
    let csp = &lowering.csp;
    let mut mentioned = vec![false; csp.variables.len()];
    let mut numeric = mentioned.clone();
    for atom in lowering.clauses.iter().flat_map(|clause| &clause.0) {
        let mut count = |var: IntVar| numeric[var.index()] = true;
        match atom {
            Atom::Compare { addends, .. } => match addends[..] {
                [(_, var)] => mentioned[var.index()] = true,
                _ => addends.iter().for_each(|addend| count(addend.1)),
            },
            Atom::Table { args, .. } | Atom::AllDifferent { args, .. } => {
                args.iter().copied().for_each(count);
            }
        }
    }
    for (graph, _) in &lowering.graphs {
        let tests = graph.arcs.iter().map(|arc| &arc.2).chain(&graph.nodes);
        tests
            .filter_map(|test| test.open())
            .for_each(|test| numeric[test.0.index()] = true);
    }
    let places = csp
        .declared
        .iter()
        .filter_map(|view| lowering.digits.get(&view.var));
    let objective = csp.objectives().flat_map(|objective| &objective.addends);
    for (_, var) in places.flat_map(Digits::addends).chain(objective.copied()) {
        numeric[var.index()] = true;
    }

    let mut names = vec![Name::default(); csp.variables.len()];
    for (index, (view, declared)) in csp.declared.iter().zip(&model.variables).enumerate() {
        let name = &mut names[view.var.index()];
        name.declared = Some(index);
        let term = Some(constant(&declared.name).into_owned());
        match declared.kind {
            Kind::Bool => name.boolean = term,
            Kind::Int | Kind::Symbolic => name.integer = term,
        }
    }
    let mut helpers = (1..).map(|number: u64| format!("{RESERVED_PREFIX}{number}"));
    for (index, name) in names.iter_mut().enumerate() {
        let unnamed = mentioned[index] && name.declared.is_none();
        if !numeric[index] && unnamed && csp.variables[index].domain == Domain::range(0, 1) {
            name.boolean = helpers.next();
        } else if name.integer.is_none() && (numeric[index] || unnamed) {
            name.integer = helpers.next();
        }
    }
    names
}

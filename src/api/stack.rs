//! Room for the stages to recurse as deep as the nesting limit allows.

use std::{panic, thread};

use crate::api::error::Error;
use crate::base::diagnostic::Diagnostic;
use crate::base::options::Limits;
use crate::model::{Formula, FormulaId, Model, Term, TermId};
use crate::tuning::{LEVELS_PER_DEFINITION, MAX_DEFINITION_DEPTH};

/// What the hungriest stage may use for one level of nesting.
const BYTES_PER_LEVEL: usize = 16 << 10;

/// For all that does not depend on nesting.
const BASE_BYTES: usize = 16 << 20;

/// With fewer, FlatZinc's definitions would be read in another way.
const MIN_LEVELS: usize = MAX_DEFINITION_DEPTH * LEVELS_PER_DEFINITION;

fn for_levels(levels: usize) -> usize {
    levels.saturating_mul(BYTES_PER_LEVEL).min(usize::MAX / 2) + BASE_BYTES
}

/// The size of the stack that matches `limits`.
pub(crate) fn bytes(limits: &Limits) -> usize {
    for_levels(limits.max_nesting)
}

/// The limit on nesting whose stack takes about this many bytes.
pub(crate) fn levels_within(bytes: usize) -> usize {
    (bytes.saturating_sub(BASE_BYTES) / BYTES_PER_LEVEL).max(MIN_LEVELS)
}

/// The size of the stack for a thread that works on this model. A cap on memory counts each
/// thread's whole stack, so it goes by the model's own nesting, not by the limit.
pub(crate) fn for_model(model: &Model) -> usize {
    for_levels(nesting(model))
}

/// Runs `work` on a thread with a stack to match `limits`. Only the part used takes memory.
pub(crate) fn with_room<T: Send>(
    limits: &Limits,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let levels = limits.max_nesting;
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(bytes(limits));
        let worker = builder.spawn_scoped(scope, work).map_err(|cause| {
            let message = format!("cannot reserve a stack for {levels} levels of nesting: {cause}");
            Error::unplaced(Diagnostic::new(message).hint("give `--max-nesting` a lower value"))
        })?;
        worker.join().unwrap_or_else(|p| panic::resume_unwind(p))
    })
}

/// The levels of the model's deepest expression. The caller's stack has room for them.
fn nesting(model: &Model) -> usize {
    let mut depths = Depths {
        model,
        terms: vec![0; model.term_count()],
        formulas: vec![0; model.formula_count()],
    };
    let mut deepest = 0;
    for constraint in &model.constraints {
        deepest = deepest.max(depths.formula(constraint.formula));
    }
    for objective in model.objectives() {
        deepest = deepest.max(depths.term(objective.term));
    }
    deepest
}

/// The depth of each term and formula, or 0 until it is known.
struct Depths<'m> {
    model: &'m Model,
    terms: Vec<usize>,
    formulas: Vec<usize>,
}

impl Depths<'_> {
    fn term(&mut self, id: TermId) -> usize {
        if self.terms[id.index()] == 0 {
            let term = self.model.term(id);
            let mut below = match *term {
                Term::If(test, ..) => self.formula(test),
                _ => 0,
            };
            term.for_each_subterm(|operand| below = below.max(self.term(operand)));
            self.terms[id.index()] = below + 1;
        }
        self.terms[id.index()]
    }

    fn formula(&mut self, id: FormulaId) -> usize {
        if self.formulas[id.index()] == 0 {
            let below = match self.model.formula(id) {
                Formula::Constant(_) | Formula::Variable(_) => 0,
                &Formula::Not(part) => self.formula(part),
                &Formula::Iff(a, b) => self.formula(a).max(self.formula(b)),
                Formula::And(parts) | Formula::Or(parts) => {
                    let depths = parts.iter().map(|&part| self.formula(part));
                    depths.max().unwrap_or(0)
                }
                &Formula::Compare(_, a, b) => self.term(a).max(self.term(b)),
                &Formula::Member(term, _) => self.term(term),
                Formula::Table(_, terms) => {
                    let depths = terms.iter().map(|&term| self.term(term));
                    depths.max().unwrap_or(0)
                }
                Formula::Global(global) => {
                    let mut below = 0;
                    global.for_each_operand(|&term| below = below.max(self.term(term)));
                    below
                }
            };
            self.formulas[id.index()] = below + 1;
        }
        self.formulas[id.index()]
    }
}

//! An encoder that outlives its first formula: it gives out thresholds, bounds and counters, and
//! appends their clauses. No variable is renumbered, and no solution of the problem is lost.

use smallvec::SmallVec;

use super::counter::Counter;
use super::numbering::Numbering;
use super::sum::Number;
use super::{BYTES_PER_LITERAL, Encoded, Encoder, Settings, encode_tuned};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::{Csp, Expr, Folded, IntVar, View};
use crate::ground::{Cost, Lit, Program};
use crate::model::Origin;
use crate::tuning::Tuning;

/// So that a solver can drop the clauses of older bounds.
const KEPT_GUARDS: usize = 2;

/// The cost as a number, and the bounds that it was made for.
struct Bounded {
    number: Number,
    most: Int,
    /// Below this bound, a tree may be small enough, or coarse units finer.
    review: Int,
}

pub(crate) struct Live<'c> {
    encoder: Encoder<'c>,
    /// From the encoder's variables to the formula's, and back.
    outward: Numbering,
    inward: Numbering,
    bounded: Option<Bounded>,
    /// The literals made for the last few bounds.
    guards: Vec<(Int, Lit)>,
}

impl<'c> Live<'c> {
    /// The first formula, and the encoder for what comes after it.
    pub(crate) fn new(
        csp: &'c Csp,
        settings: &Settings,
        tuning: Tuning,
    ) -> Result<(Encoded, Self)> {
        let (encoded, mut encoder, outward) = encode_tuned(csp, settings, tuning)?;
        encoder.integers.touched = Some(Vec::new());
        encoder.origin = Origin::Objective;
        // What comes later is about some models only, so its helpers need not be functions.
        encoder.exact = false;
        let inward = outward.inverse();
        Ok((
            encoded,
            Self {
                encoder,
                outward,
                inward,
                bounded: None,
                guards: Vec::new(),
            },
        ))
    }

    /// The same, unless the first formula has more than this many literals, which is seen early.
    pub(crate) fn within(
        csp: &'c Csp,
        settings: &Settings,
        tuning: Tuning,
        literals: u64,
    ) -> Option<(Encoded, Self)> {
        let max_output = settings.max_output.min(literals * BYTES_PER_LITERAL);
        let (encoded, mut live) = Self::new(
            csp,
            &Settings {
                max_output,
                ..*settings
            },
            tuning,
        )
        .ok()?;
        live.encoder.settings = *settings;
        (encoded.program.size() <= literals).then_some((encoded, live))
    }

    /// The clauses that give the literals handed out so far their meaning, but for those taken before.
    pub(crate) fn take_clauses(&mut self) -> Result<Program> {
        for var in self.encoder.integers.touched.take().unwrap_or_default() {
            self.encoder.tie_representations(var)?;
        }
        self.encoder.integers.touched = Some(Vec::new());
        let mut program = self.encoder.program.take();
        self.encoder.settle();
        for lit in program.clauses.iter_mut().filter(|lit| **lit != 0) {
            *lit = self.outward.apply(Lit::from_dimacs(*lit)).dimacs();
        }
        Ok(program)
    }

    /// A literal that means nothing yet.
    pub(crate) fn fresh(&mut self) -> Lit {
        self.encoder.program.new_variable()
    }

    pub(crate) fn add_clause(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let lits = clause.into_iter().map(|lit| self.inward.apply(lit));
        self.encoder.program.add_clause_of(lits);
    }

    /// The threshold "the view is at least this".
    pub(crate) fn at_least(&mut self, view: View, value: Int) -> Result<Lit> {
        self.encoder.restore(view.var)?;
        let lit = self.encoder.view_at_least(view, value)?;
        Ok(self.outward.apply(lit))
    }

    /// Literals that all hold just when the view has this value; those that it has, where it can.
    pub(crate) fn spell(&mut self, view: View, value: Int) -> Result<SmallVec<[Lit; 2]>> {
        self.encoder.restore(view.var)?;
        let encoder = &mut self.encoder;
        let var = view.var;
        let domain = encoder.csp.domain(var);
        let Some(value) = view.invert(value).filter(|&value| domain.contains(value)) else {
            return Ok([Lit::FALSE][..].into());
        };
        let mut lits = SmallVec::<[Lit; 2]>::new();
        if domain.size() <= 2 {
            lits.extend(
                (domain.size() == 2).then(|| encoder.boolean(var).signed(value > domain.min())),
            );
        } else if let Some(known) = encoder
            .integers
            .get(var)
            .and_then(|integer| integer.spell(value))
        {
            lits = known;
        } else {
            lits.push(encoder.equals(var, value)?);
        }
        lits.retain(|lit| *lit != Lit::TRUE);
        Ok(lits
            .into_iter()
            .map(|lit| self.outward.apply(lit))
            .collect())
    }

    /// Literals that the view has already. To decide them in this order takes it as low as it can
    /// go. Each comes with the value that it asks for; a digit, with the least.
    pub(crate) fn lowering(&mut self, view: View) -> Vec<(Int, Lit)> {
        let encoder = &mut self.encoder;
        let rises = view.scale > 0;
        let least = encoder.csp.bounds(view).0;
        let boolean = *encoder.integers.boolean(view.var);
        let mut lits = match (boolean, encoder.integers.get(view.var)) {
            (Some(lit), _) => vec![(least, lit.signed(!rises))],
            (_, Some(integer)) => integer.lowering(view, least),
            _ => Vec::new(),
        };
        lits.iter_mut()
            .for_each(|own| own.1 = self.outward.apply(own.1));
        lits
    }

    pub(crate) fn has_literals(&self, var: IntVar) -> bool {
        self.encoder.integers.has_literals(var)
    }

    /// What is to be minimised, as a sum.
    pub(crate) fn cost(&self) -> Expr {
        self.encoder.plan.cost.clone().unwrap_or_default()
    }

    /// Adds a constraint that follows from the others, or from a bound on the cost.
    pub(crate) fn require(&mut self, literal: Folded) -> Result<()> {
        self.encoder.folded_clause(Lit::FALSE, [literal])
    }

    /// A sum as a constant and costs on literals.
    pub(crate) fn as_costs(&mut self, sum: &Expr) -> Result<(Int, Vec<Cost>)> {
        let (least, mut costs) = self.encoder.as_costs(sum)?;
        for step in costs.iter_mut().flatten() {
            step.0 = self.outward.apply(step.0);
        }
        Ok((least, costs))
    }

    /// A literal that implies this bound on the cost, and can hold in each solution within it.
    /// It is for assuming, and may be made false once two other bounds have been asked for.
    pub(crate) fn cost_at_most(&mut self, bound: Int) -> Result<Lit> {
        if let Some(known) = self.guards.iter().find(|known| known.0 == bound) {
            return Ok(known.1);
        }
        self.prepare_bound(bound)?;
        let clauses = self
            .bounded
            .iter()
            .flat_map(|bounded| bounded.number.at_most(bound));
        let clauses = Vec::from_iter(clauses);
        let lit = match &clauses[..] {
            [clause] if clause.len() == 1 => clause[0],
            _ => {
                let guard = self.encoder.program.new_variable();
                for clause in clauses {
                    self.encoder
                        .program
                        .add_clause_of(clause.into_iter().chain([!guard]));
                }
                self.guards.push((bound, guard));
                if self.guards.len() > KEPT_GUARDS {
                    let oldest = self.guards.remove(0).1;
                    self.encoder.emit([!oldest]);
                }
                guard
            }
        };
        Ok(self.outward.apply(lit))
    }

    /// Rules out for good some or all of the solutions that cost more than this.
    pub(crate) fn cut_off(&mut self, bound: Int) -> Result<()> {
        self.prepare_bound(bound)?;
        for clause in self
            .bounded
            .iter()
            .flat_map(|bounded| bounded.number.cut_off(bound))
        {
            self.encoder.program.add_clause(&clause);
        }
        Ok(())
    }

    fn prepare_bound(&mut self, bound: Int) -> Result<()> {
        let known = self.bounded.take().filter(|known| bound <= known.most);
        if known.as_ref().is_some_and(|known| bound >= known.review) {
            self.bounded = known;
            return Ok(());
        }
        let cost = self.cost();
        let csp = self.encoder.csp;
        // A variable that totals the cost has its thresholds anyway.
        let total = csp.objective.as_ref().map(|objective| objective.cost());
        let total = total.filter(|total| {
            total.view().is_some_and(|view| {
                !self.encoder.is_wide(view.var) && !csp.deferred.contains_key(&view.var)
            })
        });
        let least = csp.expr_bounds(&cost).0;
        let review = least + (bound - least) / 2;
        self.bounded = Some(
            match (
                self.encoder
                    .unary_number(total.as_ref().unwrap_or(&cost), bound)?,
                known,
            ) {
                (Some(number), _) => Bounded {
                    number,
                    most: bound,
                    review: Int::MIN,
                },
                (None, Some(known)) if !matches!(known.number, Number::Binary(..)) => {
                    Bounded { review, ..known }
                }
                (None, _) => Bounded {
                    number: self.encoder.positional_number(&cost, bound)?,
                    most: bound,
                    review,
                },
            },
        );
        Ok(())
    }

    pub(crate) fn counter(&self, lits: &[Lit]) -> Counter {
        Counter::new(&Vec::from_iter(
            lits.iter().map(|&lit| self.inward.apply(lit)),
        ))
    }

    /// A literal that holds if at least `count` of the counter's literals do.
    pub(crate) fn reaches(&mut self, counter: &mut Counter, count: usize) -> Lit {
        self.outward
            .apply(counter.reaches(count, &mut self.encoder.program))
    }
}

//! Optimises by several calls of clasp, each with a time limit and the options of one method.
//!
//! Each call after the first gets the problem presolved and encoded within a bound on the cost.
//! What is refuted under that bound is proved of the whole.

use std::cell::OnceCell;
use std::io::Write;
use std::time::{Duration, Instant};

use super::{Clasp, Heard, INPUT};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::csp::{Csp, Expr, Folded, open_conjuncts};
use crate::decode::Status;
use crate::encode;
use crate::ground::Program;
use crate::presolve::{self, Relaxation};
use crate::solve::call::Call;
use crate::solve::search::narrower;
use crate::solve::task::Renormalize;
use crate::tuning::{CLASP_NANOS_PER_LITERAL, Pace};
use crate::write::{self, Names};

/// The means to translate the problem again.
pub(crate) struct Translator<'a> {
    pub(crate) normalize: Renormalize<'a>,
    pub(crate) settings: encode::Settings,
    /// Whether the search may presolve.
    pub(crate) presolves: bool,
    pub(crate) pace: Pace,
}

/// These find solutions soonest.
const DEFAULTS: &str = "";

/// These prove more optima.
const DESCENT: &str = "--configuration=trendy";

/// These work up from a lower bound. A bound on the cost only hinders them.
const CORES: &str = "--configuration=trendy --opt-strategy=usc,oll,disjoint,succinct,stratify \
    --opt-usc-shrink=min";

impl Clasp<'_, '_> {
    /// Finds a best solution. `first` is the program for the normal form.
    pub(crate) fn best(&self, csp: Csp, first: Program, translator: &Translator) -> Result<Status> {
        // Options of the user's own are meant for one call.
        if self.model.sense().is_none() || self.call.solver.has_options() {
            return self.run(|out| write::aspif(&{ first }, &Names::new(self.model), false, out));
        }
        let mut turns = Turns {
            clasp: self,
            translator,
            heard: Heard::default(),
            floor: Int::MIN,
            basis: Basis::new(csp),
            has_given_up: false,
        };
        let mut time = translator.pace.first;
        turns.call(first, DEFAULTS, None, time)?;
        while !turns.is_over() {
            turns.bisect(time)?;
            turns.take(CORES, None, time.saturating_mul(3))?;
            time = time.saturating_mul(translator.pace.growth);
            turns.take(DESCENT, turns.below_best(), time.saturating_mul(2))?;
        }
        Ok(match turns.best() {
            Some(best) if best <= turns.floor => Status::Optimum,
            Some(_) => Status::Satisfiable,
            None if turns.floor == Int::MAX => Status::Unsatisfiable,
            None => Status::Unknown,
        })
    }
}

/// The normal form that each turn narrows.
struct Basis {
    csp: Csp,
    cost: Expr,
    relaxation: OnceCell<Option<Relaxation>>,
    /// The best cost when its domains were last reviewed.
    reviewed: Option<Int>,
}

impl Basis {
    fn new(csp: Csp) -> Self {
        let cost = csp.inlined_cost();
        Self {
            relaxation: OnceCell::new(),
            csp,
            cost,
            reviewed: None,
        }
    }

    fn relaxation(&self) -> Option<&Relaxation> {
        let relax = || Relaxation::new(&self.csp, &self.cost);
        self.relaxation.get_or_init(relax).as_ref()
    }

    fn floor(&self) -> Int {
        let relaxed = self.relaxation().map(Relaxation::floor);
        (self.csp.expr_bounds(&self.cost).0).max(relaxed.unwrap_or(Int::MIN))
    }

    fn within(&self, bound: Int) -> impl Iterator<Item = Folded> + use<> {
        presolve::within(&self.csp, &self.cost, self.relaxation(), bound)
    }
}

struct Turns<'t, 'a, 'p> {
    clasp: &'t Clasp<'a, 'p>,
    translator: &'t Translator<'t>,
    heard: Heard,
    /// No solution costs less. It is [`Int::MAX`] if there is none.
    floor: Int,
    basis: Basis,
    /// The solver has stopped at a limit of its own.
    has_given_up: bool,
}

impl Turns<'_, '_, '_> {
    fn best(&self) -> Option<Int> {
        self.heard.best.as_ref().map(|costs| costs[0])
    }

    fn below_best(&self) -> Option<Int> {
        self.best().map(|best| best - 1)
    }

    fn is_over(&self) -> bool {
        self.has_given_up || self.heard.has_ended || self.floor >= self.best().unwrap_or(Int::MAX)
    }

    /// Halves a wide gap for as long as that is easy. clasp would cross it in steps of 1.
    fn bisect(&mut self, time: Duration) -> Result<()> {
        let mut share = 2;
        self.review()?;
        while let Some(best) = self.best().filter(|_| !self.is_over()) {
            let step = (best - self.floor) / share;
            if step < self.translator.pace.probed_gap {
                break;
            }
            let before = (self.best(), self.floor);
            self.take(DEFAULTS, Some(best - step), time / 2)?;
            if before == (self.best(), self.floor) {
                if share > 2 {
                    break;
                }
                share = 8;
            }
        }
        Ok(())
    }

    /// Seeks the best solution among those that cost at most `bound`.
    fn take(&mut self, options: &str, bound: Option<Int>, time: Duration) -> Result<()> {
        self.review()?;
        if self.is_over() {
            return Ok(());
        }
        let Basis { csp, .. } = &self.basis;
        let literals = bound.into_iter().flat_map(|bound| self.basis.within(bound));
        let narrowed = open_conjuncts(literals).map(|literals| match self.translator.presolves {
            true => presolve::narrow_by(csp, literals),
            false => csp.with_units(literals),
        });
        match narrowed.filter(|csp| csp.contradiction().is_none()) {
            Some(csp) => {
                let program = encode::encode(&csp, &self.translator.settings)?.program;
                self.call(program, options, bound, time)
            }
            None => {
                self.refute(bound);
                Ok(())
            }
        }
    }

    /// The global constraints are lowered again if the best solution leaves far fewer values.
    fn review(&mut self) -> Result<()> {
        if self.is_over() {
            return Ok(());
        }
        let is_new = |&best: &Int| self.translator.presolves && Some(best) != self.basis.reviewed;
        if let Some(best) = self.best().filter(is_new) {
            let within = self.basis.within(best);
            if let Some(domains) = narrower(self.clasp.model, &self.basis.csp, within) {
                self.basis = Basis::new((self.translator.normalize)(&domains)?);
            }
            self.basis.reviewed = Some(best);
        }
        self.raise(self.basis.floor());
        Ok(())
    }

    /// The time to read the program comes on top.
    fn call(
        &mut self,
        program: Program,
        options: &str,
        bound: Option<Int>,
        time: Duration,
    ) -> Result<()> {
        let Clasp { call, model, .. } = *self.clasp;
        let time = time.saturating_add(Duration::from_nanos(
            program.size() * CLASP_NANOS_PER_LITERAL,
        ));
        let write =
            |out: &mut dyn Write| write::aspif(&{ program }, &Names::new(model), false, out);
        let input = call.workspace.write(INPUT, write)?;
        let call = Call {
            time_limit: Some(time),
            ..call
        };
        let options = Vec::from_iter(options.split_whitespace().map(str::to_owned));
        let begun = Instant::now();
        match (Clasp {
            call,
            ..*self.clasp
        })
        .once(input.path(), &options, &mut self.heard)?
        {
            Status::Optimum => self.refute(self.below_best()),
            Status::Unsatisfiable => self.refute(bound),
            _ => self.has_given_up = begun.elapsed() < time,
        }
        Ok(())
    }

    /// No solution is within the bound.
    fn refute(&mut self, bound: Option<Int>) {
        self.raise(bound.map_or(Int::MAX, |bound| bound + 1));
    }

    fn raise(&mut self, floor: Int) {
        let floor = floor.min(self.best().unwrap_or(Int::MAX));
        if floor > self.floor {
            self.floor = floor;
            if floor < Int::MAX && !self.heard.has_ended {
                self.heard.has_ended = self.clasp.listener.bound(floor).is_break();
            }
        }
    }
}

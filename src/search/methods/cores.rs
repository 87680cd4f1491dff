//! Core-guided search, which raises the lower bound: OLL (Morgado, Dodaro and Marques-Silva, 2014).
//!
//! It assumes that no cost is paid. Each set of those assumptions that cannot hold adds its least
//! weight to the bound, and a counter over it becomes a new cost. Heavy costs come first, cores are
//! minimised, counters wait until no more cores are found, and a cost that the best solution leaves
//! no room for is ruled out.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::whole::{Encoding, Loaded, loading};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::base::passes::Pass;
use crate::encode::{Counter, Live};
use crate::ground::Lit;
use crate::search::engine::Budget;
use crate::search::oracle::Target;
use crate::search::portfolio::{Method, Shared, Shares, Turn, Whole};
use crate::search::session::{Reply, Session};
use crate::tuning::{CORE_SHARES, FEW_CONFLICTS, FIRST_TURN, MAX_MINIMISED_CORE};

pub(in crate::search) struct Cores<'s, 'a, 'p> {
    shared: &'s Shared<'a, 'p>,
    solver: Option<(Loaded<'s, 'p>, Objective)>,
}

impl<'s, 'a, 'p> Cores<'s, 'a, 'p> {
    pub(in crate::search) fn new(shared: &'s Shared<'a, 'p>) -> Self {
        Self {
            shared,
            solver: None,
        }
    }
}

impl Method for Cores<'_, '_, '_> {
    fn pass(&self) -> Pass {
        Pass::Cores
    }

    fn shares(&self) -> Shares {
        let [first, idle, paying] = CORE_SHARES;
        // With one addend it only climbs through bounds, and descent's last refutation covers them all.
        let climbs = matches!(&self.solver, Some((_, objective)) if objective.terms.len() == 1);
        [first, idle, if climbs { idle } else { paying }]
    }

    fn set_up(&self) -> Option<u64> {
        Some(match &self.solver {
            Some((loaded, _)) if loaded.is_current(self.shared) => 0,
            _ => 2 * loading(self.shared) + FIRST_TURN / 2,
        })
    }

    fn turn(&mut self, effort: u64) -> Result<Turn> {
        let shared = self.shared;
        self.solver.take_if(|solver| !solver.0.is_current(shared));
        let before = self
            .solver
            .as_ref()
            .map_or(0, |solver| solver.0.session.effort());
        let (loaded, objective) = match &mut self.solver {
            Some(solver) => solver,
            None => match Loaded::new(shared, Encoding::Variant(0)) {
                Ok(Some(loaded)) => self.solver.insert((loaded, Objective::default())),
                Ok(None) => return Ok(Turn::Last(0)),
                Err(refusal) => return Ok(Turn::Refused(refusal)),
            },
        };
        let session = &mut loaded.session;
        let mut target = Whole::new(shared, Pass::Cores);
        objective.end = session.effort().saturating_add(effort.max(session.loading));
        objective.work(session, &mut target)?;
        Ok(Turn::Took(session.effort() - before + target.effort))
    }
}

/// One addend of the objective as it now stands.
struct Term {
    /// The steps that the bound has not paid for in full, with the weight left on each.
    steps: VecDeque<(Lit, Int)>,
    /// A counter's further steps are made when they are needed.
    counter: Option<Counted>,
}

struct Counted {
    counter: Counter,
    count: usize,
    weight: Int,
}

impl Term {
    /// Takes the weight off the first step.
    fn pay(&mut self, weight: Int, live: &mut Live) {
        self.steps[0].1 -= weight;
        if self.steps[0].1 == 0 {
            self.steps.pop_front();
            self.extend(live);
        }
    }

    fn extend(&mut self, live: &mut Live) {
        if let Some(counted) = &mut self.counter {
            counted.count += 1;
            let lit = live.reaches(&mut counted.counter, counted.count);
            self.steps
                .extend((lit != Lit::FALSE).then_some((lit, counted.weight)));
        }
    }
}

/// The objective as the cores have rewritten it.
#[derive(Default)]
struct Objective {
    /// Each solution costs this, and the steps that it takes, and what the waiting cores add.
    lower_bound: Int,
    terms: Vec<Term>,
    /// Cores, with their weights, that have no counter yet.
    waiting: Vec<(Vec<Lit>, Int)>,
    /// Only steps of this weight or more are assumed away; 0 before the first turn.
    stratum: Int,
    frozen: FxHashSet<Lit>,
    /// The effort at which this turn ends.
    end: u64,
}

impl Objective {
    fn work(&mut self, session: &mut Session, target: &mut Whole) -> Result<()> {
        let end = self.end;
        if self.stratum == 0 {
            let (lower_bound, costs) = session.live.as_costs(&session.live.cost())?;
            let terms = costs.into_iter().map(|steps| Term {
                steps: steps.into(),
                counter: None,
            });
            (self.lower_bound, self.terms, self.stratum) = (lower_bound, terms.collect(), Int::MAX);
            self.lower_stratum();
        }
        while let Some(left) = session.left_until(end) {
            self.harden(session, target);
            let assumptions = self.assumptions(session)?;
            match session.ask(&assumptions, Budget::effort(left))? {
                Reply::Model(values) => {
                    let is_last = !self.count_waiting(session)? && !self.lower_stratum();
                    if target.offer(values)? > self.lower_bound && is_last {
                        return Err(session.wrong("ignores the bound on the objective"));
                    }
                }
                Reply::Core(core) => match minimised(core, session, end)? {
                    core if core.is_empty() => target.raise(Int::MAX),
                    core => self.relax(&core, session)?,
                },
                // With counters, the next cores may be easier to find.
                Reply::Unknown => drop(self.count_waiting(session)?),
            }
            target.raise(self.lower_bound);
        }
        Ok(())
    }

    /// Rules out the steps that would cost as much as the best solution.
    fn harden(&mut self, session: &mut Session, target: &Whole) {
        let room = target
            .cutoff()
            .map_or(Int::MAX, |cutoff| cutoff - self.lower_bound);
        for term in &mut self.terms {
            let mut total = 0;
            let too_much = |step: &(Lit, Int)| {
                total += step.1;
                total > room
            };
            if let Some(first) = term.steps.iter().position(too_much) {
                session.live.add_clause([!term.steps[first].0]);
                term.steps.truncate(first);
                term.counter = None;
            }
        }
        self.terms.retain(|term| !term.steps.is_empty());
    }

    /// The heaviest first.
    fn assumptions(&mut self, session: &mut Session) -> Result<Vec<Lit>> {
        let mut firsts = Vec::from_iter(self.terms.iter().map(|term| term.steps[0]));
        firsts.retain(|step| step.1 >= self.stratum);
        firsts.sort_by_key(|step| -step.1);
        let solver = session.solver()?;
        for &(lit, _) in &firsts {
            if !lit.is_constant() && self.frozen.insert(lit) {
                solver.freeze(lit);
            }
        }
        Ok(firsts.into_iter().map(|step| !step.0).collect())
    }

    /// Says whether any step was left out so far.
    fn lower_stratum(&mut self) -> bool {
        let weights = self
            .terms
            .iter()
            .filter_map(|term| Some(term.steps.front()?.1));
        let next = weights.filter(|&weight| weight < self.stratum).max();
        self.stratum = next.map_or(1, |weight| (weight + 1) / 2);
        next.is_some()
    }

    /// One of the assumptions fails, so the least of their weights is paid.
    fn relax(&mut self, core: &[Lit], session: &mut Session) -> Result<()> {
        let lits = Vec::from_iter(core.iter().map(|&lit| !lit));
        // Where terms share a literal, the heaviest pays.
        let mut payers = FxHashMap::from_iter(lits.iter().map(|&lit| (lit, (0, 0))));
        for (index, term) in self.terms.iter().enumerate() {
            if let Some(payer) = payers.get_mut(&term.steps[0].0) {
                *payer = (term.steps[0].1, index).max(*payer);
            }
        }
        let weight = payers.values().map(|payer| payer.0).min().unwrap_or(0);
        self.lower_bound += weight;
        session.live.add_clause(lits.iter().copied());
        for lit in &lits {
            self.terms[payers[lit].1].pay(weight, &mut session.live);
        }
        match lits[..] {
            [only] => self.exhaust(payers[&only].1, session)?,
            _ => self.waiting.push((lits, weight)),
        }
        Ok(())
    }

    /// Pays for the steps that a term takes whatever the others do, trying more at once each time.
    fn exhaust(&mut self, index: usize, session: &mut Session) -> Result<()> {
        let (term, mut stride) = (&mut self.terms[index], 1);
        while stride > 0 && !term.steps.is_empty() && session.left_until(self.end).is_some() {
            stride = stride.min(term.steps.len());
            let lit = term.steps[stride - 1].0;
            let Reply::Core(_) = session.ask(&[!lit], Budget::conflicts(FEW_CONFLICTS))? else {
                stride /= 4;
                continue;
            };
            session.live.add_clause([lit]);
            for _ in 0..stride {
                self.lower_bound += term.steps[0].1;
                term.pay(term.steps[0].1, &mut session.live);
            }
            stride *= 2;
        }
        Ok(())
    }

    /// Makes a term of each waiting core, and says whether there was one.
    fn count_waiting(&mut self, session: &mut Session) -> Result<bool> {
        let any = !self.waiting.is_empty();
        for (lits, weight) in std::mem::take(&mut self.waiting) {
            let counter = Some(Counted {
                counter: session.live.counter(&lits),
                count: 1,
                weight,
            });
            let mut term = Term {
                steps: VecDeque::new(),
                counter,
            };
            term.extend(&mut session.live);
            self.terms.push(term);
            self.exhaust(self.terms.len() - 1, session)?;
        }
        Ok(any)
    }
}

/// The core without the assumptions that a few conflicts show to be needless, and with none twice.
fn minimised(mut core: Vec<Lit>, session: &mut Session, end: u64) -> Result<Vec<Lit>> {
    let mut seen = FxHashSet::default();
    core.retain(|&lit| seen.insert(lit));
    let budget = Budget::conflicts(FEW_CONFLICTS);
    while core.len() > 2 && session.left_until(end).is_some() {
        core.reverse();
        let reply = session.ask(&core, budget)?;
        core.reverse();
        match reply {
            Reply::Core(smaller) if smaller.len() < core.len() => {
                core.retain(|lit| smaller.contains(lit))
            }
            _ => break,
        }
    }
    // The lightest go first, so that the core weighs as much as it can.
    let mut untried = if core.len() <= MAX_MINIMISED_CORE {
        core.len()
    } else {
        0
    };
    while untried > 0 && core.len() > 1 && session.left_until(end).is_some() {
        untried -= 1;
        let others = [&core[..untried], &core[untried + 1..]].concat();
        if let Reply::Core(smaller) = session.ask(&others, budget)? {
            untried = core[..untried]
                .iter()
                .filter(|lit| smaller.contains(lit))
                .count();
            core = smaller;
        }
    }
    Ok(core)
}

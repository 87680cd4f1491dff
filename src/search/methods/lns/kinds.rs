//! The kinds of neighbourhood. Each adapts its size, and those that pay get more of the effort
//! (Ropke and Pisinger, 2006).

use super::shapes::Shape;
use crate::base::domain::Int;
use crate::search::construct::Decisions;
use crate::search::portfolio::Shared;
use crate::search::subproblem::BackEnd;
use crate::tuning::{ADAPTATION, EXPLORATION, FIRST_FREED, NEIGHBOURHOOD_EFFORT};

/// What becomes of the variables that are not freed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Rest {
    /// They keep their values.
    Fixed,
    /// The choices keep their values, and every quantity is free to follow them.
    Floating,
    /// They go where the linear relaxation has them, as far as propagation accepts that.
    Relaxed,
    /// The freed times are a window. The tasks before it move early, and those after it late.
    Justified,
    /// The freed times move up in the order of the tasks, and all are placed anew. No solver is asked.
    Reordered,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Kind {
    pub(super) shape: Shape,
    pub(super) rest: Rest,
    pub(super) back_end: BackEnd,
    /// How many variables it frees.
    pub(super) size: f64,
    /// By how much a window tries to shorten a schedule, at most.
    pub(super) stride: Int,
    calls: u32,
    /// Both fade, so that what paid lately counts most.
    gains: f64,
    effort: f64,
    /// Its effort so far, each call's divided by the share that it then had.
    clock: f64,
}

pub(super) struct Kinds(pub(super) Vec<Kind>);

impl Kinds {
    pub(super) fn new(shared: &Shared, decisions: &Decisions) -> Self {
        use Shape::{Classes, Costly, Doubtful, Linked, Rivals, Scattered, Slice, Window};
        let variables = shared.variables();
        let all = decisions.all.members.len();
        let choices = decisions.choices.members.len();
        let has_values = decisions
            .all
            .members
            .iter()
            .any(|&var| shared.base.domain(var).size() > 2);
        let shapes = [
            Rivals, Doubtful, Linked, Slice, Costly, Window, Classes, Scattered,
        ];
        let shapes = shapes.into_iter().filter(|shape| match shape {
            Rivals => !variables.cheapest.is_empty(),
            Window | Classes => has_values,
            _ => true,
        });
        let back_ends = back_ends(shared);
        let mut listed = Vec::new();
        for &back_end in back_ends {
            listed.push((Doubtful, Rest::Relaxed, back_end, all));
        }
        if variables.is_schedule {
            listed.push((Scattered, Rest::Reordered, BackEnd::Sat, 2));
            listed.push((
                Window,
                Rest::Justified,
                BackEnd::Sat,
                decisions.times.members.len(),
            ));
        }
        let rests = [
            (Rest::Floating, choices, choices > 0 && choices < all),
            (Rest::Fixed, all, true),
        ];
        for (rest, pool, _) in rests.into_iter().filter(|rest| rest.2) {
            for &back_end in back_ends {
                listed.extend(shapes.clone().map(|shape| (shape, rest, back_end, pool)));
            }
        }
        let kinds = listed
            .into_iter()
            .map(|(shape, rest, back_end, pool)| Kind {
                shape,
                rest,
                back_end,
                size: (pool as f64 / 5.0).clamp(1.0, FIRST_FREED * back_end.scale() as f64),
                stride: 1,
                calls: 0,
                gains: 0.0,
                effort: 0.0,
                clock: 0.0,
            });
        Self(kinds.collect())
    }

    /// The one whose clock is furthest behind.
    pub(super) fn next(&mut self, has_relaxation: bool) -> usize {
        let is_usable = |kind: &Kind| has_relaxation || kind.shape != Shape::Doubtful;
        let usable = self.0.iter().enumerate().filter(|pair| is_usable(pair.1));
        let next = usable.min_by(|a, b| a.1.clock.total_cmp(&b.1.clock));
        let (index, now) = next.map_or((0, 0.0), |(index, kind)| (index, kind.clock));
        // One that cannot be used yet saves up no turns.
        (self.0.iter_mut()).for_each(|kind| kind.clock = kind.clock.max(now));
        index
    }

    /// `was_easy` is `None` if the call says nothing about the size.
    pub(super) fn note(&mut self, index: usize, gain: Int, effort: u64, was_easy: Option<bool>) {
        let count = self.0.len() as f64;
        let kind = &mut self.0[index];
        let half_life = 10.0 * (NEIGHBOURHOOD_EFFORT * kind.back_end.scale()) as f64;
        let fading = half_life / (half_life + effort as f64);
        kind.gains = kind.gains * fading + gain as f64;
        kind.effort = kind.effort * fading + effort as f64;
        if let Some(was_easy) = was_easy {
            kind.calls += 1;
            let change = 1.0 + ADAPTATION.max(1.0 / f64::from(kind.calls + 1).sqrt());
            kind.size = if was_easy {
                kind.size * change
            } else {
                (kind.size / change).max(1.0)
            };
        }
        let best = self
            .0
            .iter()
            .map(|kind| self.rate(kind))
            .fold(f64::MIN_POSITIVE, f64::max);
        let share = EXPLORATION / count + self.rate(&self.0[index]) / best;
        self.0[index].clock += effort as f64 / share;
    }

    /// What the kind gains for its effort. Until it has had much, the kinds that are like it count too.
    fn rate(&self, kind: &Kind) -> f64 {
        let usual = (NEIGHBOURHOOD_EFFORT * kind.back_end.scale()) as f64;
        let pooled = |is_alike: &dyn Fn(&Kind) -> bool| {
            let alike = self.0.iter().filter(|other| is_alike(other));
            let (gains, effort) = alike.fold((0.0, usual), |sum, own| {
                (sum.0 + own.gains, sum.1 + own.effort)
            });
            gains / effort
        };
        let by_shape = pooled(&|other| other.shape == kind.shape && other.rest == kind.rest);
        let by_solver = pooled(&|other| other.back_end == kind.back_end && other.rest == kind.rest);
        let expected = (by_shape * by_solver).sqrt();
        (kind.gains + 4.0 * usual * expected) / (kind.effort + 4.0 * usual)
    }
}

/// HiGHS gets the neighbourhoods of a linear problem too.
#[cfg_attr(not(feature = "highs"), expect(unused_variables))]
fn back_ends(shared: &Shared) -> &'static [BackEnd] {
    #[cfg(feature = "highs")]
    if shared.has_mip() && shared.linearity.is_linear() {
        return &[BackEnd::Mip, BackEnd::Sat];
    }
    &[BackEnd::Sat]
}

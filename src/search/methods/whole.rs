//! A SAT solver with the whole formula, for a method that keeps it from turn to turn.

use std::ptr;
use std::time::Instant;

use crate::base::diagnostic::Result;
use crate::base::options::Format;
use crate::encode::Live;
use crate::search::engine::Profile;
use crate::search::portfolio::{Formula, Shared};
use crate::search::session::Session;
use crate::search::task::Event;
use crate::tuning::{COMPACT_SIZES, FIRST_TURN, HUGE_FORMULA, TICKS_PER_LITERAL, Tuning};

/// How the whole formula is encoded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::search) enum Encoding {
    /// The translator's own is the first. Further threads vary it, and the solver's settings.
    Variant(usize),
    /// With digits wherever they are smaller, provided that the formula is then far smaller.
    Compact,
}

pub(super) struct Loaded<'s, 'p> {
    pub(super) session: Session<'s, 'p>,
    formula: &'s Formula,
}

impl<'s, 'p> Loaded<'s, 'p> {
    /// `None` if the compact encoding is not much smaller. An error is a limit.
    pub(super) fn new(shared: &'s Shared<'_, 'p>, encoding: Encoding) -> Result<Option<Self>> {
        let search = shared.search;
        let optimises = search.model.sense().is_some();
        let start = Instant::now();
        let formula = shared.formula();
        let csp = shared.lowered(formula)?;
        let (first, variant) = match encoding {
            Encoding::Variant(variant) => (
                Live::new(csp, &search.settings, Tuning::variant(variant))?,
                variant as u64,
            ),
            Encoding::Compact => {
                let most = COMPACT_SIZES[usize::from(optimises)] * formula.literals as f64;
                match Live::within(csp, &search.settings, Tuning::compact(), most as u64) {
                    Some(first) => (first, 0),
                    None => return Ok(None),
                }
            }
        };
        search.log(format_args!(
            "the whole formula has {} literals",
            first.0.program.size()
        ));
        (search.listener).event(Event::Encoded(Format::Cnf, csp, &first.0, start.elapsed()));
        let profile = Profile {
            seed: search.seed.wrapping_add(variant / 2),
            repeated: optimises,
            brief: false,
            seeks_models: variant % 2 == 1,
        };
        let session = Session::new(search, csp, first, profile);
        Ok(Some(Self { session, formula }))
    }

    /// Whether no narrower formula has been made since.
    pub(super) fn is_current(&self, shared: &Shared) -> bool {
        ptr::eq(self.formula, shared.formula())
    }
}

/// The effort that loading the whole formula must be worth. A small one is loaded at once. Once there
/// is a solution, a huge one counts for more than its time: it takes much memory, and is unlikely to
/// prove anything.
pub(super) fn loading(shared: &Shared) -> u64 {
    loading_of(shared, shared.formula().literals)
}

/// The same for a formula of this size.
pub(super) fn loading_of(shared: &Shared, literals: u64) -> u64 {
    let surcharge = shared.upper_bound().map_or(0, |_| literals / HUGE_FORMULA);
    let loading = (literals.saturating_mul(TICKS_PER_LITERAL)).saturating_sub(FIRST_TURN);
    loading.saturating_mul(1 + surcharge).min(u64::MAX / 16)
}

//! The steps of presolve and the methods of the search, by name.
//!
//! Each can be turned off, and each keeps count of how often it changed something and how long it
//! ran. That is how one finds out whether a pass pays.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

macro_rules! passes {
    ($($pass:ident $name:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Pass {
            $($pass),*
        }

        impl Pass {
            pub(crate) const ALL: &[Self] = &[$(Self::$pass),*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$pass => $name),*
                }
            }
        }
    };
}

passes! {
    Tabulation "tabulation"
    Substitution "substitution"
    Parities "parities"
    Cliques "cliques"
    EdgeFinding "edge-finding"
    Shaving "shaving"
    Totals "totals"
    Surrogate "surrogate"
    Dominance "dominance"
    Dives "dives"
    Tidying "tidying"
    Narrowing "narrowing"
    Descent "descent"
    Compact "compact"
    Cores "cores"
    Neighbourhoods "neighbourhoods"
    Annealing "annealing"
    Relaxation "relaxation"
    Mip "mip"
}

/// The presolve steps and search methods that are turned off. By default none is.
///
/// It is parsed from their names, with commas between them: `"cliques,cores".parse()`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Without(u32);

impl Without {
    pub(crate) fn has(self, pass: Pass) -> bool {
        self.0 >> pass as u32 & 1 == 1
    }

    pub(crate) fn and(self, pass: Pass) -> Self {
        Self(self.0 | 1 << pass as u32)
    }
}

/// All that any of them turns off.
impl FromIterator<Self> for Without {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        Self(parts.into_iter().fold(0, |all, part| all | part.0))
    }
}

/// A name that no presolve step or search method has. It displays with the list of the names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownPass(String);

impl fmt::Display for UnknownPass {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Vec::from_iter(Pass::ALL.iter().map(|pass| pass.name())).join(", ");
        write!(
            formatter,
            "no pass is called `{}`; the passes are {names}",
            self.0
        )
    }
}

impl std::error::Error for UnknownPass {}

impl FromStr for Without {
    type Err = UnknownPass;

    fn from_str(names: &str) -> Result<Self, UnknownPass> {
        let mut names = names
            .split(',')
            .map(str::trim)
            .filter(|name| !name.is_empty());
        names.try_fold(Self::default(), |without, name| {
            let pass = Pass::ALL.iter().find(|pass| pass.name() == name);
            pass.map(|&pass| without.and(pass))
                .ok_or_else(|| UnknownPass(name.to_owned()))
        })
    }
}

/// For each pass, how often it fired and how long it ran. Any thread may add to it or read it.
#[derive(Debug, Default)]
pub(crate) struct PassLog {
    firings: [AtomicU64; Pass::ALL.len()],
    nanoseconds: [AtomicU64; Pass::ALL.len()],
}

impl PassLog {
    /// The passes that have run, each with its firings and its time.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (Pass, u64, Duration)> {
        Pass::ALL.iter().filter_map(|&pass| {
            let firings = self.firings[pass as usize].load(Ordering::Relaxed);
            let nanoseconds = self.nanoseconds[pass as usize].load(Ordering::Relaxed);
            (firings + nanoseconds > 0).then(|| (pass, firings, Duration::from_nanos(nanoseconds)))
        })
    }
}

/// Which passes run, and where they are counted. By default all run, and none is counted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Passes {
    pub(crate) without: Without,
    pub(crate) log: Option<Arc<PassLog>>,
}

impl Passes {
    pub(crate) fn is_on(&self, pass: Pass) -> bool {
        !self.without.has(pass)
    }

    /// Notes that the pass has changed the problem, or found a solution or a bound.
    pub(crate) fn fire(&self, pass: Pass) {
        if let Some(log) = &self.log {
            log.firings[pass as usize].fetch_add(1, Ordering::Relaxed);
        }
    }

    /// Adds the time since `start` to the pass's.
    pub(crate) fn charge(&self, pass: Pass, start: Instant) {
        if let Some(log) = &self.log {
            let nanoseconds = start.elapsed().as_nanos() as u64;
            log.nanoseconds[pass as usize].fetch_add(nanoseconds, Ordering::Relaxed);
        }
    }
}

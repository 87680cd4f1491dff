//! The commands: their flags, files, messages and exit status.

mod check;
mod choices;
mod conflict;
mod decode;
mod explanation;
mod flags;
mod generate;
mod given;
mod input;
mod install;
mod live_line;
mod messages;
mod minizinc;
mod output;
mod progress;
mod run;
mod search;
mod signals;
mod solve;
mod standing;
mod stats;
mod sugar_flags;
mod supervisor;
mod task;
mod translate;

use std::env;
use std::sync::atomic::{AtomicBool, Ordering};

use rustix::process::{Resource, getrlimit};

use run::launch;

static IS_UNCAPPED: AtomicBool = AtomicBool::new(false);

/// One of the crate's commands. It is public for `src/bin` alone, and no part of the API.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// `csp2asp`
    Csp2asp,
    /// `csp2cnf`
    Csp2cnf,
    /// `cspdecode`
    Cspdecode,
    /// `cspsolve`
    Cspsolve,
    /// `fzn-neotame`
    FznNeotame,
}

impl Command {
    /// Whether the running command has found that nothing caps its memory.
    #[inline]
    pub fn is_uncapped() -> bool {
        IS_UNCAPPED.load(Ordering::Relaxed)
    }

    /// Runs the command on the process's arguments and standard streams, and ends the process.
    pub fn run(self) -> ! {
        signals::survive_file_size_limit();
        let arguments = env::args_os().collect();
        match self {
            Self::Csp2asp => launch::<translate::Csp2asp>(arguments),
            Self::Csp2cnf => launch::<translate::Csp2cnf>(arguments),
            Self::Cspdecode => launch::<decode::Cspdecode>(arguments),
            Self::Cspsolve => launch::<solve::Cspsolve>(arguments),
            Self::FznNeotame => launch::<minizinc::FznNeotame>(arguments),
        }
    }
}

/// glibc gives a second thread a heap that grows by one system call a page, and the stages run
/// on a second thread. The main heap grows in large steps, so a translator has no other. The
/// threads of a search would wait for each other there, so theirs are made to grow in large steps.
fn tune_allocator(searches: bool, caps_itself: bool) {
    // What each further heap reserves would count against a cap on memory.
    let is_open = |resource| getrlimit(resource).current.is_none();
    let is_uncapped = !caps_itself && is_open(Resource::As) && is_open(Resource::Data);
    IS_UNCAPPED.store(is_uncapped, Ordering::Relaxed);
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: `mallopt` takes plain numbers, and no other thread exists yet.
    unsafe {
        if searches && is_uncapped {
            libc::mallopt(libc::M_TOP_PAD, 32 << 20);
            libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
        } else {
            libc::mallopt(libc::M_ARENA_MAX, 1);
        }
    }
}

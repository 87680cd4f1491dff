//! The commands: their flags, files, messages and exit status.

mod check;
mod choices;
mod decode;
mod explanation;
mod flags;
mod generate;
mod given;
mod input;
mod install;
mod live_line;
mod memory;
mod messages;
mod minizinc;
mod output;
mod problem_file;
mod progress;
mod run;
mod search;
mod signals;
mod solve;
mod spoil;
mod stats;
mod sugar_flags;
mod supervisor;
mod task;
mod translate;

use run::launch;

/// Runs `csp2asp`, and ends the process.
pub fn csp2asp() -> ! {
    spoil::guard_standard_output();
    launch::<translate::Csp2asp>()
}

/// Runs `csp2cnf`, and ends the process.
pub fn csp2cnf() -> ! {
    spoil::guard_standard_output();
    launch::<translate::Csp2cnf>()
}

/// Runs `csp2mip`, and ends the process.
pub fn csp2mip() -> ! {
    spoil::expect_mip_solver();
    spoil::guard_standard_output();
    launch::<translate::Csp2mip>()
}

/// Runs `cspdecode`, and ends the process.
pub fn cspdecode() -> ! {
    launch::<decode::Cspdecode>()
}

/// Runs `cspsolve`, and ends the process.
pub fn cspsolve() -> ! {
    launch::<solve::Cspsolve>()
}

/// Runs `fzn-neotame`, and ends the process.
pub fn fzn_neotame() -> ! {
    launch::<minizinc::FznNeotame>()
}

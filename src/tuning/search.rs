//! The search. Effort is counted in the linked solver's ticks, of which a second has some 30 million.

use std::ops::Range;
use std::time::Duration;

/// What a command's time is worth.
pub(crate) const TICKS_PER_MICROSECOND: u64 = 30;

/// What a command may take for each conflict of a budget. Starting it costs as much as hundreds.
pub(crate) const TICKS_PER_CONFLICT: u64 = 20_000;

/// What the linked solver does not count: to start a call,
#[cfg(feature = "cadical")]
pub(crate) const TICKS_PER_CALL: u64 = 500;

/// to take in one literal of a clause,
pub(crate) const TICKS_PER_LITERAL: u64 = 3;

/// and to give the value of one variable.
#[cfg(feature = "cadical")]
pub(crate) const TICKS_PER_VARIABLE: u64 = 3;

/// What the checker takes for one term or formula.
pub(crate) const TICKS_PER_EXPRESSION: u64 = 2;

/// The shortest turn of a method.
pub(crate) const FIRST_TURN: u64 = 1_000_000;

/// A turn takes this part of all the effort so far. Shorter ones keep restarting the solver.
pub(crate) const TURNS_PER_DOUBLING: u64 = 6;

/// One thread works alone for this long, so that a small problem gets the same answer with any number.
pub(crate) const SOLO_EFFORT: u64 = 4_000_000;

/// The same for a command.
pub(crate) const SOLO_TIME: Duration = Duration::from_secs(1);

/// The problem is encoded again once the best solution leaves less than one in this many values.
pub(crate) const NARROWING_GAIN: i128 = 2;

/// For that, a domain counts with at most this many values: beyond, it has digits either way.
pub(crate) const WEIGHED_DOMAIN: i128 = 16_384;

/// A turn that closes this part of the gap by its bound is a full success.
pub(crate) const GOOD_GAIN: f64 = 0.15;

/// Descent's share until there is a solution. Cores may find one too, or show that there is none.
pub(crate) const FIRST_SOLUTION_SHARE: f64 = 8.0;

/// The same for descent on the lean encoding, and on grids.
pub(crate) const LEAN_FIRST_SOLUTION_SHARE: f64 = 3.0;

/// That encoding gets turns if it has at most this part of the usual one's literals: to decide, and
/// to optimise, where it takes its time from three other methods.
pub(crate) const LEAN_SIZES: [f64; 2] = [0.6, 0.25];

/// A formula that takes a second to load is tried on grids first.
pub(crate) const HUGE_LOADING: u64 = 30_000_000;

/// The first grid leaves a wide variable this many values.
pub(crate) const FIRST_GRID: i128 = 32;

/// A variable is wide if the grid drops all but one in this many of its values.
pub(crate) const MIN_GRID_STEP: i128 = 8;

/// A grid is tried if it has at most this part of the usual literals: with no solution, and with one.
pub(crate) const GRID_SIZES: [f64; 2] = [0.75, 0.25];

/// A descent on a grid begins with one in this many parts of the gap.
pub(crate) const GRID_GAIN: i128 = 16;

/// A formula that takes a third of a second to load is tried on samples too. Their clock starts
/// behind the others, by this part of that effort.
pub(crate) const SAMPLED_LOADING: u64 = 10_000_000;
pub(crate) const SAMPLES_LEAD: f64 = 0.25;

/// Their share of a thread until there is a solution. One gets this part of a turn for its solver,
pub(crate) const SAMPLES_SHARE: f64 = 0.5;
pub(crate) const SAMPLES_PER_TURN: u64 = 16;

/// and this many times as much to be drawn.
pub(crate) const DRAWING_FACTOR: u64 = 4;

/// The share of the variables that a sample leaves open at first, and its factor after a refutation.
pub(crate) const FIRST_SAMPLE_SHARE: f64 = 0.25;
pub(crate) const SAMPLE_GROWTH: f64 = 1.5;

/// Outside these shares, samples are given up.
pub(crate) const SAMPLE_SHARES: Range<f64> = 0.03..0.9;

/// A method's share of a thread when its turns bring nothing, and when each does.
pub(crate) const DESCENT_SHARES: (f64, f64) = (3.0, 4.0);
pub(crate) const LEAN_SHARES: (f64, f64) = (1.0, 4.0);
pub(crate) const CORE_SHARES: (f64, f64) = (1.0, 4.0);
pub(crate) const NEIGHBOURHOOD_SHARES: (f64, f64) = (1.0, 12.0);
pub(crate) const SPLIT_SHARES: (f64, f64) = (0.25, 10.0);

/// Descent doubles its step after a call that took less than this part of its turn.
pub(crate) const EASY_SHARE: u64 = 8;

/// What descent keeps of its step after a refutation, and after a spent budget.
pub(crate) const KEPT_STEPS: [(i128, i128); 2] = [(2, 3), (1, 4)];

/// The same for a command. It learns nothing for later, so each refutation costs about as much as
/// the last one will.
pub(crate) const COMMAND_KEPT_STEPS: [(i128, i128); 2] = [(1, 64), (1, 32)];

/// How often the values of a start that clash are dropped, before it only guides the solver.
pub(crate) const START_ATTEMPTS: usize = 50;

/// The conflicts for each such attempt.
pub(crate) const START_CONFLICTS: u64 = 10_000;

/// Where there are search annotations, the solver's own decisions get this many times their effort.
pub(crate) const FREE_TURNS: u64 = 2;

/// Each decision looks at all the variables that compete for it, so more are taken in their order.
pub(crate) const MAX_COMPARED_LISTS: usize = 2000;

/// The conflicts for each attempt to make a core smaller, or to pay more for it.
pub(crate) const CORE_CONFLICTS: u64 = 200;

/// A larger core is not tried without each of its literals, which takes quadratic time.
pub(crate) const MAX_MINIMISED_CORE: usize = 200;

/// The effort for a neighbourhood. Many small ones gain more than a few large ones.
pub(crate) const NEIGHBOURHOOD_EFFORT: f64 = 400_000.0;

/// One that would take this many times that effort to load is given up while it is encoded.
pub(crate) const MAX_OVERSIZE: u64 = 16;

/// A command gets this many times as much, since starting it takes some milliseconds.
pub(crate) const COMMAND_FACTOR: f64 = 4.0;

/// So many neighbourhoods that bring nothing add as much again, and so they grow.
pub(crate) const FAILURES_PER_GROWTH: f64 = 40.0;

/// After this many, some look for another solution of the same cost.
pub(crate) const PATIENCE: u64 = 5;

/// What presolve takes for each constraint and variable when it narrows to a neighbourhood.
pub(crate) const TICKS_PER_CONSTRAINT: u64 = 20;

/// The share of the variables that a kind of neighbourhood frees at first.
pub(crate) const FIRST_SHARE: f64 = 0.2;

/// That share changes by at least this part of itself after a refutation or a spent budget.
pub(crate) const ADAPTATION: f64 = 0.08;

/// What is left of a kind's past gains and effort after each call.
pub(crate) const FADING: f64 = 0.95;

/// Each kind counts as having gained this much more, so that none is given up.
pub(crate) const HOPE: f64 = 0.3;

/// A variable with this many thresholds may be a time, whose order matters more than its value.
pub(crate) const MIN_TIME_VALUES: i128 = 16;

/// With more arrays than this, they are not told apart.
pub(crate) const MAX_FAMILIES: usize = 64;

/// A constraint over more variables than this says little about which of them belong together.
pub(crate) const MAX_LINKING_SCOPE: usize = 200;

/// The restarts for the relaxation of one part of a split problem.
pub(crate) const PART_RESTARTS: usize = 10;

/// A relaxation visits this many entries in a tick.
pub(crate) const ENTRIES_PER_TICK: usize = 12;

/// A value of the relaxation that is this near to an integer counts as that.
pub(crate) const WHOLE_TOLERANCE: f64 = 0.02;

/// What a first split on a variable is taken to gain, in mean gains: with two values, and with more.
pub(crate) const FIRST_GAINS: [f64; 2] = [2.0, 0.5];

/// A side that gains nothing counts with this part of the mean, so that the other side still matters.
pub(crate) const LEAST_GAIN: f64 = 0.001;

/// Splits spend one part in this many on solutions near their relaxations.
pub(crate) const ROUNDING_SHARE: u64 = 4;

/// There, a variable keeps one more value on each side for every this many that it has.
pub(crate) const VALUES_PER_SPARE: i128 = 200;

/// The first slice of a cost that is one variable has one in this many of the values left.
pub(crate) const FIRST_SLICES: i128 = 32;

/// The open parts stop growing at this many domains, which take about 100 MB.
pub(crate) const MAX_HELD_DOMAINS: usize = 1_000_000;

/// Connectivity is by vertex elimination while that takes this many gates for each edge, which
/// covers the grids of puzzles. In denser graphs, distances are smaller.
pub(crate) const MAX_PATHS_PER_EDGE: u64 = 200;

/// A conflict starts from the smallest of this many cores. Each costs one call, on all constraints.
pub(crate) const CORE_SAMPLES: usize = 8;

/// The samples after the first assume this many constraints in all, at most.
pub(crate) const MAX_SAMPLED_MEMBERS: usize = 80_000;

/// What a solver with selectors may spend on a question, at least and at first, before the
/// constraints are also translated without them: presolve refutes at once what may take it hours.
pub(crate) const SELECTOR_CONFLICTS: (u64, u64) = (200, 10_000);

/// A conflict of this many members or more is translated anew once it has shrunk by this ratio,
/// since every model that a solver finds covers the whole formula.
pub(crate) const MIN_REBUILT_MEMBERS: usize = 32;
pub(crate) const REBUILD_RATIO: usize = 4;

/// With this many blocking clauses, a region of an enumeration is split in two.
pub(crate) const MAX_BLOCKED: usize = 128;

/// The same for a command, which reads them all for each solution.
pub(crate) const MAX_BLOCKED_RERUN: usize = 4;

// Optimising with clasp.

/// The calls of clasp that optimise by turns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    /// The first call's time. Most small problems are done by then, and so get the same answer each time.
    pub(crate) first: Duration,
    /// Each round is this many times as long as the last, since a call forgets what the others learnt.
    pub(crate) growth: u32,
    /// A bound that is at least this far below the best cost gets a call of its own.
    pub(crate) probed_gap: i128,
}

impl Default for Pace {
    fn default() -> Self {
        Self {
            first: Duration::from_millis(500),
            growth: 8,
            probed_gap: 16,
        }
    }
}

/// What clasp takes to read a program.
pub(crate) const CLASP_NANOS_PER_LITERAL: u64 = 600;

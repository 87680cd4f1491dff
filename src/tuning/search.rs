//! The search. Effort is counted in the linked SAT solver's ticks, of which a second has some 30 million.

use std::time::Duration;

// What work costs.

/// What a command's time is worth.
pub(crate) const TICKS_PER_MICROSECOND: u64 = 30;

/// What a command may take for each conflict of a budget. Starting it costs as much as hundreds.
pub(crate) const TICKS_PER_CONFLICT: u64 = 20_000;

/// What the linked solver does not count: to start a call,
#[cfg(feature = "cadical")]
pub(crate) const TICKS_PER_CALL: u64 = 500;

/// and to take in one literal of a clause, or give the value of one variable.
pub(crate) const TICKS_PER_LITERAL: u64 = 3;

/// What clasp takes to read one literal.
pub(crate) const CLASP_TICKS_PER_LITERAL: u64 = 18;

/// What the checker takes for one term or formula.
pub(crate) const TICKS_PER_EXPRESSION: u64 = 2;

/// What presolve takes for each constraint.
pub(crate) const TICKS_PER_CONSTRAINT: u64 = 20;

/// What HiGHS takes to begin, for a simplex iteration, and between two looks at its limits. Each is a
/// fixed part, and a part for each coefficient.
#[cfg(feature = "highs")]
pub(crate) const MIP_TICKS: [(u64, f64); 3] = [(50_000, 120.0), (500, 0.02), (1000, 5.0)];

/// A round of HiGHS's cuts takes as long as so many of those looks.
#[cfg(feature = "highs")]
pub(crate) const CHECKS_PER_CUT_ROUND: u64 = 30;

/// The literals that a resource takes for each time at which a task may start, or else for each pair of tasks.
pub(crate) const RESOURCE_LITERALS: (i128, i128) = (100, 1000);

// Turns.

/// The shortest turn of a method.
pub(crate) const FIRST_TURN: u64 = 1_000_000;

/// The same for clasp. Most small problems are done by then, and so get the same answer each time.
pub(crate) const FIRST_CLASP_TURN: u64 = 15_000_000;

/// A turn takes this part of all the effort so far. Shorter ones keep restarting the solver.
pub(crate) const TURNS_PER_DOUBLING: u64 = 6;

/// One thread works alone for this long, so that a small problem gets the same answer with any number.
pub(crate) const SOLO_EFFORT: u64 = 4_000_000;

/// The same for a command.
pub(crate) const SOLO_TIME: Duration = Duration::from_secs(1);

/// A turn that closes this part of the gap by its bound is a full success.
pub(crate) const GOOD_GAIN: f64 = 0.15;

/// A method's share of a thread: until there is a solution, when its turns bring nothing, and when each does.
pub(crate) const DESCENT_SHARES: [f64; 3] = [8.0, 3.0, 4.0];
pub(crate) const COMPACT_SHARES: [f64; 3] = [3.0, 1.0, 4.0];
pub(crate) const CORE_SHARES: [f64; 3] = [1.0, 1.0, 4.0];
pub(crate) const DIVE_SHARES: [f64; 3] = [1.0; 3];
pub(crate) const NEIGHBOURHOOD_SHARES: [f64; 3] = [1.0, 1.0, 12.0];
pub(crate) const ANNEALING_SHARES: [f64; 3] = [1.0, 3.0, 12.0];

/// The same for HiGHS's relaxation and its branch and bound: on most problems, and on those that suit it.
#[cfg(feature = "highs")]
pub(crate) const RELAXATION_SHARES: [[f64; 3]; 2] = [[0.5, 0.5, 1.0], [6.0, 6.0, 8.0]];
#[cfg(feature = "highs")]
pub(crate) const MIP_SHARES: [[f64; 3]; 2] = [[1.0, 0.5, 6.0], [8.0, 2.0, 8.0]];

/// On those, descent keeps this part of its shares.
pub(crate) const LINEAR_HANDICAP: f64 = 0.25;

/// A problem suits HiGHS if this share of it is linear, and its CNF has this many literals for each
/// of its coefficients.
pub(crate) const LINEAR_SHARE: f64 = 0.9;
pub(crate) const LITERALS_PER_COEFFICIENT: u64 = 10;

/// A larger program would take HiGHS far longer than any search is given.
#[cfg(feature = "highs")]
pub(crate) const MAX_MIP_SIZE: u64 = 3_000_000;

/// Its branch and bound gets no row with a larger coefficient. On far larger ones its presolve can crash.
#[cfg(feature = "highs")]
pub(crate) const MAX_BRANCHED_COEFFICIENT: i128 = 100_000_000;

/// HiGHS probes no larger program. That may take seconds, in which it cannot be paused.
#[cfg(feature = "highs")]
pub(crate) const MAX_PROBED_SIZE: u64 = 5000;

/// A column with a wider range is continuous for HiGHS, until this many solutions in a row are fractional.
#[cfg(feature = "highs")]
pub(crate) const WIDE_COLUMN: i128 = 100;
#[cfg(feature = "highs")]
pub(crate) const FRACTIONAL_SOLUTIONS: u32 = 3;

/// A formula of this many literals must be worth twice its loading, one of twice as many three times, and so on.
pub(crate) const HUGE_FORMULA: u64 = 4_000_000;

/// Without a new solution for this long, a trial within narrow ranges gives way to a wider one.
pub(crate) const TRIAL_PATIENCE: u64 = 20_000_000;

/// And a search whose whole formula is past a limit ends with that error.
pub(crate) const PATIENCE_AFTER_REFUSAL: u64 = 300_000_000;

// The whole formula.

/// When narrowing is judged, a domain counts with at most this many values: beyond, it has digits either way.
pub(crate) const WEIGHED_DOMAIN: i128 = 16_384;

/// The compact encoding gets turns if it has at most this part of the usual one's literals: to decide,
/// and to optimise, where it takes its time from three other methods.
pub(crate) const COMPACT_SIZES: [f64; 2] = [0.6, 0.25];

/// A bound's step doubles after a call that took less than this part of its turn.
pub(crate) const EASY_SHARE: u64 = 8;

/// What is kept of the step after a refutation, and after a spent budget.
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

/// The conflicts for a brief call: with random phases, to make a core smaller, or to pay more for it.
pub(crate) const FEW_CONFLICTS: u64 = 200;

/// A larger core is not tried without each of its literals, which takes quadratic time.
pub(crate) const MAX_MINIMISED_CORE: usize = 200;

/// The relaxation's weights are rounded down until its room is about this, which keeps its encoding small.
pub(crate) const RELAXED_ROOM: i128 = 60;

/// It is encoded once its room is below this part of its range, and again each time the room has halved.
pub(crate) const RELAXED_SHARE: i128 = 8;

// Dives.

/// The steps of one propagation, after which it only checks forward.
pub(crate) const PROPAGATION_STEPS: usize = 200_000;

/// A decision for the variable with the fewest values looks at no more than this many.
pub(crate) const COMPARED_CHOICES: usize = 2000;

/// A dive gives up after this many values of one variable, and dives do after this many dead ends.
pub(crate) const TRIED_VALUES: usize = 32;
pub(crate) const MAX_DIVES: u32 = 60;

/// A variable with this many values may be a time or an amount, whose order matters more than its value.
pub(crate) const MIN_QUANTITY_VALUES: i128 = 16;

// Neighbourhoods.

/// The effort for a neighbourhood. Many small ones gain more than a few large ones.
pub(crate) const NEIGHBOURHOOD_EFFORT: u64 = 400_000;

/// A command gets this many times as much, since starting it takes some milliseconds, and HiGHS this many.
pub(crate) const COMMAND_FACTOR: u64 = 4;
#[cfg(feature = "highs")]
pub(crate) const MIP_FACTOR: u64 = 8;

/// One that would take this many times its effort to load is given up while it is encoded.
pub(crate) const MAX_OVERSIZE: u64 = 8;

/// The kinds of neighbourhood share this much time whatever they gain, beside 1 for the best kind.
pub(crate) const EXPLORATION: f64 = 0.25;

/// So many neighbourhoods that bring nothing add as much effort again, and so they grow.
pub(crate) const FAILURES_PER_GROWTH: u64 = 40;

/// After this many, some look for another solution of the same cost.
pub(crate) const PATIENCE: u64 = 5;

/// The most variables that a kind of neighbourhood frees at first.
pub(crate) const FIRST_FREED: f64 = 30.0;

/// That number changes by at least this part of itself after a refutation or a spent budget.
pub(crate) const ADAPTATION: f64 = 0.08;

/// An array follows from the earlier ones if they settle this share of it.
pub(crate) const FOLLOWING_SHARE: f64 = 0.75;

/// A constraint over more variables than this says little about which of them belong together.
pub(crate) const MAX_LINKING_SCOPE: usize = 200;

// Annealing.

/// One kind of move is tried for this long at a time.
pub(crate) const MOVES_EFFORT: u64 = 20_000;

/// The temperature follows what this many of the last worse moves would have cost.
pub(crate) const SAMPLED_RISES: usize = 200;

// Conflicts.

/// Among more constraints than this, propagation and the relaxation are asked first whom they blame.
pub(crate) const MIN_SUSPECTED_MEMBERS: usize = 1000;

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

// Enumeration.

/// With this many blocking clauses, a region of an enumeration is split in two.
pub(crate) const MAX_BLOCKED: usize = 128;

/// The same for a command, which reads them all for each solution.
pub(crate) const MAX_BLOCKED_RERUN: usize = 4;

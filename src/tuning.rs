//! Every threshold by which an encoding is chosen, with its reason.

use std::time::Duration;

/// Sizes count clauses unless they say otherwise.
#[derive(Clone, Debug)]
pub(crate) struct Tuning {
    /// A variable with at most this many values always gets a literal for each: they cost
    /// little more than digits, and propagate better.
    pub(crate) narrow: i128,
    /// A variable with more values than this gets binary digits: a solver would spend its time
    /// walking up and down the order literals.
    pub(crate) wide: i128,
    /// Between the two, the widest variables get digits until the others' order encoding is
    /// about this small. A solver reads that many clauses in a few seconds.
    pub(crate) order_budget: i128,
    /// The same for a variable that is only asked which value it has. Digits serve that far worse.
    pub(crate) value_budget: i128,
    /// Up to here a sum of three addends, or a product, is written out case by case.
    pub(crate) short_sum: i128,
    /// Up to here an equation of three addends is written over both order and value literals, if its
    /// variables have both. A larger one loses more by the second copy than it gains.
    pub(crate) twofold: i128,
    /// Up to here a sum is a tree or a decision diagram, which propagate fully.
    pub(crate) unary_sum: i128,
    /// Past this a tree gives way to a mixed radix of a quarter of its size, which solves as fast.
    pub(crate) small_tree: i128,
    /// Up to here a larger sum has digits in a mixed radix, which still finds every conflict by
    /// propagation. Beyond, it gets binary adders.
    pub(crate) radix_sum: i128,
    /// A sum that has adders is repeated in coarse units, in a tree of up to this size.
    pub(crate) coarse_sum: i128,
    /// An objective is bounded again and again, so its tree may be this large.
    pub(crate) unary_objective: i128,
    /// The same for its mixed radix.
    pub(crate) radix_objective: i128,
    /// The same for its tree in coarse units.
    pub(crate) coarse_objective: i128,
    /// The limits on one sum shrink when all the sums together would need more than this.
    pub(crate) sum_budget: i128,
    /// At most one of up to this many literals is said pair by pair, without helpers.
    pub(crate) pairwise: usize,
    /// A table with more than three columns is written as clauses over prefixes when it allows
    /// at least one in this many tuples: it then prunes too little to repay a diagram's
    /// helpers, unless the diagram is much smaller than the table.
    pub(crate) dense_table: i128,
    /// Tuples with `*` are spelled out while the table gets at most this many times as long. Whole
    /// tuples can share their beginnings and ends.
    pub(crate) spelled_tuples: i128,
    /// Otherwise they are tested apart if there are this many whole tuples for each; at least 1.
    pub(crate) whole_tuples: usize,
    /// While all wider tables together have at most this many cells, each is written once for each
    /// column, so that it propagates toward them all.
    pub(crate) table_budget: usize,
    /// A table of two columns gets support clauses while they have at most this many times the
    /// literals of its conflicts.
    pub(crate) support_ratio: usize,
    /// In ASP, a sum of at least this many addends is a weight rule.
    pub(crate) native_addends: usize,
    /// In ASP, at most one of this many literals or more is a weight rule.
    pub(crate) native_choices: usize,
    /// In OPB, and in a weight rule with many values, an addend with up to this many has a term for
    /// each step between them, which propagates its bounds.
    /// One with more has a term for each binary digit.
    pub(crate) unary_term: i128,
    /// A weighted inequality is a decision diagram unless that is this many times as large as a tree.
    pub(crate) diagram_factor: i128,
    /// An inequality of two wide variables is repeated on the order encoding of this many top digits.
    /// Fewer propagate too little, and more outweigh the adder.
    pub(crate) block_digits: usize,
    /// Cycles of differences are forbidden where at least one difference in this many is half of an
    /// equation. Schedules have few: they have too many constants, and gain more from order literals.
    pub(crate) cycle_equations: usize,
    /// That is given up past this many paths, each of which is a clause.
    pub(crate) cycle_paths: usize,
    /// A circuit gets vertex elimination up to this many paths: a complete graph of about 75 nodes.
    pub(crate) circuit_paths: usize,
    /// A program of more literals is only counted at first, and made again if it is within the limit
    /// on output. A short problem is thus refused within a few hundred megabytes.
    pub(crate) kept_literals: u64,
    /// So many more are kept for each constraint. They take about the memory that the constraint
    /// itself has taken, and a problem that is merely long is encoded once.
    pub(crate) kept_per_constraint: u64,
}

impl Tuning {
    /// For a formula that is solved for a moment only, so that it must be quick to load.
    pub(crate) fn brief() -> Self {
        let size = 5000;
        Self {
            short_sum: size,
            unary_sum: size,
            small_tree: size,
            radix_sum: size,
            coarse_sum: size / 2,
            unary_objective: size,
            radix_objective: size,
            coarse_objective: size / 2,
            order_budget: 20 * size,
            value_budget: 20 * size,
            ..Self::default()
        }
    }

    /// clasp reads a program several times more slowly than a SAT solver does, and has weight rules.
    /// Digits spare it little where each value is shown by an atom all the same.
    pub(crate) fn for_clasp(shows_values: bool) -> Self {
        Self {
            order_budget: if shows_values { 5_000_000 } else { 500_000 },
            sum_budget: 500_000,
            short_sum: 5000,
            native_addends: 3,
            ..Self::default()
        }
    }

    /// Digits wherever they are smaller. They propagate less, and a solver gets through far more conflicts.
    pub(crate) fn lean() -> Self {
        let size = 700;
        Self {
            short_sum: size,
            unary_sum: size,
            small_tree: size,
            radix_sum: size,
            coarse_sum: size / 2,
            order_budget: 20 * size,
            value_budget: 1_000_000,
            ..Self::default()
        }
    }

    /// Other encodings for other threads; the first is the default.
    pub(crate) fn variant(index: usize) -> Self {
        let usual = Self::default();
        match index % 3 {
            0 => usual,
            1 => Self::lean(),
            _ => Self {
                unary_sum: 1_000_000,
                small_tree: 1_000_000,
                diagram_factor: 4,
                ..usual
            },
        }
    }
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            narrow: 64,
            wide: 8192,
            order_budget: 5_000_000,
            value_budget: 5_000_000,
            short_sum: 30_000,
            twofold: 1000,
            unary_sum: 100_000,
            small_tree: 20_000,
            radix_sum: 300_000,
            coarse_sum: 20_000,
            unary_objective: 60_000,
            radix_objective: 100_000,
            coarse_objective: 30_000,
            sum_budget: 6_000_000,
            pairwise: 24,
            dense_table: 50,
            spelled_tuples: 3,
            whole_tuples: 4,
            table_budget: 1_000_000,
            support_ratio: 2,
            native_addends: 4,
            native_choices: 6,
            unary_term: 64,
            diagram_factor: 1,
            block_digits: 6,
            cycle_equations: 3,
            cycle_paths: 1_000_000,
            circuit_paths: 300_000,
            kept_literals: 50_000_000,
            kept_per_constraint: 300,
        }
    }
}

/// Items in a block of output: about 400 kB of clauses, which stays in a core's cache.
pub(crate) const BLOCK_ITEMS: usize = 1 << 16;

/// Fewer blocks are formatted sooner than threads would start.
pub(crate) const MIN_SHARED_BLOCKS: usize = 4;

/// More threads than this, formatting blocks, would only wait for the one that writes.
pub(crate) const MAX_WRITERS: usize = 8;

/// Work that ends sooner shows no progress: it would only flicker.
pub(crate) const PROGRESS_DELAY: Duration = Duration::from_millis(700);

/// Progress is drawn this often, which is as fast as it can be read.
pub(crate) const PROGRESS_REFRESH: Duration = Duration::from_millis(100);

/// How long after a signal the last lines may wait for a reader that is not reading.
pub(crate) const GRACE: Duration = Duration::from_secs(2);

/// Bytes that are set aside, and freed when memory runs out: ample for removing the temporary files.
pub(crate) const RESERVE_BYTES: usize = 4 << 20;

// Reading.

/// How many bytes are looked at to tell a text's encoding: enough for an XML declaration.
pub(crate) const ENCODING_SAMPLE: usize = 1024;

/// How many lines, comments apart, are looked at to tell a language that is not read. Each
/// shows itself in its first few statements.
pub(crate) const FOREIGN_LINES: usize = 200;

/// A longer name gets no suggestion: comparing takes quadratic time, and nobody types one.
pub(crate) const MAX_MISSPELT: usize = 100;

/// From this many bytes of Sugar's language on, a second thread repays its start by preparing
/// the batches.
pub(crate) const PARALLEL_FROM: usize = 100_000;

/// How many bytes pest is given at once. Its tokens for that many stay in the cache.
pub(crate) const PIECE_BYTES: usize = 32 << 10;

/// A predicate's argument with more nodes is not compared with others: nested calls would take
/// quadratic time.
pub(crate) const MAX_COMPARED_NODES: usize = 64;

/// A call whose full size is past the limit may still be small, thanks to sharing. It gets this
/// fraction of the limit to show that, so that a refusal comes before time and memory are spent.
pub(crate) const TRIAL_SHARE: u64 = 20;

/// A variable takes the memory of about this many expressions.
pub(crate) const VARIABLE_COST: usize = 4;

/// An automaton with ranges in its transitions reads the variables' own values while they have
/// at most this many, which propagates best. Beyond, it reads the number of an interval.
pub(crate) const MAX_LETTERS: i128 = 256;

// Terms and formulas.

/// Rounds in which bounds pass up and down the terms. Presolve follows longer chains.
pub(crate) const BOUND_ROUNDS: usize = 8;

/// A term of a greater magnitude is worked out only as far as its comparison needs. Below this the
/// helpers that cut its operands would cost more than they save.
pub(crate) const MAX_EXACT_TERM: i128 = 1 << 64;

/// The same for a term with a power, whose helpers are as many as its exponents.
pub(crate) const MAX_EXACT_POWER: i128 = 1 << 16;

/// A power of a base with fewer values than this is looked up, and not multiplied out.
pub(crate) const MAX_LISTED_BASES: i128 = 4096;

/// A conjunction is spread over a clause of at most this many other literals; in a longer
/// clause, a helper is smaller than the copies.
pub(crate) const MAX_COPIED_LITERALS: usize = 3;

/// A sum is tested against this many ranges one by one; for more, it gets a name.
pub(crate) const MAX_TESTED_RANGES: usize = 3;

/// A named sum's domain keeps its gaps while that takes at most this many pairs of ranges a step.
pub(crate) const MAX_RANGE_PAIRS: usize = 1024;

// Tabulation.

/// Steps of evaluation for one formula.
pub(crate) const STEPS_PER_FORMULA: i128 = 5_000_000;

/// Steps of evaluation for all formulas together, which take about a tenth of a second.
pub(crate) const TABULATION_STEPS: i128 = 20_000_000;

/// A longer formula is given up, so that trying each formula of a problem takes linear time.
pub(crate) const MAX_SCRIPT_STEPS: usize = 200;

/// A table is kept if it lists at most this many pairs for each value. A denser one outgrows the helpers.
pub(crate) const PAIRS_PER_VALUE: usize = 8;

/// A function of one variable is listed for at most this many values, which each get a literal.
pub(crate) const MAX_LISTED_RESULTS: i128 = 8192;

// Global constraints.

/// Tasks too high to run together are also kept apart pair by pair, while that takes at most this
/// many clauses for a resource. Their order is then a literal to learn from.
pub(crate) const MAX_DISJUNCTION_CLAUSES: i128 = 100_000;

/// Items are told apart pair by pair, and not value by value, if one has more values than this,
/// which makes it a binary number, unless the pairs are more than the values.
pub(crate) const MAX_COUNTED_VALUES: i128 = 4096;

/// Likewise if they have more than this many values for each pair of them.
pub(crate) const VALUES_PER_PAIR: i128 = 16;

/// A check of a resource at an origin compares variables where one at a time tests them, which costs
/// about a clause for each time. So times win until origins are so wide as to be binary numbers.
pub(crate) const MAX_TIMES: i128 = 2048;

/// Nor do times win when they need more indicators than this, and more than the origins would.
pub(crate) const MAX_TIMED_INDICATORS: i128 = 400_000;

// The search. Effort is counted in the linked solver's ticks, of which a second has some 30 million.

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

/// The same for descent on the lean encoding.
pub(crate) const LEAN_FIRST_SOLUTION_SHARE: f64 = 3.0;

/// That encoding gets turns if it has at most this part of the usual one's literals: to decide, and
/// to optimise, where it takes its time from three other methods.
pub(crate) const LEAN_SIZES: [f64; 2] = [0.6, 0.25];

/// A method's share of a thread when its turns bring nothing, and when each does.
pub(crate) const DESCENT_SHARES: (f64, f64) = (3.0, 4.0);
pub(crate) const LEAN_SHARES: (f64, f64) = (1.0, 4.0);
pub(crate) const CORE_SHARES: (f64, f64) = (1.0, 4.0);
pub(crate) const NEIGHBOURHOOD_SHARES: (f64, f64) = (1.0, 12.0);

/// Descent doubles its step after a call that took less than this part of its turn.
pub(crate) const EASY_SHARE: u64 = 8;

/// How often the values of a start that clash are dropped, before it only guides the solver.
pub(crate) const START_ATTEMPTS: usize = 50;

/// The conflicts for each such attempt.
pub(crate) const START_CONFLICTS: u64 = 10_000;

/// Search annotations are followed for this many times the effort of loading the formula. Where they
/// lead to a solution at all, they mostly do so with few conflicts.
pub(crate) const GUIDED_LOADINGS: u64 = 3;

/// Each decision looks at all the variables that compete for it, so more are taken in their order.
pub(crate) const MAX_COMPARED_LISTS: usize = 2000;

/// The conflicts for each attempt to make a core smaller, or to pay more for it.
pub(crate) const CORE_CONFLICTS: u64 = 200;

/// A larger core is not tried without each of its literals, which takes quadratic time.
pub(crate) const MAX_MINIMISED_CORE: usize = 200;

/// The effort for a neighbourhood. Many small ones gain more than a few large ones.
pub(crate) const NEIGHBOURHOOD_EFFORT: f64 = 400_000.0;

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

// FlatZinc.

/// Search annotations nest a few levels, and the grammar takes much stack for each.
pub(crate) const MAX_ANNOTATION_NESTING: usize = 64;

/// A variable stays if this many definitions nest in its own, so that a chain of any length can be
/// read. One variable in so many costs next to nothing.
pub(crate) const MAX_DEFINITION_DEPTH: usize = 100;

/// The most levels of nesting that a definition usually adds to those of its operands.
pub(crate) const LEVELS_PER_DEFINITION: usize = 8;

/// A bound that presolve leaves this far out comes from the 64 bits, and not from the problem.
pub(crate) const NO_BOUND: i128 = 1 << 48;

/// Where there is none, this is assumed. The sum of two such numbers fits gringo's 32 bits, and
/// the product of four fits the normal form.
pub(crate) const ASSUMED_BOUND: i128 = 1_000_000_000;

// Presolve.

/// A total's equation is taken out if that leaves at most this many inequalities on its sum.
pub(crate) const MAX_TESTS_OF_TOTAL: usize = 2;

/// An equation of up to this many addends is tried as a name for each of its subsums.
pub(crate) const MAX_COMMON_ADDENDS: usize = 4;

/// Entries of the linear relaxation that are visited in all, which takes some hundredths of a second.
pub(crate) const RELAXATION_STEPS: usize = 20_000_000;

/// The gradient steps between two restarts, and the most restarts.
pub(crate) const STEPS_PER_RESTART: usize = 64;
pub(crate) const MAX_RESTARTS: usize = 200;

/// The relaxation's weights are rounded down until its room is about this, which keeps its encoding small.
pub(crate) const RELAXED_ROOM: i128 = 60;

/// It is encoded once its room is below this part of its range, and again each time the room has halved.
pub(crate) const RELAXED_SHARE: i128 = 8;

/// A product's values are listed one by one up to this many pairs; past it, their hull is used.
pub(crate) const MAX_LISTED_PRODUCTS: i128 = 4096;

/// Steps allowed for each variable that a constraint mentions, and beyond those. Ordinary problems
/// need a few passes; `x < y, y < x` over wide domains would need billions.
pub(crate) const STEPS_PER_OCCURRENCE: usize = 30;
pub(crate) const SPARE_STEPS: usize = 2_000_000;

/// A smaller clique, unless it needs all its values, says no more than its pairs.
pub(crate) const MIN_CLIQUE: usize = 5;

/// A factor of a fixed product is tried value by value if it has at most this many.
pub(crate) const MAX_TRIED_FACTORS: i128 = 1 << 16;

/// Most tuples fail on an early cell, and a cell is quick to test.
pub(crate) const CELLS_PER_STEP: usize = 32;

/// Rounds of updates; the weights hardly move after these.
pub(crate) const SURROGATE_ROUNDS: usize = 300;

/// The total is rounded down until its room is about this, which keeps its encoding small.
pub(crate) const SURROGATE_ROOM: i128 = 100;

/// The total is kept if its room, as a share of its range, is this far below the rows' mean.
pub(crate) const SURROGATE_TIGHTENING: f64 = 0.6;

/// Scaling a set spreads it into single values. Past this many, the hull is used instead.
pub(crate) const MAX_SPREAD: i128 = 4096;

/// Sorting a table costs about as much as this many scans.
pub(crate) const SCANS_BEFORE_INDEX: usize = 32;

// The clause encoder, where no test or thread varies it.

/// A longer constraint gets no tree in coarse units: its rounding adds up, and it only slows the solver.
pub(crate) const MAX_COARSE_ADDENDS: usize = 16;

/// A set of at most this many values is tested value by value.
pub(crate) const FEW_VALUES: i128 = 3;

/// A pair of binary numbers takes about this many literals to differ.
pub(crate) const LITERALS_PER_PAIR: i128 = 100;

/// Each order literal of an addend is in the rule, and in the solver's reasons. Beyond one for each
/// addend, more than this many make those too long to learn from.
pub(crate) const MAX_EXTRA_LITERALS: i128 = 2500;

/// A diagram is built by recursion, one level for each addend.
pub(crate) const MAX_DIAGRAM_ADDENDS: usize = 2000;

/// More columns than this propagate no better than binary adders.
pub(crate) const MAX_RADIX_COLUMNS: u32 = 6;

/// Digits are read from value literals. With several addends of more values than this, those
/// literals are most of the encoding, and adders do as well with a tenth of the size.
pub(crate) const MAX_RADIX_VALUES: i128 = 256;

/// An equation gets no mixed radix if its addends have fewer than one in this many of the values
/// between their bounds, as products do. Bounds say little there, and adders are far smaller.
pub(crate) const SPARSE_ADDENDS: i128 = 3;

/// Taken in sequence, the first decisions use up neighbouring values and leave a lopsided rest. With
/// more value literals than this a solver takes long to recover, so they are scattered.
pub(crate) const MAX_IN_SEQUENCE: usize = 30_000;

/// A program of up to this many literals is never refused here: it is measured by writing it.
pub(crate) const SMALL_PROGRAM: u64 = 1 << 20;

/// Estimates are rough, so work up to this many literals is done first and measured afterwards.
pub(crate) const TRIED_LITERALS: i128 = 1 << 24;

/// An answer set shows the digits of a variable with more values than this.
pub(crate) const MAX_SHOWN_VALUES: i128 = 1 << 16;

// The facts.

/// A sum is split by the value of its high digits into at most this many cases.
pub(crate) const MAX_DIGIT_CASES: i128 = 4;

/// Up to this many pairs of factors, each pair gets a clause of its own.
pub(crate) const MAX_PRODUCT_PAIRS: i128 = 16;

/// Each value of the smaller factor gets an equation if that grounds to about this many rules.
pub(crate) const MAX_CASE_RULES: i128 = 20_000;

/// A factor with at most this many values is split into cases however wide the other is.
pub(crate) const FEW_FACTORS: i128 = 4;

/// A set of at most this many values becomes a unary table, where bounds cannot say it in a clause.
pub(crate) const MAX_LISTED_VALUES: i128 = 64;

/// It also has at most this many values for each bound that it spares. Bounds propagate better.
pub(crate) const VALUES_PER_BOUND: i128 = 2;

/// Variables of at most this many values are compared for equality value by value. Wider ones
/// are better served by bounds.
pub(crate) const MAX_EQUATED_VALUES: i128 = 16;

/// A variable with at most this many values gains nothing from digits.
pub(crate) const NARROW_IN_FACTS: i128 = 256;

/// Differences of wide variables are left whole while their values add up to at most this many,
/// which takes about ten seconds to ground. Whole variables propagate better.
pub(crate) const WHOLE_RULES: i128 = 3_000_000;

/// In a sum that is no difference, two variables with more values than this are taken bit by bit.
/// Narrower ones solve faster as the solver's own weighted sum.
pub(crate) const WEIGHED_VALUES: i128 = 4096;

/// A disjunction of conjunctions is multiplied out up to this many clauses. Past that, a
/// conjunction gets a Boolean, whose definition costs its clauses and those of its negation.
pub(crate) const MAX_DISTRIBUTED: usize = 9;

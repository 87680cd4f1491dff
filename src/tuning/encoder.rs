//! The clause encoder.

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
    /// An inequality of two wide variables is repeated on the order encoding of this many top digits.
    /// Fewer propagate too little, and more outweigh the adder.
    pub(crate) block_digits: usize,
    /// A circuit gets vertex elimination up to this many paths: a complete graph of about 75 nodes.
    pub(crate) circuit_paths: i128,
    /// Past this many literals, a program that is estimated to pass the limit on output is only counted,
    /// and made again if it is within it after all. It is thus refused within a few hundred megabytes.
    pub(crate) kept_literals: u64,
}

impl Tuning {
    /// Gives a constraint's sum about this many clauses, and the order literals twenty times that.
    fn small(size: i128) -> Self {
        Self {
            short_sum: size,
            unary_sum: size,
            small_tree: size,
            radix_sum: size,
            coarse_sum: size / 2,
            order_budget: 20 * size,
            ..Self::default()
        }
    }

    /// For a formula that is solved for a moment only, so that it must be quick to load.
    pub(crate) fn brief() -> Self {
        let size = 5000;
        Self {
            unary_objective: size,
            radix_objective: size,
            coarse_objective: size / 2,
            value_budget: 20 * size,
            ..Self::small(size)
        }
    }

    /// clasp reads a program several times more slowly than a SAT solver does, and has weight rules.
    /// Digits spare it little where each value is shown by an atom all the same.
    pub(crate) fn for_clasp(shows_values: bool) -> Self {
        let usual = Self::default();
        Self {
            order_budget: if shows_values {
                usual.order_budget
            } else {
                500_000
            },
            sum_budget: 500_000,
            short_sum: 5000,
            ..usual
        }
    }

    /// Digits wherever they are smaller. They propagate less, and a solver gets through far more conflicts.
    pub(crate) fn compact() -> Self {
        Self {
            value_budget: 1_000_000,
            ..Self::small(700)
        }
    }

    /// Other encodings for other threads; the first is the default.
    pub(crate) fn variant(index: usize) -> Self {
        let usual = Self::default();
        match index % 3 {
            0 => usual,
            1 => Self::compact(),
            _ => Self {
                unary_sum: 1_000_000,
                small_tree: 1_000_000,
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
            native_addends: 3,
            native_choices: 6,
            unary_term: 64,
            block_digits: 6,
            circuit_paths: 75_000,
            kept_literals: 50_000_000,
        }
    }
}

// What no test or thread varies.

/// A longer constraint gets no tree in coarse units: its rounding adds up, and it only slows the solver.
pub(crate) const MAX_COARSE_ADDENDS: usize = 16;

/// A cumulative's check at an origin compares two wide variables, which costs as much as this many
/// checks at a time.
pub(crate) const TIMES_PER_ORIGIN: i128 = 8;

/// A set of at most this many values is tested value by value.
pub(crate) const FEW_VALUES: i128 = 3;

/// A pair of binary numbers takes about this many literals to differ.
pub(crate) const LITERALS_PER_PAIR: i128 = 100;

/// Each order literal of an addend is in the rule, and in the solver's reasons. Beyond one for each
/// addend, more than this many make those too long to learn from.
pub(crate) const MAX_EXTRA_LITERALS: i128 = 2500;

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

/// clasp holds a weight in 31 bits. Larger ones are split into levels of this many binary digits.
pub(crate) const LEVEL_BITS: usize = 30;

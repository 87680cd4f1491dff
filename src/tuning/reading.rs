//! Reading.

/// A zero among this many first bytes shows that a file is not text in an encoding that is read.
pub(crate) const TEXT_SAMPLE: usize = 1024;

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

// FlatZinc.

/// Search annotations nest a few levels, and the grammar takes much stack for each.
pub(crate) const MAX_ANNOTATION_NESTING: usize = 64;

/// A variable stays if this many definitions nest in its own, so that a chain of any length can be
/// read. One variable in so many costs next to nothing.
pub(crate) const MAX_DEFINITION_DEPTH: usize = 100;

/// The most levels of nesting that a definition usually adds to those of its operands.
pub(crate) const LEVELS_PER_DEFINITION: usize = 8;

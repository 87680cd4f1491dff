//! The choices that a user makes about a translation.

mod encodings;

pub(crate) use encodings::{Encoding, Family, Request, Requests};

/// What a problem is translated to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// ASP facts, for a first-order encoding.
    Facts,
    /// A ground ASP program in clasp's own format.
    Aspif,
    /// A ground ASP program in the smodels format.
    Lparse,
    /// DIMACS CNF. An objective is ignored.
    Cnf,
    /// Weighted CNF, as in the MaxSAT Evaluations since 2022.
    Wcnf,
    /// Weighted CNF with a `p wcnf` header, for clasp and older MaxSAT solvers.
    WcnfLegacy,
    /// Linear constraints over Booleans, as in the pseudo-Boolean competition.
    Opb,
    /// An integer linear program in the CPLEX LP format.
    Lp,
    /// An integer linear program in free MPS. It always minimises.
    Mps,
}

/// How a solver's models relate to the problem's solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Models {
    /// One model for each solution.
    Exact,
    /// One for each solution once helper variables are ignored; the output is smaller.
    Projected,
}

/// How the ground formats represent integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum IntEncoding {
    /// Chosen for each variable and each constraint.
    #[default]
    Auto,
    /// The order encoding throughout.
    Order,
    /// Binary digits throughout.
    Log,
    /// A literal for each value, throughout.
    Direct,
}

/// Sizes past which work is refused. Each has a flag of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How deep expressions may nest, predicate calls included.
    pub max_nesting: usize,
    /// How many expressions predicates and templates may expand to.
    pub max_expansion: u64,
    /// Bytes of input, after decompression.
    pub max_input: u64,
    /// Bytes of output.
    pub max_output: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_nesting: 20_000,
            max_expansion: 20_000_000,
            max_input: 1 << 30,
            max_output: 4 << 30,
        }
    }
}

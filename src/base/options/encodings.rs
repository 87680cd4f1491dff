//! The names of the encodings, and a user's choices among them.
//!
//! One table holds every name, so that `--encode`, `--list-encodings`, `--stats` and `--annotate`
//! cannot disagree.

use std::fmt;
use std::num::NonZeroUsize;
use std::str::FromStr;

/// A kind of constraint that has several encodings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Family {
    Sum,
    AtMostOne,
    AllDifferent,
    Table,
    Cumulative,
    Circuit,
}

impl Family {
    pub(crate) const ALL: [Self; 6] = [
        Self::Sum,
        Self::AtMostOne,
        Self::AllDifferent,
        Self::Table,
        Self::Cumulative,
        Self::Circuit,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Sum => "sum",
            Self::AtMostOne => "at-most-one",
            Self::AllDifferent => "alldifferent",
            Self::Table => "table",
            Self::Cumulative => "cumulative",
            Self::Circuit => "circuit",
        }
    }
}

/// Declares [`Encoding`] from a row for each: its family, its name, and what the list says of it.
macro_rules! encodings {
    ($($variant:ident: $family:ident, $name:literal, $summary:expr;)*) => {
        /// A way to write the constraints of one family. It displays as `family=name`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Encoding {
            $($variant,)*
        }

        impl Encoding {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            fn row(self) -> (Family, &'static str, Option<&'static str>) {
                match self {
                    $(Self::$variant => (Family::$family, $name, $summary),)*
                }
            }
        }
    };
}

// Sizes count clauses, for n arguments with d values each, a bound k, a greatest weight w, t tuples,
// h times and a arcs. A row without a summary suits few constraints, so only `auto` takes it.
encodings! {
    Order: Sum, "order",
        Some("size (nd)^2; propagation: bounds; Tamura and others, 2009");
    Totalizer: Sum, "totalizer",
        Some("size nk to nk^2; propagation: bounds; Bailleux and Boufkhad, 2003");
    SequentialCounter: Sum, "sequential-counter",
        Some("size nkd; propagation: bounds; Sinz, 2005");
    Bdd: Sum, "bdd",
        Some("size at most nkd; propagation: bounds; Abio and Stuckey, 2014");
    MixedRadix: Sum, "mixed-radix",
        Some("size n^2 log w; propagation: conflicts; Bailleux and others, 2009");
    SortingNetwork: Sum, "sorting-network",
        Some("size nd log^2(nd) log w; propagation: conflicts; Een and Sorensson, 2006");
    Adder: Sum, "adder",
        Some("size n log d log w; propagation: little; Een and Sorensson, 2006");
    DirectSum: Sum, "direct", None;
    NativeSum: Sum, "native", None;

    Pairwise: AtMostOne, "pairwise",
        Some("size n^2/2; propagation: full; folklore");
    Sequential: AtMostOne, "sequential",
        Some("size 3n; propagation: full; Sinz, 2005");
    Commander: AtMostOne, "commander",
        Some("size 3.5n; propagation: full; Klieber and Kwon, 2007");
    Product: AtMostOne, "product",
        Some("size 2n; propagation: full; Chen, 2010");
    Binary: AtMostOne, "binary",
        Some("size n log n; propagation: full; Frisch and others, 2005");
    NativeAtMostOne: AtMostOne, "native", None;

    Pairs: AllDifferent, "pairwise",
        Some("size n^2 d/2; propagation: bounds taken; Tamura and others, 2009");
    PairsPigeonhole: AllDifferent, "pairwise-pigeonhole",
        Some("size n^2 d/2; propagation: bounds taken, pigeonhole; Tamura and others, 2009");
    Values: AllDifferent, "values",
        Some("size 2nd; propagation: values taken; folklore");
    ValuesPigeonhole: AllDifferent, "values-pigeonhole",
        Some("size 2nd; propagation: values taken, pigeonhole; Tamura and others, 2009");

    Supports: Table, "supports",
        Some("size n^2 t, 2d for two columns; propagation: forward, full for two columns; Gent, 2002");
    Conflicts: Table, "conflicts",
        Some("size t for conflicts, ntd for supports; propagation: forward; Walsh, 2000");
    Tuples: Table, "tuples",
        Some("size nt; propagation: full; Bacchus, 2007");
    Mdd: Table, "mdd",
        Some("size at most 3nt; propagation: full; Abio and others, 2016");

    ByTime: Cumulative, "time",
        Some("size h sums of n; propagation: time-table; Schutt and others, 2011");
    ByTask: Cumulative, "task",
        Some("size n sums of n, and n^2 h; propagation: overloads; Schutt and others, 2009");
    Disjunctive: Cumulative, "disjunctive", None;

    VertexElimination: Circuit, "vertex-elimination",
        Some("size at most n^3/3; propagation: each subtour; Rankooh and Rintanen, 2022");
    BinaryPositions: Circuit, "binary-positions",
        Some("size 2a log n; propagation: little; Zhou, 2020");
    Distances: Circuit, "distances",
        Some("size 2an; propagation: each subtour; Miller, Tucker and Zemlin, 1960");
    Reachability: Circuit, "reachability", None;
    Walk: Circuit, "walk", None;
}

impl Encoding {
    pub(crate) fn family(self) -> Family {
        self.row().0
    }

    /// Those that a user can choose, each with its size, propagation and source.
    pub(crate) fn listed() -> impl Iterator<Item = (Self, &'static str)> {
        let all = Self::ALL.iter();
        all.filter_map(|&encoding| Some((encoding, encoding.row().2?)))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}={}", self.family().name(), self.row().1)
    }
}

/// One `FAMILY=NAME`, or `FAMILY=NAME@LINE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Request {
    pub(crate) family: Family,
    /// `None` is `auto`.
    pub(crate) encoding: Option<Encoding>,
    pub(crate) line: Option<usize>,
}

impl FromStr for Request {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let Some((family, rest)) = text.split_once('=') else {
            return Err("expected FAMILY=NAME or FAMILY=NAME@LINE, as in sum=totalizer".to_owned());
        };
        let Some(family) = Family::ALL.into_iter().find(|own| own.name() == family) else {
            let families = Family::ALL.map(Family::name).join(", ");
            return Err(format!(
                "there is no family `{family}`; the families are {families}"
            ));
        };
        let (name, line) = match rest.split_once('@') {
            None => (rest, None),
            Some((name, line)) => match line.parse::<NonZeroUsize>() {
                Ok(line) => (name, Some(line.get())),
                Err(_) => return Err(format!("`{line}` is not the number of a line")),
            },
        };
        let listed = Encoding::listed().map(|listed| listed.0);
        let own = Vec::from_iter(listed.filter(|encoding| encoding.family() == family));
        let encoding = own.iter().copied().find(|own| own.row().1 == name);
        if encoding.is_none() && name != "auto" {
            let names = Vec::from_iter(own.iter().map(|own| own.row().1)).join(", ");
            return Err(format!(
                "`{}` has no encoding `{name}`; its encodings are auto, {names}",
                family.name()
            ));
        }
        Ok(Self {
            family,
            encoding,
            line,
        })
    }
}

/// What a user has asked for. Of two requests for the same family and line, the later one holds.
#[derive(Clone, Copy, Default)]
pub(crate) struct Requests {
    families: [Option<Encoding>; Family::ALL.len()],
    /// The options are `Copy`, so this list is shared and never freed: 40 bytes for each entry.
    lines: Option<&'static Link>,
}

struct Link {
    request: Request,
    earlier: Option<&'static Link>,
}

impl Requests {
    pub(crate) fn add(&mut self, request: Request) {
        if request.line.is_some() {
            let earlier = self.lines;
            self.lines = Some(Box::leak(Box::new(Link { request, earlier })));
        } else {
            self.families[request.family as usize] = request.encoding;
        }
    }

    /// Those for single lines, the latest first, and then those for whole families.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Request> + use<> {
        let lines = std::iter::successors(self.lines, |link| link.earlier);
        let families = self.families.into_iter().flatten().map(|encoding| Request {
            family: encoding.family(),
            encoding: Some(encoding),
            line: None,
        });
        lines.map(|link| link.request).chain(families)
    }
}

impl fmt::Debug for Requests {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}

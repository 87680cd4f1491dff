//! The words of the language: how each is spelt, and the form that it starts.

use crate::model::Comparison;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Declaration(Declaration),
    Function(Function),
    Connective(Connective),
    Compare(Comparison),
    Global(Global),
    /// Sugar lacks these, so a file may have the name for something else, which then prevails.
    ExtraFunction(ExtraFunction),
    ExtraGlobal(ExtraGlobal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Declaration {
    Domain,
    Int,
    Bool,
    Relation,
    Predicate,
    Objective,
    Weighted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Add,
    Sub,
    Neg,
    Abs,
    Mul,
    Min,
    Max,
    Div,
    Mod,
    Pow,
    If,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Connective {
    Not,
    And,
    Or,
    Imp,
    Xor,
    Iff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Global {
    AllDifferent,
    WeightedSum,
    Element,
    Cumulative,
    Disjunctive,
    LexLess,
    LexLessEq,
    NValue,
    Count,
    Cardinality,
    CardinalityWithCosts,
    Connected,
    Division,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ExtraFunction {
    Quot,
    Rem,
    Nth,
    CountDistinct,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ExtraGlobal {
    Member,
    AllDifferentExcept,
    Precedence,
    Inverse,
    Circuit,
    Subcircuit,
    Regular,
    NoOverlap,
    BinLoads,
    Reachable,
    Acyclic,
}

/// States each keyword once: its spellings, and its arguments as messages show them.
macro_rules! keywords {
    ($($($word:literal)|+ => $group:ident($kind:path), $usage:literal;)*) => {
        impl Keyword {
            pub(super) const WORDS: &[&str] = &[$($($word),+),*];

            pub(super) fn exact(word: &str) -> Option<Self> {
                match word {
                    $($($word)|+ => Some(Self::$group($kind)),)*
                    _ => None,
                }
            }

            pub(super) fn usage(self) -> &'static str {
                match self {
                    $(Self::$group($kind) => $usage,)*
                }
            }
        }
    };
}

keywords! {
    "domain" => Declaration(Declaration::Domain), "NAME LOW HIGH";
    "int" | "dint" => Declaration(Declaration::Int), "NAME LOW HIGH";
    "bool" | "dbool" => Declaration(Declaration::Bool), "NAME";
    "relation" => Declaration(Declaration::Relation), "NAME ARITY (supports (VALUE ...) ...)";
    "predicate" => Declaration(Declaration::Predicate), "(NAME PARAMETER ...) BODY";
    "objective" => Declaration(Declaration::Objective), "minimize TERM";
    "weighted" => Declaration(Declaration::Weighted), "COST FORMULA";
    "add" | "+" => Function(Function::Add), "TERM ...";
    "sub" | "-" => Function(Function::Sub), "TERM TERM ...";
    "neg" => Function(Function::Neg), "TERM";
    "abs" => Function(Function::Abs), "TERM";
    "mul" | "*" => Function(Function::Mul), "TERM TERM ...";
    "min" => Function(Function::Min), "TERM TERM ...";
    "max" => Function(Function::Max), "TERM TERM ...";
    "div" | "/" => Function(Function::Div), "DIVIDEND DIVISOR";
    "mod" | "%" => Function(Function::Mod), "DIVIDEND DIVISOR";
    "pow" => Function(Function::Pow), "BASE EXPONENT";
    "if" => Function(Function::If), "FORMULA TERM TERM";
    "not" | "!" => Connective(Connective::Not), "FORMULA";
    "and" | "&&" => Connective(Connective::And), "FORMULA ...";
    "or" | "||" => Connective(Connective::Or), "FORMULA ...";
    "imp" | "=>" => Connective(Connective::Imp), "FORMULA FORMULA";
    "xor" => Connective(Connective::Xor), "FORMULA FORMULA";
    "iff" => Connective(Connective::Iff), "FORMULA FORMULA";
    "eq" | "=" => Compare(Comparison::Eq), "TERM TERM";
    "ne" | "!=" => Compare(Comparison::Ne), "TERM TERM";
    "le" | "<=" => Compare(Comparison::Le), "TERM TERM";
    "lt" | "<" => Compare(Comparison::Lt), "TERM TERM";
    "ge" | ">=" => Compare(Comparison::Ge), "TERM TERM";
    "gt" | ">" => Compare(Comparison::Gt), "TERM TERM";
    "alldifferent" => Global(Global::AllDifferent), "TERM ...";
    "weightedsum" | "wsum" => Global(Global::WeightedSum), "((COEFFICIENT TERM) ...) COMPARISON TERM";
    "element" => Global(Global::Element), "INDEX (TERM ...) VALUE";
    "cumulative" => Global(Global::Cumulative), "((ORIGIN DURATION END HEIGHT) ...) LIMIT";
    "disjunctive" => Global(Global::Disjunctive), "((ORIGIN DURATION) ...)";
    "lex_less" => Global(Global::LexLess), "(TERM ...) (TERM ...)";
    "lex_lesseq" => Global(Global::LexLessEq), "(TERM ...) (TERM ...)";
    "nvalue" => Global(Global::NValue), "COUNT (TERM ...)";
    "count" => Global(Global::Count), "VALUE (TERM ...) COMPARISON COUNT";
    "global_cardinality" => Global(Global::Cardinality), "(TERM ...) ((VALUE COUNT) ...)";
    "global_cardinality_with_costs" => Global(Global::CardinalityWithCosts),
        "(TERM ...) ((VALUE COUNT) ...) ((I J COST) ...) TOTAL";
    "graph-active-vertices-connected" => Global(Global::Connected),
        "VERTICES EDGES ACTIVE ... END END ...";
    "graph-division" => Global(Global::Division), "VERTICES EDGES SIZE ... END END ... BORDER ...";
    "quot" => ExtraFunction(ExtraFunction::Quot), "DIVIDEND DIVISOR";
    "rem" => ExtraFunction(ExtraFunction::Rem), "DIVIDEND DIVISOR";
    "nth" => ExtraFunction(ExtraFunction::Nth), "INDEX (TERM ...)";
    "count_distinct" => ExtraFunction(ExtraFunction::CountDistinct), "(TERM ...) (EXCEPTION ...)";
    "member" => ExtraGlobal(ExtraGlobal::Member), "TERM (VALUE ...)";
    "alldifferent_except" => ExtraGlobal(ExtraGlobal::AllDifferentExcept), "(TERM ...) (VALUE ...)";
    "precedence" => ExtraGlobal(ExtraGlobal::Precedence), "(TERM ...) (VALUE ...)";
    "inverse" => ExtraGlobal(ExtraGlobal::Inverse), "(TERM ...) (TERM ...)";
    "circuit" => ExtraGlobal(ExtraGlobal::Circuit), "(SUCCESSOR ...)";
    "subcircuit" => ExtraGlobal(ExtraGlobal::Subcircuit), "(SUCCESSOR ...)";
    "regular" => ExtraGlobal(ExtraGlobal::Regular),
        "(TERM ...) START (ACCEPTING ...) ((FROM VALUE TO) ...)";
    "no_overlap" => ExtraGlobal(ExtraGlobal::NoOverlap), "(((ORIGIN LENGTH) ...) ...)";
    "bin_loads" => ExtraGlobal(ExtraGlobal::BinLoads), "(BIN ...) (SIZE ...) COMPARISON (LOAD ...)";
    "graph-reachable" => ExtraGlobal(ExtraGlobal::Reachable),
        "ROOT (ACTIVE ...) ((FROM TO PRESENT) ...)";
    "graph-acyclic" => ExtraGlobal(ExtraGlobal::Acyclic), "((FROM TO PRESENT) ...)";
}

impl Keyword {
    /// In any letter case.
    pub(super) fn folded(word: &str) -> Option<Self> {
        let same = |known: &&&str| known.eq_ignore_ascii_case(word);
        Self::exact(word).or_else(|| Self::exact(Self::WORDS.iter().find(same)?))
    }
}

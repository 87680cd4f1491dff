//! A graph of gates over literals and global constraints, in which equal subformulas are one gate.

use std::ops::Not;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Builder;
use crate::base::diagnostic::Result;
use crate::base::domain::Domain;
use crate::csp::{Expr, Folded, IntVar, Literal, Relation, View};
use crate::model::global::Global;

/// A gate's output, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Prop(usize);

impl Prop {
    /// The first gate is the empty conjunction.
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(super) fn positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Itself if `positive`, and otherwise its negation.
    pub(crate) fn signed(self, positive: bool) -> Self {
        if positive { self } else { !self }
    }

    fn unsigned(self) -> Self {
        Self(self.0 & !1)
    }
}

impl Not for Prop {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Gate {
    Atom(Literal),
    And(Box<[Prop]>),
    Iff(Prop, Prop),
    Global(Box<Global<Expr>>),
}

/// What has been done for one polarity of a gate.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    pub(super) asserted: bool,
    /// Its parts were written out in some clause; further uses get its helper instead.
    pub(super) inlined: bool,
    /// Its helper implies it.
    pub(super) defined: bool,
}

#[derive(Default)]
struct State {
    helper: Option<IntVar>,
    progress: [Progress; 2],
}

pub(super) struct Gates {
    gates: IndexMap<Gate, State, FxBuildHasher>,
    /// The gate that each 0/1 helper stands for.
    pub(super) of_helper: FxHashMap<IntVar, Prop>,
    /// Props that their helpers are yet to imply.
    pub(super) pending: Vec<Prop>,
}

impl Gates {
    pub(super) fn new() -> Self {
        let mut gates = Self {
            gates: IndexMap::default(),
            of_helper: FxHashMap::default(),
            pending: Vec::new(),
        };
        gates.intern(Gate::And(Box::default()));
        gates
    }

    fn intern(&mut self, gate: Gate) -> Prop {
        let entry = self.gates.entry(gate);
        let index = entry.index();
        entry.or_default();
        Prop(2 * index)
    }

    pub(super) fn gate(&self, prop: Prop) -> &Gate {
        self.gates
            .get_index(prop.0 / 2)
            .expect("props come from these gates")
            .0
    }

    pub(super) fn progress(&mut self, prop: Prop) -> &mut Progress {
        &mut self.gates[prop.0 / 2].progress[prop.0 & 1]
    }

    pub(super) fn has_helper(&self, prop: Prop) -> bool {
        self.gates[prop.0 / 2].helper.is_some()
    }
}

impl Builder {
    /// A literal and its negation share a gate.
    pub(crate) fn atom(&mut self, literal: Folded) -> Prop {
        let literal = match literal.and_then(|literal| self.csp.settle(literal)) {
            Folded::Open(Literal::Member(var, values)) => {
                let domain = self.csp.domain(var);
                let negative = values.contains(domain.min());
                let values = if negative {
                    domain.difference(&values)
                } else {
                    domain.intersection(&values)
                };
                return self
                    .gates
                    .intern(Gate::Atom(Literal::Member(var, values)))
                    .signed(!negative);
            }
            Folded::Open(literal) => literal,
            Folded::Settled(truth) => return Prop::TRUE.signed(truth),
        };
        let positive = match &literal {
            Literal::Linear(linear) => linear.relation != Relation::Ne && linear.addends[0].0 > 0,
            _ => true,
        };
        let literal = if positive { literal } else { literal.negated() };
        self.gates.intern(Gate::Atom(literal)).signed(positive)
    }

    pub(crate) fn and(&mut self, props: impl IntoIterator<Item = Prop>) -> Prop {
        let mut props: Vec<Prop> = props
            .into_iter()
            .filter(|&prop| prop != Prop::TRUE)
            .collect();
        props.sort_unstable();
        props.dedup();
        match props[..] {
            [] => Prop::TRUE,
            [only] => only,
            [Prop::FALSE, ..] => Prop::FALSE,
            _ if props.windows(2).any(|pair| pair[0] == !pair[1]) => Prop::FALSE,
            _ => self.gates.intern(Gate::And(props.into())),
        }
    }

    pub(crate) fn or(&mut self, props: impl IntoIterator<Item = Prop>) -> Prop {
        !self.and(props.into_iter().map(Not::not))
    }

    pub(crate) fn iff(&mut self, a: Prop, b: Prop) -> Prop {
        let same_sign = a.positive() == b.positive();
        let (a, b) = (a.min(b).unsigned(), a.max(b).unsigned());
        let unsigned = match a {
            Prop::TRUE => b,
            _ if a == b => Prop::TRUE,
            _ => self.gates.intern(Gate::Iff(a, b)),
        };
        unsigned.signed(same_sign)
    }

    pub(crate) fn implies(&mut self, premise: Prop, conclusion: Prop) -> Prop {
        self.or([!premise, conclusion])
    }

    /// A global constraint that stays whole.
    pub(crate) fn global(&mut self, global: Global<Expr>) -> Prop {
        self.gates.intern(Gate::Global(Box::new(global)))
    }

    /// How many of the props hold.
    pub(crate) fn tally(&mut self, props: impl IntoIterator<Item = Prop>) -> Result<Expr> {
        let mut total = Expr::default();
        for prop in props {
            total.push(1, &self.indicator(prop));
        }
        self.checked(total)
    }

    /// 1 when the prop holds, and otherwise 0.
    pub(crate) fn indicator(&mut self, prop: Prop) -> Expr {
        if prop.unsigned() == Prop::TRUE {
            return Expr::from(i128::from(prop.positive()));
        }
        let view = self
            .two_valued(prop.unsigned())
            .unwrap_or_else(|| self.helper_of(prop).into());
        let complement = View {
            offset: 1 - view.offset,
            ..view.negated()
        };
        if prop.positive() {
            view.into()
        } else {
            complement.into()
        }
    }

    /// The indicator of an unsigned prop that tells a variable's two adjacent values apart.
    pub(super) fn two_valued(&self, prop: Prop) -> Option<View> {
        let &Gate::Atom(Literal::Member(var, _)) = self.gates.gate(prop) else {
            return None;
        };
        let domain = self.csp.domain(var);
        let small = domain.max() - domain.min() == 1 && domain.magnitude() <= 2;
        small.then(|| View {
            var,
            scale: 1,
            offset: -domain.min(),
        })
    }

    /// The 0/1 variable that stands for the prop's gate. [`Self::need`] ties the two.
    pub(super) fn helper_of(&mut self, prop: Prop) -> IntVar {
        if let Some(var) = self.gates.gates[prop.0 / 2].helper {
            return var;
        }
        let var = self.helper(Domain::range(0, 1));
        self.gates.gates[prop.0 / 2].helper = Some(var);
        self.gates.of_helper.insert(var, prop.unsigned());
        if self.exact {
            self.need_both(var);
        }
        var
    }
}

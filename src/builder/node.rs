//! The expressions behind terms and formulas: immutable trees that share their parts.
//!
//! A loop such as `total = total + x` makes a tree as deep as the loop is long. So nothing here
//! recurses, and a walk takes such a chain for one sum.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::model::{Comparison, Table};

#[derive(Clone)]
pub(super) enum Expr {
    Number(i64),
    Node(Arc<Node>),
}

pub(super) struct Node {
    pub(super) function: Function,
    /// As the function's form in Sugar's language has them.
    pub(super) operands: SmallVec<[Expr; 2]>,
    /// The number of the model whose variables it has, or 0 if it has none.
    pub(super) owner: u64,
    /// How many nodes it would have if none were shared, up to a limit.
    pub(super) size: u32,
    /// Whether it may be undefined.
    is_partial: bool,
}

pub(super) struct Variable {
    pub(super) index: usize,
    pub(super) name: String,
    pub(super) least: i64,
}

pub(super) enum Function {
    Variable(Box<Variable>),
    Truth(bool),
    /// An expression with one of these in it is that mistake itself.
    Mistake(Box<str>),
    List,
    /// It stands for an operand that is left out.
    Blank(&'static str),
    Add,
    Neg,
    Mul,
    /// These two are Euclidean, and only chosen where the divisor is not negative.
    Div,
    Mod,
    Quot,
    Rem,
    Pow,
    Abs,
    Min,
    Max,
    If,
    Element,
    CountDistinct,
    Not,
    And,
    Or,
    Implies,
    Xor,
    Iff,
    Compare(Comparison),
    Member,
    Table(Box<Table>),
    AllDifferent,
    AllDifferentExcept,
    Lex {
        strict: bool,
    },
    Cardinality,
    Precedence,
    Inverse,
    Circuit {
        is_full: bool,
    },
    Regular,
    Cumulative,
    NoOverlap,
    BinLoads(Comparison),
    Connected,
    Regions,
    Reachable,
    Acyclic,
}

impl Function {
    /// Whether `(f (f a b) c)` is `(f a b c)`, with `other` as the inner one.
    fn absorbs(&self, other: &Self) -> bool {
        matches!(
            (self, other),
            (Self::Add, Self::Add)
                | (Self::Min, Self::Min)
                | (Self::Max, Self::Max)
                | (Self::And, Self::And)
                | (Self::Or, Self::Or)
        )
    }
}

impl Expr {
    pub(super) fn new(function: Function, operands: impl IntoIterator<Item = Self>) -> Self {
        let operands = SmallVec::<[Self; 2]>::from_iter(operands);
        let (mut owned, mut size) = (None::<(&Self, u64)>, 1_u32);
        for operand in &operands {
            size = size.saturating_add(operand.size());
            match (operand.owner(), owned) {
                _ if operand.as_mistake().is_some() => return operand.clone(),
                (0, _) => {}
                (owner, None) => owned = Some((operand, owner)),
                (owner, Some((_, first))) if owner == first => {}
                (_, Some((first, _))) => {
                    return Self::mistake(format!(
                        "`{first}` and `{operand}` have variables of different models"
                    ));
                }
            }
        }
        let owner = owned.map_or(0, |owned| owned.1);
        use Function::{
            Abs, Add, CountDistinct, Div, Element, If, List, Max, Min, Mod, Mul, Neg, Pow, Quot,
            Rem,
        };
        let is_partial = match function {
            Div | Mod | Quot | Rem | Pow | Element => true,
            List | Add | Neg | Mul | Abs | Min | Max | If | CountDistinct => {
                operands.iter().any(Self::is_partial)
            }
            _ => false,
        };
        Self::Node(Arc::new(Node {
            is_partial,
            function,
            operands,
            owner,
            size,
        }))
    }

    pub(super) fn variable(variable: Variable, owner: u64) -> Self {
        Self::Node(Arc::new(Node {
            function: Function::Variable(variable.into()),
            operands: SmallVec::new(),
            owner,
            size: 1,
            is_partial: false,
        }))
    }

    pub(super) fn list(items: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Function::List, items)
    }

    pub(super) fn mistake(message: String) -> Self {
        Self::new(Function::Mistake(message.into()), [])
    }

    pub(super) fn node(&self) -> Option<&Arc<Node>> {
        match self {
            Self::Number(_) => None,
            Self::Node(node) => Some(node),
        }
    }

    pub(super) fn function(&self) -> Option<&Function> {
        self.node().map(|node| &node.function)
    }

    pub(super) fn operands(&self) -> &[Self] {
        self.node().map_or(&[], |node| &node.operands)
    }

    pub(super) fn owner(&self) -> u64 {
        self.node().map_or(0, |node| node.owner)
    }

    pub(super) fn size(&self) -> u32 {
        self.node().map_or(1, |node| node.size)
    }

    pub(super) fn is_partial(&self) -> bool {
        self.node().is_some_and(|node| node.is_partial)
    }

    pub(super) fn as_variable(&self) -> Option<&Variable> {
        match self.function()? {
            Function::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub(super) fn as_mistake(&self) -> Option<&str> {
        match self.function()? {
            Function::Mistake(message) => Some(message),
            _ => None,
        }
    }
}

impl Node {
    /// The operands, with those of a chain's inner links in their place where `opens` says so.
    pub(super) fn flattened(
        &self,
        opens: impl Fn(&Arc<Self>) -> bool,
    ) -> impl Iterator<Item = &Expr> {
        let mut stack = SmallVec::<[_; 4]>::from_elem(self.operands.iter(), 1);
        std::iter::from_fn(move || {
            loop {
                match stack.last_mut()?.next() {
                    None => drop(stack.pop()),
                    Some(Expr::Node(link))
                        if self.function.absorbs(&link.function) && opens(link) =>
                    {
                        stack.push(link.operands.iter());
                    }
                    operand => return operand,
                }
            }
        })
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.size as usize <= SHALLOW {
            return;
        }
        let mut orphans = std::mem::take(&mut self.operands);
        while let Some(operand) = orphans.pop() {
            if let Expr::Node(node) = operand
                && let Some(mut node) = Arc::into_inner(node)
            {
                orphans.append(&mut node.operands);
            }
        }
    }
}

/// Any stack has room to recurse through this many nodes.
pub(super) const SHALLOW: usize = 16;

/// Which nodes stand in several places of some expressions.
pub(super) struct Sharing(FxHashMap<usize, bool>);

impl Sharing {
    pub(super) fn new<'a>(roots: impl IntoIterator<Item = &'a Expr>) -> Self {
        let (mut seen, mut stack) = (FxHashMap::default(), Vec::from_iter(roots));
        while let Some(expr) = stack.pop() {
            let Some(node) = expr.node().filter(|node| !node.operands.is_empty()) else {
                continue;
            };
            let is_again = Arc::strong_count(node) > 1
                && *seen
                    .entry(address(node))
                    .and_modify(|again| *again = true)
                    .or_default();
            if !is_again {
                stack.extend(&node.operands);
            }
        }
        Self(seen)
    }

    pub(super) fn is_shared(&self, node: &Arc<Node>) -> bool {
        Arc::strong_count(node) > 1 && self.0.get(&address(node)) == Some(&true)
    }
}

pub(super) fn address(node: &Arc<Node>) -> usize {
    Arc::as_ptr(node).addr()
}

//! Writes expressions in Sugar's language. What several places share becomes a predicate.

use std::fmt::Write;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::node::{Expr, Function, Node, SHALLOW, Sharing, address};
use crate::model::{Comparison, Table};
use crate::read::spelling;

pub(super) struct Writer<'a> {
    /// The whole forms so far.
    pub(super) text: String,
    sharing: &'a Sharing,
    /// The number of each node's predicate.
    predicates: FxHashMap<usize, usize>,
    /// The number of each relation, by what follows its name.
    relations: FxHashMap<String, usize>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(sharing: &'a Sharing) -> Self {
        Self {
            text: String::new(),
            sharing,
            predicates: FxHashMap::default(),
            relations: FxHashMap::default(),
        }
    }

    /// The expression's text. The declarations that it needs are added to the forms.
    pub(super) fn spell(&mut self, expr: &Expr) -> String {
        let mut form = String::new();
        self.expr(expr, &mut form);
        form
    }

    fn expr(&mut self, expr: &Expr, form: &mut String) {
        let node = match expr {
            Expr::Number(number) => return form.push_str(itoa::Buffer::new().format(*number)),
            Expr::Node(node) => node,
        };
        match &node.function {
            Function::Variable(variable) => form.push_str(&spelling(&variable.name)),
            Function::Truth(truth) => form.push_str(if *truth { "true" } else { "false" }),
            Function::Blank(word) => form.push_str(word),
            _ if node.size as usize > SHALLOW / 2 && self.sharing.is_shared(node) => {
                let _ = write!(form, "(shared-{})", self.predicate(node));
            }
            _ => self.compound(node, form),
        }
    }

    fn predicate(&mut self, node: &Arc<Node>) -> usize {
        if let Some(&number) = self.predicates.get(&address(node)) {
            return number;
        }
        let mut body = String::new();
        self.compound(node, &mut body);
        let number = self.predicates.len() + 1;
        self.predicates.insert(address(node), number);
        let _ = writeln!(self.text, "(predicate (shared-{number}) {body})");
        number
    }

    fn compound(&mut self, node: &Node, form: &mut String) {
        form.push('(');
        match &node.function {
            Function::Table(table) => *form += &format!("table-{}", self.relation(table)),
            function => form.push_str(keyword(function)),
        }
        let sharing = self.sharing;
        for (position, operand) in node.flattened(|link| !sharing.is_shared(link)).enumerate() {
            if let (Function::BinLoads(comparison), 2) = (&node.function, position) {
                form.extend([" ", keyword(&Function::Compare(*comparison))]);
            }
            if !form.ends_with('(') {
                form.push(' ');
            }
            self.expr(operand, form);
        }
        form.push(')');
    }

    fn relation(&mut self, table: &Table) -> usize {
        let kind = if table.supports {
            "supports"
        } else {
            "conflicts"
        };
        let mut body = format!("{} ({kind}", table.arity);
        for tuple in table.tuples() {
            let cell = |&cell: &i64| table.value(cell).map_or("*".into(), |own| own.to_string());
            let _ = write!(
                body,
                " ({})",
                Vec::from_iter(tuple.iter().map(cell)).join(" ")
            );
        }
        let number = self.relations.len() + 1;
        *self.relations.entry(body).or_insert_with_key(|body| {
            let _ = writeln!(self.text, "(relation table-{number} {body}))");
            number
        })
    }
}

/// The word that starts the function's form, if it has one.
pub(super) fn keyword(function: &Function) -> &'static str {
    match function {
        Function::Variable(_)
        | Function::Truth(_)
        | Function::Mistake(_)
        | Function::List
        | Function::Blank(_)
        | Function::Table(_) => "",
        Function::Add => "+",
        Function::Neg => "-",
        Function::Mul => "*",
        Function::Div => "div",
        Function::Mod => "mod",
        Function::Quot => "quot",
        Function::Rem => "rem",
        Function::Pow => "pow",
        Function::Abs => "abs",
        Function::Min => "min",
        Function::Max => "max",
        Function::If => "if",
        Function::Element => "nth",
        Function::CountDistinct => "count_distinct",
        Function::Not => "not",
        Function::And => "and",
        Function::Or => "or",
        Function::Implies => "imp",
        Function::Xor => "xor",
        Function::Iff => "iff",
        Function::Compare(Comparison::Eq) => "=",
        Function::Compare(Comparison::Ne) => "!=",
        Function::Compare(Comparison::Le) => "<=",
        Function::Compare(Comparison::Lt) => "<",
        Function::Compare(Comparison::Ge) => ">=",
        Function::Compare(Comparison::Gt) => ">",
        Function::Member => "member",
        Function::AllDifferent => "alldifferent",
        Function::AllDifferentExcept => "alldifferent_except",
        Function::Lex { strict: true } => "lex_less",
        Function::Lex { strict: false } => "lex_lesseq",
        Function::Cardinality => "global_cardinality",
        Function::Precedence => "precedence",
        Function::Inverse => "inverse",
        Function::Circuit { is_full: true } => "circuit",
        Function::Circuit { is_full: false } => "subcircuit",
        Function::Regular => "regular",
        Function::Cumulative => "cumulative",
        Function::NoOverlap => "no_overlap",
        Function::BinLoads(_) => "bin_loads",
        Function::Connected => "graph-active-vertices-connected",
        Function::Regions => "graph-division",
        Function::Reachable => "graph-reachable",
        Function::Acyclic => "graph-acyclic",
    }
}

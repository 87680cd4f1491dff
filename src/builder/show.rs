//! Expressions in infix notation, for messages. A long one is cut short.

use std::fmt::{self, Write};

use super::node::{Expr, Function, Node};
use crate::model::Comparison;

/// Once this many bytes are written, `…` stands for what has not begun.
const MAX_SHOWN: usize = 120;

/// How tightly an expression binds. Comparisons and connectives are bracketed among each other,
/// since Rust and Python disagree on which comes first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Any,
    Logic,
    Sum,
    Product,
    Sign,
    Atom,
}

impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.show(&mut text);
        formatter.write_str(&text)
    }
}

impl Expr {
    pub(super) fn show(&self, text: &mut String) {
        let end = text.len() + MAX_SHOWN;
        Page { text, end }.expr(self, Level::Any, 0);
    }
}

struct Page<'a> {
    text: &'a mut String,
    end: usize,
}

impl Page<'_> {
    /// It gets brackets unless it binds more tightly than `around`.
    fn expr(&mut self, expr: &Expr, around: Level, depth: usize) {
        let node = match expr {
            _ if self.text.len() >= self.end || depth > super::node::SHALLOW => {
                return self.text.push('…');
            }
            Expr::Number(number) => return self.text.push_str(itoa::Buffer::new().format(*number)),
            Expr::Node(node) => node,
        };
        let (name, level) = match (&node.function, &node.operands[..]) {
            (Function::Variable(variable), _) => return self.name(&variable.name),
            (Function::Truth(truth), _) => return self.text.push_str(&truth.to_string()),
            (Function::Mistake(message), _) => return self.text.extend(["<", message, ">"]),
            (Function::Blank(_), _) => return self.text.push('_'),
            (Function::If, [test, Expr::Number(1), Expr::Number(0)]) => {
                let around = if around > Level::Any {
                    Level::Product
                } else {
                    around
                };
                return self.expr(test, around, depth + 1);
            }
            (Function::Add, []) => return self.text.push('0'),
            (Function::And, [] | [_]) => ("all", Level::Atom),
            (Function::Or, [] | [_]) => ("any", Level::Atom),
            (function, _) => notation(function),
        };
        let (open, close) = match level {
            Level::Atom if name.is_empty() => ("[", "]"),
            Level::Atom => ("(", ")"),
            _ if level <= around => ("(", ")"),
            _ => ("", ""),
        };
        match level {
            Level::Atom => self.text.extend([name, open]),
            Level::Sign => self.text.extend([open, name]),
            _ => self.text.push_str(open),
        }
        match level {
            Level::Atom => self.operands(node, ", ", Level::Any, depth + 1),
            _ => self.operands(node, name, level, depth + 1),
        }
        self.text.push_str(close);
    }

    fn operands(&mut self, node: &Node, separator: &str, level: Level, depth: usize) {
        for (position, mut operand) in node.flattened(|_| true).enumerate() {
            let is_full = self.text.len() >= self.end;
            match (&node.function, operand) {
                _ if position == 0 => {}
                (Function::Add, &Expr::Number(number @ ..0)) if !is_full => {
                    let _ = write!(self.text, " - {}", number.unsigned_abs());
                    continue;
                }
                (Function::Add, Expr::Node(own)) if matches!(own.function, Function::Neg) => {
                    self.text.push_str(" - ");
                    operand = &own.operands[0];
                }
                _ => self.text.push_str(separator),
            }
            self.expr(operand, level, depth);
            if is_full {
                break;
            }
        }
    }

    fn name(&mut self, name: &str) {
        push_on_one_line(self.text, name);
    }
}

pub(super) fn push_on_one_line(text: &mut String, words: &str) {
    let ends_line = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    text.extend(words.chars().map(|c| if ends_line(c) { ' ' } else { c }));
}

/// An operator, or at the level of an atom, a function's name.
fn notation(function: &Function) -> (&'static str, Level) {
    let name = match function {
        Function::Add => return (" + ", Level::Sum),
        Function::Mul => return ("*", Level::Product),
        Function::Div => return (" // ", Level::Product),
        Function::Mod => return (" % ", Level::Product),
        Function::Neg => return ("-", Level::Sign),
        Function::Not => return ("~", Level::Sign),
        Function::And => return (" & ", Level::Logic),
        Function::Or => return (" | ", Level::Logic),
        Function::Xor => return (" ^ ", Level::Logic),
        Function::Implies => return (" -> ", Level::Logic),
        Function::Iff | Function::Compare(Comparison::Eq) => return (" == ", Level::Logic),
        Function::Compare(Comparison::Ne) => return (" != ", Level::Logic),
        Function::Compare(Comparison::Le) => return (" <= ", Level::Logic),
        Function::Compare(Comparison::Lt) => return (" < ", Level::Logic),
        Function::Compare(Comparison::Ge) => return (" >= ", Level::Logic),
        Function::Compare(Comparison::Gt) => return (" > ", Level::Logic),
        Function::If => "if_then_else",
        Function::AllDifferent => "all_different",
        Function::Table(table) if table.supports => "table",
        Function::Table(_) => "forbidden",
        other => super::save::keyword(other),
    };
    (name, Level::Atom)
}

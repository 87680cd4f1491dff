//! Puts the encoder's notes into words, as the comments of an annotated formula.
//!
//! What the problem does not name is in parentheses, so that it cannot be taken for a declared variable.

use super::notes::{Meaning, Notes, Part, Quantity};
use crate::base::domain::{Domain, Int};
use crate::csp::{Body, Csp, Function, IntVar, Literal, Relation, View};
use crate::ground::{Lit, Program};
use crate::model::{Kind, Model, Origin};

struct Words<'a> {
    notes: &'a Notes,
    csp: &'a Csp,
    model: &'a Model,
}

impl Notes {
    /// As [`Program::comments`]. What the program has gained since the notes were taken is the
    /// objective's mark.
    pub(crate) fn comments(
        &self,
        program: &Program,
        csp: &Csp,
        model: &Model,
        line_of: impl Fn(Origin) -> usize,
    ) -> Vec<(usize, String)> {
        let words = Words {
            notes: self,
            csp,
            model,
        };
        let header = words.definitions(&line_of).into_iter();
        let header = header.chain(words.variables(program.variables));
        let mut comments = Vec::from_iter(header.map(|text| (0, text)));
        let mut start = 0;
        let mut last = None;
        for run in &self.runs {
            let names = run.encodings.iter().map(|encoding| format!(" {encoding}"));
            let text = format!("line {}{}", line_of(run.origin), String::from_iter(names));
            // The declarations on one line share a heading.
            let constraint = matches!(run.origin, Origin::Constraint(_)).then_some(run.origin);
            let heading = Some((constraint, text.clone()));
            if std::mem::replace(&mut last, heading) != last {
                comments.push((start, text));
            }
            start = run.end;
        }
        if start < program.clauses.len() {
            comments.push((start, "the objective's mark".to_owned()));
        }
        comments
    }
}

impl Words<'_> {
    /// The declared variables that have no literals of their own, and the numbers that the problem
    /// does not name.
    fn definitions(&self, line_of: impl Fn(Origin) -> usize) -> Vec<String> {
        let csp = self.csp;
        let mut meanings = vec![None; csp.variables.len()];
        for constraint in &csp.constraints {
            if let Body::Definition(result, function) = &constraint.body
                && *result == result.var.into()
            {
                meanings[result.var.index()] = Some(function);
            }
        }
        let mut lines = Vec::new();
        for (index, variable) in csp.variables.iter().enumerate() {
            let var = IntVar::new(index);
            let view = csp.declared.get(index).copied().unwrap_or(var.into());
            let is_helper = index >= csp.declared.len();
            let text = match (csp.fixed(view), csp.deferred.get(&var), meanings[index]) {
                (Some(_), ..) if is_helper => continue,
                (Some(value), ..) => format!("= {}", self.value(var, value)),
                _ if view.var != var => format!("= {}", self.view(view)),
                (_, Some(sum), _) => format!("= {}", self.sum(&sum.addends, sum.offset)),
                _ if !is_helper => continue,
                (.., Some(function)) => format!("= {}", self.function(function)),
                _ => {
                    let (low, high) = csp.bounds(view);
                    format!("in {low}..{high}, for line {}", line_of(variable.origin))
                }
            };
            lines.push(format!("def {} {text}", self.name(var)));
        }
        for (parts, index) in self.notes.subsums.iter().zip(0..) {
            let terms = parts.iter().map(|part| match *part {
                Part::Multiple(scale, quantity) => (scale, self.quantity(quantity)),
                Part::Weight(weight, lit) => (weight, format!("[{}]", self.lit(lit))),
                Part::Unnamed => (1, "(a digit or a carry)".to_owned()),
            });
            let name = self.quantity(Quantity::Subsum(index));
            lines.push(format!("def {name} = {}", total(terms, 0)));
        }
        lines
    }

    fn variables(&self, count: u32) -> impl Iterator<Item = String> {
        let mut meanings = vec![None; count as usize + 1];
        for (lit, meaning) in self.notes.meanings.iter().filter(|n| !n.0.is_constant()) {
            let lit = self.notes.numbering.apply(*lit);
            meanings[lit.variable() as usize] = Some((lit.dimacs() > 0, meaning));
        }
        let numbered = meanings.into_iter().enumerate().skip(1);
        numbered.map(|(variable, meaning)| match meaning {
            Some((true, meaning)) => format!("var {variable} {}", self.meaning(meaning)),
            Some((false, meaning)) => format!("var {variable} (not {})", self.meaning(meaning)),
            None => format!("var {variable} (part of the objective's mark)"),
        })
    }

    fn meaning(&self, meaning: &Meaning) -> String {
        match *meaning {
            Meaning::AtMost(quantity, value) => self.threshold(quantity, "<=", value),
            Meaning::AtLeast(quantity, value) => self.threshold(quantity, ">=", value),
            Meaning::Equals(var, value) => {
                format!("{} = {}", self.name(var), self.value(var, value))
            }
            Meaning::Digit(var, place, offset) => {
                format!("(bit {place} of {})", self.sum(&[(1, var)], -offset))
            }
            Meaning::Gate(gate, ref inputs) => {
                let inputs = inputs.iter().map(|&lit| format!(" {}", self.lit(lit)));
                format!("({gate}{})", String::from_iter(inputs))
            }
            Meaning::Implies(ref literal) => format!("(implies {})", self.literal(literal)),
            Meaning::Phrase(ref text) => format!("({text})"),
        }
    }

    /// Symbols have no order, so their thresholds are shown as sets.
    fn threshold(&self, quantity: Quantity, relation: &str, bound: Int) -> String {
        match quantity {
            Quantity::Variable(var) if self.kind(var) == Kind::Symbolic => {
                let values = match relation {
                    "<=" => Domain::at_most(bound),
                    _ => Domain::at_least(bound),
                };
                self.literal(&Literal::Member(var, values))
            }
            _ => format!("{} {relation} {bound}", self.quantity(quantity)),
        }
    }

    fn literal(&self, literal: &Literal) -> String {
        let not = |positive: bool| if positive { "" } else { "not " };
        match literal {
            Literal::Member(var, values) => {
                let values = self.csp.domain(*var).intersection(values);
                let range = |&(low, high): &(Int, Int)| match low == high {
                    true => low.to_string(),
                    false => format!("{low}..{high}"),
                };
                let items = match self.kind(*var) {
                    Kind::Int => Vec::from_iter(values.ranges().iter().map(range)),
                    _ => Vec::from_iter(values.values().map(|own| self.value(*var, own))),
                };
                format!("{} in {{{}}}", self.name(*var), items.join(", "))
            }
            Literal::Linear(linear) => {
                let relation = match linear.relation {
                    Relation::Le => "<=",
                    Relation::Eq => "=",
                    Relation::Ne => "!=",
                };
                let sum = self.sum(&linear.addends, 0);
                format!("{sum} {relation} {}", linear.bound)
            }
            Literal::Table { args, positive, .. } => {
                format!("{}{}", not(*positive), self.call("table", args))
            }
            Literal::AllDifferent { args, positive } => {
                format!("{}{}", not(*positive), self.call("alldifferent", args))
            }
        }
    }

    fn function(&self, function: &Function) -> String {
        match function {
            Function::Indicator(literal) => format!("[{}]", self.literal(literal)),
            &Function::Product(a, b) => self.call("product", &[a, b]),
            &Function::Abs(a) => self.call("abs", &[a]),
            Function::Max(items) => self.call("max", items),
            Function::Element { index, items } => {
                format!("{}[{}]", self.call("list", items), self.view(*index))
            }
        }
    }

    fn call(&self, name: &str, arguments: &[View]) -> String {
        let arguments = Vec::from_iter(arguments.iter().map(|&view| self.view(view)));
        format!("{name}({})", arguments.join(", "))
    }

    fn view(&self, view: View) -> String {
        self.sum(&[(view.scale, view.var)], view.offset)
    }

    /// A variable with one value is shown as that value.
    fn sum(&self, addends: &[(Int, IntVar)], mut offset: Int) -> String {
        let mut terms = Vec::new();
        for &(scale, var) in addends {
            match self.csp.domain(var).fixed() {
                Some(value) => offset += scale * value,
                None => terms.push((scale, self.name(var))),
            }
        }
        total(terms.into_iter(), offset)
    }

    fn quantity(&self, quantity: Quantity) -> String {
        match quantity {
            Quantity::Variable(var) => self.name(var),
            Quantity::Subsum(index) => format!("(s{})", index + 1),
        }
    }

    fn name(&self, var: IntVar) -> String {
        match self.model.variables.get(var.index()) {
            Some(variable) => on_one_line(&variable.name),
            None => format!("(h{})", var.index() + 1 - self.model.variables.len()),
        }
    }

    fn kind(&self, var: IntVar) -> Kind {
        let declared = self.model.variables.get(var.index());
        declared.map_or(Kind::Int, |variable| variable.kind)
    }

    fn value(&self, var: IntVar, value: Int) -> String {
        let symbols = &self.model.symbols;
        let symbol = usize::try_from(value).ok().and_then(|at| symbols.get(at));
        match (self.kind(var), symbol) {
            (Kind::Bool, _) => (value == 1).to_string(),
            (Kind::Symbolic, Some(symbol)) => on_one_line(symbol),
            _ => value.to_string(),
        }
    }

    fn lit(&self, lit: Lit) -> String {
        match lit.is_constant() {
            true => (lit == Lit::TRUE).to_string(),
            false => self.notes.numbering.apply(lit).dimacs().to_string(),
        }
    }
}

/// As in `2*x - y + 3`.
fn total(terms: impl Iterator<Item = (Int, String)>, offset: Int) -> String {
    let terms = terms.map(|(scale, name)| match scale.abs() {
        1 => (scale, name),
        factor => (scale, format!("{factor}*{name}")),
    });
    let mut text = String::new();
    for (sign, term) in terms.chain([(offset, offset.abs().to_string())]) {
        text += match (sign, text.is_empty()) {
            (0, false) => continue,
            (0.., true) => "",
            (0.., false) => " + ",
            (_, true) => "-",
            (_, false) => " - ",
        };
        text += &term;
    }
    text
}

/// A line break in a name would end the comment, and start a clause.
fn on_one_line(name: &str) -> String {
    name.replace(char::is_control, " ")
}

//! Items to a [`Program`]: names, types and arities.

mod annotations;

use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::builtins::BUILTINS;
use super::function::Function;
use super::globals::{GLOBALS, TABLE};
use super::predicate::{Constraint, Form, Meaning, Predicate};
use super::program::{Output, Program, Variable, any_integer};
use super::syntax::{Base, Declaration, Expr, Item, Shape, span_of};
use super::value::{Type, Value};
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::base::domain::Domain;
use crate::read::builder::Builder;
use crate::read::mistakes::redeclared;
use crate::read::suggest::misspelling;
use annotations::origin;

const COMPILE: &str = "compile the model for this solver: `fzn-neotame --install`, then `minizinc -c --solver neotame`";

pub(super) struct Resolver<'a, 'b> {
    text: &'a str,
    build: &'b mut Builder,
    program: Program<'a>,
    names: FxHashMap<&'a str, Value>,
    predicates: FxHashMap<&'static str, &'static Predicate>,
    /// Of the item at hand, for the parts that have none.
    span: Span,
    solve: Option<Span>,
}

impl<'a, 'b> Resolver<'a, 'b> {
    pub(super) fn new(text: &'a str, build: &'b mut Builder) -> Self {
        let predicates = BUILTINS
            .iter()
            .chain(GLOBALS)
            .chain([&TABLE])
            .map(|predicate| (predicate.name, predicate));
        Self {
            text,
            build,
            program: Program::default(),
            names: FxHashMap::default(),
            predicates: predicates.collect(),
            span: Span::default(),
            solve: None,
        }
    }

    pub(super) fn add(&mut self, item: Item<'a>) -> Result<()> {
        match item {
            Item::Declaration(declaration) => {
                self.span = span_of(self.text, declaration.name);
                self.declare(&declaration)
            }
            Item::Constraint {
                text,
                name,
                arguments,
                annotations,
            } => {
                self.span = span_of(self.text, text);
                self.constrain(name, &arguments, &annotations)
            }
            Item::Solve {
                text,
                objective,
                annotations,
            } => {
                self.span = span_of(self.text, text);
                if let Some(first) = self.solve.replace(self.span) {
                    return Err(Diagnostic::at(self.span, "this is a second `solve` item")
                        .label(first, "the first is here"));
                }
                if let Some((sense, objective)) = objective {
                    let value = self.typed(&objective, Type::Int)?;
                    self.program.objective = Some((sense, value, self.span));
                }
                annotations
                    .iter()
                    .try_for_each(|annotation| self.find_hints(annotation))
            }
        }
    }

    pub(super) fn finish(self) -> Result<Program<'a>> {
        if self.solve.is_none() {
            let error = Diagnostic::new("the file has no `solve` item")
                .hint("it may be cut off; FlatZinc ends with one, such as `solve satisfy;`");
            return Err(if self.span == Span::default() {
                error
            } else {
                error.label(self.span, "this is its last item")
            });
        }
        Ok(self.program)
    }

    fn place(&self, expr: &Expr) -> Span {
        if expr.text.is_empty() {
            self.span
        } else {
            span_of(self.text, expr.text)
        }
    }

    fn named(&self, name: &str) -> Result<&Value> {
        self.names.get(name).ok_or_else(|| {
            let error = Diagnostic::at(
                span_of(self.text, name),
                format!("`{name}` is not declared"),
            );
            misspelling(name, self.names.keys().copied())
                .into_iter()
                .fold(error, Diagnostic::hint)
        })
    }

    fn value(&self, expr: &Expr) -> Result<Value> {
        let wrong = |message: &str| Diagnostic::at(self.place(expr), message);
        Ok(match &expr.shape {
            &Shape::Bool(truth) => Value::Bool(truth),
            &Shape::Int(value) => Value::Int(value),
            Shape::Float => Value::Float,
            &Shape::Range(low, high) => Value::Set(Rc::new(Domain::range(low.into(), high.into()))),
            Shape::Set(set) => Value::Set(Rc::new(Domain::clone(set))),
            Shape::Name => self.named(expr.text)?.clone(),
            &Shape::Access(name, index) => {
                let array = self.named(name)?;
                let position = usize::try_from(index)
                    .ok()
                    .and_then(|index| index.checked_sub(1));
                let item = position.and_then(|position| array.items().get(position));
                item.filter(|_| array.is_array())
                    .ok_or_else(|| wrong(&format!("`{name}` has no item {index}")))?
                    .clone()
            }
            Shape::Array(exprs) => {
                let mut items = Vec::with_capacity(exprs.len());
                for item in exprs {
                    match self.value(item)? {
                        Value::Array(_) => {
                            return Err(Diagnostic::at(
                                self.place(item),
                                "an array cannot hold an array",
                            ));
                        }
                        value => items.push(value),
                    }
                }
                Value::array(items)
            }
            Shape::String(_) | Shape::Call(..) => {
                return Err(wrong("this can stand only in an annotation"));
            }
        })
    }

    fn typed(&self, expr: &Expr, wanted: Type) -> Result<Value> {
        match self.value(expr)? {
            value if wanted.admits(&value) => Ok(value),
            value if value.has_float() => Err(no_floats(self.place(expr), "this has a float")),
            _ => Err(Diagnostic::at(
                self.place(expr),
                format!("expected {}", wanted.describe()),
            )),
        }
    }

    fn declare(&mut self, declaration: &Declaration<'a>) -> Result<()> {
        let &Declaration {
            name,
            length,
            is_var,
            ..
        } = declaration;
        let of_shape = |scalar, array| if length.is_some() { array } else { scalar };
        let value = match (&declaration.base, &declaration.value) {
            (Some(Base::Float), _) if is_var => {
                return Err(no_floats(
                    self.span,
                    &format!("`{name}` is a float variable"),
                ));
            }
            (Some(Base::Set), None) if is_var => {
                return Err(no_sets(self.span, &format!("`{name}` is a set variable")));
            }
            (Some(Base::Bool), Some(expr)) => {
                self.typed(expr, of_shape(Type::Bool, Type::Bools))?
            }
            (Some(Base::Int(_)), Some(expr)) => {
                self.typed(expr, of_shape(Type::Int, Type::Ints))?
            }
            (Some(Base::Set), Some(expr)) => self.typed(expr, of_shape(Type::Set, Type::Sets))?,
            (_, Some(expr)) => self.value(expr)?,
            (Some(base), None) if is_var => self.new_variables(name, length, base)?,
            (_, None) => {
                return Err(Diagnostic::at(
                    self.span,
                    format!("the parameter `{name}` has no value"),
                ));
            }
        };
        let found = value.items().len();
        if let Some(length) = length.filter(|&length| length != found) {
            return Err(Diagnostic::at(
                self.span,
                format!("`{name}` is declared with {length} items, but has {found}"),
            ));
        }
        if declaration
            .value
            .as_ref()
            .is_some_and(|expr| expr.shape == Shape::Name)
        {
            self.build.spend(found, self.span)?;
        }
        if let (Some(Base::Int(Some(domain))), Some(_)) = (&declaration.base, &declaration.value) {
            self.build
                .spend_product(found, domain.ranges().len(), self.span)?;
            value
                .items()
                .iter()
                .for_each(|item| self.program.restrict(item, domain, self.span));
        }
        if let Some(index_sets) = self.index_sets(&declaration.annotations, &value)? {
            if value.has_float() {
                return Err(no_floats(self.span, &format!("`{name}` shows a float")));
            } else if value.has_set() {
                return Err(no_sets(self.span, &format!("`{name}` is a set variable")));
            }
            self.program.outputs.push(Output {
                name,
                value: value.clone(),
                index_sets,
                span: self.span,
            });
        }
        match self.names.entry(name) {
            Entry::Occupied(first) => {
                Err(redeclared(name, self.span, span_of(self.text, first.key())))
            }
            Entry::Vacant(entry) => {
                entry.insert(value);
                Ok(())
            }
        }
    }

    fn new_variables(
        &mut self,
        name: &'a str,
        length: Option<usize>,
        base: &Base,
    ) -> Result<Value> {
        let domain = match base {
            Base::Int(Some(domain)) => domain,
            Base::Int(None) => &any_integer(),
            _ => &Domain::range(0, 1),
        };
        self.build
            .spend_product(length.unwrap_or(0), domain.ranges().len().max(1), self.span)?;
        let (is_bool, has_bounds, span) =
            (*base == Base::Bool, *base != Base::Int(None), self.span);
        let mut new = |index| {
            let variable = self.program.variables.push(Variable {
                name,
                index,
                is_bool,
                domain: domain.clone(),
                has_bounds,
                span,
            });
            if is_bool {
                Value::BoolVar(variable)
            } else {
                Value::IntVar(variable)
            }
        };
        Ok(match length {
            Some(length) => Value::array((1..=length).map(Some).map(new).collect()),
            None => new(None),
        })
    }

    fn predicate(&self, name: &str, arity: usize) -> Result<(&'static Predicate, Form)> {
        let span = span_of(self.text, name);
        let (base, form) = match (name.strip_suffix("_reif"), name.strip_suffix("_imp")) {
            (Some(base), _) => (base, Form::Reified),
            (_, Some(base)) => (base, Form::Implied),
            _ => (name, Form::Plain),
        };
        let Some(&predicate) = self.predicates.get(base) else {
            return Err(match misspelling(base, self.predicates.keys().copied()) {
                _ if name.contains("float") => {
                    no_floats(span, &format!("`{name}` is about floats"))
                }
                _ if name.split('_').any(|word| word == "set") => {
                    no_sets(span, &format!("`{name}` is about set variables"))
                }
                hint => {
                    let error =
                        Diagnostic::at(span, format!("the predicate `{name}` is not supported"));
                    hint.into_iter()
                        .fold(error, Diagnostic::hint)
                        .hint(COMPILE)
                        .unsupported()
                }
            });
        };
        let wanted = predicate.types.len() + usize::from(form != Form::Plain);
        match (form, predicate.meaning) {
            _ if arity == wanted => Ok((predicate, form)),
            (Form::Plain, Meaning::Connective(_)) if arity == wanted + 1 => {
                Ok((predicate, Form::Reified))
            }
            _ => Err(Diagnostic::at(
                self.span,
                format!("`{name}` takes {wanted} arguments, but has {arity}"),
            )),
        }
    }

    fn constrain(&mut self, name: &str, exprs: &[Expr], annotations: &[Expr]) -> Result<()> {
        let (predicate, form) = self.predicate(name, exprs.len())?;
        let mut arguments = Vec::with_capacity(exprs.len());
        for (expr, &wanted) in exprs
            .iter()
            .zip(predicate.types.iter().chain([&Type::Bool]))
        {
            let value = self.typed(expr, wanted)?;
            // A named array is copied for each use, but for the cells of a table.
            let is_shared = predicate.name.starts_with("fzn_table") && arguments.len() == 1;
            if expr.shape == Shape::Name && value.is_array() && !is_shared {
                self.build.spend(value.items().len(), self.span)?;
            }
            arguments.push(value);
        }
        let defined = annotations
            .iter()
            .find_map(|own| own.arguments_of("defines_var")?.first());
        let defines = defined.and_then(|expr| self.names.get(expr.text)?.variable());
        let constraint = Constraint {
            predicate,
            form,
            arguments: arguments.into(),
            defines,
            name: origin(annotations),
            span: self.span,
        };
        // An index that is known to be in range spares the term a guard.
        if constraint.function() == Some(Function::Element) {
            let indices = Domain::positions(constraint.arguments[1].items().len()).image(1, 1);
            self.program
                .restrict(&constraint.arguments[0], &indices, self.span);
        }
        self.program.constraints.push(constraint);
        Ok(())
    }
}

fn no_floats(span: Span, subject: &str) -> Diagnostic {
    let error = Diagnostic::at(span, format!("{subject}, and floats are not supported"));
    error.hint("scale the quantities to integers").unsupported()
}

fn no_sets(span: Span, subject: &str) -> Diagnostic {
    let error = Diagnostic::at(
        span,
        format!("{subject}, and sets are read only as Booleans"),
    );
    error.hint(COMPILE).unsupported()
}

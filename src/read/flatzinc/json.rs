//! FlatZinc's JSON form to items. Only strings know their places, by being slices of the text.

use std::fmt;
use std::marker::PhantomData;

use rustc_hash::FxHashSet;
use serde::Deserialize;
use serde::de::{self, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::syntax::{Base, Declaration, Expr, Item, Shape, span_of};
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::base::domain::Domain;
use crate::model::Sense;

#[derive(Deserialize)]
#[serde(bound = "'de: 'a, 'a: 'de")]
struct File<'a> {
    variables: Entries<'a, Variable<'a>>,
    #[serde(default)]
    arrays: Option<Entries<'a, Array<'a>>>,
    constraints: Vec<Constraint<'a>>,
    #[serde(default)]
    output: Vec<&'a str>,
    solve: Solve<'a>,
}

#[derive(Deserialize)]
#[serde(bound = "'de: 'a, 'a: 'de")]
struct Variable<'a> {
    r#type: Type,
    domain: Option<Vec<(Expr<'a>, Expr<'a>)>>,
    rhs: Option<Expr<'a>>,
    #[serde(default)]
    ann: Vec<Expr<'a>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Type {
    Bool,
    Int,
    Float,
    #[serde(rename = "set of int")]
    Set,
}

#[derive(Deserialize)]
#[serde(bound = "'de: 'a, 'a: 'de")]
struct Array<'a> {
    a: Vec<Expr<'a>>,
    #[serde(default)]
    ann: Vec<Expr<'a>>,
}

#[derive(Deserialize)]
#[serde(bound = "'de: 'a, 'a: 'de")]
struct Constraint<'a> {
    id: &'a str,
    args: Vec<Expr<'a>>,
    defines: Option<Expr<'a>>,
    #[serde(default)]
    ann: Vec<Expr<'a>>,
}

#[derive(Deserialize)]
#[serde(bound = "'de: 'a, 'a: 'de")]
struct Solve<'a> {
    method: &'a str,
    objective: Option<Expr<'a>>,
    #[serde(default)]
    ann: Vec<Expr<'a>>,
}

/// Gives the items in an order in which each name is declared before it is used.
pub(super) fn read<'a>(text: &'a str, mut add: impl FnMut(Item<'a>) -> Result<()>) -> Result<()> {
    let file: File = serde_json::from_str(text).map_err(|error| mistake(text, &error))?;
    let mut output = FxHashSet::from_iter(file.output.iter().copied());
    let mut annotated = |name, mut annotations: Vec<Expr<'a>>| {
        let shown = Expr {
            text: "output_var",
            shape: Shape::Name,
        };
        annotations.extend(output.remove(name).then_some(shown));
        annotations
    };
    let (mut declarations, mut aliases) = (Vec::new(), Vec::new());
    for (name, variable) in file.variables.0 {
        let (mut value, domain) = (variable.rhs, variable.domain);
        let base = match (variable.r#type, domain) {
            (Type::Bool, domain) => {
                let fixed = domain
                    .into_iter()
                    .flatten()
                    .find(|ends| ends.0.shape == ends.1.shape);
                value = value.or(fixed.map(|ends| ends.0));
                Base::Bool
            }
            (Type::Int, Some(ranges)) => match Base::within(set(&ranges)) {
                Some(base @ Base::Int(_)) => base,
                _ => {
                    let message =
                        format!("`{name}` is an integer, but a bound of its domain is not");
                    let error = Diagnostic::at(span_of(text, name), message);
                    return Err(error.hint("write each bound with no quotes and no decimal point"));
                }
            },
            (Type::Int, None) => Base::Int(None),
            (Type::Float, _) => Base::Float,
            (Type::Set, _) => Base::Set,
        };
        let list = if value
            .as_ref()
            .is_some_and(|value| value.shape == Shape::Name)
        {
            &mut aliases
        } else {
            &mut declarations
        };
        list.push(Declaration {
            name,
            length: None,
            is_var: true,
            base: Some(base),
            annotations: annotated(name, variable.ann),
            value,
        });
    }
    let arrays = file
        .arrays
        .into_iter()
        .flat_map(|arrays| arrays.0)
        .map(|(name, array)| Declaration {
            name,
            length: Some(array.a.len()),
            is_var: false,
            base: None,
            annotations: annotated(name, array.ann),
            value: Some(Expr {
                text: "",
                shape: Shape::Array(array.a),
            }),
        });
    let all = declarations.into_iter().chain(aliases).chain(arrays);
    all.map(Item::Declaration).try_for_each(&mut add)?;
    if let Some(name) = file.output.iter().find(|name| output.contains(*name)) {
        return Err(Diagnostic::at(
            span_of(text, name),
            format!("`{name}` is not declared"),
        ));
    }
    for Constraint {
        id,
        args,
        defines,
        mut ann,
    } in file.constraints
    {
        ann.extend(defines.map(|name| Expr {
            text: "",
            shape: Shape::Call("defines_var", vec![name]),
        }));
        add(Item::Constraint {
            text: id,
            name: id,
            arguments: args,
            annotations: ann,
        })?;
    }
    let Solve {
        method,
        objective,
        ann,
    } = file.solve;
    let objective = match (method, objective) {
        ("satisfy", None) => None,
        ("minimize", Some(objective)) => Some((Sense::Minimize, objective)),
        ("maximize", Some(objective)) => Some((Sense::Maximize, objective)),
        _ => {
            let message =
                "expected `satisfy` with no objective, or `minimize` or `maximize` with one";
            return Err(Diagnostic::at(span_of(text, method), message));
        }
    };
    add(Item::Solve {
        text: method,
        objective,
        annotations: ann,
    })
}

fn mistake(text: &str, error: &serde_json::Error) -> Diagnostic {
    let earlier = text
        .split_inclusive('\n')
        .take(error.line().saturating_sub(1));
    let at = earlier.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let last = text
        .char_indices()
        .take_while(|&(start, _)| start <= at)
        .last();
    let span = last.map_or(Span::default(), |(start, c)| {
        Span::new(start, start + c.len_utf8())
    });
    let message = error.to_string();
    let message = message
        .rsplit_once(" at line ")
        .map_or(&*message, |parts| parts.0);
    Diagnostic::at(span, format!("this is not FlatZinc's JSON: {message}"))
}

fn set<'a>(ranges: &[(Expr, Expr)]) -> Shape<'a> {
    let range = |(low, high): &(Expr, Expr)| match (&low.shape, &high.shape) {
        (&Shape::Int(low), &Shape::Int(high)) => Some((low, high)),
        _ => None,
    };
    match ranges
        .iter()
        .map(range)
        .collect::<Option<Vec<_>>>()
        .as_deref()
    {
        None => Shape::Float,
        Some(&[(low, high)]) => Shape::Range(low, high),
        Some(ranges) => Shape::Set(Box::new(Domain::from_ranges(
            ranges.iter().map(|&(low, high)| (low.into(), high.into())),
        ))),
    }
}

/// The members of an object, in order, and twice if they are there twice.
struct Entries<'a, T>(Vec<(&'a str, T)>);

impl<'a, T: Deserialize<'a>> Deserialize<'a> for Entries<'a, T> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(EntriesVisitor(PhantomData))
    }
}

struct EntriesVisitor<T>(PhantomData<T>);

impl<'a, T: Deserialize<'a>> Visitor<'a> for EntriesVisitor<T> {
    type Value = Entries<'a, T>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> std::result::Result<Self::Value, A::Error> {
        let entries = std::iter::from_fn(|| map.next_entry().transpose());
        entries.collect::<std::result::Result<_, _>>().map(Entries)
    }
}

impl<'a> Deserialize<'a> for Expr<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_any(ExprVisitor)
    }
}

struct ExprVisitor;

type Visited<'a, E> = std::result::Result<Expr<'a>, E>;

fn unplaced<E>(shape: Shape) -> Visited<E> {
    Ok(Expr { text: "", shape })
}

impl<'a> Visitor<'a> for ExprVisitor {
    type Value = Expr<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a literal, a name or an array")
    }

    fn visit_bool<E>(self, truth: bool) -> Visited<'a, E> {
        unplaced(Shape::Bool(truth))
    }

    fn visit_i64<E>(self, value: i64) -> Visited<'a, E> {
        unplaced(Shape::Int(value))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Visited<'a, E> {
        let value = value
            .try_into()
            .map_err(|_| E::custom("this number does not fit in 64 bits"))?;
        unplaced(Shape::Int(value))
    }

    fn visit_f64<E>(self, _: f64) -> Visited<'a, E> {
        unplaced(Shape::Float)
    }

    fn visit_borrowed_str<E>(self, text: &'a str) -> Visited<'a, E> {
        Ok(Expr {
            text,
            shape: Shape::Name,
        })
    }

    /// It has an escape, which no name needs.
    fn visit_str<E>(self, text: &str) -> Visited<'a, E> {
        unplaced(Shape::String(text.into()))
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Visited<'a, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        unplaced(Shape::Array(items.collect::<std::result::Result<_, _>>()?))
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Visited<'a, A::Error> {
        let (mut literal, mut id, mut arguments) = (None, None, Vec::new());
        while let Some(key) = map.next_key()? {
            match key {
                "set" => literal = Some(set(&map.next_value::<Vec<_>>()?)),
                "id" => id = Some(map.next_value()?),
                "args" => arguments = map.next_value()?,
                "string" => literal = Some(Shape::String(map.next_value()?)),
                _ => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        match (id, literal) {
            (Some(text), _) => Ok(Expr {
                text,
                shape: Shape::Call(text, arguments),
            }),
            (None, Some(shape)) => unplaced(shape),
            (None, None) => Err(de::Error::custom(
                "expected `set`, `string` or `id` in this object",
            )),
        }
    }
}

//! What XCSP3's names stand for, and the operands that are written with them.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::super::explain::{already_reported, counted, unknown};
use super::super::function::Function;
use super::super::item::{Item, Value};
use super::super::template::{Arguments, Place, Step, Template};
use super::super::text::{Scanner, Text};
use super::variables::Layout;
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::model::{Formula, Kind, TermId};
use crate::read::builder::Builder;

/// An array of variables. A lone variable is one with no dimension.
pub(super) struct Array {
    pub(super) sizes: Vec<usize>,
    /// In row-major order; `None` for a hole.
    pub(super) cells: Vec<Option<TermId>>,
    /// Whether each cell has occurred in a constraint or an objective.
    pub(super) occurs: Vec<Cell<bool>>,
    pub(super) layout: Layout,
}

#[derive(Default)]
pub(super) struct Names {
    /// A declaration with an error leaves `None`, so that its uses add no more errors.
    pub(super) arrays: FxHashMap<String, (Span, Option<Array>)>,
    pub(super) symbols: FxHashMap<String, i64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    List,
    /// `x[][]` stands for its rows.
    Matrix,
    /// A name that comes first is an operator.
    Condition,
    /// Every word but a parameter names a state.
    States,
    /// Tuples in a row are one item.
    Tuples,
}

/// The cells that the brackets after an array's name select.
pub(super) struct Selection {
    ranges: Vec<Range<usize>>,
    /// The lengths of the dimensions that are written as `[]` or with a range.
    shape: Vec<usize>,
}

impl Selection {
    pub(super) fn read(
        scanner: &mut Scanner,
        name: &str,
        mark: usize,
        sizes: &[usize],
    ) -> Result<Self> {
        let (mut ranges, mut shape) = (Vec::new(), Vec::new());
        while scanner.eat_adjacent("[") {
            let size = sizes.get(ranges.len()).copied().unwrap_or(usize::MAX);
            let index = |scanner: &mut Scanner| {
                let mark = scanner.mark();
                let value = scanner.integer()?;
                usize::try_from(value)
                    .ok()
                    .filter(|&index| index < size)
                    .ok_or_else(|| {
                        let message = format!("the index {value} is outside `{name}`");
                        let hint = format!("this dimension has size {size}, and counts from 0");
                        Diagnostic::at(scanner.since(mark), message).hint(hint)
                    })
            };
            let (range, compact) = if scanner.peek() == Some(b']') {
                (0..size, true)
            } else {
                let low = index(scanner)?;
                let compact = scanner.eat("..");
                let high = if compact { index(scanner)? } else { low };
                if high < low {
                    return Err(Diagnostic::at(
                        scanner.since(mark),
                        "this range of indices is empty",
                    ));
                }
                (low..high + 1, compact)
            };
            scanner.expect("]")?;
            shape.extend(compact.then_some(range.len()));
            ranges.push(range);
        }
        if ranges.len() != sizes.len() {
            let (has, given) = (counted(sizes.len(), "dimension"), ranges.len());
            let message = format!("`{name}` has {has}, but is used with {given}");
            let whole = format!("write `{name}{}` for all of it", "[]".repeat(sizes.len()));
            return Err(Diagnostic::at(scanner.since(mark), message).hint(whole));
        }
        Ok(Self { ranges, shape })
    }

    pub(super) fn len(&self) -> usize {
        self.shape.iter().product()
    }

    /// The selected positions in row-major order.
    pub(super) fn positions(&self, sizes: &[usize]) -> impl Iterator<Item = usize> {
        (0..self.len()).map(move |mut rest| {
            let (mut position, mut stride) = (0, 1);
            for (range, size) in self.ranges.iter().zip(sizes).rev() {
                position += (range.start + rest % range.len()) * stride;
                rest /= range.len();
                stride *= size;
            }
            position
        })
    }
}

impl Names {
    pub(super) fn array(&self, name: &str, span: Span) -> Result<&Array> {
        match self.arrays.get(name) {
            Some((_, array)) => array.as_ref().ok_or_else(already_reported),
            None => {
                let what = if self.symbols.is_empty() {
                    "variable"
                } else {
                    "variable or symbol"
                };
                let known = self.arrays.keys().chain(self.symbols.keys());
                Err(unknown(what, name, span, known.map(String::as_str)))
            }
        }
    }

    pub(super) fn parse(&self, text: &Text, mode: Mode, build: &mut Builder) -> Result<Template> {
        self.parse_mixed(text, build, |_| mode)
    }

    /// A list that has no parameters. `mode_at` is given an item's position.
    pub(super) fn items(
        &self,
        text: &Text,
        build: &mut Builder,
        mode_at: impl Fn(usize) -> Mode,
    ) -> Result<Vec<Item>> {
        let list = self.parse_mixed(text, build, mode_at)?;
        refuse_parameters(&list, text)?;
        list.run(Arguments::default(), build)
    }

    fn parse_mixed(
        &self,
        text: &Text,
        build: &mut Builder,
        mode_at: impl Fn(usize) -> Mode,
    ) -> Result<Template> {
        let (mut scanner, mut template, mut position) = (text.scan(), Template::default(), 0);
        while scanner.peek().is_some() {
            let (mode, mark) = (mode_at(position), scanner.mark());
            position += if mode == Mode::Tuples {
                let tuples = scanner.tuples()?;
                let span = tuples.span();
                template.push(Step::One(Value::Tuples(Rc::new(tuples))), span, build)?;
                1
            } else {
                template.expression(&mut scanner, build, |scanner, place, template, build| {
                    let mark = scanner.mark();
                    let step = self.operand(scanner, mode, place, build)?;
                    template.push(step, scanner.since(mark), build)
                })?
            };
            scanner.expect_gap(mark)?;
        }
        Ok(template)
    }

    fn operand(
        &self,
        scanner: &mut Scanner,
        mode: Mode,
        place: Place,
        build: &mut Builder,
    ) -> Result<Step> {
        let mark = scanner.mark();
        if scanner.eat("%...") {
            Ok(Step::Rest)
        } else if scanner.eat("%") {
            let index = usize::try_from(scanner.integer()?);
            let negative = |_| Diagnostic::at(scanner.since(mark), "parameters count from `%0`");
            index.map(Step::Parameter).map_err(negative)
        } else if mode == Mode::States {
            let (name, _) = state(scanner)?;
            Ok(Step::One(Value::State(Rc::new(name.into()))))
        } else if scanner.at_integer() || scanner.clone().eat("-infinity") {
            number(scanner, build)
        } else {
            let mode = match (mode, place) {
                (_, Place::Top) | (Mode::Condition, Place::FirstInTuple) => mode,
                _ => Mode::List,
            };
            self.named(scanner, mode, build)
        }
    }

    fn named(&self, scanner: &mut Scanner, mode: Mode, build: &mut Builder) -> Result<Step> {
        let (mark, start) = (scanner.mark(), scanner.clone());
        let (name, span) = scanner
            .symbol()
            .ok_or_else(|| scanner.expected("a variable or a value"))?;
        if mode == Mode::Condition {
            return operator(name).ok_or_else(|| {
                unknown("operator", name, span, [])
                    .hint("it can be `lt`, `le`, `ge`, `gt`, `eq`, `ne`, `in`, `notin`")
            });
        }
        if !self.arrays.contains_key(name) {
            if let Some(&symbol) = self.symbols.get(name) {
                return Ok(Step::One(Value::Symbolic(build.constant(symbol))));
            } else if let Ok(truth) = name.parse() {
                return Ok(Step::One(Value::Formula(
                    build.formula(Formula::Constant(truth)),
                )));
            } else if let Some(step) = operator(name) {
                return Ok(step);
            } else if name == "-" {
                return Err(start.expected("a variable or a value"));
            }
        }
        let array = self.array(name, span)?;
        let selection = Selection::read(scanner, name, mark, &array.sizes)?;
        let span = scanner.since(mark);
        let variable = if array.layout.kind == Kind::Symbolic {
            Value::Symbolic
        } else {
            Value::Term
        };
        let mut cells = selection
            .positions(&array.sizes)
            .inspect(|&at| array.occurs[at].set(true))
            .map(|at| array.cells[at].map(variable));
        let hole = || {
            Diagnostic::at(
                span,
                format!("this refers to a cell of `{name}` that has no domain"),
            )
        };
        if selection.shape.is_empty() {
            return cells.next().flatten().map(Step::One).ok_or_else(hole);
        }
        build.spend(selection.len(), span)?;
        match selection.shape[..] {
            _ if mode != Mode::Matrix => Ok(Step::Many(cells.flatten().collect())),
            [width] | [_, width] => {
                let items = cells.map(|cell| cell.map(|value| Item { value, span }));
                let items = items.collect::<Option<Vec<_>>>().ok_or_else(hole)?;
                Ok(Step::Many(
                    items
                        .chunks(width)
                        .map(|row| Value::Tuple(row.into()))
                        .collect(),
                ))
            }
            _ => Err(Diagnostic::at(
                span,
                "a matrix has two dimensions, and this has more",
            )),
        }
    }
}

/// `text` is what the template was parsed from.
pub(super) fn refuse_parameters(template: &Template, text: &Text) -> Result<()> {
    if template.parameters == 0 && !template.has_rest {
        return Ok(());
    }
    let message = "`%` parameters belong in the template of a `<group>` or `<slide>`";
    Err(Diagnostic::at(text.span(), message))
}

fn operator(name: &str) -> Option<Step> {
    let relates = |f: &Function| matches!(f, Function::Compare(_) | Function::In | Function::NotIn);
    Some(Step::One(Value::Operator(
        Function::named(name).filter(relates)?,
    )))
}

pub(super) fn state<'t>(scanner: &mut Scanner<'t>) -> Result<(&'t str, Span)> {
    let name = scanner.run(|c| !"(,)%".contains(c));
    name.ok_or_else(|| scanner.expected("a state"))
}

/// `3`, `3..5`, or `3x5` for five threes.
fn number(scanner: &mut Scanner, build: &mut Builder) -> Result<Step> {
    let mark = scanner.mark();
    let mut ahead = scanner.clone();
    if let Ok(value) = ahead.leading_integer()
        && ahead.eat_adjacent("x")
        && ahead.adjacent().is_some_and(|byte| byte.is_ascii_digit())
    {
        let times = ahead.integer()?;
        *scanner = ahead;
        build.spend(times, scanner.since(mark))?;
        return Ok(Step::Many(vec![Value::Integer(value); times as usize]));
    }
    let low = scanner.bound()?;
    match i64::try_from(low) {
        Ok(value) if !scanner.clone().eat("..") => Ok(Step::One(Value::Integer(value))),
        _ => {
            scanner.expect("..")?;
            Ok(Step::One(Value::Range(Rc::new((low, scanner.bound()?)))))
        }
    }
}

//! FlatZinc's text to items, by the grammar.

use pest::error::{ErrorVariant, InputLocation};
use smallvec::SmallVec;

use super::syntax::{Base, Declaration, Expr, Item, Shape, span_of};
use super::tokens::{Mistake, Node, Rule, Tokenizer};
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::base::domain::Domain;
use crate::model::Sense;
use crate::read::mistakes::too_large;
use crate::read::typing::{is_blank, lookalike};
use crate::tuning::MAX_ANNOTATION_NESTING;

/// The text after any blanks and comments.
pub(super) fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        let after = match text.strip_prefix("/*") {
            Some(comment) => comment.find("*/").map(|end| &comment[end + 2..]),
            None if text.starts_with('%') => Some(&text[text.find('\n').unwrap_or(text.len())..]),
            None => None,
        };
        match after {
            Some(after) => text = after,
            None => return text,
        }
    }
}

/// Gives the text's items, but for the declarations of predicates. `reword` may improve on a
/// mistake of syntax.
pub(super) fn read<'a>(
    text: &'a str,
    reword: impl Fn(Diagnostic) -> Diagnostic,
    mut add: impl FnMut(Item<'a>) -> Result<()>,
) -> Result<()> {
    let reader = Reader { text };
    let mut tokenizer = Tokenizer::default();
    let mut rest = skip_blanks(text);
    while !rest.is_empty() {
        let found = tokenizer.with_item(rest, |item| {
            let body = item
                .children()
                .next()
                .filter(|body| body.rule() != Rule::predicate);
            (item.text().len(), body.map(|body| reader.item(body)))
        });
        let (length, item) = found.map_err(|error| reword(reader.mistake(rest, &error)))?;
        if let Some(item) = item {
            add(item.map_err(&reword)?)?;
        }
        rest = skip_blanks(&rest[length..]);
    }
    Ok(())
}

struct Reader<'a> {
    text: &'a str,
}

impl<'a> Reader<'a> {
    fn span(&self, part: &str) -> Span {
        span_of(self.text, part)
    }

    fn too_deep(&self, part: &str) -> Diagnostic {
        let message =
            format!("this nests deeper than the {MAX_ANNOTATION_NESTING} levels that FlatZinc may");
        let first = part.chars().next().map_or(0, char::len_utf8);
        Diagnostic::at(self.span(&part[..first]), message)
    }

    /// `item` runs on to the end of the text.
    fn mistake(&self, item: &str, error: &Mistake) -> Diagnostic {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let rules = match &error.variant {
            ErrorVariant::ParsingError { positives, .. } => &positives[..],
            // pest has run out of stack.
            ErrorVariant::CustomError { .. } => return self.too_deep(item),
        };
        let mut wanted = Vec::from_iter(rules.iter().map(|&rule| describe(rule)));
        wanted.sort_unstable();
        wanted.dedup();
        let wanted = match wanted.split_last() {
            _ if at == 0 => "a declaration, `constraint` or `solve`".into(),
            Some((last, [])) => (*last).into(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
            None => "something else".into(),
        };
        let rest = skip_blanks(&item[at..]);
        let Some(first) = rest.chars().next() else {
            let error = Diagnostic::new("the file ends within an item");
            return error.label(
                self.span(item.trim_end()),
                format!("expected {wanted} after this"),
            );
        };
        let word = rest
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .next();
        let found = &rest[..word.map_or(0, str::len).max(first.len_utf8())];
        let error = Diagnostic::at(self.span(found), format!("expected {wanted}"));
        lookalike(found).into_iter().fold(error, Diagnostic::hint)
    }

    fn item(&self, node: Node<'a, '_>) -> Result<Item<'a>> {
        let (rule, mut text) = (node.rule(), node.text());
        let mut found = Declaration {
            name: "",
            length: None,
            is_var: false,
            base: None,
            annotations: Vec::new(),
            value: None,
        };
        let (mut arguments, mut sense) = (Vec::new(), Sense::Minimize);
        for part in node.children() {
            match part.rule() {
                Rule::name => found.name = part.text(),
                Rule::annotations => found.annotations = self.exprs(part, 0)?,
                Rule::arguments => {
                    text = &self.text[self.span(found.name).start..self.span(part.text()).end];
                    arguments = self.exprs(part, 1)?;
                }
                Rule::value => found.value = self.exprs(part, 0)?.pop(),
                Rule::maximize => sense = Sense::Maximize,
                Rule::index_sets => found.length = Some(self.length(part)?),
                Rule::var => found.is_var = true,
                Rule::set_of => found.base = Some(Base::Set),
                Rule::bool_type => found.base = found.base.or(Some(Base::Bool)),
                Rule::int_type => found.base = found.base.or(Some(Base::Int(None))),
                Rule::float_type => found.base = Some(Base::Float),
                Rule::range | Rule::braces => {
                    found.base = found.base.or(Base::within(self.set(part)?));
                }
                _ => {}
            }
        }
        Ok(match rule {
            Rule::declaration => Item::Declaration(found),
            Rule::constraint => Item::Constraint {
                text,
                name: found.name,
                arguments,
                annotations: found.annotations,
            },
            _ => Item::Solve {
                text,
                objective: found.value.map(|value| (sense, value)),
                annotations: found.annotations,
            },
        })
    }

    fn length(&self, index_sets: Node<'a, '_>) -> Result<usize> {
        let span = self.span(index_sets.text());
        let length = match self.exprs(index_sets, 0)?[..] {
            [
                Expr {
                    shape: Shape::Range(1, length),
                    ..
                },
            ] => usize::try_from(length).ok(),
            _ => None,
        };
        length.ok_or_else(|| {
            Diagnostic::at(
                span,
                "an array of FlatZinc has one index set, which is `1..n`",
            )
        })
    }

    /// The expressions in a node that lies within `depth` brackets, its own among them.
    fn exprs(&self, parent: Node<'a, '_>, depth: usize) -> Result<Vec<Expr<'a>>> {
        if depth > MAX_ANNOTATION_NESTING {
            return Err(self.too_deep(parent.text()));
        }
        let mut exprs: Vec<Expr> = Vec::new();
        for node in parent.children() {
            let mut text = node.text();
            let shape = match node.rule() {
                Rule::words => {
                    for word in text.split_terminator([',']) {
                        let shape = self.word(word)?;
                        exprs.push(Expr { text: word, shape });
                    }
                    continue;
                }
                Rule::name | Rule::number => self.word(text)?,
                Rule::string => Shape::String(text[1..text.len() - 1].replace("\\\"", "\"").into()),
                Rule::array => Shape::Array(self.exprs(node, depth + 1)?),
                Rule::range | Rule::braces => self.set(node)?,
                rule @ (Rule::arguments | Rule::position) => {
                    let name = exprs.pop().map_or(text, |name| name.text);
                    text = &self.text[self.span(name).start..self.span(text).end];
                    let inner = self.exprs(node, depth + 1)?;
                    match (rule, inner.first().map(|only| &only.shape)) {
                        (Rule::arguments, _) => Shape::Call(name, inner),
                        (_, Some(&Shape::Int(position))) => Shape::Access(name, position),
                        _ => {
                            return Err(Diagnostic::at(
                                self.span(text),
                                "expected an integer index",
                            ));
                        }
                    }
                }
                _ => continue,
            };
            exprs.push(Expr { text, shape });
        }
        Ok(exprs)
    }

    /// Of a range, or of numbers in braces.
    fn set(&self, node: Node<'a, '_>) -> Result<Shape<'a>> {
        let (rule, mut values) = (node.rule(), SmallVec::<[i64; 2]>::new());
        for number in node.children().filter(|part| part.rule() == Rule::number) {
            match self.word(number.text())? {
                Shape::Int(value) => values.push(value),
                _ => return Ok(Shape::Float),
            }
        }
        Ok(match (rule, &values[..]) {
            (Rule::range, &[low, high]) => Shape::Range(low, high),
            _ => Shape::Set(Box::new(Domain::from_values(
                values.into_iter().map(Into::into),
            ))),
        })
    }

    /// Of a name or a number.
    fn word(&self, text: &str) -> Result<Shape<'a>> {
        Ok(match text.as_bytes() {
            b"true" => Shape::Bool(true),
            b"false" => Shape::Bool(false),
            [b'0'..=b'9' | b'-' | b'+', ..] => match text.parse() {
                Ok(value) => Shape::Int(value),
                Err(_) if text.contains(['.', 'e', 'E']) && !text.contains('x') => Shape::Float,
                Err(_) => Shape::Int(self.integer(text)?),
            },
            _ => Shape::Name,
        })
    }

    fn integer(&self, text: &str) -> Result<i64> {
        let radix = if text.contains("0x") {
            16
        } else if text.contains("0o") {
            8
        } else {
            10
        };
        let digits = text.replacen("0x", "", 1).replacen("0o", "", 1);
        i64::from_str_radix(&digits, radix).map_err(|_| too_large(self.span(text)))
    }
}

fn describe(rule: Rule) -> &'static str {
    match rule {
        Rule::close_brace => "`}`",
        Rule::close_bracket => "`]`",
        Rule::close_parenthesis => "`)`",
        Rule::colon => "`:`",
        Rule::comma => "`,`",
        Rule::dots => "`..`",
        Rule::double_colon | Rule::annotations => "`::`",
        Rule::equals => "`=`",
        Rule::open_bracket | Rule::position | Rule::array => "`[`",
        Rule::open_parenthesis | Rule::arguments => "`(`",
        Rule::semicolon => "`;`",
        Rule::of => "`of`",
        Rule::maximize => "`maximize`",
        Rule::minimize => "`minimize`",
        Rule::satisfy => "`satisfy`",
        Rule::name | Rule::words => "a name",
        Rule::index_sets
        | Rule::var
        | Rule::set_of
        | Rule::bool_type
        | Rule::int_type
        | Rule::float_type => "a type",
        Rule::value => "a literal or a name",
        _ => "a literal",
    }
}

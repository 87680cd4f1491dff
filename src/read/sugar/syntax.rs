//! Text to s-expressions, a batch of top-level forms at a time.

use super::atom::stray;
use super::quoted;
use super::token::{self, Rule, is_integer};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::read::mistakes::{MAX_SHOWN, too_deep, too_large};
use crate::tuning::PIECE_BYTES;

/// Nodes lie in the order of the text: a list is followed by all that it holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) span: Span,
    pub(super) kind: NodeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NodeKind {
    Integer(i64),
    Symbol,
    /// With the number of nodes inside it, at any depth.
    List(usize),
    /// A run of a relation's tuples, left as text so that a large table needs no nodes.
    Tuples,
    /// A mistake that is reported with the batch.
    Invalid,
}

impl Node {
    /// How many places on its next sibling is.
    pub(super) fn size(self) -> usize {
        match self.kind {
            NodeKind::List(inside) => inside + 1,
            _ => 1,
        }
    }
}

/// Whole forms, and the mistakes met on the way.
#[derive(Default)]
pub(super) struct Batch {
    pub(super) nodes: Vec<Node>,
    pub(super) errors: Vec<Diagnostic>,
}

/// An iterator over a text's batches.
pub(super) struct Batches<'a> {
    text: &'a str,
    /// Where the next piece starts.
    at: usize,
    max_nesting: usize,
    batch: Batch,
    /// The nodes of the lists that are not yet closed.
    open: Vec<usize>,
    last_form: Option<Span>,
}

impl<'a> Batches<'a> {
    pub(super) fn new(text: &'a str, max_nesting: usize) -> Self {
        Self {
            text,
            at: 0,
            max_nesting,
            batch: Batch::default(),
            open: Vec::new(),
            last_form: None,
        }
    }

    /// The first place past a piece's length that is inside neither an atom nor a comment.
    fn piece_end(&self) -> usize {
        let rest = &self.text.as_bytes()[self.at..];
        let (piece, after) = rest.split_at(rest.len().min(PIECE_BYTES));
        let in_comment = piece.iter().rfind(|byte| b";\n".contains(byte)) == Some(&b';');
        let stop = |stops: &[u8]| {
            let extra = after.iter().position(|byte| stops.contains(byte));
            piece.len() + extra.unwrap_or(after.len())
        };
        let end = stop(if in_comment { b"\n" } else { b"\n(; " });
        let quotes = rest[..end]
            .iter()
            .rev()
            .take_while(|byte| !b"\n(;".contains(byte));
        let in_name = !in_comment && quotes.filter(|&&byte| byte == b'"').count() % 2 == 1;
        self.at + if in_name { stop(b"\n(;") } else { end }
    }

    fn read_piece(&mut self) -> Result<(), Diagnostic> {
        let (start, end) = (self.at, self.piece_end());
        self.at = end;
        for (rule, span) in token::matches(Rule::piece, self.text, Span::new(start, end))? {
            match rule {
                Rule::comment | Rule::EOI => {}
                _ if !token::is_plain(self.text, span) => self.unusual_tokens(span)?,
                Rule::rows if self.in_table() => self.push(span, NodeKind::Tuples),
                _ => token::split(self.text, span).try_for_each(|span| self.token(span))?,
            }
        }
        if end == self.text.len() && !self.open.is_empty() {
            return Err(self.unclosed());
        }
        Ok(())
    }

    fn unusual_tokens(&mut self, within: Span) -> Result<(), Diagnostic> {
        for (rule, span) in token::matches(Rule::tokens, self.text, within)? {
            match rule {
                Rule::EOI => {}
                Rule::quoted if self.is_spelling(span) => self.push(span, NodeKind::Symbol),
                Rule::stray | Rule::quoted => self.invalid(span, stray(self.text, span)),
                _ => self.token(span)?,
            }
        }
        Ok(())
    }

    fn is_spelling(&self, span: Span) -> bool {
        let word = &self.text[span.start..span.end];
        quoted::spelling(&quoted::name(word)) == word
    }

    fn in_table(&self) -> bool {
        let [form, list] = self.open[..] else {
            return false;
        };
        let head = |list: usize| self.batch.nodes.get(list + 1).map(|node| node.span);
        let word = |span: Span| &self.text[span.start..span.end];
        head(form).map(word) == Some("relation") && head(list).is_some()
    }

    fn push(&mut self, span: Span, kind: NodeKind) {
        self.batch.nodes.push(Node { span, kind });
    }

    fn invalid(&mut self, span: Span, error: Diagnostic) {
        self.report(error);
        self.push(span, NodeKind::Invalid);
    }

    fn report(&mut self, error: Diagnostic) {
        if self.batch.errors.len() <= MAX_SHOWN {
            self.batch.errors.push(error);
        }
    }

    fn token(&mut self, span: Span) -> Result<(), Diagnostic> {
        match self.text.as_bytes()[span.start] {
            b'(' if self.open.len() >= self.max_nesting => {
                return Err(too_deep(span, self.max_nesting));
            }
            b'(' => {
                self.open.push(self.batch.nodes.len());
                self.push(span, NodeKind::List(0));
            }
            b')' => self.close(span),
            b'-' | b'0'..=b'9' if is_integer(&self.text[span.start..span.end]) => {
                match self.text[span.start..span.end].parse() {
                    Ok(value) => self.push(span, NodeKind::Integer(value)),
                    Err(_) => self.invalid(span, too_large(span)),
                }
            }
            _ => self.push(span, NodeKind::Symbol),
        }
        Ok(())
    }

    fn close(&mut self, span: Span) {
        let Some(list) = self.open.pop() else {
            let mut error = Diagnostic::new("unmatched `)`").label(span, "this closes nothing");
            if let Some(form) = self.last_form {
                error = error.label(form, "the form before it is already complete");
            }
            return self.report(error.hint("remove it, or add the `(` that it belongs to"));
        };
        let inside = self.batch.nodes.len() - list - 1;
        let node = &mut self.batch.nodes[list];
        node.kind = NodeKind::List(inside);
        node.span.end = span.end;
        self.last_form = Some(node.span);
    }

    /// A form that lacks a `)` swallows the following ones, which usually start a line.
    fn unclosed(&self) -> Diagnostic {
        let form = &self.batch.nodes[self.open[0]..];
        let error = Diagnostic::new("unclosed `(`").label(form[0].span, "this is never closed");
        let starts_line = |node: &&Node| {
            let (before, rest) = self.text.split_at(node.span.start);
            before.ends_with('\n') && rest.starts_with('(')
        };
        match (form[1..].iter().find(starts_line), &self.open[1..]) {
            (Some(next), _) => error.label(next.span, "perhaps a `)` is missing before this"),
            (None, &[.., last]) => error.label(self.batch.nodes[last].span, "nor is this"),
            (None, []) => error.hint("expected `)` before the end of the file"),
        }
    }
}

impl Iterator for Batches<'_> {
    type Item = Batch;

    fn next(&mut self) -> Option<Batch> {
        while self.at < self.text.len() {
            let outcome = self.read_piece();
            let whole = self.open.first().copied().unwrap_or(self.batch.nodes.len());
            if let Err(error) = outcome {
                self.batch.errors.push(error);
                self.at = self.text.len();
            } else if whole == 0 && self.batch.errors.is_empty() {
                continue;
            }
            if whole == 0 {
                let errors = std::mem::take(&mut self.batch.errors);
                return Some(Batch {
                    nodes: Vec::new(),
                    errors,
                });
            }
            let mut batch = std::mem::take(&mut self.batch);
            self.batch.nodes.reserve(PIECE_BYTES / 2);
            self.batch.nodes.extend(batch.nodes.drain(whole..));
            self.open.iter_mut().for_each(|list| *list -= whole);
            return Some(batch);
        }
        None
    }
}

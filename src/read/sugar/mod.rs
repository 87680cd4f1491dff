//! Reads Sugar's language. Names, types and arities are settled here, and predicates expanded.

mod atom;
mod call_graph;
mod cursor;
mod declaration;
mod expansion;
mod explain;
mod expression;
mod extension;
mod failure;
mod global;
mod graph;
mod ids;
mod keys;
mod keyword;
mod names;
mod predicate;
mod quoted;
mod reader;
mod relation;
mod spaces;
mod syntax;
mod token;
mod tree;

use std::sync::mpsc;
use std::thread;

use super::builder::Parsed;
use super::mistakes::MAX_SHOWN;
use crate::base::diagnostic::Diagnostic;
use crate::base::options::Limits;
use crate::tuning::PARALLEL_FROM;
use cursor::Expr;
use failure::Failure;
pub(crate) use quoted::spelling;
use reader::{Reader, place};
use syntax::{Batch, Batches, Node, NodeKind};

pub(super) fn parse(text: &str, limits: &Limits) -> Parsed {
    let mut reader = Reader::new(text, limits);
    let (forms, keys) = keys::split(text);
    let batches = || Batches::new(forms, limits.max_nesting);
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(4);
        let prepare = move || batches().try_for_each(|batch| sender.send(batch)).is_ok();
        let spawn = || thread::Builder::new().spawn_scoped(scope, prepare);
        if text.len() >= PARALLEL_FROM && spawn().is_ok() {
            receiver.into_iter().all(|batch| reader.batch(batch))
        } else {
            batches().all(|batch| reader.batch(batch))
        }
    });
    if let Some(names) = keys.filter(|_| reader.errors.is_empty()) {
        reader.keys(names);
    }
    reader.finish()
}

impl Reader<'_> {
    /// Whether to go on.
    fn batch(&mut self, mut batch: Batch) -> bool {
        self.nodes.truncate(self.kept);
        let mut at = self.kept;
        self.nodes.append(&mut batch.nodes);
        let mut syntax_errors = batch.errors.into_iter().peekable();
        let mut going = true;
        while going && at < self.nodes.len() {
            let node = self.nodes[at];
            let before = |error: &Diagnostic| place(error).start < node.span.end;
            while let Some(error) = syntax_errors.next_if(before) {
                self.report(error);
            }
            going = self.form(Expr::top_level(at)) && self.errors.len() <= MAX_SHOWN;
            at += node.size();
        }
        if going {
            syntax_errors.for_each(|error| self.report(error));
        }
        going && self.errors.len() <= MAX_SHOWN
    }

    /// Whether to go on.
    fn form(&mut self, form: Expr) -> bool {
        let Node { span, kind } = self.node(form);
        if span.start < self.skip_to {
            return true;
        }
        let errors_before = self.errors.len();
        let mut going = true;
        match self.statement(form) {
            Ok(()) | Err(Failure::Reported) => {}
            Err(Failure::Mistake(error)) => self.report(*error),
            Err(Failure::Limit(error)) => {
                self.report(*error);
                going = false;
            }
        }
        self.expansion.unwind();
        if kind == NodeKind::Invalid
            || kind == NodeKind::Symbol && self.errors.len() > errors_before
        {
            let rest = &self.text[span.end..];
            self.skip_to = span.end + rest.find('\n').unwrap_or(rest.len());
        }
        going
    }

    fn finish(mut self) -> Parsed {
        if self.errors.is_empty() {
            self.errors.extend(self.full_sizes().err());
        }
        self.build.finish(self.errors)
    }
}

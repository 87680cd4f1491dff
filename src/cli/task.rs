//! What a command that prints an answer was asked for, and how it reports a failure.

use std::fs::{self, File};
use std::path::Path;

use super::input::Input;
use super::output::{self, FileId};
use crate::api::error::Error;
use crate::decode::{Status, excerpt};
use crate::print::{Ending, Failure, Mode, Printer, Style};
use crate::search::Gap;

#[derive(Clone, Copy, Debug)]
pub(super) struct Task {
    pub(super) style: Style,
    pub(super) mode: Mode,
    /// Whether the command runs the search, and does not just read of it.
    pub(super) solving: bool,
    pub(super) gap: Option<Gap>,
}

impl Task {
    /// Whether the answer itself tells of a failure, since its readers ignore the exit status.
    pub(super) fn tells_of_failure(&self) -> bool {
        match self.style {
            Style::Competition | Style::Count => true,
            Style::Sugar | Style::SugarOneLine => self.solving,
            Style::Json | Style::Xcsp3 | Style::FlatZinc => false,
        }
    }

    /// For a failure that comes before any solution: standard output, unless it is an input.
    pub(super) fn announcer(&self, inputs: &[Option<&Path>]) -> Option<Announcer> {
        let file = output::standard_output()
            .ok()
            .filter(|_| self.tells_of_failure())?;
        let id = FileId::of(file.metadata());
        let is_output = |&path: &Option<&Path>| {
            let named = path.filter(|_| !Input::is_standard(path));
            id.is_some() && id == FileId::of(fs::metadata(named.unwrap_or("/dev/stdin".as_ref())))
        };
        let free = !inputs.iter().any(is_output);
        free.then(|| Announcer(Printer::new(file, self.style, Mode::default())))
    }
}

pub(super) struct Announcer(Printer<File>);

impl Announcer {
    pub(super) fn failure(mut self, failure: Failure) {
        let _ = self.0.finish(Ending {
            status: Status::Unknown,
            complete: false,
            cut_short: false,
            bound: None,
            failure: Some(failure),
        });
    }

    pub(super) fn error(self, error: &Error) {
        self.failure(Failure {
            message: &summary(error),
            unsupported: error.is_unsupported(),
        });
    }
}

/// The first message, on one line. Clients search the output for the status, so it has none.
pub(super) fn summary(error: &Error) -> String {
    let first = error.diagnostics().into_iter().next();
    let text = first.map(|first| match first.place {
        Some(place) => format!("line {}: {}", place.line, first.message),
        None => first.message,
    });
    let text = text.unwrap_or_default().replace(char::is_whitespace, " ");
    let text = excerpt(&text).replace("UNSATISFIABLE", "unsatisfiable");
    text.replace("OPTIMUM", "optimum").replace("unsat", "Unsat")
}

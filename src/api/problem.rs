//! A problem that has been read, together with its text.

use std::sync::Arc;
use std::{fmt, io};

use crate::api::diagnostic::publish;
use crate::api::error::Error;
use crate::api::report::{self, Severity};
use crate::api::stack;
use crate::base::diagnostic::Diagnostic;
use crate::base::options::Limits;
use crate::decode::Solution;
use crate::model::Model;
use crate::read::{self, Language, Source};

/// How to read a problem. Start from `ReadOptions::default()` and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The input language. With `None`, the content decides.
    pub language: Option<Language>,
    /// Makes every constraint soft, with weight 1.
    pub max_csp: bool,
    /// Sizes past which reading, and later translating, is refused.
    pub limits: Limits,
}

/// A constraint satisfaction or optimisation problem, as written.
#[derive(Clone)]
pub struct Problem {
    pub(crate) source: Arc<Source>,
    pub(crate) model: Model,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) limits: Limits,
    pub(crate) max_csp: bool,
}

impl Problem {
    /// Reads Sugar's language, XCSP or FlatZinc, plain or compressed. Messages call it `name`.
    ///
    /// # Errors
    ///
    /// If the input cannot be read, has mistakes, or exceeds a limit.
    pub fn read(name: &str, input: impl io::Read, options: &ReadOptions) -> Result<Self, Error> {
        let source = read::load(name, input, &options.limits).map_err(Error::unplaced)?;
        stack::with_room(&options.limits, || Self::parse(source, options))
    }

    /// What is odd about the input without being wrong, one message each.
    pub fn warnings(&self) -> Vec<String> {
        self.render_each(&self.warnings)
    }

    /// The same warnings, as data.
    pub fn diagnostics(&self) -> Vec<crate::Diagnostic> {
        publish(Some(&self.source), &self.warnings)
    }

    /// The text that spans point into: decompressed, as UTF-8, with a line feed for each line end.
    pub fn text(&self) -> &str {
        self.source.text()
    }

    /// Checks a number for each variable, as [`Solution::numbers`] gives them.
    ///
    /// # Errors
    ///
    /// If they are no solution. The message says which constraint they break.
    pub fn check(&self, numbers: Vec<i128>) -> Result<Solution<'_>, Error> {
        let check = || Solution::checked(&self.model, numbers).map_err(|fault| self.error(fault));
        stack::with_room(&self.limits, check)
    }

    /// The caller provides the stack.
    pub(crate) fn parse(source: Source, options: &ReadOptions) -> Result<Self, Error> {
        let source = Arc::new(source);
        let (model, warnings) = read::parse(&source, options.language, &options.limits)
            .map_err(|diagnostics| Error::new(Some(&source), diagnostics))?;
        let mut problem = Self {
            source,
            model,
            warnings,
            limits: options.limits,
            max_csp: false,
        };
        problem.bound_variables();
        if options.max_csp {
            problem.soften()?;
        }
        Ok(problem)
    }

    /// Makes every constraint soft, with weight 1.
    pub(crate) fn soften(&mut self) -> Result<(), Error> {
        if let Some(objective) = self.model.objective {
            let message = "a problem with an objective cannot be read with `--max-csp`";
            let hint =
                "`--max-csp` minimises the number of violated constraints; drop one of the two";
            return Err(self.error(Diagnostic::at(objective.span, message).hint(hint)));
        }
        if self.model.flattened.is_some() {
            let error = Diagnostic::new("FlatZinc cannot be read with `--max-csp`");
            return Err(self.error(error.hint(
                "flattening has split the constraints; count the violated ones in the model",
            )));
        }
        for constraint in &mut self.model.constraints {
            constraint.weight = Some(1);
        }
        self.max_csp = true;
        Ok(())
    }

    pub(crate) fn error(&self, diagnostic: Diagnostic) -> Error {
        Error::new(Some(&self.source), vec![diagnostic])
    }

    pub(crate) fn render_warnings(&self, warnings: &[Diagnostic], colour: bool) -> String {
        report::render(Some(&self.source), Severity::Warning, warnings, colour)
    }

    pub(crate) fn render_each(&self, warnings: &[Diagnostic]) -> Vec<String> {
        let render = |one| self.render_warnings(one, false).trim_end().to_owned();
        warnings.chunks(1).map(render).collect()
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Problem")
            .field("variables", &self.model.variables.len())
            .field("constraints", &self.model.constraints.len())
            .finish_non_exhaustive()
    }
}

//! The way back from a solver's output, for a caller that holds the translation.

use crate::api::error::Error;
use crate::api::stack;
use crate::api::translation::{Body, Translation};
use crate::base::options::Format;
use crate::decode::{Decoder, Flags, Items, Layout, Map, Solution, Status};
use crate::write;

/// A solver's answer, in the problem's own names.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<'p> {
    /// What the answer establishes.
    pub status: Status,
    /// One for each of the solver's models, in its order.
    pub solutions: Vec<Solution<'p>>,
}

impl<'p> Translation<'p> {
    /// Decodes what a solver printed for this translation, and checks each solution.
    ///
    /// # Errors
    ///
    /// If the answer is empty or malformed, or a model is not a solution of the problem.
    pub fn decode(&self, answer: &str) -> Result<Answer<'p>, Error> {
        let problem = self.problem;
        let decode = || {
            let layout = self.layout();
            let mut decoder = Decoder::new(&problem.model, self.format);
            let mut solutions = Vec::new();
            for item in Items::new(answer.as_bytes()) {
                decoder.feed(item?, layout.as_ref(), &mut solutions)?;
            }
            let status = decoder.finish(layout.as_ref(), &mut solutions)?;
            Ok(Answer { status, solutions })
        };
        stack::with_room(&problem.limits, || decode().map_err(|d| problem.error(d)))
    }

    /// Facts have no map.
    pub(crate) fn map(&self) -> Option<Map> {
        let (problem, options) = (self.problem, &self.options);
        let flags = Flags {
            format: self.format,
            models: options.models_for(self.format),
            int_encoding: options.int_encoding,
            presolve: options.presolve,
            max_csp: problem.max_csp,
        };
        Some(Map::new(
            &problem.model,
            problem.text(),
            flags,
            self.layout()?,
        ))
    }

    pub(crate) fn layout(&self) -> Option<Layout> {
        match &self.body {
            Body::Facts(_) => None,
            Body::Mip(listing) => Some(Layout::of_columns(listing)),
            Body::Ground(encoded, _) => {
                let mut layout = Layout::new(&encoded.program, &encoded.readouts);
                if matches!(self.format, Format::WcnfLegacy | Format::Opb) {
                    layout.variables = write::variables_with_spare(&encoded.program);
                }
                Some(layout)
            }
        }
    }
}

//! The values of terms in a solution.

use super::lower::Lowering;
use super::model::admit;
use super::node::{SHALLOW, Sharing};
use super::term::Term;
use crate::api::error::Error;
use crate::api::stack;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::options::Limits;
use crate::decode::Solution;
use crate::model::{Objective, Sense};

impl Solution<'_> {
    /// The value of a term, or of a formula as 1 or 0, in a solution of a built problem.
    ///
    /// # Errors
    ///
    /// If it has a mistake, has a variable that the problem lacks, or is undefined there.
    pub fn value(&self, term: impl Into<Term>) -> Result<i128, Error> {
        let Term(expr) = term.into();
        admit(&expr, self.model.builder, || {
            "what is to be evaluated".into()
        })?;
        let evaluate = || {
            let sharing = Sharing::new([&expr]);
            let mut lowering = Lowering::new(&sharing, Some(&self.numbers), &Limits::default());
            let term = lowering.term(&expr).map_err(Error::unplaced)?;
            let (sense, span) = (Sense::Minimize, Span::default());
            lowering.build.optimise(Objective { sense, term, span });
            let undefined = |_| {
                Diagnostic::new(format!(
                    "`{expr}` is undefined or too large in this solution"
                ))
            };
            let values = lowering.build.into_model().check(&[]).map_err(undefined);
            values.map(|values| values[0]).map_err(Error::unplaced)
        };
        match expr
            .as_variable()
            .and_then(|own| self.numbers.get(own.index))
        {
            Some(&value) => Ok(value),
            None if expr.size() as usize <= SHALLOW => evaluate(),
            None => stack::with_room(&Limits::default(), evaluate),
        }
    }
}

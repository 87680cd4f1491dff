//! The backbone: the variables that have one value in every solution.
//!
//! Each call asks for a solution in which some candidate differs, and drops all that do
//! (Janota, Lynce and Marques-Silva, 2015). A puzzle with one solution takes two calls.

use super::engine::Budget;
use super::session::{Reply, Session};
use crate::base::diagnostic::Result;
use crate::base::domain::Int;
use crate::model::VarId;

pub(crate) enum Backbone {
    Values(Vec<(VarId, Int)>),
    Unsatisfiable,
    /// The search was cut short.
    Unknown,
}

pub(super) fn backbone(mut session: Session, keys: &[VarId]) -> Result<Backbone> {
    let mut candidates = match session.ask(&[], Budget::default())? {
        Reply::Model(values) => {
            let first = session.checked(values)?.numbers;
            Vec::from_iter(keys.iter().map(|&key| (key, first[key.index()])))
        }
        Reply::Core(_) => return Ok(Backbone::Unsatisfiable),
        Reply::Unknown => return Ok(Backbone::Unknown),
    };
    while !candidates.is_empty() {
        let (mut same, before) = (Vec::new(), candidates.len());
        for &(var, value) in &candidates {
            session.spell(var.index(), value, &mut same)?;
        }
        session.live.add_clause(same.into_iter().map(|lit| !lit));
        match session.ask(&[], Budget::default())? {
            Reply::Model(values) => {
                let other = session.checked(values)?.numbers;
                candidates.retain(|own| other[own.0.index()] == own.1);
            }
            Reply::Core(_) => break,
            Reply::Unknown => return Ok(Backbone::Unknown),
        }
        if candidates.len() == before {
            return Err(session.wrong("repeats a solution that was ruled out"));
        }
    }
    Ok(Backbone::Values(candidates))
}

//! XCSP3: the instance and its sections.

mod alphabet;
mod automata;
mod comparing;
mod connecting;
mod counting;
mod extension;
mod forms;
mod hybrid;
mod names;
mod objective;
mod packing;
mod parts;
mod pattern;
mod shared;
mod structure;
mod tuples;
mod variables;

use super::input::Input;
use super::tag::Tag;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::read::builder::Builder;
use names::Names;

const SECTIONS: [&str; 4] = ["variables", "constraints", "objectives", "annotations"];

pub(super) fn read<'a>(input: &mut Input<'a>, root: &Tag<'a>) -> Result<()> {
    root.allow(&["format", "type"])?;
    root.choice("format", &[("XCSP3", ())])?;
    let optimises = root.choice("type", &[("CSP", false), ("COP", true)])?;
    let mut names = Names::default();
    let mut declared = false;
    input.children(root, |input, tag| {
        declared |= tag.name == "variables";
        section(&mut names, input, &tag)
    })?;
    if !declared && input.errors.is_empty() {
        return Err(root.lacks("variables"));
    }
    input.build.set_holes(names.unused_cells());
    let found = input.build.model().objective.is_some();
    if let Some(stated) = root.attribute("type").filter(|_| optimises != Some(found)) {
        let message = if found {
            "the type is `CSP`, but there is an objective, which is kept"
        } else {
            "the type is `COP`, but there is no objective"
        };
        input.build.warn(Diagnostic::at(stated.span(), message));
    }
    Ok(())
}

fn section<'a>(names: &mut Names, input: &mut Input<'a>, section: &Tag<'a>) -> Result<()> {
    match section.name {
        "variables" => {
            section.allow(&[])?;
            input.children(section, |input, tag| names.declare(input, &tag))?;
        }
        "constraints" => structure::block(names, input, section, &mut Builder::require)?,
        "objectives" => {
            section.allow(&["combination"])?;
            let is_ranked = section.value("combination") == Some("lexico");
            input.children(section, |input, tag| {
                objective::read(names, input, tag, is_ranked)
            })?;
        }
        "annotations" => {}
        "presentation" | "domains" => {
            let error = section.unexpected("instance", []);
            return Err(error.hint("it belongs to XCSP 2.1, and this is read as XCSP3"));
        }
        _ => return Err(section.unexpected("instance", SECTIONS)),
    }
    Ok(())
}

//! The map file, which lets an answer be decoded without translating again.
//!
//! A map outlives the release that wrote it: see `docs/map.md` before changing anything here.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::columns::Columns;
use super::literals::Layout;
use crate::base::diagnostic::{Diagnostic, Result};
use crate::base::domain::Int;
use crate::base::options::{Format, IntEncoding, Models};
use crate::ground::{Lit, Readout};
use crate::model::Model;

const VERSION: u32 = 1;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Map {
    version: u32,
    problem_sha256: String,
    pub(crate) flags: Flags,
    solver_variables: u32,
    unconstrained: Vec<u32>,
    variables: Vec<Entry>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    mark: Vec<i32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    program: Option<Columns>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Flags {
    #[serde(with = "FormatName")]
    pub(crate) format: Format,
    #[serde(with = "ModelsName")]
    pub(crate) models: Models,
    #[serde(with = "IntEncodingName")]
    pub(crate) int_encoding: IntEncoding,
    pub(crate) presolve: bool,
    pub(crate) max_csp: bool,
}

// These stand in for the public enums, which are not to be tied to serde.

#[derive(Serialize, Deserialize)]
#[serde(remote = "Format", rename_all = "kebab-case")]
pub(crate) enum FormatName {
    Facts,
    Aspif,
    Lparse,
    Cnf,
    Wcnf,
    WcnfLegacy,
    Opb,
    Lp,
    Mps,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Models", rename_all = "kebab-case")]
enum ModelsName {
    Exact,
    Projected,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "IntEncoding", rename_all = "kebab-case")]
enum IntEncodingName {
    Auto,
    Order,
    Log,
    Direct,
}

#[derive(Debug, Serialize, Deserialize)]
struct Entry {
    name: String,
    offset: Int,
    weights: Vec<(i32, Int)>,
}

impl Map {
    /// `text` is the problem's.
    pub(crate) fn new(model: &Model, text: &str, flags: Flags, layout: Layout) -> Self {
        let pairs = model.variables.iter().zip(layout.readouts);
        let entries = pairs.map(|(variable, Readout { offset, weights })| Entry {
            name: variable.name.clone(),
            offset,
            weights: weights.iter().map(|&(l, w)| (l.dimacs(), w)).collect(),
        });
        Self {
            version: VERSION,
            problem_sha256: fingerprint(text),
            flags,
            solver_variables: layout.variables,
            unconstrained: layout.unconstrained,
            variables: entries.collect(),
            mark: layout.mark.iter().map(|lit| lit.dimacs()).collect(),
            program: layout.columns,
        }
    }

    pub(crate) fn write(&self, output: impl Write) -> io::Result<()> {
        let mut output = io::BufWriter::new(output);
        serde_json::to_writer(&mut output, self)?;
        writeln!(output)?;
        output.flush()
    }

    pub(crate) fn parse(name: &str, text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            version: u64,
        }
        let unreadable = |cause| Diagnostic::new(format!("`{name}` is not a map: {cause}"));
        let Header { version } = serde_json::from_str(text).map_err(unreadable)?;
        if version != u64::from(VERSION) {
            return Err(Diagnostic::new(format!(
                "the map `{name}` has format version {version}, but this release reads version {VERSION}"
            )));
        }
        serde_json::from_str(text).map_err(unreadable)
    }

    /// Fails unless the map was made for this problem.
    pub(crate) fn into_layout(mut self, name: &str, model: &Model, text: &str) -> Result<Layout> {
        if self.problem_sha256 != fingerprint(text) {
            let message = format!("the map `{name}` was made for another problem");
            return Err(Diagnostic::new(message).hint("any edit since the translation counts"));
        }
        // Some maps have an entry for each unused cell of an XCSP3 array.
        self.variables
            .retain(|entry| !model.holes.contains(&entry.name));
        let declared = model.variables.iter().map(|v| &v.name);
        let known = |&(literal, _): &(i32, Int)| {
            (1..=self.solver_variables).contains(&literal.unsigned_abs())
        };
        let sound = self.variables.iter().map(|entry| &entry.name).eq(declared)
            && (self.program.iter()).all(|own| own.names.len() == self.solver_variables as usize)
            && self.variables.iter().flat_map(|e| &e.weights).all(known);
        if !sound {
            let message = format!("the map `{name}` is damaged: it does not fit the problem");
            return Err(Diagnostic::new(message));
        }
        let readout = |Entry {
                           offset, weights, ..
                       }| Readout {
            offset,
            weights: Vec::from_iter(weights.iter().map(|&(l, w)| (Lit::from_dimacs(l), w))),
        };
        self.unconstrained.sort_unstable();
        Ok(Layout {
            variables: self.solver_variables,
            unconstrained: self.unconstrained,
            readouts: self.variables.into_iter().map(readout).collect(),
            mark: self.mark.into_iter().map(Lit::from_dimacs).collect(),
            columns: self.program,
        })
    }
}

/// Hashes the words of each line, so that line ends, indentation and blank lines do not count.
fn fingerprint(text: &str) -> String {
    let mut hash = Sha256::new();
    for line in text.split(['\n', '\r']) {
        let words = line.split(|c: char| c.is_whitespace() || c == '\u{feff}');
        let mut words = words.filter(|word| !word.is_empty()).peekable();
        while let Some(word) = words.next() {
            hash.update(word);
            hash.update(if words.peek().is_some() { " " } else { "\n" });
        }
    }
    let digest = hash.finalize();
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

//! Tells a file that someone wrote from one that a command did, so that a slip cannot replace it.

use std::fs::File;
use std::path::Path;

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::base::options::Limits;
use crate::read;

const COMPRESSED: [&str; 4] = ["gz", "bz2", "xz", "lzma"];

/// Answers and maps are XML and JSON too, so those two are judged by their content.
pub(super) fn is_problem(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = name.to_lowercase();
    let extensions = name.rsplit('.').take(name.matches('.').count());
    let extension = { extensions }.find(|extension| !COMPRESSED.contains(extension));
    // No command writes a file that cannot be read back.
    let holds = |test: fn(&str) -> bool| {
        let load = |file| read::load(&name, file, &Limits::default()).ok();
        let source = File::open(path).ok().and_then(load);
        source.is_none_or(|source| test(source.text()))
    };
    path.is_file()
        && match extension {
            Some("csp" | "fzn" | "mzn" | "dzn") => true,
            Some("xml") => holds(|text| text.contains("<instance")),
            Some("json") => holds(is_flatzinc),
            _ => false,
        }
}

/// A problem with a mistake in it counts too.
fn is_flatzinc(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Outline {
        constraints: Option<IgnoredAny>,
    }
    match serde_json::from_str::<Outline>(text) {
        Ok(outline) => outline.constraints.is_some(),
        Err(_) => text.contains("\"constraints\""),
    }
}

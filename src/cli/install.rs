//! Registers this build with MiniZinc: a solver configuration, and the solver library beside it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use serde_json::json;

use super::output::write_whole;
use crate::api::error::Error;
use crate::base::diagnostic::Diagnostic;

const LIBRARY: [&str; 5] = [
    include_str!("../../minizinc/builtins.mzn"),
    include_str!("../../minizinc/counting.mzn"),
    include_str!("../../minizinc/graphs.mzn"),
    include_str!("../../minizinc/packing.mzn"),
    include_str!("../../minizinc/sequences.mzn"),
];
const LIBRARY_FOLDER: &str = "neotame-library";

/// It starts each file of the library, which tells them from a user's own.
const HEADER: &str = "% Written by `fzn-neotame --install`.\n";

/// Gives the path of the configuration, which is written last.
pub(super) fn install(folder: Option<&Path>) -> Result<PathBuf, Error> {
    let home = || Some(env::home_dir()?.join(".minizinc/solvers"));
    let folder = folder.map(Path::to_owned).or_else(home);
    let folder = folder
        .ok_or_else(|| refusal("there is no home folder", "name a folder after `--install`"))?;
    let executable =
        env::current_exe().map_err(|cause| Error::io("find this command's path", &cause))?;
    let executable = executable.to_str().ok_or_else(|| {
        refusal(
            "this command's path is not UTF-8, as MiniZinc needs",
            "move the command",
        )
    })?;

    let (library, files) = (folder.join(LIBRARY_FOLDER), library_files());
    let failed = |cause| Error::io(format_args!("write `{}`", library.display()), &cause);
    fs::create_dir_all(&library).map_err(failed)?;
    // What another release left would hide MiniZinc's own decompositions.
    for entry in fs::read_dir(&library).map_err(failed)? {
        let path = entry.map_err(failed)?.path();
        if path.is_file() && fs::read(&path).is_ok_and(|text| text.starts_with(HEADER.as_bytes())) {
            fs::remove_file(path).map_err(failed)?;
        }
    }
    for (name, text) in files {
        fs::write(
            library.join(format!("{name}.mzn")),
            [HEADER, &text].concat(),
        )
        .map_err(failed)?;
    }
    let configuration = json!({
        "id": "neotame",
        "name": "Neotame",
        "description": env!("CARGO_PKG_DESCRIPTION"),
        "version": env!("CARGO_PKG_VERSION"),
        "executable": executable,
        "mznlib": format!("./{LIBRARY_FOLDER}"),
        "tags": ["sat", "int"],
        "stdFlags": ["-a", "-f", "-i", "-n", "-p", "-r", "-s", "-t", "-v"],
        "extraFlags": [["--sat-solver", "The SAT or ASP solver and its arguments", "string", ""]],
    });
    let path = folder.join("neotame.msc");
    write_whole(Some(&path), format!("{configuration:#}\n").as_bytes())?;
    Ok(path)
}

fn refusal(message: &str, hint: &str) -> Error {
    Error::unplaced(Diagnostic::new(message).hint(hint))
}

/// A section goes into the first file that it names, and the others include that one.
fn library_files() -> BTreeMap<&'static str, String> {
    let mut files = BTreeMap::new();
    for (names, text) in LIBRARY
        .iter()
        .flat_map(|file| file.split("\n%%% ").skip(1))
        .filter_map(|section| section.split_once('\n'))
    {
        let (first, others) = names.split_once(' ').unwrap_or((names, ""));
        files.insert(first, text.to_owned());
        files.extend(
            others
                .split_whitespace()
                .map(|name| (name, format!("include \"{first}.mzn\";\n"))),
        );
    }
    files
}

//! The problems in a folder, and their known answers.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use crate::{Result, Settings};

const COMPRESSED: [&str; 4] = [".gz", ".bz2", ".xz", ".lzma"];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Goal {
    Satisfy,
    Minimize,
    Maximize,
}

pub struct Problem {
    pub name: String,
    path: PathBuf,
    /// The data files of a MiniZinc model.
    data: Vec<PathBuf>,
    pub is_xml: bool,
    pub satisfiable: Option<bool>,
    pub optimum: Option<i128>,
    /// The best value known, where no optimum is.
    pub best: Option<i128>,
    goal: Option<Goal>,
}

impl Problem {
    pub fn in_minizinc(name: &str, goal: Goal, path: PathBuf, data: Vec<PathBuf>) -> Self {
        Self {
            name: name.to_owned(),
            path,
            data,
            is_xml: false,
            satisfiable: None,
            optimum: None,
            best: None,
            goal: Some(goal),
        }
    }

    pub fn files(&self) -> impl Iterator<Item = &Path> {
        [&self.path]
            .into_iter()
            .chain(&self.data)
            .map(PathBuf::as_path)
    }

    /// As listed, or else as the unpacked file says.
    pub fn goal(&self, plain: &Path) -> Result<Goal> {
        if let Some(goal) = self.goal {
            return Ok(goal);
        }
        let text = String::from_utf8_lossy(&fs::read(plain)?).into_owned();
        let has = |starts: [&str; 2]| starts.iter().any(|start| text.contains(start));
        Ok(if has(["<minimize", "(objective min"]) {
            Goal::Minimize
        } else if has(["<maximize", "(objective max"]) {
            Goal::Maximize
        } else {
            Goal::Satisfy
        })
    }

    /// Every system gets a plain file, since they do not all read the same compressions.
    pub fn unpack(&self, folder: &Path) -> Result<PathBuf> {
        let file = File::open(&self.path)?;
        let mut input: Box<dyn Read> = match self.path.extension().and_then(|e| e.to_str()) {
            Some("gz") => Box::new(flate2::read::MultiGzDecoder::new(file)),
            Some("bz2") => Box::new(bzip2::read::MultiBzDecoder::new(file)),
            Some("xz" | "lzma") => {
                let stream = liblzma::stream::Stream::new_auto_decoder(u64::MAX, 0)?;
                Box::new(liblzma::read::XzDecoder::new_stream(file, stream))
            }
            _ => Box::new(file),
        };
        let plain = folder.join(if self.is_xml { "in.xml" } else { "in.csp" });
        io::copy(&mut input, &mut File::create(&plain)?)?;
        Ok(plain)
    }
}

/// Those in the folders and in their subfolders, in order of their names.
pub fn list(settings: &Settings) -> Result<Vec<Problem>> {
    let mut problems = Vec::new();
    for folder in settings.paths.iter().filter(|path| path.is_dir()) {
        problems.extend(in_folder(settings, folder)?);
    }
    if problems.is_empty() {
        return Err("name a folder that has such problems".into());
    }
    problems.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(problems.into_iter().step_by(settings.every.get()).collect())
}

fn in_folder(settings: &Settings, folder: &Path) -> Result<Vec<Problem>> {
    let table = |name| fs::read_to_string(folder.join(name)).unwrap_or_default();
    let answers = table("answers.tsv") + &table("peers.tsv");
    let mut problems = Vec::new();
    for path in files(folder)? {
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        let plain = COMPRESSED.iter().find_map(|end| file.strip_suffix(end));
        let Some((name, kind @ ("csp" | "xml"))) = plain.unwrap_or(&file).rsplit_once('.') else {
            continue;
        };
        let filter = &settings.filter;
        if !filter.is_empty() && !filter.iter().any(|text| file.contains(text)) {
            continue;
        }
        let rows = answers.lines().filter_map(|row| row.split_once('\t'));
        let rows = rows.filter(|row| row.0 == file || row.0 == name);
        let cells: Vec<_> = rows.flat_map(|row| row.1.split('\t')).collect();
        let number = |key| {
            cells
                .iter()
                .find_map(|cell| cell.strip_prefix(key)?.parse().ok())
        };
        problems.push(Problem {
            name: name.to_owned(),
            is_xml: kind == "xml",
            satisfiable: cells.iter().copied().find_map(satisfiable),
            optimum: number("optimum="),
            best: number("best="),
            goal: cells
                .iter()
                .find_map(|cell| Goal::from_str(cell, false).ok()),
            path,
            data: Vec::new(),
        });
    }
    Ok(problems)
}

fn files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).map_err(|e| format!("{}: {e}", folder.display()))? {
        let entry = entry?;
        match entry.file_type()?.is_dir() {
            true => found.extend(files(&entry.path())?),
            false => found.push(entry.path()),
        }
    }
    Ok(found)
}

fn satisfiable(answer: &str) -> Option<bool> {
    match answer.split_once('=').unwrap_or((answer, "")) {
        ("unsat", _) | ("solutions", "0") => Some(false),
        ("sat" | "solutions" | "optimum" | "best", _) => Some(true),
        _ => None,
    }
}

//! Finds a solver, and knows how each is called.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use crate::base::diagnostic::{Diagnostic, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `solver in.cnf` prints `s` and `v` lines.
    Competition,
    /// `solver in.cnf result` writes its model to the second file.
    ResultFile,
    /// Reads aspif as well as DIMACS, and optimises and enumerates by itself.
    Clasp,
    /// `highs in.mps --solution_file result` solves a linear program.
    Highs,
    /// So does `cbc in.mps solve solution result`.
    Cbc,
}

/// The solvers that are looked for, best first.
const KNOWN: [(&str, Dialect); 8] = [
    ("kissat", Dialect::Competition),
    ("cadical", Dialect::Competition),
    ("cryptominisat5", Dialect::Competition),
    ("glucose", Dialect::ResultFile),
    ("clasp", Dialect::Clasp),
    ("clingo", Dialect::Clasp),
    ("minisat", Dialect::ResultFile),
    ("picosat", Dialect::Competition),
];

/// These are run only if they are named.
const MIP_SOLVERS: [(&str, Dialect); 2] = [("highs", Dialect::Highs), ("cbc", Dialect::Cbc)];

/// A name that is not known, but has one of these in it, is that of a relative of minisat.
const MINISAT_FAMILY: [&str; 3] = ["minisat", "glucose", "sucrose"];

/// In an argument, these stand for the formula's file and the result file.
const INPUT: &str = "%s";
const RESULT: &str = "%o";

/// This has clingo read a ground program.
const CLASP_MODE: &str = "--mode=clasp";

/// clasp's options that a number after them is not the value of.
const CLASP_SWITCHES: [&str; 10] = [
    "-q",
    "-s",
    "-V",
    "--quiet",
    "--stats",
    "--verbose",
    "--project",
    "--sat-prepro",
    "--fast-exit",
    "--backprop",
];

const WHAT_TO_INSTALL: &str = "install one, for example with `apt install cadical` or \
    `brew install cadical`, or name one with `--solver`";

#[derive(Clone, Debug)]
pub(crate) struct Solver {
    /// As the user wrote it.
    pub(crate) name: String,
    pub(crate) program: PathBuf,
    arguments: Vec<String>,
    /// How many of the arguments belong to a wrapper such as `nice`, the solver's name included.
    wrapping: usize,
    pub(crate) dialect: Dialect,
    /// When the run will be ended, for a solver that must have written its answer by then.
    pub(crate) deadline: Option<Instant>,
}

impl Solver {
    /// Splits `command` into words as a shell would, but expands nothing.
    pub(crate) fn named(command: &str) -> Result<Self> {
        let is_path = command.contains('/') && Path::new(command).is_file();
        let words = if is_path {
            Some(vec![command.to_owned()])
        } else {
            shlex::split(command)
        };
        let Some((name, arguments)) = words.as_deref().and_then(<[_]>::split_first) else {
            let message = format!("the solver command `{command}` is empty or has an open quote");
            return Err(Diagnostic::new(message));
        };
        let solver = Self::find(name, arguments).ok_or_else(|| {
            let message = format!("the solver `{name}` was not found, or is not executable");
            Diagnostic::new(message).hint(match recognise(name) {
                Some((_, Dialect::Highs)) => "conda-forge and Homebrew have it as `highs`",
                Some((_, Dialect::Cbc)) => "install it, for example with `apt install coinor-cbc`",
                _ => WHAT_TO_INSTALL,
            })
        })?;
        if solver.is_mip() && (solver.mentions(INPUT) || solver.mentions(RESULT)) {
            let fault = solver.fault(format_args!("takes no `{INPUT}` and no `{RESULT}`"));
            return Err(fault.hint("give only its settings, or run it on the file of `csp2mip`"));
        }
        Ok(solver)
    }

    /// The best one on `PATH`. To enumerate, that is one which need not start again each time.
    pub(crate) fn best(enumerating: bool) -> Result<Self> {
        let mut candidates = KNOWN;
        candidates.sort_by_key(|&(_, dialect)| enumerating && dialect != Dialect::Clasp);
        let found = candidates
            .iter()
            .find_map(|(name, _)| Self::find(name, &[]));
        found.ok_or_else(|| {
            let names = KNOWN.map(|(name, _)| name).join(", ");
            Diagnostic::new(format!("no solver is on PATH; looked for {names}"))
                .hint(WHAT_TO_INSTALL)
        })
    }

    /// The first word that names an installed, known solver settles the dialect.
    fn find(name: &str, arguments: &[String]) -> Option<Self> {
        let program = which::which(name).ok()?;
        let words = std::iter::once(name).chain(arguments.iter().map(String::as_str));
        let known = words.enumerate().find_map(|(position, word)| {
            let known = recognise(word).filter(|_| which::which(word).is_ok())?;
            Some((position, known))
        });
        let (wrapping, (family, dialect)) = known.unwrap_or((0, ("", Dialect::Competition)));
        let mut arguments = arguments.to_vec();
        let is_mode = |word: &String| word == "--mode" || word.starts_with("--mode=");
        if family == "clingo" && !arguments.iter().any(is_mode) {
            arguments.push(CLASP_MODE.to_owned());
        }
        Some(Self {
            name: name.to_owned(),
            program,
            arguments,
            wrapping,
            dialect,
            deadline: None,
        })
    }

    /// Whether it reads a linear program, and no clauses.
    pub(crate) fn is_mip(&self) -> bool {
        matches!(self.dialect, Dialect::Highs | Dialect::Cbc)
    }

    /// Whether the user has told it anything but where its input is.
    pub(crate) fn has_options(&self) -> bool {
        let mut own = self.arguments[self.wrapping..].iter();
        own.any(|word| word != INPUT && word != CLASP_MODE)
    }

    /// Whether it writes its model to a file.
    pub(super) fn writes_result(&self) -> bool {
        match self.mentions(INPUT) {
            true => self.mentions(RESULT),
            false => self.dialect == Dialect::ResultFile,
        }
    }

    /// Only clasp gets `options`, each in place of the user's own of that name.
    pub(super) fn command(
        &self,
        options: &[String],
        input: &Path,
        result: Option<&Path>,
    ) -> Command {
        let (wrapper, own) = self.arguments.split_at(self.wrapping);
        let mut own = own.to_vec();
        if self.dialect == Dialect::Clasp {
            for option in options {
                remove_option(&mut own, option.split('=').next().unwrap_or(option));
            }
            own.extend_from_slice(options);
        }
        let words = wrapper.iter().chain(&own);
        let mut command = Command::new(&self.program);
        match self.mentions(INPUT) {
            true => command.args(words.map(|word| fill(word, input, result))),
            false => command.args(words).arg(input).args(result),
        };
        command
    }

    fn mentions(&self, placeholder: &str) -> bool {
        self.arguments.iter().any(|word| word.contains(placeholder))
    }

    /// `what` completes "the solver X ...".
    pub(crate) fn fault(&self, what: impl std::fmt::Display) -> Diagnostic {
        Diagnostic::new(format!("the solver `{}` {what}", self.name))
    }

    /// Lays a decoding error at the solver's door.
    pub(crate) fn blame(&self, cause: Diagnostic) -> Diagnostic {
        let Diagnostic { message, .. } =
            self.fault(format!("gave a bad answer: {}", cause.message));
        Diagnostic {
            message,
            hints: Vec::new(),
            ..cause
        }
    }
}

/// A known name also covers its variants, such as `minisat2`, `clasp-3.3` and `glueminisat`.
fn recognise(program: &str) -> Option<(&'static str, Dialect)> {
    let base = Path::new(program)
        .file_name()?
        .to_str()?
        .to_ascii_lowercase();
    let stem = |name: &str| {
        Some(
            name.split(|c: char| !c.is_ascii_alphabetic())
                .next()?
                .to_owned(),
        )
    };
    let mut listed = KNOWN.into_iter().chain(MIP_SOLVERS);
    let known = listed.find(|known| stem(known.0) == stem(&base));
    let relative = MINISAT_FAMILY.into_iter().find(|&name| base.contains(name));
    let relative = relative.filter(|_| !base.contains("cryptominisat"));
    known.or(relative.map(|name| (name, Dialect::ResultFile)))
}

/// Puts the paths in place of their placeholders.
fn fill(word: &str, input: &Path, result: Option<&Path>) -> OsString {
    let mut filled = OsString::new();
    for (position, part) in word.split(INPUT).enumerate() {
        filled.extend((position > 0).then_some(input.as_os_str()));
        for (position, part) in part.split(RESULT).enumerate() {
            filled.extend(result.filter(|_| position > 0).map(Path::as_os_str));
            filled.push(part);
        }
    }
    filled
}

/// clasp refuses an option that comes twice. `--models` may also be `-n`, or a bare number.
fn remove_option(words: &mut Vec<String>, name: &str) {
    let is_number = |word: &str| word.parse::<i64>().is_ok();
    let takes_value = |word: &str| {
        let bare = word.starts_with("--") && !word.contains('=')
            || word.starts_with('-') && word.len() == 2;
        bare && !word.starts_with("--no-") && !CLASP_SWITCHES.contains(&word)
    };
    let mut rest = std::mem::take(words).into_iter().peekable();
    while let Some(word) = rest.next() {
        let value = rest.next_if(|next| takes_value(&word) && !next.starts_with('-'));
        let counts = word == "-n" || is_number(word.strip_prefix("-n").unwrap_or(&word));
        if !(word.split('=').next() == Some(name) || name == "--models" && counts) {
            words.push(word);
            words.extend(value);
        }
    }
}

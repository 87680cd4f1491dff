//! `cspdecode`.

use std::fs;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use clap::builder::PossibleValue;
use clap::{Parser, ValueEnum};
use rustc_hash::FxHashSet;
use sha2::{Digest, Sha256};

use super::flags::{AnswerFlags, EncodingFlags, ProblemFlags};
use super::input::Input;
use super::messages::warn;
use super::output::{Claims, FileId};
use super::run::{Run, bad_usage};
use super::signals;
use super::supervisor::Supervisor;
use super::task::Task;
use super::translate::{CnfFormat, MipFormat};
use super::{check, given};
use crate::api::error::Error;
use crate::api::problem::Problem;
use crate::api::stages::Stages;
use crate::api::translation::Translation;
use crate::base::diagnostic::Diagnostic;
use crate::base::options::{Format, Limits};
use crate::decode::{Coverage, Decoder, Item, Items, Layout, Map, Solution, Status};
use crate::print::{Mode, Style};
use crate::search::Goal;

/// Check a solver's answer against a constraint problem, and print it in the problem's names
///
/// An answer set needs no flag but --max-csp. For a SAT, MaxSAT or MIP solver's answer, repeat the
/// flags that csp2cnf or csp2mip was given, or name the map that it wrote.
#[derive(Debug, Parser)]
#[command(name = "cspdecode", after_help = "\
Examples:
  csp2cnf in.csp | cadical | cspdecode in.csp
  csp2asp --format aspif in.csp | clasp 0 | cspdecode in.csp
  cspdecode --map out.json in.csp answer.txt
  cspdecode --format wcnf --output json in.csp answer.txt
  cspdecode --format lp in.csp solution.txt
  cspdecode --check values.txt in.csp",
    mut_arg("problem", |problem| problem.required(true)
        .help("The problem that was translated; `-` is standard input")))]
pub(super) struct Cspdecode {
    /// Write to FILE, whole or not at all, instead of standard output
    #[arg(short = 'o', long, value_name = "FILE")]
    output_file: Option<PathBuf>,

    #[command(flatten)]
    answer_flags: AnswerFlags,

    /// Take the variables and the flags from this map, instead of translating again
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,

    /// List the constraints that the values in FILE break; it is an answer in any of our styles
    #[arg(long, value_name = "FILE", conflicts_with_all = ["answer", "map", "best", "show"])]
    check: Option<PathBuf>,

    /// What csp2cnf or csp2mip wrote
    #[arg(long, default_value = "cnf")]
    format: Written,

    #[command(flatten)]
    encoding_flags: EncodingFlags,

    #[command(flatten)]
    input: ProblemFlags,

    /// What the solver printed; standard input if `-` or left out
    #[arg(index = 2)]
    answer: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug)]
enum Written {
    Cnf(CnfFormat),
    Mip(MipFormat),
}

impl ValueEnum for Written {
    fn value_variants<'a>() -> &'a [Self] {
        let clauses = CnfFormat::value_variants().iter().copied().map(Self::Cnf);
        let rows = MipFormat::value_variants().iter().copied().map(Self::Mip);
        Vec::from_iter(clauses.chain(rows)).leak()
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Self::Cnf(format) => format.to_possible_value(),
            Self::Mip(format) => format.to_possible_value(),
        }
    }
}

impl From<Written> for Format {
    fn from(written: Written) -> Self {
        match written {
            Written::Cnf(format) => format.into(),
            Written::Mip(format) => format.into(),
        }
    }
}

impl Run for Cspdecode {
    fn limits(&self) -> Limits {
        self.input.options().limits
    }

    fn run(&self) -> Result<(), Error> {
        let paths = self.paths();
        if paths.into_iter().all(Input::is_standard) {
            bad_usage::<Self>("the problem and the answer cannot both be standard input");
        }
        let (input, answer) = (Input::open(paths[0])?, Input::open(paths[1])?);
        let mut claims = Claims::default();
        claims.add(input.id(), "the input");
        claims.add(answer.id(), "the input");
        let map_id = self.map.as_ref().and_then(|p| FileId::of(fs::metadata(p)));
        claims.add(map_id, "the map");
        let output = claims.open(self.output_file.as_deref(), "the output")?;
        let task = self.task();
        if self.check.is_some() {
            signals::discard_on_signal([&output])?;
            let problem = ManuallyDrop::new(input.problem(&self.input.options())?);
            let values = given::read(answer, &problem, true)?;
            return check::check(
                &problem,
                &values,
                (task.style == Style::Json).then_some(output),
            );
        }
        // The competition asks for the best answer by a signal.
        let answers_signals = task.style == Style::Competition;
        if !answers_signals {
            signals::discard_on_signal([&output])?;
        }
        let supervisor = Supervisor::new(task, output, task.announcer(&paths));
        supervisor.run(|| {
            if answers_signals {
                supervisor.watch(None)?;
            }
            let (status, coverage) = self.decode(&supervisor, input, answer)?;
            supervisor.end(status, Some(coverage), 0)
        })
    }

    fn announce(&self, error: &Error) {
        if let Some(announcer) = self.task().announcer(&self.paths()) {
            announcer.error(error);
        }
    }
}

impl Cspdecode {
    /// The problem and the answer.
    fn paths(&self) -> [Option<&Path>; 2] {
        [
            self.input.problem.as_deref(),
            self.check.as_deref().or(self.answer.as_deref()),
        ]
    }

    fn task(&self) -> Task {
        Task {
            style: self.answer_flags.output.into(),
            mode: Mode {
                enumerating: false,
                best_only: self.answer_flags.best,
                statistics: false,
            },
            solving: false,
            gap: None,
        }
    }

    fn decode(
        &self,
        supervisor: &Supervisor,
        input: Input,
        answer: Input,
    ) -> Result<(Status, Coverage), Error> {
        let mut problem = ManuallyDrop::new(input.problem(&self.input.options())?);
        let mut items = Items::new(answer.lines(&self.limits())?).peekable();
        // In a pipeline, the map is only sure to exist once the solver has something to say.
        let silent = items.peek().is_none();
        let (format, mut layout) = match &self.map {
            Some(path) if !silent => read_map(path, &mut problem).map(|(f, l)| (f, Some(l)))?,
            _ => (self.format.into(), None),
        };

        self.answer_flags.select(&mut problem.model);
        let mut decoder = Decoder::new(&problem.model, format);
        supervisor.expect(&problem, Goal::Best);
        // Several models may stand for one solution.
        let mut seen = FxHashSet::default();
        let mut print = |solutions: &mut Vec<Solution>| {
            let mut new = solutions.drain(..).filter(|own| seen.insert(identity(own)));
            new.try_for_each(|solution| supervisor.print(&solution))
        };
        let mut solutions = Vec::new();
        let mut denies = false;
        for item in items {
            let item = item.map_err(Error::unplaced)?;
            let is_mip = matches!(format, Format::Lp | Format::Mps);
            let needs_layout = match item {
                Item::Literals(_) => !is_mip,
                Item::Columns(_) => is_mip,
                _ => false,
            };
            if needs_layout && layout.is_none() {
                let (options, stages) = (self.encoding_flags.options(), &mut Stages::default());
                layout = Translation::new(&problem, format, &options, stages)?.layout();
            }
            denies |= matches!(&item, Item::Columns(file) if file.claim == Status::Unsatisfiable);
            let fed = decoder.feed(item, layout.as_ref(), &mut solutions);
            fed.map_err(|fault| problem.error(fault))?;
            print(&mut solutions)?;
        }
        let status = decoder
            .finish(layout.as_ref(), &mut solutions)
            .map_err(|d| problem.error(d))?;
        print(&mut solutions)?;
        if denies && status == Status::Unknown {
            warn(
                "the solver says that there is no solution, but with this problem's numbers its \
                 tolerances may decide that",
            );
        }
        Ok((status, decoder.coverage(status)))
    }
}

/// A digest of all that an answer shows of a solution, since millions may have to be remembered.
fn identity(solution: &Solution) -> [u8; 32] {
    let shown = solution
        .model
        .shown()
        .map(|var| &solution.numbers[var.index()]);
    let mut hash = Sha256::new();
    for number in shown.chain(solution.objectives()) {
        hash.update(number.to_le_bytes());
    }
    hash.finalize().into()
}

/// Also applies the map's `--max-csp` to the problem.
fn read_map(path: &Path, problem: &mut Problem) -> Result<(Format, Layout), Error> {
    let input = Input::open(Some(path))?;
    let name = input.name.clone();
    let source = input.text(&problem.limits)?;
    let map = Map::parse(&name, source.text()).map_err(Error::unplaced)?;
    let flags = map.flags;
    let layout = map
        .into_layout(&name, &problem.model, problem.source.text())
        .map_err(Error::unplaced)?;
    if flags.max_csp {
        problem.soften()?;
    } else if problem.max_csp {
        let message = format!("the map `{name}` was made without `--max-csp`");
        return Err(Error::unplaced(Diagnostic::new(message)));
    }
    Ok((flags.format, layout))
}

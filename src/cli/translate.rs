//! `csp2asp`, `csp2cnf` and `csp2mip`.

use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum};

use super::choices::{COMPARISONS, ENCODINGS, one_of};
use super::flags::{EncodingFlags, ProblemFlags};
use super::input::Input;
use super::messages::{warn, warn_about};
use super::output::{self, Claims, Output};
use super::progress::Progress;
use super::run::{Run, bad_usage};
use super::spoil::{self, Opened};
use super::{signals, stats};
use crate::api::error::Error;
use crate::api::stages::{Stage, Stages};
use crate::api::translation::{Body, TranslateOptions, Translation};
use crate::base::meter::Meter;
use crate::base::options::{Format, Limits, Models};
use crate::facts::{Comparisons, Encoding};

/// Translate a constraint problem to ASP facts, or to a ground ASP program
#[derive(Debug, Parser)]
#[command(
    name = "csp2asp",
    after_help = "\
Examples:
  csp2asp in.csp > facts.lp
  csp2asp --encoding dedicated in.csp | clingo 0
  csp2asp --format aspif in.csp | clasp 0
  csp2asp --print-encoding dedicated > encoding.lp"
)]
pub(super) struct Csp2asp {
    /// What to write
    #[arg(long, default_value = "facts")]
    format: AspFormat,

    /// Write this first-order encoding after the facts
    #[arg(long, value_name = "NAME", value_parser = one_of(ENCODINGS))]
    encoding: Option<Encoding>,

    /// Write this encoding alone, and read no problem
    #[arg(long, value_name = "NAME", value_parser = one_of(ENCODINGS),
        conflicts_with_all = ["problem", "encoding", "format", "map"])]
    print_encoding: Option<Encoding>,

    /// Which comparisons the facts use [default: le]
    #[arg(long, value_name = "KIND", value_parser = one_of(COMPARISONS))]
    comparisons: Option<Comparisons>,

    #[command(flatten)]
    shared: Shared,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum AspFormat {
    /// Facts for a first-order encoding
    Facts,
    /// A ground program for clasp
    Aspif,
    /// A ground program in the smodels format
    Lparse,
}

/// Translate a constraint problem to DIMACS CNF, WCNF or OPB
#[derive(Debug, Parser)]
#[command(
    name = "csp2cnf",
    after_help = "\
Examples:
  csp2cnf in.csp | cadical | cspdecode in.csp
  csp2cnf in.xml.lzma -o out.cnf --map out.json
  csp2cnf --format wcnf in.csp > out.wcnf"
)]
pub(super) struct Csp2cnf {
    /// What to write
    #[arg(long, default_value = "cnf")]
    format: CnfFormat,

    /// Say in comments what each variable means, and where each clause came from
    #[arg(long)]
    annotate: bool,

    #[command(flatten)]
    shared: Shared,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum CnfFormat {
    /// DIMACS CNF, which has no objective
    #[value(alias = "dimacs")]
    Cnf,
    /// The MaxSAT Evaluation's format
    Wcnf,
    /// WCNF with a `p wcnf` header, for clasp and older MaxSAT solvers
    WcnfLegacy,
    /// The pseudo-Boolean competition's format, which keeps sums as sums
    Opb,
    /// OPB with the exact header of 2024, which RoundingSat's proofs need and clasp 3.3 refuses
    #[value(name = "opb-2024")]
    Opb2024,
}

impl From<CnfFormat> for Format {
    fn from(format: CnfFormat) -> Self {
        match format {
            CnfFormat::Cnf => Self::Cnf,
            CnfFormat::Wcnf => Self::Wcnf,
            CnfFormat::WcnfLegacy => Self::WcnfLegacy,
            CnfFormat::Opb | CnfFormat::Opb2024 => Self::Opb,
        }
    }
}

/// Translate a constraint problem to an integer linear program, in LP or MPS format
#[derive(Debug, Parser)]
#[command(
    name = "csp2mip",
    after_help = "\
Examples:
  csp2mip in.csp -o out.lp
  highs out.lp --solution_file answer.txt
  cspdecode --format lp in.csp answer.txt
  csp2mip --format mps in.xml.lzma -o out.mps --map out.json",
    mut_args(|flag| match flag.get_long() {
        Some("models" | "int-encoding" | "encode" | "list-encodings") => flag.hide(true),
        _ => flag,
    })
)]
pub(super) struct Csp2mip {
    /// What to write
    #[arg(long, default_value = "lp")]
    format: MipFormat,

    #[command(flatten)]
    shared: Shared,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum MipFormat {
    /// An integer linear program in the CPLEX LP format
    Lp,
    /// An integer linear program in free MPS, which always minimises
    Mps,
}

impl From<MipFormat> for Format {
    fn from(format: MipFormat) -> Self {
        match format {
            MipFormat::Lp => Self::Lp,
            MipFormat::Mps => Self::Mps,
        }
    }
}

#[derive(Debug, Args)]
struct Shared {
    /// Write to FILE, whole or not at all, instead of standard output
    #[arg(short = 'o', long, value_name = "FILE")]
    output_file: Option<PathBuf>,

    #[command(flatten)]
    encoding_flags: EncodingFlags,

    /// Also write JSON that ties the solver's variables to the declared ones
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,

    /// Print sizes, times and the costliest source lines to standard error, as JSON
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    input: ProblemFlags,
}

impl Run for Csp2asp {
    fn limits(&self) -> Limits {
        self.shared.input.options().limits
    }

    fn run(&self) -> Result<(), Error> {
        let shared = &self.shared;
        if let Some(encoding) = self.print_encoding {
            return output::write_whole(shared.output_file.as_deref(), encoding.text().as_bytes());
        }
        let format = match self.format {
            AspFormat::Facts => Format::Facts,
            AspFormat::Aspif => Format::Aspif,
            AspFormat::Lparse => Format::Lparse,
        };
        if format == Format::Facts {
            if shared.map.is_some() {
                bad_usage::<Self>("'--map' needs '--format aspif' or '--format lparse'");
            } else if !shared.encoding_flags.encode.is_empty() {
                bad_usage::<Self>("'--encode' needs '--format aspif' or '--format lparse'");
            } else if shared.encoding_flags.int_encoding.is_some() {
                warn("`--int-encoding` has no effect on facts");
            }
        } else if self.encoding.is_some() {
            bad_usage::<Self>("'--encoding' goes with facts, not with a ground format");
        } else if self.comparisons.is_some() {
            warn("`--comparisons` has no effect on a ground format");
        }
        let defaults = shared.encoding_flags.options();
        let options = TranslateOptions {
            comparisons: self.comparisons.unwrap_or(defaults.comparisons),
            encoding: self.encoding,
            ..defaults
        };
        shared.translate::<Self>(format, &options)
    }
}

impl Run for Csp2cnf {
    fn limits(&self) -> Limits {
        self.shared.input.options().limits
    }

    fn run(&self) -> Result<(), Error> {
        if self.annotate && Format::from(self.format) == Format::Opb {
            bad_usage::<Self>("'--annotate' goes with CNF and WCNF, not with OPB");
        }
        let options = TranslateOptions {
            annotate: self.annotate,
            opb_2024: matches!(self.format, CnfFormat::Opb2024),
            ..self.shared.encoding_flags.options()
        };
        self.shared.translate::<Self>(self.format.into(), &options)
    }
}

impl Run for Csp2mip {
    fn limits(&self) -> Limits {
        self.shared.input.options().limits
    }

    fn run(&self) -> Result<(), Error> {
        let flags = &self.shared.encoding_flags;
        let options = flags.options();
        if options.models == Some(Models::Exact) {
            bad_usage::<Self>("'--models exact' goes with clauses and rules, not with rows");
        } else if !flags.encode.is_empty() {
            bad_usage::<Self>("'--encode' goes with clauses and rules, not with rows");
        } else if flags.int_encoding.is_some() {
            warn("`--int-encoding` has no effect on a linear program");
        }
        self.shared.translate::<Self>(self.format.into(), &options)
    }
}

impl Shared {
    fn translate<C: Run>(&self, format: Format, options: &TranslateOptions) -> Result<(), Error> {
        let paths = [self.output_file.as_deref(), self.map.as_deref()];
        if self.map.is_some() && paths.into_iter().all(output::is_standard) {
            bad_usage::<C>("the output and the map cannot both be standard output");
        }
        if !output::is_standard(self.output_file.as_deref()) {
            spoil::guard(None);
        }
        // The output's reader must hear of a missing input too.
        let input = Input::open(self.input.problem.as_deref());
        let mut claims = Claims::default();
        claims.add(input.as_ref().ok().and_then(Input::id), "the input");
        let output = claims.open(self.output_file.as_deref(), "the output")?;
        spoil::guard(output.stream());
        let input = input?;
        let open_map = |path| claims.open(Some(path), "the map");
        let map = self.map.as_deref().map(open_map).transpose()?;
        signals::discard_on_signal(map.iter().chain([&output]))?;
        let opened = Opened::new(&output, format).map_err(|cause| output.error(&cause))?;

        // The process is about to end, which frees memory faster than dropping does.
        let mut stages = Stages::default();
        let progress = Progress::start(&stages, !input.is_terminal());
        let problem = stages.run(Stage::Read, || input.problem(&self.input.options()))?;
        let problem = ManuallyDrop::new(problem);
        let translation = Translation::new(&problem, format, options, &mut stages);
        drop(progress);
        warn_about(&problem, &problem.warnings);
        let translation = ManuallyDrop::new(translation?);
        warn_about(&problem, &translation.warnings);

        let progress = Progress::start(&stages, !output.is_terminal());
        let mut meter = Meter::new(opened, u64::MAX);
        spoil::begin_writing(match &translation.body {
            Body::Facts(_) | Body::Mip(_) => None,
            Body::Ground(encoded, _) => Some(encoded.program.variables),
        });
        stages.run(Stage::Write, || {
            if let Some(map) = &map {
                write_map(&translation, map)?;
            }
            translation.write(&mut meter).map_err(|e| output.error(&e))
        })?;
        drop(progress);
        let bytes = meter.bytes();
        let lock = spoil::hold();
        output.commit()?;
        map.map_or(Ok(()), Output::commit)?;
        drop(lock);
        if self.stats {
            stats::print(&stats::Stats::new(&translation, &stages, bytes));
        }
        Ok(())
    }
}

pub(super) fn write_map(translation: &Translation, output: &Output) -> Result<(), Error> {
    let written = translation
        .map()
        .map_or(Ok(()), |map| map.write(output.file()));
    written.map_err(|cause| output.error(&cause))
}

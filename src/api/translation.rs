//! The way from a problem to an output format: runs the stages in order.

mod requests;

use std::fmt;
use std::io::{self, Write};

use super::pipeline::Pipeline;
use super::stack;
use crate::api::error::Error;
use crate::api::problem::Problem;
use crate::api::stages::{Stage, Stages};
use crate::base::diagnostic::{self, Diagnostic, Span};
use crate::base::meter::Meter;
use crate::base::options::{self, Format, IntEncoding, Limits, Models, Requests};
use crate::base::passes::Without;
use crate::csp::Csp;
use crate::encode::{self, Encoded, Target};
use crate::facts::{self, Comparisons, Encoding, Facts};
use crate::ground::Program;
use crate::mip::Listing;
use crate::presolve::Keep;
use crate::write;
pub(crate) use requests::Requested;

/// No literal of a ground program takes more bytes, its share of the line included.
const BYTES_PER_LITERAL: u64 = 32;

/// A generous allowance for the names and numbers around the literals, for each byte of input.
const BYTES_PER_INPUT_BYTE: u64 = 64;

/// Outputs are always measured against a limit below this, since any estimate is rough.
const SMALL_LIMIT: u64 = 64 << 20;

/// How to translate. Start from `TranslateOptions::default()` and set fields.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TranslateOptions {
    /// With `None`: exact for the ASP formats, projected for the others.
    pub models: Option<Models>,
    /// For the ground formats.
    pub int_encoding: IntEncoding,
    /// Whether to simplify the problem first. On by default; it keeps every solution.
    pub presolve: bool,
    /// The presolve steps, and in a search the methods, that are turned off.
    pub without: Without,
    /// For facts: which comparisons they use.
    pub comparisons: Comparisons,
    /// For facts: a first-order encoding to write after them.
    pub encoding: Option<Encoding>,
    /// For CNF and WCNF: whether comments say what each variable means, and where each clause came from.
    pub annotate: bool,
    /// For OPB: whether the header is exactly that of the competition of 2024, which RoundingSat
    /// needs in order to log a proof, and which clasp 3.3 refuses.
    pub opb_2024: bool,
    /// See [`Self::choose`].
    pub(crate) requests: Requests,
    /// Whether a CNF has literals for the objective, so that bounds on it can be added later.
    pub(crate) keeps_objective: bool,
}

impl Default for TranslateOptions {
    fn default() -> Self {
        Self {
            models: None,
            int_encoding: IntEncoding::default(),
            presolve: true,
            without: Without::default(),
            comparisons: Comparisons::Le,
            encoding: None,
            annotate: false,
            opb_2024: false,
            requests: Requests::default(),
            keeps_objective: false,
        }
    }
}

impl TranslateOptions {
    /// Forces an encoding in the ground formats, as `--encode` does.
    ///
    /// ```
    /// let mut options = neotame::TranslateOptions::default();
    /// options.choose("sum=totalizer")?;
    /// options.choose("sum=bdd@12")?;
    /// # Ok::<(), neotame::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `choice` is not `FAMILY=NAME` or `FAMILY=NAME@LINE`, with `auto` or a name from
    /// [`Self::choices`].
    pub fn choose(&mut self, choice: &str) -> Result<(), Error> {
        let unreadable = |cause| Diagnostic::new(format!("cannot choose `{choice}`: {cause}"));
        let request = choice.parse().map_err(unreadable);
        self.requests.add(request.map_err(Error::unplaced)?);
        Ok(())
    }

    /// Each `FAMILY=NAME` that can be chosen, with its size, propagation and source.
    pub fn choices() -> impl Iterator<Item = (String, &'static str)> {
        options::Encoding::listed().map(|(encoding, summary)| (encoding.to_string(), summary))
    }

    pub(crate) fn encoder_settings(&self, format: Format, limits: &Limits) -> encode::Settings {
        encode::Settings {
            models: self.models_for(format),
            int_encoding: self.int_encoding,
            target: match format {
                Format::Cnf | Format::Lp | Format::Mps => Target::Cnf,
                Format::Wcnf | Format::WcnfLegacy => Target::Wcnf,
                Format::Opb => Target::Opb,
                Format::Facts | Format::Aspif | Format::Lparse => Target::Asp,
            },
            keeps_objective: self.keeps_objective || format != Format::Cnf,
            shows_values: true,
            annotates: false,
            max_output: limits.max_output,
        }
    }

    pub(crate) fn models_for(&self, format: Format) -> Models {
        self.models.unwrap_or(match format {
            Format::Facts | Format::Aspif | Format::Lparse => Models::Exact,
            _ => Models::Projected,
        })
    }
}

pub(crate) enum Body {
    Facts(Box<Facts>),
    /// The normal form stays for its sizes and the objective's bounds.
    Ground(Box<Encoded>, Box<Csp>),
    Mip(Box<Listing>),
}

/// A translated problem, ready to be written and to decode a solver's answer.
pub struct Translation<'p> {
    pub(crate) problem: &'p Problem,
    pub(crate) format: Format,
    pub(crate) options: TranslateOptions,
    pub(crate) body: Body,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Problem {
    pub(crate) fn pipeline(&self, format: Format, options: &TranslateOptions) -> Pipeline<'_> {
        Pipeline {
            model: &self.model,
            format,
            models: options.models_for(format),
            presolve: options.presolve,
            without: options.without,
            keep: Keep::All,
            leaves_whole: |_, _| false,
            // Other encodings than our own do not know the facts for graphs.
            recursive: matches!(format, Format::Aspif | Format::Lparse)
                || format == Format::Facts && options.encoding.is_some(),
            requested: Requested {
                problem: self,
                // Facts leave the encodings to a first-order program, and rows have none.
                requests: match format {
                    Format::Facts | Format::Lp | Format::Mps => Requests::default(),
                    _ => options.requests,
                },
            },
            limits: &self.limits,
        }
    }

    /// Translates the problem. Every error comes now, and none while writing.
    ///
    /// # Errors
    ///
    /// If the problem's numbers are too large for the format, or the output would exceed its limit.
    pub fn translate(
        &self,
        format: Format,
        options: &TranslateOptions,
    ) -> Result<Translation<'_>, Error> {
        stack::with_room(&self.limits, || {
            Translation::new(self, format, options, &mut Stages::default())
        })
    }
}

impl<'p> Translation<'p> {
    /// Writes the whole translation, in large blocks, and flushes `output`.
    ///
    /// # Errors
    ///
    /// Those of `output`.
    pub fn write(&self, output: impl Write) -> io::Result<()> {
        let limited = Meter::new(output, self.problem.limits.max_output);
        let mut output = io::BufWriter::with_capacity(1 << 16, limited);
        let names = || write::Names::new(&self.problem.model);
        let project = self.options.models_for(self.format) == Models::Projected;
        match &self.body {
            Body::Facts(facts) => {
                facts.write(&mut output)?;
                self.options.encoding.map_or(Ok(()), |encoding| {
                    output.write_all(encoding.text().as_bytes())
                })
            }
            Body::Ground(encoded, _) => match self.format {
                Format::Cnf => write::dimacs(&encoded.program, &[], &mut output),
                Format::Wcnf => write::wcnf(&encoded.program, &mut output),
                Format::WcnfLegacy => write::wcnf_legacy(&encoded.program, &mut output),
                Format::Opb if self.options.opb_2024 => {
                    write::opb_2024(&encoded.program, &mut output)
                }
                Format::Opb => write::opb(&encoded.program, &mut output),
                Format::Lparse => write::lparse(&encoded.program, &names(), &mut output),
                _ => write::aspif(&encoded.program, &names(), project, &mut output),
            },
            Body::Mip(listing) if self.format == Format::Lp => write::lp(listing, &mut output),
            Body::Mip(listing) => write::mps(listing, &mut output),
        }?;
        output.flush()
    }

    /// The clauses of a CNF, or the hard ones of a WCNF, as DIMACS literals. Other formats have none.
    pub fn clauses(&self) -> Option<impl Iterator<Item = &[i32]>> {
        let clauses = self.clausal()?.clauses.split_inclusive(|&lit| lit == 0);
        Some(clauses.map(|clause| &clause[..clause.len() - 1]))
    }

    /// The soft clauses of a WCNF: each has one literal, and a cost for being false.
    pub fn soft_clauses(&self) -> Option<impl Iterator<Item = (i32, i64)>> {
        let costs = self.clausal()?.minimize.iter().flatten();
        Some(costs.map(|&(lit, cost)| (-lit.dimacs(), cost)))
    }

    /// How many variables a CNF or WCNF has. Some may be in no clause.
    pub fn variables(&self) -> Option<u32> {
        self.clausal()
            .and(self.layout())
            .map(|layout| layout.variables)
    }

    fn clausal(&self) -> Option<&Program> {
        match (&self.body, self.format) {
            (Body::Ground(encoded, _), Format::Cnf | Format::Wcnf | Format::WcnfLegacy) => {
                Some(&encoded.program)
            }
            _ => None,
        }
    }

    /// What the translation found worth saying, one message each.
    pub fn warnings(&self) -> Vec<String> {
        self.problem.render_each(&self.warnings)
    }

    /// The same warnings, as data.
    pub fn diagnostics(&self) -> Vec<crate::Diagnostic> {
        super::diagnostic::publish(Some(&self.problem.source), &self.warnings)
    }

    /// The caller provides the stack.
    pub(crate) fn new(
        problem: &'p Problem,
        format: Format,
        options: &TranslateOptions,
        stages: &mut Stages,
    ) -> Result<Self, Error> {
        let soft = problem
            .model
            .constraints
            .iter()
            .find(|c| c.weight.is_some());
        if let (Format::Cnf, Some(soft)) = (format, soft) {
            let error = Diagnostic::at(soft.span, "plain CNF cannot hold soft constraints");
            return Err(problem.error(error.hint("use `--format wcnf`, or `cspsolve`")));
        }
        let mut translation = Self::of_constraints(problem, format, options, stages)?;
        if format == Format::Cnf {
            translation.warnings.extend(ignored_objective(problem));
        }
        Ok(translation)
    }

    /// For a caller that sees to the objective itself.
    pub(crate) fn of_constraints(
        problem: &'p Problem,
        format: Format,
        options: &TranslateOptions,
        stages: &mut Stages,
    ) -> Result<Self, Error> {
        let (body, warnings) = run_stages(problem, format, options, stages)
            .map_err(|diagnostic| problem.error(diagnostic))?;
        let translation = Self {
            problem,
            format,
            options: *options,
            body,
            warnings,
        };
        translation.check_size()?;
        Ok(translation)
    }

    /// The literals written for each place in the source.
    pub(crate) fn costs(&self) -> Vec<(Span, u64)> {
        match &self.body {
            Body::Facts(facts) => facts.costs(),
            Body::Mip(listing) => listing.costs(),
            Body::Ground(encoded, csp) => {
                let costs = encoded.costs.iter();
                costs.map(|cost| (csp.span(cost.0), cost.1)).collect()
            }
        }
    }

    /// The encoders stop by an estimate. Near the limit, a dry run settles it before any output.
    fn check_size(&self) -> Result<(), Error> {
        let limit = self.problem.limits.max_output;
        let (literals, atoms) = match &self.body {
            Body::Facts(facts) => (facts.costs().iter().map(|cost| cost.1).sum(), 0),
            Body::Ground(encoded, _) => (encoded.program.size(), encoded.program.shows.len()),
            Body::Mip(listing) => (listing.weight(), 0),
        };
        let variables = self.problem.model.variables.iter();
        let longest_name = variables.map(|variable| variable.name.len()).max();
        let names = atoms as u64 * longest_name.unwrap_or(0) as u64;
        let comments = match &self.body {
            Body::Ground(encoded, _) => &encoded.program.comments[..],
            Body::Facts(_) | Body::Mip(_) => &[],
        };
        let names = names + comments.iter().map(|own| own.1.len() as u64).sum::<u64>();
        let input = self.problem.source.text().len() as u64;
        let ample =
            SMALL_LIMIT + literals * BYTES_PER_LITERAL + input * BYTES_PER_INPUT_BYTE + 2 * names;
        if ample <= limit || self.write(io::sink()).is_ok() {
            return Ok(());
        }
        let mut refusal = Diagnostic::new(format!("the output exceeds the limit of {limit} bytes"));
        if let Some((span, _)) = self.costs().into_iter().max_by_key(|cost| cost.1) {
            refusal = refusal.label(span, "this costs the most");
        }
        let refusal = refusal.hint("raise the limit with --max-output");
        Err(self.problem.error(refusal))
    }
}

impl fmt::Debug for Translation<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Translation")
            .field("format", &self.format)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}

fn run_stages(
    problem: &Problem,
    format: Format,
    options: &TranslateOptions,
    stages: &mut Stages,
) -> diagnostic::Result<(Body, Vec<Diagnostic>)> {
    let Problem { model, limits, .. } = problem;
    let csp = problem.pipeline(format, options).run(stages)?;
    let mut warnings = Vec::from_iter(contradiction(problem, &csp));
    let body = stages.run(Stage::Encode, || match format {
        Format::Facts => {
            let settings = facts::Settings {
                comparisons: options.comparisons,
                presolved: options.presolve,
                max_output: limits.max_output,
            };
            facts::translate(model, csp, &settings).map(|facts| Body::Facts(facts.into()))
        }
        Format::Lp | Format::Mps => Listing::new(model, &problem.source, &csp, limits.max_output)
            .map(|listing| Body::Mip(listing.into())),
        _ => {
            let settings = options.encoder_settings(format, limits);
            let target = settings.target;
            let settings = encode::Settings {
                annotates: options.annotate && matches!(target, Target::Cnf | Target::Wcnf),
                ..settings
            };
            let mut encoded = encode::encode(&csp, &settings)?;
            if let (Target::Wcnf | Target::Opb, Some(mark)) = (target, model.mark()) {
                encoded.program.spell_mark(mark.bits());
            }
            if target == Target::Wcnf && encoded.program.variables == 0 {
                // A WCNF file starts with a hard clause, which needs a variable.
                encoded.program.spell_mark([true].into_iter());
            }
            if let Some(notes) = encoded.notes.take() {
                let line_of = |origin| problem.source.line_of(csp.span(origin).start);
                encoded.program.comments = notes.comments(&encoded.program, &csp, model, line_of);
            }
            if warnings.is_empty() {
                let requested = problem.pipeline(format, options).requested;
                warnings = requested.unmet(&csp, &encoded);
            }
            Ok(Body::Ground(encoded.into(), csp.into()))
        }
    })?;
    Ok((body, warnings))
}

pub(crate) fn contradiction(problem: &Problem, csp: &Csp) -> Option<Diagnostic> {
    let span = csp.span(csp.contradiction()?);
    // The reader has already warned of an empty domain.
    let mut variables = problem.model.variables.iter();
    let explained = variables.any(|variable| variable.domain.is_empty());
    (!explained).then(|| {
        Diagnostic::new("the problem is unsatisfiable").label(
            span,
            "this cannot hold, given the domains and the other constraints",
        )
    })
}

fn ignored_objective(problem: &Problem) -> Option<Diagnostic> {
    let span = problem.model.objective?.span;
    let message = "plain CNF ignores the objective, and has all feasible solutions";
    Some(Diagnostic::at(span, message).hint("to optimise, use `cspsolve` or `--format wcnf`"))
}

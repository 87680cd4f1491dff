//! The command line of each system.

use std::path::Path;
use std::process::Command;

use crate::systems::{Route, System};
use crate::{Result, Settings};

/// Converts a problem for CP-SAT, and runs it.
const CPSAT_SCRIPT: &str = include_str!("../../cpsat.py");

/// CP-SAT is at its best with its whole portfolio, even on one core.
const CPSAT_WORKERS: u8 = 8;

/// Runs a line of shell in `folder`, on the cores listed.
pub fn shell(script: &str, cores: Option<&str>, folder: &Path) -> Command {
    let mut command = Command::new(cores.map_or("sh", |_| "taskset"));
    command.args(cores.into_iter().flat_map(|cores| ["-c", cores, "sh"]));
    command.args(["-c", script]).current_dir(folder);
    command
}

/// A line of shell that prints the system's answer, and stops by itself when its time is up.
pub fn solve(settings: &Settings, system: &System, input: &Path) -> Result<String> {
    let (seconds, input) = (settings.timeout(), quote(input)?);
    let flags = shlex::try_join(system.flags(settings)?.iter().map(String::as_str))?;
    let ours = |name| quote(&system.program(settings, name)?);
    let cspsolve = |solver: &str| -> Result<String> {
        let cspsolve = ours("cspsolve")?;
        Ok(format!(
            "{cspsolve} --output xcsp3 --timeout {seconds} {solver} {flags} {input}"
        ))
    };
    let pipeline = |translator, format: &str, solver: &str, map: &str| -> Result<String> {
        let (translator, cspdecode) = (ours(translator)?, ours("cspdecode")?);
        Ok(format!(
            "{translator} {format} {map} {flags} {input} \
             | timeout --foreground -s INT {seconds} {solver} \
             | {cspdecode} --output xcsp3 {map} {input}"
        ))
    };
    match system.route {
        Route::Cspsolve => cspsolve(""),
        Route::CspsolveCadical => cspsolve("--solver cadical"),
        Route::CspsolveClasp => cspsolve("--solver clasp"),
        Route::CnfCadical => pipeline("csp2cnf", "", "cadical -q", "--map map.json"),
        Route::AspifClasp => pipeline("csp2asp", "--format aspif", "clasp --quiet=1", ""),
        Route::Dedicated | Route::SatInspired => {
            let encoding = format!("--encoding {}", system.route.name());
            pipeline("csp2asp", &encoding, "clingo --quiet=1", "")
        }
        Route::Cpsat => Ok(format!(
            "{} solve model.txt {seconds} {CPSAT_WORKERS}",
            cpsat()?
        )),
        Route::Ace => Ok(format!(
            "java -jar {} {input} -t={}s -npc {flags}",
            quote(&Route::Ace.locate()?)?,
            seconds.ceil()
        )),
        Route::Facts
        | Route::SugarCadical
        | Route::SugarClasp
        | Route::Neotame
        | Route::Gecode
        | Route::Pumpkin => Err(format!("this mode cannot run {system}").into()),
    }
}

fn cpsat() -> Result<String> {
    let python = quote(&Route::Cpsat.locate()?)?;
    Ok(format!("{python} -c {}", shlex::try_quote(CPSAT_SCRIPT)?))
}

/// A line of shell that makes CP-SAT's `model.txt`, which is not timed. A native model beside the
/// original file is taken as it is.
pub fn convert_for_cpsat(original: &Path, input: &Path) -> Result<String> {
    let native = std::path::absolute(original.with_extension("txt"))?;
    Ok(match native.is_file() {
        true => format!("ln -s {} model.txt", quote(&native)?),
        false => format!("{} convert {} model.txt", cpsat()?, quote(input)?),
    })
}

/// The official checker, on a file with an `<instantiation>`.
pub fn check(input: &Path, solution: &str) -> Result<String> {
    Ok(format!(
        "java -cp {} org.xcsp.parser.callbacks.SolutionChecker {} < {solution}",
        quote(&Route::Ace.locate()?)?,
        quote(input)?
    ))
}

pub fn quote(path: &Path) -> Result<String> {
    Ok(shlex::try_quote(&path.to_string_lossy())?.into_owned())
}

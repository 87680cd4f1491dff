//! Whole systems side by side, from the problem to the best answer that the time allows.

mod chart;
mod command;
pub mod minizinc;
mod record;
mod score;
mod transcript;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use crate::measure::{Cores, measure};
use crate::problems::{self, Goal, Problem};
use crate::systems::{self, Route, System};
use crate::{Mode, Result, Settings};
use record::{Record, Status};

/// How long past its time a system may take to print its answer.
const GRACE_SECONDS: f64 = 5.0;

/// The official checker, or the conversion for CP-SAT, needs this long for the largest models.
const CHECKER_SECONDS: f64 = 120.0;

/// The time that a peer takes on this is its start-up.
const TRIVIAL: &str = r#"<instance format="XCSP3" type="CSP">
<variables> <var id="x"> 0 1 </var> <var id="y"> 0 1 </var> </variables>
<constraints> <intension> lt(x,y) </intension> </constraints>
</instance>"#;

pub fn run(
    settings: &Settings,
    mode: Mode,
    problems: &[Problem],
    scratch: &Path,
) -> Result<Vec<String>> {
    if settings.check {
        Route::Ace.locate()?;
    }
    let cores = Cores::allowed()?;
    let mut entrants = Vec::new();
    for system in systems::select(settings, mode)? {
        cores.share(1, system.cores)?;
        let start_up = start_up(settings, &system, scratch)?;
        entrants.push(Entrant { system, start_up });
    }
    let file = settings.tsv.as_ref().map(File::create).transpose()?;
    let write = |line: &str| {
        println!("{line}");
        let line = format!("{line}\n");
        (file.as_ref()).map_or(Ok(()), |mut file| file.write_all(line.as_bytes()))
    };
    write(record::HEADER)?;

    let mut records = Vec::new();
    for width in BTreeSet::from_iter(entrants.iter().map(|entrant| entrant.system.cores)) {
        let entrants = || entrants.iter().filter(|e| e.system.cores == width);
        let tasks = problems
            .iter()
            .flat_map(|p| entrants().map(move |e| (p, e)));
        let shares = cores.share(settings.jobs(), width)?;
        records.extend(shares.in_parallel(
            &Vec::from_iter(tasks),
            |&(problem, entrant), cores| {
                let folder = tempfile::tempdir_in(scratch)?;
                let record = entrant.attempt(settings, problem, cores, folder.path())?;
                record.iter().try_for_each(|r| write(&r.to_string()))?;
                Ok(Vec::from_iter(record))
            },
        )?);
    }
    report(settings, &records, problems)
}

/// Of earlier runs. A folder among the paths gives the listed answers, and can be filtered.
pub fn summarise(settings: &Settings) -> Result<Vec<String>> {
    let mut records = Vec::new();
    for path in settings.paths.iter().filter(|path| !path.is_dir()) {
        records.extend(record::read(path).map_err(|e| format!("{}: {e}", path.display()))?);
    }
    let mut problems = Vec::new();
    if settings.paths.iter().any(|path| path.is_dir()) {
        problems = problems::list(settings)?;
        records.retain(|record| problems.iter().any(|p| p.name == record.model));
    }
    records.retain(|record| settings.wants(record.goal));
    if records.is_empty() {
        return Err("name files with runs, such as --tsv writes".into());
    }
    report(settings, &records, &problems)
}

fn report(settings: &Settings, records: &[Record], problems: &[Problem]) -> Result<Vec<String>> {
    let latest = score::latest(records);
    score::print(&latest);
    if let Some(path) = &settings.svg {
        chart::draw(path, &latest, settings.timeout())?;
    }
    Ok(score::contradictions(records, problems))
}

fn start_up(settings: &Settings, system: &System, scratch: &Path) -> Result<f64> {
    if system.route.is_ours() || system.route.is_in_minizinc() {
        return Ok(0.0);
    }
    let folder = tempfile::tempdir_in(scratch)?;
    let (input, log) = (folder.path().join("in.xml"), folder.path().join("log"));
    fs::write(&input, TRIVIAL)?;
    let script = command::solve(settings, system, &input)?;
    if system.route == Route::Cpsat {
        let convert = command::convert_for_cpsat(&input, &input)?;
        measure(
            &mut command::shell(&convert, None, folder.path()),
            &log,
            CHECKER_SECONDS,
        )?;
    }
    // The first run fills the file cache.
    (0..2).try_fold(f64::MAX, |least, _| {
        let mut command = command::shell(&script, None, folder.path());
        let usage = measure(&mut command, &log, CHECKER_SECONDS)?;
        match transcript::read(&log, system.route)?.status {
            Status::Sat => Ok(least.min(usage.seconds)),
            _ => Err(format!("{system} does not work: {}", usage.message).into()),
        }
    })
}

struct Entrant {
    system: System,
    /// Seconds that are not counted against it.
    start_up: f64,
}

impl Entrant {
    /// There is no record if the route is not for such a problem.
    fn attempt(
        &self,
        settings: &Settings,
        problem: &Problem,
        cores: &str,
        folder: &Path,
    ) -> Result<Option<Record>> {
        let route = self.system.route;
        let input = match route.is_in_minizinc() {
            true => problem.files().take(1).collect(),
            false => problem.unpack(folder)?,
        };
        let goal = problem.goal(&input)?;
        let unfit = match route {
            Route::CnfCadical => goal != Goal::Satisfy,
            Route::Cpsat | Route::Ace => !problem.is_xml,
            _ => false,
        };
        if unfit || !settings.wants(goal) {
            return Ok(None);
        }
        let log = folder.join("log");
        let run = |script: &str, limit| {
            let mut command = command::shell(script, Some(cores), folder);
            measure(&mut command, &log, limit)
        };
        let script = match route.is_in_minizinc() {
            true => minizinc::solve(settings, &self.system, problem, goal, folder)?,
            false => command::solve(settings, &self.system, &input)?,
        };
        if let (Route::Cpsat, Some(original)) = (route, problem.files().next()) {
            run(
                &command::convert_for_cpsat(original, &input)?,
                CHECKER_SECONDS,
            )?;
        }
        let usage = run(&script, settings.timeout() + self.start_up + GRACE_SECONDS)?;
        let answer = match route.is_in_minizinc() {
            true => minizinc::read(&log, goal)?,
            false => transcript::read(&log, route)?,
        };
        let mut record = Record {
            model: problem.name.clone(),
            goal,
            system: self.system.to_string(),
            status: answer.status,
            value: answer.value.filter(|_| goal != Goal::Satisfy),
            seconds: (usage.seconds - self.start_up).max(0.0),
            note: String::new(),
        };
        if route.is_ours() && transcript::is_rejection(&usage.message) {
            (record.status, record.note) = (Status::Rejected, usage.message);
        } else if !usage.succeeded() && record.seconds < settings.timeout() {
            if record.status == Status::None {
                record.status = Status::Failed;
            }
            let exit = usage.exit.map(|exit| exit.to_string()).unwrap_or_default();
            record.note = format!("{exit}: {}", usage.message);
        }
        if let Some(solution) = answer.solution.filter(|_| settings.check && problem.is_xml) {
            fs::write(folder.join("solution"), solution)?;
            run(&command::check(&input, "solution")?, CHECKER_SECONDS)?;
            transcript::apply_verdict(&log, &mut record)?;
        }
        Ok(Some(record))
    }
}

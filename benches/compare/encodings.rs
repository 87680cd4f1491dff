//! The encodings of each family side by side, on the problems that have that family.
//!
//! Each formula goes through a file to a stock solver. Time is CPU seconds for both steps, so other
//! work on the machine disturbs it little. Choices that give the same formula share one run.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;
use std::process::Command;

use sha2::{Digest, Sha256};

use crate::measure::{in_parallel, measure};
use crate::problems::Problem;
use crate::systems::words;
use crate::{Result, Settings};

/// No solver reads more than this in the time that a run has.
const BYTES_PER_SECOND: f64 = 60e6;

/// A run may take this many times its CPU seconds on the clock.
const PATIENCE: f64 = 20.0;

#[derive(Clone, Copy)]
struct Run {
    /// Whether it is satisfiable, if that was found in time.
    answer: Option<bool>,
    cpu_seconds: f64,
    /// 0 if the translation was refused, or took too long.
    bytes: usize,
}

struct Row<'p> {
    problem: &'p Problem,
    /// As `family=name`.
    choice: String,
    run: Run,
}

pub fn run(settings: &Settings, problems: &[Problem], scratch: &Path) -> Result<Vec<String>> {
    let list = settings
        .ours()?
        .command("csp2cnf")
        .arg("--list-encodings")
        .output()?;
    let list = String::from_utf8(list.stdout)?;
    let mut families = BTreeMap::<&str, Vec<&str>>::new();
    for choice in list.lines().filter_map(|line| line.split('\t').next()) {
        let family = choice.split('=').next().unwrap_or(choice);
        if settings.families.is_empty() || settings.families.iter().any(|own| own == family) {
            families.entry(family).or_default().push(choice);
        }
    }
    if families.is_empty() {
        return Err("there is no such family: see `csp2cnf --list-encodings`".into());
    }
    println!("problem\tchoice\tanswer\tcpu_seconds\tbytes");
    let rows = in_parallel(settings.jobs(), problems, |problem| {
        let folder = tempfile::tempdir_in(scratch)?;
        compare(settings, problem, &families, folder.path())
    })?;
    summarise(&rows, settings.timeout());
    let mut known = HashMap::new();
    let is_contradicted = |row: &&Row| {
        row.run.answer.is_some_and(|answer| {
            let expected = row.problem.satisfiable.unwrap_or(answer);
            answer != *known.entry(row.problem.name.clone()).or_insert(expected)
        })
    };
    let fault = |row: &Row| {
        format!(
            "{} is answered differently with {}",
            row.problem.name, row.choice
        )
    };
    Ok(rows.iter().filter(is_contradicted).map(fault).collect())
}

fn compare<'p>(
    settings: &Settings,
    problem: &'p Problem,
    families: &BTreeMap<&str, Vec<&str>>,
    folder: &Path,
) -> Result<Vec<Row<'p>>> {
    let input = problem.unpack(folder)?;
    let Some(text) = as_decision(
        &fs::read_to_string(&input)?,
        problem.optimum.or(problem.best),
    ) else {
        return Ok(Vec::new());
    };
    fs::write(&input, text)?;
    let mut trials = Trials {
        settings,
        input: &input,
        solved: HashMap::new(),
    };
    trials.translate("sum=auto")?;
    let stats = fs::read_to_string(input.with_extension("stderr"))?;
    let has = |family: &str| {
        stats.contains(&format!("\"{family}="))
            || family == "at-most-one" && stats.contains("\"alldifferent=values")
    };
    let mut rows = Vec::new();
    for (family, choices) in families.iter().filter(|entry| has(entry.0)) {
        let auto = format!("{family}=auto");
        for choice in [auto.as_str()].into_iter().chain(choices.iter().copied()) {
            let run = trials.run(choice)?;
            let answer = match run.answer {
                Some(true) => "sat",
                Some(false) => "unsat",
                None if run.bytes == 0 => "untranslated",
                None => "unknown",
            };
            println!(
                "{}\t{choice}\t{answer}\t{:.2}\t{}",
                problem.name, run.cpu_seconds, run.bytes
            );
            rows.push(Row {
                problem,
                choice: choice.to_owned(),
                run,
            });
        }
    }
    Ok(rows)
}

/// The runs on one problem.
struct Trials<'a> {
    settings: &'a Settings,
    input: &'a Path,
    /// By the hash of the formula.
    solved: HashMap<Vec<u8>, Run>,
}

impl Trials<'_> {
    /// The CPU seconds that it took, if there is a formula.
    fn translate(&self, choice: &str) -> Result<Option<f64>> {
        let timeout = self.settings.timeout();
        let mut command = self.settings.ours()?.command("csp2cnf");
        command.args(["--stats", "--encode", choice, "--max-output"]);
        command.arg(format!("{:.0}", timeout * BYTES_PER_SECOND));
        command.args(words(&self.settings.flags)?).arg(self.input);
        let usage = measure(
            &mut command,
            &self.input.with_extension("cnf"),
            PATIENCE * timeout,
        )?;
        if usage.exit.is_some_and(|exit| !exit.success()) && !usage.message.contains("limit") {
            return Err(format!("{command:?} failed: {}", usage.message).into());
        }
        Ok(usage.succeeded().then_some(usage.cpu_seconds))
    }

    fn run(&mut self, choice: &str) -> Result<Run> {
        let timeout = self.settings.timeout();
        let Some(spent) = self.translate(choice)?.filter(|&spent| spent < timeout) else {
            return Ok(Run {
                answer: None,
                cpu_seconds: timeout,
                bytes: 0,
            });
        };
        let path = self.input.with_extension("cnf");
        let formula = fs::read(&path)?;
        let hash = Sha256::digest(&formula).to_vec();
        if let Some(&run) = self.solved.get(&hash) {
            return Ok(run);
        }
        let script = format!("ulimit -t {}; exec \"$@\"", (timeout - spent).ceil());
        let mut command = Command::new("sh");
        command.args(["-c", &script, "sh"]);
        command.args(words(&self.settings.solver)?).arg(&path);
        let usage = measure(
            &mut command,
            &path.with_file_name("answer"),
            PATIENCE * timeout,
        )?;
        if usage.exit.is_none() {
            eprintln!("warning: the machine was too busy to give {choice} its time");
        }
        let cpu_seconds = spent + usage.cpu_seconds;
        let answer = match usage.exit.and_then(|exit| exit.code()) {
            Some(code @ (10 | 20)) => (cpu_seconds <= timeout).then_some(code == 10),
            Some(_) => return Err(format!("the solver failed: {}", usage.message).into()),
            None => None,
        };
        let run = Run {
            answer,
            cpu_seconds,
            bytes: formula.len(),
        };
        self.solved.insert(hash, run);
        Ok(run)
    }
}

/// CNF has no objective. So one in XCSP3 becomes the constraint that it is as good as the best value
/// known, and a problem with any other is left out.
fn as_decision(text: &str, best: Option<i128>) -> Option<String> {
    let Some((before, rest)) = text.split_once("<objectives") else {
        return (!text.contains("(objective")).then(|| text.to_owned());
    };
    let (objectives, after) = rest.split_once("</objectives>")?;
    let (tag, rest) = objectives.split_once('<')?.1.split_once('>')?;
    let body = rest.rsplit_once("</")?.0.trim();
    let relation = if tag.starts_with("minimize") {
        "le"
    } else {
        "ge"
    };
    let condition = format!("<condition>({relation},{})</condition>", best?);
    let kind = tag
        .split_once("type=\"")
        .and_then(|rest| rest.1.split('"').next());
    let constraint = match kind {
        None | Some("expression") => format!("<intension>{relation}({body},{})</intension>", best?),
        Some("product" | "lex") => return None,
        Some(kind) if body.starts_with('<') => format!("<{kind}>{body}{condition}</{kind}>"),
        Some(kind) => format!("<{kind}><list>{body}</list>{condition}</{kind}>"),
    };
    let (start, end) = before.rsplit_once("</constraints>")?;
    let start = start.replacen("\"COP\"", "\"CSP\"", 1);
    Some(format!("{start}{constraint}</constraints>{end}{after}"))
}

/// PAR-2 is the mean of the CPU seconds, with a run that did not finish counted as twice the limit.
fn summarise(rows: &[Row], timeout: f64) {
    let mut by_choice = BTreeMap::<&str, Vec<Run>>::new();
    for row in rows {
        by_choice.entry(&row.choice).or_default().push(row.run);
    }
    println!("\n| Choice | Problems | Finished | PAR-2 |\n|---|---|---|---|");
    for (choice, runs) in by_choice {
        let finished = runs.iter().filter(|run| run.answer.is_some()).count();
        let score = |run: &Run| run.answer.map_or(2.0 * timeout, |_| run.cpu_seconds);
        let mean = runs.iter().map(score).sum::<f64>() / runs.len() as f64;
        println!("| `{choice}` | {} | {finished} | {mean:.2} |", runs.len());
    }
}

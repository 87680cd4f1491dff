//! Runs real solvers and reads what they print. A missing solver is a panic.

use std::collections::BTreeMap;
use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};
use std::thread;

/// No pipe is smaller, so this much can be written before the child reads any.
const PIPE_BYTES: usize = 4096;

/// What a failed translator prints, after the output's first byte if it has sent that.
const FAILED: &str = "error: translation failed";

/// The same for `csp2mip`.
pub const MIP_FAILED: &str =
    "Minimize\n error: translation failed\nSubject To\n failed\nBOUNDS\n 1 1 1\nEnd\n";

/// A finished process.
#[derive(Clone, Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    /// Standard output, after an exit with status 0.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    /// Standard error, after an exit with status 1 and no result on standard output. `cspsolve`
    /// and the translators print there that they have failed.
    #[track_caller]
    pub fn failure(self) -> String {
        let result = match self.stdout.split_once('\n') {
            Some((error, "s UNKNOWN\n")) if error.starts_with("c ERROR ") => "",
            Some((FAILED, "")) => "",
            _ if self.stdout == MIP_FAILED => "",
            Some((first, rest)) if first.len() == 1 && rest.trim_end() == FAILED => "",
            _ => &self.stdout,
        };
        assert_eq!((self.status, result), (Some(1), ""), "{}", self.stderr);
        self.stderr
    }
}

pub fn run_command(command: &mut Command, input: &[u8]) -> Run {
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let spawned = command.spawn();
    let mut child = spawned.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    // The child may stop reading early, and what it prints then is what counts.
    let feed = move || {
        drop(stdin.write_all(input));
        drop(stdin);
    };
    let output = thread::scope(|scope| {
        if input.len() <= PIPE_BYTES {
            feed();
        } else {
            scope.spawn(feed);
        }
        child.wait_with_output().unwrap()
    });
    Run {
        status: output.status.code(),
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
    }
}

/// Runs a program from `PATH`, with `input` on standard input.
pub fn run(program: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    run_command(Command::new(program).args(arguments), input.as_ref())
}

/// What clasp or clingo prints, provided that it reaches a result without a message.
pub fn potassco(program: &str, arguments: &[&str], input: &[u8]) -> Result<String, String> {
    let run = run(program, &[arguments, &["--time-limit=120"]].concat(), input);
    match run.status {
        Some(10 | 20 | 30) if run.stderr.is_empty() => Ok(run.stdout),
        status => Err(format!("{program} ended with {status:?}: {}", run.stderr)),
    }
}

/// The answer sets in the output of clasp or clingo, as values by name. A name is unquoted,
/// digits are added up, and an atom of any other kind is an error.
pub fn answer_sets(output: &str) -> Result<Vec<BTreeMap<String, String>>, String> {
    let lines = output.lines().zip(output.lines().skip(1));
    let answers = lines.filter(|(line, _)| line.starts_with("Answer:"));
    answers.map(|(_, atoms)| answer_set(atoms)).collect()
}

fn answer_set(atoms: &str) -> Result<BTreeMap<String, String>, String> {
    let mut values = Vec::new();
    let mut totals = BTreeMap::<&str, i128>::new();
    for atom in atoms.split_whitespace() {
        let parts = atom.strip_suffix(')').and_then(|atom| atom.split_once('('));
        let (predicate, arguments) = parts.unwrap_or_default();
        let arguments: Vec<_> = arguments.split(',').map(|a| a.trim_matches('"')).collect();
        let number = |text: &str| {
            text.parse::<i128>()
                .map_err(|_| format!("bad digit {atom}"))
        };
        match (predicate, &arguments[..]) {
            ("value", &[name, value]) => values.push((name, value.to_owned())),
            ("digit", &[name, weight, digit]) => {
                *totals.entry(name).or_default() += number(weight)? * number(digit)?;
            }
            ("nt_problem" | "nt_objective" | "nt_hidden", _) => {}
            _ => return Err(format!("unexpected atom {atom}")),
        }
    }
    values.extend(
        totals
            .into_iter()
            .map(|(name, total)| (name, total.to_string())),
    );
    let mut solution = BTreeMap::new();
    for (name, value) in values {
        if solution.insert(name.to_owned(), value).is_some() {
            return Err(format!("two values for {name} in: {atoms}"));
        }
    }
    Ok(solution)
}

/// A DIMACS formula whose header has been checked.
pub struct Cnf {
    variables: usize,
    shown: Vec<i32>,
    clauses: Vec<Vec<i32>>,
}

impl Cnf {
    pub fn parse(text: &str) -> Result<Self, String> {
        let (mut header, mut shown, mut clauses) = (None, Vec::new(), Vec::new());
        let literals = |line: &str| {
            let parsed: Result<Vec<i32>, _> = line.split_whitespace().map(str::parse).collect();
            match parsed.as_deref() {
                Ok([literals @ .., 0]) if !literals.contains(&0) => Ok(literals.to_vec()),
                _ => Err(format!("bad DIMACS line: {line}")),
            }
        };
        for line in text.lines() {
            if let Some(list) = line.strip_prefix("c p show") {
                shown.extend(literals(list)?);
            } else if let Some(counts) = line.strip_prefix("p cnf ") {
                header = counts
                    .split_once(' ')
                    .and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()));
            } else if !line.starts_with('c') {
                clauses.push(literals(line)?);
            }
        }
        let (variables, count): (usize, usize) = header.ok_or("no DIMACS header")?;
        let known = |literal: &i32| literal.unsigned_abs() as usize <= variables;
        if count != clauses.len() || !clauses.iter().flatten().chain(&shown).all(known) {
            return Err("the DIMACS header is not exact".into());
        }
        Ok(Self {
            variables,
            shown,
            clauses,
        })
    }

    /// Up to `most` models, each with a literal for every variable. If `projected`, there is one
    /// for each assignment to the variables of `c p show`.
    pub fn models(&self, projected: bool, most: usize) -> Result<Vec<Vec<i32>>, String> {
        let mode = if projected {
            "--project"
        } else {
            "--project=no"
        };
        let output = potassco("clasp", &[&most.to_string(), mode], self.aspif().as_bytes())?;
        let lines = output.lines().zip(output.lines().skip(1));
        let answers = lines.filter(|(line, _)| line.starts_with("Answer:"));
        let model = |(_, atoms): (_, &str)| {
            let mut literals: Vec<i32> = (1..=self.variables as i32).map(|v| -v).collect();
            for variable in atoms.split_whitespace().flat_map(str::parse::<usize>) {
                literals[variable - 1] *= -1;
            }
            literals
        };
        Ok(answers.map(model).collect())
    }

    /// clasp ignores `c p show`, but projects a ground program.
    fn aspif(&self) -> String {
        let mut text = String::from("asp 1 0 0\n");
        let mut statement = |start: &str, literals: &[i32], sign: i32| {
            write!(text, "{start} {}", literals.len()).unwrap();
            literals
                .iter()
                .for_each(|literal| write!(text, " {}", sign * literal).unwrap());
            text.push('\n');
        };
        // A projection on nothing would be none at all, so an atom that is never true joins in.
        statement(
            "3",
            &[&self.shown[..], &[self.variables as i32 + 1]].concat(),
            1,
        );
        for variable in 1..=self.variables as i32 {
            statement(&format!("1 1 1 {variable} 0"), &[], 1);
            statement(
                &format!("4 {} {variable}", variable.ilog10() + 1),
                &[variable],
                1,
            );
        }
        self.clauses
            .iter()
            .for_each(|clause| statement("1 0 0 0", clause, -1));
        text + "0\n"
    }
}

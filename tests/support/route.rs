//! The routes from a problem's text to a solver and back, and their comparison with brute force.

use std::collections::{BTreeMap, HashMap};

use neotame::{Comparisons, TranslateOptions, Translation};
use neotame::{Encoding, Format, IntEncoding, Models, Problem, ReadOptions, Status};

use super::command;
use super::maxsat::Rc2;
use super::mip::{MipSolver, MipSolvers};
use super::oracle::{Oracle, Solution};
use super::solver::{self, Cnf};

/// A translator's flags, and those of the solver after it.
#[derive(Clone, Debug)]
pub struct Route {
    pub format: Format,
    pub options: TranslateOptions,
    /// A value for one of a first-order encoding's constants, as `NAME=VALUE`.
    pub constant: Option<&'static str>,
}

impl Route {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            options: TranslateOptions::default(),
            constant: None,
        }
    }

    pub fn first_order(encoding: Encoding) -> Self {
        let mut route = Self::new(Format::Facts);
        route.options.encoding = Some(encoding);
        route
    }

    pub fn models(mut self, models: Models) -> Self {
        self.options.models = Some(models);
        self
    }

    pub fn int_encoding(mut self, int_encoding: IntEncoding) -> Self {
        self.options.int_encoding = int_encoding;
        self
    }

    pub fn presolve(mut self, presolve: bool) -> Self {
        self.options.presolve = presolve;
        self
    }

    pub fn native(mut self) -> Self {
        self.options.comparisons = Comparisons::Native;
        self
    }

    pub fn constant(mut self, setting: &'static str) -> Self {
        self.constant = Some(setting);
        self
    }

    fn is_projected(&self) -> bool {
        let default = matches!(
            self.format,
            Format::Cnf | Format::Wcnf | Format::WcnfLegacy | Format::Opb
        );
        self.options
            .models
            .map_or(default, |models| models == Models::Projected)
    }
}

/// One problem with its known solutions. Routes that write the same bytes share a solver's run.
pub struct Case<'t> {
    text: &'t str,
    max_csp: bool,
    problem: Problem,
    /// With their objective values.
    expected: BTreeMap<Solution, i128>,
    optimum: Option<i128>,
    answers: HashMap<(String, Vec<String>), String>,
}

type Verdict = Result<(), String>;

impl<'t> Case<'t> {
    /// A problem in Sugar's language, solved by the oracle.
    pub fn new(text: &'t str, max_csp: bool) -> Result<Self, String> {
        let mut oracle = Oracle::new(text);
        if max_csp {
            oracle.soften();
        }
        let expected = oracle.solutions();
        let optimum = oracle.best(expected.values().copied());
        let mut options = ReadOptions::default();
        options.max_csp = max_csp;
        Self::known(text, &options, expected, optimum)
    }

    /// A problem in any language, with its solutions and their objective values.
    pub fn known(
        text: &'t str,
        options: &ReadOptions,
        expected: BTreeMap<Solution, i128>,
        optimum: Option<i128>,
    ) -> Result<Self, String> {
        let problem = Problem::read("case.csp", text.as_bytes(), options);
        let problem = problem.map_err(|error| error.to_string())?;
        Ok(Self {
            text,
            max_csp: options.max_csp,
            problem,
            expected,
            optimum,
            answers: HashMap::new(),
        })
    }

    pub fn solution_count(&self) -> usize {
        self.expected.len()
    }

    /// The route gives each solution once, and nothing else.
    pub fn enumerates(&mut self, route: &Route) -> Verdict {
        let most = self.expected.len() + 1;
        let Some(found) = self.solve(route, most, &[])? else {
            return Ok(());
        };
        same_solutions(&found.solutions, self.expected.keys())
    }

    /// clasp or clingo proves the optimum. With exact models, it lists the optimal solutions.
    pub fn optimises(&mut self, route: &Route) -> Verdict {
        let exact = !route.is_projected();
        let mode = if exact {
            "--opt-mode=optN"
        } else {
            "--opt-mode=opt"
        };
        let Some(found) = self.solve(route, 0, &[mode, "--quiet=1"])? else {
            return Ok(());
        };
        self.is_optimal(&found)?;
        let optimal = self
            .expected
            .iter()
            .filter(|pair| Some(*pair.1) == self.optimum);
        if exact {
            same_solutions(&found.solutions, optimal.map(|pair| pair.0))
        } else {
            Ok(())
        }
    }

    pub fn optimises_with_rc2(&mut self, route: &Route, rc2: &mut Rc2) -> Verdict {
        let (translation, wcnf) = translate(&self.problem, route)?;
        let answer = self.answers.entry((wcnf, Vec::new()));
        let found = decode(
            &translation,
            answer.or_insert_with_key(|key| rc2.solve(&key.0)),
        )?;
        self.is_optimal(&found)
    }

    /// On OPB or the older WCNF. clasp refuses a cost of over 31 bits.
    pub fn optimises_with_clasp(&mut self, route: &Route) -> Verdict {
        let (translation, wcnf) = translate(&self.problem, route)?;
        match solver::potassco("clasp", &[], wcnf.as_bytes()) {
            Err(error) if error.contains("weight") && has_large_numbers(&wcnf) => Ok(()),
            answer => self.is_optimal(&decode(&translation, &answer?)?),
        }
    }

    /// The solver's file has a best solution, or says that there is none. With large numbers, the
    /// objective may be refused, and "infeasible" need not count.
    pub fn optimises_with_mip(
        &self,
        route: &Route,
        solver: MipSolver,
        solvers: &mut MipSolvers,
    ) -> Verdict {
        let (translation, program) = match translate(&self.problem, route) {
            Err(error) if error.contains("2^53") && has_large_numbers(self.text) => {
                return Ok(());
            }
            translated => translated?,
        };
        let answer = solvers.solve(solver, route.format, &program);
        let found = decode(&translation, &answer)?;
        let true_value = found
            .solutions
            .last()
            .and_then(|own| self.expected.get(own));
        let is_right = match found.status {
            Status::Satisfiable => {
                true_value.is_some() && true_value == self.optimum.as_ref().or(true_value)
            }
            Status::Unknown => self.expected.is_empty() && answer.contains("nfeasible"),
            status => status == Status::Unsatisfiable && self.expected.is_empty(),
        };
        match is_right {
            true => Ok(()),
            false => Err(format!(
                "the optimum is {:?}, but the answer is {found:?}",
                self.optimum
            )),
        }
    }

    pub fn enumerates_with_cspsolve(&self, flags: &[&str]) -> Verdict {
        let found = self.cspsolve(&[&["--all"], flags].concat())?;
        same_solutions(&found.solutions, self.expected.keys())
    }

    pub fn optimises_with_cspsolve(&self, flags: &[&str]) -> Verdict {
        self.is_optimal(&self.cspsolve(flags)?)
    }

    /// With large numbers, a MIP solver finds the same, but nothing is claimed.
    pub fn optimises_with_mip_command(&self, solver: &str) -> Verdict {
        let mut found = self.cspsolve(&["--solver", solver, "--no-presolve"])?;
        found.status = match found.status {
            Status::Satisfiable => Status::Optimum,
            Status::Unknown => Status::Unsatisfiable,
            claim => claim,
        };
        self.is_optimal(&found)
    }

    fn cspsolve(&self, flags: &[&str]) -> Result<Found, String> {
        let flags = [flags, if self.max_csp { &["--max-csp"] } else { &[] }].concat();
        let run = command::run("cspsolve", &flags, self.text);
        if run.status != Some(0) {
            return Err(run.stderr);
        }
        let mut found = Found {
            status: Status::Unknown,
            solutions: Vec::new(),
            objective: None,
        };
        let mut solution = Solution::new();
        for line in run.stdout.lines() {
            match Vec::from_iter(line.split_whitespace())[..] {
                ["s", "OPTIMUM", "FOUND"] => found.status = Status::Optimum,
                ["s", "UNSATISFIABLE"] => found.status = Status::Unsatisfiable,
                ["s", "SATISFIABLE"] => found.status = Status::Satisfiable,
                ["o", value] => found.objective = value.parse().ok(),
                ["a", name, value] => drop(solution.insert(name.into(), value.into())),
                ["a"] => found.solutions.push(std::mem::take(&mut solution)),
                _ => return Err(format!("unexpected line: {line}")),
            }
        }
        Ok(found)
    }

    fn is_optimal(&self, found: &Found) -> Verdict {
        let status = if self.optimum.is_some() {
            Status::Optimum
        } else {
            Status::Unsatisfiable
        };
        let true_value = found
            .solutions
            .last()
            .and_then(|last| self.expected.get(last))
            .copied();
        if (found.status, found.objective, true_value) == (status, self.optimum, self.optimum) {
            return Ok(());
        }
        Err(format!(
            "the optimum is {:?}, but the answer is {found:?}",
            self.optimum
        ))
    }

    /// `None` if the facts are refused because gringo could not hold the problem's numbers.
    fn solve(
        &mut self,
        route: &Route,
        most: usize,
        flags: &[&str],
    ) -> Result<Option<Found>, String> {
        let (translation, output) = match translate(&self.problem, route) {
            Err(error) if error.contains("gringo") && has_large_numbers(self.text) => {
                return Ok(None);
            }
            translated => translated?,
        };
        let mut arguments = vec![most.to_string()];
        arguments.extend(flags.iter().map(|&flag| flag.to_owned()));
        // The pigeon-hole rules ground to nothing without an alldifferent.
        let has_global = |line: &str| line.starts_with("constraint(") && line.contains("global(");
        let matters =
            |setting: &&str| !setting.starts_with("nt_pigeons") || output.lines().any(has_global);
        arguments.extend(
            route
                .constant
                .filter(matters)
                .map(|setting| format!("--const={setting}")),
        );
        if route.format == Format::Opb {
            arguments.push("--quiet=0".into());
        }
        if route.is_projected() && flags.is_empty() {
            arguments.push("--project".into());
        }
        let key = (output, arguments);
        if !self.answers.contains_key(&key) {
            self.answers
                .insert(key.clone(), run_solver(route, most, &key.0, &key.1)?);
        }
        let answer = &self.answers[&key];
        let found = decode(&translation, answer)?;
        if !matches!(route.format, Format::Cnf | Format::Opb)
            && solver::answer_sets(answer)? != found.solutions
        {
            return Err("the decoded solutions differ from the shown atoms".into());
        }
        Ok(Some(found))
    }
}

#[derive(Debug)]
struct Found {
    status: Status,
    solutions: Vec<Solution>,
    /// Of the last solution.
    objective: Option<i128>,
}

/// Whether a sum could plausibly leave 32 bits.
fn has_large_numbers(text: &str) -> bool {
    let numbers = text
        .split(|c: char| !c.is_ascii_digit())
        .flat_map(str::parse::<u64>);
    numbers.max() > Some(10_000_000)
}

fn translate<'p>(problem: &'p Problem, route: &Route) -> Result<(Translation<'p>, String), String> {
    let translation = problem
        .translate(route.format, &route.options)
        .map_err(|e| e.to_string())?;
    let mut output = Vec::new();
    translation
        .write(&mut output)
        .map_err(|error| error.to_string())?;
    Ok((
        translation,
        String::from_utf8(output).map_err(|error| error.to_string())?,
    ))
}

fn run_solver(route: &Route, most: usize, input: &str, flags: &[String]) -> Result<String, String> {
    if route.format != Format::Cnf {
        let program = if route.format == Format::Facts {
            "clingo"
        } else {
            "clasp"
        };
        let flags = Vec::from_iter(flags.iter().map(String::as_str));
        return solver::potassco(program, &flags, input.as_bytes());
    }
    let models = Cnf::parse(input)?.models(route.is_projected(), most)?;
    let mut answer = String::from(if models.is_empty() {
        "s UNSATISFIABLE\n"
    } else {
        "s SATISFIABLE\n"
    });
    for model in models {
        answer.push('v');
        answer.extend(model.iter().map(|literal| format!(" {literal}")));
        answer.push_str(" 0\n");
    }
    Ok(answer)
}

fn decode(translation: &Translation, answer: &str) -> Result<Found, String> {
    let answer = translation
        .decode(answer)
        .map_err(|error| error.to_string())?;
    let plain = |solution: &neotame::Solution| {
        solution
            .values()
            .map(|(name, value)| (name.to_owned(), value.to_string()))
            .collect()
    };
    Ok(Found {
        status: answer.status,
        solutions: answer.solutions.iter().map(plain).collect(),
        objective: answer
            .solutions
            .last()
            .and_then(neotame::Solution::objective),
    })
}

fn same_solutions<'a>(found: &[Solution], expected: impl Iterator<Item = &'a Solution>) -> Verdict {
    let mut unseen = BTreeMap::from_iter(expected.map(|solution| (solution, true)));
    for solution in found {
        match unseen.insert(solution, false) {
            Some(true) => {}
            Some(false) => return Err(format!("found twice: {solution:?}")),
            None => return Err(format!("not a solution: {solution:?}")),
        }
    }
    match unseen.iter().find(|pair| *pair.1) {
        Some((lost, _)) => Err(format!(
            "{} of {} found; lost {lost:?}",
            found.len(),
            unseen.len()
        )),
        None => Ok(()),
    }
}

//! The flags of the `sugar` command, which are words after one dash.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgAction, Args, CommandFactory, ValueEnum};
use wildmatch::WildMatch;

use super::flags::AnswerStyle;
use super::messages::warn;
use super::run::bad_usage;

/// All of Sugar's names for its flags. An abbreviation must be unique among them.
const NAMES: &str = "c competition conversionhooks csp debug h help hybrid i incremental jar java \
    jopt1 jopt2 keep map max memlimit n no_solve o option out output outputhook pb prof prolog sat \
    solver timelimit tmp translate v verbose version veryverbose vv weighted";

/// The options of Sugar's translator, without `no_` and without a number. `*` is any text.
const OPTIONS: &str = "arity decomp decomp_* decompose decompose_* diet domain equiv \
    equiv_translation gcnf gwcnf hint_alldiff_pigeon hints hold hy linear linearize linearsum \
    new_variable norm normalize_linearsum pb_? peep peephole pigeon pmin prop propagation reduce \
    reduce_arity replace replace_args replace_arguments simp simp_cache simplify simplify_clauses \
    split use_eq";

#[derive(Debug, Args)]
#[command(next_help_heading = "Sugar's flags (one dash will do, as for -solver and -max)")]
pub(super) struct SugarFlags {
    /// Report each step on standard error; with -vv, the solver's output too
    #[arg(short, long, action = ArgAction::Count)]
    verbose: u8,

    /// At level 1 as -v, and from 2 on as -vv
    #[arg(
        long,
        value_name = "LEVEL",
        default_value_t = 0,
        hide_default_value = true
    )]
    debug: u32,

    /// As --timeout, but 0 is no limit
    #[arg(long, value_name = "SECONDS")]
    timelimit: Option<u64>,

    /// Fail, with the best solution so far, rather than take more memory; 0 is no limit
    #[arg(long, value_name = "MEGABYTES")]
    memlimit: Option<u64>,

    /// Print each solution's values on one `v` line
    #[arg(short, long, conflicts_with = "output")]
    pub(super) competition: bool,

    /// Translate only
    #[arg(short, long, alias = "no_solve")]
    pub(super) no_solve: bool,

    /// Keep the CNF, the map and the solver's answer, as PREFIX.cnf, .map and .out
    #[arg(long)]
    pub(super) keep: bool,

    /// What the paths of temporary and kept files start with
    #[arg(long, value_name = "PREFIX")]
    pub(super) tmp: Option<PathBuf>,

    /// Keep the CNF in FILE
    #[arg(long, value_name = "FILE")]
    pub(super) sat: Option<PathBuf>,

    /// Keep the map, for cspdecode, in FILE
    #[arg(long, value_name = "FILE")]
    pub(super) map: Option<PathBuf>,

    /// Keep the solver's last answer in FILE
    #[arg(long, value_name = "FILE")]
    pub(super) out: Option<PathBuf>,

    /// No effect: soft constraints always count
    #[arg(long)]
    weighted: bool,

    /// Sugar's options for its translator, which have no effect
    #[arg(short, long, value_name = "OPTIONS", allow_hyphen_values = true)]
    option: Vec<OsString>,

    /// No effect, like -java, -jopt1 and -jopt2
    #[arg(long, aliases = ["java", "jopt1", "jopt2"], value_name = "TEXT", allow_hyphen_values = true)]
    jar: Vec<OsString>,
}

impl SugarFlags {
    pub(super) fn verbosity(&self) -> u8 {
        self.verbose.max(self.debug.min(2) as u8)
    }

    pub(super) fn time_limit(&self) -> Option<Duration> {
        self.timelimit
            .filter(|&seconds| seconds > 0)
            .map(Duration::from_secs)
    }

    pub(super) fn memory_limit(&self) -> Option<u64> {
        self.memlimit.filter(|&megabytes| megabytes > 0)
    }

    /// Catches flags that were taken for others.
    pub(super) fn check<C: CommandFactory>(&self) {
        let lists = Vec::from_iter(self.option.iter().map(|list| list.to_string_lossy()));
        if let Some(list) = lists.iter().find(|list| !list.split(',').all(is_option)) {
            bad_usage::<C>(&format!(
                "'-o' takes Sugar's options, and '{list}' is none; to write a file, use '--output-file {list}'"
            ));
        } else if !lists.is_empty() {
            warn("Sugar's `-o` and `-option` have no effect");
        }
        let name = self.out.as_deref().and_then(|path| path.to_str());
        if let Some(name) = name.filter(|name| AnswerStyle::from_str(name, true).is_ok()) {
            let style = name.to_ascii_lowercase();
            warn(format!(
                "`--out {name}` keeps the solver's answer in a file named `{name}`; `--output {style}` was probably meant"
            ));
        }
    }
}

fn is_option(word: &str) -> bool {
    let name = word.strip_prefix("no_").unwrap_or(word);
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '=');
    let fits = |option| WildMatch::new(option).matches(name);
    !name.contains(['.', '/']) && OPTIONS.split(' ').any(fits)
}

/// The name of Sugar's that `word` stands for. Sugar ignores letter case.
fn expand(word: &str) -> Option<&'static str> {
    let word = word.to_ascii_lowercase();
    let names = Vec::from_iter(NAMES.split(' ').filter(|name| name.starts_with(&word)));
    match names[..] {
        [only] => Some(only),
        _ => names.into_iter().find(|&name| name == word),
    }
}

/// A flag as clap knows it. One of our own spellings comes before an abbreviation of Sugar's.
fn spell(word: &str, command: &clap::Command) -> String {
    let is_long = |name: &str| {
        let mut arguments = command.get_arguments();
        ["help", "version"].contains(&name)
            || arguments.any(|a| {
                a.get_long() == Some(name)
                    || a.get_all_aliases().unwrap_or_default().contains(&name)
            })
    };
    let Some(body) = word.strip_prefix("--").or(word.strip_prefix('-')) else {
        return word.to_owned();
    };
    let (name, value) = body.split_at(body.find('=').unwrap_or(body.len()));
    let expanded = expand(name).filter(|_| !is_long(name) && word != "-V");
    match expanded.unwrap_or(name) {
        "max" => format!("--max-csp{value}"),
        "veryverbose" | "vv" | "vvv" => "-vv".to_owned(),
        name if !name.starts_with(|c: char| c.is_ascii_alphabetic()) => word.to_owned(),
        name if name.len() == 1 => format!("-{name}{value}"),
        name => format!("--{name}{value}"),
    }
}

/// Gives each one-dash word its second dash and its full name, and leaves the flags' values as they are.
pub(super) fn respell(arguments: Vec<OsString>, command: &clap::Command) -> Vec<OsString> {
    let takes_value = |flag: &str| {
        let mut valued = command
            .get_arguments()
            .filter(|a| a.get_action().takes_values());
        valued.any(|argument| {
            let longs = argument.get_all_aliases().into_iter().flatten();
            let mut longs = longs.chain(argument.get_long());
            longs.any(|long| flag.strip_prefix("--") == Some(long))
                || argument
                    .get_short()
                    .is_some_and(|short| flag == format!("-{short}"))
        })
    };
    // The first argument is the command's own name.
    let (mut is_value, mut ended) = (true, false);
    let respelt = arguments.into_iter().map(|argument| {
        let is_flag = !std::mem::take(&mut is_value) && !ended;
        let Some(word) = argument.to_str().filter(|_| is_flag) else {
            return argument;
        };
        let flag = spell(word, command);
        (is_value, ended) = (takes_value(&flag), flag == "--");
        flag.into()
    });
    respelt.collect()
}

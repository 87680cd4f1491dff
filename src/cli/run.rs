//! From a command's arguments to its exit status.

use std::ffi::OsString;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::{env, process};

use clap::{CommandFactory, Parser};

use super::flags::EncodingFlags;
use super::messages::{colour, say};
use super::{generate, memory, output, signals, spoil};
use crate::api::error::Error;
use crate::api::stack;
use crate::base::diagnostic::Diagnostic;
use crate::base::options::Limits;

/// A command's parsed arguments.
pub(super) trait Run: Parser + Sync {
    /// Rewrites the spellings that clap does not know.
    fn respell(arguments: Vec<OsString>) -> Vec<OsString> {
        arguments
    }

    fn limits(&self) -> Limits;

    /// The cap that it puts on its own memory, in megabytes.
    fn memory_limit(&self) -> Option<u64> {
        None
    }

    /// Runs with a stack that matches the limits.
    fn run(&self) -> Result<(), Error>;

    /// Tells the reader of standard output about an error that `run` returns, or that precedes it.
    fn announce(&self, _error: &Error) {}
}

pub(super) fn launch<C: Run>() -> ! {
    signals::survive_file_size_limit();
    let definition = || {
        let command = C::command()
            .arg(generate::flag())
            .version(env!("CARGO_PKG_VERSION"));
        match memory::affordable_nesting() {
            Some(levels) => command.mut_arg("max_nesting", |flag| {
                flag.default_value(&*levels.to_string().leak())
            }),
            None => command,
        }
    };
    let matches = definition()
        .args_override_self(true)
        .try_get_matches_from(C::respell(env::args_os().collect()))
        .unwrap_or_else(|message| end_with(&message));
    if let Some(&kind) = matches.get_one(generate::FLAG) {
        exit(output::write_whole(
            None,
            &generate::text(kind, definition()),
        ));
    }
    if let Some(list) = EncodingFlags::listing(&matches) {
        exit(output::write_whole(None, list.as_bytes()));
    }
    let command = C::from_arg_matches(&matches).unwrap_or_else(|error| end_with(&error));
    let end = |outcome: Result<(), Error>| -> ! {
        exit(outcome.inspect_err(|error| command.announce(error)))
    };
    end(with_memory(&command, || end(command.run())))
}

/// Runs `work` within the command's cap on memory, on a stack that matches its limits.
fn with_memory<C: Run>(
    command: &C,
    work: impl FnOnce() -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let limits = command.limits();
    if let Some(megabytes) = command.memory_limit() {
        memory::limit(megabytes, &limits)?;
    }
    memory::restart_if_capped();
    let run = || {
        if memory::cap().is_some() {
            return stack::with_room(&limits, work);
        }
        // With no cap, each thread has its own heap, and glibc grows only the first thread's in
        // large steps. `stacker` panics at a size that the system refuses, so a thread tries it.
        stack::with_room(&limits, || Ok(()))?;
        stacker::grow(stack::bytes(&limits), work)
    };
    panic::catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|_| Err(internal_error()))
}

/// For a panic, whose message has been printed.
pub(super) fn internal_error() -> Error {
    Error::unplaced(Diagnostic::new("the run ended in an internal error"))
}

fn exit(outcome: Result<(), Error>) -> ! {
    process::exit(match outcome {
        Err(error) if !error.is_closed_pipe() => {
            drop(spoil::fail());
            say(&error.render(colour()));
            1
        }
        _ => 0,
    })
}

/// Prints the help, the version or a usage error. clap itself would pass over a full disk.
fn end_with(message: &clap::Error) -> ! {
    if message.use_stderr() {
        drop(spoil::fail());
        message.exit()
    }
    let printed = message.print().and_then(|()| io::stdout().flush());
    exit(printed.map_err(|cause| Error::io("write standard output", &cause)))
}

/// Ends the process as clap does for flags that do not go together.
pub(super) fn bad_usage<C: CommandFactory>(message: &str) -> ! {
    let kind = clap::error::ErrorKind::ArgumentConflict;
    end_with(&C::command().error(kind, message))
}

//! From a command's arguments to its exit status.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process;

use clap::{CommandFactory, Parser};

use super::messages::{colour, say};
use super::{generate, output};
use crate::api::error::Error;
use crate::api::stack;
use crate::base::options::Limits;

/// A command's parsed arguments.
pub(super) trait Run: Parser + Sync {
    /// Rewrites the spellings that clap does not know.
    fn respell(arguments: Vec<OsString>) -> Vec<OsString> {
        arguments
    }

    fn limits(&self) -> Limits;

    /// Whether it may search on several threads.
    const SEARCHES: bool = false;

    /// Whether it will put a cap on its own memory.
    fn caps_memory(&self) -> bool {
        false
    }

    /// Runs with a stack that matches the limits.
    fn run(&self) -> Result<(), Error>;

    /// Tells the reader of standard output about an error that `run` returns, or that precedes it.
    fn announce(&self, _error: &Error) {}
}

pub(super) fn launch<C: Run>(arguments: Vec<OsString>) -> ! {
    let definition = || {
        C::command()
            .arg(generate::flag())
            .version(env!("CARGO_PKG_VERSION"))
    };
    let matches = definition()
        .args_override_self(true)
        .try_get_matches_from(C::respell(arguments))
        .unwrap_or_else(|message| end_with(&message));
    if let Some(&kind) = matches.get_one(generate::FLAG) {
        exit(output::write_whole(
            None,
            &generate::text(kind, definition()),
        ));
    }
    let command = C::from_arg_matches(&matches).unwrap_or_else(|error| end_with(&error));
    super::tune_allocator(C::SEARCHES, command.caps_memory());
    let end = |outcome: Result<(), Error>| -> ! {
        exit(outcome.inspect_err(|error| command.announce(error)))
    };
    end(stack::with_room(&command.limits(), || end(command.run())))
}

fn exit(outcome: Result<(), Error>) -> ! {
    process::exit(match outcome {
        Err(error) if !error.is_closed_pipe() => {
            say(&error.render(colour()));
            1
        }
        _ => 0,
    })
}

/// Prints the help, the version or a usage error. clap itself would pass over a full disk.
fn end_with(message: &clap::Error) -> ! {
    if message.use_stderr() {
        message.exit()
    }
    let printed = message.print().and_then(|()| io::stdout().flush());
    exit(printed.map_err(|cause| Error::io("write standard output", &cause)))
}

/// Ends the process as clap does for flags that do not go together.
pub(super) fn bad_usage<C: CommandFactory>(message: &str) -> ! {
    let kind = clap::error::ErrorKind::ArgumentConflict;
    C::command().error(kind, message).exit()
}

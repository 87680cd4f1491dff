//! Makes the output of a failed translator unreadable, so that the next program fails too.
//!
//! Most solvers call an empty input satisfiable, and solve a formula that is cut off. So a failure
//! ends the output with a line that no format allows. A translator that is killed cannot write
//! that line, so the output's first byte is sent before the problem is read: alone, it is an error.

use std::env;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::output::{self, FileId, Output};
use crate::base::options::Format;

const FAILURE: &str = "error: translation failed\n";

/// A reader of LP or MPS passes over words that it does not know, and CBC needs an `End` in order to
/// stop. Wherever the output is cut, one of these sections is faulty.
const MIP_FAILURE: &str = "\
Minimize
 error: translation failed
Subject To
 failed
BOUNDS
 1 1 1
End
";

static IS_MIP: AtomicBool = AtomicBool::new(false);

fn failure() -> &'static str {
    match IS_MIP.load(Ordering::Relaxed) {
        true => MIP_FAILURE,
        false => FAILURE,
    }
}

/// Comes before any stream is guarded.
pub(super) fn expect_mip_solver() {
    IS_MIP.store(true, Ordering::Relaxed);
}

/// The stream to spoil. It is a global since a usage error and a signal must reach it too.
static GUARDED: Mutex<Option<Guarded>> = Mutex::new(None);

pub(super) struct Guarded {
    file: File,
    /// What to write there. It is made early, since a failure may be the end of memory.
    line: String,
    /// Of a regular file, the length that it had.
    start: u64,
}

/// While it is held, no other thread can spoil the output, or see it through.
pub(super) type Lock = MutexGuard<'static, Option<Guarded>>;

fn lock() -> Lock {
    GUARDED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For failures that come before the arguments are understood, when any of them may be the input.
pub(super) fn guard_standard_output() {
    let Ok(file) = output::standard_output() else {
        return;
    };
    let id = FileId::of(file.metadata());
    let mut inputs = env::args_os().skip(1).chain([OsString::from("/dev/stdin")]);
    if id.is_none() || !inputs.any(|path| FileId::of(fs::metadata(path)) == id) {
        guard(Some(file));
    }
}

/// A failure will spoil this stream in place of the last, unless it is a terminal.
pub(super) fn guard(stream: Option<File>) {
    let stream = stream.filter(|file| !file.is_terminal());
    *lock() = stream.map(|file| Guarded {
        start: file.metadata().map_or(0, |metadata| metadata.len()),
        line: failure().to_owned(),
        file,
    });
}

/// Takes note that the output has begun, and has a header that declares these variables.
pub(super) fn begin_writing(variables: Option<u32>) {
    if let Some(guarded) = &mut *lock() {
        // The `1` completes a lone `-`, which clasp would take for the end of a clause. Where a
        // clause could start, it hangs on a word, but stops at a variable that is not declared.
        // The older WCNF reads a weight first.
        let numbers = variables.map(|count| format!("1\n{0} {0} ", u64::from(count) + 2));
        guarded.line = numbers.unwrap_or_else(|| "\n".into()) + failure();
    }
}

/// Writes the line, if a stream is guarded. It takes no memory.
pub(super) fn fail() -> Lock {
    let mut lock = lock();
    if let Some(mut guarded) = lock.take()
        && guarded.file.write_all(guarded.line.as_bytes()).is_err()
        && guarded.file.set_len(guarded.start).is_ok()
    {
        // The disk was full. Without the unfinished output, there is room.
        let _ = guarded.file.seek(SeekFrom::End(0));
        let _ = guarded.file.write_all(failure().as_bytes());
    }
    lock
}

/// Keeps a signal from spoiling an output that is whole.
pub(super) fn hold() -> Lock {
    lock()
}

/// An output whose first byte may have been sent already. It takes the whole text all the same.
pub(super) struct Opened<'a> {
    output: &'a Output,
    sent: Option<u8>,
}

impl<'a> Opened<'a> {
    pub(super) fn new(mut output: &'a Output, format: Format) -> io::Result<Self> {
        let is_watched = lock().as_ref().is_some_and(|own| !has_messages(&own.file));
        let sent = first_byte(format).filter(|_| is_watched);
        if sent.is_some() {
            begin_writing(None);
            output.write_all(sent.as_slice())?;
        }
        Ok(Self { output, sent })
    }
}

impl Write for Opened<'_> {
    fn write(&mut self, block: &[u8]) -> io::Result<usize> {
        match (block.first(), self.sent) {
            (Some(&first), Some(sent)) => {
                assert_eq!(first, sent, "a format always has the same first byte");
                self.sent = None;
                Ok(1)
            }
            _ => self.output.write(block),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn first_byte(format: Format) -> Option<u8> {
    match format {
        Format::Cnf | Format::WcnfLegacy => Some(b'p'),
        Format::Wcnf => Some(b'h'),
        Format::Opb => Some(b'*'),
        Format::Facts => Some(b'v'),
        Format::Aspif => Some(b'a'),
        // They have no fixed start, or need none: their readers refuse an empty input.
        Format::Lparse | Format::Lp | Format::Mps => None,
    }
}

/// Whether standard error goes there too, so that a warning would land in the first line.
fn has_messages(file: &File) -> bool {
    let id = |file: &File| file.metadata().map(|own| (own.dev(), own.ino())).ok();
    let messages = io::stderr().as_fd().try_clone_to_owned().map(File::from);
    messages.is_ok_and(|messages| id(&messages) == id(file))
}

//! Signals that end a command, and what must happen first.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::path::PathBuf;
use std::{fs, io, thread};

use signal_hook::consts::{SIGABRT, SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level;

use super::messages::say;
use super::output::Output;
use super::spoil;
use crate::api::error::Error;
use crate::tuning::{GRACE, RESERVE_BYTES};

pub(super) const ABORTED: &str = "the run was aborted, most likely because memory ran out";

/// Why a command must end.
pub(super) enum Cause {
    /// It was asked to, by this signal.
    Signal(c_int),
    /// A thread has aborted, and waits.
    Abort,
}

/// The signals that ask a command to end. Under `nohup`, a hang-up is not one of them.
fn ending() -> Vec<c_int> {
    let mut action = MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: a null action only asks for the present one, and all zeros are a valid `sigaction`.
    let hang_up = unsafe {
        libc::sigaction(SIGHUP, std::ptr::null(), action.as_mut_ptr());
        action.assume_init().sa_sigaction
    };
    let mut signals = vec![SIGINT, SIGTERM, SIGXCPU];
    signals.extend((hang_up != libc::SIG_IGN).then_some(SIGHUP));
    signals
}

/// Makes a write past `ulimit -f` fail as on a full disk, instead of killing the process.
pub(super) fn survive_file_size_limit() {
    // SAFETY: the handler does nothing.
    let _ = unsafe { low_level::register(SIGXFSZ, || {}) };
}

/// Makes a thread that aborts wait, so that another can end the process in good order. Rust's
/// allocator aborts when memory runs out, and so does an exception that C++ does not catch.
fn delay_abort() {
    let handler = || {
        thread::sleep(GRACE);
        low_level::exit(1)
    };
    // SAFETY: the handler allocates nothing, and both of its calls are async-signal-safe.
    let _ = unsafe { low_level::register(SIGABRT, handler) };
}

/// Starts a thread that waits for a cause to end, and then calls `end` with a little memory to spare.
pub(super) fn watch(end: impl FnOnce(Cause) + Send + 'static) -> Result<(), Error> {
    let start = || -> io::Result<()> {
        let mut signals = Signals::new(ending().into_iter().chain([SIGABRT]))?;
        delay_abort();
        // It is mapped directly, since an allocator would keep it for blocks of its own size.
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let private = libc::MAP_PRIVATE | libc::MAP_ANON;
        // SAFETY: a new mapping, which is never touched.
        let reserve =
            unsafe { libc::mmap(std::ptr::null_mut(), RESERVE_BYTES, access, private, -1, 0) }
                as usize;
        thread::Builder::new().spawn(move || {
            let signal = signals.forever().next();
            // SAFETY: nothing points into it. If it could not be mapped, this fails too.
            unsafe { libc::munmap(reserve as *mut _, RESERVE_BYTES) };
            match signal {
                Some(SIGABRT) => end(Cause::Abort),
                Some(signal) => end(Cause::Signal(signal)),
                None => {}
            }
        })?;
        Ok(())
    };
    start().map_err(|cause| Error::io("watch for signals", &cause))
}

/// Ends the process soon, in case its last lines wait for a reader that is not reading.
pub(super) fn exit_after_grace(code: i32) {
    let _ = thread::Builder::new().spawn(move || {
        thread::sleep(GRACE);
        low_level::exit(code)
    });
}

/// For a command with no result to save: a signal, or the end of memory, leaves no output that
/// could pass for a whole one.
pub(super) fn discard_on_signal<'a>(
    outputs: impl IntoIterator<Item = &'a Output>,
) -> Result<(), Error> {
    let paths = outputs.into_iter().filter_map(Output::temporary_path);
    let paths = Vec::from_iter(paths.map(PathBuf::from));
    watch(move |cause| {
        let remove = || paths.iter().for_each(|path| drop(fs::remove_file(path)));
        if let Cause::Signal(signal) = cause {
            exit_after_grace(128 + signal);
        }
        // Spoiling may block for good, and meanwhile a file may be begun.
        remove();
        let _lock = spoil::fail();
        remove();
        match cause {
            Cause::Signal(signal) => drop(low_level::emulate_default_handler(signal)),
            Cause::Abort => ["error: ", ABORTED, "\n"].into_iter().for_each(say),
        }
        low_level::exit(1)
    })
}

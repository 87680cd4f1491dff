//! Running under a cap on memory, such as `ulimit -v` or `-memlimit`.
//!
//! A cap counts what is reserved, used or not. Stacks and allocators reserve far more than they
//! use, so under a cap both are told to take less.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::process::{Resource, getrlimit, setrlimit};

use crate::api::error::Error;
use crate::api::stack;
use crate::base::options::Limits;

/// Without these, glibc reserves 64 MB for each thread, and mimalloc a gigabyte at a time,
/// which counts as data from the start.
const ALLOCATOR_SETTINGS: [(&str, &str); 3] = [
    ("MIMALLOC_ARENA_EAGER_COMMIT", "0"),
    ("MALLOC_ARENA_MAX", "1"),
    ("MIMALLOC_ARENA_RESERVE", "32MiB"),
];

pub(super) fn cap() -> Option<u64> {
    let limits = [Resource::As, Resource::Data].map(getrlimit);
    limits.into_iter().filter_map(|limit| limit.current).min()
}

/// Under a cap, the default of `--max-nesting`: the stack gets a quarter of the memory.
pub(super) fn affordable_nesting() -> Option<usize> {
    let bytes = usize::try_from(cap()? / 4).ok()?;
    Some(stack::levels_within(bytes).min(Limits::default().max_nesting))
}

/// Caps this process and its solvers. The system counts the whole stack, so that is added.
pub(super) fn limit(megabytes: u64, limits: &Limits) -> Result<(), Error> {
    let bytes = megabytes
        .saturating_mul(1 << 20)
        .saturating_add(stack::bytes(limits) as u64);
    let mut limit = getrlimit(Resource::Data);
    limit.current = Some(limit.current.map_or(bytes, |present| present.min(bytes)));
    setrlimit(Resource::Data, limit).map_err(|cause| Error::io("limit memory", &cause.into()))
}

/// Allocators read their settings before `main`, so under a cap the command starts again with them.
/// If it cannot, it goes on as it is.
pub(super) fn restart_if_capped() {
    let mut unset = ALLOCATOR_SETTINGS.to_vec();
    unset.retain(|setting| env::var_os(setting.0).is_none());
    if cap().is_some()
        && !unset.is_empty()
        && let Ok(program) = env::current_exe()
    {
        let arguments = env::args_os().skip(1);
        let _ = Command::new(program).args(arguments).envs(unset).exec();
    }
}

//! The child processes and the temporary files, held so that any thread can be rid of them.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustix::io::retry_on_intr;
use rustix::process::{self, Pid, Signal, WaitId, WaitIdOptions};
use tempfile::TempDir;

use crate::base::diagnostic::{Diagnostic, Result};

/// Any number of threads may use it at once.
#[derive(Default)]
pub(crate) struct Workspace(Mutex<Held>);

#[derive(Default)]
pub(crate) struct Held {
    folder: Option<TempDir>,
    /// How many files and children have been made.
    made: u64,
    /// Each leads a process group of its own, and has not been reaped.
    children: Vec<(ChildId, Child)>,
}

/// Unlike a process id, it is never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ChildId(u64, Pid);

/// The path of a file in the workspace. Dropping it removes the file.
pub(crate) struct Temporary(PathBuf);

impl Temporary {
    pub(crate) fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

impl Workspace {
    /// Makes the temporary folder. Its path starts with `prefix`, or lies within it.
    pub(crate) fn open(&self, prefix: &Path) -> io::Result<()> {
        let (parent, start) = match (prefix.parent(), prefix.file_name()) {
            (Some(parent), Some(name)) if !prefix.is_dir() => (parent, name),
            _ => (prefix, "cspsolve-".as_ref()),
        };
        let mut held = self.lock();
        held.folder = Some(tempfile::Builder::new().prefix(start).tempdir_in(parent)?);
        Ok(())
    }

    /// A new file whose name ends in `name`, filled by `write`.
    pub(crate) fn write(
        &self,
        name: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Temporary> {
        let (file, temporary) = self.create(name)?;
        let mut output = BufWriter::with_capacity(1 << 16, file);
        let written = write(&mut output).and_then(|()| output.flush());
        let path = temporary.path().display();
        written.map_err(|cause| Diagnostic::io(format_args!("write `{path}`"), &cause))?;
        Ok(temporary)
    }

    /// A new, empty file whose name ends in `name`.
    pub(super) fn create(&self, name: &str) -> Result<(File, Temporary)> {
        let mut held = self.lock();
        held.made += 1;
        let create = || {
            let folder = held.folder.as_ref().ok_or(io::ErrorKind::NotFound)?;
            let path = folder.path().join(format!("{}-{name}", held.made));
            Ok((File::create_new(&path)?, Temporary(path)))
        };
        create().map_err(|cause| Diagnostic::io("create a temporary file", &cause))
    }

    /// Starts a child. The calling thread must outlive it: on Linux, the child ends with the thread.
    pub(super) fn spawn(&self, mut command: Command) -> io::Result<ChildId> {
        command.process_group(0);
        #[cfg(target_os = "linux")]
        // SAFETY: the call is async-signal-safe. It ends the child even if we are killed outright.
        unsafe {
            command.pre_exec(|| {
                let _ = process::set_parent_process_death_signal(Some(Signal::KILL));
                Ok(())
            });
        }
        let mut held = self.lock();
        let child = command.spawn()?;
        held.made += 1;
        let id = ChildId(held.made, Pid::from_child(&child));
        held.children.push((id, child));
        Ok(id)
    }

    /// Waits for the child to end, and then ends whatever it left running.
    pub(super) fn wait(&self, id: ChildId) -> io::Result<ExitStatus> {
        // Unreaped, the child keeps its process id from being used again.
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        let _ = retry_on_intr(|| process::waitid(WaitId::Pid(id.1), options));
        let mut held = self.lock();
        let position = held.children.iter().position(|child| child.0 == id);
        let (_, mut child) = held
            .children
            .remove(position.ok_or(io::ErrorKind::NotFound)?);
        kill(&mut child);
        child.wait()
    }

    /// Makes [`Self::wait`] return.
    pub(super) fn kill(&self, id: ChildId) {
        if let Some((_, child)) = self.lock().children.iter_mut().find(|child| child.0 == id) {
            kill(child);
        }
    }

    /// Ends the children and removes the files. While the guard lives, no more are made.
    pub(crate) fn clear(&self) -> MutexGuard<'_, Held> {
        let mut held = self.lock();
        held.children
            .iter_mut()
            .for_each(|child| kill(&mut child.1));
        for (_, mut child) in held.children.drain(..) {
            let _ = child.wait();
        }
        held.folder = None;
        held
    }

    fn lock(&self) -> MutexGuard<'_, Held> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The whole group goes, since a solver is often started by a script.
fn kill(child: &mut Child) {
    let _ = process::kill_process_group(Pid::from_child(child), Signal::KILL);
    let _ = child.kill();
}

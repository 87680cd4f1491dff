//! Where results go. A regular file appears whole or not at all.

use std::fs::{self, File, Metadata, OpenOptions, Permissions};
use std::io::{self, IsTerminal, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use tempfile::TempPath;

use super::problem_file::is_problem;
use crate::api::error::Error;
use crate::base::diagnostic::Diagnostic;

/// As many symbolic links as Linux follows.
const MAX_LINKS: usize = 40;

/// Tells whether two names mean the same regular file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum FileId {
    Existing {
        device: u64,
        inode: u64,
    },
    /// Its path, free of links.
    New(PathBuf),
}

impl FileId {
    pub(super) fn of(metadata: io::Result<Metadata>) -> Option<Self> {
        let metadata = metadata.ok().filter(Metadata::is_file)?;
        Some(Self::Existing {
            device: metadata.dev(),
            inode: metadata.ino(),
        })
    }
}

/// The files that a command uses, so that it writes over none of them.
#[derive(Default)]
pub(super) struct Claims(Vec<(FileId, &'static str)>);

impl Claims {
    /// `role` completes "it is also ...".
    pub(super) fn add(&mut self, id: Option<FileId>, role: &'static str) {
        self.0.extend(id.map(|id| (id, role)));
    }

    /// Opens standard output for `None` or `-`.
    pub(super) fn open(
        &mut self,
        path: Option<&Path>,
        role: &'static str,
    ) -> Result<Output, Error> {
        let path = path.filter(|&path| !is_standard(Some(path)));
        let name = path.map_or("standard output".into(), |p| format!("`{}`", p.display()));
        let failed = |cause| Error::io(format_args!("write {name}"), &cause);
        let place = path.map(resolve).transpose().map_err(failed)?;
        let id = match &place {
            None => FileId::of(standard_output().and_then(|file| file.metadata())),
            Some(Place::File(path)) if !path.exists() => Some(FileId::New(path.clone())),
            Some(Place::File(path) | Place::Stream(path)) => FileId::of(fs::metadata(path)),
        };
        let refusal = |why| Diagnostic::new(format!("refusing to write over {name}: {why}"));
        if let Some((_, other)) = self.0.iter().find(|claim| Some(&claim.0) == id.as_ref()) {
            return Err(Error::unplaced(refusal(format!("it is also {other}"))));
        }
        if let Some(Place::File(target)) = &place
            && (is_problem(target) || path.is_some_and(|own| own != target && is_problem(own)))
        {
            let hint = format!("give {role} another name, or remove the file first");
            let refusal = refusal("it is a problem file".into());
            return Err(Error::unplaced(refusal.hint(hint)));
        }
        self.add(id, role);
        let (file, pending) = match place {
            None => standard_output().map(|file| (file.into(), None)),
            Some(Place::Stream(path)) => {
                let file = OpenOptions::new().append(true).open(path);
                file.map(|file| (file.into(), None))
            }
            Some(Place::File(path)) => Pending::new(path).map(|own| (OnceLock::new(), Some(own))),
        }
        .map_err(failed)?;
        Ok(Output {
            name,
            file,
            pending,
        })
    }
}

/// Writes go straight to the system. Dropping it without [`Output::commit`] leaves an older file
/// as it was.
pub(super) struct Output {
    name: String,
    /// A temporary file is made at the first write, so that a command that is killed sooner
    /// leaves nothing behind.
    file: OnceLock<File>,
    pending: Option<Pending>,
}

impl Output {
    pub(super) fn file(&self) -> impl Write {
        self
    }

    /// A second handle, unless this is a file that appears only once it is whole.
    pub(super) fn stream(&self) -> Option<File> {
        let file = self.file.get().filter(|_| self.pending.is_none());
        file?.try_clone().ok()
    }

    pub(super) fn temporary_path(&self) -> Option<&Path> {
        self.pending.as_ref().map(|pending| &*pending.temporary)
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.file.get().is_some_and(File::is_terminal)
    }

    pub(super) fn error(&self, cause: &io::Error) -> Error {
        Error::io(format_args!("write {}", self.name), cause)
    }

    pub(super) fn commit(self) -> Result<(), Error> {
        let Some(pending) = &self.pending else {
            return Ok(());
        };
        let rename = |_| fs::rename(&pending.temporary, &pending.path);
        let renamed = self.opened().and_then(rename);
        renamed.map_err(|cause| self.error(&cause))
    }

    fn opened(&self) -> io::Result<&File> {
        if let (None, Some(pending)) = (self.file.get(), &self.pending) {
            let _ = self.file.set(pending.create()?);
        }
        Ok(self.file.get().expect("a stream is open from the start"))
    }
}

impl Write for &Output {
    fn write(&mut self, block: &[u8]) -> io::Result<usize> {
        self.opened()?.write(block)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, block: &[u8]) -> io::Result<usize> {
        (&*self).write(block)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A regular file to be written under a temporary name in its folder.
struct Pending {
    path: PathBuf,
    temporary: TempPath,
    /// Those of the older file.
    permissions: Option<Permissions>,
}

impl Pending {
    /// Fails now, before any work is done, if the file could not be written.
    fn new(path: PathBuf) -> io::Result<Self> {
        // Renaming would replace even a file that is not ours to write.
        let permissions = match OpenOptions::new().write(true).open(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
            opened => Some(Permissions::from_mode(opened?.metadata()?.mode() & 0o777)),
        };
        let temporary = tempfile::Builder::new()
            .prefix(".neotame-")
            .make_in(path.parent().unwrap_or(&path), |path| {
                File::create_new(path)
            })?
            .into_temp_path();
        fs::remove_file(&temporary)?;
        Ok(Self {
            path,
            temporary,
            permissions,
        })
    }

    fn create(&self) -> io::Result<File> {
        let file = File::create_new(&self.temporary)?;
        if let Some(permissions) = &self.permissions {
            file.set_permissions(permissions.clone())?;
        }
        Ok(file)
    }
}

pub(super) fn is_standard(path: Option<&Path>) -> bool {
    path.is_none_or(|path| path == Path::new("-"))
}

/// For a command that reads nothing.
pub(super) fn write_whole(path: Option<&Path>, text: &[u8]) -> Result<(), Error> {
    let output = Claims::default().open(path, "the output")?;
    output
        .file()
        .write_all(text)
        .map_err(|e| output.error(&e))?;
    output.commit()
}

enum Place {
    /// A regular file, or none yet, by its path free of links.
    File(PathBuf),
    /// A device, a pipe or an open descriptor, which cannot be replaced.
    Stream(PathBuf),
}

fn resolve(path: &Path) -> io::Result<Place> {
    let special = fs::metadata(path).is_ok_and(|metadata| !metadata.is_file());
    if special || path.as_os_str().as_encoded_bytes().ends_with(b"/") {
        return Ok(Place::Stream(path.to_owned()));
    }
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let parent = path.parent().filter(|p| !p.as_os_str().is_empty());
        let folder = parent.unwrap_or(Path::new(".")).canonicalize()?;
        path = folder.join(path.file_name().ok_or(io::ErrorKind::NotFound)?);
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(Place::Stream(path));
        }
        match fs::read_link(&path) {
            Ok(target) => path = folder.join(target),
            Err(_) => return Ok(Place::File(path)),
        }
    }
    Err(rustix::io::Errno::LOOP.into())
}

/// Without the line buffer that `io::Stdout` has.
pub(super) fn standard_output() -> io::Result<File> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

//! Writes a file whole or not at all.

use super::input::folder_of;
use crate::support::result::CliResult;
use std::io;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// A file that takes its name only in [`Self::commit`]. Until then, whatever has that name is untouched.
pub struct PendingFile {
    path: PathBuf,
    file: NamedTempFile,
}

fn about(path: &Path) -> impl Fn(io::Error) -> String {
    move |error| match error.kind() {
        io::ErrorKind::NotFound => format!("{}: cannot write it: its folder was not found", path.display()),
        kind => format!("{}: cannot write it: {kind}", path.display()),
    }
}

impl PendingFile {
    /// Opens a temporary file beside `path`. Call it before the work starts, so that a path that cannot be written
    /// fails at once.
    pub fn new(path: &Path) -> CliResult<Self> {
        // A link stays a link, and its target is replaced.
        let target: PathBuf = match path.canonicalize() {
            Ok(target) => target,
            Err(_) => folder_of(path).canonicalize().map_err(about(path))?.join(path.file_name().unwrap_or_default()),
        };
        let existing: Option<std::fs::Metadata> = std::fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file() || metadata.permissions().readonly()) {
            return Err(format!("{}: cannot write it: it is read-only, or not a regular file", path.display()).into());
        }
        let file: NamedTempFile = tempfile::Builder::new()
            .prefix(".wgpu-clip")
            .make_in(folder_of(&target), |name| std::fs::File::create_new(name))
            .map_err(about(path))?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions()).map_err(about(path))?;
        }
        Ok(Self { path: target, file })
    }

    /// The final path of the file, with all links resolved.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn fill(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> CliResult<()> {
        let mut out = BufWriter::with_capacity(1 << 16, self.file.as_file());
        let written = write(&mut out).and_then(|()| out.flush()).and_then(|()| out.get_ref().sync_all());
        Ok(written.map_err(|error| format!("{}: cannot write it: {error}", self.path.display()))?)
    }

    pub fn commit(self) -> CliResult<()> {
        self.file.persist(&self.path).map_err(|failure| about(&self.path)(failure.error))?;
        Ok(())
    }
}

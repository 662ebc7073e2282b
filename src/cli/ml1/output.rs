//! The files that the modern dialect writes.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::cli::devices::StandardError;
use crate::cli::tell;
use crate::files::OutputFile;
use crate::host::{DISK, files};
use crate::tape::Error;

/// A file, or a standard stream, with the bytes that have not yet been passed to it.
pub(super) struct Sink {
    pub pending: Vec<u8>,
    file: Box<dyn OutputFile>,
    standby: Option<Standby>,
}

/// What an unfinished output does instead of replacing an existing file.
struct Standby {
    existing: PathBuf,
    /// A second copy, under a name that is free, unless none could be made.
    beside: Option<(PathBuf, Box<dyn OutputFile>)>,
}

impl Sink {
    fn new(file: Box<dyn OutputFile>) -> Sink {
        Sink {
            pending: Vec::new(),
            file,
            standby: None,
        }
    }

    pub(super) fn standard_output() -> Sink {
        Sink::new(Box::new(StandardOutput))
    }

    pub(super) fn standard_error() -> Sink {
        Sink::new(Box::new(StandardError))
    }

    /// A file for messages, which is written however the run ends.
    pub(super) fn log(path: &Path) -> Result<Sink, Error> {
        DISK.create(path).map(Sink::new)
    }

    /// A file for results, which replaces another only if it is complete.
    pub(super) fn result(path: &Path) -> Result<Sink, Error> {
        let vacant = files::vacant(path);
        let standby = (vacant != path).then(|| Standby {
            existing: path.to_owned(),
            beside: DISK.create(&vacant).ok().map(|file| (vacant, file)),
        });
        Ok(Sink {
            standby,
            ..Sink::log(path)?
        })
    }

    pub(super) fn flush(&mut self) -> Result<(), Error> {
        let bytes = std::mem::take(&mut self.pending);
        if let Some((_, copy)) = self.standby.as_mut().and_then(|s| s.beside.as_mut()) {
            copy.write(&bytes)?;
        }
        self.file.write(&bytes)
    }

    pub(super) fn finish(mut self, is_complete: bool) -> Result<(), Error> {
        self.flush()?;
        let Some(standby) = self.standby.filter(|_| !is_complete) else {
            return self.file.commit();
        };
        let mut note = format!("note: {} is unchanged", standby.existing.display());
        if let Some((path, copy)) = standby.beside {
            copy.commit()?;
            note += &format!("; the unfinished output is {}", path.display());
        }
        tell(note);
        Ok(())
    }
}

/// Standard output, with nothing held back, since somebody may be waiting to answer it.
struct StandardOutput;

impl OutputFile for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let mut output = io::stdout().lock();
        let written = output.write_all(bytes).and_then(|()| output.flush());
        written.map_err(|cause| Error::write("standard output", cause))
    }

    fn commit(self: Box<Self>) -> Result<(), Error> {
        Ok(())
    }
}

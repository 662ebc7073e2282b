//! Writing a file so that a failed run destroys nothing.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::files::resolve;
use crate::files::{OutputFile, is_standard};
use crate::tape::Error;

/// A file being written. It takes the place of any file of its name only on [`Output::commit`];
/// dropped before that, it leaves no trace. Devices and pipes are written directly.
pub(crate) struct Output {
    name: String,
    writer: BufWriter<Box<dyn Write>>,
    /// The temporary file, and the name that it is to take.
    rename: Option<(TempPath, PathBuf)>,
}

impl Output {
    pub(crate) fn create(path: &Path) -> Result<Output, Error> {
        let name = match is_standard(path) {
            true => "standard output".to_owned(),
            false => path.display().to_string(),
        };
        Output::start(path, name.clone()).map_err(|cause| Error::write(&name, cause))
    }

    /// Fails early if a file could not be written, and leaves no trace.
    pub(crate) fn check_writable(path: impl AsRef<Path>) -> Result<(), Error> {
        match path.as_ref().metadata() {
            // Opening a named pipe would be taken for the output itself.
            Ok(special) if !special.is_file() && !special.is_dir() => Ok(()),
            _ => Output::create(path.as_ref()).map(drop),
        }
    }

    fn start(path: &Path, name: String) -> io::Result<Output> {
        let existing = fs::metadata(path).ok();
        let (writer, rename): (Box<dyn Write>, _) = match existing {
            _ if is_standard(path) => (Box::new(io::stdout()), None),
            Some(ref special) if !special.is_file() => (Box::new(File::create(path)?), None),
            Some(ref file) if file.permissions().readonly() => {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            _ => {
                let target = resolve(path);
                let folder = target.parent().unwrap_or(Path::new("."));
                // Made by hand so that it gets the permissions of an ordinary new file.
                let (file, temporary) = tempfile::Builder::new()
                    .prefix(".e903-")
                    .make_in(folder, |path| File::create_new(path))?
                    .into_parts();
                if let Some(existing) = existing {
                    file.set_permissions(existing.permissions())?;
                }
                (Box::new(file), Some((temporary, target)))
            }
        };
        Ok(Output {
            name,
            writer: BufWriter::new(writer),
            rename,
        })
    }
}

impl OutputFile for Output {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let written = self.writer.write_all(bytes);
        written.map_err(|cause| Error::write(&self.name, cause))
    }

    /// Puts the finished file in place.
    fn commit(mut self: Box<Self>) -> Result<(), Error> {
        let failed = |cause| Error::write(&self.name, cause);
        self.writer.flush().map_err(failed)?;
        drop(self.writer);
        match self.rename {
            Some((temporary, target)) => temporary.persist(target).map_err(|e| failed(e.error)),
            None => Ok(()),
        }
    }
}

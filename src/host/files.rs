//! The checks that a command makes on its files before it runs, and choosing names that destroy nothing.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::DISK;
use super::identity::{self, FileId};
pub(crate) use crate::files::{STANDARD, is_standard, name, names_beside};
use crate::tape::Error;

/// Fails early if a file could not be written, and leaves no trace.
pub(crate) fn check_writable(path: impl AsRef<Path>) -> Result<(), Error> {
    match identity::stream(path.as_ref()) {
        // Opening a named pipe would be taken for the output itself.
        Some(_) => Ok(()),
        None => DISK.create(path.as_ref()).map(drop),
    }
}

/// Fails early if a file is missing or is a folder. It opens nothing, since that would drain a pipe.
pub(crate) fn check_readable(path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    match path.metadata() {
        _ if is_standard(path) => Ok(()),
        Ok(found) if !found.is_dir() => Ok(()),
        Ok(_) => Err(Error::read(&name(path), io::ErrorKind::IsADirectory.into())),
        Err(cause) => Err(Error::read(&name(path), cause)),
    }
}

/// Makes the folder that a file is to be written in.
pub(crate) fn create_parent(path: &Path) -> Result<(), Error> {
    let made = path.parent().map_or(Ok(()), fs::create_dir_all);
    made.map_err(|cause| Error::write(&name(path), cause))
}

/// Writes a whole file, or standard output for `-`, as [`Output`] does.
pub(crate) fn write(path: &Path, contents: &[u8]) -> Result<(), Error> {
    DISK.write(path, contents)
}

/// `path` if nothing would be lost by writing there, and otherwise a name beside it that is free:
/// `out.partial.txt`, `out.partial-2.txt` and so on.
pub(crate) fn vacant(path: &Path) -> PathBuf {
    let is_vacant = |name: &PathBuf| match name.metadata() {
        _ if name == path && identity::stream(path).is_some() => true,
        Ok(found) => found.is_file() && found.len() == 0,
        Err(_) => name == path || !name.is_symlink(),
    };
    names_beside(path, "partial")
        .find(is_vacant)
        .unwrap_or_default()
}

/// Refuses an output that is also an input, or that is named twice. Standard input and standard
/// output count as the files that they are redirected to.
pub(crate) fn check_distinct(
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    outputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Error> {
    let clash = |path: &Path, other| {
        Err(Error::Clash {
            file: name(path),
            other,
        })
    };
    let standard_output = identity::redirected(io::stdout());
    let mut taken = Vec::new();
    for input in inputs {
        let file = match is_standard(input.as_ref()) {
            true => identity::redirected(io::stdin()),
            false => FileId::of(input.as_ref()),
        };
        if file.is_some() && file == standard_output {
            return clash(input.as_ref(), "an input");
        }
        taken.extend(file.map(|file| (file, "an input")));
    }
    for output in outputs
        .into_iter()
        .filter(|path| !is_standard(path.as_ref()))
    {
        let (path, file) = (output.as_ref(), FileId::of(output.as_ref()));
        if let Some(&(_, other)) = taken.iter().find(|known| Some(&known.0) == file.as_ref()) {
            return clash(path, other);
        }
        // Several outputs may follow one another down a stream.
        let replaced = file.filter(|_| identity::stream(path).is_none());
        taken.extend(replaced.map(|file| (file, "another output")));
    }
    Ok(())
}

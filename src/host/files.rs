//! Opening the user's files, and writing them so that a failed run destroys nothing.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::DISK;
use super::output::Output;
pub(crate) use crate::files::{STANDARD, is_standard, name};
use crate::tape::Error;

/// Fails early if a file could not be written, and leaves no trace.
pub(crate) fn check_writable(path: impl AsRef<Path>) -> Result<(), Error> {
    Output::check_writable(path)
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
    let is_vacant = |path: &PathBuf| !path.metadata().is_ok_and(|m| m.is_file() && m.len() > 0);
    let beside = (1..).map(|number| {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(match number {
            1 => ".partial".to_owned(),
            _ => format!(".partial-{number}"),
        });
        if let Some(extension) = path.extension() {
            name.push(".");
            name.push(extension);
        }
        path.with_file_name(name)
    });
    let mut names = std::iter::once(path.to_owned()).chain(beside);
    names.find(is_vacant).unwrap_or_default()
}

/// One name for a file however it is reached, whether or not it exists yet.
pub(super) fn resolve(path: &Path) -> PathBuf {
    let in_folder = || {
        let path = std::path::absolute(path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    let resolved = path.canonicalize().ok().or_else(in_folder);
    resolved.unwrap_or_else(|| path.to_owned())
}

/// Refuses an output that is also an input, or that is named twice.
pub(crate) fn check_distinct(
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    outputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Error> {
    let is_file = |path: &Path| !is_standard(path) && path.metadata().map_or(true, |m| m.is_file());
    let mut taken: Vec<(PathBuf, &str)> = inputs
        .into_iter()
        .filter(|input| is_file(input.as_ref()))
        .map(|input| (resolve(input.as_ref()), "an input"))
        .collect();
    for output in outputs.into_iter().filter(|path| is_file(path.as_ref())) {
        let resolved = resolve(output.as_ref());
        if let Some(&(_, other)) = taken.iter().find(|(path, _)| *path == resolved) {
            let file = name(output.as_ref());
            return Err(Error::Clash { file, other });
        }
        taken.push((resolved, "another output"));
    }
    Ok(())
}

//! Opening the user's files, and writing them so that a failed run destroys nothing.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::tape::Error;

/// The name that stands for standard input or standard output.
pub(crate) const STANDARD: &str = "-";

pub(crate) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == STANDARD
}

/// What messages call an input file.
pub(crate) fn name(path: &Path) -> String {
    match is_standard(path) {
        true => "standard input".to_owned(),
        false => path.display().to_string(),
    }
}

/// Opens a file for reading, or standard input for `-`.
pub(crate) fn open(path: &Path) -> Result<Box<dyn Read>, Error> {
    if is_standard(path) {
        return Ok(Box::new(io::stdin()));
    }
    match File::open(path) {
        Ok(file) => Ok(Box::new(file)),
        Err(cause) => Err(Error::read(&name(path), cause)),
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
    let mut output = Output::create(path)?;
    output.write(contents)?;
    output.commit()
}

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

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let written = self.writer.write_all(bytes);
        written.map_err(|cause| Error::write(&self.name, cause))
    }

    /// Puts the finished file in place.
    pub(crate) fn commit(mut self) -> Result<(), Error> {
        let failed = |cause| Error::write(&self.name, cause);
        self.writer.flush().map_err(failed)?;
        drop(self.writer);
        match self.rename {
            Some((temporary, target)) => temporary.persist(target).map_err(|e| failed(e.error)),
            None => Ok(()),
        }
    }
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
fn resolve(path: &Path) -> PathBuf {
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

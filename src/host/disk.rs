//! The host's own file system, and the library's methods that take paths in it.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::output::Output;
use super::signals::{self, Interruptible};
use crate::compilers::lowl::Program;
use crate::diagnostic::Diagnostic;
use crate::files::{FileKind, FileSystem, OutputFile, is_standard};
use crate::source::Source;
use crate::tape::{Decoding, Error, Format, Tape};

pub(crate) static DISK: &dyn FileSystem = &Disk;

#[derive(Debug)]
struct Disk;

impl FileSystem for Disk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        if is_standard(path) {
            return Ok(Box::new(Interruptible::new(io::stdin())));
        } else if self.kind(path) != Some(FileKind::Special) {
            return Ok(Box::new(File::open(path)?));
        }
        // Even opening a named pipe waits for its other end.
        let path = path.to_owned();
        Ok(Box::new(Interruptible::new(signals::wait_for(|| {
            File::open(path)
        })??)))
    }

    fn decoding(&self) -> Decoding {
        super::decoding::chosen()
    }

    fn create(&self, path: &Path) -> Result<Box<dyn OutputFile>, Error> {
        Ok(Box::new(Output::create(path)?))
    }

    fn kind(&self, path: &Path) -> Option<FileKind> {
        Some(match path.metadata().ok()? {
            found if found.is_file() => FileKind::File,
            found if found.is_dir() => FileKind::Folder,
            _ => FileKind::Special,
        })
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let entries = fs::read_dir(folder)?;
        entries.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let through = |ancestor: &Path| {
            let mut real = ancestor.canonicalize().ok()?;
            real.extend(path.strip_prefix(ancestor).ok()?);
            Some(real)
        };
        path.ancestors().find_map(through).unwrap_or(path.clone())
    }

    fn create_folder(&self, path: &Path) -> io::Result<()> {
        fs::create_dir_all(path)
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        fs::remove_file(path)
    }
}

impl Tape {
    /// Reads a file in the format that its extension stands for.
    pub fn read(path: impl AsRef<Path>) -> Result<Tape, Error> {
        DISK.read_tape(path.as_ref(), Format::of(&path))
    }

    /// Writes every row to a file in the format that its extension stands for. A file of that
    /// name is replaced only once the new one is complete.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        DISK.write(path.as_ref(), &self.encode(Format::of(&path)))
    }
}

impl Source {
    /// Reads a file, or standard input for `-`, however it was saved: in UTF-8, UTF-16 or
    /// Windows-1252, with any line ends, or as a punched image.
    ///
    /// Each glyph of the telecode becomes the code that would be punched: `£` becomes `#`, or `\`
    /// in a `.903` file, and `<! Halt !>` becomes `\x14`. Any other character is kept, and the
    /// compilers refuse it outside a comment.
    pub fn read(path: impl AsRef<Path>) -> Result<Source, Error> {
        DISK.read_source(path.as_ref())
    }
}

impl Program {
    /// Reads and checks a program in either form, giving every fault found.
    ///
    /// A file that it includes is read from disk, relative to the source's name.
    pub fn check(source: &Source) -> Result<Program, Vec<Diagnostic>> {
        Program::check_with(source, &|path| DISK.included(path))
    }
}

//! The trait through which everything below the host reaches files, and reading by way of it.

use std::ffi::OsString;
use std::fmt::Debug;
use std::io::{self, Read};
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};

use crate::source::Source;
use crate::tape::sniff;
use crate::tape::text::TextReader;
use crate::tape::{self, Decoding, Error, Format, Reading, Repertoire, Tape};
use crate::tape::{MAX_FILE_BYTES, MAX_ROWS};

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

/// `path`, and then endless other names for it: `out.TAG.txt`, `out.TAG-2.txt` and so on.
pub(crate) fn names_beside(path: &Path, tag: &str) -> impl Iterator<Item = PathBuf> {
    let beside = (1..).map(move |number| {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(match number {
            1 => format!(".{tag}"),
            _ => format!(".{tag}-{number}"),
        });
        if let Some(extension) = path.extension() {
            name.push(".");
            name.push(extension);
        }
        path.with_file_name(name)
    });
    std::iter::once(path.to_owned()).chain(beside)
}

/// What a path leads to, once links have been followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    File,
    Folder,
    /// A pipe, a terminal or some other device.
    Special,
}

/// A file being written. It takes the place of any file of its name only on
/// [`commit`](OutputFile::commit); dropped before that, it leaves no trace.
pub(crate) trait OutputFile {
    fn write(&mut self, bytes: &[u8]) -> Result<(), Error>;

    fn commit(self: Box<Self>) -> Result<(), Error>;
}

/// The files that a job may use. By default there are none, and none can be made.
pub(crate) trait FileSystem: Debug + Send + Sync + RefUnwindSafe {
    /// Opens a file for reading, or standard input for `-`.
    fn open(&self, _path: &Path) -> io::Result<Box<dyn Read>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// How its text files are decoded.
    fn decoding(&self) -> Decoding {
        Decoding::default()
    }

    /// Starts a file, or standard output for `-`.
    fn create(&self, path: &Path) -> Result<Box<dyn OutputFile>, Error> {
        Err(Error::write(&name(path), io::ErrorKind::Unsupported.into()))
    }

    /// What is at `path`, if anything.
    fn kind(&self, _path: &Path) -> Option<FileKind> {
        None
    }

    /// The names in a folder.
    fn list(&self, _folder: &Path) -> io::Result<Vec<OsString>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// The absolute path without links, as far as it exists.
    fn real_path(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }

    /// Makes a folder, and any that it lies in.
    fn create_folder(&self, _path: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn remove(&self, _path: &Path) -> io::Result<()> {
        Err(io::ErrorKind::NotFound.into())
    }
}

/// A file system with nothing in it.
#[derive(Debug)]
pub(crate) struct NoFiles;

impl FileSystem for NoFiles {}

impl dyn FileSystem + '_ {
    pub(crate) fn is_file(&self, path: &Path) -> bool {
        self.kind(path) == Some(FileKind::File)
    }

    pub(crate) fn is_folder(&self, path: &Path) -> bool {
        self.kind(path) == Some(FileKind::Folder)
    }

    /// Writes a whole file.
    pub(crate) fn write(&self, path: &Path, contents: &[u8]) -> Result<(), Error> {
        let mut output = self.create(path)?;
        output.write(contents)?;
        output.commit()
    }

    fn reader(&self, path: &Path) -> Result<Box<dyn Read>, Error> {
        (self.open(path)).map_err(|cause| Error::read(&name(path), cause))
    }

    /// The whole of a file, unless it is longer than `limit`.
    pub(crate) fn read_bytes(&self, path: &Path, limit: usize) -> Result<Vec<u8>, Error> {
        let file = name(path);
        let mut bytes = Vec::new();
        (self.reader(path)?.take(limit as u64 + 1))
            .read_to_end(&mut bytes)
            .map_err(|cause| Error::read(&file, cause))?;
        if bytes.len() > limit {
            return Err(Error::TooLong { file });
        }
        Ok(bytes)
    }

    pub(crate) fn read_tape(&self, path: &Path, format: Format) -> Result<Tape, Error> {
        let limit = match format {
            Format::Raw => MAX_ROWS,
            _ => MAX_FILE_BYTES,
        };
        let reading = Reading {
            format,
            ..self.reading(path, Repertoire::Telecode)
        };
        Tape::decode_as(&name(path), &self.read_bytes(path, limit)?, reading)
    }

    fn reading(&self, path: &Path, repertoire: Repertoire) -> Reading {
        Reading::of(path, repertoire, self.decoding())
    }

    /// A tape for a program that takes `repertoire`. Unless `format` is given, it is the one that
    /// the extension stands for; if that stands for none, plain text is text.
    pub(crate) fn read_data(
        &self,
        path: &Path,
        format: Option<Format>,
        repertoire: Repertoire,
    ) -> Result<Tape, Error> {
        let bytes = self.read_bytes(path, MAX_FILE_BYTES)?;
        let format = format.or(Format::named_by(path));
        let reading = Reading {
            format: format.unwrap_or_else(|| sniff::format(&bytes, is_standard(path))),
            ..self.reading(path, repertoire)
        };
        Tape::decode_as(&name(path), &bytes, reading)
    }

    /// A file's characters: see [`tape::characters`].
    pub(crate) fn read_characters(&self, path: &Path) -> Result<String, Error> {
        tape::characters(
            &name(path),
            self.read_bytes(path, MAX_ROWS)?,
            self.decoding(),
        )
    }

    /// A text for a program that takes `repertoire`, to be read as it is needed.
    pub(crate) fn open_text(
        &self,
        path: &Path,
        repertoire: Repertoire,
    ) -> Result<TextReader, Error> {
        TextReader::new(
            &name(path),
            self.reader(path)?,
            self.reading(path, repertoire),
        )
    }

    /// A program, however it was saved.
    pub(crate) fn read_source(&self, path: &Path) -> Result<Source, Error> {
        let reading = self.reading(path, Repertoire::Extended);
        let rows = TextReader::for_source(&name(path), self.reader(path)?, reading)?;
        Source::collect(rows)
    }

    /// The same, with any fault in the form that a compiler reports at the line that names the file.
    pub(crate) fn included(&self, path: &Path) -> Result<Source, String> {
        self.read_source(path).map_err(|error| error.to_string())
    }
}

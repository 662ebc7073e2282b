//! Elliott's own compilers, worked from the user's copy of Herbert's software archive.
//!
//! Their tapes are not ours to ship, and they cannot be changed to tell us how a run went: a failed
//! program stops where a sound one does. So these procedures, unlike those for our own programs, do
//! what an operator did, and read the teleprinter.

pub(crate) mod algol;
mod algol_errors;
pub(crate) mod fortran2;
pub(crate) mod fortran4;
mod fortran_errors;
mod fortran_source;
mod running;
mod translating;

use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::files::FileSystem;
use crate::operator::{self, Collector, Operator};
use crate::source::Source;
use crate::tape::{self, Format, Tape};

pub(crate) const ADDRESS: &str = "https://github.com/andrewjherbert/Elliott-900-software-archive";

/// Why a program could not be compiled or run.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    /// The program is at fault.
    #[error("{}", .0.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n\n"))]
    Faults(Vec<Message>),

    #[error("{} has no {tape}, so it is not a whole copy of the archive", folder.display())]
    NoTape { folder: PathBuf, tape: &'static str },

    /// The compiler did something that its operating instructions do not mention.
    #[error("{0}. The teleprinter shows:\n{1}")]
    Unexpected(String, String),

    #[error(transparent)]
    Machine(#[from] operator::Error),
}

impl From<tape::Error> for Error {
    fn from(error: tape::Error) -> Error {
        Error::Machine(error.into())
    }
}

/// What a compiler or its run-time system has reported, in plain words.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Message {
    #[error(transparent)]
    AtLine(Diagnostic),
    #[error("error: {file}: {words}")]
    InFile { file: String, words: String },
}

impl Message {
    /// A message about all of `line`, if that is known, and otherwise about the file.
    fn new(source: &Source, line: Option<usize>, words: String) -> Message {
        let text = line.and_then(|line| source.text().lines().nth(line.checked_sub(1)?));
        let Some((line, text)) = line.zip(text) else {
            let file = source.name().to_owned();
            return Message::InFile { file, words };
        };
        let start = text.len() - text.trim_start().len();
        Message::AtLine(Diagnostic::new(
            source,
            line,
            start..text.trim_end().len(),
            words,
        ))
    }

    /// A message about the first line that has `name` in it, in either case.
    fn at_name(source: &Source, name: &str, words: String) -> Message {
        let has_name = |line: &str| line.replace(' ', "").to_ascii_uppercase().contains(name);
        let index = source.text().lines().position(has_name);
        Message::new(source, index.map(|index| index + 1), words)
    }
}

impl From<Message> for Error {
    fn from(fault: Message) -> Error {
        Error::Faults(vec![fault])
    }
}

/// The user's side of a run.
pub(crate) trait User {
    /// More of the program's own output, whether it was punched or typed.
    fn output(&mut self, text: &str) -> Result<(), operator::Error>;

    /// A remark of the compiler's that does not stop the program.
    fn warn(&mut self, warning: &str);

    /// The next line of standard input, for a program that wants more than it has been given.
    fn input(&mut self, at: crate::word::Address) -> Result<Option<Vec<u8>>, operator::Error>;
}

/// A program and its data.
pub(crate) struct Program {
    pub source: Source,
    /// Without this, the data are whatever follows the program, and then the user's input.
    pub data: Option<Tape>,
    /// Relocatable binary tapes of the user's own procedures.
    pub libraries: Vec<Tape>,
}

/// A copy of the archive.
pub(crate) struct Archive {
    pub files: &'static dyn FileSystem,
    /// The top of the repository, or its `ARCHIVE` or `MASTERS` folder.
    pub folder: PathBuf,
}

impl Archive {
    /// The tape with this path below `ARCHIVE/MASTERS`.
    fn tape(&self, name: &'static str) -> Result<Tape, Error> {
        let paths = ["ARCHIVE/MASTERS", "MASTERS", ""].map(|up| self.folder.join(up).join(name));
        match paths.iter().find(|path| self.files.is_file(path)) {
            Some(path) => Ok(self.files.read_tape(path, Format::of(path))?),
            None => Err(Error::NoTape {
                folder: self.folder.clone(),
                tape: name,
            }),
        }
    }

    /// Loads a self-loading tape on a machine that has just been switched on.
    fn load(&self, operator: &mut Operator, name: &'static str) -> Result<(), Error> {
        let tape = self.tape(name)?;
        let short = Path::new(name).file_name().unwrap_or_default();
        operator.replace_machine();
        operator.load_with(&short.to_string_lossy(), &tape, &mut Collector::default())?;
        Ok(())
    }
}

/// The words for a numbered error, from a table of the numbers that share them.
fn explain(table: &[(&[u32], &'static str)], number: u32) -> &'static str {
    let row = table.iter().find(|(numbers, _)| numbers.contains(&number));
    row.map_or("the manual does not list this error", |row| row.1)
}

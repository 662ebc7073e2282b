//! What can go wrong with a line, and where it did.

use std::fmt::{self, Display};
use std::rc::Rc;

use crate::tape;

/// Who or what is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `STOPPED`, `EXPECT` or `ASSERT` found otherwise.
    Assertion,
    /// The line is wrong, or asks for something that is not supported.
    Script,
    /// A file cannot be read or changed.
    File,
    /// The machine stopped, and not in a loop stop.
    Machine,
}

/// Why a command failed.
#[derive(Debug)]
pub(crate) struct Problem {
    pub(super) kind: Kind,
    message: String,
    /// Not even `NONSTOP` carries on after it.
    pub(super) fatal: bool,
}

impl Problem {
    pub(super) fn new(kind: Kind, message: impl Display) -> Problem {
        Problem {
            kind,
            message: message.to_string(),
            fatal: false,
        }
    }

    /// A fault in the line itself.
    pub(super) fn script(message: impl Display) -> Problem {
        Problem::new(Kind::Script, message)
    }

    pub(super) fn file(message: impl Display) -> Problem {
        Problem::new(Kind::File, message)
    }

    pub(super) fn fatal(mut self) -> Problem {
        self.fatal = true;
        self
    }
}

impl From<tape::Error> for Problem {
    fn from(error: tape::Error) -> Problem {
        match error {
            tape::Error::Character { .. } => Problem::script(error),
            tape::Error::Write { .. } => Problem::file(error).fatal(),
            _ => Problem::file(error),
        }
    }
}

/// A line of a script.
#[derive(Clone, Debug)]
pub(super) struct ScriptLine {
    pub file: Rc<str>,
    pub line: usize,
}

/// A problem, and the line that met it unless a person typed that.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(super) place: Option<ScriptLine>,
    pub(super) problem: Problem,
}

impl Fault {
    pub(crate) fn kind(&self) -> Kind {
        self.problem.kind
    }

    /// Whether it came of a line that a person typed, and not one of a script.
    pub(crate) fn was_typed(&self) -> bool {
        self.place.is_none()
    }

    /// Whether `NONSTOP` would not have carried on after it.
    pub(crate) fn is_fatal(&self) -> bool {
        self.problem.fatal
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(ScriptLine { file, line }) = &self.place {
            write!(f, "{file}:{line}: ")?;
        }
        f.write_str(&self.problem.message)
    }
}

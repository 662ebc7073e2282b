//! How a command fails: what it says, and its exit status.

use std::fmt::Display;
use std::io;

use crate::diagnostic::Diagnostic;
use crate::{operator, tape};

/// The exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// Also when whoever was reading the output has closed it.
    Done = 0,
    /// The user's program or text is at fault.
    Program = 1,
    /// The command line is wrong, or a file cannot be read or written.
    Usage = 2,
    /// The machine stopped abnormally.
    Machine = 3,
}

/// Why a command ended early.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(super) status: Status,
    /// What standard error is to be told, if anything.
    pub(super) report: Option<String>,
}

impl Failure {
    /// A failure whose `message` says what happened, where, and what to try.
    pub(crate) fn new(status: Status, message: impl Display) -> Failure {
        let report = Some(format!("error: {message}"));
        Failure { status, report }
    }

    /// A failure that the user has been told of already.
    pub(crate) fn silent(status: Status) -> Failure {
        let report = None;
        Failure { status, report }
    }
}

impl From<tape::Error> for Failure {
    fn from(error: tape::Error) -> Failure {
        match &error {
            tape::Error::Write { cause, .. } if cause.kind() == io::ErrorKind::BrokenPipe => {
                Failure::silent(Status::Done)
            }
            tape::Error::Character { .. } => Failure::new(Status::Program, error),
            _ => Failure::new(Status::Usage, error),
        }
    }
}

impl From<operator::Error> for Failure {
    fn from(error: operator::Error) -> Failure {
        match error {
            operator::Error::File(error) => error.into(),
            operator::Error::NotBinary { .. } => Failure::new(Status::Usage, error),
            _ => Failure::new(Status::Machine, error),
        }
    }
}

impl From<Vec<Diagnostic>> for Failure {
    fn from(diagnostics: Vec<Diagnostic>) -> Failure {
        let shown: Vec<String> = diagnostics.iter().map(Diagnostic::to_string).collect();
        Failure {
            status: Status::Program,
            report: Some(shown.join("\n\n")),
        }
    }
}

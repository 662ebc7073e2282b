//! Why a program could not be translated or assembled.

use crate::diagnostic::Diagnostic;
use crate::word::Address;
use crate::{operator, tape};

/// A translation or a build failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The program is at fault, or a run-time module that was added for it.
    #[error("{}", .0.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n\n"))]
    Faults(Vec<Diagnostic>),

    /// The machine stopped abnormally.
    #[error("in {stage}: {cause}")]
    Machine {
        /// The stage, in words.
        stage: &'static str,
        /// What happened.
        cause: operator::Error,
    },

    /// A stage came to a loop stop that does not mean success.
    #[error("{stage} gave up, and stopped at {stop}. Its teleprinter shows:\n{printed}")]
    Abandoned {
        /// The stage, in words.
        stage: &'static str,
        /// The loop stop.
        stop: Address,
        /// What the stage typed.
        printed: String,
    },

    /// A file could not be read or written.
    #[error(transparent)]
    File(#[from] tape::Error),
}

impl From<Vec<Diagnostic>> for Error {
    fn from(faults: Vec<Diagnostic>) -> Error {
        Error::Faults(faults)
    }
}

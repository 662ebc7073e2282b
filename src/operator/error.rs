//! Why a load or an entry did not come to a loop stop.

use crate::machine::{Stop, StopReason};
use crate::tape::{self, MAX_ROWS};
use crate::word::Address;

/// A run ended abnormally.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message shows what its fields are")]
pub enum Error {
    /// The machine stopped, and not at a loop stop.
    #[error("{0}{advice}", advice = advice(.0.reason))]
    Stopped(Stop),

    /// Ctrl-C was pressed.
    #[error("interrupted, at address {0}")]
    Interrupted(Address),

    /// The program seems to be writing for ever.
    #[error(
        "the program has punched or printed {rows} rows without reading any, and is at address \
         {address}; if it is not in an endless loop, raise --output-limit"
    )]
    Runaway { rows: u64, address: Address },

    /// More was punched or printed than can be kept in memory.
    #[error("the program's output is too long: a tape may have at most {MAX_ROWS} rows")]
    TooMuchOutput,

    /// A self-loading tape is damaged.
    #[error("{tape} is corrupt: {evidence}; read the tape again, or use another copy")]
    Corrupt { tape: String, evidence: String },

    /// A self-loading tape ended before its loader had finished.
    #[error(
        "{tape} is truncated, or is not a self-loading tape: the reader ran out of tape while \
         loading, at address {address}; `e903 tape info` says what a tape holds"
    )]
    Truncated { tape: String, address: Address },

    /// A self-loading tape was wanted, and the file is text.
    #[error("{file} is text, and a self-loading binary tape is wanted here; {advice}")]
    NotBinary { file: String, advice: &'static str },

    /// A file could not be read or written.
    #[error(transparent)]
    File(#[from] tape::Error),
}

fn advice(reason: StopReason) -> &'static str {
    match reason {
        StopReason::InstructionLimit => "; if the program is not in a loop, raise --limit",
        StopReason::ReaderEmpty => {
            "; the program wants a tape, or the halt code that ends one, written <! Halt !>"
        }
        StopReason::KeyboardEmpty => "; give what is to be typed with --keyboard",
        StopReason::MissingStore(_) => "; fit more with --store",
        StopReason::BadOrder(_) => {
            "; the program may have gone astray, or need --model 905 or a device that is not fitted"
        }
        _ => "",
    }
}

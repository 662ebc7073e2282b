//! Tending the reader, punch and teleprinter while the machine runs.

use super::Error;
use crate::machine::{Machine, Stop};
use crate::tape::print::{Printer, Style};
use crate::tape::{MAX_ROWS, Tape, Telecode};
use crate::word::Address;

/// Takes the machine's output, in the order that it was made, and supplies its input.
pub(crate) trait Attendant {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error>;

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error>;

    /// The reader or the keyboard has run out, as `stop` says. Returns whether to carry on.
    fn supply(&mut self, _machine: &mut Machine, _stop: Stop) -> Result<bool, Error> {
        Ok(false)
    }
}

/// What came of a load or an entry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The loop stop that it came to.
    pub stop: Address,
    /// What was punched.
    pub punched: Tape,
    /// The teleprinter's paper.
    pub printed: String,
}

/// An attendant that keeps all the output, up to the size of the longest tape.
#[derive(Clone, Debug, Default)]
pub(crate) struct Collector {
    pub punched: Vec<u8>,
    pub printed: Vec<u8>,
}

impl Collector {
    pub(crate) fn outcome(self, stop: Address) -> Outcome {
        Outcome {
            stop,
            punched: self.punched.into(),
            printed: Printer::new(Telecode::T900, Style::Paper).print(&self.printed),
        }
    }
}

fn keep(kept: &mut Vec<u8>, rows: &[u8]) -> Result<(), Error> {
    if kept.len() + rows.len() > MAX_ROWS {
        return Err(Error::TooMuchOutput);
    }
    kept.extend_from_slice(rows);
    Ok(())
}

impl Attendant for Collector {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error> {
        keep(&mut self.punched, rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error> {
        keep(&mut self.printed, rows)
    }
}

//! Following the GPM through its text, so that a fault can be placed however far back it began.
//!
//! The GPM counts the rows that it scans, and notes the count at certain places. The counts are
//! collected, and started afresh, before each piece of text is given to it.

use std::collections::VecDeque;

use crate::machine::Machine;
use crate::systems::drive::Position;
use crate::tape::LINE_FEED;
use crate::word::{Address, Word};

// The words that `sir/gpm/layout.sir` keeps for the operator. A test holds each to its label.
pub(super) const READS: Address = Address::new(51);
pub(super) const OPENED: Address = Address::new(52);
pub(super) const FAULTY: Address = Address::new(53);
pub(super) const FAULTS: Address = Address::new(54);
pub(super) const FILLED: Address = Address::new(55);

/// What OPENED and FAULTY hold until the GPM has something to note.
const NOWHERE: i32 = -1;

#[derive(Default)]
pub(super) struct Progress {
    /// The rows that have been given, and were not scanned when the counts were last collected.
    waiting: VecDeque<u8>,
    /// How many rows came before those, and how many of them were line feeds.
    rows: u64,
    newlines: u64,
    /// Where the latest outermost call or quotation began.
    pub opened: Position,
    /// Where the first fault was that did not abort.
    pub first_fault: Position,
}

/// The count in one of the operator's words, unless that is [`NOWHERE`].
pub(super) fn count(machine: &Machine, word: Address) -> Option<usize> {
    machine.read(word)?.signed().try_into().ok()
}

impl Progress {
    /// Notes that the reader has just been filled.
    pub(super) fn follow(&mut self, machine: &Machine) {
        self.waiting.extend(machine.reader().remaining());
    }

    /// How many of the rows given are still to be scanned, as of the last collection.
    pub(super) fn unread(&self) -> u64 {
        self.waiting.len() as u64
    }

    /// Takes the GPM's counts. It must be stopped, or waiting for tape.
    pub(super) fn collect(&mut self, machine: &mut Machine) {
        for (word, position) in [(OPENED, &mut self.opened), (FAULTY, &mut self.first_fault)] {
            if let Some(scanned) = count(machine, word) {
                *position = Position::new(
                    self.rows + scanned as u64,
                    self.newlines + newlines(&self.waiting, scanned.saturating_sub(1)),
                );
            }
        }
        // The halt code that ends the text is scanned, but is no part of it.
        let scanned = count(machine, READS).unwrap_or(0).min(self.waiting.len());
        self.rows += scanned as u64;
        self.newlines += newlines(&self.waiting, scanned);
        self.waiting.drain(..scanned);
        for (word, value) in [(READS, 0), (OPENED, NOWHERE), (FAULTY, NOWHERE)] {
            // These words are in the first module, which every machine has.
            let _ = machine.write(word, Word::wrapping(value));
        }
    }
}

/// The line feeds among the first `length` rows.
fn newlines(rows: &VecDeque<u8>, length: usize) -> u64 {
    let first = rows.iter().take(length);
    first.filter(|&&row| row == LINE_FEED).count() as u64
}

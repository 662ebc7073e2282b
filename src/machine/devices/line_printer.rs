//! The line printer of the 4100 series: 132 columns, and 315 lines a minute.
//!
//! ```text
//! 15 1569   status to A      1 busy   2 manual   3 interrupts inhibited
//! 15 5665   control from A   1 inhibit interrupts   2 enable them
//! 14 5697   a line           | unused word | n  c  c | c  c  c | ...
//! ```
//!
//! A line is 6-bit codes, three to a word. The first, n, is how many lines the paper advances.
//! Reset ends the line in progress, and inhibits interrupts. The paper never runs low or tears, so
//! status bits 5 and 6 are never set.

use super::DeviceFault;
use super::peripherals::{Answer, Signals, bit, status_word};
use crate::machine::Roll;
use crate::tape::{Telecode, with_parity};
use crate::time::Time;
use crate::word::Word;

const COLUMNS: usize = 132;
const LINE_TIME: Time = Time::from_tenths(1_905_000);
/// The time for each word to pass to the printer's buffer: one cycle of the store.
const WORD_TIME: Time = Time::from_tenths(60);
/// The most characters that may wait to be taken.
const PAPER: usize = 1 << 24;

/// The 903's line printer, from [`Machine::line_printer_mut`](crate::machine::Machine::line_printer_mut).
/// It is in manual, and prints nothing, until it is put on line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LinePrinter {
    pub(in crate::machine) on_line: bool,
    pub(in crate::machine) signals: Signals,
    pub(in crate::machine) busy_until: Option<Time>,
    pub(in crate::machine) paper: Roll<char>,
}

impl LinePrinter {
    /// Whether it is on line, rather than in manual.
    pub fn is_on_line(&self) -> bool {
        self.on_line
    }

    /// Puts it on line, or in manual.
    pub fn set_on_line(&mut self, on_line: bool) {
        self.on_line = on_line;
    }

    /// What has been printed since it was last taken. Every line ends with a newline.
    pub fn printed(&self) -> &Roll<char> {
        &self.paper
    }

    /// Tears off the paper.
    pub fn take_printed(&mut self) -> String {
        self.paper.take().into_iter().collect()
    }

    pub(super) fn status(&mut self) -> Answer {
        self.signals.clear();
        Answer::input(status_word([
            (bit(1), self.busy_until.is_some()),
            (bit(2), !self.on_line),
            (bit(3), !self.signals.enabled),
        ]))
    }

    /// Enabling the interrupts of an idle printer raises one at once.
    pub(super) fn control(&mut self, word: Word) -> Answer {
        self.signals.interrupt = false;
        let is_ready = self.signals.control(word) && self.busy_until.is_none();
        Answer::DONE.interrupting(is_ready && self.signals.raise_interrupt())
    }

    pub(super) fn print(&mut self, block: &[Word], now: Time) -> Result<Answer, DeviceFault> {
        if !self.on_line {
            return Err(DeviceFault::PrinterInManual);
        } else if self.busy_until.is_some() {
            return Err(DeviceFault::PrinterBusy);
        } else if self.paper.len() >= PAPER {
            return Err(DeviceFault::OutOfPaper);
        }
        let mut codes = block
            .iter()
            .skip(1)
            .flat_map(|&word| super::characters(word));
        let advance = codes.next();
        if let Some(lines) = advance {
            let line: String = codes.take(COLUMNS).map(glyph).collect();
            let empty_lines = (1..lines).map(|_| '\n');
            for character in empty_lines.chain(line.trim_end().chars()).chain(['\n']) {
                self.paper.push(character);
            }
        }
        let held = WORD_TIME * block.len() as u64;
        self.signals.interrupt = false;
        self.busy_until = Some(now + held + LINE_TIME * advance.unwrap_or(0).into());
        Ok(Answer::DONE.after(held))
    }

    /// Finishes the line if it is time to, and says whether that interrupts.
    pub(super) fn advance(&mut self, now: Time) -> bool {
        self.busy_until.take_if(|end| *end <= now).is_some() && self.signals.raise_interrupt()
    }

    pub(super) fn reset(&mut self) {
        (self.signals, self.busy_until) = Default::default();
    }
}

/// The printer has the 903 teleprinter's characters from the space on, but for the last, which is
/// a second closing quote.
fn glyph(code: u8) -> char {
    const CLOSING_QUOTE: u8 = 64;
    let iso = if code == 63 {
        CLOSING_QUOTE
    } else {
        code + b' '
    };
    Telecode::T903.glyph(with_parity(iso)).unwrap_or(' ')
}

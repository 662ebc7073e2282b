//! Tending the machine while a compiler or a loader runs.
//!
//! The source goes into the reader a line at a time. So we know which line the compiler had reached
//! when it typed each message, and how much code it had made by the end of each line.

use std::collections::VecDeque;

use super::Error;
use crate::machine::{Machine, Stop, StopReason};
use crate::operator::{self, Attendant, Collector, Operator};
use crate::source::Source;
use crate::tape::print::{Printer, Style};
use crate::tape::{HALT, LINE_FEED, Tape, Telecode};
use crate::word::Address;

/// How things stood when the compiler asked for another line.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    /// How many lines it had read.
    pub lines: usize,
    /// Its count of the code that it had made.
    pub code: i32,
    /// How many bytes it had typed.
    pub typed: usize,
}

#[derive(Default)]
pub(super) struct Translation {
    /// The lines still to be read. A halt code follows the last.
    waiting: VecDeque<Vec<u8>>,
    /// The word in which the compiler counts the code that it has made.
    code_counter: Address,
    pub marks: Vec<Mark>,
    pub typed: String,
    pub punch: Collector,
}

impl Translation {
    /// Gets ready to put `source` through the compiler on `machine`.
    pub(super) fn of(
        source: &Source,
        code_counter: Address,
        machine: &mut Machine,
    ) -> Result<Translation, Error> {
        let tape = source.to_tape()?;
        let lines = tape.rows().split_inclusive(|&row| row == LINE_FEED);
        machine.reader_mut().mount([]);
        Ok(Translation {
            waiting: lines.map(Vec::from).chain([vec![HALT]]).collect(),
            code_counter,
            ..Translation::default()
        })
    }

    /// Enters the compiler, and returns where it comes to rest: at a loop stop, or wanting input.
    pub(super) fn enter(&mut self, operator: &mut Operator, entry: Address) -> Result<Stop, Error> {
        operator.begin_entry(entry);
        self.carry_on(operator)
    }

    /// The same for a run that has been begun.
    pub(super) fn carry_on(&mut self, operator: &mut Operator) -> Result<Stop, Error> {
        let result = operator.attend(self);
        Ok(operator.resting_place(result)?)
    }

    /// Whether all of the source has been put in the reader.
    pub(super) fn has_ended(&self) -> bool {
        self.waiting.is_empty()
    }

    /// How many lines had been put in the reader when byte `at` of the typing was typed.
    pub(super) fn lines_read_at(&self, at: usize) -> usize {
        self.marks.partition_point(|mark| mark.typed <= at)
    }

    /// Each line that has been typed, with the number of its first byte.
    pub(super) fn typed_lines(&self) -> impl Iterator<Item = (usize, &str)> {
        self.typed.split_inclusive('\n').scan(0, |next, line| {
            let start = std::mem::replace(next, *next + line.len());
            Some((start, line.trim_end_matches('\n')))
        })
    }

    /// The rest of the source's tape, which the compiler has not read.
    pub(super) fn unread(&self, machine: &Machine) -> Tape {
        let later = self.waiting.iter().flatten();
        let rows: Vec<u8> = machine
            .reader()
            .remaining()
            .iter()
            .chain(later)
            .copied()
            .collect();
        rows.into()
    }

    /// The error for a run that has come to rest where it should not have.
    pub(super) fn unexpected(&self, what: &str, stop: Stop) -> Error {
        Error::Unexpected(
            format!("{what} did not finish: {stop}"),
            self.typed.trim().to_owned(),
        )
    }
}

/// The first of `marks` by which the code at `address` had been made.
pub(super) fn mark_after(marks: &[Mark], address: i32) -> Option<&Mark> {
    marks
        .iter()
        .find(|mark| mark.lines > 0 && mark.code > address)
}

impl Attendant for Translation {
    fn punched(&mut self, rows: &[u8]) -> Result<(), operator::Error> {
        self.punch.punched(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), operator::Error> {
        self.typed += &Printer::new(Telecode::T900, Style::Paper).print(rows);
        match self.typed.len() {
            ..=crate::tape::MAX_ROWS => Ok(()),
            _ => Err(operator::Error::TooMuchOutput),
        }
    }

    fn supply(&mut self, machine: &mut Machine, stop: Stop) -> Result<bool, operator::Error> {
        if stop.reason != StopReason::ReaderEmpty || self.has_ended() {
            return Ok(false);
        }
        self.marks.push(Mark {
            lines: self.marks.len(),
            code: machine.read(self.code_counter).unwrap_or_default().signed(),
            typed: self.typed.len(),
        });
        machine
            .reader_mut()
            .mount(self.waiting.pop_front().unwrap_or_default());
        Ok(true)
    }
}

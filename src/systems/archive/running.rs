//! Tending the machine while the user's program runs.
//!
//! The program and its run-time system share the teleprinter. A line that may be the system's is held
//! back: if the machine then stops it was a message, and if the output goes on it was the program's.

use super::{Error, Message, Program, User};
use crate::machine::{Machine, Stop, StopReason};
use crate::operator::{self, Attendant, Operator};
use crate::tape::print::{Printer, Style};
use crate::tape::{HALT, Tape, Telecode};
use crate::word::Address;

/// The most lines in one of the system's messages.
const LONGEST_MESSAGE: usize = 8;

/// The most bytes of an unfinished line that are held back.
const LONGEST_LINE: usize = 200;

/// How often a program is continued after pausing, with no output in between.
const MOST_SILENT_PAUSES: usize = 10_000;

/// What a run-time system types.
pub(super) struct RunTime {
    /// Whether a line could begin one of its messages.
    pub is_message: fn(&str) -> bool,
    /// What it types when it wants a command from the operator, if it ever does.
    pub prompt: Option<&'static str>,
    /// Whether it is still to type the program's title, and an empty line, before the program starts.
    pub types_title: bool,
    pub telecode: Telecode,
}

pub(super) struct Run<'a> {
    system: RunTime,
    program: &'a Program,
    user: &'a mut dyn User,
    /// Typing that has not been passed on.
    held: String,
    /// Whether the last output passed on was in the middle of a line.
    line_is_open: bool,
    silent_pauses: usize,
    /// Whether the halt code after the last of the data has been given.
    data_has_ended: bool,
}

impl<'a> Run<'a> {
    /// Puts the data in the reader: the program's own, or else `rest` of its tape.
    pub(super) fn new(
        system: RunTime,
        program: &'a Program,
        rest: Tape,
        user: &'a mut dyn User,
        machine: &mut Machine,
    ) -> Run<'a> {
        let mut data = Vec::from(program.data.clone().unwrap_or(rest));
        // Halt codes only parted the reels.
        data.retain(|&row| row != HALT);
        machine.reader_mut().mount(data);
        Run {
            system,
            program,
            user,
            held: String::new(),
            line_is_open: false,
            silent_pauses: 0,
            data_has_ended: false,
        }
    }

    /// Enters the program at `start`, and at `resume` whenever it stops with no message, as it does for
    /// ALGOL's `wait` and FORTRAN's PAUSE. Returns the message with which it ends.
    pub(super) fn through_pauses(
        &mut self,
        operator: &mut Operator,
        start: Address,
        resume: Address,
    ) -> Result<String, Error> {
        operator.begin_entry(start);
        let message = loop {
            match self.until_stop(operator) {
                Ok(message) if message.trim().is_empty() => {
                    self.note_pause(operator.machine.s())?
                }
                ending => break ending,
            }
            operator.begin_entry(resume);
        };
        self.finish()?;
        message
    }

    /// Sees the run that has been begun to its next stop. Returns the system's message, if any.
    pub(super) fn until_stop(&mut self, operator: &mut Operator) -> Result<String, Error> {
        let result = operator.attend(self);
        let stop = operator.resting_place(result);
        self.release(self.message_start())?;
        let message = std::mem::take(&mut self.held);
        let wants_input = match stop?.reason {
            StopReason::KeyboardEmpty => !self.is_prompting(&message),
            reason => reason == StopReason::ReaderEmpty || self.data_has_ended,
        };
        if wants_input && (message.trim().is_empty() || Some(message.trim()) == self.system.prompt)
        {
            let words = "the program wanted more data than it was given".to_owned();
            return Err(Message::new(&self.program.source, None, words).into());
        }
        Ok(message)
    }

    /// The program has paused, and is about to be continued.
    pub(super) fn note_pause(&mut self, stop: Address) -> Result<(), Error> {
        self.silent_pauses += 1;
        if self.silent_pauses > MOST_SILENT_PAUSES {
            let what =
                format!("the program stops at {stop} again and again, and does nothing else");
            return Err(Error::Unexpected(what, String::new()));
        }
        Ok(())
    }

    /// Ends the output with a newline, if it lacks one.
    pub(super) fn finish(&mut self) -> Result<(), Error> {
        Ok(self.pass_on(if self.line_is_open { "\n" } else { "" })?)
    }

    fn is_prompting(&self, typed: &str) -> bool {
        let last_line = typed.rsplit('\n').next();
        self.system.prompt.is_some() && last_line == self.system.prompt
    }

    /// Where the first line is that may be the system's, with the empty lines before it.
    fn message_start(&self) -> usize {
        let mut start = 0;
        for line in self.held.split_inclusive('\n') {
            if (self.system.is_message)(line.trim()) || self.is_prompting(line) {
                break;
            }
            start += line.len();
        }
        self.held[..start].trim_end_matches('\n').len()
    }

    fn release(&mut self, bytes: usize) -> Result<(), operator::Error> {
        let text: String = self.held.drain(..bytes).collect();
        self.pass_on(&text)
    }

    fn pass_on(&mut self, text: &str) -> Result<(), operator::Error> {
        if text.is_empty() {
            return Ok(());
        }
        (self.line_is_open, self.silent_pauses) = (!text.ends_with('\n'), 0);
        self.user.output(text)
    }

    fn text(&self, rows: &[u8]) -> String {
        Printer::new(self.system.telecode, Style::Paper).print(rows)
    }
}

impl Attendant for Run<'_> {
    fn punched(&mut self, rows: &[u8]) -> Result<(), operator::Error> {
        let text = self.text(rows);
        if !text.is_empty() {
            self.release(self.held.len())?;
        }
        self.pass_on(&text)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), operator::Error> {
        self.held += &self.text(rows);
        if self.system.types_title {
            let Some((_, rest)) = self.held.trim_start_matches('\n').split_once("\n\n") else {
                return Ok(());
            };
            self.held = rest.to_owned();
            self.system.types_title = false;
        }
        let last_line = self.held.rfind('\n').unwrap_or(0);
        let too_early = self.held.rmatch_indices('\n').nth(LONGEST_MESSAGE);
        let safe = match self.held.len() - last_line > LONGEST_LINE {
            true => self.held.len(),
            false => self.message_start().min(last_line),
        };
        self.release(safe.max(too_early.map_or(0, |(at, _)| at)))
    }

    fn supply(&mut self, machine: &mut Machine, stop: Stop) -> Result<bool, operator::Error> {
        if stop.reason == StopReason::KeyboardEmpty {
            if self.is_prompting(&self.held) {
                return Ok(false);
            }
            self.release(self.held.len())?;
            let line = self.user.input(stop.address)?;
            return Ok(line
                .map(|line| machine.keyboard_mut().mount(line))
                .is_some());
        }
        if self.data_has_ended {
            return Ok(false);
        }
        let line = match self.program.data {
            Some(_) => None,
            None => self.user.input(stop.address)?,
        };
        self.data_has_ended = line.is_none();
        machine.reader_mut().mount(line.unwrap_or(vec![HALT]));
        Ok(true)
    }
}

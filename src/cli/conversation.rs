//! Running a LOWL program that converses at the teleprinter.

use std::io::{self, IsTerminal};
use std::path::Path;

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::devices::{Paper, PunchFile, line_editor};
use super::rack::Rack;
use super::session::judge;
use super::{Failure, Status, tell};
use crate::files;
use crate::machine::{Machine, Stop, StopReason};
use crate::operator::interface::{CONVERSATION, LOWL_BREAK_IN, LOWL_START};
use crate::operator::reel::Reel;
use crate::operator::{Attendant, Error, Operator, interrupt};
use crate::source::Source;
use crate::tape::{self, HALT};
use crate::word::Instruction;

/// The teleprinter's paper is standard output. At a terminal lines can be edited, Ctrl-C breaks in
/// and Ctrl-D ends; other input is echoed as it is read.
pub(crate) struct Conversation {
    /// `None` once the input has ended.
    typist: Option<Typist>,
    echoes: bool,
    paper: Paper,
    /// By default the punched tape is shown as text.
    pub punch: PunchFile,
    pub rack: Option<Rack>,
}

enum Typist {
    Live(Box<DefaultEditor>),
    Recorded(Box<Reel>),
}

impl Conversation {
    /// A conversation in which the file `typed`, or else standard input, is what is typed.
    pub(crate) fn new(typed: Option<&Path>) -> Result<Self, Failure> {
        let typed = typed.unwrap_or(Path::new(files::STANDARD));
        let at_terminal = files::is_standard(typed) && io::stdin().is_terminal();
        let typist = match at_terminal.then(line_editor).flatten() {
            Some(editor) => Typist::Live(Box::new(editor)),
            None => Typist::Recorded(Box::new(Reel::new(&[typed])?)),
        };
        Ok(Conversation {
            typist: Some(typist),
            echoes: !at_terminal,
            paper: Paper::teleprinter(),
            punch: PunchFile::new(Some(Path::new(files::STANDARD))),
            rack: None,
        })
    }

    /// Starts the program, which [`load`](super::filter::load) has loaded, and sees it to its end.
    pub(crate) fn hold(mut self, operator: &mut Operator) -> Result<(), Failure> {
        operator.machine_mut().settings_mut().echo = self.echoes;
        // A program that reads no lines has no jump at the entry for breaking in.
        let entry = operator
            .machine()
            .read(LOWL_BREAK_IN)
            .map(Instruction::from);
        let can_break_in = matches!(self.typist, Some(Typist::Live(_)))
            && entry.is_some_and(|order| order.function() == 8);
        let mut result = operator.enter_with(LOWL_START, &mut self);
        while can_break_in && let Err(error) = &result {
            // A forgotten tape must not cost the program that has been typed.
            match self.lack(error, operator.machine()) {
                Some(lack) => tell(lack),
                None if matches!(error, Error::Interrupted(_)) => {}
                None => break,
            }
            operator.machine_mut().keyboard_mut().mount([]);
            result = operator.enter_with(LOWL_BREAK_IN, &mut self);
        }
        self.paper.tidy();
        let store = operator.machine().store_size();
        let verdict = match result {
            Ok(stop) => judge(&CONVERSATION, stop, store),
            // The program took no notice of the halt code, but the input has ended all the same.
            Err(Error::Stopped(stop)) if stop.reason == StopReason::KeyboardEmpty => Ok(()),
            Err(error) => Err(match self.lack(&error, operator.machine()) {
                Some(lack) => Failure::new(Status::Machine, lack),
                None => error.into(),
            }),
        };
        let finished = self.punch.finish(verdict.is_ok());
        verdict.and(finished.map_err(Failure::from))
    }

    /// What is missing from the rack, if that is the cause of `error`.
    fn lack(&self, error: &Error, machine: &Machine) -> Option<&'static str> {
        let ran_out =
            matches!(error, Error::Stopped(stop) if stop.reason == StopReason::ReaderEmpty);
        Some(self.rack.as_ref().filter(|_| ran_out)?.lack(machine))
    }

    /// The next line typed, or nothing at the end of the input.
    fn line(&mut self, stop: Stop) -> Result<Vec<u8>, Error> {
        let editor = match &mut self.typist {
            None => return Ok(Vec::new()),
            Some(Typist::Live(editor)) => editor,
            Some(Typist::Recorded(reel)) => {
                return Ok(interrupt::waiting(stop.address, || reel.line())?);
            }
        };
        // The editor clears the line, and draws the program's question again as its prompt.
        let prompt = self.paper.take_open_line();
        loop {
            let line = match editor.readline(&prompt) {
                Ok(line) => line,
                Err(ReadlineError::Eof) => return Ok(Vec::new()),
                Err(ReadlineError::Interrupted) => return Err(Error::Interrupted(stop.address)),
                Err(other) => {
                    return Err(tape::Error::read("the terminal", io::Error::other(other)).into());
                }
            };
            // Only the recall of earlier lines depends on this.
            let _ = editor.add_history_entry(&line);
            match Source::new("the line", line + "\n").to_tape() {
                Ok(tape) => return Ok(tape.into()),
                Err(tape::Error::Character { problem, .. }) => tell(problem),
                Err(other) => return Err(other.into()),
            }
        }
    }
}

impl Attendant for Conversation {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.punch.punch(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.paper.print(rows)
    }

    fn supply(&mut self, machine: &mut Machine, stop: Stop) -> Result<bool, Error> {
        if stop.reason == StopReason::ReaderEmpty {
            return Ok(self.rack.as_ref().is_some_and(|rack| rack.supply(machine)));
        }
        if let Some(rack) = &self.rack {
            rack.put_back(machine);
        }
        let mut rows = self.line(stop)?;
        if rows.is_empty() {
            if self.typist.take().is_none() {
                return Ok(false);
            }
            rows.push(HALT);
        }
        machine.keyboard_mut().mount(rows);
        Ok(true)
    }
}

//! Running a program that converses at the teleprinter.

use std::io::{self, IsTerminal};
use std::path::Path;

use rustyline::error::ReadlineError;

use super::devices::{PunchFile, TextOutput};
use super::line_editor::LineEditor;
use super::{Failure, Status, tell};
use crate::host::{DISK, files, signals};
use crate::operator::{Error, Operator};
use crate::source::Source;
use crate::systems::drive::{Client, Fault, FileLine, Input, Job, Reel, Want};
use crate::tape::{self, Repertoire, Tape};
use crate::word::Address;

/// The tapes that a program may be told to read during a conversation.
#[derive(Default)]
pub(crate) struct Tapes {
    /// What `LOAD` reads.
    pub program: Option<Tape>,
    /// The text or the dump.
    pub data: Option<Tape>,
    /// What to tell a user who has given no data.
    pub without_data: &'static str,
}

/// The teleprinter's paper is standard output. At a terminal lines can be edited, Ctrl-C breaks in
/// and Ctrl-D ends; other input is echoed as it is read.
pub(crate) struct Conversation {
    typist: Typist,
    echoes: bool,
    /// The first fault that the program has carried on from, with nobody there to see it.
    unseen_fault: Option<Fault>,
    paper: TextOutput,
    /// By default the punched tape is shown as text.
    pub punch: PunchFile,
    pub tapes: Tapes,
}

enum Typist {
    Live(Box<LineEditor>, Repertoire),
    Recorded(Box<Reel>),
}

impl Conversation {
    /// A conversation in which the file `typed`, or else standard input, is what is typed.
    pub(crate) fn new(typed: Option<&Path>) -> Result<Self, Failure> {
        let typed = typed.unwrap_or(Path::new(files::STANDARD));
        let at_terminal = files::is_standard(typed) && io::stdin().is_terminal();
        let typist = match at_terminal.then(LineEditor::new).flatten() {
            Some(editor) => Typist::Live(Box::new(editor), Repertoire::default()),
            None => {
                files::check_readable(typed)?;
                Typist::Recorded(Box::new(Reel::of_files(DISK, vec![typed.into()])))
            }
        };
        Ok(Conversation {
            typist,
            echoes: !at_terminal,
            unseen_fault: None,
            paper: TextOutput::teleprinter(),
            punch: PunchFile::new(Some(Path::new(files::STANDARD))),
            tapes: Tapes::default(),
        })
    }

    /// Sees `job` to its end.
    pub(crate) fn hold(mut self, operator: &mut Operator, job: Job) -> Result<(), Failure> {
        self.typist = match self.typist {
            Typist::Live(editor, _) => Typist::Live(editor, job.repertoire),
            Typist::Recorded(reel) => Typist::Recorded(Box::new(reel.for_job(&job))),
        };
        let mut job = job.echoing(self.echoes);
        let mut result = job.run(operator, &mut self);
        while let (Typist::Live(..), Err(fault)) = (&self.typist, &result) {
            // A forgotten tape must not cost the program that has been typed.
            let missing = self.missing_tape(fault);
            let is_interrupted = matches!(fault, Fault::Machine(Error::Interrupted(_)));
            let can_go_on = missing.is_some() || is_interrupted && !signals::must_end();
            if !can_go_on || !job.break_in(operator) {
                break;
            }
            missing.iter().for_each(tell);
            result = job.run(operator, &mut self);
        }
        self.paper.tidy();
        if result.is_ok() && self.has_untyped_lines(operator) {
            tell("note: the conversation ended before its input did; the rest was not read");
        }
        let result = result.and_then(|()| self.unseen_fault.take().map_or(Ok(()), Err));
        let verdict = result.map_err(|fault| match self.missing_tape(&fault) {
            None if matches!(fault, Fault::LongLine(_)) => self.at_last_line(fault),
            Some(message) => Failure::new(Status::Machine, message),
            None => fault.into(),
        });
        let finished = self.punch.finish(verdict.is_ok());
        verdict.and(finished.map_err(Failure::from))
    }

    /// Whether a halt code in the middle of a file has ended the conversation.
    fn has_untyped_lines(&self, operator: &Operator) -> bool {
        let keyboard = operator.machine().keyboard();
        let last_read = keyboard
            .position()
            .checked_sub(1)
            .map(|at| keyboard.rows()[at]);
        // The reel leaves out a halt code that ends its file, and the job's own comes alone.
        last_read == Some(tape::HALT) && keyboard.rows().len() > 1
    }

    fn at_last_line(&self, fault: Fault) -> Failure {
        match self.place(0) {
            Some(place) => Failure::new(Status::Program, format!("{place}: {fault}")),
            None => fault.into(),
        }
    }

    /// What to tell the user, if the lack of a tape is the cause of `fault`.
    fn missing_tape(&self, fault: &Fault) -> Option<String> {
        Some(match fault {
            Fault::NoTape(Want::Program) => format!("{fault}: give LOAD its program with --load"),
            Fault::NoTape(_) => format!("{fault}: {}", self.tapes.without_data),
            Fault::ShortTape => fault.to_string(),
            _ => return None,
        })
    }

    /// The next line typed to a program that is waiting at the address `at`.
    fn line(&mut self, at: Address) -> Result<Input, Error> {
        let (editor, repertoire) = match &mut self.typist {
            Typist::Live(editor, repertoire) => (editor, *repertoire),
            Typist::Recorded(reel) => return signals::waiting(at, || reel.line()),
        };
        // The editor clears the line, and draws the program's question again as its prompt.
        let prompt = self.paper.take_open_line();
        loop {
            let line = match editor.readline(&prompt) {
                Ok(line) => line,
                Err(ReadlineError::Eof) => return Ok(Input::End),
                Err(ReadlineError::Interrupted) => return Err(Error::Interrupted(at)),
                Err(other) => {
                    return Err(tape::Error::read("the terminal", io::Error::other(other)).into());
                }
            };
            match Source::new("the line", line + "\n").to_tape_for(repertoire) {
                Ok(tape) => return Ok(Input::Typed(tape.into())),
                Err(tape::Error::Character { problem, .. }) => tell(problem),
                Err(other) => return Err(other.into()),
            }
        }
    }
}

impl Client for Conversation {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.punch.punch(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.paper.print(rows)
    }

    /// A person can put a fault right. A file cannot, and after a refused line its next would be
    /// taken for the answer to the same question.
    fn warn(&mut self, fault: Fault) -> Result<(), Fault> {
        match fault {
            Fault::LongLine(_) if self.echoes => return Err(fault),
            Fault::LongLine(_) => {}
            _ if self.echoes => drop(self.unseen_fault.get_or_insert(fault)),
            // The editor draws the prompt again, below this.
            _ => Failure::from(fault)
                .report
                .iter()
                .for_each(|report| tell(format!("\n{report}"))),
        }
        Ok(())
    }

    fn place(&self, unread: u64) -> Option<FileLine> {
        match &self.typist {
            Typist::Recorded(reel) => reel.place(unread),
            Typist::Live(..) => None,
        }
    }

    fn supply(&mut self, want: Want, at: Address) -> Result<Input, Error> {
        let tape = match want {
            Want::Stream { .. } | Want::Place { .. } => return Ok(Input::End),
            Want::Line | Want::Text => return self.line(at),
            Want::Program => &self.tapes.program,
            Want::Data => &self.tapes.data,
        };
        Ok((tape.clone()).map_or(Input::End, |tape| Input::Rows(tape.into())))
    }
}

//! The library's short ways to use a system, with texts held in memory.

use super::drive::{Client, Event, Fault, FileLine, Input, Job, Reel, Want};
use super::{Mode, System};
use crate::machine::{Limits, Machine, Model};
use crate::operator::{self, Attendant, Collector, Operator};
use crate::source::Source;
use crate::tape::print::{Printer, Style};
use crate::tape::{HALT, Tape, Telecode};
use crate::word::Address;

/// What a filter made of a text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expansion {
    /// The result, which it punched.
    pub text: String,
    /// Whatever it typed at the teleprinter.
    pub messages: String,
}

/// A system could not finish what it was given.
#[derive(Debug, thiserror::Error)]
#[error("{cause}")]
pub struct Error {
    cause: Box<Cause>,
    output: Expansion,
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Fault(Fault),
    #[error("{name} is not a {wanted}")]
    WrongMode {
        name: &'static str,
        wanted: &'static str,
    },
    #[error("the conversation has ended")]
    Ended,
}

impl Error {
    fn new(cause: Cause, output: Expansion) -> Error {
        let cause = Box::new(cause);
        Error { cause, output }
    }

    /// What had been punched and typed by then, which includes the program's own report of the fault.
    pub fn output(&self) -> &Expansion {
        &self.output
    }
}

fn expansion(output: &Collector) -> Expansion {
    Expansion {
        text: Printer::new(Telecode::T900, Style::Ascii).print(&output.punched),
        messages: Printer::new(Telecode::T900, Style::Paper).print(&output.printed),
    }
}

impl System {
    fn operator(&self) -> Operator {
        Operator::new(Machine::new(Model::default(), self.store))
    }

    fn wrong_mode(&self, wanted: &'static str) -> Error {
        let name = self.name;
        Error::new(Cause::WrongMode { name, wanted }, Expansion::default())
    }

    /// Puts `text` through a filter, such as the GPM or ML/I, on a new 903.
    ///
    /// ```
    /// let text = "MCDEF CAT AS DOG\nA CAT\n";
    /// assert_eq!(elliott903::systems::ML1.expand(text)?.text, "A DOG\n");
    /// # Ok::<(), elliott903::systems::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is at fault or fills the store, or the system is not a filter.
    pub fn expand(&self, text: &str) -> Result<Expansion, Error> {
        self.expand_with(&mut self.operator(), text)
    }

    /// As [`System::expand`], on the machine of `operator` and within its limit. That is the way to
    /// have more store, to count instructions, or to bound a text that may never end.
    pub fn expand_with(&self, operator: &mut Operator, text: &str) -> Result<Expansion, Error> {
        let Mode::Filter(_) = self.interface.mode else {
            return Err(self.wrong_mode("filter"));
        };
        let mut job = self.job();
        let mut client = InMemory {
            reel: Reel::of_text("the text", text).for_job(&job),
            output: Collector::default(),
        };
        match job.run(operator, &mut client) {
            Ok(()) => Ok(expansion(&client.output)),
            Err(fault) => {
                let cause = Cause::Fault(client.reel.locate(fault));
                Err(Error::new(cause, expansion(&client.output)))
            }
        }
    }

    /// Starts a conversational system, such as ALGEBRA, on a new 903.
    ///
    /// # Errors
    /// If the system is not conversational.
    pub fn converse(&self) -> Result<Conversation, Error> {
        self.converse_with(self.operator())
    }

    /// As [`System::converse`], on the machine of `operator` and within its limit.
    pub fn converse_with(&self, operator: Operator) -> Result<Conversation, Error> {
        let Mode::Conversation(_) = self.interface.mode else {
            return Err(self.wrong_mode("conversational program"));
        };
        let mut conversation = Conversation {
            operator,
            job: Some(self.job()),
            greeting: String::new(),
            tape: None,
        };
        conversation.greeting = conversation.listen()?;
        Ok(conversation)
    }
}

struct InMemory {
    reel: Reel,
    output: Collector,
}

impl Client for InMemory {
    fn punched(&mut self, rows: &[u8]) -> Result<(), operator::Error> {
        self.output.punched(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), operator::Error> {
        self.output.printed(rows)
    }

    fn supply(&mut self, _: Want, _: Address) -> Result<Input, operator::Error> {
        Ok(self.reel.piece()?)
    }

    fn place(&self, unread: u64) -> Option<FileLine> {
        self.reel.place(unread)
    }
}

/// A conversational program that is waiting for a line.
pub struct Conversation {
    operator: Operator,
    /// `None` once the program has ended.
    job: Option<Job>,
    greeting: String,
    tape: Option<Tape>,
}

impl Conversation {
    /// What the program typed before it first asked for a line.
    pub fn greeting(&self) -> &str {
        &self.greeting
    }

    /// Types one or more lines, and returns all that the program types or punches in reply, up to
    /// and including its next prompt.
    ///
    /// # Errors
    /// If a character is not in the telecode, the program ends badly, or it has ended already.
    pub fn say(&mut self, lines: &str) -> Result<String, Error> {
        let failed = |cause| Error::new(cause, Expansion::default());
        let ending = if lines.ends_with('\n') { "" } else { "\n" };
        let job = self.job.as_mut().ok_or_else(|| failed(Cause::Ended))?;
        let typed = Source::new("the line", format!("{lines}{ending}")).to_tape_for(job.repertoire);
        let typed = typed.map_err(|error| failed(Cause::Fault(error.into())))?;
        job.give(&mut self.operator, Input::Typed(typed.into()));
        self.listen()
    }

    /// Sets aside the tape that the program reads whenever it is told to read one, as by SCAN's
    /// `RUN` and `LOAD`. A halt code is added to its end.
    pub fn set_tape(&mut self, tape: &Tape) {
        self.tape = Some([tape.rows(), &[HALT]].concat().into());
    }

    /// Runs until the program wants a line, or ends.
    fn listen(&mut self) -> Result<String, Error> {
        // What is punched is shown among what is typed, as it is by the commands.
        let mut paper = Collector::default();
        let mut result = Ok(());
        while let (Some(job), Ok(())) = (&mut self.job, &result) {
            match job.advance(&mut self.operator, &Limits::default()) {
                Event::Running => {}
                Event::Punched(rows) | Event::Printed(rows) => {
                    result = paper.printed(&rows).map_err(Fault::from);
                }
                Event::Wants(Want::Line) => break,
                Event::Wants(_) => {
                    let tape = self.tape.clone().map(Vec::from);
                    job.give(&mut self.operator, tape.map_or(Input::End, Input::Rows));
                }
                Event::Ended(ending) => (self.job, result) = (None, ending),
            }
        }
        match result {
            Ok(()) => Ok(expansion(&paper).messages),
            Err(fault) => {
                self.job = None;
                Err(Error::new(Cause::Fault(fault), expansion(&paper)))
            }
        }
    }
}

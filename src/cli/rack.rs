//! The tapes that SCAN and UNRAVEL may ask for during a conversation.
//!
//! They say in their variable WANTED what they are about to read. The reader is emptied at every
//! prompt, so each `RUN`, `LOAD` or `IMAGE` reads its own tape from the start.

use std::path::{Path, PathBuf};

use super::conversation::Conversation;
use super::devices::PunchFile;
use super::session::MachineOptions;
use super::{Failure, filter};
use crate::catalogue::Shelf;
use crate::files;
use crate::machine::Machine;
use crate::operator::interface::{CONVERSATION, LOWL_WANTED_POINTER};
use crate::source::Source;
use crate::tape::{HALT, Tape};
use crate::word::{Address, Instruction};

/// The values of WANTED: see `lowl/common/data.lowl`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Command,
    Program,
    Data,
}

impl Wanted {
    fn by(machine: &Machine) -> Option<Wanted> {
        let place = Instruction::from(machine.read(LOWL_WANTED_POINTER)?).address();
        match machine.read(Address::new(place))?.bits() {
            1 => Some(Wanted::Command),
            2 => Some(Wanted::Program),
            3 => Some(Wanted::Data),
            _ => None,
        }
    }
}

pub(crate) struct Rack {
    /// What `LOAD` reads.
    pub program: Option<Tape>,
    /// The text or the dump.
    pub data: Option<Tape>,
    /// What to tell a user who has given no data.
    pub without_data: &'static str,
}

impl Rack {
    /// Sees to the reader while the machine waits at the keyboard.
    pub(super) fn put_back(&self, machine: &mut Machine) {
        if Wanted::by(machine) == Some(Wanted::Command) {
            machine.reader_mut().mount([]);
        }
    }

    /// Fills the empty reader, and returns whether the tape that is wanted was at hand.
    pub(super) fn supply(&self, machine: &mut Machine) -> bool {
        let tape = match Wanted::by(machine) {
            Some(Wanted::Program) => self.program.as_ref(),
            Some(Wanted::Data) => self.data.as_ref(),
            _ => None,
        };
        tape.inspect(|tape| machine.reader_mut().mount(tape.rows()))
            .is_some()
    }

    /// Why the reader has been left empty.
    pub(super) fn lack(&self, machine: &Machine) -> &'static str {
        match Wanted::by(machine) {
            Some(Wanted::Program) => "the reader is out of tape: give LOAD its program with --load",
            Some(Wanted::Data) => self.without_data,
            _ => "the reader is out of tape: the dump ends too soon, so it is cut short or damaged",
        }
    }
}

/// The text as a tape that ends in a halt code.
pub(super) fn halted(text: Tape) -> Tape {
    let mut rows = Vec::from(text);
    rows.push(HALT);
    rows.into()
}

/// The options that the two languages share.
#[derive(clap::Args)]
pub(super) struct Options {
    /// What is to be typed [default: standard input]
    file: Option<PathBuf>,

    /// The numbered lines that LOAD reads
    #[arg(long, value_name = "FILE")]
    load: Option<PathBuf>,

    /// Keep what SAVE and PUNCH punch in this file [default: show it]
    #[arg(long, value_name = "FILE")]
    punch: Option<PathBuf>,

    #[command(flatten)]
    machine: MachineOptions,
}

impl Options {
    /// Converses with the built-in program `name`. Its `data` file, if it has one, is in the rack
    /// that `fill` makes when given the tape for `LOAD`.
    pub(super) fn converse(
        &self,
        name: &str,
        data: Option<&Path>,
        fill: impl FnOnce(Option<Tape>) -> Result<Rack, Failure>,
    ) -> Result<(), Failure> {
        let typed = self.file.as_deref().unwrap_or(Path::new(files::STANDARD));
        let inputs = [Some(typed), self.load.as_deref(), data];
        let inputs: Vec<&Path> = inputs.into_iter().flatten().collect();
        if inputs
            .iter()
            .filter(|path| files::is_standard(path))
            .count()
            > 1
        {
            let message =
                "standard input can be only one of the inputs; name a file for the others";
            return Err(Failure::new(super::Status::Usage, message));
        }
        let tape = Shelf::BuiltIn.tape(name)?;
        let mut conversation = Conversation::new(Some(typed))?;
        let punch = self.punch.as_deref();
        self.machine.operate(&inputs, punch.as_slice(), |operator| {
            let program = self.load.as_deref().map(read_program).transpose()?;
            conversation.rack = Some(fill(program)?);
            if punch.is_some() {
                conversation.punch = PunchFile::new(punch);
            }
            filter::load(operator, name, &tape, &CONVERSATION)?;
            conversation.hold(operator)
        })
    }
}

fn read_program(path: &Path) -> Result<Tape, Failure> {
    Ok(halted(Source::read(path)?.to_tape()?))
}

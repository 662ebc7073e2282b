//! The procedure for a conversation at the teleprinter.
//!
//! SCAN and UNRAVEL also read tapes, and say in their variable WANTED what they are about to read.
//! The reader is emptied at every prompt, so each `RUN`, `LOAD` or `IMAGE` reads its own tape from
//! the start.

use super::{Fault, Input, Next, Procedure, Supply, Want};
use crate::machine::{Machine, Stop, StopReason};
use crate::systems::interface::{published_address, published_variable};
use crate::systems::{Entry, Interface};
use crate::tape::{BLANK, CARRIAGE_RETURN, ERASE, HALT, LINE_FEED};
use crate::word::{Address, Instruction, Word};

/// The function code of a jump.
const JUMP: u8 = 8;

pub(crate) struct Conversation {
    interface: &'static Interface,
    break_in: Entry,
    /// The word that points to WANTED, if the program reads tapes.
    wanted_pointer: Option<Address>,
    /// What the user was last asked for.
    asked: Want,
    /// Whether the halt code that ends the typing has been given.
    has_ended: bool,
    /// The most characters that the program takes in a line, if it would otherwise go on as though a
    /// longer one had never been typed.
    longest_line: Option<usize>,
    /// How many characters of the present line have been given.
    line_length: usize,
    line_was_refused: bool,
}

impl Conversation {
    pub(crate) fn new(
        interface: &'static Interface,
        break_in: Entry,
        wanted_pointer: Option<Address>,
    ) -> Conversation {
        Conversation {
            interface,
            break_in,
            wanted_pointer,
            asked: Want::Line,
            has_ended: false,
            longest_line: None,
            line_length: 0,
            line_was_refused: false,
        }
    }

    /// The same procedure, which warns of any line that has more than so many characters.
    pub(crate) fn with_longest_line(self, characters: usize) -> Conversation {
        let longest_line = Some(characters);
        Conversation {
            longest_line,
            ..self
        }
    }

    fn measure(&mut self, rows: &[u8]) {
        for &row in rows {
            match row {
                BLANK | CARRIAGE_RETURN | ERASE => {}
                LINE_FEED => {
                    let length = std::mem::take(&mut self.line_length);
                    self.line_was_refused |= self.longest_line.is_some_and(|most| length > most);
                }
                _ => self.line_length += 1,
            }
        }
    }

    /// Whether FILLED, the word after WANTED, says that the store has been full. It is cleared.
    fn take_filled(&self, machine: &mut Machine) -> Option<bool> {
        let wanted = published_address(machine, self.wanted_pointer?)?;
        let filled = Address::new(wanted.get() + 1);
        let was_filled = machine.read(filled)? != Word::ZERO;
        if was_filled {
            machine.write(filled, Word::ZERO).ok()?;
        }
        Some(was_filled)
    }

    /// The values of WANTED are in `lowl/common/data.lowl`.
    fn wanted(&self, machine: &Machine) -> Option<Want> {
        match published_variable(machine, self.wanted_pointer?)?.bits() {
            1 => Some(Want::Line),
            2 => Some(Want::Program),
            3 => Some(Want::Data),
            _ => None,
        }
    }
}

impl Procedure for Conversation {
    fn start(&mut self, machine: &mut Machine) -> Next {
        self.interface.prepare(machine)
    }

    fn wants(&mut self, machine: &mut Machine, stop: Stop) -> Supply {
        let wanted = self.wanted(machine);
        self.asked = match (stop.reason, wanted) {
            (StopReason::ReaderEmpty, Some(tape @ (Want::Program | Want::Data))) => tape,
            (StopReason::ReaderEmpty, _) if self.wanted_pointer.is_none() => {
                return Supply::Nothing;
            }
            (StopReason::ReaderEmpty, _) => return Supply::End(Err(Fault::ShortTape)),
            // The program took no notice of the halt code, but the input has ended all the same.
            _ if self.has_ended => return Supply::End(Ok(())),
            _ => Want::Line,
        };
        if wanted == Some(Want::Line) {
            machine.reader_mut().mount([]);
        }
        Supply::Ask(self.asked)
    }

    fn give(&mut self, machine: &mut Machine, input: Input) -> Result<(), Fault> {
        match (self.asked, input) {
            (Want::Line, Input::Rows(line) | Input::Typed(line)) => {
                self.measure(&line);
                machine.keyboard_mut().mount(line);
            }
            (Want::Line, Input::End) => {
                self.has_ended = true;
                machine.keyboard_mut().mount([HALT]);
            }
            (_, Input::Rows(tape) | Input::Typed(tape)) => machine.reader_mut().mount(tape),
            (tape, Input::End) => return Err(Fault::NoTape(tape)),
        }
        Ok(())
    }

    fn stopped(&mut self, machine: &mut Machine, stop: Address) -> Next {
        Next::End(self.interface.judge(stop, machine.store_size()))
    }

    fn take_warning(&mut self, machine: &mut Machine) -> Option<Fault> {
        if std::mem::take(&mut self.line_was_refused) {
            return self.longest_line.map(Fault::LongLine);
        }
        (self.take_filled(machine)?).then(|| Fault::OutOfStore(machine.store_size()))
    }

    fn break_in(&mut self, machine: &mut Machine) -> Option<Address> {
        // A program that reads no lines has no jump at the entry for breaking in.
        let order = Instruction::from(machine.read(self.break_in.address)?);
        machine.keyboard_mut().mount([]);
        (order.function() == JUMP).then_some(self.break_in.address)
    }
}

//! The procedure for a filter: its text goes through the reader a piece at a time, and is followed
//! by the row that ends it.

use super::{Fault, Input, Next, Procedure, Supply, Want};
use crate::machine::{Machine, Stop, StopReason};
use crate::systems::Interface;
use crate::systems::interface::published_variable;
use crate::tape::{BLANK, HALT};
use crate::word::Address;

/// Blank tape, longer than the input queue. A program that asks for more after this is not merely
/// reading ahead: it has dealt with all that came before.
const RUN_OUT: [u8; 256] = [BLANK; 256];

/// What the reader is given next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Feeding {
    Text,
    EndRow,
    Nothing,
}

pub(crate) struct Filter {
    interface: &'static Interface,
    feeding: Feeding,
    /// The word that points to the row which ends the input, if the program can change that row.
    end_row_pointer: Option<Address>,
}

impl Filter {
    pub(crate) fn new(interface: &'static Interface, end_row_pointer: Option<Address>) -> Filter {
        Filter {
            interface,
            feeding: Feeding::Text,
            end_row_pointer,
        }
    }

    /// Whether anything is still to be read.
    pub(crate) fn has_more(&self, machine: &Machine) -> bool {
        self.feeding != Feeding::Nothing || !machine.reader().remaining().is_empty()
    }

    fn end_row(&self, machine: &Machine) -> Option<u8> {
        let row = published_variable(machine, self.end_row_pointer?)?;
        row.bits().try_into().ok()
    }
}

impl Procedure for Filter {
    fn start(&mut self, machine: &mut Machine) -> Next {
        self.interface.prepare(machine)
    }

    fn wants(&mut self, machine: &mut Machine, stop: Stop) -> Supply {
        match self.feeding {
            _ if stop.reason != StopReason::ReaderEmpty => Supply::Nothing,
            Feeding::Text => Supply::Ask(Want::Text),
            Feeding::EndRow => {
                self.feeding = Feeding::Nothing;
                let row = self.end_row(machine).unwrap_or(HALT);
                machine.reader_mut().mount([row]);
                Supply::Filled
            }
            Feeding::Nothing => Supply::Nothing,
        }
    }

    fn give(&mut self, machine: &mut Machine, input: Input) -> Result<(), Fault> {
        let rows = match input {
            Input::Rows(rows) => rows,
            Input::Typed(line) => [&line[..], &RUN_OUT].concat(),
            Input::End => {
                self.feeding = Feeding::EndRow;
                // The row that ends the input is settled only when all the text has been dealt with.
                self.end_row_pointer.map_or(Vec::new(), |_| RUN_OUT.into())
            }
        };
        machine.reader_mut().mount(rows);
        Ok(())
    }

    fn stopped(&mut self, machine: &mut Machine, stop: Address) -> Next {
        Next::End(self.interface.judge(stop, machine.store_size()))
    }
}

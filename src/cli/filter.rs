//! Running a program as a filter: text in the reader, punched text on standard output, and the
//! teleprinter on standard error. Input of any length streams through.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::devices::Paper;
use super::session::judge;
use super::{Failure, tell};
use crate::files;
use crate::machine::{Machine, Stop, StopReason};
use crate::operator::interface::{self, Interface};
use crate::operator::reel::{Place, Reel};
use crate::operator::{Attendant, Collector, Error, Operator, interrupt};
use crate::tape::{BLANK, HALT, Tape};
use crate::word::{Address, Instruction};

/// Blank tape, longer than the input queue. A program that asks for more after this is not merely
/// reading ahead: it has dealt with all that came before.
const RUN_OUT: [u8; 256] = [BLANK; 256];

/// The files that a command line names, or standard input if it names none.
pub(crate) fn or_standard_input(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    if paths.is_empty() {
        paths.push(files::STANDARD.into());
    }
    paths
}

/// Loads a program on a new machine, and tells it the size of the store. What it types on loading is not shown.
pub(crate) fn load(
    operator: &mut Operator,
    name: &str,
    tape: &Tape,
    interface: &Interface,
) -> Result<(), Error> {
    let machine = operator.machine_mut();
    *machine = Machine::new(machine.model(), machine.store_size());
    operator.load_with(name, tape, &mut Collector::default())?;
    interface.give_all_store(operator.machine_mut());
    operator.mount(Tape::default());
    Ok(())
}

/// Runs a LOWL program that calls MDREAD on `inputs`. Messages call the tape `name`.
pub(crate) fn lowl(
    operator: &mut Operator,
    name: &str,
    tape: &Tape,
    inputs: &[PathBuf],
) -> Result<(), Failure> {
    let pointer = interface::LOWL_END_ROW_POINTER;
    let mut filter = Filter::new(Reel::new(inputs)?, inputs, Some(pointer));
    load(operator, name, tape, &interface::FILTER)?;
    let stop = operator.enter_with(interface::LOWL_START, &mut filter);
    filter.tidy();
    let machine = operator.machine();
    judge(&interface::FILTER, stop?, machine.store_size())?;
    if machine.reader().remaining().iter().any(|&row| row != BLANK) {
        tell("note: the program ended before its input did; the rest was not read");
    }
    Ok(())
}

/// What the reader is given next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Text,
    EndRow,
    Nothing,
}

/// The attendant of a filter.
pub(super) struct Filter {
    reel: Reel,
    next: Next,
    /// Whether a person is typing the input, and so is waiting for each line's output.
    is_live: bool,
    /// The word that points to the row which ends the input, if a program can change that row.
    end_row_pointer: Option<Address>,
    output: Paper,
    monitor: Paper,
}

impl Filter {
    pub(super) fn new(reel: Reel, inputs: &[PathBuf], end_row_pointer: Option<Address>) -> Filter {
        let reads_standard = inputs.iter().any(|path| files::is_standard(path));
        Filter {
            reel,
            next: Next::Text,
            is_live: reads_standard && io::stdin().is_terminal(),
            end_row_pointer,
            output: Paper::punched_text(),
            monitor: Paper::monitor(),
        }
    }

    pub(super) fn has_more(&self, machine: &Machine) -> bool {
        self.next != Next::Nothing || !machine.reader().remaining().is_empty()
    }

    pub(super) fn tidy(&mut self) {
        self.output.tidy();
        self.monitor.tidy();
    }

    /// Where the program has got to in its input, if it has read `queued` rows ahead.
    pub(super) fn place(&self, machine: &Machine, queued: u64) -> Option<&Place> {
        let unread = machine.reader().remaining().len() as u64 + queued;
        let end_row = u64::from(self.next == Next::Nothing);
        let place = self.reel.place(unread.saturating_sub(end_row));
        place.filter(|_| !self.is_live)
    }

    fn text(&mut self) -> Result<Vec<u8>, Error> {
        let mut rows = match self.is_live {
            true => self.reel.line()?,
            false => self.reel.piece()?,
        };
        if rows.is_empty() {
            self.next = Next::EndRow;
        }
        // The row that ends the input is settled only when all the text has been dealt with.
        if self.is_live || (rows.is_empty() && self.end_row_pointer.is_some()) {
            rows.extend(RUN_OUT);
        }
        Ok(rows)
    }

    fn end_row(&self, machine: &Machine) -> Option<u8> {
        let place = Instruction::from(machine.read(self.end_row_pointer?)?).address();
        machine.read(Address::new(place))?.bits().try_into().ok()
    }
}

impl Attendant for Filter {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.output.print(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.monitor.print(rows)
    }

    fn supply(&mut self, machine: &mut Machine, stop: Stop) -> Result<bool, Error> {
        let rows = match self.next {
            _ if stop.reason != StopReason::ReaderEmpty => return Ok(false),
            Next::Text => interrupt::waiting(stop.address, || self.text())?,
            Next::EndRow => {
                self.next = Next::Nothing;
                vec![self.end_row(machine).unwrap_or(HALT)]
            }
            Next::Nothing => return Ok(false),
        };
        machine.reader_mut().mount(rows);
        Ok(true)
    }
}

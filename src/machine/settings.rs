//! What the operator can set: keys, switches and the speeds of the paper-tape station.

use crate::tape::ReaderMode;
use crate::time::Time;
use crate::word::Word;

/// The switches and device speeds. The defaults are those of a standard 903.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// The word generator, which a 905 reads with `15 7171`.
    pub keys: Word,
    /// For levels 1 to 3: interrupt after every instruction obeyed on a lower level.
    pub trace_interrupts: [bool; 3],
    /// Where `15 2048` and `15 2052` read from.
    pub select_input: Select,
    /// Where `15 6144` and `15 6148` write to.
    pub select_output: Select,
    /// Which tracks the reader passes on.
    pub reader_mode: ReaderMode,
    /// The reader's time for one row: 4 ms.
    pub reader_row: Time,
    /// The punch's time for one row: 9 ms.
    pub punch_row: Time,
    /// The teleprinter's time for one character, printed or typed: 100 ms.
    pub teleprinter_character: Time,
    /// Whether the punch's motor stops when it is idle; by default it never does.
    pub punch_power_down: Option<PowerDown>,
    /// Whether a typed character is also printed, at the moment when the program reads it.
    pub echo: bool,
    /// Whether every transfer is kept for [`Machine::transfers`](super::Machine::transfers).
    pub log_transfers: bool,
    /// The codes that the generic 900 prints for `15 123`, which asks for the date.
    pub date: Vec<u8>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            keys: Word::ZERO,
            trace_interrupts: [false; 3],
            select_input: Select::Auto,
            select_output: Select::Auto,
            reader_mode: ReaderMode::Three,
            reader_row: Time::from_millis(4),
            punch_row: Time::from_millis(9),
            teleprinter_character: Time::from_millis(100),
            punch_power_down: None,
            echo: false,
            log_transfers: false,
            date: Vec::new(),
        }
    }
}

/// A position of one of the station's two SELECT switches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Select {
    /// Each order goes to the device that it names.
    Auto,
    /// Both orders go to the reader, or to the punch.
    Tape,
    /// Both orders go to the teleprinter.
    Teleprinter,
}

impl Select {
    pub(super) fn uses_tape(self, order_names_tape: bool) -> bool {
        match self {
            Select::Auto => order_names_tape,
            Select::Tape => true,
            Select::Teleprinter => false,
        }
    }
}

/// The two delays of a punch that switches its motor off. It starts with the motor off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PowerDown {
    /// The motor stops when the punch has been idle for longer than this.
    pub idle: Time,
    /// The next row then waits this long for the motor to reach speed.
    pub run_up: Time,
}

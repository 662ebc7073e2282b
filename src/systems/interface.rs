//! Operating instructions: where a program is entered, what its loop stops mean, and how it is driven.

use super::drive::Procedure;
use crate::machine::Machine;
use crate::tape::Repertoire;
use crate::word::{Address, Instruction, Word};

/// A place where a program may be entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// A word or two in lower case, such as `start` or `trace-back`.
    pub name: &'static str,
    /// The address to jump to.
    pub address: Address,
    /// What the program does when it is entered here.
    pub purpose: &'static str,
}

impl Entry {
    pub(crate) const fn new(name: &'static str, address: u16, purpose: &'static str) -> Entry {
        Entry {
            name,
            address: Address::new(address),
            purpose,
        }
    }
}

/// What a loop stop says about a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Done,
    /// A halt code came in the middle of something. The run can be continued.
    Unfinished,
    /// The program has reported a fault in its input.
    Failed,
    OutOfStore,
}

/// One of a program's own loop stops.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoopStop {
    pub address: Address,
    pub ending: Ending,
    pub meaning: &'static str,
}

impl LoopStop {
    pub(crate) const fn new(address: u16, ending: Ending, meaning: &'static str) -> LoopStop {
        LoopStop {
            address: Address::new(address),
            ending,
            meaning,
        }
    }
}

/// Makes the procedure for one run of a program.
pub(crate) type NewProcedure = fn(&'static Interface) -> Box<dyn Procedure>;

/// How a program takes its input.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Mode {
    /// It reads text from tape, punches its result, and types its messages.
    Filter(NewProcedure),
    /// It reads lines from the teleprinter, and answers there.
    Conversation(NewProcedure),
    /// Somebody must choose its tapes and entries, as the toolchain does for the translator.
    Manual,
}

#[derive(Debug)]
pub(crate) struct Interface {
    /// The first starts the program.
    pub entries: &'static [Entry],
    pub stops: &'static [LoopStop],
    pub mode: Mode,
    /// The characters that its text may have.
    pub repertoire: Repertoire,
    /// The word in which the operator puts the size of the store.
    pub store_word: Option<Address>,
    /// Whether the program is meant to share the store with others, so that an operator who loads it
    /// by hand leaves that word alone.
    pub shares_store: bool,
    /// Whether the program stops at each halt code with all its output punched, and carries on when
    /// it is started again.
    pub pauses_at_halt_code: bool,
}

impl Interface {
    /// A program with no entries or stops, from which others are described by their differences.
    pub(crate) const PLAIN: Interface = Interface {
        entries: &[],
        stops: &[],
        mode: Mode::Manual,
        repertoire: Repertoire::Telecode,
        store_word: None,
        shares_store: false,
        pauses_at_halt_code: false,
    };

    /// The entry that starts the program.
    pub(crate) fn start(&self) -> Option<Address> {
        self.entries.first().map(|entry| entry.address)
    }

    /// The entry with this name, in either case.
    pub(crate) fn entry(&self, name: &str) -> Option<Address> {
        let mut entries = self.entries.iter();
        Some(entries.find(|e| e.name.eq_ignore_ascii_case(name))?.address)
    }

    /// The loop stop at `address`, if it is one of the program's own.
    pub(crate) fn stop(&self, address: Address) -> Option<&LoopStop> {
        self.stops.iter().find(|stop| stop.address == address)
    }

    /// Tells the program, which has been loaded, how much store it has.
    pub(crate) fn give_all_store(&self, machine: &mut Machine) {
        if let Some(word) = self.store_word {
            let size = Word::from_bits(machine.store_size().words() as u32);
            // The word is in the first module, which every machine has.
            let _ = machine.write(word, size);
        }
    }
}

/// The value of a variable whose address a program publishes in the word at `pointer`.
pub(crate) fn published_variable(machine: &Machine, pointer: Address) -> Option<Word> {
    machine.read(published_address(machine, pointer)?)
}

/// That address itself.
pub(crate) fn published_address(machine: &Machine, pointer: Address) -> Option<Address> {
    let order = Instruction::from(machine.read(pointer)?);
    Some(Address::new(order.address()))
}

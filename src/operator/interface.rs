//! Operating instructions: where a program is entered, and what its loop stops mean.

use crate::machine::Machine;
use crate::word::{Address, Word};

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

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Interface {
    /// Each entry and what it does. The first starts the program.
    pub entries: &'static [(Address, &'static str)],
    pub stops: &'static [(Address, Ending, &'static str)],
    /// The word in which the operator puts the size of the store.
    pub store_word: Option<Address>,
}

pub(crate) const fn at(address: u16) -> Address {
    Address::new(address)
}

/// The GPM and pass two of the translator: see `sir/gpm/layout.sir`.
pub(crate) const GPM: Interface = Interface {
    entries: &[
        (GPM_RUN, "run, or continue after a halt code"),
        (GPM_TRACE_BACK, "give a trace-back, and abort"),
        (at(34), "read new warning characters"),
    ],
    stops: &[
        (GPM_HALTED, Ending::Done, "halted"),
        (at(37), Ending::Failed, "aborted"),
        (at(38), Ending::Done, "ready"),
        (
            at(39),
            Ending::Unfinished,
            "halted inside a call or a quotation",
        ),
    ],
    store_word: Some(at(35)),
};
pub(crate) const GPM_RUN: Address = at(32);
pub(crate) const GPM_TRACE_BACK: Address = at(33);
pub(crate) const GPM_HALTED: Address = at(36);

/// Pass one of the translator: see `sir/translator/pass1.sir`.
pub(crate) const PASS_ONE_RUN: Address = at(10);
pub(crate) const PASS_ONE_DONE: Address = at(12);

/// A LOWL program that reads typed lines: see `sir/runtime/start.sir`.
pub(crate) const CONVERSATION: Interface = Interface {
    entries: &[
        (LOWL_START, "start"),
        (LOWL_BREAK_IN, "break in"),
        (at(10), "punch a dump that reloads and carries on at 9"),
    ],
    stops: &[
        (at(12), Ending::Done, "ended"),
        (at(13), Ending::Failed, "ended with errors"),
        (at(14), Ending::OutOfStore, "out of store"),
        (at(15), Ending::Done, "dumped"),
    ],
    store_word: Some(at(11)),
};

/// A LOWL program that reads tape.
pub(crate) const FILTER: Interface = Interface {
    entries: CONVERSATION.entries.split_at(1).0,
    stops: CONVERSATION.stops.split_at(3).0,
    store_word: CONVERSATION.store_word,
};
pub(crate) const LOWL_START: Address = at(8);
pub(crate) const LOWL_BREAK_IN: Address = at(9);
/// Holds the address of S10, the row that ends a filter's input.
pub(crate) const LOWL_END_ROW_POINTER: Address = at(16);
/// Holds the address of the word in which SCAN and UNRAVEL say what they are about to read.
pub(crate) const LOWL_WANTED_POINTER: Address = at(17);

impl Interface {
    /// What the loop stop at `address` means, if it is one of the program's own.
    pub(crate) fn stop(&self, address: Address) -> Option<(Ending, &'static str)> {
        let &(_, ending, meaning) = self.stops.iter().find(|stop| stop.0 == address)?;
        Some((ending, meaning))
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

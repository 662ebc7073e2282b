//! The General Purpose Macrogenerator: see `sir/gpm/layout.sir`.

use super::build::Recipe;
use super::drive::{Fault, Filter, Input, Next, Procedure, Supply};
use super::{Ending, Entry, Example, Interface, LoopStop, Mode, System};
use crate::machine::{Machine, Stop};
use crate::word::{Address, Word};

pub(crate) const START: Entry = Entry::new("start", 32, "run, or continue after a halt code");
const TRACE_BACK: Entry = Entry::new("trace-back", 33, "give a trace-back, and abort");
const CHANGE: Entry = Entry::new("warning-characters", 34, "read new warning characters");

pub(crate) const HALTED: LoopStop = LoopStop::new(36, Ending::Done, "halted");
pub(super) const STOPS: &[LoopStop] = &[
    HALTED,
    LoopStop::new(37, Ending::Failed, "aborted"),
    LoopStop::new(38, Ending::Done, "ready"),
    LoopStop::new(
        39,
        Ending::Unfinished,
        "halted inside a call or a quotation",
    ),
];

/// Strachey's General Purpose Macrogenerator with Thimbleby's extensions, a filter.
pub static GPM: System = System {
    name: "gpm",
    title: "Strachey's General Purpose Macrogenerator, with Thimbleby's extensions",
    help: "Expand text with Strachey's General Purpose Macrogenerator\n\n\
        The result goes to standard output, and the monitor's messages to standard error.",
    extensions: &["gpm"],
    #[rustfmt::skip]
    recipe: Recipe::Sir(&[
        "gpm/heading", "gpm/layout", "gpm/entries", "gpm/scan", "gpm/call", "gpm/definition",
        "gpm/inbuilt", "gpm/number", "gpm/monitor", "gpm/warning", "gpm/change", "gpm/identify",
        "shared/level", "shared/parity", "shared/type", "shared/write", "shared/punch",
        "shared/divide", "shared/digits", "shared/queue", "shared/queue-store", "gpm/store",
    ]),
    interface: &Interface {
        entries: &[START, TRACE_BACK, CHANGE],
        stops: STOPS,
        mode: Mode::Filter(|interface| Box::new(Gpm::new(interface))),
        store_word: Some(Address::new(35)),
        // Unless it is told the size of the store, it keeps to a stack of 3K.
        shares_store: true,
        pauses_at_halt_code: true,
        ..Interface::PLAIN
    },
    example: Some(Example {
        about: "expand a tape of macros",
        tape: Some("tapes/examples/squares.gpm"),
        typed: None,
    }),
    ..System::PLAIN
};

// Words that tell where and why the GPM aborted. A test holds each to its label in the source.
/// The indices of the input queue, and minus its length: see `sir/shared/queue.sir`.
const TAKE: Address = Address::new(2123);
const GIVE: Address = Address::new(2124);
const QLEN: Address = Address::new(2128);
/// Not zero once the stack has overflowed: see `sir/gpm/monitor.sir`.
const FILLED: Address = Address::new(1320);

/// How many rows the GPM has read ahead.
fn queued(machine: &Machine) -> Option<u64> {
    let value = |address| machine.read(address).map(Word::signed);
    let held = (value(GIVE)? - value(TAKE)?).checked_rem_euclid(1 - value(QLEN)?)?;
    held.try_into().ok()
}

fn has_overflowed(machine: &Machine) -> bool {
    machine.read(FILLED) != Some(Word::ZERO)
}

/// A filter that is continued after each halt code in its text, and asked for a trace-back if the
/// text ends inside a call.
struct Gpm {
    interface: &'static Interface,
    filter: Filter,
    is_tracing_back: bool,
}

impl Gpm {
    fn new(interface: &'static Interface) -> Gpm {
        Gpm {
            interface,
            filter: Filter::new(interface, None),
            is_tracing_back: false,
        }
    }
}

impl Procedure for Gpm {
    fn start(&mut self, machine: &mut Machine) -> Next {
        self.filter.start(machine)
    }

    fn wants(&mut self, machine: &mut Machine, stop: Stop) -> Supply {
        self.filter.wants(machine, stop)
    }

    fn give(&mut self, machine: &mut Machine, input: Input) -> Result<(), Fault> {
        self.filter.give(machine, input)
    }

    fn stopped(&mut self, machine: &mut Machine, stop: Address) -> Next {
        match self.interface.stop(stop).map(|stop| stop.ending) {
            _ if self.is_tracing_back => Next::End(Err(Fault::Unfinished)),
            Some(Ending::Done | Ending::Unfinished) if self.filter.has_more(machine) => {
                Next::Enter(START.address)
            }
            Some(Ending::Unfinished) => {
                self.is_tracing_back = true;
                Next::Enter(TRACE_BACK.address)
            }
            Some(Ending::Failed) => Next::End(Err(Fault::Aborted {
                program: "the GPM",
                place: None,
                full_store: has_overflowed(machine).then(|| machine.store_size()),
            })),
            _ => self.filter.stopped(machine, stop),
        }
    }

    fn unread(&self, machine: &Machine) -> Option<u64> {
        Some(self.filter.unread(machine)? + queued(machine)?)
    }

    fn copies_final_newline(&self) -> bool {
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::systems::build::SourceTree;

    #[test]
    fn the_words_that_are_read_are_where_the_source_puts_them() {
        let assembly = GPM.recipe.assemble(&SourceTree::BuiltIn).unwrap();
        for (label, address, file) in [
            ("TAKE", TAKE, "sir/shared/queue.sir"),
            ("GIVE", GIVE, "sir/shared/queue.sir"),
            ("QLEN", QLEN, "sir/shared/queue-store.sir"),
            ("FILLED", FILLED, "sir/gpm/monitor.sir"),
        ] {
            let is_in_file = |at| {
                assembly
                    .line_of(at)
                    .is_some_and(|line| line.0.name() == file)
            };
            let mut symbols = assembly.symbols().iter();
            let symbol = symbols.find(|symbol| symbol.name == label && is_in_file(symbol.address));
            assert_eq!(symbol.unwrap().address, address, "{label}");
        }
    }
}

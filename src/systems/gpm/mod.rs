//! The General Purpose Macrogenerator, in its two dialects: see `sir/gpm/layout.sir`.

mod procedure;
mod progress;
mod warning;

use super::build::Recipe;
use super::drive::Job;
use super::{Ending, Entry, Example, Interface, LoopStop, Mode, System};
use crate::tape::Repertoire;
use crate::word::Address;
use procedure::Gpm;
pub(crate) use warning::WarningCharacters;

pub(crate) const START: Entry = Entry::new("start", 32, "run, or continue after a halt code");
const TRACE_BACK: Entry = Entry::new("trace-back", 33, "give a trace-back, and abort");
const CHANGE: Entry = Entry::new("warning-characters", 34, "read new warning characters");

pub(crate) const HALTED: LoopStop = LoopStop::new(36, Ending::Done, "halted");
const ABORTED: LoopStop = LoopStop::new(37, Ending::Failed, "aborted");
const READY: LoopStop = LoopStop::new(38, Ending::Done, "ready");
const INSIDE: LoopStop = LoopStop::new(
    39,
    Ending::Unfinished,
    "halted inside a call or a quotation",
);
const CLOSED: LoopStop = LoopStop::new(50, Ending::Done, "ended by a closing quote");
pub(super) const STOPS: &[LoopStop] = &[HALTED, ABORTED, READY, INSIDE];

/// The sources of a dialect, given the file that is its own.
#[rustfmt::skip]
const fn sources(dialect: &'static str) -> [&'static str; 23] {
    [
        "gpm/heading", "gpm/layout", "gpm/entries", "gpm/scan", "gpm/transfer", "gpm/call",
        "gpm/definition", "gpm/inbuilt", "gpm/monitor", dialect, "gpm/unicode", "gpm/change",
        "shared/level", "shared/parity", "shared/type", "shared/write", "shared/punch",
        "shared/wide", "shared/divide", "shared/digits", "shared/queue", "shared/queue-store",
        "gpm/identify",
    ]
}

const INTERFACE: Interface = Interface {
    entries: &[START, TRACE_BACK, CHANGE],
    stops: STOPS,
    mode: Mode::Filter(|interface| Box::new(Gpm::new(interface, None))),
    repertoire: Repertoire::Unicode,
    store_word: Some(Address::new(35)),
    // Unless it is told the size of the store, it keeps to a stack of 3K.
    shares_store: true,
    pauses_at_halt_code: true,
};

/// Strachey's General Purpose Macrogenerator with Thimbleby's extensions, a filter.
pub static GPM: System = System {
    name: "gpm",
    title: "Strachey's General Purpose Macrogenerator, with Thimbleby's extensions",
    help: "Expand text with Strachey's General Purpose Macrogenerator\n\n\
        The result goes to standard output, and the monitor's messages to standard error.",
    extensions: &["gpm"],
    recipe: Recipe::Sir(&sources("gpm/thimbleby")),
    interface: &INTERFACE,
    example: Some(Example {
        about: "expand a tape of macros",
        tape: Some("tapes/examples/squares.gpm"),
        typed: None,
    }),
    ..System::PLAIN
};

/// The General Purpose Macrogenerator of Strachey's paper of 1965, a filter.
///
/// ```
/// let text = "§DEF,TWICE,<~1~1>;§TWICE,§DEC,§BAR,x,§BIN,6;,§BIN,7;;;;";
/// assert_eq!(elliott903::systems::GPM_1965.expand(text)?.text, "4242");
/// # Ok::<(), elliott903::systems::Error>(())
/// ```
pub static GPM_1965: System = System {
    name: "gpm1965",
    title: "The General Purpose Macrogenerator as Strachey published it in 1965",
    recipe: Recipe::Sir(&sources("gpm/strachey")),
    interface: &Interface {
        stops: &[HALTED, ABORTED, READY, INSIDE, CLOSED],
        ..INTERFACE
    },
    ..System::PLAIN
};

/// A run of either dialect, which first changes its warning characters if `characters` are given.
pub(crate) fn job(dialect: &System, characters: Option<WarningCharacters>) -> Job {
    let procedure = Box::new(Gpm::new(dialect.interface, characters));
    let mut job = Job::new(dialect.name, dialect.tape(), procedure);
    job.repertoire = dialect.interface.repertoire;
    job
}

/// Whether the GPM on `machine`, or pass two of the translator, has filled its store.
pub(crate) fn has_overflowed(machine: &crate::machine::Machine) -> bool {
    progress::count(machine, progress::FILLED) != Some(0)
}

#[cfg(test)]
mod tests {
    use super::progress::{FAULTS, FAULTY, FILLED, OPENED, READS};
    use super::*;
    use crate::systems::build::SourceTree;

    #[test]
    fn the_words_that_are_read_are_where_the_source_puts_them() {
        let assembly = GPM_1965.recipe.assemble(&SourceTree::BuiltIn).unwrap();
        for (label, address) in [
            ("CLOSED", CLOSED.address),
            ("READS", READS),
            ("OPENED", OPENED),
            ("FAULTY", FAULTY),
            ("FAULTS", FAULTS),
            ("FILLED", FILLED),
        ] {
            let mut symbols = assembly.symbols().iter();
            let symbol = symbols.find(|symbol| symbol.name == label);
            assert_eq!(symbol.unwrap().address, address, "{label}");
        }
    }
}

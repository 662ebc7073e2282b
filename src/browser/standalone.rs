//! How a visitor's own SIR program is run: it has no operating instructions but its entry point.

use crate::machine::{Machine, Stop, StopReason};
use crate::sir::Assembly;
use crate::systems::drive::{Fault, Input, Job, Next, Procedure, Supply, Want};
use crate::tape::{Tape, scb};
use crate::word::Address;

/// A job that enters the program where its text says, or else at its lowest word. Any loop stop is
/// a good end.
pub(super) fn job(name: &str, assembly: &Assembly) -> Job {
    let words = assembly.words();
    let entry = assembly.entry().or(words.keys().next().copied());
    // The tape is made without its entry, so that the load is over before the program begins.
    let tape = scb::punch(words.iter().map(|(&at, &word)| (at, word)), None);
    let procedure = Standalone {
        entry,
        asked: Want::Data,
        has_read_data: false,
    };
    Job::new(name, tape.unwrap_or(Tape::default()), Box::new(procedure))
}

struct Standalone {
    entry: Option<Address>,
    asked: Want,
    has_read_data: bool,
}

impl Procedure for Standalone {
    fn start(&mut self, machine: &mut Machine) -> Next {
        machine.reader_mut().mount([]);
        self.entry.map_or(Next::End(Ok(())), Next::Enter)
    }

    fn wants(&mut self, _: &mut Machine, stop: Stop) -> Supply {
        self.asked = match stop.reason {
            StopReason::KeyboardEmpty => Want::Line,
            _ if std::mem::replace(&mut self.has_read_data, true) => return Supply::Nothing,
            _ => Want::Data,
        };
        Supply::Ask(self.asked)
    }

    fn give(&mut self, machine: &mut Machine, input: Input) -> Result<(), Fault> {
        let (Input::Rows(rows) | Input::Typed(rows)) = input else {
            return Err(Fault::NoTape(self.asked));
        };
        match self.asked {
            Want::Line => machine.keyboard_mut().mount(rows),
            _ => machine.reader_mut().mount(rows),
        }
        Ok(())
    }

    fn stopped(&mut self, _: &mut Machine, _: Address) -> Next {
        Next::End(Ok(()))
    }
}

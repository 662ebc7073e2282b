//! How the GPM is operated as a filter.

use super::progress::{self, FAULTS, FILLED, Progress};
use super::{CHANGE, CLOSED, START, TRACE_BACK, WarningCharacters};
use crate::machine::{Machine, Stop};
use crate::systems::drive::{Fault, Filter, Input, Next, Procedure, Supply};
use crate::systems::{Ending, Interface};
use crate::word::Address;

/// The characters that close a call and a quotation in both dialects.
const USUAL_CLOSERS: [char; 2] = [';', '>'];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    ChangingCharacters,
    Scanning,
    /// The text has ended inside a call or a quotation.
    TracingBack,
}

/// A filter that is continued after each halt code in its text, and asked for a trace-back if the
/// text ends inside a call.
pub(super) struct Gpm {
    interface: &'static Interface,
    /// What is to replace the dialect's own set.
    characters: Option<WarningCharacters>,
    filter: Filter,
    progress: Progress,
    stage: Stage,
}

impl Gpm {
    pub(super) fn new(interface: &'static Interface, characters: Option<WarningCharacters>) -> Gpm {
        Gpm {
            interface,
            characters,
            filter: Filter::new(interface, None),
            progress: Progress::default(),
            stage: Stage::Scanning,
        }
    }

    /// How a run has ended that reached the end of its text.
    fn verdict(&self, machine: &Machine) -> Result<(), Fault> {
        match progress::count(machine, FAULTS) {
            Some(0) => Ok(()),
            _ => Err(Fault::Recovered {
                program: "the GPM",
                first: self.progress.first_fault.clone(),
            }),
        }
    }
}

impl Procedure for Gpm {
    fn start(&mut self, machine: &mut Machine) -> Next {
        let start = self.filter.start(machine);
        let Some(characters) = self.characters else {
            return start;
        };
        self.stage = Stage::ChangingCharacters;
        machine.reader_mut().mount(characters.tape());
        Next::Enter(CHANGE.address)
    }

    fn wants(&mut self, machine: &mut Machine, stop: Stop) -> Supply {
        self.filter.wants(machine, stop)
    }

    fn give(&mut self, machine: &mut Machine, input: Input) -> Result<(), Fault> {
        self.progress.collect(machine);
        self.filter.give(machine, input)?;
        self.progress.follow(machine);
        Ok(())
    }

    fn stopped(&mut self, machine: &mut Machine, stop: Address) -> Next {
        self.progress.collect(machine);
        let ending = self.interface.stop(stop).map(|stop| stop.ending);
        Next::End(match (self.stage, ending) {
            (Stage::TracingBack, _) => Err(Fault::NeverClosed {
                opened: self.progress.opened.clone(),
                closers: self.characters.map_or(USUAL_CLOSERS, |set| set.closers()),
            }),
            _ if stop == CLOSED.address => {
                // The text has said that it ends here, so no input has been overlooked.
                machine.reader_mut().mount([]);
                self.verdict(machine)
            }
            (_, Some(Ending::Done | Ending::Unfinished)) if self.filter.has_more(machine) => {
                self.stage = Stage::Scanning;
                return Next::Enter(START.address);
            }
            (_, Some(Ending::Done)) => self.verdict(machine),
            (_, Some(Ending::Unfinished)) => {
                self.stage = Stage::TracingBack;
                return Next::Enter(TRACE_BACK.address);
            }
            (_, Some(Ending::Failed)) => Err(Fault::Aborted {
                program: "the GPM",
                place: None,
                opened: self.progress.opened.clone(),
                full_store: (progress::count(machine, FILLED) != Some(0))
                    .then(|| machine.store_size()),
            }),
            _ => return self.filter.stopped(machine, stop),
        })
    }

    fn unread(&self, _: &Machine) -> Option<u64> {
        Some(self.progress.unread())
    }

    fn is_setting_up(&self) -> bool {
        self.stage == Stage::ChangingCharacters
    }

    fn copies_final_newline(&self) -> bool {
        true
    }
}

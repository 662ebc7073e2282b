//! The person at the machine, who mounts tapes, loads them, presses JUMP and collects the output.
//!
//! ```
//! use elliott903::catalogue;
//! use elliott903::machine::Machine;
//! use elliott903::operator::Operator;
//! use elliott903::tape::{Tape, Telecode};
//! use elliott903::word::Address;
//!
//! let mut operator = Operator::new(Machine::default());
//! operator.load(&catalogue::tape("gpm").unwrap())?;
//! operator.mount(Tape::from_text("$BAR,*,6,7;<! Halt !>", Telecode::T900)?);
//! let outcome = operator.enter(Address::new(32))?;
//!
//! assert_eq!(outcome.punched.to_text(Telecode::T900), "42");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod assembler;
mod attendant;
mod error;
pub(crate) mod interface;
pub(crate) mod interrupt;
mod load;
mod pace;
pub(crate) mod reel;
mod run;
mod statistics;

use std::ops::ControlFlow;

use crate::machine::{Machine, Step};
use crate::plot::Plot;
use crate::tape::Tape;
use crate::word::Address;

pub use attendant::Outcome;
pub(crate) use attendant::{Attendant, Collector};
pub use error::Error;
pub(crate) use load::{is_in_loader, is_source_text, read_binary};
pub(crate) use pace::{Pace, TICK};
pub(crate) use statistics::{Phase, PhaseKind};

/// How many rows a program may punch or print, by default, without reading any: 35 full reels.
pub(crate) const OUTPUT_LIMIT: u64 = 1 << 22;

/// Something that sees every instruction, such as a trace or a profile.
pub(crate) trait Watcher {
    /// A load or an entry is about to start.
    fn begin(&mut self, _kind: &PhaseKind) {}

    /// An instruction has been obeyed. Breaking ends the run abnormally.
    fn step(&mut self, machine: &Machine, step: &Step) -> ControlFlow<()>;

    /// The job is over, whether or not it went well.
    fn finish(&mut self) -> Result<(), Error> {
        Ok(())
    }
}

/// A machine, with a record of every load and entry made on it.
pub struct Operator {
    machine: Machine,
    phases: Vec<Phase>,
    /// The instructions that may still be obeyed.
    allowance: u64,
    output_limit: u64,
    real_time: bool,
    watchers: Vec<Box<dyn Watcher>>,
    /// Further figures for the statistics.
    figures: Vec<(&'static str, u64)>,
    /// What other machines have drawn.
    plot: Plot,
}

impl Operator {
    /// Takes charge of a machine.
    pub fn new(machine: Machine) -> Operator {
        Operator {
            machine,
            phases: Vec::new(),
            allowance: u64::MAX,
            output_limit: OUTPUT_LIMIT,
            real_time: false,
            watchers: Vec::new(),
            figures: Vec::new(),
            plot: Plot::default(),
        }
    }

    /// The machine.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The machine, to be changed or replaced.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }

    /// Allows only so many more instructions, over all later loads and entries; `None` is no limit.
    pub fn set_limit(&mut self, instructions: Option<u64>) {
        self.allowance = instructions.unwrap_or(u64::MAX);
    }

    /// Puts a tape in the reader, in place of the one that is there.
    pub fn mount(&mut self, tape: Tape) {
        self.machine.reader_mut().mount(tape);
    }

    /// Reads a self-loading tape under the initial instructions, and runs to a loop stop.
    pub fn load(&mut self, tape: &Tape) -> Result<Outcome, Error> {
        let mut collector = Collector::default();
        let stop = self.load_with("the tape", tape, &mut collector)?;
        Ok(collector.outcome(stop))
    }

    /// Jumps to `address`, and runs to a loop stop.
    pub fn enter(&mut self, address: Address) -> Result<Outcome, Error> {
        let mut collector = Collector::default();
        let stop = self.enter_with(address, &mut collector)?;
        Ok(collector.outcome(stop))
    }

    /// As [`Operator::enter`], with `attendant` tending the devices. Returns the loop stop.
    pub(crate) fn enter_with(
        &mut self,
        address: Address,
        attendant: &mut dyn Attendant,
    ) -> Result<Address, Error> {
        self.machine.jump(address);
        self.run_phase(PhaseKind::Entry(address), attendant)
    }

    pub(crate) fn set_output_limit(&mut self, rows: u64) {
        self.output_limit = rows;
    }

    /// Chooses whether programs take as long as they really did. Loaders never do.
    pub(crate) fn set_real_time(&mut self, real_time: bool) {
        self.real_time = real_time;
    }

    pub(crate) fn watch(&mut self, watcher: impl Watcher + 'static) {
        self.watchers.push(Box::new(watcher));
    }

    /// Tells the watchers that the job is over.
    pub(crate) fn finish(&mut self) -> Result<(), Error> {
        self.watchers.drain(..).try_for_each(|mut w| w.finish())
    }

    /// Every load and entry so far.
    pub(crate) fn phases(&self) -> &[Phase] {
        &self.phases
    }

    /// Adds to the statistics all that another operator has done, as if this one had done it.
    pub(crate) fn take_over(&mut self, other: Operator) {
        self.phases.extend(other.phases);
        self.figures.extend(other.figures);
    }

    /// Records a run that a script has made on a machine of its own.
    pub(crate) fn add_phase(&mut self, phase: Phase) {
        self.phases.push(phase);
    }

    /// The watchers, for a script to borrow.
    pub(crate) fn watchers_mut(&mut self) -> &mut Vec<Box<dyn Watcher>> {
        &mut self.watchers
    }

    /// Everything that has been plotted, to be looked at or added to.
    pub(crate) fn plot(&mut self) -> &mut Plot {
        self.plot.add(self.machine.take_plotted());
        &mut self.plot
    }

    /// Adds a figure, such as `program_words`, to the statistics.
    pub(crate) fn record(&mut self, key: &'static str, figure: u64) {
        self.figures.push((key, figure));
    }

    /// The statistics, as JSON.
    pub(crate) fn statistics(&self) -> String {
        statistics::json(&self.phases, &self.figures)
    }
}

//! Running the machine: how far it may go, why it stopped, and what it counted.

use std::fmt;
use std::ops::{Add, ControlFlow, Sub};

use super::observe::Observer;
use super::store::consecutive;
use super::{DeviceFault, Level, Machine};
use crate::time::Time;
use crate::word::{Address, Instruction};

/// How far one run may go. By default only the output is bounded, at 2^24 items a device.
///
/// The bounds on output count what has not been taken from the machine, and stop the run before
/// the order that would pass them. Take the output and run again to carry on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) instructions: u64,
    pub(super) until: Time,
    pub(crate) punched: usize,
    pub(crate) printed: usize,
    pub(super) plotted: usize,
    pub(super) equal_rows: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            instructions: u64::MAX,
            until: Time::from_tenths(u64::MAX),
            punched: 1 << 24,
            printed: 1 << 24,
            plotted: 1 << 24,
            equal_rows: u64::MAX,
        }
    }
}

impl Limits {
    /// Obey at most `count` instructions in this run.
    #[must_use]
    pub fn instructions(mut self, count: u64) -> Limits {
        self.instructions = count;
        self
    }

    /// Start no instruction once [`Machine::now`] has reached `time`.
    #[must_use]
    pub fn until(mut self, time: Time) -> Limits {
        self.until = time;
        self
    }

    /// Hold at most this many punched rows.
    #[must_use]
    pub fn punched(mut self, rows: usize) -> Limits {
        self.punched = rows;
        self
    }

    /// Hold at most this many characters printed by the program.
    #[must_use]
    pub fn printed(mut self, characters: usize) -> Limits {
        self.printed = characters;
        self
    }

    /// Accept no plotter order while this many strokes are held.
    #[must_use]
    pub fn plotted(mut self, strokes: usize) -> Limits {
        self.plotted = strokes;
        self
    }

    /// Punch at most this many equal rows in succession, counted over all runs since the last
    /// jump. Punching one row for ever is how loaders and test programs report a fault.
    #[must_use]
    pub fn equal_rows(mut self, rows: u64) -> Limits {
        self.equal_rows = rows;
        self
    }
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StopReason {
    /// A jump to itself, the normal end of a program. It is counted once. While a device has an
    /// event to come, such a jump is a wait and the run goes on.
    #[error("loop stop")]
    LoopStop,
    /// [`Limits::instructions`] was reached.
    #[error("instruction limit reached")]
    InstructionLimit,
    /// [`Limits::until`] was reached.
    #[error("time limit reached")]
    TimeLimit,
    /// The reader has no more tape.
    #[error("reader out of tape")]
    ReaderEmpty,
    /// Nothing more has been typed.
    #[error("waiting for the keyboard")]
    KeyboardEmpty,
    /// [`Limits::punched`] was reached.
    #[error("limit on punched tape reached")]
    PunchFull,
    /// [`Limits::equal_rows`] was reached; this is the row.
    #[error("punching row {0} over and over")]
    PunchRepeating(u8),
    /// [`Limits::printed`] was reached.
    #[error("limit on teleprinter output reached")]
    TeleprinterFull,
    /// [`Limits::plotted`] was reached.
    #[error("limit on plotter output reached")]
    PlotterFull,
    /// An attached device is not ready.
    #[error("waiting for a device")]
    DeviceNotReady,
    /// A peripheral cannot obey the order.
    #[error("{0}")]
    DeviceFault(DeviceFault),
    /// Nothing answers this order of function 14 or 15, given as it is after modification.
    #[error("no device answers the order {0}")]
    BadOrder(Instruction),
    /// This address is in a module that is not fitted.
    #[error("no store is fitted at {0}")]
    MissingStore(Address),
    /// The hook given to [`Machine::run_with`] ended the run.
    #[error("breakpoint")]
    Breakpoint,
}

impl From<DeviceFault> for StopReason {
    fn from(fault: DeviceFault) -> StopReason {
        StopReason::DeviceFault(fault)
    }
}

impl StopReason {
    /// A name for machines to read, such as `loop-stop`.
    pub fn name(self) -> &'static str {
        match self {
            StopReason::LoopStop => "loop-stop",
            StopReason::InstructionLimit => "instruction-limit",
            StopReason::TimeLimit => "time-limit",
            StopReason::ReaderEmpty => "reader-empty",
            StopReason::KeyboardEmpty => "keyboard-empty",
            StopReason::PunchFull => "punch-full",
            StopReason::PunchRepeating(_) => "punch-repeating",
            StopReason::TeleprinterFull => "teleprinter-full",
            StopReason::PlotterFull => "plotter-full",
            StopReason::DeviceNotReady => "device-not-ready",
            StopReason::DeviceFault(_) => "device-fault",
            StopReason::BadOrder(_) => "bad-order",
            StopReason::MissingStore(_) => "missing-store",
            StopReason::Breakpoint => "breakpoint",
        }
    }
}

/// The end of a run. An order that could not be obeyed has had no effect and taken no time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stop {
    /// Why the run ended.
    pub reason: StopReason,
    /// The instruction that another run would start with.
    pub address: Address,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.reason {
            StopReason::LoopStop => write!(f, "loop stop at {}", self.address),
            reason => write!(f, "{reason}, at address {}", self.address),
        }
    }
}

/// An instruction that has just been obeyed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Where it was.
    pub address: Address,
    /// What it was.
    pub instruction: Instruction,
    /// The level that it was obeyed on.
    pub level: Level,
    /// Its address after modification.
    pub operand: Address,
    /// The location that it wrote to, leaving aside the advance of S and jumps. For a block
    /// transfer it is the first of [several](Step::writes).
    pub written: Option<Address>,
    /// How many words after that it also wrote.
    pub(super) further_writes: u16,
    /// The processor time that it took.
    pub time: Time,
    /// How long a device held it up.
    pub held: Time,
}

impl Step {
    /// Every location that it wrote to, leaving aside the advance of S and jumps.
    pub fn writes(&self) -> impl Iterator<Item = Address> + use<> {
        let count = self.written.map_or(0, |_| self.further_writes + 1);
        consecutive(self.written.unwrap_or_default(), count)
    }
}

/// Running totals. Subtract an earlier reading from a later to measure what lay between.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Instructions obeyed.
    pub instructions: u64,
    /// Time spent obeying them.
    pub processor: Time,
    /// Time spent held up by devices.
    pub held: Time,
    /// Rows taken from the reader.
    pub reader_rows: u64,
    /// Rows punched.
    pub punch_rows: u64,
}

impl Counters {
    /// Processor time and hold-ups together.
    #[inline]
    pub fn elapsed(&self) -> Time {
        self.processor + self.held
    }

    #[inline]
    pub(super) fn count(&mut self, instructions: u64, processor: Time, held: Time) {
        self.instructions = self.instructions.saturating_add(instructions);
        self.processor += processor;
        self.held += held;
    }
}

impl Add for Counters {
    type Output = Counters;

    fn add(self, more: Counters) -> Counters {
        Counters {
            instructions: self.instructions.saturating_add(more.instructions),
            processor: self.processor + more.processor,
            held: self.held + more.held,
            reader_rows: self.reader_rows.saturating_add(more.reader_rows),
            punch_rows: self.punch_rows.saturating_add(more.punch_rows),
        }
    }
}

impl Sub for Counters {
    type Output = Counters;

    fn sub(self, earlier: Counters) -> Counters {
        Counters {
            instructions: self.instructions.saturating_sub(earlier.instructions),
            processor: self.processor - earlier.processor,
            held: self.held - earlier.held,
            reader_rows: self.reader_rows.saturating_sub(earlier.reader_rows),
            punch_rows: self.punch_rows.saturating_sub(earlier.punch_rows),
        }
    }
}

impl Machine {
    /// Runs from S until something stops the machine.
    pub fn run(&mut self, limits: &Limits) -> Stop {
        self.run_observed(limits, &mut Observer::default())
    }

    /// Runs one instruction at a time, calling `hook` after each: the means to breakpoints,
    /// watchpoints, traces and profiles. Any interrupt has been taken by then, so [`Machine::s`]
    /// is the instruction that comes next. The results are those of [`Machine::run`].
    pub fn run_with(
        &mut self,
        limits: &Limits,
        mut hook: impl FnMut(&Machine, &Step) -> ControlFlow<()>,
    ) -> Stop {
        self.devices.schedule();
        let mut allowed = limits.instructions;
        let reason = loop {
            if let Some(reason) = self.limit_reached(allowed, limits) {
                break reason;
            }
            allowed -= 1;
            match self.step(limits) {
                Err(reason) => break reason,
                Ok(outcome) => match hook(self, &outcome.step) {
                    _ if outcome.loop_stop => break StopReason::LoopStop,
                    ControlFlow::Break(()) => break StopReason::Breakpoint,
                    ControlFlow::Continue(()) => {}
                },
            }
        };
        self.stop(reason)
    }

    #[inline]
    fn limit_reached(&self, allowed: u64, limits: &Limits) -> Option<StopReason> {
        if allowed == 0 {
            Some(StopReason::InstructionLimit)
        } else if self.now() >= limits.until {
            Some(StopReason::TimeLimit)
        } else {
            None
        }
    }

    pub(crate) fn stop(&self, reason: StopReason) -> Stop {
        let address = self.s();
        Stop { reason, address }
    }
}

//! The one place where an operator runs the machine: in slices, between which output is handed
//! over, input is supplied, and the limits and Ctrl-C are looked at.

use std::ops::ControlFlow;

use super::load::is_in_loader;
use super::pace::{Pace, TICK};
use super::{Attendant, Error, Operator, Phase, PhaseKind, interrupt};
use crate::machine::{Counters, Limits, Stop, StopReason};
use crate::word::Address;

/// The most instructions in a slice: some milliseconds' worth.
const SLICE: u64 = 1 << 21;

/// The most rows of output in a slice.
const BATCH: u64 = 1 << 16;

/// A loader that punches one row this often is reporting a wrong sum.
const LOADER_ALARM: u64 = 500;

/// The state of one load or entry.
struct Run {
    loading: bool,
    /// Only the teleprinter or only the punch is used in a slice, which keeps their order known.
    printing: bool,
    /// Whether a row punched over and over may yet be a loader's alarm.
    alarm_is_set: bool,
    /// Rows punched or printed since the last slice that read any.
    unprompted: u64,
    pace: Option<Pace>,
}

impl Operator {
    /// Runs from where the machine stands to a loop stop, and records that as a phase.
    pub(super) fn run_phase(
        &mut self,
        kind: PhaseKind,
        attendant: &mut dyn Attendant,
    ) -> Result<Address, Error> {
        self.watchers.iter_mut().for_each(|w| w.begin(&kind));
        let before = self.machine.counters();
        let loading = matches!(kind, PhaseKind::Load(_));
        let mut run = Run {
            loading,
            printing: false,
            alarm_is_set: loading,
            unprompted: 0,
            pace: self.real_time.then(Pace::start),
        };
        let mut last = None;
        let result = self.run_slices(&mut run, attendant, &mut last);
        let counters = self.machine.counters() - before;
        self.phases.push(Phase::new(kind, counters, last, &result));
        result
    }

    fn run_slices(
        &mut self,
        run: &mut Run,
        attendant: &mut dyn Attendant,
        last: &mut Option<Stop>,
    ) -> Result<Address, Error> {
        loop {
            let stop = *last.insert(self.slice(run));
            let Stop { reason, address } = stop;
            self.hand_over(attendant)?;
            match reason {
                StopReason::LoopStop => return Ok(address),
                _ if interrupt::take() => return Err(Error::Interrupted(address)),
                StopReason::InstructionLimit if self.allowance > 0 => {}
                StopReason::TimeLimit => {}
                StopReason::PunchFull | StopReason::TeleprinterFull => {
                    if run.unprompted >= self.output_limit {
                        let rows = run.unprompted;
                        return Err(Error::Runaway { rows, address });
                    }
                    run.printing = reason == StopReason::TeleprinterFull;
                }
                StopReason::PunchRepeating(_) if !is_in_loader(address) => run.alarm_is_set = false,
                StopReason::ReaderEmpty | StopReason::KeyboardEmpty
                    if attendant.supply(&mut self.machine, stop)? => {}
                _ => return Err(Error::Stopped(stop)),
            }
        }
    }

    fn limits(&self, run: &Run) -> Limits {
        let room = self.output_limit.saturating_sub(run.unprompted).min(BATCH) as usize;
        let mut limits = Limits::default()
            .instructions(self.allowance.min(SLICE))
            .punched(if run.printing { 0 } else { room })
            .printed(if run.printing { room } else { 0 })
            .plotted(self.output_limit.try_into().unwrap_or(usize::MAX));
        if run.alarm_is_set {
            limits = limits.equal_rows(LOADER_ALARM);
        }
        if run.pace.is_some() {
            limits = limits.until(self.machine.now() + TICK);
        }
        limits
    }

    fn slice(&mut self, run: &mut Run) -> Stop {
        let limits = self.limits(run);
        let (before, keys) = (self.machine.counters(), self.machine.keyboard().position());
        let stop = match self.watchers.as_mut_slice() {
            [] => self.machine.run(&limits),
            watchers => self.machine.run_with(&limits, |machine, step| {
                let mut watchers = watchers.iter_mut();
                watchers.try_for_each(|watcher| watcher.step(machine, step))?;
                ControlFlow::Continue(())
            }),
        };
        let used: Counters = self.machine.counters() - before;
        if self.allowance != u64::MAX {
            self.allowance = self.allowance.saturating_sub(used.instructions);
        }
        let has_read = used.reader_rows > 0 || self.machine.keyboard().position() != keys;
        let written = self.machine.punched().len() + self.machine.printed().len();
        run.unprompted = if has_read {
            0
        } else {
            run.unprompted + written as u64
        };
        if let Some(pace) = &mut run.pace
            && !(run.loading && is_in_loader(stop.address))
        {
            pace.spend(used.elapsed());
        }
        stop
    }

    fn hand_over(&mut self, attendant: &mut dyn Attendant) -> Result<(), Error> {
        // Echoed characters come even in a slice of punching, and usually come first.
        let (printed, punched) = (self.machine.take_printed(), self.machine.take_punched());
        if !printed.is_empty() {
            attendant.printed(&printed)?;
        }
        if !punched.is_empty() {
            attendant.punched(&punched)?;
        }
        Ok(())
    }
}

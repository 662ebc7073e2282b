//! The one run loop. It advances the machine for a budget and returns an [`Event`]. It never waits
//! for anything, so a command, a console and a browser can each call it in their own way.

use super::load::{self, is_in_loader};
use super::{Error, Operator, Phase, PhaseKind, Watchers};
use crate::machine::{Counters, Limits, Machine, Stop, StopReason};
use crate::tape::scb::Verdict;
use crate::word::Address;

/// The most instructions in one advance: some milliseconds' worth on the host.
const SLICE: u64 = 1 << 21;

/// The same when a watcher sees each of them, and may write a line for it.
const WATCHED_SLICE: u64 = 1 << 15;

/// The most rows of output in one event.
const BATCH: u64 = 1 << 16;

/// A loader that punches one row this often is reporting a wrong sum.
const LOADER_ALARM: u64 = 500;

/// What came of [`Operator::advance`].
#[derive(Debug)]
pub(crate) enum Event {
    /// The budget is used up, or a slice of it. There is nothing to do but advance again.
    Running,
    /// These rows have been punched.
    Punched(Vec<u8>),
    /// These codes have been sent to the teleprinter.
    Printed(Vec<u8>),
    /// The reader or the keyboard is empty, as the stop says. Fill it and advance again, or else
    /// [`Operator::abandon`] the run.
    Wants(Stop),
    /// The run is over, at a loop stop or for the reason given.
    Stopped(Result<Address, Error>),
}

/// What becomes of the punched tape and the teleprinter's paper during a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Output {
    /// They are taken from the machine and returned as events, in the order that they were made.
    Streamed,
    /// They stay in the machine, where a snapshot holds them and stepping back undoes them.
    Kept,
}

/// A load or an entry that is in progress.
pub(super) struct Run {
    kind: PhaseKind,
    output: Output,
    /// What the host made of the tape that is being loaded, if it is in our own format.
    pub(super) verdict: Option<Verdict>,
    used: Counters,
    /// How the latest slice ended.
    last_stop: Option<Stop>,
    /// Whether that slice's output is still being handed over, so that its stop is yet to be judged.
    is_handing_over: bool,
    /// A streamed slice may use only the teleprinter or only the punch, which keeps their order known.
    is_printing: bool,
    /// Whether a row punched over and over may yet be a loader's alarm.
    alarm_is_set: bool,
    /// Rows punched or printed since the last slice that read any.
    unprompted: u64,
}

impl Operator {
    /// Begins a run from where the machine stands. Any run in progress ends there.
    pub(crate) fn begin(&mut self, kind: PhaseKind, output: Output) {
        self.halt();
        self.watchers.begin(&kind, &self.machine);
        self.run = Some(Run {
            alarm_is_set: output == Output::Streamed && matches!(kind, PhaseKind::Load(_)),
            kind,
            output,
            verdict: None,
            used: Counters::default(),
            last_stop: None,
            is_handing_over: false,
            is_printing: false,
            unprompted: 0,
        });
    }

    /// Jumps to `address`, and begins a run there.
    pub(crate) fn begin_entry(&mut self, address: Address) {
        self.machine.jump(address);
        self.begin(PhaseKind::Entry(address), Output::Streamed);
    }

    /// Begins a run that carries on from where the last one stopped.
    pub(crate) fn restart(&mut self) {
        self.begin(PhaseKind::Entry(self.machine.s()), Output::Streamed);
    }

    /// Whether a run has begun and has not ended.
    pub(crate) fn is_running(&self) -> bool {
        self.run.is_some()
    }

    /// Whether a loader is reading a tape, and has not yet entered the program on it.
    pub(crate) fn is_loading(&self) -> bool {
        let is_load = |run: &Run| matches!(run.kind, PhaseKind::Load(_));
        self.run.as_ref().is_some_and(is_load) && is_in_loader(self.machine.s())
    }

    /// Runs within `budget` until there is something to report.
    pub(crate) fn advance(&mut self, budget: &Limits) -> Event {
        self.advance_with(budget, |machine, limits, watchers| {
            watchers.run(machine, limits, None)
        })
    }

    /// As [`Operator::advance`], with a debugger's `runner` in place of [`Machine::run`]. It must
    /// run the machine by way of the watchers.
    pub(crate) fn advance_with(
        &mut self,
        budget: &Limits,
        runner: impl FnOnce(&mut Machine, &Limits, &mut Watchers) -> Stop,
    ) -> Event {
        let Some(mut run) = self.run.take() else {
            return Event::Stopped(Ok(self.machine.s()));
        };
        let stop = match run.last_stop.filter(|_| run.is_handing_over) {
            Some(stop) => stop,
            None => self.slice(&mut run, budget, runner),
        };
        let output = self.take_output(&run);
        run.is_handing_over = output.is_some();
        match output.unwrap_or_else(|| self.judge(&mut run, stop, budget)) {
            Event::Stopped(result) => Event::Stopped(self.end(run, result)),
            event => {
                self.run = Some(run);
                event
            }
        }
    }

    /// Ends the run where it stands, because of `error`. Returns what to report, which for a load
    /// may be a fault of the tape that the error reveals.
    pub(crate) fn abandon(&mut self, error: Error) -> Error {
        let Some(run) = self.run.take() else {
            return error;
        };
        let fault_of_tape = self.record_phase(run, Some(&error));
        fault_of_tape.unwrap_or(error)
    }

    /// Presses STOP, which ends any run where it stands.
    pub(crate) fn halt(&mut self) {
        if let Some(run) = self.run.take() {
            self.record_phase(run, None);
        }
    }

    /// How the machine last stopped, if only at the end of a slice.
    pub(crate) fn last_stop(&self) -> Option<Stop> {
        match &self.run {
            Some(run) => run.last_stop,
            None => self.phases.last()?.stop,
        }
    }

    fn limits(&mut self, run: &Run, budget: &Limits) -> Limits {
        let slice = if self.is_watched() {
            WATCHED_SLICE
        } else {
            SLICE
        };
        let instructions = budget.instructions.min(self.allowance).min(slice);
        let mut limits = budget.instructions(instructions);
        let room = self.output_limit.saturating_sub(run.unprompted).min(BATCH) as usize;
        if run.alarm_is_set {
            limits = limits.equal_rows(LOADER_ALARM);
        }
        match run.output {
            Output::Streamed => limits
                .punched(if run.is_printing { 0 } else { room })
                .printed(if run.is_printing { room } else { 0 })
                .plotted(self.output_limit.try_into().unwrap_or(usize::MAX)),
            Output::Kept => limits
                .punched(budget.punched.min(self.machine.punched().len() + room))
                .printed(budget.printed.min(self.machine.printed().len() + room)),
        }
    }

    fn slice(
        &mut self,
        run: &mut Run,
        budget: &Limits,
        runner: impl FnOnce(&mut Machine, &Limits, &mut Watchers) -> Stop,
    ) -> Stop {
        let limits = self.limits(run, budget);
        let written = |machine: &Machine| machine.punched().len() + machine.printed().len();
        let machine = &mut self.machine;
        let before = (machine.counters(), machine.keyboard().position());
        let held = written(machine);
        let stop = runner(machine, &limits, &mut self.watchers);

        let used = machine.counters() - before.0;
        let has_read = used.reader_rows > 0 || machine.keyboard().position() != before.1;
        run.unprompted = match has_read {
            true => 0,
            false => run.unprompted + written(machine).saturating_sub(held) as u64,
        };
        run.used = run.used + used;
        if self.allowance != u64::MAX {
            self.allowance = self.allowance.saturating_sub(used.instructions);
        }
        *run.last_stop.insert(stop)
    }

    fn take_output(&mut self, run: &Run) -> Option<Event> {
        let machine = &mut self.machine;
        match run.output {
            Output::Kept => None,
            // Echoed characters come even in a slice of punching, and usually come first.
            _ if !machine.printed().is_empty() => Some(Event::Printed(machine.take_printed())),
            _ if !machine.punched().is_empty() => Some(Event::Punched(machine.take_punched())),
            _ => None,
        }
    }

    /// What the end of a slice means for the run.
    fn judge(&self, run: &mut Run, stop: Stop, budget: &Limits) -> Event {
        let Stop { reason, address } = stop;
        let failed = |error| Event::Stopped(Err(error));
        match reason {
            StopReason::LoopStop => Event::Stopped(Ok(address)),
            StopReason::InstructionLimit if !self.is_spent() => Event::Running,
            StopReason::TimeLimit => Event::Running,
            StopReason::ReaderEmpty | StopReason::KeyboardEmpty => Event::Wants(stop),
            StopReason::PunchFull if self.machine.punched().len() >= budget.punched => {
                failed(Error::Stopped(stop))
            }
            StopReason::TeleprinterFull if self.machine.printed().len() >= budget.printed => {
                failed(Error::Stopped(stop))
            }
            StopReason::PunchFull | StopReason::TeleprinterFull => {
                run.is_printing = reason == StopReason::TeleprinterFull;
                match run.unprompted {
                    rows if rows >= self.output_limit => failed(Error::Runaway { rows, address }),
                    _ => Event::Running,
                }
            }
            StopReason::PunchRepeating(_) if run.alarm_is_set && !is_in_loader(address) => {
                run.alarm_is_set = false;
                Event::Running
            }
            _ => failed(Error::Stopped(stop)),
        }
    }

    fn end(&mut self, run: Run, result: Result<Address, Error>) -> Result<Address, Error> {
        let fault_of_tape = self.record_phase(run, result.as_ref().err());
        fault_of_tape.map_or(result, Err)
    }

    /// Adds a finished run to the statistics. Returns what is wrong with the tape, if it was a load
    /// that shows the tape to be at fault.
    fn record_phase(&mut self, run: Run, error: Option<&Error>) -> Option<Error> {
        let fault_of_tape = match (&run.kind, run.output, error, run.last_stop) {
            (
                PhaseKind::Load(name),
                Output::Streamed,
                None | Some(Error::Stopped(_)),
                Some(stop),
            ) => load::diagnose(name, run.verdict, stop),
            _ => None,
        };
        let phase = Phase::new(run.kind, run.used, run.last_stop, error);
        self.phases.push(phase);
        fault_of_tape
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::word::Instruction;

    /// An operator who has entered these orders, which lie from 8 onwards.
    fn entered(orders: &[(u8, u16)]) -> Operator {
        let mut operator = Operator::new(Machine::default());
        for (at, &(function, address)) in (8..).zip(orders) {
            let order = Instruction::new(false, function, address).into();
            operator.machine.write(Address::new(at), order).unwrap();
        }
        operator.begin_entry(Address::new(8));
        operator
    }

    #[test]
    fn an_endless_program_gives_way_at_the_end_of_each_budget() {
        let mut operator = entered(&[(10, 20), (8, 8)]);
        for turn in 1..=3 {
            let event = operator.advance(&Limits::default().instructions(1000));
            assert!(matches!(event, Event::Running), "{event:?}");
            assert_eq!(operator.machine.counters().instructions, turn * 1000);
        }
        operator.halt();
        assert_eq!(operator.phases()[0].counters.instructions, 3000);
    }

    #[test]
    fn wants_and_output_come_as_events_in_order() {
        let mut operator = entered(&[(15, 2048), (15, 6148), (15, 6144), (15, 6148), (8, 12)]);
        let mut events = Vec::new();
        while operator.is_running() {
            match operator.advance(&Limits::default()) {
                Event::Running => {}
                Event::Wants(stop) => {
                    events.push(stop.to_string());
                    operator.mount(vec![65].into());
                }
                event => events.push(format!("{event:?}")),
            }
        }
        let (want, end) = (
            "reader out of tape, at address 8",
            "Stopped(Ok(Address(12)))",
        );
        let output = ["Printed([65])", "Punched([65])", "Printed([65])"];
        assert_eq!(events, [&[want][..], &output, &[end]].concat());
    }
}

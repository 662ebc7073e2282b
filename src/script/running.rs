//! Running a session's machine, and what each kind of stop means to a script.

use super::fault::{Fault, Kind, Problem};
use super::{Session, Sink, State};
use crate::machine::{Limits, Stop, StopReason};
use crate::operator;
use crate::tape::{self, Format, Tape};

/// SIM900 takes this many equal rows in succession as a program's cry for help.
const EQUAL_ROWS: u64 = 10_000;

impl Session {
    /// RESTART.
    pub(crate) fn start(&mut self) {
        self.activity = Some(State::Running);
        self.switches.unprompted = 0;
    }

    /// Stops for a reason of the driver's, which is reported at the line that started the machine.
    pub(crate) fn abort(&mut self, message: impl std::fmt::Display) -> Fault {
        self.halt();
        self.fault(Problem::new(Kind::Machine, message).fatal())
    }

    /// Runs for at most the instructions and time of `slice`. The state stays `Running` if the
    /// slice merely ran out, or if the machine waits for a person to type.
    pub(crate) fn run(&mut self, slice: &Limits, sink: &mut dyn Sink) -> Result<Stop, Fault> {
        let mut limits = self.bound_output(*slice);
        if let Some(steps) = self.switches.steps {
            limits = limits.instructions(steps.min(slice.instructions));
        }
        let (before, traffic) = (self.machine.counters(), self.traffic());
        let stop = self.drive(&limits, sink);
        let (read, written) = self.traffic();
        self.switches.unprompted = match read == traffic.0 {
            true => self.switches.unprompted + written.saturating_sub(traffic.1),
            false => 0,
        };
        self.last_stop = Some(stop);
        let obeyed = (self.machine.counters() - before).instructions;
        let stepped_out = self.switches.steps.is_some_and(|steps| steps <= obeyed);
        self.switches.steps = (self.switches.steps)
            .filter(|_| !stepped_out)
            .map(|steps| steps - obeyed);
        self.show_paper(sink);

        let goes_on = match stop.reason {
            StopReason::InstructionLimit | StopReason::TimeLimit => !stepped_out,
            StopReason::KeyboardEmpty => self.switches.live_keyboard && self.options.person,
            StopReason::PunchFull => self.room().0 > self.machine.punched().len(),
            StopReason::TeleprinterFull => self.room().1 > self.machine.printed().len(),
            _ => false,
        };
        if !goes_on {
            self.activity = None;
            match self.problem_of(stop) {
                Some(problem) => self.judge(problem, sink)?,
                None => self.announce(stop, sink),
            }
        }
        Ok(stop)
    }

    fn punch_is_ready(&self) -> bool {
        self.punch.is_some() || self.options.loose_punch
    }

    /// How many rows have been read or typed, and how many punched or printed.
    fn traffic(&self) -> (u64, usize) {
        let machine = &self.machine;
        let read = machine.counters().reader_rows + machine.keyboard().position() as u64;
        (read, machine.punched().len() + machine.printed().len())
    }

    /// How long the punched tape and the paper may grow before more is read.
    fn room(&self) -> (usize, usize) {
        let limit = self.options.output_limit.unwrap_or(usize::MAX);
        let more = limit.saturating_sub(self.switches.unprompted);
        let bound = |held: usize| held.saturating_add(more).min(tape::MAX_ROWS);
        let punched = self
            .punch_is_ready()
            .then(|| bound(self.machine.punched().len()));
        (punched.unwrap_or(0), bound(self.machine.printed().len()))
    }

    /// The same limits, with the session's bounds on output.
    pub(super) fn bound_output(&self, limits: Limits) -> Limits {
        let (punched, printed) = self.room();
        let limits = limits.punched(punched).printed(printed);
        limits.equal_rows(EQUAL_ROWS).plotted(self.plot.room())
    }

    /// What is amiss with a stop, if anything, and what to try.
    pub(super) fn problem_of(&mut self, stop: Stop) -> Option<Problem> {
        let problem = |advice: &str| Problem::new(Kind::Machine, format!("{stop}{advice}"));
        let at = stop.address;
        Some(match stop.reason {
            _ if self.was_asked_for(stop) => return None,
            StopReason::LoopStop => return None,
            StopReason::Breakpoint => {
                Problem::new(Kind::Machine, self.debugger.explain(&self.machine, &stop))
            }
            StopReason::InstructionLimit | StopReason::TimeLimit => Problem::new(
                Kind::Machine,
                format!("STEP count used up, at address {at}"),
            ),
            StopReason::PunchFull if !self.punch_is_ready() => {
                let advice = "use ATTACH PTP FILE name, or SELECT OUT TTY";
                let message = format!("the punch has no file, at address {at}; {advice}");
                Problem::new(Kind::Machine, message)
            }
            StopReason::PunchFull | StopReason::TeleprinterFull
                if (self.options.output_limit).is_some_and(|n| self.switches.unprompted >= n) =>
            {
                let (rows, address) = (self.switches.unprompted as u64, at);
                Problem::new(Kind::Machine, operator::Error::Runaway { rows, address }).fatal()
            }
            StopReason::PunchFull | StopReason::TeleprinterFull | StopReason::PlotterFull => {
                problem("; the program seems to be running away").fatal()
            }
            _ if self.switches.nonstop => problem(""),
            StopReason::ReaderEmpty => problem("; ATTACH PTR gives it another tape"),
            StopReason::KeyboardEmpty if self.options.person => {
                problem("; to type, use ATTACH TTY CONSOLE and RESTART")
            }
            StopReason::KeyboardEmpty => problem("; ATTACH TTY INLINE supplies typing"),
            StopReason::PunchRepeating(_) => problem("; loaders signal a bad sum-check so"),
            StopReason::MissingStore(_) => problem("; ON fits more, as in ON 903 16K"),
            StopReason::BadOrder(_) => {
                problem("; magnetic tape, cards and the line printer are not supported")
            }
            _ => problem(""),
        })
    }

    pub(super) fn set_live_keyboard(&mut self, live: bool) {
        self.switches.live_keyboard = live;
        self.machine.settings_mut().echo = !live || self.options.echo;
    }

    /// The person has no more to type, so the machine will stop when it next wants a key.
    pub(crate) fn end_typing(&mut self) {
        self.switches.live_keyboard = false;
    }

    /// Adds text to what has been typed.
    pub(crate) fn type_text(&mut self, text: &str) -> Result<(), Fault> {
        self.send(text).map_err(|problem| self.fault(problem))
    }

    pub(super) fn send(&mut self, text: &str) -> Result<(), Problem> {
        let code = self.switches.telecode;
        let tape = Tape::from_text(text, code).map_err(|error| match error {
            tape::Error::Character { problem, .. } => Problem::script(problem),
            other => other.into(),
        })?;
        let keys = self.keystrokes(Format::Text(code), tape);
        self.machine.keyboard_mut().append(&keys);
        Ok(())
    }

    pub(super) fn show_paper(&mut self, sink: &mut dyn Sink) {
        let (code, nonprinting) = (self.switches.teleprinter_code, self.switches.nonprinting);
        let text = (self.paper).advance(self.machine.printed(), code, nonprinting);
        if !text.is_empty() {
            sink.paper(&text);
        }
    }
}

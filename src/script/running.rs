//! Running a session's machine, and what each kind of stop means to a script.

use super::fault::{Fault, Kind, Problem};
use super::{Session, Sink, State};
use crate::machine::{Limits, Stop, StopReason};
use crate::tape::{self, Format, Tape};

/// SIM900 takes this many equal rows in succession as a program's cry for help.
const EQUAL_ROWS: u64 = 10_000;

impl Session {
    /// RESTART.
    pub(crate) fn start(&mut self) {
        self.activity = Some(State::Running);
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
        let before = self.machine.counters();
        let stop = self.drive(&limits, sink);
        let obeyed = (self.machine.counters() - before).instructions;
        let stepped_out = self.switches.steps.is_some_and(|steps| steps <= obeyed);
        self.switches.steps = (self.switches.steps)
            .filter(|_| !stepped_out)
            .map(|steps| steps - obeyed);
        self.show_paper(sink);

        let goes_on = match stop.reason {
            StopReason::InstructionLimit | StopReason::TimeLimit => !stepped_out,
            StopReason::KeyboardEmpty => self.switches.live_keyboard && self.options.person,
            _ => false,
        };
        if !goes_on {
            self.activity = None;
            self.last_stop = Some(stop);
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

    /// The same limits, with the session's bounds on output.
    pub(super) fn bound_output(&self, limits: Limits) -> Limits {
        let rows = if self.punch_is_ready() {
            tape::MAX_ROWS
        } else {
            0
        };
        let limits = limits.punched(rows).equal_rows(EQUAL_ROWS);
        limits.plotted(self.plot.room())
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

    /// Adds text to what has been typed.
    pub(crate) fn type_text(&mut self, text: &str) -> Result<(), Fault> {
        self.send(text).map_err(|problem| self.fault(problem))
    }

    pub(super) fn send(&mut self, text: &str) -> Result<(), Problem> {
        let code = self.switches.telecode;
        let keys = self.keystrokes(Format::Text(code), Tape::from_text(text, code)?);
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

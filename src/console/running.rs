//! Letting the machine and any script get on, and telling the user when they stop.

use std::time::{Duration, Instant};

use super::programs::READING_TAPE;
use super::{Action, Console, Focus};
use crate::debug::Cause;
use crate::machine::{Limits, Stop, StopReason};
use crate::operator::{Pacer, Speed};
use crate::script::{Fault, State};
use crate::systems::Ending;
use crate::tape::BLANK;
use crate::time::Time;

/// How often the screen is drawn while the machine runs.
const FRAME: Duration = Duration::from_millis(20);

/// The instructions between looks at the wall clock; fewer if each of them may be traced.
const CHUNK: u64 = 1 << 17;
const TRACED_CHUNK: u64 = 1 << 12;

impl Console {
    pub(super) fn is_running(&self) -> bool {
        matches!(self.session.state(), State::Running | State::Script)
    }

    pub(super) fn is_waiting(&self) -> bool {
        self.waiting && self.session.state() == State::Running
    }

    pub(super) fn present_pace(&self) -> Speed {
        match self.loading {
            true => self.pace.for_loading(),
            false => self.pace,
        }
    }

    pub(super) fn set_pace(&mut self, pace: Speed) {
        (self.pace, self.pacer) = (pace, None);
        self.session.real_time = pace != Speed::FlatOut;
    }

    /// The emulated time, as it is to be shown.
    pub(super) fn clock(&self) -> Time {
        match &self.pacer {
            Some(pacer) => pacer.clock(self.present_pace(), self.machine()),
            None => self.machine().now(),
        }
    }

    /// How long after the last [`Console::tick`] the next is due. None is due until there has been
    /// an event if the machine is stopped or waiting.
    pub(super) fn next_tick(&self) -> Option<Duration> {
        let has_commands = !self.pasted.is_empty();
        match self.session.state() {
            State::Running if self.waiting => None,
            State::Running => Some(FRAME),
            State::Script | State::Quit => Some(Duration::ZERO),
            State::Idle | State::Inline if has_commands => Some(Duration::ZERO),
            _ => None,
        }
    }

    /// Does what is due by `now`, or as much of it as fits in a frame.
    pub(super) fn tick(&mut self, now: Instant) {
        let began = Instant::now();
        let mut budget = None;
        while began.elapsed() < FRAME && self.advance(now, &mut budget) {}
        if !self.is_running() || self.waiting {
            (self.pacer, self.loading) = (None, false);
        }
        self.activity.collect(&mut self.session.operator.machine);
    }

    /// Does one piece of work, and says whether there may be more.
    fn advance(&mut self, now: Instant, budget: &mut Option<Limits>) -> bool {
        match self.session.state() {
            State::Running if self.waiting => return false,
            State::Running => {
                let (pace, machine) = (self.present_pace(), &self.session.operator.machine);
                let now = now.saturating_duration_since(self.opened);
                let pacer = self.pacer.get_or_insert(Pacer::start(machine, now));
                let limits = budget.get_or_insert_with(|| pacer.budget(pace, machine, now));
                return self.run_chunk(limits);
            }
            State::Script => self.next_line(),
            State::Idle | State::Inline => match self.pasted.pop_front() {
                Some(line) => self.enter_command(&line),
                None => return false,
            },
            State::Paused => return false,
            State::Quit => {
                self.stop();
                self.perform(Action::Quit);
            }
        }
        *budget = None;
        true
    }

    /// Runs for part of `limits`, which is reduced by that much.
    fn run_chunk(&mut self, limits: &mut Limits) -> bool {
        let settings = self.session.operator.machine.settings_mut();
        (settings.log_transfers, settings.echo) = (true, true);
        let chunk = match self.session.debugger.is_verbose() || self.session.operator.is_watched() {
            true => TRACED_CHUNK,
            false => CHUNK,
        };
        let chunk = chunk.min(limits.instructions);
        let before = self.machine().counters();
        let result = self.session.run(&limits.instructions(chunk), &mut self.log);
        let obeyed = (self.machine().counters() - before).instructions;
        limits.instructions -= obeyed;
        self.activity.collect(&mut self.session.operator.machine);
        self.notice_program();

        // A tape of the user's may enter its program, which should then run at the chosen pace.
        let mut unread = self.machine().reader().remaining().iter();
        if self.loading && self.interface.is_none() && unread.all(|&row| row == BLANK) {
            (self.loading, self.pacer) = (false, None);
        }
        if !self.session.operator.is_loading() {
            self.log.withdraw(READING_TAPE);
        }
        match (self.session.state(), result) {
            (State::Running, Ok(stop)) if stop.reason == StopReason::KeyboardEmpty => self.wait(),
            (State::Running, Ok(stop)) => {
                return stop.reason == StopReason::InstructionLimit && limits.instructions > 0;
            }
            (State::Script, Ok(_)) => return true,
            (State::Idle, Ok(stop)) => self.stopped(stop),
            (_, Ok(_)) => {}
            (_, Err(_)) if self.session.operator.is_spent() => {
                self.stop();
                self.log
                    .complain("The instructions that --limit allows are used up.");
            }
            (_, Err(fault)) => self.failed(&fault),
        }
        false
    }

    fn wait(&mut self) {
        self.waiting = true;
        let at_panel = matches!(self.focus, Focus::Panel) && !self.browser.shown;
        if at_panel && std::mem::take(&mut self.offer_typing) {
            self.focus = Focus::Teleprinter;
            self.log.hint("The program is waiting for you to type.");
        }
    }

    fn stopped(&mut self, stop: Stop) {
        let named = self
            .interface
            .and_then(|program| program.stop(stop.address))
            .map(|stop| (stop.ending, stop.meaning));
        self.browser.code_cursor = None;
        if self.awaits_typed_line() && matches!(named, Some((Ending::Failed, _))) {
            self.abandon_typed_line();
        }
        match (stop.reason, named) {
            (StopReason::LoopStop, _) if self.loading && self.loaded(stop.address) => {}
            (StopReason::LoopStop, _) if self.resume_typed_input() => {}
            (StopReason::LoopStop, Some((ending, meaning))) => {
                let next = match self.awaits_typed_line() {
                    true => "Type another line.",
                    false => "Press g for the entry points.",
                };
                (self.log).hint(format!("Loop stop at {}: {meaning}. {next}", stop.address));
                self.log.message_is_fault = matches!(ending, Ending::Failed | Ending::OutOfStore);
            }
            _ => self.report(stop),
        }
    }

    fn report(&mut self, stop: Stop) {
        let debugger = &self.session.debugger;
        self.log.hint(debugger.explain(self.machine(), &stop));
        // The focus stays where it is: keys meant for the program must not reach the debugger.
        self.browser.shown |= debugger.cause().is_some_and(|c| c != Cause::Arrived);
    }

    fn failed(&mut self, fault: &Fault) {
        self.pasted.clear();
        self.browser.code_cursor = None;
        match self.session.last_stop().filter(|_| fault.was_typed()) {
            Some(stop) if stop.reason == StopReason::ReaderEmpty => self.log.complain(format!(
                "The reader has no more tape, at {}. Press m to mount some, then r.",
                stop.address
            )),
            Some(stop)
                if matches!(
                    stop.reason,
                    StopReason::PunchFull | StopReason::TeleprinterFull
                ) =>
            {
                self.log
                    .complain(format!("{fault}. d and D tear off the tape and the paper."));
            }
            _ => self.log.complain(fault),
        }
    }

    /// Obeys a line from the command prompt, and shows it above its answer.
    pub(super) fn enter_command(&mut self, line: &str) {
        self.log.tell(format!("> {line}"));
        self.log.hint("");
        self.obey(line);
    }

    /// Obeys a line of the command language.
    pub(super) fn obey(&mut self, line: &str) {
        let result = self.session.obey(line, &mut self.log);
        self.after_line(result);
    }

    pub(super) fn next_line(&mut self) {
        let result = self.session.next_line(&mut self.log);
        self.after_line(result);
        if self.session.state() == State::Paused {
            self.log.tell("The script has paused. F5 carries on.");
        }
    }

    fn after_line(&mut self, result: Result<(), Fault>) {
        if let Err(fault) = result {
            self.pasted.clear();
            self.log.complain(fault);
        }
        match (self.session.real_time, self.pace) {
            (true, Speed::FlatOut) => self.set_pace(Speed::TRUE),
            (true, pace) => self.set_pace(pace),
            (false, _) => self.set_pace(Speed::FlatOut),
        }
        (self.punched_text.telecode, self.paper.telecode) = self.session.telecodes();
        self.waiting = false;
        self.notice_program();
    }

    /// STOP, which also abandons any script.
    pub(super) fn stop(&mut self) {
        self.session.halt();
        self.pasted.clear();
        (self.pacer, self.loading, self.waiting) = (None, false, false);
        self.browser.code_cursor = None;
    }

    /// Sets the machine going from where it stands.
    pub(super) fn start(&mut self) {
        self.session.start();
        (self.pacer, self.waiting, self.offer_typing) = (None, false, true);
        self.browser.code_cursor = None;
        self.log.hint("");
    }
}

//! Operating AMBIT/G: its switches, its one tape, and its keyboard.

use std::collections::VecDeque;

use super::store::{self, Switch};
use super::{INTERFACE, Node, REPORT_MARK, STATUS_END, graph};
use crate::machine::{Machine, Stop, StopReason};
use crate::systems::drive::{Fault, Input, Next, Procedure, Supply, Want};
use crate::tape::{HALT, Tape, with_parity};
use crate::word::Address;

/// The key that is pressed to go on after a step. Its echo prints nothing.
const STEP_KEY: u8 = with_parity(6);

/// How a run is to differ from the usual one.
#[derive(Default)]
pub(crate) struct Options {
    /// Whether the debugger is entered whenever interpretation ends.
    pub debug: bool,
    /// A saved status, to be read in place of the hints.
    pub restore: Option<Tape>,
    pub observer: Option<Observer>,
}

/// Is called after each [`Step`], while the machine waits. [`Graph::read`](super::Graph::read)
/// gives it the data. The job returns to its caller after each call.
pub(crate) type Observer = Box<dyn FnMut(&Machine, Step) -> AfterStep>;

/// A rule has been obeyed. The system's rules for calling and returning are not counted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    /// It counts from 1, which is `rule start`, the rule that loads the program.
    pub number: u64,
    pub rule: Node,
    /// Whether it was left by `success`.
    pub succeeded: bool,
}

/// What an [`Observer`] wants next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AfterStep {
    Step,
    /// The program goes on without further steps.
    Run,
    End,
}

pub(super) struct Ambitg {
    options: Options,
    steps: u64,
    asked: Want,
    /// What has been typed and not yet read. The keyboard is given a row at a time, so that it is
    /// empty whenever the machine waits after a step.
    typed: VecDeque<u8>,
}

impl Ambitg {
    pub(super) fn new(options: Options) -> Ambitg {
        Ambitg {
            options,
            steps: 0,
            asked: Want::Data,
            typed: VecDeque::new(),
        }
    }

    fn after_step(&mut self, machine: &mut Machine, rule: Node, succeeded: bool) -> Supply {
        let is_counted = !graph::is_call_or_return(machine, rule);
        if let (true, Some(observer)) = (is_counted, &mut self.options.observer) {
            self.steps += 1;
            let step = Step {
                number: self.steps,
                rule,
                succeeded,
            };
            match observer(machine, step) {
                AfterStep::Step => {}
                AfterStep::Run => Switch::Step.set(machine, false),
                AfterStep::End => return Supply::End(Ok(())),
            }
        }
        machine.keyboard_mut().mount([STEP_KEY]);
        Supply::Filled
    }

    /// The saved status as far as its end, so that nothing after that is taken for the text.
    fn status(&self) -> impl Iterator<Item = u8> + '_ {
        let rows = self.options.restore.as_ref().map_or(&[][..], Tape::rows);
        let end = rows.iter().position(|&row| with_parity(row) == STATUS_END);
        let status = &rows[..end.map_or(rows.len(), |end| end + 1)];
        status.iter().map(|&row| with_parity(row))
    }
}

impl Procedure for Ambitg {
    fn start(&mut self, machine: &mut Machine) -> Next {
        Switch::Debug.set(machine, self.options.debug);
        Switch::Restore.set(machine, self.options.restore.is_some());
        Switch::Step.set(machine, self.options.observer.is_some());
        INTERFACE.prepare(machine)
    }

    fn wants(&mut self, machine: &mut Machine, stop: Stop) -> Supply {
        if stop.reason == StopReason::ReaderEmpty {
            self.asked = Want::Data;
        } else if let Some((rule, succeeded)) = store::stepped(machine) {
            return self.after_step(machine, rule, succeeded);
        } else if let Some(row) = self.typed.pop_front() {
            machine.keyboard_mut().mount([row]);
            return Supply::Filled;
        } else {
            self.asked = Want::Line;
        }
        Supply::Ask(self.asked)
    }

    fn give(&mut self, machine: &mut Machine, input: Input) -> Result<(), Fault> {
        let rows = match input {
            Input::Rows(rows) | Input::Typed(rows) => rows,
            Input::End => vec![HALT],
        };
        match self.asked {
            // The program would not see an erase, and its echo would look like the mark of a report.
            Want::Line => self
                .typed
                .extend(rows.iter().filter(|&&row| row != REPORT_MARK)),
            _ => {
                let tape: Vec<u8> = self.status().chain(rows).chain([HALT]).collect();
                machine.reader_mut().mount(tape);
            }
        }
        Ok(())
    }

    fn stopped(&mut self, machine: &mut Machine, stop: Address) -> Next {
        Next::End(INTERFACE.judge(stop, machine.store_size()))
    }

    /// The program carries on from where it is, and sees the switch before its next cycle.
    fn break_in(&mut self, machine: &mut Machine) -> Option<Address> {
        Switch::Break.set(machine, true);
        Some(machine.s())
    }
}

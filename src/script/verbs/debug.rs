//! Breakpoints, and the one place where a session runs its machine.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::{Outcome, Verb};
use crate::machine::{Limits, Stop};
use crate::script::args::Args;
use crate::script::{Session, Sink};
use crate::word::Address;

pub(super) const VERBS: &[Verb] = &[Verb {
    names: &["BREAK", "B"],
    usage: "BREAK [ON|OFF] [address]...",
    help: "Stops the machine before it obeys the instruction at an address",
    obey: breakpoints,
}];

#[derive(Default)]
pub(in crate::script) struct Debugger {
    breakpoints: BTreeSet<Address>,
    /// Where `RESTART address` is to stop.
    goal: Option<Address>,
}

impl Session {
    pub(in crate::script) fn drive(&mut self, limits: &Limits, _: &mut dyn Sink) -> Stop {
        let Debugger { breakpoints, goal } = &self.debugger;
        if breakpoints.is_empty() && goal.is_none() {
            return self.machine.run(limits);
        }
        self.machine.run_with(limits, |machine, _| {
            match breakpoints.contains(&machine.s()) || *goal == Some(machine.s()) {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        })
    }

    /// Makes the next run end when it reaches this address.
    pub(super) fn run_to(&mut self, goal: Address) {
        self.debugger.goal = Some(goal);
    }

    /// Whether the stop that has ended a run is the one that its command asked for, and no fault.
    pub(in crate::script) fn was_asked_for(&mut self, stop: Stop) -> bool {
        self.debugger.goal.take() == Some(stop.address)
    }

    pub(super) fn forget_debugging(&mut self) {
        self.debugger = Debugger::default();
    }

    /// The address that a name stands for.
    pub(in crate::script) fn symbol(&self, _name: &str) -> Option<Address> {
        None
    }

    /// Answers a `SHOW` that is about debugging.
    pub(super) fn show_debugging(&mut self, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
        if !args.keyword(&["BREAKPOINTS", "B"]) {
            return Err(args.expected("something to show"));
        }
        for address in &self.debugger.breakpoints {
            sink.say(&format!("breakpoint at {address}"));
        }
        Ok(())
    }
}

fn breakpoints(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let on = args.on_or_off().unwrap_or(true);
    if !on && args.is_empty() {
        session.debugger.breakpoints.clear();
    }
    while !args.is_empty() {
        let address = session.address(args)?;
        match on {
            true => session.debugger.breakpoints.insert(address),
            false => session.debugger.breakpoints.remove(&address),
        };
    }
    Ok(())
}

//! The debugger: breakpoints, watchpoints, monitor points, tracing, and stepping either way.
//!
//! It has no commands and no display. Scripts and the console both drive this one.

pub(crate) mod calls;
mod goal;
pub(crate) mod labels;
mod loaded;
mod monitor;
pub(crate) mod profile;
pub(crate) mod symbols;
#[cfg(test)]
mod tests;
mod timeline;
mod trace;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{ControlFlow, RangeInclusive};

use crate::machine::observe::Traps;
use crate::machine::{Limits, Machine, Step, Stop, StopReason};
use crate::operator::{Debugging, Watchers};
use crate::systems::aleph::threaded_step;
use crate::word::{Address, Word};

pub(crate) use goal::Goal;
pub(crate) use loaded::LoadedProgram;
pub(crate) use monitor::{Chain, Region};
pub(crate) use symbols::{SourceLine, Symbols};
use timeline::Timeline;
pub(crate) use trace::{Obeyed, TraceFile};

/// What a watchpoint waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
}

/// Why the debugger stopped the machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The run has reached its [`Goal`].
    Arrived,
    /// The next instruction has a breakpoint.
    Breakpoint,
    /// The step of threaded code that has just been fetched has one.
    Threaded(Address),
    /// The instruction at `by` has read a watched word.
    Read { address: Address, by: Address },
    /// The instruction at `by` has written a watched word, which held `old`.
    Written {
        address: Address,
        by: Address,
        old: Word,
    },
}

/// Everything that the user has asked to be stopped at, or told of.
#[derive(Default)]
pub(crate) struct Points {
    pub breaks: BTreeSet<Address>,
    pub read_watches: BTreeSet<Address>,
    /// Each with the word that was last seen there.
    pub write_watches: BTreeMap<Address, Word>,
    pub monitors: BTreeMap<Address, Vec<Region>>,
    /// For levels 1 to 4.
    pub traced_levels: [bool; 4],
    pub traced_region: Option<RangeInclusive<Address>>,
    /// An instruction after which a line is shown, and what makes that line.
    pub reporter: Option<(Address, Reporter)>,
}

type Reporter = fn(&Machine) -> String;

impl Points {
    fn is_empty(&self) -> bool {
        self.breaks.is_empty()
            && self.read_watches.is_empty()
            && self.write_watches.is_empty()
            && !self.reports()
    }

    /// The breakpoints and watchpoints.
    fn traps(&self, symbols: &Symbols) -> Traps {
        // A step of threaded code is not obeyed, but read.
        let steps = self.breaks.iter().filter(|&&at| symbols.is_constant(at));
        Traps {
            obeyed: self.breaks.clone(),
            read: self.read_watches.iter().chain(steps).copied().collect(),
            written: self.write_watches.keys().copied().collect(),
        }
    }

    fn reports(&self) -> bool {
        !self.monitors.is_empty() || self.traced_levels.contains(&true) || self.reporter.is_some()
    }

    fn traces(&self, step: &Step) -> bool {
        let region = self.traced_region.as_ref();
        self.traced_levels[usize::from(step.level.number()) - 1]
            && region.is_none_or(|region| region.contains(&step.address))
    }

    /// The watched word that `step` read or wrote, if any.
    fn watched(&self, step: &Step) -> Option<(Access, Address)> {
        let reads = matches!(step.instruction.function(), 0..=2 | 4 | 6 | 10 | 12 | 13);
        match step.writes().find(|at| self.write_watches.contains_key(at)) {
            Some(at) => Some((Access::Write, at)),
            _ if reads && self.read_watches.contains(&step.operand) => {
                Some((Access::Read, step.operand))
            }
            _ => None,
        }
    }

    fn cause(&mut self, machine: &Machine, step: &Step) -> Option<Cause> {
        let by = step.address;
        match self.watched(step) {
            Some((Access::Write, address)) => {
                let old = self.write_watches.insert(address, machine.read(address)?)?;
                Some(Cause::Written { address, by, old })
            }
            Some((Access::Read, address)) => Some(Cause::Read { address, by }),
            None if self.breaks.contains(&machine.s()) => Some(Cause::Breakpoint),
            None => threaded_step(step)
                .filter(|at| self.breaks.contains(at))
                .map(Cause::Threaded),
        }
    }
}

/// A debugger for one machine, which it is lent for each run.
#[derive(Default)]
pub(crate) struct Debugger {
    pub points: Points,
    pub symbols: LoadedProgram,
    /// Where the present run is to end, if not at a stop.
    pub goal: Option<Goal>,
    cause: Option<Cause>,
    timeline: Timeline,
    /// Where S was left. A run from there goes on past a breakpoint, but a jump to one stops at it.
    left_at: Option<Address>,
}

impl Debugger {
    /// Runs as [`Machine::run`] does, giving each line of tracing and monitoring to `say`. If the
    /// stop is a [`StopReason::Breakpoint`], [`Debugger::cause`] tells which kind.
    pub fn run(
        &mut self,
        machine: &mut Machine,
        limits: &Limits,
        watchers: &mut Watchers,
        say: &mut dyn FnMut(&str),
    ) -> Stop {
        self.cause = None;
        if machine.s() == Machine::INITIAL_ENTRY {
            self.symbols.notice_load(machine);
        }
        let jumped = self.left_at != Some(machine.s()) && self.goal.is_none();
        if jumped && self.points.breaks.contains(&machine.s()) {
            (self.cause, self.left_at) = (Some(Cause::Breakpoint), Some(machine.s()));
            return machine.stop(StopReason::Breakpoint);
        }
        for (&address, seen) in &mut self.points.write_watches {
            *seen = machine.read(address).unwrap_or_default();
        }

        let mut timeline = std::mem::take(&mut self.timeline);
        let is_idle = self.points.is_empty() && self.goal.is_none();
        let stop = timeline.record(machine, limits, |machine, limits| {
            let traps = self.traps();
            let hook = &mut |machine: &Machine, step: Option<&Step>| match step {
                Some(step) => self.observe(machine, step, say),
                None => self.arrive(machine.s()),
            };
            watchers.run(
                machine,
                limits,
                (!is_idle).then_some(Debugging { traps, hook }),
            )
        });
        self.timeline = timeline;
        self.left_at = Some(stop.address);
        if stop.reason != StopReason::Breakpoint {
            self.cause = None;
        }
        stop
    }

    /// The instructions that must be seen, unless that is all of them.
    fn traps(&self) -> Option<Traps> {
        let mut traps = self.points.traps(&self.symbols);
        traps.obeyed.extend(self.points.monitors.keys());
        (traps.obeyed).extend(self.points.reporter.map(|(address, _)| address));
        match self.goal {
            _ if self.points.traced_levels.contains(&true) => return None,
            None => {}
            Some(Goal::Address(address)) => drop(traps.obeyed.insert(address)),
            Some(_) => return None,
        }
        Some(traps)
    }

    /// The fast path has come to a trapped address.
    fn arrive(&mut self, address: Address) -> ControlFlow<()> {
        self.cause = match self.goal {
            Some(Goal::Address(goal)) if goal == address => Some(Cause::Arrived),
            _ => self
                .points
                .breaks
                .contains(&address)
                .then_some(Cause::Breakpoint),
        };
        self.cause
            .map_or(ControlFlow::Continue(()), |_| ControlFlow::Break(()))
    }

    fn observe(
        &mut self,
        machine: &Machine,
        step: &Step,
        say: &mut dyn FnMut(&str),
    ) -> ControlFlow<()> {
        let monitor = self.points.monitors.get(&step.address);
        if monitor.is_some() || self.points.traces(step) {
            say(&Obeyed::new(machine, step).line(&self.symbols));
        }
        if let Some((_, report)) = self.points.reporter.filter(|(at, _)| *at == step.address) {
            say(&report(machine));
        }
        for region in monitor.into_iter().flatten() {
            self.show_region(machine, region, say);
        }

        let goal = self.goal.as_mut();
        let arrived = goal.is_some_and(|goal| goal.reached(machine, step, &self.symbols));
        self.cause = match self.points.cause(machine, step) {
            None | Some(Cause::Breakpoint) if arrived => Some(Cause::Arrived),
            cause => cause,
        };
        match self.cause {
            Some(_) => ControlFlow::Break(()),
            None => ControlFlow::Continue(()),
        }
    }

    fn show_region(&self, machine: &Machine, region: &Region, say: &mut dyn FnMut(&str)) {
        let Some(addresses) = region.addresses(machine) else {
            return say(&format!("{} leads outside the store", region.written));
        };
        for address in addresses.map(Address::new) {
            if let Some(word) = machine.read(address) {
                say(&self.symbols.word_line(address, word));
            }
        }
    }

    /// Whether a run may have something to write at every instruction.
    pub fn is_verbose(&self) -> bool {
        self.points.reports()
    }

    /// Why the debugger stopped the last run, if it did.
    pub fn cause(&self) -> Option<Cause> {
        self.cause
    }

    /// A stop in words, with labels.
    pub fn explain(&self, machine: &Machine, stop: &Stop) -> String {
        let place = |address| self.symbols.place(address);
        let now = |address| machine.read(address).unwrap_or_default();
        match (stop.reason, self.cause) {
            (_, Some(Cause::Arrived)) => format!("stopped at {}", place(stop.address)),
            (_, Some(Cause::Threaded(step))) => {
                format!("breakpoint at {}, in threaded code", place(step))
            }
            (_, Some(Cause::Read { address, by })) => {
                let (name, word) = (place(address), now(address));
                format!("watchpoint: {name} read by {}: {word}", place(by))
            }
            (_, Some(Cause::Written { address, by, old })) => {
                let (name, new) = (place(address), now(address));
                format!(
                    "watchpoint: {name} written by {}: {old} to {new}",
                    place(by)
                )
            }
            (reason, _) => format!("{reason} at {}", place(stop.address)),
        }
    }

    /// Undoes `count` instructions, or as many as are remembered, and whatever has been done by
    /// hand since the first of them. Returns how many it undid.
    ///
    /// What has been typed is kept, to be read again.
    pub fn back(&mut self, machine: &mut Machine, count: u64) -> u64 {
        let count = count.min(self.timeline.depth());
        let Some(mut earlier) = self.timeline.rewind(count) else {
            return 0;
        };
        let (then, now) = (earlier.keyboard().rows(), machine.keyboard().rows());
        if let Some(typed_since @ [_, ..]) = now.strip_prefix(then) {
            earlier.keyboard_mut().append(typed_since);
        }
        *machine = earlier;
        (self.left_at, self.cause) = (Some(machine.s()), None);
        count
    }

    /// How far back the last instruction is that has a breakpoint or touched a watched word.
    pub fn last_point(&self) -> Option<u64> {
        let points = &self.points;
        self.timeline
            .search(Some(points.traps(&self.symbols)), |step| {
                let mut places = threaded_step(step).into_iter().chain([step.address]);
                places.any(|at| points.breaks.contains(&at)) || points.watched(step).is_some()
            })
    }

    /// How far back the start of the last LOWL statement is.
    pub fn last_statement(&self) -> Option<u64> {
        self.timeline
            .search(None, |step| self.symbols.statement_begun(step).is_some())
    }

    /// The last `count` instructions obeyed, or as many as are remembered, oldest first.
    pub fn history(&self, count: usize) -> Vec<Obeyed> {
        self.timeline.recent(count)
    }

    /// Forgets how the machine came to be as it is.
    pub fn forget_past(&mut self) {
        (self.timeline, self.left_at, self.goal, self.cause) = Default::default();
    }
}

//! The fast path: what [`Machine::run`] does in place of stepping, with exactly the same results.
//!
//! The stepper obeys everything at first. Where it passes often, the path that it takes next is
//! recorded and compiled into a *trace*: straight-line code that runs through jumps, calls and
//! returns, and settles the clock once, where it is left. Traces lead into one another. Whatever is
//! unusual they hand back to the stepper: most transput, interrupts, loop stops, missing store, writes
//! to S, code that changes, and the last instructions before a limit or a device's next event.
//! The 920A, whose addresses and side effects are all its own, is always stepped.
//!
//! | module | job |
//! |---|---|
//! | `cache` | which words are compiled, and when the traces must go |
//! | `compile`, `layout` | from a path to primitives, and from those to cells of code |
//! | `primitive`, `code` | what each primitive does, and the kinds of operand |
//! | `fusion` | the runs of primitives that have a handler to themselves |
//! | `ledger` | what a trace counts for a profile |
//! | `engine`, `meter`, `tables` | running the code, counting, and the memory for both |

mod cache;
mod code;
mod compile;
mod engine;
mod fusion;
mod layout;
mod ledger;
mod meter;
mod primitive;
mod tables;
#[cfg(test)]
mod tests;

use super::costs::Cost;
use super::observe::Observer;
use super::step::ABSOLUTE;
use super::store::REGISTER_WORDS;
use super::transput::{KEYBOARD, PUNCH, READER, TELEPRINTER};
use super::{Limits, Machine, Model, Step, StopReason};
use crate::time::Time;
use crate::word::{Instruction, Word};
use cache::Cache;
use code::{Departure, Target};
use compile::{Context, Visit};
use engine::Processor;
use meter::Meter;
use tables::{Place, Register};

/// The most instructions in a trace.
const LONGEST_TRACE: usize = 120;
/// No instruction in a trace takes longer.
const LONGEST_INSTRUCTION: Time = Time::from_tenths(2048);
/// The most that the meter is allowed at once. It also bounds the stack, should a call between
/// handlers that was expected to be made a jump not be.
const SLICE: u64 = if cfg!(debug_build) { 1024 } else { 16_000 };

const _: () = assert!(SLICE as usize + LONGEST_TRACE <= tables::MOST_FETCHES);

/// A machine's traces. They are no part of its state: a clone starts without them.
#[derive(Default)]
pub(super) struct Traces(Option<Box<Cache>>);

impl Clone for Traces {
    fn clone(&self) -> Traces {
        Traces(None)
    }
}

/// One run on the fast path.
struct Runner<'a, 'o, 'h> {
    machine: &'a mut Machine,
    cache: &'a mut Cache,
    limits: &'a Limits,
    /// How many more instructions may be obeyed.
    allowed: &'a mut u64,
    observer: &'a mut Observer<'o, 'h>,
}

impl Machine {
    /// Runs until a limit is near, taking the instructions obeyed from `allowed`.
    pub(super) fn run_fast(
        &mut self,
        limits: &Limits,
        allowed: &mut u64,
        observer: &mut Observer,
    ) -> Result<(), StopReason> {
        let is_stepped = self.model == Model::E920A || self.settings.trace_interrupts != [false; 3];
        // A trace keeps S and B elsewhere, so nothing sees it use their locations.
        let watched = [&observer.traps.read, &observer.traps.written].map(|words| words.first());
        let watches_registers = watched
            .into_iter()
            .flatten()
            .any(|at| at.index() < REGISTER_WORDS);
        if is_stepped || watches_registers || *allowed <= LONGEST_TRACE as u64 {
            return Ok(());
        }
        let cache = self.traces.0.take();
        let Some(mut cache) = cache.or_else(|| Cache::new(self.context()).map(Box::new)) else {
            return Ok(());
        };
        cache.adopt(self.context());
        cache.verify(self.store.core());
        cache.observe(&observer.traps, observer.costs.as_deref());
        let mut runner = Runner {
            machine: self,
            cache: &mut cache,
            limits,
            allowed,
            observer,
        };
        let result = runner.run();
        if let Some(costs) = &mut observer.costs {
            cache.report(costs);
        }
        self.traces.0 = Some(cache);
        result
    }

    /// Becomes `other`. If that is of the same kind, the memory for traces is kept, which saves
    /// clearing more. The traces in it are checked against the store before any run, as always.
    pub(crate) fn replace_with(&mut self, other: Machine) {
        let old = std::mem::replace(self, other);
        if (old.model, old.store_size()) == (self.model, self.store_size()) {
            self.traces = old.traces;
        }
    }

    /// How many instructions this machine has obeyed without the stepper. It is for tests.
    #[doc(hidden)]
    pub fn instructions_on_fast_path(&self) -> u64 {
        self.traces.0.as_ref().map_or(0, |cache| cache.obeyed)
    }

    #[inline]
    fn context(&self) -> Context {
        Context {
            model: self.model,
            words: self.store.words(),
            initial_instructions: self.store.shows_initial_instructions(),
        }
    }

    /// Where the processor is, unless S has stray bits or an interrupt is waiting.
    #[inline]
    fn place(&self) -> Option<Place> {
        let s = self.s_word();
        let absolute = self.model.is_905() && s.bits() & ABSOLUTE != 0;
        let place = Place::new(self.s(), absolute, self.level());
        (place.s_word() == s && !self.interrupt_waiting()).then_some(place)
    }
}

impl Runner<'_, '_, '_> {
    fn run(&mut self) -> Result<(), StopReason> {
        while !self.is_near_limit() {
            match self.machine.place() {
                Some(place) if self.slice_at(place).is_some() => {
                    let before = *self.allowed;
                    let departure = self.run_traces(place);
                    if *self.allowed < before {
                        self.after_traces()?;
                    }
                    if departure.must_step() {
                        self.step()?;
                    }
                }
                Some(place) => match self.cache.warm(place, self.machine.counters.instructions) {
                    Some(long_enough) => self.record(place, long_enough)?,
                    None => drop(self.step()?),
                },
                None => drop(self.step()?),
            }
        }
        Ok(())
    }

    /// Tells the observer if the traces have led to a trap.
    #[inline]
    fn after_traces(&mut self) -> Result<(), StopReason> {
        let is_trapped = self.cache.is_trapped(self.machine.s());
        match is_trapped && self.observer.show(self.machine, None).is_break() {
            true => Err(StopReason::Breakpoint),
            false => Ok(()),
        }
    }

    /// Whether what is left of the run is all for the stepper.
    #[inline]
    fn is_near_limit(&self) -> bool {
        *self.allowed <= LONGEST_TRACE as u64 || self.machine.now() >= self.limits.until
    }

    /// How long it is until the time limit, or a device's next event. No trace may reach either.
    #[inline]
    fn time_left(&self) -> Time {
        self.limits.until.min(self.machine.devices.next_event) - self.machine.now()
    }

    /// The entry of the trace at `place`, if there is one that may be run now, and the meter's
    /// allowance: the instructions after which a further trace might no longer fit.
    #[inline]
    fn slice_at(&mut self, place: Place) -> Option<(Target, u64)> {
        let (time_left, allowed) = (self.time_left(), *self.allowed);
        let tables = self.cache.tables();
        let entry = tables.entry(place);
        if entry == Target::LEAVE || allowed <= LONGEST_TRACE as u64 {
            return None;
        }
        let in_time = time_left.tenths() / LONGEST_INSTRUCTION.tenths();
        match allowed.min(in_time).saturating_sub(LONGEST_TRACE as u64) {
            // An allowance of one instruction runs one trace.
            0 => (tables.longest_time(entry) < time_left).then_some((entry, 1)),
            margin => Some((entry, margin.min(SLICE))),
        }
    }

    /// Runs traces for as long as one leads to another, and then puts S, B and Q back.
    fn run_traces(&mut self, place: Place) -> Departure {
        let mut tables = self.cache.tables();
        tables.set_register(Register::Q, self.machine.q.bits());
        tables.set_register(Register::B, self.machine.b().bits());
        let mut departure = Departure::to(place);
        while !departure.must_step() {
            let Some((entry, allowance)) = self.slice_at(departure.place()) else {
                break;
            };
            departure = self.run_slice(entry, allowance);
            if departure.must_step() && self.transfer(departure.place()).is_some() {
                departure = Departure::to(departure.place().plus(1));
            }
        }
        let (machine, tables) = (&mut *self.machine, self.cache.tables());
        machine.q = Word::from_bits(tables.register(Register::Q));
        machine.set_b(Word::from_bits(tables.register(Register::B)));
        machine.set_s_word(departure.place().s_word());
        // A transfer may have been held up until after a device's event.
        machine.advance_devices();
        machine.take_interrupt();
        departure
    }

    #[inline(always)]
    fn run_slice(&mut self, entry: Target, allowance: u64) -> Departure {
        let (machine, tables) = (&mut *self.machine, self.cache.tables());
        let start = Meter::allowing(allowance);
        let processor = Processor {
            a: machine.a,
            b: Word::from_bits(tables.register(Register::B)),
            meter: start,
            position: 0,
            core: machine.store.core(),
            tables,
        };
        let (end, timing) = (processor.run(entry), machine.model.timing());
        let Cost {
            instructions,
            processor: time,
            ..
        } = end.since(start, timing);

        let mut tables = self.cache.tables();
        if let Some(costs) = &mut self.observer.costs {
            let mut charged = start;
            for (step, reading) in tables.take_fetches() {
                costs.threaded.charge(reading.since(charged, timing));
                costs.threaded.begin(step);
                charged = reading;
            }
            costs.threaded.charge(end.since(charged, timing));
        }
        let departure = Departure(tables.register(Register::Next));
        machine.a = Word::from_bits(tables.register(Register::A));
        if instructions > 0 {
            machine.levels.deferring = departure.after_function_0();
        }
        machine.counters.count(instructions, time, Time::ZERO);
        *self.allowed -= instructions;
        self.cache.obeyed += instructions;
        departure
    }

    /// Obeys the order at `place` if it is a plain transfer of a row, which needs none of S, B and Q.
    #[inline(always)]
    fn transfer(&mut self, place: Place) -> Option<()> {
        let machine = &mut *self.machine;
        let order = Instruction::from(machine.store.read(place.address()).ok()?);
        if order.function() != 15
            || order.modified()
            || !place.can_be_compiled()
            || self.cache.is_trapped(place.address())
        {
            return None;
        }
        let held = match order.address() {
            z @ (READER | KEYBOARD) => machine.input(z == READER).ok()?,
            z @ (PUNCH | TELEPRINTER) => machine.output(z == PUNCH, self.limits).ok()?,
            _ => return None,
        };
        let time = machine.model.timing().function[15];
        machine.counters.count(1, time, held);
        if let Some(costs) = &mut self.observer.costs {
            costs.add_latest(
                place.address(),
                order,
                Cost {
                    held,
                    ..Cost::of(1, time)
                },
            );
        }
        machine.levels.deferring = false;
        *self.allowed -= 1;
        Some(())
    }

    #[inline]
    fn step(&mut self) -> Result<Visit, StopReason> {
        let outcome = self.machine.step(self.limits)?;
        *self.allowed -= 1;
        match outcome.step.written {
            Some(_) if outcome.step.further_writes > 0 => {
                self.cache.verify(self.machine.store.core());
            }
            Some(address) => self.cache.note_write(address),
            None => {}
        }
        self.cache.adopt(self.machine.context());
        let shown = self.observer.note(self.machine, &outcome.step);
        if outcome.loop_stop {
            return Err(StopReason::LoopStop);
        } else if shown.is_break() {
            return Err(StopReason::Breakpoint);
        } else if outcome.waits && !self.cache.is_trapped(outcome.step.address) {
            self.wait(&outcome.step);
        }
        Ok(Visit {
            address: outcome.step.address,
            instruction: outcome.step.instruction,
            jumped_to: outcome.jumped.then_some(outcome.step.operand),
        })
    }

    /// Counts the further turns of a jump to itself that end before anything
    /// can happen.
    fn wait(&mut self, jump: &Step) {
        let turn = jump.time;
        if self.machine.place().is_some_and(Place::can_be_compiled) {
            let fitting = self.time_left().tenths().saturating_sub(1) / turn.tenths();
            let turns = fitting.min(*self.allowed);
            self.machine.counters.count(turns, turn * turns, Time::ZERO);
            *self.allowed -= turns;
            if let Some(costs) = &mut self.observer.costs {
                costs.add_latest(jump.address, jump.instruction, Cost::of(turns, turn));
            }
            self.cache.obeyed += turns;
        }
    }

    /// Steps along the path from `head`, and compiles it. Once it is `long_enough`, it ends at the start
    /// of any trace.
    #[inline(never)]
    fn record(&mut self, head: Place, long_enough: usize) -> Result<(), StopReason> {
        let context = self.machine.context();
        let mut path = Vec::with_capacity(LONGEST_TRACE);
        loop {
            path.push(self.step()?);
            if self.machine.context() != context {
                return Ok(());
            }
            let known = |place| place == head || self.cache.tables().entry(place) != Target::LEAVE;
            if path.len() == LONGEST_TRACE
                || path.len() >= long_enough && self.machine.place().is_none_or(known)
                || self.is_near_limit()
                || self.machine.level() != head.level()
                || path
                    .last()
                    .is_some_and(|visit| compile::is_transfer(visit.instruction))
            {
                self.cache.compile(head, &path, self.machine.store.core());
                return Ok(());
            }
        }
    }
}

//! The fast path: what [`Machine::run`] does in place of stepping, with exactly the same results.
//!
//! The stepper obeys everything at first. Where it passes often, the path that it takes next is
//! recorded and compiled into a *trace*: straight-line code that runs through jumps, calls and
//! returns, and settles the clock once, where it is left. Traces lead into one another. Whatever is
//! unusual they hand back to the stepper: most transput, interrupts, loop stops, missing store, writes
//! to S, code that changes, and the last instructions before a limit.
//!
//! | module | job |
//! |---|---|
//! | `cache` | which words are compiled, and when the traces must go |
//! | `compile`, `layout` | from a path to primitives, and from those to cells of code |
//! | `primitive` | what each primitive does |
//! | `fusion` | the runs of primitives that have a handler to themselves |
//! | `engine`, `meter`, `tables` | running the code, counting, and the memory for both |

mod cache;
mod compile;
mod engine;
mod fusion;
mod layout;
mod meter;
mod primitive;
mod tables;

use super::step::ABSOLUTE;
use super::transput::{KEYBOARD, PUNCH, READER, TELEPRINTER};
use super::{Limits, Machine, StopReason};
use crate::time::Time;
use crate::word::{Instruction, Word};
use cache::Cache;
use compile::{Context, Visit};
use engine::{Departure, Processor};
use meter::Meter;
use tables::{Place, Register};

/// A path of this many instructions ends at the next start of a trace.
const LONG_ENOUGH: usize = 40;
/// The most instructions in a trace.
const LONGEST_TRACE: usize = 120;
/// No instruction in a trace takes longer.
const LONGEST_INSTRUCTION: Time = Time::from_tenths(2048);
/// The most that the meter is allowed at once. It bounds the stack where calls between handlers
/// are not made jumps.
const SLICE: u64 = if cfg!(debug_assertions) { 1024 } else { 4096 };

/// A machine's traces. They are no part of its state: a clone starts without them.
#[derive(Default)]
pub(super) struct Traces(Option<Box<Cache>>);

impl Clone for Traces {
    fn clone(&self) -> Traces {
        Traces(None)
    }
}

/// One run on the fast path.
struct Runner<'a> {
    machine: &'a mut Machine,
    cache: &'a mut Cache,
    limits: &'a Limits,
    /// How many more instructions may be obeyed.
    allowed: &'a mut u64,
}

impl Machine {
    /// Runs until a limit is near, taking the instructions obeyed from `allowed`.
    pub(super) fn run_fast(
        &mut self,
        limits: &Limits,
        allowed: &mut u64,
    ) -> Result<(), StopReason> {
        if self.settings.trace_interrupts.contains(&true) || self.margin(limits, *allowed) == 0 {
            return Ok(());
        }
        let cache = self.traces.0.take();
        let Some(mut cache) = cache.or_else(|| Cache::new(self.context()).map(Box::new)) else {
            return Ok(());
        };
        cache.adopt(self.context());
        cache.verify(self.store.core());
        let mut runner = Runner {
            machine: self,
            cache: &mut cache,
            limits,
            allowed,
        };
        let result = runner.run();
        self.traces.0 = Some(cache);
        result
    }

    /// After how many instructions a whole trace might no longer fit within the limits.
    #[inline]
    fn margin(&self, limits: &Limits, allowed: u64) -> u64 {
        let in_time = (limits.until - self.now()).tenths() / LONGEST_INSTRUCTION.tenths();
        allowed.min(in_time).saturating_sub(LONGEST_TRACE as u64)
    }

    #[inline]
    fn context(&self) -> Context {
        Context {
            model: self.model,
            level: self.level(),
            words: self.store.words(),
            initial_instructions: self.store.shows_initial_instructions(),
        }
    }

    /// Where the processor is, unless S has stray bits or an interrupt is waiting.
    #[inline]
    fn place(&self) -> Option<Place> {
        let s = self.s_word();
        let place = Place::new(self.s(), self.model.is_905() && s.bits() & ABSOLUTE != 0);
        (place.s_word() == s && !self.interrupt_waiting()).then_some(place)
    }
}

impl Runner<'_> {
    fn run(&mut self) -> Result<(), StopReason> {
        while self.margin() > 0 {
            match self.machine.place() {
                Some(place) if self.cache.tables().entry(place) != 0 => {
                    if self.run_traces(place).must_step() {
                        self.step()?;
                    }
                }
                Some(place) if self.cache.warm(place.address()) => self.record(place)?,
                _ => drop(self.step()?),
            }
        }
        Ok(())
    }

    #[inline]
    fn margin(&self) -> u64 {
        self.machine.margin(self.limits, *self.allowed)
    }

    /// Runs traces for as long as one leads to another, and then puts S, B and Q back.
    fn run_traces(&mut self, place: Place) -> Departure {
        let mut tables = self.cache.tables();
        tables.set_register(Register::Q, self.machine.q.bits());
        tables.set_register(Register::B, self.machine.b().bits());
        let mut departure = Departure::to(place);
        while !departure.must_step() {
            let (entry, margin) = (self.cache.tables().entry(departure.place()), self.margin());
            if entry == 0 || margin == 0 {
                break;
            }
            departure = self.run_slice(entry, margin.min(SLICE));
            if departure.must_step() && self.transfer(departure.place()).is_some() {
                departure = Departure::to(departure.place().plus(1));
            }
        }
        let (machine, tables) = (&mut *self.machine, self.cache.tables());
        machine.q = Word::from_bits(tables.register(Register::Q));
        machine.set_b(Word::from_bits(tables.register(Register::B)));
        machine.set_s_word(departure.place().s_word());
        departure
    }

    #[inline(always)]
    fn run_slice(&mut self, entry: u32, allowance: u64) -> Departure {
        let (machine, tables) = (&mut *self.machine, self.cache.tables());
        let start = Meter::allowing(allowance);
        let processor = Processor {
            a: machine.a,
            b: Word::from_bits(tables.register(Register::B)),
            meter: start,
            position: entry as usize,
            core: machine.store.core(),
            tables,
        };
        let (instructions, time) = processor.dispatch().since(start, machine.model.timing());

        let tables = self.cache.tables();
        let departure = Departure(tables.register(Register::Next));
        machine.a = Word::from_bits(tables.register(Register::A));
        if instructions > 0 {
            machine.levels.deferring = departure.after_function_0();
        }
        machine.counters.count(instructions, time, Time::ZERO);
        *self.allowed -= instructions;
        departure
    }

    /// Obeys the order at `place` if it is a plain transfer of a row, which needs none of S, B and Q.
    #[inline(always)]
    fn transfer(&mut self, place: Place) -> Option<()> {
        let machine = &mut *self.machine;
        let order = Instruction::from(machine.store.read(place.address()).ok()?);
        if order.function() != 15 || order.modified() || !place.can_be_compiled() {
            return None;
        }
        let held = match order.address() {
            z @ (READER | KEYBOARD) => machine.input(z == READER).ok()?,
            z @ (PUNCH | TELEPRINTER) => machine.output(z == PUNCH, self.limits).ok()?,
            _ => return None,
        };
        let time = machine.model.timing().function[15];
        machine.counters.count(1, time, held);
        machine.levels.deferring = false;
        *self.allowed -= 1;
        Some(())
    }

    #[inline]
    fn step(&mut self) -> Result<Visit, StopReason> {
        let outcome = self.machine.step(self.limits)?;
        *self.allowed -= 1;
        if let Some(address) = outcome.step.written {
            self.cache.note_write(address);
        }
        self.cache.adopt(self.machine.context());
        if outcome.loop_stop {
            return Err(StopReason::LoopStop);
        }
        Ok(Visit {
            address: outcome.step.address,
            instruction: outcome.step.instruction,
            jumped_to: outcome.jumped.then_some(outcome.step.operand),
        })
    }

    /// Steps along the path from `head`, and compiles it.
    #[inline(never)]
    fn record(&mut self, head: Place) -> Result<(), StopReason> {
        let context = self.machine.context();
        let mut path = Vec::with_capacity(LONGEST_TRACE);
        loop {
            path.push(self.step()?);
            if self.machine.context() != context {
                return Ok(());
            }
            let known = |place| place == head || self.cache.tables().entry(place) != 0;
            if path.len() == LONGEST_TRACE
                || path.len() >= LONG_ENOUGH && self.machine.place().is_none_or(known)
                || self.margin() == 0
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

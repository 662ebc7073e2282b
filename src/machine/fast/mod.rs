//! The fast path: what [`Machine::run`] does in place of stepping, with exactly the same results.
//!
//! The stepper obeys everything at first. Where it passes often, the path that it takes next is
//! recorded and compiled into a *trace*: straight-line code that runs through jumps, calls and
//! returns, and settles the clock once, where it is left. Traces lead into one another. Whatever is
//! unusual they hand back to the stepper: transput, interrupts, loop stops, missing store, S used
//! as a variable, code that changes, and the last instructions before a limit.
//!
//! | module | job |
//! |---|---|
//! | `cache` | which words are compiled, and when the traces must go |
//! | `compile` | from a path to primitives, and from those to cells of code |
//! | `primitive` | what each primitive does |
//! | `fusion` | the runs of primitives that have a handler to themselves |
//! | `engine`, `meter`, `tables` | running the code, counting, and the memory for both |

mod cache;
mod compile;
mod engine;
mod fusion;
mod meter;
mod primitive;
mod tables;

use super::step::ABSOLUTE;
use super::{Limits, Machine, StopReason};
use crate::time::Time;
use crate::word::Word;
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
/// The most that the meter is allowed at once. It bounds the stack of an unoptimised build.
const SLICE: u64 = 1024;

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
        loop {
            let margin = self.machine.margin(self.limits, *self.allowed);
            if margin == 0 {
                return Ok(());
            }
            if let Some(place) = self.machine.place() {
                let entry = self.cache.tables().entry(place);
                if entry != 0 {
                    let departure = self.run_traces(entry, margin.min(SLICE));
                    if !departure.must_step() {
                        continue;
                    }
                } else if self.cache.warm(place.address()) {
                    self.record(place)?;
                    continue;
                }
            }
            self.step()?;
        }
    }

    #[inline]
    fn run_traces(&mut self, entry: u32, allowance: u64) -> Departure {
        let machine = &mut *self.machine;
        let start = Meter::allowing(allowance);
        let (a, b) = (machine.a, machine.b());
        let mut tables = self.cache.tables();
        tables.set_register(Register::Q, machine.q.bits());
        let processor = Processor {
            tables,
            core: machine.store.core(),
            position: entry as usize,
            a,
            b,
            meter: start,
        };
        let (instructions, time) = processor.dispatch().since(start, machine.model.timing());

        let tables = self.cache.tables();
        let departure = Departure(tables.register(Register::Next));
        machine.a = Word::from_bits(tables.register(Register::A));
        machine.q = Word::from_bits(tables.register(Register::Q));
        machine.set_b(Word::from_bits(tables.register(Register::B)));
        machine.set_s_word(departure.place().s_word());
        if instructions > 0 {
            machine.levels.deferring = departure.after_function_0();
        }
        machine.counters.instructions = machine.counters.instructions.saturating_add(instructions);
        machine.counters.processor += time;
        *self.allowed -= instructions;
        departure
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
            instruction: outcome.step.instruction,
            jumped_to: outcome.jumped.then_some(outcome.step.operand),
        })
    }

    /// Steps along the path from `head`, and compiles it.
    #[inline(never)]
    fn record(&mut self, head: Place) -> Result<(), StopReason> {
        let context = self.machine.context();
        let mut path = Vec::new();
        loop {
            path.push(self.step()?);
            if self.machine.context() != context {
                return Ok(());
            }
            let known = |place| place == head || self.cache.tables().entry(place) != 0;
            if path.len() == LONGEST_TRACE
                || path.len() >= LONG_ENOUGH && self.machine.place().is_none_or(known)
                || self.machine.margin(self.limits, *self.allowed) == 0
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

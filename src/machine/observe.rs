//! Runs that a debugger or a profile looks on at, without leaving the fast path.

use std::collections::BTreeSet;
use std::ops::{AddAssign, ControlFlow};

use super::{Limits, Machine, Step, Stop};
use crate::time::Time;
use crate::word::{Address, Word};

/// The instructions that an observer must be shown, by the addresses that they are at or use.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Traps {
    /// It is also told when the machine arrives at one of these, before the instruction is obeyed.
    pub obeyed: BTreeSet<Address>,
    pub read: BTreeSet<Address>,
    pub written: BTreeSet<Address>,
}

/// What some instructions cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cost {
    pub instructions: u64,
    pub processor: Time,
    pub held: Time,
}

impl Cost {
    #[inline]
    pub(crate) fn of_step(step: &Step) -> Cost {
        Cost {
            held: step.held,
            ..Cost::of(1, step.time)
        }
    }

    /// The cost of so many instructions that each take `time`, and are not held up.
    pub(super) fn of(instructions: u64, time: Time) -> Cost {
        Cost {
            instructions,
            processor: time * instructions,
            held: Time::ZERO,
        }
    }

    pub(crate) fn elapsed(self) -> Time {
        self.processor + self.held
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Cost) {
        self.instructions += other.instructions;
        self.processor += other.processor;
        self.held += other.held;
    }
}

/// For each address, the cost of what has been obeyed there, and one of those instructions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Costs(Vec<(Cost, Word)>);

impl Costs {
    #[inline]
    pub(super) fn add(&mut self, address: Address, instruction: Word, cost: Cost) {
        if self.0.len() <= address.index() {
            self.0.resize(address.index() + 1, Default::default());
        }
        let entry = &mut self.0[address.index()];
        entry.0 += cost;
        entry.1 = instruction;
    }

    #[inline]
    pub(crate) fn add_step(&mut self, step: &Step) {
        self.add(step.address, step.instruction.into(), Cost::of_step(step));
    }

    /// The addresses at which anything has been obeyed, in order.
    pub(crate) fn obeyed(&self) -> impl Iterator<Item = (Address, Cost, Word)> {
        let words = (0..=u16::MAX).map(Address::new).zip(&self.0);
        let all = words.map(|(address, &(cost, word))| (address, cost, word));
        all.filter(|(_, cost, _)| cost.instructions > 0)
    }
}

/// Is shown the machine after an instruction, or with `None` on its arrival at a trap. Breaking ends
/// the run, as a breakpoint.
pub(crate) type Hook<'a> = dyn FnMut(&Machine, Option<&Step>) -> ControlFlow<()> + 'a;

/// Whatever looks on at a run.
#[derive(Default)]
pub(crate) struct Observer<'a, 'h> {
    /// The hook is shown at least the instructions that these name, and perhaps others.
    pub traps: Traps,
    pub hook: Option<&'a mut Hook<'h>>,
    /// Where every instruction is to be counted. Such a run must be limited to 2^26 instructions,
    /// since the traces keep their counts in 32 bits.
    pub costs: Option<&'a mut Costs>,
}

impl Observer<'_, '_> {
    /// Counts and shows an instruction that the stepper has obeyed.
    #[inline]
    pub(super) fn note(&mut self, machine: &Machine, step: &Step) -> ControlFlow<()> {
        if let Some(costs) = &mut self.costs {
            costs.add_step(step);
        }
        self.show(machine, Some(step))
    }

    #[inline]
    pub(super) fn show(&mut self, machine: &Machine, step: Option<&Step>) -> ControlFlow<()> {
        (self.hook.as_mut()).map_or(ControlFlow::Continue(()), |hook| hook(machine, step))
    }
}

impl Machine {
    /// As [`Machine::run`], with `observer` looking on.
    pub(crate) fn run_observed(&mut self, limits: &Limits, observer: &mut Observer) -> Stop {
        self.devices.schedule();
        let mut allowed = limits.instructions;
        match self.run_fast(limits, &mut allowed, observer) {
            Ok(()) => self.run_with(&limits.instructions(allowed), |machine, step| {
                observer.note(machine, step)
            }),
            Err(reason) => self.stop(reason),
        }
    }
}

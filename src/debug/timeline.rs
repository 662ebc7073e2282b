//! The machine's past, kept as copies of it taken now and then.
//!
//! A machine is deterministic, so any earlier moment can be had again by running a copy forward.
//! The past is a list of stretches, each a copy and the number of instructions that followed it.
//! A new stretch begins when the last is long enough, or when anything at all has been done to the
//! machine by hand: that is found by comparison, so nobody has to report it.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::Obeyed;
use crate::machine::observe::Traps;
use crate::machine::{Limits, Machine, Step, Stop, StopReason};
use crate::operator::{Debugging, Watchers};

/// The length of a full stretch for each word of store, so that copying costs little at any size.
const INSTRUCTIONS_A_WORD: u64 = 64;

/// The most instructions remembered: some 25 minutes of a 903, which can be searched in a second.
const DEPTH: u64 = 1 << 26;

/// Roughly how many bytes the copies may take. The oldest go first.
const BUDGET: usize = 32 << 20;

struct Stretch {
    start: Machine,
    length: u64,
    /// The bytes that `start` does not share with the copy before it.
    weight: usize,
}

#[derive(Default)]
pub(super) struct Timeline {
    stretches: VecDeque<Stretch>,
    weight: usize,
    /// The machine as the last stretch left it.
    end: Option<Machine>,
}

impl Timeline {
    /// Runs the machine by means of `run`, remembering the way.
    pub fn record(
        &mut self,
        machine: &mut Machine,
        limits: &Limits,
        mut run: impl FnMut(&mut Machine, &Limits) -> Stop,
    ) -> Stop {
        let full = machine.store_size().words() as u64 * INSTRUCTIONS_A_WORD;
        let mut allowed = limits.instructions;
        let untouched = self.end.take().is_some_and(|end| end.same_state(machine));
        let mut current = match self.pop_last_if(|last| untouched && last.length < full) {
            Some(last) => last,
            None => self.begin(machine),
        };
        loop {
            let before = machine.counters().instructions;
            let stop = run(
                machine,
                &limits.instructions(allowed.min(full - current.length)),
            );
            let obeyed = machine.counters().instructions - before;
            current.length += obeyed;
            allowed -= obeyed;
            self.push(current);
            if stop.reason != StopReason::InstructionLimit || allowed == 0 {
                self.end = Some(machine.clone());
                return stop;
            }
            current = self.begin(machine);
        }
    }

    fn begin(&self, machine: &Machine) -> Stretch {
        let mut start = machine.clone();
        start.take_transfers();
        let tape = machine.reader().rows();
        let last = self.stretches.back();
        let shared = last.is_some_and(|last| std::ptr::eq(last.start.reader().rows(), tape));
        let weight = 4 * machine.store_size().words()
            + if shared { 0 } else { tape.len() }
            + machine.keyboard().rows().len()
            + machine.peripheral_bytes_beyond(last.map(|last| &last.start))
            + roll_weight(machine.punched().len(), 1)
            + roll_weight(machine.printed().len(), 1)
            + roll_weight(machine.plotted().len(), 16);
        Stretch {
            start,
            length: 0,
            weight,
        }
    }

    fn push(&mut self, stretch: Stretch) {
        self.pop_last_if(|last| last.length == 0);
        self.weight += stretch.weight;
        self.stretches.push_back(stretch);
        while (self.weight > BUDGET || self.depth() > DEPTH) && self.stretches.len() > 2 {
            self.weight -= self.stretches.pop_front().map_or(0, |old| old.weight);
        }
    }

    fn pop_last_if(&mut self, wanted: impl FnOnce(&Stretch) -> bool) -> Option<Stretch> {
        self.stretches.back().filter(|last| wanted(last))?;
        let last = self.stretches.pop_back()?;
        self.weight -= last.weight;
        Some(last)
    }

    /// How many instructions can be undone.
    pub fn depth(&self) -> u64 {
        self.stretches.iter().map(|stretch| stretch.length).sum()
    }

    /// The machine as it was about to obey the `count`th last instruction, which with all after it
    /// is forgotten. There is none unless `count` is from 1 to [`Timeline::depth`].
    pub fn rewind(&mut self, mut count: u64) -> Option<Machine> {
        if !(1..=self.depth()).contains(&count) {
            return None;
        }
        while let Some(undone) = self.pop_last_if(|last| last.length < count) {
            count -= undone.length;
        }
        let last = self.stretches.back_mut()?;
        last.length -= count;
        let mut machine = last.start.clone();
        replay(&mut machine, last.length, Machine::run);
        self.end = Some(machine.clone());
        Some(machine)
    }

    /// The last `count` instructions, or as many as are remembered, oldest first.
    pub fn recent(&self, count: usize) -> Vec<Obeyed> {
        let mut recent = Vec::new();
        for stretch in self.stretches.iter().rev() {
            let wanted = stretch.length.min((count - recent.len()) as u64);
            if wanted > 0 {
                let mut machine = stretch.start.clone();
                replay(&mut machine, stretch.length - wanted, Machine::run);
                let mut earlier = Vec::new();
                observe(&mut machine, wanted, |machine, step| {
                    earlier.push(Obeyed::new(machine, step));
                });
                recent.splice(..0, earlier);
            }
        }
        recent
    }

    /// How far back the latest instruction is for which `wanted` holds: 1 is the last obeyed.
    /// It must be one that the `traps` catch, if any are given.
    pub fn search(&self, traps: Option<Traps>, wanted: impl Fn(&Step) -> bool) -> Option<u64> {
        let mut later = 0;
        for stretch in self.stretches.iter().rev() {
            let end = stretch.start.counters().instructions + stretch.length;
            let mut found = None;
            let mut look = |machine: &Machine, step: Option<&Step>| {
                if step.is_some_and(&wanted) {
                    found = Some(later + end - machine.counters().instructions + 1);
                }
                ControlFlow::Continue(())
            };
            replay(
                &mut stretch.start.clone(),
                stretch.length,
                |machine, limits| {
                    let (traps, hook) = (traps.clone(), &mut look);
                    Watchers::default().run(machine, limits, Some(Debugging { traps, hook }))
                },
            );
            if found.is_some() {
                return found;
            }
            later += stretch.length;
        }
        None
    }
}

/// A copy of a roll has its own last piece, and a pointer to each of the others.
fn roll_weight(items: usize, item_bytes: usize) -> usize {
    items % 4096 * item_bytes + items / 256
}

/// Obeys `count` instructions that were obeyed once before, going on past any loop stops.
fn replay(machine: &mut Machine, count: u64, mut run: impl FnMut(&mut Machine, &Limits) -> Stop) {
    let all = usize::MAX;
    let limits = Limits::default().punched(all).printed(all).plotted(all);
    let end = machine.counters().instructions + count;
    let left = |machine: &Machine| limits.instructions(end - machine.counters().instructions);
    while run(machine, &left(machine)).reason == StopReason::LoopStop {}
}

fn observe(machine: &mut Machine, count: u64, mut observer: impl FnMut(&Machine, &Step)) {
    replay(machine, count, |machine, limits| {
        machine.run_with(limits, |machine, step| {
            observer(machine, step);
            ControlFlow::Continue(())
        })
    });
}

//! The four priority levels.
//!
//! Levels 1 to 3 each have a latch, set by an interrupt and cleared when the level is terminated.
//! The processor runs on the highest level whose latch is set, or else on level 4.

use super::{Machine, Model, StoreSize};
use crate::word::Address;

/// A priority level. Level 1 is the highest, and compares as the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// The level that JUMP starts on.
    One,
    /// The level of most peripherals.
    Two,
    /// The lowest level that can be interrupted to.
    Three,
    /// The base level.
    Four,
}

impl Level {
    pub(super) const ALL: [Level; 4] = [Level::One, Level::Two, Level::Three, Level::Four];

    /// The level with this number, from 1 to 4.
    pub fn new(number: u8) -> Option<Level> {
        Level::ALL.get(usize::from(number).checked_sub(1)?).copied()
    }

    /// The level's number, from 1 to 4.
    pub const fn number(self) -> u8 {
        self as u8 + 1
    }

    /// Where the level keeps S.
    #[inline]
    pub const fn s_location(self) -> Address {
        Address::new(2 * self as u16)
    }

    /// Where the level keeps B.
    #[inline]
    pub const fn b_location(self) -> Address {
        Address::new(2 * self as u16 + 1)
    }
}

#[derive(Clone, PartialEq)]
pub(super) struct Levels {
    pub(super) current: Level,
    pub(super) latched: [bool; 3],
    /// The last order was function 0, so an interrupt must wait for one more.
    pub(super) deferring: bool,
}

impl Default for Levels {
    fn default() -> Levels {
        Levels {
            current: Level::One,
            latched: [true, false, false],
            deferring: false,
        }
    }
}

impl Levels {
    pub(super) fn latch(&mut self, level: Level, set: bool) {
        if let Some(latch) = self.latched.get_mut(level as usize) {
            *latch = set;
        }
    }

    pub(super) fn is_latched(&self, level: Level) -> bool {
        self.latched.get(level as usize) == Some(&true)
    }

    #[inline]
    fn highest_latched(&self) -> Level {
        match self.latched {
            [true, _, _] => Level::One,
            [_, true, _] => Level::Two,
            [_, _, true] => Level::Three,
            _ => Level::Four,
        }
    }
}

impl Machine {
    /// The level that the processor is on.
    #[inline]
    pub fn level(&self) -> Level {
        self.levels.current
    }

    /// Presses the interrupt button of a level from 1 to 3. The processor changes to it as soon as
    /// it may; a level that is already running or waiting takes no notice.
    pub fn interrupt(&mut self, level: Level) {
        self.levels.latch(level, true);
        self.take_interrupt();
    }

    /// Latches the levels above this one that are switched to trace.
    pub(super) fn raise_trace_interrupts(&mut self) {
        for (level, traced) in Level::ALL.into_iter().zip(self.settings.trace_interrupts) {
            if traced && level < self.level() {
                self.levels.latch(level, true);
            }
        }
    }

    /// Whether a level above this one is latched.
    #[inline]
    pub(super) fn interrupt_waiting(&self) -> bool {
        self.levels.highest_latched() < self.level()
    }

    /// Changes to a higher level if one is due, and says whether it did.
    #[inline]
    pub(super) fn take_interrupt(&mut self) -> bool {
        let due = !self.levels.deferring && self.interrupt_waiting();
        if due {
            self.counters.processor += self.model.timing().interrupt;
            self.change_level();
        }
        due
    }

    /// The order `15 7168`.
    pub(super) fn terminate(&mut self) {
        let again = self.level() == Level::Two && self.devices.peripherals.interrupts_again();
        self.levels.latch(self.level(), again);
        self.change_level();
        if self.model != Model::Generic900 && self.store.size() > StoreSize::MIN {
            self.store.show_initial_instructions(false);
        }
    }

    fn change_level(&mut self) {
        let next = self.levels.highest_latched();
        if self.model.is_905() {
            self.store.set_register(self.level().s_location(), self.s);
            self.s = self.store.register(next.s_location());
        }
        self.levels.current = next;
    }
}

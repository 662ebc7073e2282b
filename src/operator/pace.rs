//! Keeping the machine's clock in step with the one on the wall.
//!
//! The host reads its own clock, and does its own waiting. This is only the arithmetic.

use std::time::Duration;

use crate::machine::{Limits, Machine};
use crate::time::Time;

/// If the host has been away for longer than this, the machine does not race to catch up.
const LONGEST_GAP: Duration = Duration::from_millis(250);

/// How fast the machine runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Speed {
    /// So many instructions a second.
    Orders(u32),
    /// So many hundredths of true speed.
    Percent(u32),
    FlatOut,
}

impl Speed {
    pub const TRUE: Speed = Speed::Percent(100);
    const HURRIED: Speed = Speed::Percent(3000);

    /// From slowest to fastest, each with its name.
    const ALL: [(Speed, &str); 8] = [
        (Speed::Orders(1), "1 order/s"),
        (Speed::Orders(10), "10 orders/s"),
        (Speed::Percent(1), "1/100 speed"),
        (Speed::Percent(10), "1/10 speed"),
        (Speed::TRUE, "true speed"),
        (Speed::Percent(1000), "10x speed"),
        (Speed::Percent(10_000), "100x speed"),
        (Speed::FlatOut, "flat out"),
    ];

    fn rank(self) -> usize {
        let mut all = Speed::ALL.iter();
        all.position(|&(speed, _)| speed == self)
            .unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        match self {
            Speed::HURRIED => "30x speed",
            _ => Speed::ALL[self.rank()].1,
        }
    }

    /// The speed for loading a tape: hurried, unless the user has slowed the machine to watch it.
    pub fn for_loading(self) -> Speed {
        match self {
            Speed::Percent(100..3000) => Speed::HURRIED,
            _ => self,
        }
    }

    pub fn faster(self) -> Speed {
        Speed::ALL.get(self.rank() + 1).map_or(self, |next| next.0)
    }

    pub fn slower(self) -> Speed {
        Speed::ALL[self.rank().saturating_sub(1)].0
    }
}

/// Where a paced run has got to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pacer {
    /// The wall clock, counted from any moment that the host likes.
    last: Duration,
    /// What the machine's clock should read. An order that is held up carries it past this.
    due: Time,
    /// Instructions that are due, in billionths.
    owed: u64,
}

impl Pacer {
    const BILLION: u64 = 1_000_000_000;

    pub fn start(machine: &Machine, now: Duration) -> Pacer {
        Pacer {
            last: now,
            due: machine.now(),
            owed: Pacer::BILLION,
        }
    }

    /// How far the machine should run, now that the wall clock says `now`.
    pub fn budget(&mut self, speed: Speed, machine: &Machine, now: Duration) -> Limits {
        let gap = now.saturating_sub(self.last).min(LONGEST_GAP);
        let nanos = gap.as_nanos() as u64;
        self.last = now;
        match speed {
            Speed::Orders(rate) => {
                self.owed += nanos * u64::from(rate);
                let whole = self.owed / Pacer::BILLION;
                self.owed %= Pacer::BILLION;
                Limits::default().instructions(whole)
            }
            Speed::Percent(percent) => {
                // A host too slow for this speed runs up no debt.
                let from = self.due.min(machine.now());
                self.due = from + Time::from_tenths(nanos * u64::from(percent) / 10_000);
                Limits::default().until(self.due)
            }
            Speed::FlatOut => Limits::default(),
        }
    }

    /// What the machine's clock should read.
    pub fn due(&self) -> Time {
        self.due
    }

    /// The time to show, which runs smoothly through a hold-up.
    pub fn clock(&self, speed: Speed, machine: &Machine) -> Time {
        match speed {
            Speed::Percent(_) => self.due.min(machine.now()),
            _ => machine.now(),
        }
    }
}

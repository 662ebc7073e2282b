//! Keeping the machine's clock in step with the one on the wall.

use std::time::{Duration, Instant};

use crate::machine::{Limits, Machine};
use crate::time::Time;

/// If the host has been away for longer than this, the machine does not race to catch up.
const LONGEST_GAP: Duration = Duration::from_millis(250);

/// How fast the machine runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Pace {
    /// So many instructions a second.
    Orders(u32),
    /// So many hundredths of true speed.
    Percent(u32),
    FlatOut,
}

impl Pace {
    pub const TRUE: Pace = Pace::Percent(100);
    const HURRIED: Pace = Pace::Percent(3000);

    /// From slowest to fastest, each with its name.
    const ALL: [(Pace, &str); 8] = [
        (Pace::Orders(1), "1 order/s"),
        (Pace::Orders(10), "10 orders/s"),
        (Pace::Percent(1), "1/100 speed"),
        (Pace::Percent(10), "1/10 speed"),
        (Pace::TRUE, "true speed"),
        (Pace::Percent(1000), "10x speed"),
        (Pace::Percent(10_000), "100x speed"),
        (Pace::FlatOut, "flat out"),
    ];

    fn rank(self) -> usize {
        let mut all = Pace::ALL.iter();
        all.position(|&(pace, _)| pace == self).unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        match self {
            Pace::HURRIED => "30x speed",
            _ => Pace::ALL[self.rank()].1,
        }
    }

    /// The pace for loading a tape: hurried, unless the user has slowed the machine to watch it.
    pub fn for_loading(self) -> Pace {
        match self {
            Pace::Percent(100..3000) => Pace::HURRIED,
            _ => self,
        }
    }

    pub fn faster(self) -> Pace {
        Pace::ALL.get(self.rank() + 1).map_or(self, |next| next.0)
    }

    pub fn slower(self) -> Pace {
        Pace::ALL[self.rank().saturating_sub(1)].0
    }
}

/// Where a paced run has got to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pacer {
    last: Instant,
    /// What the machine's clock should read. An order that is held up carries it past this.
    due: Time,
    /// Instructions that are due, in billionths.
    owed: u64,
}

impl Pacer {
    const BILLION: u64 = 1_000_000_000;

    pub fn start(machine: &Machine, now: Instant) -> Pacer {
        Pacer {
            last: now,
            due: machine.now(),
            owed: Pacer::BILLION,
        }
    }

    /// How far the machine should run, now that the wall clock says `now`.
    pub fn allowance(&mut self, pace: Pace, machine: &Machine, now: Instant) -> Limits {
        let gap = now.saturating_duration_since(self.last).min(LONGEST_GAP);
        let nanos = gap.as_nanos() as u64;
        self.last = now;
        match pace {
            Pace::Orders(rate) => {
                self.owed += nanos * u64::from(rate);
                let whole = self.owed / Pacer::BILLION;
                self.owed %= Pacer::BILLION;
                Limits::default().instructions(whole)
            }
            Pace::Percent(percent) => {
                // A host too slow for this pace runs up no debt.
                let from = self.due.min(machine.now());
                self.due = from + Time::from_tenths(nanos * u64::from(percent) / 10_000);
                Limits::default().until(self.due)
            }
            Pace::FlatOut => Limits::default(),
        }
    }

    /// The time to show, which runs smoothly through a hold-up.
    pub fn clock(&self, pace: Pace, machine: &Machine) -> Time {
        match pace {
            Pace::Percent(_) => self.due.min(machine.now()),
            _ => machine.now(),
        }
    }
}

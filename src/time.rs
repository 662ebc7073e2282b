//! Emulated time.

use std::ops::{Add, AddAssign, Mul, Sub};

use serde::{Deserialize, Serialize};

/// An instant or a span on the machine's clock, in whole tenths of a microsecond.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(transparent)]
pub struct Time(u64);

impl Time {
    /// No time at all.
    pub const ZERO: Time = Time(0);

    /// So many tenths of a microsecond.
    #[inline]
    pub const fn from_tenths(tenths: u64) -> Time {
        Time(tenths)
    }

    /// So many milliseconds.
    #[inline]
    pub const fn from_millis(millis: u64) -> Time {
        Time(millis.saturating_mul(10_000))
    }

    /// The exact value, in tenths of a microsecond.
    #[inline]
    pub const fn tenths(self) -> u64 {
        self.0
    }

    /// The value in microseconds.
    pub fn micros(self) -> f64 {
        self.0 as f64 / 10.0
    }

    /// The value in seconds.
    pub fn seconds(self) -> f64 {
        self.0 as f64 / 1e7
    }
}

impl Add for Time {
    type Output = Time;

    #[inline]
    fn add(self, other: Time) -> Time {
        Time(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Time {
    #[inline]
    fn add_assign(&mut self, other: Time) {
        *self = *self + other;
    }
}

impl Mul<u64> for Time {
    type Output = Time;

    #[inline]
    fn mul(self, times: u64) -> Time {
        Time(self.0.saturating_mul(times))
    }
}

/// The span between two times; zero if the second is the later.
impl Sub for Time {
    type Output = Time;

    #[inline]
    fn sub(self, other: Time) -> Time {
        Time(self.0.saturating_sub(other.0))
    }
}

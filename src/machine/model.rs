//! The models of the 900 series, their store sizes and their instruction times.
//!
//! The times are those collected by Terry Froggatt, from "Instruction Times" in chapter 10 of
//! Andrew Herbert's manual for the Elliott 900 simulator.

use std::fmt;
use std::str::FromStr;

use crate::time::Time;

/// A computer of the 900 series. It parses from and prints as `903`, `905`, `905-slow` or `900`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// The 903 or 920B.
    #[default]
    E903,
    /// The 905 or 920C, with a 1 µs store.
    E905,
    /// The 905 or 920C, with a 2 µs store.
    E905Slow,
    /// No real machine, but the one that Froggatt's and Hunter's simulators present: a 903
    /// without side effects on Q, whose initial instructions are ordinary store.
    Generic900,
}

/// A name that is not one of the models or store sizes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected {0}")]
pub struct UnknownHardware(&'static str);

impl Model {
    #[inline]
    pub(super) fn is_905(self) -> bool {
        matches!(self, Model::E905 | Model::E905Slow)
    }

    /// Whether modification and the conditional jumps leave their address in Q.
    #[inline]
    pub(super) fn spoils_q(self) -> bool {
        self == Model::E903
    }

    /// Whether function 12 leaves the old sign of A in the lowest bit of Q.
    #[inline]
    pub(super) fn product_keeps_sign(self) -> bool {
        self != Model::Generic900
    }

    #[inline]
    pub(super) fn timing(self) -> &'static Timing {
        match self {
            Model::E903 | Model::Generic900 => &TIMING_903,
            Model::E905 => &TIMING_905,
            Model::E905Slow => &TIMING_905_SLOW,
        }
    }
}

impl FromStr for Model {
    type Err = UnknownHardware;

    fn from_str(name: &str) -> Result<Model, UnknownHardware> {
        match name.to_ascii_lowercase().as_str() {
            "903" | "920b" | "arch9000" => Ok(Model::E903),
            "905" | "920c" | "arch9050" => Ok(Model::E905),
            "905-slow" => Ok(Model::E905Slow),
            "900" => Ok(Model::Generic900),
            _ => Err(UnknownHardware("903, 905, 905-slow or 900")),
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Model::E903 => "903",
            Model::E905 => "905",
            Model::E905Slow => "905-slow",
            Model::Generic900 => "900",
        })
    }
}

/// From one to eight modules of 8,192 words. It parses from and prints as `8K` to `64K`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StoreSize(u8);

impl StoreSize {
    /// The basic 8K.
    pub const MIN: StoreSize = StoreSize(1);
    /// The full 64K.
    pub const MAX: StoreSize = StoreSize(8);
    pub(super) const MODULE: usize = 8192;

    /// The size that is exactly this many words, if there is one.
    pub fn from_words(words: usize) -> Option<StoreSize> {
        let mut sizes = (1..=8).map(StoreSize);
        sizes.find(|size| size.words() == words)
    }

    /// The number of words.
    #[inline]
    pub const fn words(self) -> usize {
        self.0 as usize * StoreSize::MODULE
    }
}

impl Default for StoreSize {
    fn default() -> StoreSize {
        StoreSize::MIN
    }
}

impl FromStr for StoreSize {
    type Err = UnknownHardware;

    fn from_str(text: &str) -> Result<StoreSize, UnknownHardware> {
        let number = text.strip_suffix(['K', 'k']).unwrap_or(text).parse();
        let size = number
            .ok()
            .and_then(|number: u16| StoreSize::from_words(usize::from(number) * 1024));
        size.ok_or(UnknownHardware("8K, 16K, 24K, 32K, 40K, 48K, 56K or 64K"))
    }
}

impl fmt::Display for StoreSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}K", self.words() / 1024))
    }
}

/// A model's column in the table of instruction times.
pub(super) struct Timing {
    /// By function. For 7 and 9 the jump is taken; for 14 the shift is of no places.
    pub function: [Time; 16],
    pub modification: Time,
    /// What modification adds to a conditional jump that is not taken.
    pub idle_modification: Time,
    /// Function 7 with A positive.
    pub positive: Time,
    /// Function 7 with A negative, and function 9 with A not negative.
    pub not_taken: Time,
    pub shift_place: Time,
    pub block_transfer: Time,
    pub block_word: Time,
    pub interrupt: Time,
    pub terminate: Time,
    /// The 905's orders `15 7169` to `15 7177`, without a skip.
    pub extra: [Time; 9],
    pub skip: Time,
}

const fn tenths<const N: usize>(values: [u64; N]) -> [Time; N] {
    let mut times = [Time::ZERO; N];
    let mut index = 0;
    while index < N {
        times[index] = Time::from_tenths(values[index]);
        index += 1;
    }
    times
}

const TIMING_903: Timing = Timing {
    function: tenths([
        285, 240, 270, 235, 240, 235, 235, 265, 240, 260, 240, 316, 765, 795, 220, 205,
    ]),
    modification: Time::from_tenths(65),
    idle_modification: Time::from_tenths(65),
    positive: Time::from_tenths(215),
    not_taken: Time::from_tenths(200),
    shift_place: Time::from_tenths(30),
    block_transfer: Time::from_tenths(235),
    block_word: Time::from_tenths(95),
    interrupt: Time::ZERO,
    terminate: Time::from_tenths(205),
    extra: [Time::ZERO; 9],
    skip: Time::ZERO,
};

const TIMING_905: Timing = Timing {
    function: tenths([
        36, 24, 33, 33, 24, 33, 24, 12, 12, 12, 36, 33, 102, 193, 29, 55,
    ]),
    modification: Time::from_tenths(12),
    idle_modification: Time::ZERO,
    positive: Time::from_tenths(12),
    not_taken: Time::from_tenths(12),
    shift_place: Time::from_tenths(9),
    block_transfer: Time::from_tenths(38),
    block_word: Time::from_tenths(55),
    interrupt: Time::from_tenths(36),
    terminate: Time::from_tenths(74),
    extra: tenths([29, 53, 37, 37, 37, 41, 41, 37, 37]),
    skip: Time::from_tenths(9),
};

const TIMING_905_SLOW: Timing = Timing {
    function: tenths([
        66, 44, 53, 53, 44, 53, 44, 22, 22, 22, 56, 53, 122, 213, 39, 65,
    ]),
    modification: Time::from_tenths(22),
    idle_modification: Time::ZERO,
    positive: Time::from_tenths(22),
    not_taken: Time::from_tenths(22),
    shift_place: Time::from_tenths(9),
    block_transfer: Time::from_tenths(48),
    block_word: Time::from_tenths(65),
    interrupt: Time::from_tenths(56),
    terminate: Time::from_tenths(114),
    extra: tenths([49, 83, 57, 47, 47, 61, 61, 57, 57]),
    skip: Time::from_tenths(9),
};

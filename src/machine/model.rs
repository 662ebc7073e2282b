//! The models of the 900 series, how they differ, and their store sizes.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::step::MODULE_BITS;
use super::timing::{self, Timing};
use super::transput::{READER, TERMINATE};
use crate::word::Instruction;

/// A computer of the 900 series. It parses from and prints as `903`, `905`, `905-slow`, `920A`,
/// `920M`, `920M-slow` or `900`.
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
    /// The 920A or 901, the first of the series, with 4K or 8K.
    E920A,
    /// The 920M, with a 2 µs store of up to 32K.
    E920M,
    /// The 920M, with a 5 µs store of up to 32K.
    E920MSlow,
}

/// A name that is not one of the models or store sizes.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected {0}")]
pub struct UnknownHardware(&'static str);

impl Model {
    /// Whether this model can have a store of this size.
    ///
    /// # Errors
    /// If it cannot. The error says what it can have.
    pub fn check_store(self, size: StoreSize) -> Result<(), UnknownHardware> {
        let (sizes, in_words) = self.stores();
        match sizes.contains(&size) {
            true => Ok(()),
            false => Err(UnknownHardware(in_words)),
        }
    }

    pub(super) fn nearest_store(self, size: StoreSize) -> StoreSize {
        let (sizes, _) = self.stores();
        size.clamp(*sizes.start(), *sizes.end())
    }

    fn stores(self) -> (RangeInclusive<StoreSize>, &'static str) {
        match self {
            Model::E920A => (StoreSize(4)..=StoreSize(8), "4K or 8K on a 920A"),
            Model::E920M | Model::E920MSlow => (
                StoreSize(8)..=StoreSize(32),
                "8K, 16K, 24K or 32K on a 920M",
            ),
            _ => (
                StoreSize::MIN..=StoreSize::MAX,
                "8K, 16K and so on to 64K; only a 920A has 4K",
            ),
        }
    }

    /// The bits that an address has.
    #[inline]
    pub(super) fn address_bits(self) -> u16 {
        match self {
            Model::E920A => !MODULE_BITS,
            _ => u16::MAX,
        }
    }

    /// The address of the order with which the initial instructions read tape.
    pub(super) fn initial_reader(self) -> u16 {
        match self {
            Model::E920A => 4094,
            _ => READER,
        }
    }

    /// The addresses with which function 15 terminates the level. Beyond its own, a 903 halts.
    pub(super) fn terminating_orders(self) -> RangeInclusive<u16> {
        match self {
            Model::E903 | Model::Generic900 => TERMINATE..=7183,
            Model::E905 | Model::E905Slow => TERMINATE..=TERMINATE,
            Model::E920A | Model::E920M | Model::E920MSlow => TERMINATE..=8191,
        }
    }

    /// Whether it has the multiplexor, magnetic tape, the card reader and the line printer. Only
    /// the 903 does.
    pub fn has_peripherals(self) -> bool {
        self == Model::E903
    }

    pub(super) fn has_on_line_adaptor(self) -> bool {
        self == Model::E903 || self.is_905()
    }

    pub(super) fn has_plotter(self) -> bool {
        !matches!(self, Model::E920A | Model::E920M | Model::E920MSlow)
    }

    #[inline]
    pub(super) fn is_905(self) -> bool {
        matches!(self, Model::E905 | Model::E905Slow)
    }

    /// Whether an instruction puts its address N in Q, as a side effect of modification or of a
    /// conditional jump. The 920M's modification is known to change Q; that it leaves N is assumed.
    #[inline]
    pub(super) fn leaves_address_in_q(self, instruction: Instruction) -> bool {
        let (modified, function) = (instruction.modified(), instruction.function());
        match self {
            Model::E903 => modified || matches!(function, 7 | 9),
            Model::E920M | Model::E920MSlow => modified || function == 7,
            _ => false,
        }
    }

    /// Whether function 12 leaves the old sign of A in the lowest bit of Q.
    #[inline]
    pub(super) fn product_keeps_sign(self) -> bool {
        self != Model::Generic900
    }

    #[inline]
    pub(super) fn timing(self) -> &'static Timing {
        match self {
            Model::E903 | Model::Generic900 => &timing::TIMING_903,
            Model::E905 => &timing::TIMING_905,
            Model::E905Slow => &timing::TIMING_905_SLOW,
            Model::E920A => &timing::TIMING_920A,
            Model::E920M => &timing::TIMING_920M,
            Model::E920MSlow => &timing::TIMING_920M_SLOW,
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
            "920a" | "901" => Ok(Model::E920A),
            "920m" => Ok(Model::E920M),
            "920m-slow" => Ok(Model::E920MSlow),
            _ => Err(UnknownHardware(
                "903, 905, 905-slow, 920A, 920M, 920M-slow or 900",
            )),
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
            Model::E920A => "920A",
            Model::E920M => "920M",
            Model::E920MSlow => "920M-slow",
        })
    }
}

/// From one to eight modules of 8,192 words, or the half module that only a 920A can have. It
/// parses from and prints as `4K`, or `8K` to `64K`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StoreSize(u8);

impl StoreSize {
    /// The basic 8K, which is the least for any model but the 920A.
    pub const MIN: StoreSize = StoreSize(8);
    /// The full 64K.
    pub const MAX: StoreSize = StoreSize(64);

    /// The size that is exactly this many words, if there is one.
    pub fn from_words(words: usize) -> Option<StoreSize> {
        let mut sizes = [4, 8, 16, 24, 32, 40, 48, 56, 64]
            .map(StoreSize)
            .into_iter();
        sizes.find(|size| size.words() == words)
    }

    /// The number of words.
    #[inline]
    pub const fn words(self) -> usize {
        self.0 as usize * 1024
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

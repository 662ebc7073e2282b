//! The 903's 18-bit words, its store addresses, and a word read as an instruction.

use std::fmt;
use std::ops::BitAnd;

use serde::{Deserialize, Deserializer, Serialize};

/// An 18-bit two's complement word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize)]
#[serde(transparent)]
pub struct Word(u32);

impl Word {
    /// All bits clear.
    pub const ZERO: Word = Word(0);
    pub(crate) const MASK: u32 = 0o777_777;
    pub(crate) const SIGN: u32 = 0o400_000;

    /// The word with the low 18 of these bits.
    #[inline]
    pub const fn from_bits(bits: u32) -> Word {
        Word(bits & Word::MASK)
    }

    /// The word congruent to `value` modulo 2^18.
    #[inline]
    pub const fn wrapping(value: i32) -> Word {
        Word::from_bits(value as u32)
    }

    /// The bits, as a number from 0 to 262,143.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// The value, from −131,072 to 131,071.
    #[inline]
    pub const fn signed(self) -> i32 {
        (self.0 ^ Word::SIGN) as i32 - Word::SIGN as i32
    }
}

impl<'de> Deserialize<'de> for Word {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Word, D::Error> {
        match u32::deserialize(deserializer)? {
            bits @ 0..=Word::MASK => Ok(Word(bits)),
            _ => Err(serde::de::Error::custom("a word has only 18 bits")),
        }
    }
}

/// The bits that are set in both, as function 6 collates them.
impl BitAnd for Word {
    type Output = Word;

    #[inline]
    fn bitand(self, other: Word) -> Word {
        Word(self.0 & other.0)
    }
}

impl From<Address> for Word {
    #[inline]
    fn from(address: Address) -> Word {
        Word(address.0.into())
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.signed().fmt(f)
    }
}

/// A place in a store of up to 64K words.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct Address(u16);

impl Address {
    /// The address with this number.
    #[inline]
    pub const fn new(number: u16) -> Address {
        Address(number)
    }

    /// The address as a number.
    #[inline]
    pub const fn get(self) -> u16 {
        self.0
    }

    /// The address as an index into a store.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A word read as an order: the modifier bit, four function bits and a 13-bit address.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction(Word);

impl Instruction {
    /// The instruction with the low 4 bits of `function` and the low 13 of `address`.
    #[inline]
    pub const fn new(modified: bool, function: u8, address: u16) -> Instruction {
        let bits = (modified as u32) << 17 | (function as u32 & 15) << 13 | (address as u32 & 8191);
        Instruction(Word(bits))
    }

    /// Whether B is added to the address.
    #[inline]
    pub const fn modified(self) -> bool {
        self.0.0 & Word::SIGN != 0
    }

    /// The function, from 0 to 15.
    #[inline]
    pub const fn function(self) -> u8 {
        (self.0.0 >> 13 & 15) as u8
    }

    /// The address field N, from 0 to 8191.
    #[inline]
    pub const fn address(self) -> u16 {
        (self.0.0 & 8191) as u16
    }
}

impl From<Word> for Instruction {
    #[inline]
    fn from(word: Word) -> Instruction {
        Instruction(word)
    }
}

impl From<Instruction> for Word {
    #[inline]
    fn from(instruction: Instruction) -> Word {
        instruction.0
    }
}

/// As SIR writes it: `/4 100`.
impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stroke = if self.modified() { "/" } else { "" };
        f.pad(&format!("{stroke}{} {}", self.function(), self.address()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_survives_reading_as_a_number_and_as_an_instruction() {
        for word in (0..=Word::MASK).map(Word::from_bits) {
            assert_eq!(Word::wrapping(word.signed()), word);
            let order = Instruction::from(word);
            let rebuilt = Instruction::new(order.modified(), order.function(), order.address());
            assert_eq!(Word::from(rebuilt), word);
        }
    }

    #[test]
    fn minus_three_is_the_first_initial_instruction() {
        assert_eq!(
            Instruction::from(Word::wrapping(-3)).to_string(),
            "/15 8189"
        );
    }
}

//! The elements that a SIR text is made of.

use std::fmt;

use super::MODULE;
use super::fault::Span;
use crate::word::{Instruction, Word};

/// The characters of a name that count.
pub(super) const NAME_LENGTH: usize = 6;

/// The first six characters of a name, padded with spaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Name([u8; NAME_LENGTH]);

impl Name {
    /// The name that these ASCII letters and digits spell.
    pub fn new(spelling: impl IntoIterator<Item = u8>) -> Name {
        let mut name = [b' '; NAME_LENGTH];
        for (place, character) in spelling.into_iter().enumerate() {
            if let Some(slot) = name.get_mut(place) {
                *slot = character.to_ascii_uppercase();
            }
        }
        Name(name)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(String::from_utf8_lossy(&self.0).trim_end())
    }
}

/// What an address is counted from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Base {
    /// `200`
    Zero,
    /// `3;`
    Block,
    /// `;+2`
    Here,
    /// `NAME+2`
    Name(Name),
}

/// An address as it is written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reference {
    pub base: Base,
    pub offset: i32,
    pub span: Span,
}

/// The place `offset` words on from `base`, counting round within `base`'s module.
pub(super) fn displace(base: u32, offset: i32) -> u32 {
    base - base % MODULE + base.wrapping_add_signed(offset) % MODULE
}

/// `word` with `amount` added to its address field, modulo 8192.
pub(super) fn add_to_address(word: Word, amount: u32) -> Word {
    Word::from_bits(displace(word.bits(), (amount % MODULE) as i32))
}

/// The address part of an instruction.
#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    Address(Reference),
    /// `+5`
    Literal(Word),
    /// `=8 1;`
    LiteralInstruction(Instruction, Reference),
}

#[derive(Debug)]
pub(super) enum Element {
    Label(Name),
    /// `NAME=123`
    Assignment(Name, u32),
    Constant(Word),
    /// `@NAME`
    Address(Reference),
    /// The modifier and function, with an address of 0, and the operand.
    Instruction(Instruction, Operand),
    /// `'4 NAME@`
    Obeyed(Instruction, Reference),
    /// `[`
    Block,
    /// A name in a `[ ]` list, and whether it has a `"`.
    Listed(Name, bool),
    /// `>5`
    Skip(u32),
    /// `^address`
    Patch(Reference),
    /// `$`
    Restore,
    /// `*19`
    Options(u32),
    /// `<`
    Entry,
    /// `%`
    End,
    /// Something that has been reported. It takes a word's room.
    Faulty,
}

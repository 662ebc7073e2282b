//! Everything that running traces consult, in one array.
//!
//! One array needs one host register, and its fixed size lets the compiler drop every bounds
//! check. It starts as zeros, so the host maps only the pages that are used.
//!
//! ```text
//! | code | registers | entries: where each place's trace starts | access: flags for each word |
//! ```

use crate::machine::Level;
use crate::machine::step::ABSOLUTE;
use crate::machine::store::REGISTER_WORDS;
use crate::time::Time;
use crate::word::{Address, Word};

/// How many cells of code there is room for.
pub(super) const CODE_CELLS: usize = 1 << 18;
/// The gap lets a handler read its operands without a check, wherever it starts.
const REGISTERS: usize = CODE_CELLS + 64;
const ENTRIES: usize = REGISTERS + 64;
const ACCESS: usize = ENTRIES + Place::COUNT;
const CELLS: usize = ACCESS + (1 << 16);

const WRITABLE: u32 = 1;
const READABLE: u32 = 2;

/// What the traces keep in memory, and what they hand back when they leave.
#[derive(Clone, Copy)]
pub(super) enum Register {
    Q,
    /// Takes the writes that are to leave Q alone.
    NotQ,
    A,
    /// Also holds B during a planted order.
    B,
    /// The [`Place`] that comes next, with the flags of [`Departure`](super::engine::Departure).
    Next,
    /// How many words above the eight that hold S and B may be read without looking at their flags:
    /// all that are fitted, or none if any is watched.
    Ordinary,
    /// The position, A and B between two handlers, where they [return](super::engine::TAIL_CALLS).
    PassedPosition,
    PassedA,
    PassedB,
}

/// Where a trace starts: an address, on a 905 the addressing mode, and the level, which says
/// where S and B are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place(u32);

impl Place {
    const ABSOLUTE: u32 = 1 << 16;
    const LEVEL: u32 = 17;
    const COUNT: usize = 1 << 19;

    #[inline]
    pub fn new(address: Address, absolute: bool, level: Level) -> Place {
        Place(u32::from(address.get()) | (level as u32) << Place::LEVEL).in_mode(absolute)
    }

    /// The place at `address`, in the same mode and on the same level.
    #[inline(always)]
    pub fn at(self, address: Address) -> Place {
        Place(self.0 & !0xffff | u32::from(address.get()))
    }

    /// The same place, in this addressing mode.
    #[inline]
    pub fn in_mode(self, absolute: bool) -> Place {
        Place(self.0 & !Place::ABSOLUTE | if absolute { Place::ABSOLUTE } else { 0 })
    }

    pub fn level(self) -> Level {
        Level::ALL[(self.0 >> Place::LEVEL) as usize % Level::ALL.len()]
    }

    #[inline(always)]
    pub fn from_cell(cell: u32) -> Place {
        Place(cell & (Place::COUNT as u32 - 1))
    }

    #[inline(always)]
    pub fn cell(self) -> u32 {
        self.0
    }

    #[inline(always)]
    pub fn address(self) -> Address {
        Address::new(self.0 as u16)
    }

    #[inline]
    pub fn absolute(self) -> bool {
        self.0 & Place::ABSOLUTE != 0
    }

    /// Whether it is none of the words that hold S and B, and S will not carry when it is advanced.
    #[inline]
    pub fn can_be_compiled(self) -> bool {
        (REGISTER_WORDS..usize::from(u16::MAX)).contains(&self.address().index())
    }

    /// The place `offset` words on.
    #[inline(always)]
    pub fn plus(self, offset: u32) -> Place {
        self.at(Address::new(self.0.wrapping_add(offset) as u16))
    }

    /// What S holds there.
    #[inline]
    pub fn s_word(self) -> Word {
        let mode = if self.absolute() { ABSOLUTE } else { 0 };
        Word::from_bits(u32::from(self.address().get()) | mode)
    }
}

/// The array itself.
pub(super) struct Cells(Box<[u32; CELLS]>);

impl Cells {
    pub fn new() -> Option<Cells> {
        vec![0; CELLS].try_into().ok().map(Cells)
    }

    #[inline]
    pub fn tables(&mut self) -> Tables<'_> {
        Tables(&mut self.0)
    }
}

/// A borrow of the array that is passed in a host register.
pub(super) struct Tables<'a>(&'a mut [u32; CELLS]);

impl Tables<'_> {
    #[inline(always)]
    pub fn reborrow(&mut self) -> Tables<'_> {
        Tables(self.0)
    }

    #[inline(always)]
    pub fn code(&self, position: usize) -> u32 {
        self.0[position]
    }

    #[inline(always)]
    pub fn set_code(&mut self, position: usize, cells: &[u32]) {
        self.0[position..][..cells.len()].copy_from_slice(cells);
    }

    #[inline(always)]
    pub fn register(&self, register: Register) -> u32 {
        self.0[REGISTERS + register as usize]
    }

    #[inline(always)]
    pub fn set_register(&mut self, register: Register, value: u32) {
        self.0[REGISTERS + register as usize] = value;
    }

    /// The position of the trace that starts at `place`, or 0.
    #[inline(always)]
    pub fn entry(&self, place: Place) -> u32 {
        self.0[ENTRIES + place.0 as usize]
    }

    /// The longest that the trace which starts at `entry` can take.
    #[inline]
    pub fn longest_time(&self, entry: u32) -> Time {
        Time::from_tenths(self.0[entry as usize - 1].into())
    }

    pub fn set_entry(&mut self, place: Place, position: u32) {
        self.0[ENTRIES + place.0 as usize] = position;
    }

    /// Whether a trace may write to this word, with no more ado, through a modified address.
    #[inline(always)]
    pub fn writable(&self, address: Address) -> bool {
        self.0[ACCESS + address.index()] & WRITABLE != 0
    }

    /// Whether it may read this word so.
    #[inline(always)]
    pub fn readable(&self, address: Address) -> bool {
        self.0[ACCESS + address.index()] & READABLE != 0
    }

    #[inline]
    pub fn set_access(&mut self, address: Address, readable: bool, writable: bool) {
        let flags = u32::from(readable) * READABLE + u32::from(writable) * WRITABLE;
        self.0[ACCESS + address.index()] = flags;
    }

    /// Adds to a count that is kept in the code.
    #[inline(always)]
    pub fn add_to_code(&mut self, position: usize, more: u32) {
        self.0[position] = self.0[position].wrapping_add(more);
    }
}

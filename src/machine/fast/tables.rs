//! Everything that running traces consult, in one array.
//!
//! One array needs one host register, and its fixed size lets the compiler drop every bounds
//! check. It starts as zeros, so the host maps only the pages that are used.
//!
//! ```text
//! | registers | code | entries: where each trace starts | access: flags for each word | fetches |
//! ```

use std::ops::Range;

use super::code::Target;
use super::meter::Meter;
use crate::machine::Level;
use crate::machine::step::ABSOLUTE;
use crate::machine::store::REGISTER_WORDS;
use crate::time::Time;
use crate::word::{Address, Word};

/// The array is made of these. They are small so that the code stays in the host's nearest cache.
pub(super) type Cell = u16;

/// Positions in the code are below this.
pub(super) const CODE_END: usize = 1 << 19;
/// The first position in the code, which is clear of the registers.
pub(super) const CODE_START: usize = 32;
/// The gap lets a handler read its operands without a check, wherever it starts.
const ENTRIES: usize = CODE_END + 256;
const ACCESS: usize = ENTRIES + 2 * (1 << 16);
const FETCHES: usize = ACCESS + (1 << 16);
/// More fetches of threaded code than a slice has instructions, and the cells that each takes.
pub(super) const MOST_FETCHES: usize = 1 << 14;
const FETCH_CELLS: usize = 5;
const CELLS: usize = FETCHES + MOST_FETCHES * FETCH_CELLS;

/// A number that takes two cells.
#[inline(always)]
pub(super) fn pair(value: u32) -> [Cell; 2] {
    [value as Cell, (value >> Cell::BITS) as Cell]
}

/// What the traces keep in memory, and what they hand back when they leave.
#[derive(Clone, Copy)]
pub(super) enum Register {
    Q,
    A,
    /// Also holds B during a planted order.
    B,
    /// The [`Place`] that comes next, with the flags of [`Departure`](super::engine::Departure).
    Next,
    /// How many words above the eight that hold S and B may be read without looking at their flags:
    /// all that are fitted, or none if any is watched.
    Ordinary,
    /// How many fetches of threaded code have been noted, for a profile.
    Fetches,
    /// The time that a shift takes for each place, in tenths of a µs.
    PlaceTime,
    /// The target, A and B between two handlers, where they [return](super::engine::TAIL_CALLS).
    PassedTarget,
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
    pub fn from_bits(bits: u32) -> Place {
        Place(bits & (Place::COUNT as u32 - 1))
    }

    #[inline(always)]
    pub fn bits(self) -> u32 {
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

    /// Its mode and level, in three bits.
    #[inline(always)]
    fn tag(self) -> u32 {
        self.0 >> 16
    }

    /// Where its entry is kept. Places that differ in both module and tag may share a slot, which then
    /// has the entry of the newer trace. The entry's own tag tells which that is.
    #[inline(always)]
    fn slot(self) -> usize {
        ENTRIES + 2 * usize::from(self.address().get() ^ (self.tag() << 13) as u16)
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

/// It is kept as bytes, so that two cells can be read or written as one number.
type Array = [[u8; 2]; CELLS];

/// The array itself.
pub(super) struct Cells(Box<Array>);

impl Cells {
    pub fn new() -> Option<Cells> {
        vec![[0; 2]; CELLS].try_into().ok().map(Cells)
    }

    #[inline]
    pub fn tables(&mut self) -> Tables<'_> {
        Tables(&mut self.0)
    }
}

/// A borrow of the array that is passed in a host register.
pub(super) struct Tables<'a>(&'a mut Array);

impl Tables<'_> {
    #[inline(always)]
    pub fn reborrow(&mut self) -> Tables<'_> {
        Tables(self.0)
    }

    #[inline(always)]
    pub fn cell(&self, position: usize) -> Cell {
        Cell::from_le_bytes(self.0[position])
    }

    /// The first `N` bytes of the cells at `position`. With `try_into` in place of `first_chunk` a
    /// debug build is several times slower, for it calls a dependency's unoptimised copy.
    #[inline(always)]
    fn bytes<const N: usize>(&self, position: usize) -> [u8; N] {
        match self.0[position..position + N / 2]
            .as_flattened()
            .first_chunk()
        {
            Some(&bytes) => bytes,
            None => [0; N],
        }
    }

    #[inline(always)]
    fn set_bytes<const N: usize>(&mut self, position: usize, bytes: [u8; N]) {
        let cells = &mut self.0[position..position + N / 2];
        if let Some(place) = cells.as_flattened_mut().first_chunk_mut() {
            *place = bytes;
        }
    }

    /// The number in the two cells at `position`.
    #[inline(always)]
    pub fn pair(&self, position: usize) -> u32 {
        u32::from_le_bytes(self.bytes(position))
    }

    /// The number in the four cells at `position`.
    #[inline(always)]
    pub fn quad(&self, position: usize) -> u64 {
        u64::from_le_bytes(self.bytes(position))
    }

    #[inline(always)]
    pub fn set_pair(&mut self, position: usize, value: u32) {
        self.set_bytes(position, value.to_le_bytes());
    }

    #[inline(always)]
    pub fn set_code(&mut self, position: usize, cells: &[Cell]) {
        for (bytes, cell) in self.0[position..].iter_mut().zip(cells) {
            *bytes = cell.to_le_bytes();
        }
    }

    #[inline(always)]
    pub fn register(&self, register: Register) -> u32 {
        self.pair(2 * register as usize)
    }

    #[inline(always)]
    pub fn set_register(&mut self, register: Register, value: u32) {
        self.set_pair(2 * register as usize, value);
    }

    /// The entry of the trace that starts at `place`, or [`Target::LEAVE`].
    #[inline(always)]
    pub fn entry(&self, place: Place) -> Target {
        let entry = Target(self.pair(place.slot()));
        if entry.tag() == place.tag() {
            entry
        } else {
            Target::LEAVE
        }
    }

    /// The longest that the trace which starts at `entry` can take.
    #[inline]
    pub fn longest_time(&self, entry: Target) -> Time {
        Time::from_tenths(self.pair(entry.position() - 2).into())
    }

    pub fn set_entry(&mut self, place: Place, entry: Target) {
        self.set_pair(place.slot(), entry.tagged(place.tag()).0);
    }

    pub fn clear_entry(&mut self, place: Place) {
        self.set_pair(place.slot(), Target::LEAVE.0);
    }

    /// Notes that the step of threaded code at `step` was fetched, at this reading of the meter.
    #[inline(always)]
    pub fn note_fetch(&mut self, step: Address, meter: Meter) {
        let count = self.register(Register::Fetches);
        self.set_register(Register::Fetches, count.wrapping_add(1));
        let position = FETCHES + count as usize % MOST_FETCHES * FETCH_CELLS;
        self.set_bytes(position, meter.0.to_le_bytes());
        self.0[position + 4] = step.get().to_le_bytes();
    }

    /// The fetches that have been noted since this was last called.
    #[inline]
    pub fn take_fetches(&mut self) -> impl Iterator<Item = (Address, Meter)> {
        let count = self.register(Register::Fetches) as usize;
        self.set_register(Register::Fetches, 0);
        let positions = (0..count.min(MOST_FETCHES)).map(|index| FETCHES + index * FETCH_CELLS);
        positions.map(|at| (Address::new(self.cell(at + 4)), Meter(self.quad(at))))
    }

    /// Whether a trace may write to this word, with no more ado, through a modified address.
    #[inline(always)]
    pub fn writable(&self, address: Address) -> bool {
        self.0[ACCESS + address.index()][1] != 0
    }

    /// Whether it may read this word so.
    #[inline(always)]
    pub fn readable(&self, address: Address) -> bool {
        self.0[ACCESS + address.index()][0] != 0
    }

    /// Lets traces read and write all these words through a modified address.
    pub fn allow_access(&mut self, words: Range<usize>) {
        self.0[ACCESS..][words].fill([1, 1]);
    }

    #[inline]
    pub fn set_access(&mut self, address: Address, readable: bool, writable: bool) {
        self.0[ACCESS + address.index()] = [readable.into(), writable.into()];
    }
}

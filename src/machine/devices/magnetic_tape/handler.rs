//! A handler with a reel on it: where the tape stands, and how it moves.

use super::reel::{END_MARKER, END_OF_REEL, GAP, Parity, Record, Reel};
use crate::time::Time;
use crate::word::Word;

/// An erasure is four inches long.
pub(super) const ERASURE: u32 = 800;
/// A rewind goes at 180 inches a second.
const REWOUND_IN_A_MILLISECOND: u64 = 36;

/// Whether a reel has the ring without which it cannot be written on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteRing {
    /// It can be written on.
    Fitted,
    /// It can only be read.
    Absent,
}

/// One of the four magnetic tape handlers, with a reel mounted on it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Handler {
    pub(in crate::machine) reel: Reel,
    pub(in crate::machine) ring: WriteRing,
    pub(in crate::machine) manual: bool,
    pub(in crate::machine) blocks_passed: usize,
    /// How far the tape stands from the load point, in characters.
    pub(in crate::machine) distance: u32,
    /// When the last rewind ends.
    pub(in crate::machine) rewound_at: Time,
}

impl Handler {
    pub(super) fn new(reel: Reel, ring: WriteRing) -> Handler {
        Handler {
            reel,
            ring,
            manual: false,
            blocks_passed: 0,
            distance: 0,
            rewound_at: Time::ZERO,
        }
    }

    /// The reel, with all that has been written on it so far.
    pub fn reel(&self) -> &Reel {
        &self.reel
    }

    /// Whether the reel has its write ring.
    pub fn ring(&self) -> WriteRing {
        self.ring
    }

    /// How many blocks lie between the load point and the heads.
    pub fn blocks_passed(&self) -> usize {
        self.blocks_passed
    }

    /// Whether the program has put the handler in manual. Mounting a reel puts it back on line.
    pub fn is_in_manual(&self) -> bool {
        self.manual
    }

    pub(super) fn is_past_end_marker(&self) -> bool {
        self.distance >= END_MARKER
    }

    /// Whether so many more characters would still be on the reel.
    pub(super) fn has_room_for(&self, characters: u32) -> bool {
        self.distance + characters <= END_OF_REEL
    }

    /// The block that the tape has last passed, or is passing.
    pub(super) fn last_block(&self) -> Option<Record> {
        self.reel.record(self.blocks_passed.checked_sub(1)?)
    }

    /// Passes the next block, unless the rest of the tape is blank.
    pub(super) fn pass_block(&mut self) -> Option<Record> {
        let block = self.reel.record(self.blocks_passed)?;
        self.blocks_passed += 1;
        self.distance = block.end();
        Some(block)
    }

    /// Goes back to the start of the block last passed, or to the load point if there is none.
    pub(super) fn backspace(&mut self) -> Option<Record> {
        let block = self.last_block();
        self.blocks_passed = self.blocks_passed.saturating_sub(1);
        self.distance = block.map_or(0, |block| block.start);
        block
    }

    pub(super) fn rewind(&mut self, now: Time) {
        let tenths = Time::from_millis(self.distance.into()).tenths() / REWOUND_IN_A_MILLISECOND;
        self.rewound_at = now + Time::from_tenths(tenths);
        (self.blocks_passed, self.distance) = (0, 0);
    }

    /// Erasing, like writing, makes the blocks that are still to come unreadable.
    pub(super) fn erase(&mut self) {
        self.reel.truncate(self.blocks_passed);
        self.distance += ERASURE;
    }

    /// Begins a block, which takes up tape even if no word reaches it.
    pub(super) fn begin_block(&mut self, parity: Parity) {
        self.reel.truncate(self.blocks_passed);
        self.reel.begin_block(self.distance, parity);
        self.blocks_passed += 1;
        self.distance += GAP;
    }

    pub(super) fn extend_block(&mut self, words: &[Word]) {
        self.distance = self.reel.extend_block(words);
    }
}

//! A reel of magnetic tape: the blocks on it, and where each lies.
//!
//! Distances along the tape are in characters, 200 to the inch, from the load point.

use std::sync::Arc;

use crate::machine::Roll;
use crate::word::Word;

/// The check character and the gap that follow each block.
pub(super) const GAP: u32 = 154;
/// Where the end marker is, on a reel of 2,400 feet.
pub(super) const END_MARKER: u32 = 5_750_000;
/// Where the tape runs out, 30 feet after that.
pub(in crate::machine) const END_OF_REEL: u32 = END_MARKER + 72_000;

/// Whether a block's characters have an odd or an even number of ones, with the seventh track.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::machine) enum Parity {
    #[default]
    Odd,
    Even,
}

/// A block on a reel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::machine) struct Record {
    pub start: u32,
    pub parity: Parity,
    /// The index of its first word among all those on the reel.
    pub(super) first: usize,
    pub words: usize,
}

impl Record {
    pub fn characters(self) -> u32 {
        3 * self.words as u32
    }

    /// Where the tape comes to rest after it.
    pub fn end(self) -> u32 {
        self.start + self.characters() + GAP
    }
}

/// A reel of magnetic tape. The default is blank. A clone shares nearly all its words with the
/// original, so it costs little.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reel {
    name: Arc<str>,
    records: Roll<Record>,
    words: Roll<Word>,
}

impl Default for Reel {
    fn default() -> Reel {
        Reel::blank("")
    }
}

impl Reel {
    /// A reel with nothing on it. The name is only a label, for messages and displays.
    pub fn blank(name: &str) -> Reel {
        Reel {
            name: name.into(),
            records: Roll::default(),
            words: Roll::default(),
        }
    }

    /// Its label.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The words of each block, in order. A tape mark is a block of one word.
    pub fn blocks(&self) -> impl ExactSizeIterator<Item = Vec<Word>> + '_ {
        let words = |index| {
            self.record(index)
                .map(|record| self.words(record, 0).collect())
        };
        (0..self.block_count()).map(move |index| words(index).unwrap_or_default())
    }

    pub(crate) fn block_count(&self) -> usize {
        self.records.len()
    }

    /// Whether the two are one reel, perhaps at different times, rather than reels of one name.
    pub(crate) fn is_same_reel(&self, other: &Reel) -> bool {
        Arc::ptr_eq(&self.name, &other.name)
    }

    /// How many bytes a copy of this reel does not share with a copy of `earlier`.
    pub(in crate::machine) fn bytes_beyond(&self, earlier: Option<&Reel>) -> usize {
        self.records.bytes_beyond(earlier.map(|reel| &reel.records))
            + self.words.bytes_beyond(earlier.map(|reel| &reel.words))
    }

    pub(in crate::machine) fn records(&self) -> impl Iterator<Item = Record> + '_ {
        self.records.since(0)
    }

    pub(super) fn record(&self, index: usize) -> Option<Record> {
        self.records.get(index)
    }

    /// The words of a block, after the first `skipped`.
    pub(in crate::machine) fn words(
        &self,
        record: Record,
        skipped: usize,
    ) -> impl Iterator<Item = Word> + '_ {
        (skipped..record.words).filter_map(move |index| self.words.get(record.first + index))
    }

    /// Makes all but the first `kept` blocks unreadable.
    pub(super) fn truncate(&mut self, kept: usize) {
        if let Some(first_lost) = self.record(kept) {
            self.words.truncate(first_lost.first);
            self.records.truncate(kept);
        }
    }

    /// Begins a block after the last, with no words as yet.
    pub(in crate::machine) fn begin_block(&mut self, start: u32, parity: Parity) {
        self.records.push(Record {
            start,
            parity,
            first: self.words.len(),
            words: 0,
        });
    }

    /// Adds words to the last block, and returns where the tape would come to rest after it.
    pub(in crate::machine) fn extend_block(&mut self, words: &[Word]) -> u32 {
        let Some(last) = self.records.last_mut() else {
            return 0;
        };
        last.words += words.len();
        words.iter().for_each(|&word| self.words.push(word));
        last.end()
    }
}

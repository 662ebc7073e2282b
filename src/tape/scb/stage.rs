//! Words as the initial instructions read them: a marker row, then three rows of bits.

use super::order;
use crate::tape::BLANK;
use crate::tape::ReaderMode;
use crate::word::Word;

/// A row with a hole in track 4, which reaches the sign of A two rows later.
const MARKER: u8 = 8;

/// The fewest blanks that part a legible title from a loader.
const TITLE_GAP: usize = 8;

/// How far a title may reach beyond the first hole.
const LONGEST_TITLE: usize = 4096;

/// The rows for one word. A row's eighth track repeats the lowest bit of the row before.
pub(super) fn rows(word: Word) -> [u8; 4] {
    let value = word.signed();
    [MARKER, (value >> 14) as u8, (value >> 7) as u8, value as u8]
}

/// The words that the initial instructions would read, each with the number of rows passed so far.
pub(crate) fn words(rows: &[u8]) -> impl Iterator<Item = (Word, usize)> {
    let mut rows = rows.iter().zip(1..);
    std::iter::from_fn(move || {
        let mut a = order(4, 1);
        loop {
            let complete = a.signed() < 0;
            let (&row, passed) = rows.next()?;
            a = Word::from_bits(a.bits() << 7 | u32::from(row));
            if complete {
                return Some((a, passed));
            }
        }
    })
}

/// How a self-loading tape is to be put in the reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bootstrap {
    /// The row to start at, which is past any legible title.
    pub start: usize,
    /// Tapes made for the 920 have a parity track, which mode 1 drops.
    pub mode: ReaderMode,
}

/// Finds where the initial instructions should start, if the tape looks like one that they load.
pub(crate) fn bootstrap(rows: &[u8]) -> Option<Bootstrap> {
    let leader = rows.iter().position(|&row| row != BLANK)?;
    let rows = &rows[..rows.len().min(leader + LONGEST_TITLE)];
    let follows_gap = |&at: &usize| rows[at] != BLANK && rows[..at].ends_with(&[BLANK; TITLE_GAP]);
    let gaps = (0..rows.len()).filter(follows_gap).map(|at| at - TITLE_GAP);
    let places = std::iter::once(0).chain(gaps);
    let mut ways = places.flat_map(|start| {
        [ReaderMode::Three, ReaderMode::One].map(|mode| Bootstrap { start, mode })
    });
    let first_words = |way: &Bootstrap| {
        let values: Vec<u8> = rows[way.start..]
            .iter()
            .map(|&r| way.mode.value(r))
            .collect();
        let first: Vec<Word> = words(&values).take(3).map(|(word, _)| word).collect();
        first
    };
    // Nearly every loader opens by asking for more than three words.
    let usual = ways.find(|way| first_words(way).starts_with(&[order(0, 8179), order(8, 8182)]));
    let plain = Bootstrap {
        start: 0,
        mode: ReaderMode::Three,
    };
    let stays_in_control =
        |word: Word| (order(8, 8177).bits()..order(9, 0).bits()).contains(&word.bits());
    usual.or_else(|| {
        first_words(&plain)
            .into_iter()
            .any(stays_in_control)
            .then_some(plain)
    })
}

/// Where an operator would put the tape in the reader: past its legible title, if it has one.
pub(crate) fn start(rows: &[u8]) -> usize {
    bootstrap(rows).map_or(0, |found| found.start)
}

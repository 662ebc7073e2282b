//! Words as the initial instructions read them: a marker row, then three rows of bits.

use super::order;
use crate::tape::BLANK;
use crate::word::{Instruction, Word};

/// A row with a hole in track 4, which reaches the sign of A two rows later.
const MARKER: u8 = 8;

/// The fewest blanks that part a legible title from a loader.
const TITLE_GAP: usize = 8;

/// How far into a tape a title may reach.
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

/// Whether the first three words, which are obeyed as soon as they are read, stay in control.
pub(crate) fn is_bootstrap(rows: &[u8]) -> bool {
    let mut first = words(rows).take(3).map(|(word, _)| Instruction::from(word));
    first.any(|order| !order.modified() && order.function() == 8 && order.address() >= 8177)
}

/// Whether the rows open as nearly every loader does, by asking for more than three words.
fn asks_for_more(rows: &[u8]) -> bool {
    let first = words(rows).take(2).map(|(word, _)| word);
    first.eq([order(0, 8179), order(8, 8182)])
}

/// Where an operator would put the tape in the reader: past its legible title, if it has one.
pub(crate) fn start(rows: &[u8]) -> usize {
    if asks_for_more(rows) {
        return 0;
    }
    let ends_gap = |rows: &[u8]| matches!(rows, [gap @ .., next] if *next != BLANK && gap == [BLANK; TITLE_GAP]);
    let windows = rows.windows(TITLE_GAP + 1).take(LONGEST_TITLE).enumerate();
    let mut gaps = windows.filter(|(_, rows)| ends_gap(rows)).map(|(at, _)| at);
    gaps.find(|&at| asks_for_more(&rows[at..])).unwrap_or(0)
}

//! Recognising one of our own tapes, and saying where a bad one goes wrong.

use super::{FIRST_SUM, LOADED, LOADER, stage};
use crate::tape::BLANK;
use crate::word::{Address, Instruction, Word};

/// A loader that differs from ours in more words than this is somebody else's.
const MOST_DAMAGED_WORDS: usize = 3;

/// The state of a tape. Rows are counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Sound,
    /// The loader itself, which no sum covers, is wrong just before this row.
    DamagedLoader(usize),
    /// The sum that ends just before this row is wrong.
    WrongSum(usize),
    Truncated,
}

/// What one of our tapes holds, as far as it could be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Contents {
    /// In the order loaded, without the jump to the entry.
    pub words: Vec<(Address, Word)>,
    pub entry: Option<Address>,
    pub verdict: Verdict,
    /// The rows that the loader passes.
    pub length: usize,
}

/// Reads a tape as our loader would, or returns `None` if it does not carry our loader.
pub(crate) fn read(rows: &[u8]) -> Option<Contents> {
    let start = stage::start(rows);
    let found: Vec<(Word, usize)> = stage::words(&rows[start..]).take(LOADER.len()).collect();
    let &(_, length) = found.get(LOADER.len() - 1)?;
    let pairs = found.iter().zip(LOADER);
    let wrong: Vec<_> = pairs.filter(|(found, ours)| found.0 != *ours).collect();
    let mut contents = Contents {
        words: Vec::new(),
        entry: None,
        verdict: Verdict::Sound,
        length: rows.len(),
    };
    contents.verdict = match wrong.first() {
        _ if wrong.len() > MOST_DAMAGED_WORDS => return None,
        Some(&(&(_, passed), _)) => Verdict::DamagedLoader(start + passed),
        None => contents.read_items(rows, start + length),
    };
    Some(contents)
}

impl Contents {
    fn read_items(&mut self, rows: &[u8], start: usize) -> Verdict {
        let (mut sum, mut place) = (FIRST_SUM, 0);
        let mut rest = &rows[start..];
        while let &[tag, high, low, ref after @ ..] = rest {
            let value = u16::from_be_bytes([high, low]);
            sum = sum.wrapping_add(tag.into()).wrapping_add(value);
            rest = after;
            if tag != BLANK {
                let word = Word::from_bits(u32::from(tag) << 16 | u32::from(value));
                self.store(Address::new(place), word);
                place = place.wrapping_add(1);
                continue;
            }
            let Some((punched, after)) = rest.split_first_chunk() else {
                break;
            };
            if u16::from_be_bytes(*punched) != sum {
                return Verdict::WrongSum(rows.len() - after.len());
            } else if value == 0 {
                self.length -= after.len();
                return Verdict::Sound;
            }
            (place, rest) = (value, after);
        }
        Verdict::Truncated
    }

    fn store(&mut self, address: Address, word: Word) {
        match address {
            LOADED => self.entry = Some(Address::new(Instruction::from(word).address())),
            _ => self.words.push((address, word)),
        }
    }
}

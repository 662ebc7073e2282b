//! The dump tapes that UNRAVEL reads, in the format that `sir/dumper.sir` describes and punches.

use std::ops::RangeInclusive;

use crate::tape::Tape;
use crate::word::Word;

/// The rows of a dump, blanks apart: 64 plus six bits.
pub(crate) const ROWS: RangeInclusive<u8> = 64..=127;

/// A dump of `store`, which holds every word from address 0.
pub(crate) fn of_store(store: Vec<Word>) -> Tape {
    let mut words = vec![Word::from_bits(0), Word::from_bits(store.len() as u32)];
    words.extend(store);
    let sum = (words.iter()).fold(0, |sum: u32, word| sum.wrapping_add(word.bits()));
    words.push(Word::from_bits(sum));
    let rows = |word: Word| [12, 6, 0].map(|low| ROWS.start() + (word.bits() >> low & 63) as u8);
    Tape::from(words.into_iter().flat_map(rows).collect::<Vec<u8>>())
}

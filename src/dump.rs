//! The dump tapes that UNRAVEL reads, in the format that `sir/dumper.sir` describes and punches.

use std::ops::RangeInclusive;

use crate::machine::Machine;
use crate::tape::Tape;
use crate::word::{Address, Word};

/// The rows of a dump, blanks apart: 64 plus six bits.
pub(crate) const ROWS: RangeInclusive<u8> = 64..=127;

/// The whole store as a dump. Unlike loading the dumper, this disturbs no word of it.
pub(crate) fn of_store(machine: &Machine) -> Tape {
    let addresses = (0..=u16::MAX).map(Address::new);
    let store: Vec<Word> = addresses.map_while(|at| machine.read(at)).collect();
    let mut words = vec![Word::from_bits(0), Word::from_bits(store.len() as u32)];
    words.extend(store);
    let sum = (words.iter()).fold(0, |sum: u32, word| sum.wrapping_add(word.bits()));
    words.push(Word::from_bits(sum));
    let rows = |word: Word| [12, 6, 0].map(|low| ROWS.start() + (word.bits() >> low & 63) as u8);
    Tape::from(words.into_iter().flat_map(rows).collect::<Vec<u8>>())
}

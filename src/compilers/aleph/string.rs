//! How a string is packed into the locations of a list (4.1.5).

use crate::word::Word;

/// The locations that hold an ASCII text, from the left.
///
/// Each holds two characters, as 128 × the first + the second, and an odd one is paired with 0. The
/// last location, whose address stands for the string, holds the number of characters.
pub(crate) fn pack(text: &str) -> Vec<Word> {
    let pairs = text.as_bytes().chunks(2).map(|pair| {
        let second = pair.get(1).copied().unwrap_or(0);
        u32::from(pair[0]) * 128 + u32::from(second)
    });
    let length = text.len() as u32;
    pairs.chain([length]).map(Word::from_bits).collect()
}

//! A reel as a file, in the format of Herbert's simulator.
//!
//! Numbers take three bytes, high first. Each block is:
//!
//! ```text
//! | 127, parity, 0 | offset of the block before | count | words | gap: 127, 1, 1, own offset, 0 ... |
//!         3                    3                    3     3 each      145, but 6 after the last
//! ```
//!
//! So the offset of a block is also its distance along the tape. Erased tape is not kept.

use super::reel::{END_OF_REEL, GAP, Parity, Reel};
use crate::word::Word;

/// The first byte of a block and of a gap.
const SENTINEL: u8 = 127;
/// The first bytes of a gap.
const GAP_MARK: [u8; 3] = [SENTINEL, 1, 1];
/// The first block has this for the offset of the block before it.
const NO_BLOCK: usize = 262_143;
const HEADER_BYTES: usize = 9;
const GAP_BYTES: usize = GAP as usize - HEADER_BYTES;
/// The part of a gap that is not zeros.
const GAP_MARK_BYTES: usize = 6;

/// The longest image that is read. A full reel's is shorter.
pub(crate) const MAX_IMAGE_BYTES: usize = 1 << 24;

/// Why a file is not the image of a reel.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "{name} is damaged, or is not a magnetic tape image: block {block}, at byte {offset}, {problem}"
)]
pub struct ImageError {
    name: String,
    block: usize,
    offset: usize,
    problem: &'static str,
}

fn number(bytes: &[u8]) -> usize {
    let digits = bytes.iter().map(|&byte| usize::from(byte));
    digits.fold(0, |number, digit| number << 8 | digit)
}

fn bytes(number: usize) -> [u8; 3] {
    [16, 8, 0].map(|shift| (number >> shift) as u8)
}

/// The parity and the words of the block at the start of `image`, and how many bytes it takes with
/// its gap.
fn block(image: &[u8], previous: usize) -> Result<(Parity, Vec<Word>, usize), &'static str> {
    const CUT_SHORT: &str = "is cut short by the end of the file";
    let parity = match image {
        [SENTINEL, 0, 0, ..] => Parity::Even,
        [SENTINEL, 1, 0, ..] => Parity::Odd,
        [SENTINEL] | [SENTINEL, 0 | 1] => return Err(CUT_SHORT),
        _ => return Err("does not begin with the bytes 127, 0 or 1, and 0"),
    };
    let (header, rest) = image.split_at_checked(HEADER_BYTES).ok_or(CUT_SHORT)?;
    if number(&header[3..6]) != previous {
        return Err("has the wrong offset for the block before it");
    }
    let (data, rest) = (rest.split_at_checked(3 * number(&header[6..]))).ok_or(CUT_SHORT)?;
    let gap = &rest[..rest.len().min(GAP_BYTES)];
    if gap.len() >= GAP_MARK.len() && !gap.starts_with(&GAP_MARK) {
        return Err("has no gap where its count of words says that it ends");
    } else if ![GAP_MARK_BYTES, GAP_BYTES].contains(&gap.len()) {
        return Err(CUT_SHORT);
    }
    let words = data.chunks(3).map(|digits| match number(digits) as u32 {
        bits @ 0..=Word::MASK => Ok(Word::from_bits(bits)),
        _ => Err("has a word of more than 18 bits"),
    });
    let length = HEADER_BYTES + data.len() + gap.len();
    Ok((parity, words.collect::<Result<_, _>>()?, length))
}

impl Reel {
    /// The reel of which this is the image. An empty image is a blank reel.
    ///
    /// # Errors
    /// If any block is damaged. The error says which, and how.
    pub fn from_image(name: &str, image: &[u8]) -> Result<Reel, ImageError> {
        let mut reel = Reel::blank(name);
        let (mut offset, mut previous, mut distance) = (0, NO_BLOCK, 0);
        while offset < image.len() {
            let rest = &image[offset..];
            // The simulator writes an erasure as the start of a gap.
            if rest.starts_with(&[GAP_MARK, bytes(previous)].concat()) {
                offset += GAP_MARK_BYTES;
                continue;
            }
            let number = reel.block_count() + 1;
            let damaged = |problem| ImageError {
                name: name.to_owned(),
                block: number,
                offset,
                problem,
            };
            let (parity, words, length) = block(rest, previous).map_err(damaged)?;
            reel.begin_block(distance, parity);
            distance = reel.extend_block(&words);
            if distance > END_OF_REEL {
                return Err(damaged("goes beyond the end of a reel"));
            }
            (previous, offset) = (offset, offset + length);
        }
        Ok(reel)
    }

    /// The contents of a file that [`Reel::from_image`] reads.
    pub fn to_image(&self) -> Vec<u8> {
        let (mut image, mut previous) = (Vec::new(), NO_BLOCK);
        for record in self.records() {
            if !image.is_empty() {
                image.extend([0; GAP_BYTES - GAP_MARK_BYTES]);
            }
            let offset = image.len();
            image.extend([SENTINEL, (record.parity == Parity::Odd).into(), 0]);
            image.extend([previous, record.words].map(bytes).as_flattened());
            image.extend((self.words(record, 0)).flat_map(|word| bytes(word.bits() as usize)));
            image.extend([GAP_MARK, bytes(offset)].as_flattened());
            previous = offset;
        }
        image
    }
}

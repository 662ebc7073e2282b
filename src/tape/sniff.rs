//! Telling text from a punched image of text, and both from binary, by looking at the bytes.

use super::encoding::Encoding;
use super::{BLANK, CARRIAGE_RETURN, ERASE, Format, Telecode, with_parity};

/// How much of a file is looked at.
pub(super) const SAMPLE: usize = 1 << 16;

/// The blanks that part a legible header from what follows it.
const HEADER_GAP: usize = 22;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Text(Encoding),
    /// The rows of a text tape, parity and all.
    Image,
    Binary,
}

impl Content {
    /// Judges a file by its first bytes.
    pub(crate) fn of(bytes: &[u8]) -> Content {
        let bytes = &bytes[..bytes.len().min(SAMPLE)];
        if let Some(big_endian) = utf16_order(bytes) {
            return Content::Text(Encoding::Utf16 { big_endian });
        }
        // The sample may end in the middle of a character.
        let utf8 = std::str::from_utf8(bytes).map_or_else(
            |error| error.error_len().is_none() && bytes.len() == SAMPLE,
            |_| true,
        );
        if !utf8 && is_image(&bytes[header_length(bytes)..]) {
            return Content::Image;
        }
        let blanks = count(bytes, |byte| byte == BLANK);
        let controls = count(
            bytes,
            |byte| matches!(byte, 1..=6 | 14..=19 | 21..=25 | 28..=31),
        );
        let many_controls = controls >= 8 && controls * 20 > bytes.len() - blanks;
        if many_controls || (!utf8 && blanks > 0) {
            return Content::Binary;
        }
        Content::Text(Encoding::Bytes)
    }
}

fn count(bytes: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    bytes.iter().filter(|&&byte| wanted(byte)).count()
}

/// For UTF-16, whether it is big-endian. With no mark, nearly every other byte must be zero.
fn utf16_order(bytes: &[u8]) -> Option<bool> {
    match bytes {
        [0xff, 0xfe, ..] => Some(false),
        [0xfe, 0xff, ..] => Some(true),
        _ => [false, true].into_iter().find(|&big_endian| {
            let (high, low) = if big_endian { (0, 1) } else { (1, 0) };
            let pairs = bytes.chunks_exact(2);
            let all = pairs.len();
            let plain = pairs.filter(|pair| pair[high] == 0 && matches!(pair[low], 9..=126));
            all >= 2 && plain.count() * 10 >= all * 9
        }),
    }
}

fn is_character(row: u8) -> bool {
    Telecode::T900.is_character(row)
}

/// Whether these are the rows of a text in the 900 or 903 telecode, a few misread ones apart.
/// Half of all characters have odd parity as a computer stores them, so few rows settle it.
pub(crate) fn is_image(rows: &[u8]) -> bool {
    let punched = count(rows, |row| row != BLANK && row != ERASE);
    let wrong = count(rows, |row| row != BLANK && !is_character(row));
    let is_tape_only = |row| [BLANK, CARRIAGE_RETURN, with_parity(b' ')].contains(&row);
    if rows.contains(&CARRIAGE_RETURN) && wrong <= 1 {
        return true;
    }
    let enough = punched >= 12 || (punched > 0 && count(rows, is_tape_only) > 0);
    enough && wrong * 12 <= punched
}

/// Whether a tape that has just been punched, and so has no misread rows, is a text.
pub(crate) fn is_punched_text(rows: &[u8]) -> bool {
    let is_text = |&row: &u8| row == BLANK || is_character(row);
    rows.iter().all(is_text) && rows.iter().any(|&row| row != BLANK)
}

/// The rows taken by a title punched to be read by eye, if the tape opens with one. It is known
/// by rows that are no characters, and by a gap between it and the rest of the tape.
pub(crate) fn header_length(rows: &[u8]) -> usize {
    let start = rows.iter().take_while(|&&row| row == BLANK).count();
    let is_gap = |window: &[u8]| window.iter().all(|&row| row == BLANK);
    let Some(length) = rows[start..].windows(HEADER_GAP).position(is_gap) else {
        return 0;
    };
    let (header, rest) = rows[start..].split_at(length);
    let wrong = count(header, |row| row != BLANK && !is_character(row));
    let is_header = wrong >= 3 && wrong * 5 >= length && length <= 1500 && !is_gap(rest);
    if is_header { start + length } else { 0 }
}

/// The format of a file whose name does not tell. What is piped in is seldom rows, so there anything
/// that could be text is taken for it. Elsewhere it must be plainly text.
pub(crate) fn format(bytes: &[u8], is_piped: bool) -> Format {
    let is_text = match Content::of(bytes) {
        Content::Text(encoding) => is_piped || encoding.is_utf16() || is_plain_text(bytes),
        Content::Image | Content::Binary => false,
    };
    match is_text {
        true => Format::Text(Telecode::T900),
        false => Format::Raw,
    }
}

fn is_plain_text(bytes: &[u8]) -> bool {
    // Text files have no controls but the bell, layout, the halt code, DOS's end mark and escape.
    let is_foreign = |byte: &u8| matches!(byte, 0..=6 | 8 | 14..=19 | 21..=25 | 28..=31 | 127);
    // In a code page any bytes are letters, but even there words are parted.
    let has_words = std::str::from_utf8(bytes).is_ok() || bytes.iter().any(u8::is_ascii_whitespace);
    has_words && !bytes.iter().any(is_foreign)
}

/// Whether a tape holds text, and not something for the initial instructions.
pub(crate) fn is_source_text(rows: &[u8]) -> bool {
    let looks_like_text = match Content::of(rows) {
        Content::Image => true,
        Content::Text(encoding) => encoding.is_utf16() || !rows.contains(&BLANK),
        Content::Binary => false,
    };
    looks_like_text && !rows.is_empty() && super::scb::stage::bootstrap(rows).is_none()
}

//! Wide characters: how a character that the telecode lacks is carried on tape.
//!
//! The scheme is our own, and `docs/reference/text.md` describes it. A wide character is the row
//! [`SHIFT_OUT`] and then a 17-bit number in three rows, so a 903 program can hold it in one word.
//! `sir/shared/wide.sir` is the 903's side.

use std::ops::Range;

use super::{BLANK, CARRIAGE_RETURN, ERASE, HALT, LINE_FEED, is_even, with_parity};

/// The row that starts a wide character.
pub(crate) const SHIFT_OUT: u8 = with_parity(14);

/// The rows that one wide character takes.
pub(crate) const ROWS: usize = 4;

/// Each later row holds six bits, added to this code. None of them is then a control character.
const FIRST_CODE: u8 = b'0';

/// The bit that is set in the number of anything but a letter. LOWL's `GOPC` tests it.
const NOT_LETTER: u32 = 0o100_000;

/// Every number has one of these bits, and no row or LOWL character of the telecode has any.
const WIDE_BITS: u32 = 0o077_000;

/// Characters that are not numbered as Unicode numbers them: whether they are letters, their code
/// points, and the unit that the first is given. Letters go where Unicode has none, and other
/// characters where it has only letters.
const MOVED: [(bool, Range<u32>, u32); 4] = [
    // These three would have none of the `WIDE_BITS`.
    (true, 0..0x200, 0xe000),
    (true, 0x8000..0x8200, 0xe200),
    (false, 0..0x200, 0x6000),
    // These would take two units.
    (false, EMOJI, 0x5000),
];
const EMOJI: Range<u32> = 0x1f000..0x20000;

/// Whether a character can be part of a word. That includes digits and combining accents.
fn is_letter(character: char) -> bool {
    match character {
        // Dots that part words, and the selectors that follow emoji.
        '·' | '\u{387}' | '・' | '･' | '\u{fe00}'..='\u{fe0f}' => false,
        _ => unicode_ident::is_xid_continue(character) && !EMOJI.contains(&character.into()),
    }
}

/// The rows for a code point of at most 16 bits, or one that has been [`MOVED`] to 16 bits.
fn rows_of(is_letter: bool, point: u32) -> [u8; ROWS] {
    let moved = MOVED
        .iter()
        .find(|m| m.0 == is_letter && m.1.contains(&point));
    let unit = moved.map_or(point, |(_, points, first)| point - points.start + first);
    let class = if is_letter { 0 } else { NOT_LETTER };
    let number = (unit & 0x8000) << 1 | class | unit & 0x7fff;
    let row = |shift: u32| with_parity(FIRST_CODE + (number >> shift & 63) as u8);
    [SHIFT_OUT, row(12), row(6), row(0)]
}

/// What [`rows_of`] was given, if these rows are a wide character.
fn point_of(rows: &[u8]) -> Option<u32> {
    let [SHIFT_OUT, parts @ ..] = <[u8; ROWS]>::try_from(rows).ok()? else {
        return None;
    };
    let add = |number: u32, &row: &u8| Some(number << 6 | u32::from(six_bits(row)?));
    let number = parts.iter().try_fold(0, add)?;
    if number >> 17 != 0 || number & WIDE_BITS == 0 {
        return None;
    }
    let (is_letter, unit) = (
        number & NOT_LETTER == 0,
        number >> 1 & 0x8000 | number & 0x7fff,
    );
    let original = |(letters, points, first): &(bool, Range<u32>, u32)| {
        let point = unit.checked_sub(*first)? + points.start;
        (*letters == is_letter && points.contains(&point)).then_some(point)
    };
    Some(MOVED.iter().find_map(original).unwrap_or(unit))
}

fn six_bits(row: u8) -> Option<u8> {
    let bits = (row & 127).checked_sub(FIRST_CODE)?;
    (bits < 64 && is_even(row)).then_some(bits)
}

/// Whether these rows are exactly one wide character.
pub(crate) fn is_wide(rows: &[u8]) -> bool {
    point_of(rows).is_some()
}

/// Adds `character` to `rows` as one wide character or, if it is beyond U+FFFF and no emoji, as the
/// two halves that UTF-16 would give it.
pub(crate) fn punch(character: char, rows: &mut impl Extend<u8>) {
    if EMOJI.contains(&character.into()) {
        return rows.extend(rows_of(false, character.into()));
    }
    for &mut unit in character.encode_utf16(&mut [0; 2]) {
        rows.extend(rows_of(is_letter(character), unit.into()));
    }
}

/// Adds any byte to `rows`, for a program to which all 256 are characters. A byte that would be
/// ignored, or would stop the reading, goes as a wide character that is not a letter.
pub(crate) fn punch_byte(byte: u8, rows: &mut impl Extend<u8>) {
    let row = with_parity(byte);
    match byte.is_ascii() && !matches!(row, BLANK | CARRIAGE_RETURN | SHIFT_OUT | HALT | ERASE) {
        true => rows.extend([row]),
        false => rows.extend(rows_of(false, byte.into())),
    }
}

/// Turns the rows of [`punch_byte`] back into bytes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bytes(Decoder);

impl Bytes {
    /// Adds what one more row completes to `bytes`. A row of odd parity is no part of any byte,
    /// and is handed back.
    pub(crate) fn push(&mut self, row: u8, bytes: &mut Vec<u8>) -> Option<u8> {
        if !is_even(row) {
            return Some(row);
        }
        self.0.push(row, |item| match item {
            Item::Row(BLANK | CARRIAGE_RETURN | ERASE) => {}
            Item::Row(LINE_FEED) => bytes.push(b'\n'),
            Item::Row(row) => bytes.push(row & 127),
            Item::Wide(character) => bytes.push(character as u8),
        });
        None
    }
}

/// One thing on a tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Row(u8),
    Wide(char),
}

/// Picks the wide characters out of a stream of rows. Rows that only begin like one pass as rows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Decoder {
    /// What may be the first rows of a wide character.
    held: Vec<u8>,
    /// The first half of a character that has two.
    first_half: Option<u16>,
}

impl Decoder {
    /// Takes one more row, and gives `emit` whatever that settles.
    pub(crate) fn push(&mut self, row: u8, mut emit: impl FnMut(Item)) {
        if !self.held.is_empty() && six_bits(row).is_none() {
            self.flush(&mut emit);
        }
        if self.held.is_empty() && row != SHIFT_OUT {
            self.drop_half(&mut emit);
            return emit(Item::Row(row));
        }
        self.held.push(row);
        if self.held.len() < ROWS {
            return;
        }
        let Some(point) = point_of(&self.held) else {
            return self.flush(emit);
        };
        self.held.clear();
        let pair = self.first_half.zip(u16::try_from(point).ok());
        let whole = pair.and_then(|pair| char::decode_utf16(<[u16; 2]>::from(pair)).next()?.ok());
        if let Some(character) = whole {
            self.first_half = None;
            return emit(Item::Wide(character));
        }
        self.drop_half(&mut emit);
        match char::from_u32(point) {
            Some(character) => emit(Item::Wide(character)),
            None => self.first_half = Some(point as u16),
        }
    }

    /// Gives `emit` what is being held, since no more rows are coming.
    pub(crate) fn flush(&mut self, mut emit: impl FnMut(Item)) {
        self.drop_half(&mut emit);
        self.held.drain(..).map(Item::Row).for_each(emit);
    }

    /// A program has parted the two halves of a character.
    fn drop_half(&mut self, emit: &mut impl FnMut(Item)) {
        if self.first_half.take().is_some() {
            emit(Item::Wide(char::REPLACEMENT_CHARACTER));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(text: &str) -> Vec<u8> {
        let mut rows = Vec::new();
        text.chars().for_each(|c| punch(c, &mut rows));
        rows
    }

    fn items(rows: &[u8]) -> Vec<Item> {
        let (mut decoder, mut items) = (Decoder::default(), Vec::new());
        for &row in rows {
            decoder.push(row, |item| items.push(item));
        }
        decoder.flush(|item| items.push(item));
        items
    }

    #[test]
    fn every_character_comes_back() {
        let all: String = ('\u{80}'..=char::MAX).chain(['\x0e']).collect();
        let back = items(&rows(&all));
        assert!(back.into_iter().eq(all.chars().map(Item::Wide)));
    }

    #[test]
    fn the_rows_are_those_in_the_manual() {
        let codes = |text| rows(text).iter().map(|row| row & 127).collect::<Vec<u8>>();
        assert_eq!(codes("é"), b"\x0eF3Y");
        assert_eq!(codes("’"), b"\x0e:0I");
    }

    #[test]
    fn accents_and_all_alphabets_are_letters_but_signs_are_not() {
        assert!("éßЖ北\u{301}\u{94d}٣𠀀".chars().all(is_letter));
        assert!(!"£½’«—←²·\u{a0}😀\u{fe0f}。".chars().any(is_letter));
    }

    #[test]
    fn what_only_begins_like_a_wide_character_is_left_as_rows() {
        let short = [&[SHIFT_OUT, 48][..], &rows("é"), &[SHIFT_OUT]].concat();
        let [shift, zero] = [SHIFT_OUT, 48].map(Item::Row);
        assert_eq!(items(&short), [shift, zero, Item::Wide('é'), shift]);
        assert_eq!(items(&[SHIFT_OUT, 48, 48, 48]), [shift, zero, zero, zero]);
    }

    #[test]
    fn half_a_character_is_shown_as_damage() {
        let half = [&rows("𠀀")[..ROWS], &rows("é")].concat();
        assert_eq!(items(&half), ['\u{fffd}', 'é'].map(Item::Wide));
    }

    #[test]
    fn every_byte_comes_back() {
        let (mut rows, mut bytes, mut reader) = (Vec::new(), Vec::new(), Bytes::default());
        (0..=255).for_each(|byte| punch_byte(byte, &mut rows));
        assert!(!rows.contains(&HALT) && !rows.contains(&BLANK));
        assert!(rows.iter().all(|&r| reader.push(r, &mut bytes).is_none()));
        assert!(bytes.into_iter().eq(0..=255));
    }
}

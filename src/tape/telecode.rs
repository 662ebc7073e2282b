//! The three telecodes: which row each glyph of a text file stands for.

use std::fmt;

pub(crate) const BLANK: u8 = 0;
pub(crate) const ERASE: u8 = 255;
// These rows belong to the 900 and 903 telecodes.
pub(crate) const LINE_FEED: u8 = 10;
pub(crate) const HALT: u8 = 20;
pub(crate) const BELL: u8 = 135;
pub(crate) const CARRIAGE_RETURN: u8 = 141;

/// Whether a row has an even number of holes, as every character has in every telecode.
pub(crate) const fn is_even(row: u8) -> bool {
    row.count_ones() % 2 == 0
}

/// The row for a 7-bit ISO code: track 8 makes the parity even.
pub(crate) const fn with_parity(code: u8) -> u8 {
    let code = code & 127;
    if is_even(code) { code } else { code | 128 }
}

/// A way of punching characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Telecode {
    /// The 900 series code: ASCII with even parity in track 8. `£` is code 35.
    #[default]
    T900,
    /// The same rows under the 903 teleprinter's glyphs. `£` is code 92.
    T903,
    /// The older Flexowriter code of the 920, with even parity in track 5.
    T920,
}

/// The 920 code's runs of glyphs, each with the value of its first.
const RUNS_920: [(u8, &str); 9] = [
    (2, "\n"),
    (4, "\t"),
    (8, "(),£:&*/0123456789"),
    (28, "=+-.;ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
    (BAR_920, "|"),
    (64, " "),
    (88, "[]❿<>↑~%?"),
    (97, "abcdefghijklmnopqrstuvwxyz"),
    (126, "_"),
];
const BAR_920: u8 = 62;
const HALT_920: u8 = 76;

/// The Flexowriter's bar does not move the carriage, so it overprints the next character. These
/// are the glyphs that it makes, each with that next character.
const OVERPRINTS_920: [(char, char); 8] = [
    ('$', 'S'),
    ('‘', '<'),
    ('’', '>'),
    ('!', '.'),
    ('½', '2'),
    ('@', 'a'),
    ('{', '6'),
    ('}', '9'),
];

/// The row for a 7-bit value of the 920 code: track 5 makes the parity even.
const fn row_920(value: u8) -> u8 {
    let row = (value & 0x70) << 1 | value & 0x0f;
    if is_even(row) { row } else { row | 0x10 }
}

fn glyphs_920() -> impl Iterator<Item = (u8, char)> {
    let run = |(first, glyphs): (u8, &'static str)| (first..128).map(row_920).zip(glyphs.chars());
    RUNS_920.into_iter().flat_map(run)
}

/// The one or two rows that a glyph takes.
pub(super) type Rows = (u8, Option<u8>);

impl Telecode {
    /// The rows for one character of a text file, if the code has it.
    pub(super) fn rows(self, glyph: char) -> Option<Rows> {
        let code = match (self, glyph) {
            (Telecode::T920, _) => return rows_920(glyph),
            (_, '\n') => return Some((CARRIAGE_RETURN, Some(LINE_FEED))),
            (_, '½') | (Telecode::T900, '£') => 35,
            (_, '‘') => 39,
            (_, '↑') => 94,
            (_, '←') => 95,
            (Telecode::T900, '’') | (Telecode::T903, '@') => 96,
            (Telecode::T900, '‾') => 126,
            (Telecode::T903, 'º' | '❿') => 63,
            (Telecode::T903, '`' | '’') => 64,
            (Telecode::T903, '£' | '#') => 92,
            (Telecode::T903, '\\' | '{'..='~') => return None,
            _ if glyph.is_ascii() => glyph as u8,
            _ => return None,
        };
        Some((with_parity(code), None))
    }

    /// The glyph that a row prints, which may be a tab or a newline.
    pub(crate) fn glyph(self, row: u8) -> Option<char> {
        match (self, row & 127) {
            _ if !is_even(row) => None,
            (Telecode::T920, _) => glyphs_920().find(|g| g.0 == row).map(|g| g.1),
            (Telecode::T903, 35) => Some('½'),
            (Telecode::T903, 64) => Some('`'),
            (Telecode::T903, 92) => Some('£'),
            (Telecode::T903, 96) => Some('@'),
            (Telecode::T903, 123..) => None,
            (_, code @ (b'\t' | b'\n' | b' '..=b'~')) => Some(code.into()),
            _ => None,
        }
    }

    /// Whether a row is one that turns up in ordinary text, as the shift out of a wide character does.
    pub(crate) fn is_character(self, row: u8) -> bool {
        match self {
            // Ten and eleven have keys of their own, but no glyphs in a file.
            Telecode::T920 => {
                self.glyph(row).is_some() || [HALT_920, 26, 27, 127].map(row_920).contains(&row)
            }
            _ => is_even(row) && matches!(row & 127, 7 | 9..=14 | 20 | 32..),
        }
    }

    /// The row that stops a program's reading.
    pub(crate) fn halt(self) -> u8 {
        match self {
            Telecode::T920 => row_920(HALT_920),
            _ => HALT,
        }
    }
}

fn rows_920(glyph: char) -> Option<Rows> {
    let glyph = match glyph {
        '\x14' => return Some((row_920(HALT_920), None)),
        '#' => '£',
        'º' => '❿',
        '^' => '↑',
        '‾' => '~',
        '\'' => '‘',
        '`' => '’',
        _ => glyph,
    };
    let row = |glyph| glyphs_920().find(|g| g.1 == glyph).map(|g| g.0);
    match OVERPRINTS_920.iter().find(|pair| pair.0 == glyph) {
        Some(&(_, second)) => Some((row_920(BAR_920), row(second))),
        None => Some((row(glyph)?, None)),
    }
}

/// The glyph that the 920 code's bar makes with the character after it.
pub(super) fn overprint_920(second: char) -> Option<char> {
    let pair = OVERPRINTS_920.iter().find(|pair| pair.1 == second)?;
    Some(pair.0)
}

impl fmt::Display for Telecode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Telecode::T900 => "900",
            Telecode::T903 => "903",
            Telecode::T920 => "920",
        })
    }
}

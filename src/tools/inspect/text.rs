//! Recognising a tape of text, and its telecode.

use crate::tape::{BLANK, ERASE, Telecode, is_even};

/// A text may have one row in this many that is no character.
const TOLERANCE: usize = 12;

#[derive(Debug)]
pub(crate) struct Text {
    /// The 903 code has the rows of the 900 code, and is never the answer.
    pub telecode: Telecode,
    pub lines: usize,
    pub halt_codes: usize,
    /// Where the rows of odd parity are.
    pub misread: Vec<usize>,
}

impl Text {
    /// Both codes have even parity, and most rows are a character in each. They are told apart by
    /// the rows that are not, and by their spaces and newlines.
    /// The text starts at row `start`.
    pub(crate) fn of(rows: &[u8], start: usize) -> Option<Text> {
        let mut counts = [0; 256];
        rows[start..]
            .iter()
            .for_each(|&row| counts[usize::from(row)] += 1);
        let count = |wanted: &dyn Fn(u8) -> bool| -> usize {
            let punched = (BLANK + 1..ERASE).filter(|&row| wanted(row));
            punched.map(|row| counts[usize::from(row)]).sum()
        };
        let strays = |code: Telecode| count(&|row| !code.is_character(row));
        let layout = |code: Telecode| count(&|row| matches!(code.glyph(row), Some(' ' | '\n')));
        let codes = [Telecode::T920, Telecode::T900].into_iter();
        let telecode = codes
            .filter(|&code| strays(code) * TOLERANCE <= count(&|_| true))
            .max_by_key(|&code| layout(code) as isize - strays(code) as isize)?;
        Some(Text {
            telecode,
            lines: count(&|row| telecode.glyph(row) == Some('\n')),
            halt_codes: count(&|row| row == telecode.halt()),
            misread: (start..rows.len())
                .filter(|&at| !is_even(rows[at]))
                .collect(),
        })
    }
}

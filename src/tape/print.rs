//! From rows to text.

use std::fmt::Write;

use super::telecode::BELL;
use super::{BLANK, CARRIAGE_RETURN, ERASE, LINE_FEED, Telecode, with_parity};

/// What becomes of the rows that have no glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// As on a teleprinter, they print nothing, and parity is not checked.
    Paper,
    /// Blanks, erases and carriage returns are dropped; the rest become ASCII control characters.
    /// Parity is not checked. This is the only style that is unsafe for a terminal.
    Ascii,
    /// Blanks, erases and carriage returns are dropped; the rest become escapes.
    Escaped,
    /// All become escapes, so that the text punches as the same tape.
    Lossless,
}

/// Turns rows into text, one at a time.
#[derive(Clone, Debug)]
pub(crate) struct Printer {
    telecode: Telecode,
    style: Style,
    /// A carriage return is held until it is known whether a line feed follows.
    holding_return: bool,
    /// The last two glyphs printed.
    recent: [char; 2],
}

impl Printer {
    pub(crate) fn new(telecode: Telecode, style: Style) -> Printer {
        Printer {
            telecode,
            style,
            holding_return: false,
            recent: ['\n'; 2],
        }
    }

    /// The text of a whole tape.
    pub(crate) fn print(mut self, rows: &[u8]) -> String {
        let mut text = String::with_capacity(rows.len());
        rows.iter().for_each(|&row| self.push(row, &mut text));
        if self.holding_return {
            self.escape(CARRIAGE_RETURN, &mut text);
        }
        text
    }

    /// Adds what one more row prints to `text`.
    pub(crate) fn push(&mut self, row: u8, text: &mut String) {
        let iso = self.telecode != Telecode::T920;
        let row = match self.style {
            Style::Paper | Style::Ascii if iso => with_parity(row),
            _ => row,
        };
        if self.style == Style::Lossless {
            if iso && self.push_line_end(row, text) {
                return;
            }
        } else if row == BLANK || row == ERASE || (iso && row == CARRIAGE_RETURN) {
            return;
        }
        match (self.telecode.glyph(row), self.style) {
            // Text that merely looks like an escape must not be read back as one.
            (Some(' '), Style::Lossless) if self.recent == ['<', '!'] => self.escape(row, text),
            (Some(glyph), _) => {
                self.recent = [self.recent[1], glyph];
                text.push(glyph);
            }
            (None, Style::Paper) => {}
            (None, Style::Ascii) => text.push((row & 127).into()),
            (None, Style::Escaped | Style::Lossless) => self.escape(row, text),
        }
    }

    /// Deals with `row` if it is part of a line end. Only CR then LF is a newline.
    fn push_line_end(&mut self, row: u8, text: &mut String) -> bool {
        let held = std::mem::replace(&mut self.holding_return, row == CARRIAGE_RETURN);
        match (held, row) {
            (true, LINE_FEED) => return false,
            (true, _) => self.escape(CARRIAGE_RETURN, text),
            (false, LINE_FEED) => self.escape(LINE_FEED, text),
            (false, _) => {}
        }
        row == CARRIAGE_RETURN || row == LINE_FEED
    }

    fn escape(&mut self, row: u8, text: &mut String) {
        self.recent = ['!', '>'];
        let _ = match row {
            _ if row == self.telecode.halt() => text.write_str("<! Halt !>"),
            BELL if self.telecode != Telecode::T920 => text.write_str("<! Bell !>"),
            BLANK => text.write_str("<! R !>"),
            _ => write!(text, "<! {row:03} !>"),
        };
    }
}

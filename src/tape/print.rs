//! From rows to text.

use std::fmt::Write;

use super::telecode::BELL;
use super::wide::{self, Decoder, Item};
use super::{BLANK, CARRIAGE_RETURN, ERASE, LINE_FEED, Telecode, with_parity};

/// What becomes of the rows that have no glyph. In the 900 telecode, every style but the last
/// prints a wide character as itself.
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
    wide: Decoder,
}

impl Printer {
    pub(crate) fn new(telecode: Telecode, style: Style) -> Printer {
        Printer {
            telecode,
            style,
            holding_return: false,
            recent: ['\n'; 2],
            wide: Decoder::default(),
        }
    }

    /// The text of a whole tape.
    pub(crate) fn print(mut self, rows: &[u8]) -> String {
        let mut text = String::with_capacity(rows.len());
        rows.iter().for_each(|&row| self.push(row, &mut text));
        self.finish(&mut text);
        text
    }

    /// Adds to `text` the rows that have been held back, since no more are coming.
    pub(crate) fn finish(&mut self, text: &mut String) {
        let mut wide = std::mem::take(&mut self.wide);
        wide.flush(|item| self.push_item(item, text));
        if std::mem::take(&mut self.holding_return) {
            self.escape(CARRIAGE_RETURN, text);
        }
    }

    /// Adds what one more row prints to `text`.
    pub(crate) fn push(&mut self, row: u8, text: &mut String) {
        if self.telecode != Telecode::T900 || self.style == Style::Lossless {
            return self.push_row(row, text);
        }
        let mut wide = std::mem::take(&mut self.wide);
        wide.push(row, |item| self.push_item(item, text));
        self.wide = wide;
    }

    fn push_item(&mut self, item: Item, text: &mut String) {
        match (item, self.style) {
            (Item::Row(row), _) => self.push_row(row, text),
            (Item::Wide(control), Style::Paper) if control.is_control() => {}
            (Item::Wide(control), Style::Escaped) if control.is_control() => {
                let mut rows = Vec::new();
                wide::punch(control, &mut rows);
                rows.into_iter().for_each(|row| self.push_row(row, text));
            }
            (Item::Wide(character), _) => text.push(character),
        }
    }

    fn push_row(&mut self, row: u8, text: &mut String) {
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

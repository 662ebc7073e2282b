//! The teleprinter's paper as text, with the line printer's among it.

use crate::machine::{Machine, Roll};
use crate::tape::print::{Printer, Style};
use crate::tape::{CARRIAGE_RETURN, Telecode, with_parity};

/// What has been printed, and how far it has been looked at.
#[derive(Default)]
pub(super) struct Transcript {
    /// The rows already turned into text.
    shown: usize,
    /// The line printer's characters likewise.
    listed: usize,
    /// The text after the last that `EXPECT` found.
    pub unmatched: String,
    line_is_open: bool,
    /// The carriage has gone back over an open line, with no line feed yet.
    returned: bool,
}

/// The style that `NONPRINTING` stands for.
pub(super) fn style(nonprinting: bool) -> Style {
    match nonprinting {
        true => Style::Escaped,
        false => Style::Paper,
    }
}

impl Transcript {
    /// The machine has been put back, and all that it had printed by then counts as shown.
    pub fn wind_to(&mut self, machine: &Machine) {
        self.shown = machine.printed().len();
        self.listed = machine.line_printer().printed().len();
    }

    /// The line printer's new lines. The first does not share a line with the teleprinter.
    pub fn advance_listing(&mut self, printed: &Roll<char>) -> String {
        let mut text: String = printed.since(self.listed).collect();
        if !text.is_empty() && std::mem::take(&mut self.line_is_open) {
            text.insert(0, '\n');
            self.returned = false;
        }
        self.listed = printed.len();
        self.unmatched.push_str(&text);
        text
    }

    /// The text of the rows that are new. What would overprint a line goes on the next instead.
    pub fn advance(&mut self, printed: &Roll<u8>, code: Telecode, nonprinting: bool) -> String {
        let mut printer = Printer::new(code, style(nonprinting));
        let mut text = String::new();
        for row in printed.since(self.shown) {
            // A teleprinter takes no notice of parity.
            let iso = code != Telecode::T920;
            let row = if iso { with_parity(row) } else { row };
            let before = text.len();
            printer.push(row, &mut text);
            if text.len() > before {
                self.line_is_open = !text.ends_with('\n');
                if std::mem::take(&mut self.returned) && self.line_is_open {
                    text.insert(before, '\n');
                }
            }
            self.returned |= iso && row == CARRIAGE_RETURN && self.line_is_open;
        }
        self.shown = printed.len();
        self.unmatched.push_str(&text);
        text
    }
}

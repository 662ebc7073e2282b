//! A roll of rows laid out as lines of text.
//!
//! Only the part on the screen is laid out, and afresh each time, so the picture is right however
//! the machine came by its roll: by running, by stepping back or from a snapshot.

use crate::machine::Roll;
use crate::tape::Telecode;
use crate::tape::print::{Printer, Style};

/// How far back to look for the lines that fill a screen, through blanks that print nothing.
const LONGEST_SEARCH: usize = 1 << 17;

const TAB: usize = 8;

/// One line as it appears on the screen.
#[derive(Clone, Debug, Default)]
pub(super) struct Line {
    pub text: String,
    /// The position in the roll of the row after its last character.
    end: usize,
}

/// A window on a roll, which follows the end unless it has been wound back.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Paper {
    /// The position in the roll at which the window ends.
    wound_to: Option<usize>,
    /// The size of the window when it was last drawn.
    pub width: usize,
    pub height: usize,
    pub telecode: Telecode,
}

impl Paper {
    pub fn is_wound_back(&self, roll: &Roll<u8>) -> bool {
        self.end(roll) < roll.len()
    }

    pub fn wind_to_end(&mut self) {
        self.wound_to = None;
    }

    fn end(&self, roll: &Roll<u8>) -> usize {
        self.wound_to.unwrap_or(usize::MAX).min(roll.len())
    }

    /// The lines in the window. The last is the one that the carriage is on.
    pub fn lines(&self, roll: &Roll<u8>) -> Vec<Line> {
        self.last_lines(roll, self.height)
    }

    /// Winds on by so many lines, or back if that is negative.
    pub fn wind(&mut self, roll: &Roll<u8>, by: isize) {
        match by < 0 {
            true => self.wind_back(roll, by.unsigned_abs()),
            false => self.wind_on(roll, by.unsigned_abs()),
        }
    }

    fn wind_back(&mut self, roll: &Roll<u8>, by: usize) {
        let lines = self.last_lines(roll, self.height + by);
        if lines.len() > self.height {
            self.wound_to = lines.get(self.height.max(1) - 1).map(|line| line.end);
        }
    }

    fn wind_on(&mut self, roll: &Roll<u8>, by: usize) {
        let from = self.end(roll);
        let lines = self.lay_out(roll, from, roll.len().min(from + LONGEST_SEARCH));
        // Unless the window ends at a fold, the first of these is the empty rest of its last line.
        let mut later = lines.iter().filter(|line| line.end > from);
        let end = later.nth(by.saturating_sub(1)).or(lines.last());
        self.wound_to = end.map(|line| line.end).filter(|&end| end < roll.len());
    }

    fn last_lines(&self, roll: &Roll<u8>, count: usize) -> Vec<Line> {
        let end = self.end(roll);
        let mut reach = 4096;
        loop {
            // The start is rounded so that an endless line folds in the same places as it grows.
            let from = end.saturating_sub(reach) / reach * reach;
            let mut lines = self.lay_out(roll, from, end);
            if lines.len() > count + 1 || from == 0 || reach >= LONGEST_SEARCH {
                return lines.split_off(lines.len().saturating_sub(count));
            }
            reach *= 2;
        }
    }

    fn lay_out(&self, roll: &Roll<u8>, from: usize, to: usize) -> Vec<Line> {
        let mut printer = Printer::new(self.telecode, Style::Paper);
        let (mut lines, mut line, mut column) = (Vec::new(), Line::default(), 0);
        let mut glyphs = String::new();
        for (position, row) in (from..to).zip(roll.since(from)) {
            printer.push(row, &mut glyphs);
            for glyph in glyphs.drain(..) {
                if glyph == '\n' || column >= self.width {
                    line.end = position;
                    lines.push(std::mem::take(&mut line));
                    column = 0;
                }
                let (glyph, times) = match glyph {
                    '\n' => continue,
                    '\t' => (' ', TAB - column % TAB),
                    _ => (glyph, 1),
                };
                line.text.extend(std::iter::repeat_n(glyph, times));
                column += times;
            }
        }
        line.end = to;
        lines.push(line);
        lines
    }
}

//! Shortening a long trace-back to its two ends.
//!
//! A program marks a trace-back by typing rows that print nothing. They have odd parity, so no
//! text of the user's can give them.

use crate::tape::{CARRIAGE_RETURN, LINE_FEED, MAX_ROWS, with_parity};

/// Starts a trace-back, or a further part of one. Both ends of each part are kept.
const PART: u8 = 2;
/// Ends a trace-back, as the end of the run does too.
const END: u8 = 131;

/// The most lines that are shown. With its cause and the closing message, a report is within 120.
const MOST_LINES: usize = 108;

/// Passes on the rows that a program types, less the middle of each long trace-back.
pub(crate) struct Abridger {
    /// How the user can see it all.
    advice: &'static str,
    /// The parts of the trace-back that is being typed.
    parts: Vec<Vec<u8>>,
    /// The rows typed since it began.
    held: usize,
}

impl Abridger {
    pub(crate) fn new(advice: &'static str) -> Abridger {
        Abridger {
            advice,
            parts: Vec::new(),
            held: 0,
        }
    }

    /// Takes more rows, and returns those that can be shown now.
    pub(crate) fn push(&mut self, rows: &[u8]) -> Vec<u8> {
        let mut shown = Vec::new();
        for &row in rows {
            self.held += usize::from(!self.parts.is_empty());
            match (row, self.parts.last_mut()) {
                (PART, _) => self.parts.push(Vec::new()),
                (END, _) => shown.extend(self.finish()),
                (_, Some(part)) => part.push(row),
                (_, None) => shown.push(row),
            }
            // No store holds so much to report, so the mark must have meant something else.
            if self.held == MAX_ROWS {
                shown.extend(self.parts.drain(..).flatten());
                self.held = 0;
            }
        }
        shown
    }

    /// Ends any trace-back, and returns what is to be shown of it.
    pub(crate) fn finish(&mut self) -> Vec<u8> {
        self.held = 0;
        let parts = std::mem::take(&mut self.parts);
        let parts: Vec<Vec<&[u8]>> = parts.iter().map(|part| lines(part)).collect();
        // A short part is shown whole, and the long ones share what is left.
        let total = |most: usize| parts.iter().map(|part| part.len().min(most)).sum::<usize>();
        let most = (1..=MOST_LINES).rfind(|&most| total(most) <= MOST_LINES);
        let shown = parts.iter().map(|part| self.ends(part, most.unwrap_or(1)));
        shown.flatten().collect()
    }

    /// At most `most` lines, which include the one that counts the rest.
    fn ends(&self, lines: &[&[u8]], most: usize) -> Vec<u8> {
        if lines.len() <= most {
            return lines.concat();
        }
        let (first, rest) = lines.split_at(most / 2);
        let (omitted, last) = rest.split_at(rest.len() - (most - 1) / 2);
        let count = format!("... {} lines left out; {}", omitted.len(), self.advice);
        let count: Vec<u8> = count.bytes().map(with_parity).collect();
        [first, &[&count, &[CARRIAGE_RETURN, LINE_FEED]], last]
            .concat()
            .concat()
    }
}

fn lines(rows: &[u8]) -> Vec<&[u8]> {
    rows.split_inclusive(|&row| row == LINE_FEED).collect()
}

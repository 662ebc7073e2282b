//! Finding out what is on a tape, and drawing it.

pub(crate) mod draw;
mod program;
mod text;
pub(crate) mod title;
mod trial;

use std::ops::Range;

use crate::tape::scb::stage;
use crate::tape::{BLANK, ERASE, sniff};

pub(crate) use program::{Ending, Loader, Program, SumCheck};
pub(crate) use text::Text;

/// What a tape holds.
#[derive(Debug)]
pub(crate) enum Kind {
    Blank,
    Text(Text),
    SelfLoading(Program),
    /// Relocatable code, data, or something that needs a loader from another tape.
    OtherBinary,
}

#[derive(Debug)]
pub(crate) struct Survey {
    /// The rows of a legible title, if the tape opens with one.
    pub title: Option<Range<usize>>,
    pub kind: Kind,
}

/// The part of a tape between the blanks at its ends.
pub(crate) fn punched_part(rows: &[u8]) -> Range<usize> {
    let end = rows.iter().rposition(|&row| row != BLANK);
    let start = rows.iter().position(|&row| row != BLANK);
    start.unwrap_or(0)..end.map_or(0, |last| last + 1)
}

pub(crate) fn survey(rows: &[u8]) -> Survey {
    let (start, kind) = classify(rows);
    let title = Some(punched_part(&rows[..start])).filter(|title| !title.is_empty());
    Survey { title, kind }
}

/// What the tape holds, and the row at which that starts.
fn classify(rows: &[u8]) -> (usize, Kind) {
    if rows.iter().all(|&row| row == BLANK || row == ERASE) {
        return (0, Kind::Blank);
    }
    if let Some(bootstrap) = stage::bootstrap(rows) {
        return (
            bootstrap.start,
            Kind::SelfLoading(Program::of(rows, bootstrap)),
        );
    }
    let header = sniff::header_length(rows);
    let as_text = |start| Some((start, Kind::Text(Text::of(rows, start)?)));
    let text = as_text(header).or_else(|| as_text(0));
    text.unwrap_or((header, Kind::OtherBinary))
}

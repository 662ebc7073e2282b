//! The files that a visitor brings, and those that they take away.

use std::io::Cursor;

use serde::Deserialize;

use crate::tape::text::TextReader;
use crate::tape::{BLANK, CARRIAGE_RETURN, Error, Format, HALT, LINE_FEED, Tape, sniff};

/// Something that the machine has made.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Output {
    /// The punched tape, a byte to a row.
    Tape,
    /// The text on the punched tape.
    Text,
    /// The teleprinter's paper.
    Paper,
    /// What the plotter drew, as SVG.
    Plot,
}

/// What a file is for.
pub(super) enum Brought {
    /// To be read by a program.
    Text(Tape),
    /// To be read by the initial instructions, or by a program that takes binary data.
    Binary(Tape),
}

/// Reads a file in the format that its extension stands for, unless it is plainly text.
pub(super) fn read(name: &str, bytes: &[u8]) -> Result<Brought, Error> {
    let format = Format::of(name);
    let tape = Tape::decode(name, bytes, format)?;
    Ok(match (format, sniff::is_source_text(tape.rows())) {
        (Format::Raw, true) => {
            let rows = TextReader::new(name, Cursor::new(bytes.to_vec()), format)?;
            Brought::Text(rows.collect::<Result<Vec<u8>, Error>>()?.into())
        }
        (_, true) => Brought::Text(tape),
        (_, false) => Brought::Binary(tape),
    })
}

/// A text with the halt code that ends it, which is added if it has none.
pub(super) fn halted(text: Tape) -> Tape {
    let mut rows = Vec::from(text);
    let is_layout = |row: &&u8| [BLANK, CARRIAGE_RETURN, LINE_FEED].contains(row);
    if rows.iter().rfind(|row| !is_layout(row)) != Some(&HALT) {
        rows.push(HALT);
    }
    rows.into()
}

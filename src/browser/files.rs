//! The files that a visitor brings, and those that they take away.

use serde::Deserialize;

use crate::tape::{BLANK, CARRIAGE_RETURN, HALT, LINE_FEED};
use crate::tape::{Decoding, Error, Format, Reading, Repertoire, Tape, sniff};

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

/// Reads a file for a program that takes `repertoire`, as the commands read one for the reader.
pub(super) fn read(name: &str, bytes: &[u8], repertoire: Repertoire) -> Result<Brought, Error> {
    let reading = Reading {
        format: Format::named_by(name.as_ref()).unwrap_or_else(|| sniff::format(bytes, false)),
        ..Reading::of(name.as_ref(), repertoire, Decoding::default())
    };
    let tape = Tape::decode_as(name, bytes, reading)?;
    Ok(match sniff::is_source_text(tape.rows()) {
        true => Brought::Text(tape),
        false => Brought::Binary(tape),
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

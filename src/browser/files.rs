//! The files that a visitor brings, and those that they take away.

use serde::Deserialize;

use crate::tape::sniff::{self, Content};
use crate::tape::{BLANK, CARRIAGE_RETURN, HALT, LINE_FEED};
use crate::tape::{Decoding, Error, Format, Reading, Repertoire, Tape};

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
    let converted = as_utf8(bytes).filter(|_| reading.format != Format::Raw);
    let bytes = converted.as_ref().map_or(bytes, String::as_bytes);
    let tape = Tape::decode_as(name, bytes, reading)?;
    Ok(match sniff::is_source_text(tape.rows()) {
        true => Brought::Text(tape),
        false => Brought::Binary(tape),
    })
}

/// The text of a file in UTF-16 or Latin-1. The page has no other decoders.
fn as_utf8(bytes: &[u8]) -> Option<String> {
    let Content::Text(encoding) = Content::of(bytes) else {
        return None;
    };
    if encoding.is_utf16() {
        let is_big_endian = matches!(bytes, [0xfe, 0xff, ..] | [0, ..]);
        let unit = |pair: &[u8]| match is_big_endian {
            true => u16::from_be_bytes([pair[0], pair[1]]),
            false => u16::from_le_bytes([pair[0], pair[1]]),
        };
        return String::from_utf16(&Vec::from_iter(bytes.chunks_exact(2).map(unit))).ok();
    }
    // Only in this range does Windows-1252, which is the command's guess, differ from Latin-1.
    let is_latin = !bytes.iter().any(|byte| (0x80..0xa0).contains(byte));
    let is_utf8 = std::str::from_utf8(bytes).is_ok();
    (is_latin && !is_utf8).then(|| bytes.iter().map(|&byte| char::from(byte)).collect())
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

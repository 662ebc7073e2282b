//! Paper tapes, and the files that hold them.
//!
//! A tape is a sequence of 8-bit rows, with track 1 the lowest bit. A file holds one as raw bytes,
//! as decimal numbers or as text in one of three telecodes; its extension says which.
//!
//! ```
//! use elliott903::tape::{Tape, Telecode};
//!
//! let tape = Tape::from_text("AC\n<! Halt !>", Telecode::T900)?;
//! assert_eq!(tape.rows(), [65, 195, 141, 10, 20]);
//! assert_eq!(tape.to_text(Telecode::T900), "AC\n<! Halt !>");
//! # Ok::<(), elliott903::tape::Error>(())
//! ```

mod decimal;
pub(crate) mod dump;
mod encoding;
mod error;
pub(crate) mod print;
mod prose;
mod punch;
pub(crate) mod reader_mode;
mod reading;
pub(crate) mod scb;
pub(crate) mod sniff;
mod telecode;
pub(crate) mod text;
pub(crate) mod wide;

use std::io::{self, BufRead, Read};
use std::path::Path;

pub use error::Error;
pub(crate) use reader_mode::ReaderMode;
pub(crate) use reading::{CodePage, Decoding, Note, Reading, Repertoire};
pub use telecode::Telecode;
pub(crate) use telecode::{BLANK, CARRIAGE_RETURN, ERASE, HALT, LINE_FEED, is_even, with_parity};

use encoding::{Characters, Encoding};
use print::{Printer, Style};
use punch::Puncher;
use sniff::Content;

/// The most rows that a tape held in memory may have: about 140 full reels.
pub(crate) const MAX_ROWS: usize = 1 << 24;

/// The longest file that is read whole. A row in decimal takes a little over four bytes.
pub(crate) const MAX_FILE_BYTES: usize = 12 * MAX_ROWS;

/// How a file holds a tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One byte a row.
    Raw,
    /// Rows as decimal numbers, with comments in round brackets.
    Decimal,
    /// One character a row, with escapes such as `<! Halt !>` for rows that do not print.
    Text(Telecode),
}

impl Format {
    /// The format that a file's extension stands for. An unknown extension means raw rows.
    pub fn of(path: impl AsRef<Path>) -> Format {
        Format::named_by(path.as_ref()).unwrap_or(Format::Raw)
    }

    /// The format that a file's extension stands for, if it is one of ours.
    pub(crate) fn named_by(path: &Path) -> Option<Format> {
        let extension = path.extension()?.to_string_lossy().to_ascii_lowercase();
        Some(match extension.as_str() {
            "raw" | "scb" => Format::Raw,
            "bin" | "rlb" => Format::Decimal,
            "900" | "acd" | "txt" | "dat" | "sir" | "lowl" | "gpm" | "ml1" | "scan" | "unravel"
            | "in" | "aminol" => Format::Text(Telecode::T900),
            "903" => Format::Text(Telecode::T903),
            "920" => Format::Text(Telecode::T920),
            _ => return None,
        })
    }
}

/// A length of eight-track paper tape.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tape(Vec<u8>);

impl Tape {
    /// The rows, in the order that they pass through the reader.
    pub fn rows(&self) -> &[u8] {
        &self.0
    }

    /// Punches `text`, one row a character. Nothing is added but parity and carriage returns.
    pub fn from_text(text: &str, telecode: Telecode) -> Result<Tape, Error> {
        Tape::decode("text", text.as_bytes(), Format::Text(telecode))
    }

    /// The text on the tape, without blanks, erases and carriage returns. Other rows that do not
    /// print appear as escapes.
    pub fn to_text(&self, telecode: Telecode) -> String {
        Printer::new(telecode, Style::Escaped).print(&self.0)
    }

    /// The tape that a file's contents stand for. Messages call the file `name`.
    pub fn decode(name: &str, bytes: &[u8], format: Format) -> Result<Tape, Error> {
        Tape::decode_as(name, bytes, format.into())
    }

    pub(crate) fn decode_as(name: &str, bytes: &[u8], reading: Reading) -> Result<Tape, Error> {
        let rows = match (reading.format, reading.decoding.content(bytes)) {
            (Format::Raw, _) | (Format::Text(_), Content::Image) => bytes.to_vec(),
            (Format::Decimal, Content::Text(encoding)) => {
                // Only a comment can have a character whose code page matters.
                let text = decode_text(name, bytes, encoding, Decoding::default());
                decimal::parse(name, &text)?
            }
            (Format::Text(_), Content::Text(encoding)) => {
                let rows = Puncher::new(name, bytes, encoding, reading);
                rows.take(MAX_ROWS + 1).collect::<Result<_, _>>()?
            }
            _ => return Err(Error::Misnamed { file: name.into() }),
        };
        if rows.len() > MAX_ROWS {
            return Err(Error::TooLong { file: name.into() });
        }
        Ok(Tape(rows))
    }

    /// The contents of a file that holds exactly this tape: [`Tape::decode`] gives every row back.
    pub fn encode(&self, format: Format) -> Vec<u8> {
        match format {
            Format::Raw => self.0.clone(),
            Format::Decimal => decimal::print(&self.0).into_bytes(),
            Format::Text(telecode) => {
                let printer = Printer::new(telecode, Style::Lossless);
                printer.print(&self.0).into_bytes()
            }
        }
    }
}

impl From<Vec<u8>> for Tape {
    fn from(rows: Vec<u8>) -> Tape {
        Tape(rows)
    }
}

impl From<Tape> for Vec<u8> {
    fn from(tape: Tape) -> Vec<u8> {
        tape.0
    }
}

/// A file's characters with every line ended by `\n`, and its glyphs and escapes as written. This
/// is for text, such as a command script, that is not itself bound for a tape.
pub(crate) fn characters(name: &str, bytes: Vec<u8>, decoding: Decoding) -> Result<String, Error> {
    let mut text = match decoding.content(&bytes) {
        Content::Text(encoding) => decode_text(name, &bytes, encoding, decoding),
        Content::Image => Tape(bytes).to_text(Telecode::T900),
        Content::Binary => return Err(Error::NotText { file: name.into() }),
    };
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    Ok(text)
}

/// The next line of standard input as [`characters`] would give it, less its newline.
pub(crate) fn read_line(
    input: &mut impl BufRead,
    decoding: Decoding,
) -> io::Result<Option<String>> {
    let mut bytes = Vec::new();
    input.take(MAX_ROWS as u64).read_until(b'\n', &mut bytes)?;
    if bytes.len() == MAX_ROWS {
        return Err(io::Error::other(format!(
            "a line is longer than {MAX_ROWS} bytes"
        )));
    }
    let mut line = decode_text("standard input", &bytes, Encoding::Bytes, decoding);
    line.truncate(line.strip_suffix('\n').map_or(line.len(), str::len));
    Ok((!bytes.is_empty()).then_some(line))
}

fn decode_text(name: &str, bytes: &[u8], encoding: Encoding, decoding: Decoding) -> String {
    // Reading from a slice cannot fail.
    Characters::new(name, bytes, encoding, decoding)
        .flatten()
        .collect()
}

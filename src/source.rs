//! A named text: the one form in which every language here receives its input.

use crate::tape::text::TextReader;
use crate::tape::wide::{Decoder, Item};
use crate::tape::{self, BLANK, CARRIAGE_RETURN, ERASE, Error, MAX_ROWS, Repertoire, Tape};

/// A text with the name that messages call it by. Lines end in `\n`, and a halt code is `\x14`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// A source held in memory.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source {
            name: name.into(),
            text: text.into(),
        }
    }

    /// The text that a reader's rows spell.
    pub(crate) fn collect(rows: TextReader) -> Result<Source, Error> {
        let mut source = Source::new(rows.name(), "");
        let mut wide = Decoder::default();
        for (count, row) in rows.enumerate() {
            match row? {
                _ if count == MAX_ROWS => return Err(Error::TooLong { file: source.name }),
                row if tape::is_even(row) => wide.push(row, |item| source.push(item)),
                row => return Err(source.odd_parity(row)),
            }
        }
        wide.flush(|item| source.push(item));
        Ok(source)
    }

    fn push(&mut self, item: Item) {
        match item {
            Item::Row(BLANK | ERASE | CARRIAGE_RETURN) => {}
            Item::Row(row) => self.text.push((row & 127).into()),
            Item::Wide(character) => self.text.push(character),
        }
    }

    /// The fault of finding `row` after the text read so far.
    fn odd_parity(self, row: u8) -> Error {
        Error::Character {
            line: self.text.matches('\n').count() + 1,
            column: self.text.chars().rev().take_while(|&c| c != '\n').count() + 1,
            problem: format!("the row {row} has odd parity: the tape is mispunched or misread"),
            file: self.name,
        }
    }

    /// The text punched in the 900 telecode, with a newline at its end but no halt code added.
    pub(crate) fn to_tape(&self) -> Result<Tape, Error> {
        self.to_tape_for(Repertoire::Telecode)
    }

    /// The same for a program that may take more characters than the telecode has.
    pub(crate) fn to_tape_for(&self, repertoire: Repertoire) -> Result<Tape, Error> {
        let rows = TextReader::from_text(&self.name, &self.text, repertoire);
        rows.collect::<Result<Vec<u8>, Error>>().map(Tape::from)
    }

    /// The name, usually a path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

//! The one reader through which users' text files reach every language.

use std::io::{self, BufReader, Cursor, Read};

use super::encoding::Encoding;
use super::punch::Puncher;
use super::sniff::{self, Content, SAMPLE};
use super::{BLANK, CARRIAGE_RETURN, ERASE, Error, Format, HALT, LINE_FEED, MAX_FILE_BYTES};
use super::{MAX_ROWS, Reading, Repertoire, Tape, Telecode};

/// The fewest numbers that make a file named as decimal rows a tape, where text is wanted.
const SHORTEST_DECIMAL_TAPE: usize = 8;

/// A user's text as rows of the 900 telecode, read as it is needed and in constant memory.
///
/// The file is text whatever its name, unless it is plainly a punched image; the name only
/// chooses among the telecodes' glyphs. A last line with neither newline nor halt code is given a
/// newline.
pub(crate) struct TextReader {
    name: String,
    rows: Box<dyn Iterator<Item = Result<u8, Error>>>,
    line_is_open: bool,
    closing: std::slice::Iter<'static, u8>,
}

impl TextReader {
    /// As [`TextReader::new`], for a program whose faults are reported by line: every line of the
    /// file gives one.
    pub(crate) fn for_source(
        name: &str,
        input: impl Read + 'static,
        reading: Reading,
    ) -> Result<TextReader, Error> {
        TextReader::start(name, input, reading, true)
    }

    /// Reads a text held in memory, for a program that takes `repertoire`.
    pub(crate) fn from_text(name: &str, text: &str, repertoire: Repertoire) -> TextReader {
        let reading = Reading {
            repertoire,
            ..Format::Text(Telecode::T900).into()
        };
        let input = Cursor::new(text.to_owned());
        TextReader::from_rows(name, Puncher::new(name, input, Encoding::Bytes, reading))
    }

    /// Reads a stream. A [`Format`] will do for `reading`, if the telecode's characters are enough.
    pub(crate) fn new(
        name: &str,
        input: impl Read + 'static,
        reading: impl Into<Reading>,
    ) -> Result<TextReader, Error> {
        TextReader::start(name, input, reading.into(), false)
    }

    fn start(
        name: &str,
        mut input: impl Read + 'static,
        reading: Reading,
        keeps_lines: bool,
    ) -> Result<TextReader, Error> {
        let unreadable = |cause| Error::read(name, cause);
        let mut start = sample(&mut input).map_err(unreadable)?;
        if reading.format == Format::Decimal {
            let mut rest = input.by_ref().take(MAX_FILE_BYTES as u64);
            rest.read_to_end(&mut start).map_err(unreadable)?;
            let tape = Tape::decode(name, &start, Format::Decimal).ok();
            if let Some(Tape(rows)) = tape.filter(|tape| tape.0.len() >= SHORTEST_DECIMAL_TAPE) {
                if !sniff::is_image(&rows[sniff::header_length(&rows)..]) {
                    return Err(Error::NotText { file: name.into() });
                }
                return Ok(TextReader::from_image(name, rows, io::empty()));
            }
        }
        let encoding = match reading.decoding.content(&start) {
            Content::Text(encoding) => encoding,
            Content::Image => return Ok(TextReader::from_image(name, start, input)),
            Content::Binary => return Err(Error::NotText { file: name.into() }),
        };
        let input = BufReader::with_capacity(SAMPLE, Cursor::new(start).chain(input));
        let rows = Puncher::new(name, input, encoding, reading).for_program(keeps_lines);
        Ok(TextReader::from_rows(name, rows))
    }

    fn from_image(name: &str, mut start: Vec<u8>, rest: impl Read + 'static) -> TextReader {
        start.drain(..sniff::header_length(&start));
        let file = name.to_owned();
        let rows = BufReader::new(Cursor::new(start).chain(rest)).bytes();
        let rows = rows.map(move |row| row.map_err(|cause| Error::read(&file, cause)));
        TextReader::from_rows(name, rows)
    }

    fn from_rows(
        name: &str,
        rows: impl Iterator<Item = Result<u8, Error>> + 'static,
    ) -> TextReader {
        TextReader {
            name: name.to_owned(),
            rows: Box::new(rows.fuse()),
            line_is_open: false,
            closing: [CARRIAGE_RETURN, LINE_FEED].iter(),
        }
    }

    /// The same reader, but adding no newline: for a language that would copy it to its output.
    pub(crate) fn without_final_newline(self) -> TextReader {
        let closing = [].iter();
        TextReader { closing, ..self }
    }

    /// All the rest of the text.
    pub(crate) fn into_tape(self) -> Result<Tape, Error> {
        let file = self.name.clone();
        let rows: Vec<u8> = self.take(MAX_ROWS + 1).collect::<Result<_, _>>()?;
        match rows.len() > MAX_ROWS {
            true => Err(Error::TooLong { file }),
            false => Ok(Tape(rows)),
        }
    }

    /// What messages call the file.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }
}

impl Iterator for TextReader {
    type Item = Result<u8, Error>;

    fn next(&mut self) -> Option<Result<u8, Error>> {
        let row = self.rows.next();
        match row {
            None if self.line_is_open => return self.closing.next().copied().map(Ok),
            Some(Ok(LINE_FEED | HALT)) => self.line_is_open = false,
            None | Some(Ok(BLANK | ERASE | CARRIAGE_RETURN) | Err(_)) => {}
            Some(Ok(_)) => self.line_is_open = true,
        }
        row
    }
}

/// Enough of a stream to tell what it holds: a file's first block, or a pipe's first line.
fn sample(input: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut start = vec![0; SAMPLE];
    let mut length = 0;
    while length < SAMPLE {
        let more = input.read(&mut start[length..])?;
        length += more;
        if more == 0 || start[length - more..length].contains(&LINE_FEED) {
            break;
        }
    }
    start.truncate(length);
    Ok(start)
}

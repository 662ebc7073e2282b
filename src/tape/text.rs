//! From text to rows, and the one reader through which users' text files reach every language.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use super::encoding::{Characters, Encoding};
use super::sniff::{self, Content, SAMPLE};
use super::telecode::{BELL, Rows, overprint_920};
use super::{BLANK, CARRIAGE_RETURN, ERASE, Error, Format, HALT, LINE_FEED, MAX_FILE_BYTES};
use super::{Tape, Telecode};

/// The longest escape: one line of a legible header.
const LONGEST_ESCAPE: usize = 4096;

/// The fewest numbers that make a file named as decimal rows a tape, where text is wanted.
const SHORTEST_DECIMAL_TAPE: usize = 8;

/// What stands between `<!` and `!>`.
#[derive(Clone, Copy)]
pub(super) enum Escape {
    Halt,
    Row(u8),
    /// A line of a picture of the tape's title, which gives no rows.
    LegibleHeader,
}

impl Escape {
    /// The escape with this text between its marks. The spaces are needed: to the GPM, `<!R!>`
    /// is an ordinary quotation.
    pub(super) fn parse(inside: &str) -> Option<Escape> {
        let inside = inside.strip_prefix(' ')?.strip_suffix(' ')?;
        match inside.trim_matches(' ').to_ascii_lowercase().as_str() {
            "halt" | "h" | "halt code" => Some(Escape::Halt),
            "r" => Some(Escape::Row(BLANK)),
            "bell" => Some(Escape::Row(BELL)),
            name if name.starts_with("legible header") => Some(Escape::LegibleHeader),
            name if name.starts_with('+') => None,
            name => name.parse().ok().map(Escape::Row),
        }
    }
}

/// The rows for a stream of characters.
pub(super) struct Puncher<R> {
    file: String,
    characters: Characters<R>,
    /// The code whose glyphs the text is written in.
    written: Telecode,
    /// The code to punch. It differs only where 920 text is wanted in the 900 code.
    punched: Telecode,
    /// Whether a line of a legible header leaves its newline, so that later lines keep their numbers.
    keeps_lines: bool,
    ahead: VecDeque<char>,
    second_row: Option<u8>,
    line: usize,
    column: usize,
}

impl<R: BufRead> Puncher<R> {
    pub(super) fn new(
        file: &str,
        characters: Characters<R>,
        written: Telecode,
        punched: Telecode,
    ) -> Puncher<R> {
        Puncher {
            file: file.to_owned(),
            characters,
            written,
            punched,
            keeps_lines: false,
            ahead: VecDeque::new(),
            second_row: None,
            line: 1,
            column: 0,
        }
    }

    fn peek(&mut self, index: usize) -> Result<Option<char>, Error> {
        while self.ahead.len() <= index {
            match self.characters.next() {
                Some(Ok(character)) => self.ahead.push_back(character),
                Some(Err(cause)) => return Err(Error::read(&self.file, cause)),
                None => return Ok(None),
            }
        }
        Ok(Some(self.ahead[index]))
    }

    fn advance(&mut self, characters: usize) {
        for character in self.ahead.drain(..characters) {
            self.column += 1;
            if character == '\n' {
                (self.line, self.column) = (self.line + 1, 0);
            }
        }
    }

    /// Takes the rest of an escape, if one follows the `<` just taken.
    fn escape(&mut self) -> Result<Option<Escape>, Error> {
        if self.peek(0)? != Some('!') {
            return Ok(None);
        }
        let mut inside = String::new();
        for index in 1..LONGEST_ESCAPE {
            match self.peek(index)? {
                Some('!') if self.peek(index + 1)? == Some('>') => {
                    let escape = Escape::parse(&inside);
                    self.advance(escape.map_or(0, |_| index + 2));
                    return Ok(escape);
                }
                None | Some('!' | '\n') => break,
                Some(character) => inside.push(character),
            }
        }
        Ok(None)
    }

    /// The glyph of the punched code that stands for one of the written code.
    fn transliterate(&mut self, glyph: char) -> Result<char, Error> {
        Ok(match glyph {
            _ if self.written == self.punched => glyph,
            'º' | '❿' => '?',
            '|' => match self.peek(0)?.and_then(overprint_920) {
                Some(overprinted) => {
                    self.advance(1);
                    overprinted
                }
                None => glyph,
            },
            _ => glyph,
        })
    }

    fn rows(&mut self) -> Result<Option<Rows>, Error> {
        while let Some(glyph) = self.peek(0)? {
            self.advance(1);
            let escape = if glyph == '<' { self.escape()? } else { None };
            match escape {
                Some(Escape::Halt) => return Ok(Some((self.punched.halt(), None))),
                Some(Escape::Row(row)) => return Ok(Some((row, None))),
                Some(Escape::LegibleHeader) => {
                    let newline = !self.keeps_lines && self.peek(0)? == Some('\n');
                    self.advance(newline.into());
                }
                None => {
                    let glyph = self.transliterate(glyph)?;
                    let rows = self.punched.rows(glyph);
                    return rows.map(Some).ok_or_else(|| self.no_row_for(glyph));
                }
            }
        }
        Ok(None)
    }

    fn no_row_for(&self, glyph: char) -> Error {
        let advice = match glyph {
            '“' | '”' | '„' => "write a straight \" instead",
            '‐'..='―' | '−' => "write a plain - instead",
            'º' | '❿' => "subscript ten is written ? here, or as it stands in a .903 file",
            '…' => "write three full stops instead",
            char::REPLACEMENT_CHARACTER => "the file is damaged here, or in an unknown encoding",
            _ if glyph.is_whitespace() => "write a plain space instead",
            _ => "remove it, or spell it in characters that the code has",
        };
        Error::Character {
            file: self.file.clone(),
            line: self.line,
            column: self.column,
            problem: format!(
                "the character {glyph:?} (U+{:04X}) is not in the {} telecode; {advice}",
                u32::from(glyph),
                self.written,
            ),
        }
    }
}

impl<R: BufRead> Iterator for Puncher<R> {
    type Item = Result<u8, Error>;

    fn next(&mut self) -> Option<Result<u8, Error>> {
        if let Some(row) = self.second_row.take() {
            return Some(Ok(row));
        }
        let rows = self.rows().transpose()?;
        Some(rows.map(|(first, second)| {
            self.second_row = second;
            first
        }))
    }
}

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
        format: Format,
    ) -> Result<TextReader, Error> {
        TextReader::start(name, input, format, true)
    }

    /// Reads a text held in memory, written in the 900 telecode's glyphs.
    pub(crate) fn from_text(name: &str, text: &str) -> TextReader {
        let characters = Characters::new(Cursor::new(text.to_owned()), Encoding::Bytes);
        let rows = Puncher::new(name, characters, Telecode::T900, Telecode::T900);
        TextReader::from_rows(name, rows)
    }

    /// Reads a stream whose name stands for `format`.
    pub(crate) fn new(
        name: &str,
        input: impl Read + 'static,
        format: Format,
    ) -> Result<TextReader, Error> {
        TextReader::start(name, input, format, false)
    }

    fn start(
        name: &str,
        mut input: impl Read + 'static,
        format: Format,
        keeps_lines: bool,
    ) -> Result<TextReader, Error> {
        let unreadable = |cause| Error::read(name, cause);
        let mut start = sample(&mut input).map_err(unreadable)?;
        if format == Format::Decimal {
            let mut rest = input.by_ref().take(MAX_FILE_BYTES as u64);
            rest.read_to_end(&mut start).map_err(unreadable)?;
            if let Ok(Tape(rows)) = Tape::decode(name, &start, format)
                && rows.len() >= SHORTEST_DECIMAL_TAPE
            {
                if !sniff::is_image(&rows[sniff::header_length(&rows)..]) {
                    return Err(Error::NotText { file: name.into() });
                }
                return Ok(TextReader::from_image(name, rows, io::empty()));
            }
        }
        let encoding = match Content::of(&start) {
            Content::Text(encoding) => encoding,
            Content::Image => return Ok(TextReader::from_image(name, start, input)),
            Content::Binary => return Err(Error::NotText { file: name.into() }),
        };
        let (written, punched) = match format {
            Format::Text(Telecode::T920) => (Telecode::T920, Telecode::T900),
            Format::Text(telecode) => (telecode, telecode),
            _ => (Telecode::T900, Telecode::T900),
        };
        let characters = Characters::new(BufReader::new(Cursor::new(start).chain(input)), encoding);
        let rows = Puncher {
            keeps_lines,
            ..Puncher::new(name, characters, written, punched)
        };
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

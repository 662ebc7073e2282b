//! From a text file's bytes to its characters, however it was saved.

use std::collections::VecDeque;
use std::io::{self, BufRead};

use encoding_rs::{Decoder, DecoderResult, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::reading::{Decoding, Note};
use super::sniff::SAMPLE;

/// The page in `web/` turns its files into UTF-8 itself. Any use of a decoder would add the tables of
/// every encoding to it, which are an eighth of its size.
const HAS_DECODERS: bool = !cfg!(all(feature = "browser", target_family = "wasm"));

const BYTE_ORDER_MARK: char = '\u{feff}';
const DOS_END_MARK: char = '\x1a';

/// How many end marks and line ends may close a file; CP/M pads its last record with end marks.
const END_PADDING: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// UTF-8, or else a code page. The choice needs no look at the whole file, which may be an
    /// endless pipe: it is made when the first bytes that are not UTF-8 arrive.
    Bytes,
    Utf16 {
        big_endian: bool,
    },
}

impl Encoding {
    pub(crate) fn is_utf16(self) -> bool {
        self != Encoding::Bytes
    }
}

/// The characters of a stream. Every kind of line end gives `\n`; byte-order marks and a closing
/// DOS end mark give nothing. No more is read than is needed, so a pipe is answered line by line.
pub(super) struct Characters<R> {
    file: String,
    input: R,
    decoding: Decoding,
    /// The decoder for all the rest, once the file is known not to be UTF-8.
    decoder: Option<Decoder>,
    /// The first bytes of a UTF-8 character whose others have not arrived.
    partial: Vec<u8>,
    last_byte: Option<u8>,
    has_ended: bool,
    has_guessed: bool,
    is_damaged: bool,
    ahead: VecDeque<char>,
    after_carriage_return: bool,
}

impl<R: BufRead> Characters<R> {
    pub(super) fn new(file: &str, input: R, encoding: Encoding, decoding: Decoding) -> Self {
        let known = match (encoding, decoding.code_page) {
            (Encoding::Utf16 { big_endian: true }, _) => Some(UTF_16BE),
            (Encoding::Utf16 { big_endian: false }, _) => Some(UTF_16LE),
            (Encoding::Bytes, page) => page.map(|page| page.0).filter(|e| !e.is_ascii_compatible()),
        };
        Characters {
            file: file.to_owned(),
            input,
            decoding,
            decoder: known.map(|encoding| encoding.new_decoder_without_bom_handling()),
            partial: Vec::new(),
            last_byte: None,
            has_ended: false,
            has_guessed: false,
            is_damaged: false,
            ahead: VecDeque::new(),
            after_carriage_return: false,
        }
    }

    /// Whether some bytes meant nothing in the encoding, and have been given as U+FFFD.
    pub(super) fn is_damaged(&self) -> bool {
        self.is_damaged
    }

    /// Puts at least one more character in `ahead`, or returns false at the end of the input.
    fn decode(&mut self) -> io::Result<bool> {
        let before = self.ahead.len();
        while self.ahead.len() == before && !self.has_ended {
            let arrived = self.input.fill_buf()?;
            let arrived = &arrived[..arrived.len().min(SAMPLE)];
            let (length, mut bytes) = (arrived.len(), std::mem::take(&mut self.partial));
            bytes.extend(arrived);
            self.input.consume(length);
            self.has_ended = length == 0;
            self.last_byte = bytes.last().copied().or(self.last_byte);
            match self.decoder {
                Some(_) if HAS_DECODERS => self.decode_known(&bytes),
                _ => self.decode_utf8(&bytes),
            }
        }
        Ok(self.ahead.len() > before)
    }

    fn decode_utf8(&mut self, bytes: &[u8]) {
        let is_cut_short = |tail| utf8_error(tail).is_some_and(|e| e.error_len().is_none());
        let tail = bytes.utf8_chunks().last().map_or(&[][..], |c| c.invalid());
        let waiting = if is_cut_short(tail) && !self.has_ended {
            tail
        } else {
            &[]
        };
        let complete = &bytes[..bytes.len() - waiting.len()];
        let page = self.decoding.code_page.filter(|_| HAS_DECODERS);
        if let (Some(page), Some(_)) = (page, utf8_error(complete)) {
            self.decoder = Some(page.0.new_decoder_without_bom_handling());
            return self.decode_known(bytes);
        }
        self.partial = waiting.to_vec();
        for chunk in complete.utf8_chunks() {
            self.ahead.extend(chunk.valid().chars());
            if !chunk.invalid().is_empty() {
                self.guess(chunk.invalid());
            }
        }
    }

    /// Takes bytes that are not UTF-8 as Windows-1252, which includes Latin-1.
    fn guess(&mut self, bytes: &[u8]) {
        if !HAS_DECODERS {
            self.is_damaged = true;
            return self.ahead.push_back(char::REPLACEMENT_CHARACTER);
        }
        let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);
        self.ahead.extend(text.chars());
        if !std::mem::replace(&mut self.has_guessed, true) {
            let file = self.file.clone();
            (self.decoding.tell)(Note::CodePageGuessed { file });
        }
    }

    fn decode_known(&mut self, mut bytes: &[u8]) {
        // Half a unit of UTF-16 is no damage if it is an end mark from a tool that works in bytes.
        let ends_in_mark = self.has_ended && self.last_byte == Some(DOS_END_MARK as u8);
        let mut text = String::with_capacity(SAMPLE);
        while let Some(decoder) = &mut self.decoder {
            let (result, read) =
                decoder.decode_to_string_without_replacement(bytes, &mut text, self.has_ended);
            bytes = &bytes[read..];
            self.ahead.extend(text.drain(..));
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) if ends_in_mark => break,
                DecoderResult::Malformed(..) => {
                    self.is_damaged = true;
                    self.ahead.push_back(char::REPLACEMENT_CHARACTER);
                }
            }
        }
    }

    /// Whether nothing but end marks and line ends is left.
    fn only_padding_left(&mut self) -> io::Result<bool> {
        for index in 0..END_PADDING {
            if index == self.ahead.len() && !self.decode()? {
                return Ok(true);
            }
            if !matches!(self.ahead[index], DOS_END_MARK | '\r' | '\n') {
                break;
            }
        }
        Ok(false)
    }

    fn character(&mut self) -> io::Result<Option<char>> {
        loop {
            if self.ahead.is_empty() {
                self.decode()?;
            }
            let character = self.ahead.pop_front();
            let is_return = character == Some('\r');
            let after_return = std::mem::replace(&mut self.after_carriage_return, is_return);
            match character {
                Some('\r') => return Ok(Some('\n')),
                Some('\n') if after_return => {}
                // Files joined by `cat` have marks in the middle too.
                Some(BYTE_ORDER_MARK) => {}
                Some(DOS_END_MARK) if self.only_padding_left()? => self.ahead.clear(),
                _ => return Ok(character),
            }
        }
    }
}

impl<R: BufRead> Iterator for Characters<R> {
    type Item = io::Result<char>;

    fn next(&mut self) -> Option<io::Result<char>> {
        self.character().transpose()
    }
}

fn utf8_error(bytes: &[u8]) -> Option<std::str::Utf8Error> {
    std::str::from_utf8(bytes).err()
}

//! From a text file's bytes to its characters, however it was saved.

use std::collections::VecDeque;
use std::io::{self, BufRead};

const BYTE_ORDER_MARK: char = '\u{feff}';
const DOS_END_MARK: char = '\x1a';

/// How many end marks and line ends may close a file; CP/M pads its last record with end marks.
const END_PADDING: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// UTF-8, in which any byte that is not UTF-8 is taken as Windows-1252 (and so Latin-1). The
    /// choice needs no look at the whole file, which may be an endless pipe.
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
    input: R,
    encoding: Encoding,
    ahead: VecDeque<char>,
    after_carriage_return: bool,
}

impl<R: BufRead> Characters<R> {
    pub(super) fn new(input: R, encoding: Encoding) -> Characters<R> {
        Characters {
            input,
            encoding,
            ahead: VecDeque::new(),
            after_carriage_return: false,
        }
    }

    fn byte_if(&mut self, wanted: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        let byte = self.input.fill_buf()?.first().copied();
        let byte = byte.filter(|&byte| wanted(byte));
        self.input.consume(byte.is_some().into());
        Ok(byte)
    }

    /// Puts at least one more character in `ahead`, or returns false at the end of the input.
    fn decode(&mut self) -> io::Result<bool> {
        let Some(first) = self.byte_if(|_| true)? else {
            return Ok(false);
        };
        match self.encoding {
            Encoding::Bytes if first.is_ascii() => self.ahead.push_back(first.into()),
            Encoding::Bytes => self.decode_sequence(first)?,
            Encoding::Utf16 { big_endian } => self.decode_utf16(first, big_endian)?,
        }
        Ok(true)
    }

    fn decode_sequence(&mut self, first: u8) -> io::Result<()> {
        let mut bytes = vec![first];
        for _ in 1..first.leading_ones().min(4) {
            bytes.extend(self.byte_if(|byte| byte & 0xc0 == 0x80)?);
        }
        match std::str::from_utf8(&bytes) {
            Ok(text) => self.ahead.extend(text.chars()),
            Err(_) => {
                let (text, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes);
                self.ahead.extend(text.chars());
            }
        }
        Ok(())
    }

    fn decode_utf16(&mut self, first: u8, big_endian: bool) -> io::Result<()> {
        let unit = |pair| match big_endian {
            true => u16::from_be_bytes(pair),
            false => u16::from_le_bytes(pair),
        };
        let Some(second) = self.byte_if(|_| true)? else {
            // Half a unit is damage, unless it is an end mark added by a tool that works in bytes.
            let half = Some(char::from(first)).filter(|&c| c == DOS_END_MARK);
            self.ahead
                .push_back(half.unwrap_or(char::REPLACEMENT_CHARACTER));
            return Ok(());
        };
        let mut units = vec![unit([first, second])];
        if (0xd800..0xdc00).contains(&units[0]) {
            let pair = self.byte_if(|_| true)?.zip(self.byte_if(|_| true)?);
            units.extend(pair.map(|(third, fourth)| unit([third, fourth])));
        }
        self.ahead.extend(String::from_utf16_lossy(&units).chars());
        Ok(())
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

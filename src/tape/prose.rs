//! Prose as people have it, respelt in the characters that the telecode has.

use std::fmt;
use std::io::Cursor;

use super::sniff::Content;
use super::text::TextReader;
use super::{Error, Format, Tape, Telecode, decode_text};

/// What stands for a sign that could only be spelt as a word, and would then be counted as one.
const ANY_SIGN: &str = "*";

/// What was respelt in a file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Respelt {
    count: usize,
    first: char,
    spelling: &'static str,
    line: usize,
    column: usize,
    /// Nothing in a file says which code page it is in, so the characters may be the wrong ones.
    code_page_guessed: bool,
}

impl fmt::Display for Respelt {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.count {
            1 => write!(f, "1 character that the telecode lacks was transliterated:")?,
            n => write!(
                f,
                "{n} characters that the telecode lacks were transliterated, first"
            )?,
        }
        write!(f, " {} to [{}]", self.first, self.spelling)?;
        write!(f, " at line {}, column {}", self.line, self.column)?;
        if self.code_page_guessed {
            write!(f, "; the file is not UTF-8, and was read as Windows-1252")?;
        }
        Ok(())
    }
}

/// Reads a text as [`TextReader`] does, but transliterates what it would refuse.
pub(crate) fn read(
    file: &str,
    mut bytes: Vec<u8>,
    format: Format,
) -> Result<(Tape, Option<Respelt>), Error> {
    let mut respelt = None;
    // The other telecodes have their own meanings for these glyphs.
    let is_tape_text = matches!(format, Format::Text(Telecode::T903 | Telecode::T920));
    if let (Content::Text(encoding), false) = (Content::of(&bytes), is_tape_text) {
        let text;
        (text, respelt) = respell(file, &decode_text(&bytes, encoding))?;
        if let Some(respelt) = &mut respelt {
            respelt.code_page_guessed =
                !encoding.is_utf16() && std::str::from_utf8(&bytes).is_err();
        }
        bytes = text.into_bytes();
    }
    let rows = TextReader::new(file, Cursor::new(bytes), format)?;
    Ok((rows.collect::<Result<Vec<u8>, _>>()?.into(), respelt))
}

fn respell(file: &str, text: &str) -> Result<(String, Option<Respelt>), Error> {
    let mut plain = String::with_capacity(text.len());
    let mut respelt = None;
    for (line, characters) in (1..).zip(text.split_inclusive('\n')) {
        for (column, character) in (1..).zip(characters.chars()) {
            if character.is_ascii() || character == '£' {
                plain.push(character);
                continue;
            }
            let spelling = spelling(character).ok_or_else(|| Error::Character {
                file: file.to_owned(),
                line,
                column,
                problem: format!(
                    "the character {character:?} (U+{:04X}) is not in the telecode, and has no \
                     spelling in it; remove or replace it",
                    u32::from(character)
                ),
            })?;
            plain.push_str(spelling);
            let first = Respelt {
                count: 0,
                first: character,
                spelling,
                line,
                column,
                code_page_guessed: false,
            };
            respelt.get_or_insert(first).count += 1;
        }
    }
    Ok((plain, respelt))
}

/// Alphabets, punctuation and signs have a spelling; ideographs, pictures and damage have none.
fn spelling(character: char) -> Option<&'static str> {
    match character {
        '„' | '«' | '»' | '″' => Some("\""),
        '‚' | '‹' | '›' | '′' => Some("'"),
        // A single hyphen would make one word of the two that a dash parts.
        '—' | '―' | '⸺' | '⸻' => Some("--"),
        '\u{300}'..='\u{36f}' => Some(""),
        '\u{a0}'..'\u{2e80}' | 'ﬀ'..='ﬆ' => {
            let spelling = deunicode::deunicode_char(character)?;
            let is_word = spelling.contains(|c: char| c.is_ascii_alphanumeric());
            Some(match is_word && !character.is_alphanumeric() {
                true => ANY_SIGN,
                false => spelling,
            })
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_stay_as_many_as_they_were() {
        for (prose, plain) in [
            (
                "“Don’t,” ‘she’ „said“ «so»",
                "\"Don't,\" 'she' \"said\" \"so\"",
            ),
            ("yes—no, 1914–18, well…", "yes--no, 1914-18, well..."),
            (
                "Café naïve Æsop ﬁne Straße",
                "Cafe naive AEsop fine Strasse",
            ),
            ("cafe\u{301} hy\u{ad}phen a\u{a0}b", "cafe hyphen a b"),
            ("20°C, Brand™, £5", "20*C, Brand*, £5"),
        ] {
            assert_eq!(respell("t", prose).unwrap().0, plain);
        }
    }
}

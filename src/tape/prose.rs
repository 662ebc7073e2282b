//! Prose as people have it, respelt in the characters that the telecode has.

use std::fmt;

/// What stands for a sign that could only be spelt as a word, and would then be counted as one.
const ANY_SIGN: &str = "*";

/// What was respelt in a file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Respelt {
    pub(super) count: usize,
    first: char,
    spelling: &'static str,
    line: usize,
    column: usize,
}

impl Respelt {
    /// The first character that is respelt, not yet counted.
    pub(super) fn first(first: char, spelling: &'static str, line: usize, column: usize) -> Self {
        Respelt {
            count: 0,
            first,
            spelling,
            line,
            column,
        }
    }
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
        write!(f, " at line {}, column {}", self.line, self.column)
    }
}

/// Whether this is a glyph of the telecode that means in prose what it means there. The others are
/// `‘` and `’`, which prose uses for one apostrophe, and `½`, which would become `#`.
pub(super) fn is_kept(character: char) -> bool {
    matches!(character, '£' | '↑' | '←' | '‾')
}

/// Alphabets, punctuation and signs have a spelling; ideographs, pictures and damage have none.
pub(super) fn spelling(character: char) -> Option<&'static str> {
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
    use crate::source::Source;
    use crate::tape::Repertoire;
    use crate::tape::text::TextReader;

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
            ("20°C, Brand™, £5, x←y↑2", "20*C, Brand*, #5, x_y^2"),
        ] {
            let rows = TextReader::from_text("t", prose, Repertoire::Prose);
            assert_eq!(Source::collect(rows).unwrap().text().trim_end(), plain);
        }
    }
}

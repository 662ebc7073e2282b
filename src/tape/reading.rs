//! The choices that are made in reading a file as text, and what its owner is told about them.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use super::encoding::Encoding;
use super::prose::Respelt;
use super::sniff::Content;
use super::{Format, Telecode};

/// The characters that a program can be given, and so what becomes of those outside ASCII.
///
/// The telecode has a few glyphs of its own, such as `£` and `↑`, which are other ways of writing
/// ASCII codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Repertoire {
    /// The telecode's glyphs stand for their codes, and any other character is refused.
    #[default]
    Telecode,
    /// The telecode's glyphs stand for their codes, and any other is a wide character.
    Extended,
    /// Every character outside ASCII is a wide character, and so comes out as it went in.
    Unicode,
    /// What the telecode lacks is spelt in characters that it has.
    Prose,
}

impl Repertoire {
    pub(crate) fn has_wide_characters(self) -> bool {
        matches!(self, Repertoire::Extended | Repertoire::Unicode)
    }
}

/// The encoding that a user has named for files that are not UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CodePage(pub(super) &'static encoding_rs::Encoding);

impl FromStr for CodePage {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<CodePage, &'static str> {
        let found = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        found.map(CodePage).ok_or(
            "expected a name that web pages use, such as windows-1251, iso-8859-2, koi8-r, \
             macintosh, gbk, big5, shift_jis or euc-kr",
        )
    }
}

/// Something that was done to a file which its owner might not expect.
#[derive(Debug)]
pub(crate) enum Note {
    /// Nothing in a file says which code page it is in, so its characters may be the wrong ones.
    CodePageGuessed {
        file: String,
    },
    Respelt {
        file: String,
        respelt: Respelt,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Note::CodePageGuessed { file } => {
                write!(
                    f,
                    "{file}: the file is not UTF-8, and was read as Windows-1252"
                )
            }
            Note::Respelt { file, respelt } => write!(f, "{file}: {respelt}"),
        }
    }
}

/// What holds for all of a user's files.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decoding {
    /// If there is none, Windows-1252 is the guess.
    pub code_page: Option<CodePage>,
    /// Passes a note on to the user.
    pub tell: fn(Note),
}

impl Default for Decoding {
    fn default() -> Decoding {
        Decoding {
            code_page: None,
            tell: drop,
        }
    }
}

impl Decoding {
    /// Judges a file by its first bytes. Text in UTF-16 or ISO-2022-JP may look like anything, so
    /// a user who names one of those is believed.
    pub(crate) fn content(&self, bytes: &[u8]) -> Content {
        match (Content::of(bytes), self.code_page) {
            (text @ Content::Text(Encoding::Utf16 { .. }), _) => text,
            (_, Some(page)) if !page.0.is_ascii_compatible() => Content::Text(Encoding::Bytes),
            (content, _) => content,
        }
    }
}

/// How one file is read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reading {
    pub format: Format,
    pub repertoire: Repertoire,
    pub decoding: Decoding,
}

impl From<Format> for Reading {
    fn from(format: Format) -> Reading {
        Reading {
            format,
            repertoire: Repertoire::default(),
            decoding: Decoding::default(),
        }
    }
}

impl Reading {
    /// The way to read the file at `path` for a program that takes `repertoire`. A file that is
    /// named for a telecode is written in that telecode's glyphs, whoever reads it.
    pub(crate) fn of(path: &Path, repertoire: Repertoire, decoding: Decoding) -> Reading {
        let format = Format::of(path);
        let is_900 = |name: &str| {
            path.extension()
                .is_some_and(|e| e.eq_ignore_ascii_case(name))
        };
        let is_older = matches!(format, Format::Text(Telecode::T903 | Telecode::T920));
        let repertoire = match repertoire {
            Repertoire::Unicode if is_older || is_900("900") || is_900("acd") => {
                Repertoire::Extended
            }
            Repertoire::Prose if is_older => Repertoire::Telecode,
            other => other,
        };
        Reading {
            format,
            repertoire,
            decoding,
        }
    }
}

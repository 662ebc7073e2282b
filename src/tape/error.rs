//! What can go wrong with a file.

use std::io;

use super::MAX_ROWS;

/// A file could not be read or written as a tape or a text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message shows what its fields are")]
pub enum Error {
    /// The system could not read the file.
    #[error("cannot read {file}: {cause}")]
    Read { file: String, cause: io::Error },

    /// The system could not write the file.
    #[error("cannot write {file}: {cause}")]
    Write { file: String, cause: io::Error },

    /// Something in the file stands for no row. Lines and columns count from 1.
    #[error("{file}:{line}:{column}: {problem}")]
    Character {
        file: String,
        line: usize,
        column: usize,
        problem: String,
    },

    /// A decimal file holds something other than rows and comments.
    #[error("{file}:{line}:{column}: {problem}")]
    Decimal {
        file: String,
        line: usize,
        column: usize,
        problem: String,
    },

    /// Text was wanted, and the file is not text.
    #[error("{file} is a binary tape or some other binary file, and text is wanted here")]
    NotText { file: String },

    /// The extension stands for text or decimal rows, and the file holds neither.
    #[error(
        "{file} holds raw bytes, not the text or decimal rows that its extension stands for; \
         if it is a tape image, give it the extension .raw"
    )]
    Misnamed { file: String },

    /// The file is too long to hold in memory.
    #[error("{file} is too long: a tape or a source may have at most {MAX_ROWS} rows")]
    TooLong { file: String },

    /// One file was named both for writing and for something else.
    #[error("{file} is both an output and {other}; give the output another name")]
    Clash { file: String, other: &'static str },
}

impl Error {
    pub(crate) fn read(file: &str, cause: io::Error) -> Error {
        let file = file.to_owned();
        Error::Read { file, cause }
    }

    pub(crate) fn write(file: &str, cause: io::Error) -> Error {
        let file = file.to_owned();
        Error::Write { file, cause }
    }
}

//! `--encoding`, which every command takes, and the notes that come of reading text.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use super::tell;
use crate::host::decoding;
use crate::tape::{CodePage, Decoding, Note};

#[derive(clap::Args)]
pub(super) struct EncodingOption {
    /// The encoding of any text file that is not UTF-8, such as windows-1251 or gbk
    /// [default: windows-1252, with a note]
    #[arg(long, global = true, value_name = "NAME", help_heading = "Text")]
    encoding: Option<CodePage>,
}

/// Every note so far. A file may be read more than once, but needs only one note.
static NOTES: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

impl EncodingOption {
    /// Does `work` with the option in force. If it draws on the whole screen, notes wait for its end.
    pub(super) fn apply<T>(self, has_screen: bool, work: impl FnOnce() -> T) -> T {
        decoding::choose(Decoding {
            code_page: self.encoding,
            tell: match has_screen {
                true => |note| drop(keep(&note)),
                false => |note| keep(&note).into_iter().for_each(tell),
            },
        });
        let result = work();
        if has_screen {
            let notes = NOTES.lock().unwrap_or_else(PoisonError::into_inner);
            notes.iter().for_each(tell);
        }
        result
    }
}

/// Adds a note to `NOTES`, and returns its words if it is new.
fn keep(note: &Note) -> Option<String> {
    let advice = match note {
        Note::CodePageGuessed { .. } => "; if that is wrong, name its encoding with --encoding",
        Note::Respelt { .. } => "",
    };
    let words = format!("note: {note}{advice}");
    let mut notes = NOTES.lock().unwrap_or_else(PoisonError::into_inner);
    notes.insert(words.clone()).then_some(words)
}

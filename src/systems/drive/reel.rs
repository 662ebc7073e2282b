//! Users' text files as one long tape, fed to the reader a piece at a time.

use std::collections::VecDeque;
use std::fmt;
use std::iter;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Input, Job};
use crate::files::FileSystem;
use crate::tape::text::TextReader;
use crate::tape::{BLANK, CARRIAGE_RETURN, ERASE, Error, HALT, LINE_FEED, with_parity};

/// The rows in a piece.
const PIECE: usize = 4096;

/// The most layout that may follow the halt code which ends a file.
const LONGEST_TRAILER: usize = 4096;

/// Several texts, end to end. A halt code that ends a file is left out, with the layout after it,
/// so that whoever feeds the reel decides where the input ends.
pub(crate) struct Reel {
    /// The texts still to come, each opened only when it is reached.
    waiting: Box<dyn Iterator<Item = Result<TextReader, Error>>>,
    current: Option<TextReader>,
    ends_lines: bool,
    /// Rows after a halt code, read to see whether it ends the file.
    ahead: VecDeque<u8>,
    /// How many rows have been given out.
    given: u64,
    /// The latest lines, each with the number of rows that came before it.
    lines: VecDeque<(u64, FileLine)>,
}

/// A line of a file.
#[derive(Clone, Debug)]
pub(crate) struct FileLine {
    file: Arc<str>,
    line: u64,
}

impl fmt::Display for FileLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} of {}", self.line, self.file)
    }
}

impl Reel {
    /// A reel of these files. Each is given a final newline if it lacks one.
    pub(crate) fn of_files(files: &'static dyn FileSystem, paths: Vec<PathBuf>) -> Reel {
        Reel::new(paths.into_iter().map(|path| files.open_text(&path)))
    }

    /// The same for one text held in memory, which messages call `name`.
    pub(crate) fn of_text(name: &str, text: &str) -> Reel {
        Reel::new(iter::once(Ok(TextReader::from_text(name, text))))
    }

    fn new(texts: impl Iterator<Item = Result<TextReader, Error>> + 'static) -> Reel {
        Reel {
            waiting: Box::new(texts.fuse()),
            current: None,
            ends_lines: true,
            ahead: VecDeque::new(),
            given: 0,
            lines: VecDeque::new(),
        }
    }

    /// The same reel, but adding no newlines if `job` would copy them to its output.
    pub(crate) fn for_job(self, job: &Job) -> Reel {
        let ends_lines = !job.copies_final_newline();
        Reel { ends_lines, ..self }
    }

    /// The next few thousand rows.
    pub(crate) fn piece(&mut self) -> Result<Input, Error> {
        Ok(self.take_until(|_| false)?.map_or(Input::End, Input::Rows))
    }

    /// The next line, or a piece of a very long one. Nothing beyond it is waited for.
    pub(crate) fn line(&mut self) -> Result<Input, Error> {
        let line = self.take_until(|row| row == LINE_FEED)?;
        Ok(line.map_or(Input::End, Input::Typed))
    }

    /// Where the reading had got to, if the last `unread` rows given out are still to be read.
    pub(crate) fn place(&self, unread: u64) -> Option<FileLine> {
        let read = self.given.checked_sub(unread)?;
        let (_, place) = self.lines.iter().rfind(|(before, _)| *before < read)?;
        Some(place.clone())
    }

    fn begin_line(&mut self, file: Arc<str>, line: u64) {
        if self.lines.len() == 2 * PIECE {
            self.lines.pop_front();
        }
        self.lines.push_back((self.given, FileLine { file, line }));
    }

    fn take_until(&mut self, is_last: impl Fn(u8) -> bool) -> Result<Option<Vec<u8>>, Error> {
        let mut rows = Vec::new();
        while rows.len() < PIECE {
            let Some(row) = self.row()? else { break };
            rows.push(row);
            self.given += 1;
            if let (LINE_FEED, Some((_, FileLine { file, line }))) = (row, self.lines.back()) {
                self.begin_line(file.clone(), line + 1);
            }
            if is_last(row) {
                break;
            }
        }
        Ok((!rows.is_empty()).then_some(rows))
    }

    fn row(&mut self) -> Result<Option<u8>, Error> {
        loop {
            let row = match (self.ahead.pop_front(), &mut self.current) {
                (Some(row), _) => Some(row),
                (None, Some(text)) => text.next().transpose()?,
                (None, None) => None,
            };
            match row {
                Some(HALT) if self.only_layout_left()? => self.ahead.clear(),
                Some(row) => return Ok(Some(row)),
                None if self.open_next()? => {}
                None => return Ok(None),
            }
        }
    }

    fn only_layout_left(&mut self) -> Result<bool, Error> {
        const SPACE: u8 = with_parity(b' ');
        let is_layout = |row| matches!(row, BLANK | ERASE | CARRIAGE_RETURN | LINE_FEED | SPACE);
        for index in 0..LONGEST_TRAILER {
            if index == self.ahead.len() {
                let Some(row) = self.current.as_mut().and_then(TextReader::next) else {
                    return Ok(true);
                };
                self.ahead.push_back(row?);
            }
            if !is_layout(self.ahead[index]) {
                break;
            }
        }
        Ok(false)
    }

    fn open_next(&mut self) -> Result<bool, Error> {
        self.current = match self.waiting.next().transpose()? {
            Some(text) if self.ends_lines => Some(text),
            Some(text) => Some(text.without_final_newline()),
            None => None,
        };
        if let Some(text) = &self.current {
            self.begin_line(text.name().into(), 1);
        }
        Ok(self.current.is_some())
    }
}

//! A session's standard streams.

use std::io::{self, BufWriter, Stdout, Write};

use rustyline::error::ReadlineError;

use crate::cli::line_editor::LineEditor;
use crate::cli::{Failure, tell};
use crate::host::{DISK, signals};
use crate::script::{Completer, Sink};
use crate::tape;

/// The most of an unfinished line that is drawn again while a person types after it, in bytes.
const LONGEST_QUESTION: usize = 1024;

/// What a person did when asked for a line.
pub(super) enum Answer {
    Line(String),
    Interrupt,
    End,
}

pub(super) struct Terminal {
    pub quiet: bool,
    output: BufWriter<Stdout>,
    /// Why nothing more can be written.
    broken: Option<io::Error>,
    /// What has been written since the last newline.
    open_line: String,
    editor: Option<LineEditor>,
}

impl Terminal {
    pub fn new(quiet: bool) -> Terminal {
        Terminal {
            quiet,
            output: BufWriter::new(io::stdout()),
            broken: None,
            open_line: String::new(),
            editor: None,
        }
    }

    fn write(&mut self, text: &str) {
        let harmful = |c: char| c.is_control() && c != '\n' && c != '\t';
        if self.broken.is_none() {
            let text = text.replace(harmful, "\u{fffd}");
            self.broken = self.output.write_all(text.as_bytes()).err();
            match text.rsplit_once('\n') {
                Some((_, open)) => open.clone_into(&mut self.open_line),
                None if self.open_line.len() > LONGEST_QUESTION => {}
                None => self.open_line.push_str(&text),
            }
        }
    }

    fn end_line(&mut self) {
        if !self.open_line.is_empty() {
            self.write("\n");
        }
    }

    /// Sends on what has been written, and says whether that can still be done.
    pub fn is_open(&mut self) -> bool {
        if self.broken.is_none() {
            self.broken = self.output.flush().err();
        }
        self.broken.is_none()
    }

    pub fn close(mut self) -> Result<(), Failure> {
        self.end_line();
        self.is_open();
        let error = (self.broken).map(|cause| tape::Error::write("standard output", cause));
        error.map_or(Ok(()), |error| Err(error.into()))
    }

    /// Writes to standard error, in its place among the output.
    pub fn complain(&mut self, label: &str, message: &str) {
        self.end_line();
        self.is_open();
        tell(format_args!("{label}: {message}"));
    }

    /// Waits for the person to type a line, after `prompt` or wherever the paper has got to.
    pub fn ask(&mut self, prompt: Option<&str>) -> Answer {
        self.ask_completing(prompt, None)
    }

    /// The same, with Tab offering what `completer` knows.
    pub fn ask_completing(&mut self, prompt: Option<&str>, completer: Option<Completer>) -> Answer {
        if let Some(prompt) = prompt {
            self.end_line();
            self.write(prompt);
        }
        self.is_open();
        // The editor clears the open line, and draws it again as its prompt.
        let question = std::mem::take(&mut self.open_line);
        if self.editor.is_none() {
            self.editor = LineEditor::new();
        }
        let Some(editor) = &mut self.editor else {
            return match read_line() {
                _ if signals::take() => Answer::Interrupt,
                Ok(Some(line)) => Answer::Line(line),
                _ => Answer::End,
            };
        };
        editor.complete_with(completer);
        match editor.readline(&question) {
            Ok(line) => Answer::Line(line),
            Err(ReadlineError::Interrupted) => Answer::Interrupt,
            Err(_) => Answer::End,
        }
    }
}

/// The next line of standard input, unless a signal comes first.
pub(super) fn read_line() -> io::Result<Option<String>> {
    signals::wait_for(|| tape::read_line(&mut io::stdin().lock(), DISK.decoding()))?
}

impl Sink for Terminal {
    fn say(&mut self, line: &str) {
        if !self.quiet {
            self.end_line();
            self.write(line);
            self.write("\n");
        }
    }

    fn paper(&mut self, text: &str) {
        if !self.quiet {
            self.write(text);
        }
    }

    fn note(&mut self, line: &str) {
        if !self.quiet {
            self.complain("note", line);
        }
    }
}

//! The host's side of the teleprinter and the punch.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::tell;
use crate::files::{FileKind, OutputFile};
use crate::host::{DISK, files};
use crate::operator::{Attendant, Collector, Error};
use crate::tape::print::{Printer, Style};
use crate::tape::{self, BLANK, Format, Tape, Telecode, sniff};

/// Rows shown as text on standard output or standard error, as they come.
pub(crate) struct TextOutput {
    printer: Printer,
    on_standard_error: bool,
    /// The text since the last newline, if it is short.
    open_line: String,
}

impl TextOutput {
    /// Longer than any prompt.
    const LONGEST_LINE: usize = 1024;

    fn new(style: Style, on_standard_error: bool) -> TextOutput {
        TextOutput {
            printer: Printer::new(Telecode::T900, style),
            on_standard_error,
            open_line: String::new(),
        }
    }

    /// The teleprinter, on standard output.
    pub(crate) fn teleprinter() -> TextOutput {
        TextOutput::new(Style::Paper, false)
    }

    /// The teleprinter, on standard error.
    pub(crate) fn monitor() -> TextOutput {
        TextOutput::new(Style::Paper, true)
    }

    /// Punched text, on standard output. A terminal is sent escapes for control characters.
    pub(crate) fn punched_text() -> TextOutput {
        match io::stdout().is_terminal() {
            true => TextOutput::new(Style::Escaped, false),
            false => TextOutput::new(Style::Ascii, false),
        }
    }

    pub(crate) fn print(&mut self, rows: &[u8]) -> Result<(), Error> {
        let mut text = String::with_capacity(rows.len());
        for &row in rows {
            self.printer.push(row, &mut text);
        }
        self.show(text)
    }

    fn show(&mut self, text: String) -> Result<(), Error> {
        match text.rsplit_once('\n') {
            Some((_, last)) => last.clone_into(&mut self.open_line),
            None if self.open_line.len() < TextOutput::LONGEST_LINE => self.open_line += &text,
            None => {}
        }
        self.write(&text)
    }

    fn write(&self, text: &str) -> Result<(), Error> {
        if self.on_standard_error {
            // The run is still of use if nobody is reading its messages.
            let _ = io::stderr().write_all(text.as_bytes());
            return Ok(());
        }
        let mut output = io::stdout().lock();
        let written = output.write_all(text.as_bytes()).and(output.flush());
        Ok(written.map_err(|cause| tape::Error::write("standard output", cause))?)
    }

    /// Takes the unfinished last line, which somebody else is about to end.
    pub(crate) fn take_open_line(&mut self) -> String {
        std::mem::take(&mut self.open_line)
    }

    /// Ends an unfinished line that a person is looking at, so that what follows starts afresh.
    pub(crate) fn tidy(&mut self) {
        let mut held = String::new();
        self.printer.finish(&mut held);
        let _ = self.show(held);
        let is_seen = self.on_standard_error || io::stdout().is_terminal();
        if is_seen && !self.take_open_line().is_empty() {
            let _ = self.write("\n");
        }
    }
}

/// Standard error, in place of a file.
pub(crate) struct StandardError;

impl OutputFile for StandardError {
    fn write(&mut self, bytes: &[u8]) -> Result<(), tape::Error> {
        // There is nowhere to report that standard error is closed.
        let _ = io::stderr().write_all(bytes);
        Ok(())
    }

    fn commit(self: Box<Self>) -> Result<(), tape::Error> {
        Ok(())
    }
}

/// What becomes of the punched tape.
pub(crate) enum PunchFile {
    /// It is thrown away; so many rows of it were not blank.
    Lost(usize),
    Shown(TextOutput),
    Kept(PathBuf, FormatChoice, Collector),
}

/// How the format of a punched file is settled.
#[derive(Clone, Copy)]
pub(crate) enum FormatChoice {
    Given(Format),
    /// By its extension. If that stands for none, text is kept as raw rows with this advice.
    ByName(&'static str),
}

impl PunchFile {
    /// A tape for the file at `path`, for standard output as text if that is `-`, or for nowhere.
    pub(crate) fn new(path: Option<&Path>) -> PunchFile {
        let by_name = FormatChoice::ByName("give it the extension .txt");
        path.map_or(PunchFile::Lost(0), |path| PunchFile::with(path, by_name))
    }

    /// The same for a command that has the option `--format`.
    pub(crate) fn in_format(path: &Path, format: Option<Format>) -> PunchFile {
        let by_name = FormatChoice::ByName("put --format text before its --punch");
        PunchFile::with(path, format.map_or(by_name, FormatChoice::Given))
    }

    fn with(path: &Path, choice: FormatChoice) -> PunchFile {
        match choice {
            FormatChoice::ByName(_) if files::is_standard(path) => {
                PunchFile::Shown(TextOutput::punched_text())
            }
            _ => PunchFile::Kept(path.to_owned(), choice, Collector::default()),
        }
    }

    pub(crate) fn punch(&mut self, rows: &[u8]) -> Result<(), Error> {
        match self {
            PunchFile::Lost(count) => *count += rows.iter().filter(|&&row| row != BLANK).count(),
            PunchFile::Shown(paper) => paper.print(rows)?,
            PunchFile::Kept(.., collector) => collector.punched(rows)?,
        }
        Ok(())
    }

    /// Tears off the tape. One that is not `complete` is kept too, but displaces no other file.
    pub(crate) fn finish(self, complete: bool) -> Result<(), tape::Error> {
        match self {
            PunchFile::Lost(0) => {}
            PunchFile::Lost(_) if !complete => {}
            PunchFile::Lost(_) => tell("note: the program punched a tape; keep it with --punch"),
            PunchFile::Shown(mut paper) => paper.tidy(),
            PunchFile::Kept(.., tape) if !complete && tape.punched.is_empty() => {}
            PunchFile::Kept(path, choice, tape) => {
                let format = choice.settle(&path, &tape.punched);
                let contents = encode(tape.punched.into(), format);
                let target = if complete {
                    path.clone()
                } else {
                    files::vacant(&path)
                };
                files::write(&target, &contents)?;
                if target != path {
                    let (kept, partial) = (path.display(), target.display());
                    tell(format!(
                        "note: {kept} is unchanged; the unfinished tape is {partial}"
                    ));
                }
            }
        }
        Ok(())
    }
}

impl FormatChoice {
    fn settle(self, path: &Path, rows: &[u8]) -> Format {
        match (self, Format::named_by(path)) {
            (FormatChoice::Given(format), _) | (_, Some(format)) => format,
            (FormatChoice::ByName(advice), None) => {
                if sniff::is_punched_text(rows) && DISK.kind(path) != Some(FileKind::Special) {
                    let name = path.display();
                    tell(format!(
                        "note: {name} holds raw rows, parity and all; to have it as text, {advice}"
                    ));
                }
                Format::Raw
            }
        }
    }
}

/// Text is written to be read, without its blanks; any other tape keeps every row.
fn encode(tape: Tape, format: Format) -> Vec<u8> {
    match format {
        Format::Text(telecode) if tape.rows().iter().all(|&row| tape::is_even(row)) => {
            tape.to_text(telecode).into_bytes()
        }
        _ => tape.encode(format),
    }
}

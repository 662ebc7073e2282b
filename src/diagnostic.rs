//! A fault in a user's source, shown with its file, line, a caret and plain words.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::source::Source;

/// How much of a line is kept after the start of its fault. Far less than this is ever shown.
const LONGEST_TAIL: usize = 1000;

/// One fault at one place in a source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    file: String,
    line: usize,
    line_text: String,
    /// Characters of `line_text`, counted from 0.
    columns: Range<usize>,
    code: Option<&'static str>,
    message: String,
    is_warning: bool,
}

impl Diagnostic {
    /// A fault at `columns` (characters, from 0) of `line` (from 1).
    pub fn new(
        source: &Source,
        line: usize,
        columns: Range<usize>,
        message: impl Into<String>,
    ) -> Diagnostic {
        let text = source
            .text()
            .lines()
            .nth(line.saturating_sub(1))
            .unwrap_or("");
        let kept = columns.start.saturating_add(LONGEST_TAIL);
        let mut line_text: Vec<char> = text.chars().take(kept).map(visible).collect();
        // The renderer trims a line's indentation, and miscounts if the caret is within it.
        let indentation = line_text.iter().take_while(|c| c.is_whitespace()).count();
        if columns.start < indentation {
            line_text[columns.start] = '␣';
        }
        Diagnostic {
            file: source.name().to_owned(),
            line,
            line_text: line_text.into_iter().collect(),
            columns,
            code: None,
            message: message.into(),
            is_warning: false,
        }
    }

    /// The same fault under a code, such as SIR's `E3`.
    pub fn with_code(self, code: &'static str) -> Diagnostic {
        Diagnostic {
            code: Some(code),
            ..self
        }
    }

    /// The same fault as a warning, which does not stop the program from being built.
    pub(crate) fn warning(self) -> Diagnostic {
        Diagnostic {
            is_warning: true,
            ..self
        }
    }

    /// The name of the source.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The characters of the line that are at fault, counted from 0.
    #[cfg(any(feature = "browser", test))]
    pub(crate) fn columns(&self) -> Range<usize> {
        self.columns.clone()
    }

    /// The code, if the language has codes.
    pub fn code(&self) -> Option<&str> {
        self.code
    }

    /// What is wrong, in plain words.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// One harmless column for each character, so that the caret lines up.
fn visible(c: char) -> char {
    match c {
        '\t' => ' ',
        c if c.is_control() => '\u{fffd}',
        c => c,
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("{} ", self.line_text);
        let last = self.line_text.len();
        let offset = |column| text.char_indices().nth(column).map(|(at, _)| at);
        let start = offset(self.columns.start).unwrap_or(last);
        let after = self.columns.end.max(self.columns.start.saturating_add(1));
        let end = offset(after).unwrap_or(text.len());
        let snippet = Snippet::source(&text)
            .path(&self.file)
            .line_start(self.line)
            .annotation(AnnotationKind::Primary.span(start..end));
        let title: String = self.message.chars().map(visible).collect();
        let level = match self.is_warning {
            true => Level::WARNING,
            false => Level::ERROR,
        };
        let mut message = level.primary_title(&title);
        if let Some(code) = self.code {
            message = message.id(code);
        }
        let shown = Renderer::plain().render(&[message.element(snippet)]);
        let margin = self.line.to_string().len();
        write!(f, "{shown}\n{:margin$} |", "")
    }
}

impl std::error::Error for Diagnostic {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fault_anywhere_in_any_line_is_shown() {
        for indentation in [0, 14, 30, 200] {
            for (glyph, length) in [
                ("A", 0),
                ("A", 5),
                ("A", 300),
                ("\u{fffd}", 60),
                ("漢", 200),
            ] {
                let source = Source::new("a", " ".repeat(indentation) + &glyph.repeat(length));
                for start in (0..indentation + length + 9).step_by(7) {
                    for width in [0, 1, 150] {
                        let fault = Diagnostic::new(&source, 1, start..start + width, "wrong");
                        let shown = fault.to_string();
                        assert!(shown.starts_with("error: wrong\n --> a:1:"), "{shown}");
                    }
                }
            }
        }
    }
}

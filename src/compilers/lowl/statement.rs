//! Statements as read, each part knowing where it was written, and the list of faults found.

use std::ops::Range;

use super::operation::Operation;
use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// A stretch of one line of one of a program's files.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    /// An index into the program's files; 0 is the one that holds `PRGST`.
    pub file: usize,
    pub line: usize,
    /// Characters, from 0.
    pub columns: Range<usize>,
}

/// A label, an operation's name or an argument.
#[derive(Clone, Debug, Default)]
pub(crate) struct Field {
    /// In capitals unless it is a string. Both forms of `OF` are held as `OF(e)`.
    pub text: String,
    /// Whether `text` stood between quotes.
    pub quoted: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub labels: Vec<Field>,
    pub operation: Operation,
    /// Where the operation's name is.
    pub span: Span,
    pub arguments: Vec<Field>,
}

impl Statement {
    /// The text of an argument, or nothing if the statement lacks it.
    pub fn argument(&self, index: usize) -> &str {
        self.arguments.get(index).map_or("", |field| &field.text)
    }

    /// Where an argument is, or else where the operation is.
    pub fn argument_span(&self, index: usize) -> &Span {
        self.arguments.get(index).map_or(&self.span, |f| &f.span)
    }

    /// Whether this is a `GO` in a list of the kind `C` or `T`.
    pub fn is_listed_jump(&self, kind: &str) -> bool {
        self.operation == Operation::Go && self.argument(3) == kind
    }

    /// The run-time routine that this calls, or names as the first word of a step.
    pub fn routine_called(&self) -> Option<&str> {
        let is_call = self.operation == Operation::Gosub && self.argument(1) == "X";
        (is_call || self.operation == Operation::Step).then(|| self.argument(0))
    }
}

/// More faults than this are not reported: the file is probably not LOWL at all.
const MOST_FAULTS: usize = 200;

/// The faults found so far.
#[derive(Debug, Default)]
pub(crate) struct Faults(Vec<(Span, String)>);

impl Faults {
    pub fn add(&mut self, span: &Span, message: impl Into<String>) {
        match self.0.len() {
            ..MOST_FAULTS => self.0.push((span.clone(), message.into())),
            MOST_FAULTS => self.0.push((
                span.clone(),
                format!("more than {MOST_FAULTS} faults: the rest are not shown"),
            )),
            _ => {}
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Nothing, or the faults in order of file and line.
    pub fn into_result(mut self, files: &[Source]) -> Result<(), Vec<Diagnostic>> {
        if self.is_empty() {
            return Ok(());
        }
        let shown = self.0.len().min(MOST_FAULTS);
        self.0[..shown].sort_by_key(|(span, _)| (span.file, span.line, span.columns.start));
        let diagnostics = self.0.into_iter().map(|(span, message)| {
            Diagnostic::new(&files[span.file], span.line, span.columns, message)
        });
        Err(diagnostics.collect())
    }
}

//! Faults in a source: Elliott's codes, and where each fault lies.

use std::collections::BTreeSet;

use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// The assembler gives up after this many faults: the text is not SIR.
const MAX_FAULTS: usize = 1000;

/// The errors that SIR issue 6 tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Code {
    Function,
    Context,
    Group,
    LocatedTwice,
    GlobalList,
    NoRoom,
    Number,
    LongLine,
    Character,
    Halt,
    SubGlobal,
    Literal,
    Patch,
    Unlocated,
}

impl Code {
    pub fn name(self) -> &'static str {
        match self {
            Code::Function => "E0",
            Code::Context => "E1",
            Code::Group => "E2",
            Code::LocatedTwice => "E3",
            Code::GlobalList => "E4",
            Code::NoRoom => "E5",
            Code::Number => "E6",
            Code::LongLine => "E7",
            Code::Character => "E8",
            Code::Halt => "E9",
            Code::SubGlobal => "EG",
            Code::Literal => "EL",
            Code::Patch => "EP",
            Code::Unlocated => "EU",
        }
    }
}

/// A line of one of the sources.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Line {
    /// An index into the sources.
    pub source: usize,
    /// Counted from 1.
    pub number: usize,
}

/// Some characters of a line, counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    pub line: Line,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn fault(self, code: Code, message: impl Into<String>) -> Fault {
        Fault {
            code,
            span: self,
            message: message.into(),
        }
    }
}

#[derive(Debug)]
pub(super) struct Fault {
    pub code: Code,
    pub span: Span,
    pub message: String,
}

/// All the faults found so far.
#[derive(Debug, Default)]
pub(super) struct Faults {
    found: Vec<Fault>,
    /// A line that is too long gets that fault and no other, since each would quote it whole.
    long_lines: BTreeSet<Line>,
}

impl Faults {
    pub fn add(&mut self, mut fault: Fault) {
        if self.is_full() || self.long_lines.contains(&fault.span.line) {
            return;
        }
        if fault.code == Code::LongLine {
            self.long_lines.insert(fault.span.line);
        }
        if self.found.len() + 1 == MAX_FAULTS {
            fault.message += &format!(" (assembly stops at {MAX_FAULTS} errors)");
        }
        self.found.push(fault);
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.found.len() == MAX_FAULTS
    }

    /// The faults in the order of the text, each with its line.
    pub fn explain(mut self, sources: &[Source]) -> Vec<Diagnostic> {
        self.found.sort_by_key(|fault| fault.span);
        let explain = |fault: Fault| {
            let Span { line, start, end } = fault.span;
            Diagnostic::new(
                &sources[line.source],
                line.number,
                start..end,
                fault.message,
            )
            .with_code(fault.code.name())
        };
        self.found.into_iter().map(explain).collect()
    }
}

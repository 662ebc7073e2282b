//! The errors and warnings found so far.

use super::program::Span;
use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// No more errors than this are reported, and no more warnings.
const MOST_SHOWN: usize = 200;

#[derive(Debug, Default)]
pub(super) struct Faults {
    errors: Vec<(Span, String)>,
    warnings: Vec<(Span, String)>,
}

impl Faults {
    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        add(&mut self.errors, span, message.into(), "errors");
    }

    pub fn warning(&mut self, span: Span, message: impl Into<String>) {
        add(&mut self.warnings, span, message.into(), "warnings");
    }

    pub fn error_count(&self) -> usize {
        self.errors.len()
    }

    /// Whether any further error would go unreported.
    pub fn is_full(&self) -> bool {
        self.errors.len() > MOST_SHOWN
    }

    /// The warnings if there is no error, and otherwise the errors alone, since an error is apt to
    /// cause false warnings. Either are in order of file and line.
    pub fn finish(self, sources: &[Source]) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let in_order = |mut faults: Vec<(Span, String)>| {
            let shown = faults.len().min(MOST_SHOWN);
            faults[..shown].sort_by_key(|(span, _)| (span.file, span.line, span.start));
            faults.dedup();
            faults.into_iter().map(|(span, message)| {
                Diagnostic::new(&sources[span.file], span.line, span.columns(), message)
            })
        };
        match self.errors.is_empty() {
            true => Ok(in_order(self.warnings).map(Diagnostic::warning).collect()),
            false => Err(in_order(self.errors).collect()),
        }
    }
}

fn add(faults: &mut Vec<(Span, String)>, span: Span, message: String, kind: &str) {
    match faults.len() {
        ..MOST_SHOWN => faults.push((span, message)),
        MOST_SHOWN => faults.push((
            span,
            format!("more than {MOST_SHOWN} {kind}: the rest are not shown"),
        )),
        _ => {}
    }
}

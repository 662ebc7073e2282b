//! A LOWL program that has been read and found free of faults.

use std::collections::BTreeMap;
use std::path::Path;

use super::check::{self, Names};
use super::line::Form;
use super::operation::Operation;
use super::reader::{self, Text};
use super::statement::{Faults, Span};
use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// A checked LOWL program, ready for the translator.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) text: Text,
    pub(super) names: Names,
}

impl Program {
    /// Reads and checks a program in either form, giving every fault found.
    ///
    /// `fetch` is given the path of each file that the program includes, relative to the source's
    /// name. It returns that file, or says why it cannot.
    pub fn check_with(
        source: &Source,
        fetch: &dyn Fn(&Path) -> Result<Source, String>,
    ) -> Result<Program, Vec<Diagnostic>> {
        let mut faults = Faults::default();
        let text = reader::read(source, fetch, &mut faults);
        let names = check::check(&text, &mut faults);
        faults.into_result(&text.files)?;
        Ok(Program { text, names })
    }

    /// Whether the program calls the run-time routine `name`, such as `MDREAD`.
    pub fn calls(&self, name: &str) -> bool {
        let mut statements = self.text.statements.iter();
        statements.any(|statement| statement.routine_called() == Some(name))
    }

    /// The files that the program was read from, its own first.
    pub(crate) fn files(&self) -> &[Source] {
        &self.text.files
    }

    /// The paths of the files that it includes.
    pub(crate) fn included(&self) -> impl Iterator<Item = &str> {
        self.text.files.iter().skip(1).map(Source::name)
    }

    pub(crate) fn is_processed(&self) -> bool {
        self.text.form == Form::Processed
    }

    /// The run-time names that the translated code uses, each with its first use.
    pub(crate) fn routines(&self) -> BTreeMap<&str, &Span> {
        use Operation::*;
        let mut routines = BTreeMap::new();
        for statement in &self.text.statements {
            let names: &[&str] = match (statement.operation, statement.routine_called()) {
                (_, Some(routine)) => &[routine],
                (Mess | Qmess | Rmess, _) if statement.argument(0) == "$" => &["QTYPE", "QNEWL"],
                (Mess | Qmess | Rmess, _) => &["QMESS"],
                (Fstk | Cfstk, _) => &["QFSTK"],
                (Bstk, _) => &["QFSTK", "QBSTK"],
                (Unstk, _) => &["QUNSTK"],
                (Fmove, _) => &["QFMOVE"],
                (Bmove, _) => &["QBMOVE"],
                _ => continue,
            };
            for &name in names {
                routines.entry(name).or_insert(statement.argument_span(0));
            }
        }
        routines
    }

    /// Where `PRGST` is: the place for faults of the program as a whole.
    pub(crate) fn start(&self) -> Span {
        let first = self.text.statements.first();
        first.map(|s| s.span.clone()).unwrap_or_default()
    }

    pub(crate) fn fault(&self, span: &Span, message: impl Into<String>) -> Diagnostic {
        let source = &self.text.files[span.file];
        Diagnostic::new(source, span.line, span.columns.clone(), message)
    }
}

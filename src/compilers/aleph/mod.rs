//! The ALEPH compiler. Numbers such as (3.7) are sections of the *ALEPH Manual* of Grune, Bosch
//! and Meertens, fourth printing, 1982.

pub(crate) mod backend;
mod check;
mod faults;
mod lexer;
mod parser;
pub(crate) mod program;
pub(crate) mod standard;
pub(crate) mod string;
mod syntax;
mod token;

#[cfg(test)]
#[path = "../../../tests/aleph/model/mod.rs"]
mod tests;

use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::files::{self, FileSystem};
use crate::source::Source;
use crate::tape;
use faults::Faults;
use parser::Fetch;
pub(crate) use program::Program;

impl Program {
    /// Reads and checks a program, giving every error found.
    ///
    /// `fetch` is given the path of each file that the program includes, relative to the source's
    /// name. It returns that file, or says why it cannot.
    pub fn check(source: &Source, fetch: Fetch) -> Result<Program, Vec<Diagnostic>> {
        let mut faults = Faults::default();
        let (tree, sources) = parser::parse(source, fetch, &mut faults);
        let mut program = check::check(&tree, &sources, &mut faults);
        program.warnings = faults.finish(&sources)?;
        Ok(program)
    }
}

/// One of a program's files, however it was saved. Every character stands for itself, but for
/// the halt code that ends a punched one.
pub(crate) fn read_source(files: &dyn FileSystem, path: &Path) -> Result<Source, tape::Error> {
    let text = files.read_characters(path)?;
    let before_halt = |halt| text.trim_end().strip_suffix(halt);
    let text = ["<! Halt !>", "\x14"]
        .into_iter()
        .find_map(before_halt)
        .unwrap_or(&text);
    Ok(Source::new(files::name(path), text))
}

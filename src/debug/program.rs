//! Finding the names and source lines of a program, by making it again from its sources.

use std::path::PathBuf;

use super::Symbols;
use crate::catalogue::{self, Program, Recipe, Shelf};
use crate::diagnostic::Diagnostic;
use crate::lowl::{self, Toolchain};
use crate::machine::Machine;
use crate::operator::interface::{self, Interface};
use crate::sir::{self, Assembly};
use crate::source::Source;
use crate::tape::Tape;

/// A program made from the user's sources.
pub(crate) struct Built {
    pub assembly: Assembly,
    pub symbols: Symbols,
    /// How it is operated, if it is a LOWL program.
    pub interface: Option<&'static Interface>,
}

impl Built {
    /// Translates one `.lowl` file, or assembles any others as one text. The error is a report.
    pub fn from_files(paths: &[PathBuf]) -> Result<Built, String> {
        let sources: Result<Vec<Source>, _> = paths.iter().map(Source::read).collect();
        let sources = sources.map_err(|error| error.to_string())?;
        let is_lowl = |path: &PathBuf| {
            path.extension()
                .is_some_and(|e| e.eq_ignore_ascii_case("lowl"))
        };
        match (paths, &sources[..]) {
            ([path], [source]) if is_lowl(path) => {
                Built::translate(&lowl::Program::check(source).map_err(report)?)
            }
            _ => Built::assemble(&sources),
        }
    }

    fn assemble(sources: &[Source]) -> Result<Built, String> {
        let assembly = sir::assemble(sources, &sir::Options::default()).map_err(report)?;
        Ok(Built {
            symbols: Symbols::of(&assembly),
            assembly,
            interface: None,
        })
    }

    fn translate(program: &lowl::Program) -> Result<Built, String> {
        let map = Toolchain::default().line_map(program);
        let map = map.map_err(|error| error.to_string())?;
        let (assembly, files) = (map.assembly().clone(), program.files());
        let line = |&address| {
            let (source, line) = map.line_of(address)?;
            let file = files.iter().position(|file| file.name() == source.name())?;
            Some((address, (file, line)))
        };
        let mut symbols = Symbols::of(&assembly);
        symbols.add_lowl(
            files.to_vec(),
            assembly.words().keys().filter_map(line).collect(),
        );
        let interface = match program.calls("MDREAD") {
            true => &interface::FILTER,
            false => &interface::CONVERSATION,
        };
        Ok(Built {
            assembly,
            symbols,
            interface: Some(interface),
        })
    }
}

fn report(faults: Vec<Diagnostic>) -> String {
    let faults: Vec<String> = faults.iter().map(Diagnostic::to_string).collect();
    faults.join("\n\n")
}

/// The names of a built-in program, from the sources that are built in with it.
pub(super) fn symbols_of(program: &Program) -> Option<Symbols> {
    let shelf = Shelf::BuiltIn;
    let built = match program.recipe {
        Recipe::Sir(sir) | Recipe::Frozen { sir, .. } => Built::assemble(&shelf.sir(sir).ok()?),
        Recipe::Lowl(path) => Built::translate(&lowl::Program::on_shelf(&shelf, path).ok()?),
    };
    Some(built.ok()?.symbols)
}

/// The built-in program whose tape is in the reader, under whatever name.
pub(super) fn in_reader(machine: &Machine) -> Option<&'static Program> {
    catalogue::identify(&Tape::from(machine.reader().rows().to_vec()))
}

//! Which program is being debugged.

use std::cell::OnceCell;
use std::ops::Deref;

use super::Symbols;
use crate::debug::labels::{self, LabelledProgram};
use crate::files::FileSystem;
use crate::machine::Machine;
use crate::systems::{self, System};

/// The [`Symbols`] of the program in the store. Those of a built-in program take a moment to make,
/// so they are made when first looked at.
#[derive(Default)]
pub(crate) struct LoadedProgram {
    built_in: Option<&'static System>,
    symbols: OnceCell<Symbols>,
}

impl LoadedProgram {
    pub fn built_in(&self) -> Option<&'static System> {
        self.built_in
    }

    /// The program on a tape, if it is built in or if its source lies beside the file `name`.
    pub fn of_tape(files: &'static dyn FileSystem, name: &str, rows: &[u8]) -> LoadedProgram {
        if let Some(program) = systems::identify(&rows.to_vec().into()) {
            return Some(program).into();
        }
        let namesake = labels::namesake(name).into_iter();
        let mut candidates =
            labels::beside(files, name).chain(namesake.flat_map(labels::of_system));
        let found = candidates.find(|program| program.is_on(rows));
        found.as_ref().map(LoadedProgram::from).unwrap_or_default()
    }

    /// The initial instructions are being entered. A built-in tape brings its own names. Any other
    /// displaces those of a built-in tape, but not names that the user has supplied.
    pub(super) fn notice_load(&mut self, machine: &Machine) {
        let program = systems::identify(&machine.reader().rows().to_vec().into());
        if program != self.built_in {
            *self = program.into();
        }
    }
}

impl From<Option<&'static System>> for LoadedProgram {
    fn from(built_in: Option<&'static System>) -> LoadedProgram {
        let symbols = OnceCell::new();
        LoadedProgram { built_in, symbols }
    }
}

impl From<&LabelledProgram> for LoadedProgram {
    fn from(program: &LabelledProgram) -> LoadedProgram {
        Symbols::of(program).into()
    }
}

impl From<Symbols> for LoadedProgram {
    fn from(symbols: Symbols) -> LoadedProgram {
        LoadedProgram {
            built_in: None,
            symbols: symbols.into(),
        }
    }
}

impl Deref for LoadedProgram {
    type Target = Symbols;

    fn deref(&self) -> &Symbols {
        let make = || self.built_in.map(Symbols::of_system).unwrap_or_default();
        self.symbols.get_or_init(make)
    }
}

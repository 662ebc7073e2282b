//! Which program is being debugged.

use std::cell::OnceCell;
use std::ops::Deref;

use super::Symbols;
use crate::catalogue::{self, Program};
use crate::labels::{self, Remade};
use crate::machine::Machine;

/// The [`Symbols`] of the program in the store. Those of a built-in program take a moment to make,
/// so they are made when first looked at.
#[derive(Default)]
pub(crate) struct Subject {
    built_in: Option<&'static Program>,
    symbols: OnceCell<Symbols>,
}

impl Subject {
    pub fn built_in(&self) -> Option<&'static Program> {
        self.built_in
    }

    /// The program on a tape, if it is built in or if its source lies beside the file `name`.
    pub fn of_tape(name: &str, rows: &[u8]) -> Subject {
        if let Some(program) = catalogue::identify(&rows.to_vec().into()) {
            return Some(program).into();
        }
        let found = labels::of_tape(name).find(|program| program.is_on(rows));
        found.as_ref().map(Subject::from).unwrap_or_default()
    }

    /// The initial instructions are being entered. A built-in tape brings its own names. Any other
    /// displaces those of a built-in tape, but not names that the user has supplied.
    pub(super) fn notice_load(&mut self, machine: &Machine) {
        let program = catalogue::identify(&machine.reader().rows().to_vec().into());
        if program.map(|p| p.name) != self.built_in.map(|p| p.name) {
            *self = program.into();
        }
    }
}

impl From<Option<&'static Program>> for Subject {
    fn from(built_in: Option<&'static Program>) -> Subject {
        let symbols = OnceCell::new();
        Subject { built_in, symbols }
    }
}

impl From<&Remade> for Subject {
    fn from(program: &Remade) -> Subject {
        Subject {
            built_in: None,
            symbols: Symbols::of(program).into(),
        }
    }
}

impl Deref for Subject {
    type Target = Symbols;

    fn deref(&self) -> &Symbols {
        let make = || {
            Some(Symbols::of(
                &labels::of_recipe(&self.built_in?.recipe).ok()?,
            ))
        };
        self.symbols.get_or_init(|| make().unwrap_or_default())
    }
}

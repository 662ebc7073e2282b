//! Which program is being debugged.

use std::cell::OnceCell;
use std::ops::Deref;

use super::{Symbols, program};
use crate::catalogue::Program;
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

    /// The initial instructions are being entered. A built-in tape brings its own names. Any other
    /// displaces those of a built-in tape, but not names that the user has supplied.
    pub(super) fn notice_load(&mut self, machine: &Machine) {
        let program = program::in_reader(machine);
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

impl From<Symbols> for Subject {
    fn from(symbols: Symbols) -> Subject {
        Subject {
            built_in: None,
            symbols: symbols.into(),
        }
    }
}

impl Deref for Subject {
    type Target = Symbols;

    fn deref(&self) -> &Symbols {
        let make = || self.built_in.and_then(program::symbols_of);
        self.symbols.get_or_init(|| make().unwrap_or_default())
    }
}

//! The built-in tapes, by name. [`systems`] says more about each, and runs it.

use crate::systems::{self, System};
use crate::tape::Tape;

/// The names of the built-in tapes.
pub fn names() -> impl Iterator<Item = &'static str> {
    systems::all().map(System::name)
}

/// The built-in tape of this name, such as `gpm`, ready for the initial instructions.
pub fn tape(name: &str) -> Option<Tape> {
    systems::find(name).map(System::tape)
}

//! The tapes that come with the emulator, and the sources that they are made from.

mod freeze;
mod programs;
mod shelf;

use std::path::Path;

use crate::operator::interface::Interface;
use crate::tape::Tape;

pub(crate) use freeze::freeze;
pub(crate) use programs::PROGRAMS;
pub(crate) use shelf::Shelf;

/// A built-in tape.
#[derive(Debug)]
pub(crate) struct Program {
    pub name: &'static str,
    pub title: &'static str,
    pub interface: &'static Interface,
    pub recipe: Recipe,
}

/// How a tape is made.
#[derive(Debug)]
pub(crate) enum Recipe {
    /// Assemble these files of `sir/`, named without `.sir`, as one text.
    Sir(&'static [&'static str]),
    /// Assemble and load these likewise. Let the result read the folder of macros, and then punch
    /// itself.
    Frozen {
        sir: &'static [&'static str],
        macros: &'static str,
    },
    /// Translate and assemble the LOWL program at this path.
    Lowl(&'static str),
}

impl Program {
    /// The tape, as built into the binary.
    pub(crate) fn tape(&self) -> Result<Tape, crate::tape::Error> {
        Shelf::BuiltIn.tape(self.name)
    }
}

/// The built-in program of this name, in either case.
pub(crate) fn find(name: &str) -> Option<&'static Program> {
    PROGRAMS.iter().find(|p| p.name.eq_ignore_ascii_case(name))
}

/// The built-in program that a command line means by `path`. A file of that name comes first.
pub(crate) fn named_by(path: &Path) -> Option<&'static Program> {
    find(path.to_str()?).filter(|_| !path.is_file())
}

/// The built-in program that a tape is a copy of.
pub(crate) fn identify(tape: &Tape) -> Option<&'static Program> {
    let is_copy = |program: &&Program| program.tape().is_ok_and(|ours| ours == *tape);
    PROGRAMS.iter().find(is_copy)
}

/// The names of the built-in tapes.
pub fn names() -> impl Iterator<Item = &'static str> {
    PROGRAMS.iter().map(|program| program.name)
}

/// The built-in tape of this name, such as `gpm`, ready for the initial instructions.
pub fn tape(name: &str) -> Option<Tape> {
    find(name)?.tape().ok()
}

//! The description of a built-in system.

use super::build::{Recipe, SourceTree};
use super::{Entry, Interface};
use crate::machine::StoreSize;
use crate::tape::Tape;
use crate::word::Address;

/// A program that comes with the emulator: its tape, and how that is operated.
#[derive(Debug)]
pub struct System {
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    /// The help of the command that runs it, if it has one: a sentence, then any more paragraphs.
    pub(crate) help: &'static str,
    /// The extensions of the files that are written for it, in lower case.
    pub(crate) extensions: &'static [&'static str],
    pub(crate) recipe: Recipe,
    pub(crate) interface: &'static Interface,
    /// The store that it is given unless the user asks for another size.
    pub(crate) store: StoreSize,
    pub(crate) example: Option<Example>,
}

/// What a system is shown off with. The files are named as in the source tree.
#[derive(Debug)]
pub(crate) struct Example {
    pub about: &'static str,
    /// A text for its reader.
    pub tape: Option<&'static str>,
    /// What is typed to it.
    pub typed: Option<&'static str>,
}

impl System {
    /// A system for an 8K 903, from which others are described by their differences.
    pub(crate) const PLAIN: System = System {
        name: "",
        title: "",
        help: "",
        extensions: &[],
        recipe: Recipe::Sir(&[]),
        interface: &Interface::PLAIN,
        store: StoreSize::MIN,
        example: None,
    };

    /// Its name in lower case, such as `gpm`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it is, in one line.
    pub fn title(&self) -> &'static str {
        self.title
    }

    /// Its tape, ready for the initial instructions.
    pub fn tape(&self) -> Tape {
        self.rows().to_vec().into()
    }

    /// Its entries. The first starts it.
    pub fn entries(&self) -> &'static [Entry] {
        self.interface.entries
    }

    /// The address of the entry with this name, in either case.
    ///
    /// ```
    /// use elliott903::{systems, word::Address};
    ///
    /// assert_eq!(systems::GPM.entry("trace-back"), Some(Address::new(33)));
    /// ```
    pub fn entry(&self, name: &str) -> Option<Address> {
        self.interface.entry(name)
    }

    /// The first sentence of its help.
    pub(crate) fn summary(&self) -> &'static str {
        self.help.lines().next().unwrap_or_default()
    }

    /// Where its tape is in the source tree.
    pub(crate) fn tape_path(&self) -> String {
        format!("tapes/{}.scb", self.name)
    }

    /// The rows of its tape. There are none until the tape of a new system has been built.
    pub(super) fn rows(&self) -> &'static [u8] {
        SourceTree::built_in(&self.tape_path()).unwrap_or_default()
    }
}

impl PartialEq for System {
    fn eq(&self, other: &System) -> bool {
        self.name == other.name
    }
}

impl Eq for System {}

//! What the assembler yields.

use std::collections::BTreeMap;

use super::element::Name;
use super::fault::{Code, Line};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::tape::Tape;
use crate::tape::scb;
use crate::word::{Address, Instruction, Word};

/// Where a name is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// In one block.
    Local,
    /// In the blocks of one program that list it.
    SubGlobal,
    /// In every block that lists it.
    Global,
}

/// A name and its value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// The first six characters, in capitals.
    pub name: String,
    /// The location that it labels, or the value that it was given.
    pub address: Address,
    /// Where it is known.
    pub scope: Scope,
    /// Whether it labels a location, rather than being given a value with `=`.
    pub is_label: bool,
    /// The number of `[` before its first mention.
    pub(super) block: usize,
}

/// How a word came to be stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A constant, or the result of an obeyed instruction.
    Text,
    Instruction,
    /// An instruction whose operand is a literal.
    LiteralUser,
    /// A literal. Its line is the one that ends its program.
    Pool,
}

impl Origin {
    /// A word of this origin as a listing shows it: an order, or a signed number.
    pub(crate) fn meaning(self, word: Word) -> String {
        match self {
            Origin::Instruction | Origin::LiteralUser => Instruction::from(word).to_string(),
            Origin::Text | Origin::Pool => format!("{:+}", word.signed()),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    pub address: Address,
    pub word: Word,
    pub line: Line,
    pub origin: Origin,
}

/// A text that has assembled without fault.
#[derive(Clone, Debug)]
pub struct Assembly {
    pub(super) words: BTreeMap<Address, Word>,
    /// Every word in the order of assembly, even if a later one has replaced it.
    pub(super) placements: Vec<Placement>,
    pub(super) symbols: Vec<Symbol>,
    pub(super) entry: Option<Address>,
    pub(super) printout: String,
    pub(super) unread: Option<Line>,
    pub(super) sources: Vec<Source>,
}

impl Assembly {
    /// The words that the text sets. Those that `>n` skips are not among them.
    pub fn words(&self) -> &BTreeMap<Address, Word> {
        &self.words
    }

    /// The entry point, if `<` or an obeyed jump has named one.
    pub fn entry(&self) -> Option<Address> {
        self.entry
    }

    /// A tape that loads the words under initial instructions, checks its sum, and then goes to
    /// the entry point if there is one.
    ///
    /// # Errors
    /// The first line that sets a word where no tape can load one: 0, 1, or 8143 to 8179.
    pub fn to_tape(&self) -> Result<Tape, Diagnostic> {
        let words = self.words.iter().map(|(&address, &word)| (address, word));
        scb::punch(words, self.entry).map_err(|cause| {
            let (scb::Unloadable::Reserved(address) | scb::Unloadable::Entry(address)) = cause;
            let (source, line) = self.line_of(address).unwrap_or((&self.sources[0], 1));
            Diagnostic::new(source, line, 0..usize::MAX, cause.to_string())
                .with_code(Code::NoRoom.name())
        })
    }

    /// Every name, in the order of location. Local names may recur.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The value of the global of this name, or else of the first other name so spelt.
    pub fn address_of(&self, name: &str) -> Option<Address> {
        let name = Name::new(name.bytes()).to_string();
        let alike = self.symbols.iter().filter(|symbol| symbol.name == name);
        let best = alike.min_by_key(|symbol| symbol.scope != Scope::Global);
        best.map(|symbol| symbol.address)
    }

    /// The source and the line, counted from 1, that set the word at `address`. For a literal
    /// that is the end of its program.
    pub fn line_of(&self, address: Address) -> Option<(&Source, usize)> {
        let line = self.placements.iter().rfind(|p| p.address == address)?.line;
        Some((&self.sources[line.source], line.number))
    }

    pub(crate) fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// Each word in the order of assembly, with an index into the sources and a line.
    pub(crate) fn placements(
        &self,
    ) -> impl Iterator<Item = (Address, Word, Origin, (usize, usize))> {
        let placements = self.placements.iter();
        placements.map(|p| (p.address, p.word, p.origin, (p.line.source, p.line.number)))
    }

    /// Where there is more than comments after the `%` that ends a text in the acd dialect.
    pub(crate) fn unread(&self) -> Option<(&Source, usize)> {
        let line = self.unread?;
        Some((&self.sources[line.source], line.number))
    }

    /// What SIR issue 6 types as it assembles: each label, unless an option says not to, and
    /// FIRST, LAST and NEXT after each program.
    pub fn printout(&self) -> &str {
        &self.printout
    }
}

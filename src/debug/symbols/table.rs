//! A program's names, and what each of its words is.

use std::collections::BTreeMap;

use super::stored;
use crate::debug::labels::{self, LabelledProgram};
use crate::sir::{Origin, Scope};
use crate::systems::System;
use crate::word::{Address, Word};

/// What a word of the program is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Order,
    Constant,
    Literal,
}

/// What sort of name it is. A global hides any local that is spelt alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NameKind {
    Local,
    Global,
    /// The tag of an ALEPH rule, without its spaces.
    Rule,
}

pub(super) struct Name {
    pub text: String,
    pub kind: NameKind,
    pub value: Address,
    /// Whether the word at `value` is shown by this name.
    pub is_label: bool,
}

/// Every name of a program, in the order of their values.
pub(super) fn names(program: &LabelledProgram) -> Vec<Name> {
    let symbols = program.assembly().symbols().iter();
    let symbols = symbols.map(|symbol| match symbol.scope {
        Scope::Global => (symbol.name.clone(), NameKind::Global, symbol.address),
        _ => (symbol.name.clone(), NameKind::Local, symbol.address),
    });
    let rules = program.rules().into_iter();
    let rules = rules.map(|(tag, start)| (tag, NameKind::Rule, start));
    let labels = program.labels();
    let name = |(text, kind, value)| Name {
        is_label: labels.get(&value) == Some(&text),
        text,
        kind,
        value,
    };
    let mut names: Vec<Name> = symbols.chain(rules).map(name).collect();
    names.sort_by_key(|name| name.value);
    names
}

/// Every word that a program sets.
pub(super) fn words(program: &LabelledProgram) -> BTreeMap<Address, (Word, Content)> {
    let classify = |(address, word, origin, _)| {
        let content = match origin {
            Origin::Instruction | Origin::LiteralUser => Content::Order,
            Origin::Text => Content::Constant,
            Origin::Pool => Content::Literal,
        };
        (address, (word, content))
    };
    program.assembly().placements().map(classify).collect()
}

/// All that is needed to set a breakpoint, or to show a word or a profile.
#[derive(Debug, Default, PartialEq, Eq)]
pub(in crate::debug) struct SymbolTable {
    /// The values of each name: that of a global, or those of all the locals so spelt.
    pub(super) values: BTreeMap<String, Vec<Address>>,
    pub(super) labels: BTreeMap<Address, String>,
    /// The start of each ALEPH rule, by its tag without spaces.
    pub(super) rules: BTreeMap<String, Address>,
    pub(super) words: BTreeMap<Address, (Word, Content)>,
}

impl SymbolTable {
    pub fn of(program: &LabelledProgram) -> SymbolTable {
        SymbolTable::new(names(program), words(program))
    }

    /// That of a built-in system: the one that is stored, or else one that is made afresh.
    pub fn of_system(system: &System) -> Option<SymbolTable> {
        stored::table(system).or_else(|| labels::of_system(system).as_ref().map(SymbolTable::of))
    }

    pub(super) fn new(names: Vec<Name>, words: BTreeMap<Address, (Word, Content)>) -> SymbolTable {
        let labels = names.iter().filter(|name| name.is_label);
        let mut table = SymbolTable {
            labels: labels.map(|name| (name.value, name.text.clone())).collect(),
            words,
            ..SymbolTable::default()
        };
        let mut globals = Vec::new();
        for Name {
            text, kind, value, ..
        } in names
        {
            match kind {
                NameKind::Local => table.values.entry(text).or_default().push(value),
                NameKind::Global => globals.push((text, vec![value])),
                NameKind::Rule => table.rules.extend([(text, value)]),
            }
        }
        table.values.extend(globals);
        table
    }

    /// The word that the program's tape sets at `address`.
    pub fn word(&self, address: Address) -> Option<Word> {
        self.words.get(&address).map(|&(word, _)| word)
    }

    /// The last label at or before a word of the program.
    pub fn label_over(&self, address: Address) -> Option<(Address, &str)> {
        self.word(address)?;
        let (&labelled, name) = self.labels.range(..=address).next_back()?;
        Some((labelled, name))
    }

    pub fn has_rules(&self) -> bool {
        !self.rules.is_empty()
    }
}

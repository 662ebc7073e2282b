//! The symbol tables in `symbols/`, which save translating a built-in system again for its names.
//!
//! `symbols/README.md` gives their form.

use std::collections::BTreeMap;

use super::table::{self, Content, Name, NameKind, SymbolTable};
use crate::debug::labels;
use crate::systems::build::{Recipe, SourceTree};
use crate::systems::{System, toolchain};
use crate::tape::scb;
use crate::word::Address;

const CONTENTS: [(Content, &str); 3] = [
    (Content::Order, "orders"),
    (Content::Constant, "constants"),
    (Content::Literal, "literals"),
];
const KINDS: [(NameKind, &str); 3] = [
    (NameKind::Local, "local"),
    (NameKind::Global, "global"),
    (NameKind::Rule, "rule"),
];
/// Follows the name by which a word is shown.
const LABEL: &str = "label";

fn spelling<T: PartialEq>(words: &[(T, &'static str)], meant: T) -> &'static str {
    let found = words.iter().find(|(meaning, _)| *meaning == meant);
    found.map_or("", |&(_, word)| word)
}

fn meaning<T: Copy>(words: &[(T, &str)], spelt: &str) -> Option<T> {
    let found = words.iter().find(|&&(_, word)| word == spelt);
    found.map(|&(meaning, _)| meaning)
}

/// Where a system's table is in the source tree. One in SIR has none, being quick to assemble.
pub(crate) fn path(system: &System) -> Option<String> {
    let is_sir = matches!(system.recipe, Recipe::Sir(_) | Recipe::Frozen { .. });
    (!is_sir).then(|| format!("symbols/{}.txt", system.name))
}

/// Makes the text of a system's table from the sources in `tree`.
pub(crate) fn build(system: &System, tree: &SourceTree) -> Result<String, toolchain::Error> {
    let program = labels::of_recipe(&system.recipe, tree)?;
    let mut lines = Vec::new();
    let mut previous = None;
    for (address, (_, content)) in table::words(&program) {
        if previous.replace(content) != Some(content) {
            lines.push((address, spelling(&CONTENTS, content).to_owned()));
        }
    }
    for name in table::names(&program) {
        let mut fields = vec![spelling(&KINDS, name.kind), &name.text];
        fields.extend(name.is_label.then_some(LABEL));
        lines.push((name.value, fields.join(" ")));
    }
    lines.sort_by_key(|&(address, _)| address);
    let line = |(address, rest): &(Address, String)| format!("{address} {rest}\n");
    Ok(lines.iter().map(line).collect())
}

/// The table that is built in for a system, if there is one. The words are read from its tape.
pub(super) fn table(system: &System) -> Option<SymbolTable> {
    let text = std::str::from_utf8(SourceTree::built_in(&path(system)?)?).ok()?;
    let (mut names, mut contents) = (Vec::new(), BTreeMap::new());
    for line in text.lines() {
        let mut fields = line.split(' ');
        let value = Address::new(fields.next()?.parse().ok()?);
        match (fields.next()?, fields.next()) {
            (content, None) => contents.extend([(value, meaning(&CONTENTS, content)?)]),
            (kind, Some(name)) => names.push(Name {
                text: name.to_owned(),
                kind: meaning(&KINDS, kind)?,
                value,
                is_label: fields.next() == Some(LABEL),
            }),
        }
    }
    let classify = |(address, word)| {
        let (_, &content) = contents.range(..=address).next_back()?;
        Some((address, (word, content)))
    };
    let words = scb::read(system.tape().rows())?.words.into_iter();
    Some(SymbolTable::new(
        names,
        words.map(classify).collect::<Option<_>>()?,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::debug::Symbols;
    use crate::systems::{self, ALGEBRA, AMINOL};

    #[test]
    fn every_translated_system_has_a_table_that_can_be_read() {
        for system in systems::all() {
            assert_eq!(
                table(system).is_some(),
                path(system).is_some(),
                "{}",
                system.name
            );
        }
    }

    #[test]
    fn a_stored_table_is_the_one_that_the_sources_give() {
        for system in [&ALGEBRA, &AMINOL] {
            let program = labels::of_recipe(&system.recipe, &SourceTree::BuiltIn).unwrap();
            assert!(
                table(system) == Some(SymbolTable::of(&program)),
                "{}",
                system.name
            );
        }
    }

    #[test]
    fn a_system_is_built_again_only_when_a_line_is_wanted() {
        let symbols = Symbols::of_system(&ALGEBRA);
        let begin = symbols.stopping_place(symbols.resolve("BEGIN").unwrap());
        assert!(!symbols.is_empty() && !symbols.is_constant(begin));
        assert!(symbols.sources.get().is_none());
        let line = symbols.lowl_line(begin).unwrap();
        assert_eq!(line.source.name(), "lowl/algebra.lowl");
    }
}

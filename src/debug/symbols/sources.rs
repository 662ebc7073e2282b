//! The lines that a program's words came from.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::compilers::aleph::backend::Variable;
use crate::debug::labels::LabelledProgram;
use crate::sir::Origin;
use crate::source::Source;
use crate::word::Address;

/// A line of a source, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct SourceLine<'a> {
    pub source: &'a Source,
    pub number: usize,
}

impl<'a> SourceLine<'a> {
    pub fn text(self) -> &'a str {
        let mut lines = self.source.text().lines();
        lines.nth(self.number.saturating_sub(1)).unwrap_or_default()
    }

    /// The text with single spaces between its words.
    pub fn compact(self) -> String {
        let words: Vec<&str> = self.text().split_whitespace().collect();
        words.join(" ")
    }

    /// As in `algebra.lowl:120`.
    pub fn reference(self) -> String {
        let name = self.source.name();
        let file = name.rsplit(['/', '\\']).next().unwrap_or(name);
        format!("{file}:{}", self.number)
    }
}

impl fmt::Display for SourceLine<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.reference(), self.compact())
    }
}

/// The sources of one language, and for each word the source's index and the line.
#[derive(Default)]
pub(super) struct Lines {
    pub sources: Vec<Source>,
    pub of_word: BTreeMap<Address, (usize, usize)>,
}

impl Lines {
    pub fn at(&self, address: Address) -> Option<SourceLine<'_>> {
        let &(source, number) = self.of_word.get(&address)?;
        let source = self.sources.get(source)?;
        Some(SourceLine { source, number })
    }

    /// The first word of a line, or else of the next line that has any. The file may be left
    /// empty for the first source.
    pub fn find(&self, file: &str, line: usize) -> Option<Address> {
        let named = |source: &Source| {
            let name = source.name().to_ascii_lowercase().replace('\\', "/");
            let file = file.to_ascii_lowercase().replace('\\', "/");
            file.is_empty() || name == file || name.ends_with(&format!("/{file}"))
        };
        let wanted = self.sources.iter().position(named)?;
        let words = self.of_word.iter();
        let later = words.filter(|&(_, &(source, number))| source == wanted && number >= line);
        let first = later.min_by_key(|&(&address, &(_, number))| (number, address));
        first.map(|(&address, _)| address)
    }
}

/// What only a program's sources can tell.
#[derive(Default)]
pub(super) struct Sources {
    pub sir: Lines,
    /// In a program compiled from ALEPH, these are its ALEPH lines.
    pub lowl: Lines,
    /// The words of an ALEPH program's root.
    pub root: BTreeSet<Address>,
    pub aleph_variables: Vec<Variable>,
}

impl Sources {
    pub fn of(program: &LabelledProgram) -> Sources {
        let placements = program.assembly().placements();
        let written = placements.filter(|&(_, _, origin, _)| origin != Origin::Pool);
        let sir = Lines {
            sources: program.assembly().sources().to_vec(),
            of_word: written.map(|(at, _, _, line)| (at, line)).collect(),
        };
        let mut found = Sources {
            sir,
            ..Sources::default()
        };
        match program {
            LabelledProgram::Sir(_) => {}
            LabelledProgram::Lowl(map, _) => {
                let (sources, of_word) = map.lines();
                (found.lowl.sources, found.lowl.of_word) = (sources.to_vec(), of_word.clone());
            }
            LabelledProgram::Aleph(map, compiled) => {
                for (at, span) in compiled.spans(map) {
                    found.lowl.of_word.insert(at, (span.file, span.line));
                    if span == compiled.aleph().root.span {
                        found.root.insert(at);
                    }
                }
                found.lowl.sources = compiled.aleph().sources.clone();
                found.aleph_variables = compiled.variables().to_vec();
            }
        }
        found
    }
}

//! What there is to choose from: tapes, languages, examples and speeds.

use std::path::Path;

use serde::Serialize;

use super::language::Language;
use super::session::speeds;
use crate::systems::build::SourceTree;
use crate::systems::{self, ALGEBRA, Mode, System, UNRAVEL};
use crate::word::Address;

const EXAMPLES: &str = "tapes/examples";

/// The text whose dump the examples of UNRAVEL examine.
const DUMPED: &str = "tapes/examples/stuck.gpm";

#[derive(Serialize)]
pub(super) struct Catalogue {
    tapes: Vec<TapeEntry>,
    languages: Vec<LanguageEntry>,
    /// From slowest to fastest.
    speeds: Vec<&'static str>,
}

#[derive(Serialize)]
struct TapeEntry {
    name: &'static str,
    title: &'static str,
}

#[derive(Serialize)]
struct LanguageEntry {
    name: &'static str,
    title: &'static str,
    file: String,
    extension: &'static str,
    input: Option<&'static str>,
    store: String,
    /// Whether the translator can be shown at work on it.
    translated: bool,
    examples: Vec<Example>,
}

#[derive(Serialize)]
struct Example {
    name: String,
    text: String,
    input: String,
}

/// A place where the program in the store may be entered.
#[derive(Serialize)]
pub(super) struct Entry {
    pub address: Address,
    pub name: &'static str,
    pub purpose: &'static str,
}

pub(super) fn catalogue() -> Catalogue {
    let tape = |&System { name, title, .. }| TapeEntry { name, title };
    let language = |language: Language| LanguageEntry {
        name: language.name(),
        title: language.title(),
        file: language.file(),
        extension: language.extension(),
        input: language.input(),
        store: language.store().to_string(),
        translated: !matches!(language, Language::Hosted(_) | Language::Sir),
        examples: examples(language),
    };
    Catalogue {
        tapes: systems::all().map(tape).collect(),
        languages: Language::all().map(language).collect(),
        speeds: speeds().map(|speed| speed.name()).collect(),
    }
}

fn example(path: &str, input: Option<&str>) -> Example {
    let text = |path| String::from_utf8_lossy(SourceTree::built_in(path).unwrap_or_default());
    Example {
        name: path.rsplit('/').next().unwrap_or(path).to_owned(),
        text: text(path).into(),
        input: input.map(text).unwrap_or_default().into(),
    }
}

/// The text that a system is shown off with, and the tape that it reads meanwhile.
fn showpiece(system: &System) -> Option<(&'static str, Option<&'static str>)> {
    let example = system.example.as_ref()?;
    match (system.interface.mode, example.typed) {
        (Mode::Conversation(_), Some(typed)) => Some((typed, example.tape)),
        _ => Some((example.tape?, None)),
    }
}

/// A language's showpiece, its other files among the examples, and for LOWL the source of ALGEBRA.
fn examples(language: Language) -> Vec<Example> {
    let (first, input) = match language {
        Language::Hosted(system) if *system == UNRAVEL => (None, Some(DUMPED)),
        Language::Hosted(system) => showpiece(system).map_or((None, None), |s| (Some(s.0), s.1)),
        _ => (None, None),
    };
    let is_in_language = |path: &&str| {
        let extension = Path::new(path).extension();
        extension.is_some_and(|extension| extension == language.extension())
    };
    let paths = SourceTree::BuiltIn.paths(EXAMPLES).unwrap_or_default();
    let others = paths.iter().map(String::as_str).filter(is_in_language);
    let files = first
        .into_iter()
        .chain(others.filter(|&path| Some(path) != first));
    let mut examples: Vec<Example> = files.map(|path| example(path, input)).collect();
    if let (Language::Lowl, Some((typed, _))) = (language, showpiece(&ALGEBRA)) {
        examples.push(example("lowl/algebra.lowl", Some(typed)));
    }
    examples
}

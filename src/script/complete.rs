//! What Tab offers: commands, their keywords, the program's names, built-in tapes and files.

use std::path::PathBuf;

use super::{Session, verbs::verbs};
use crate::catalogue;
use crate::files::FileSystem;

/// What a session knows that a word might be completed with.
pub(crate) struct Completer {
    files: &'static dyn FileSystem,
    /// Where relative names start.
    folder: PathBuf,
    /// What `~/` stands for, if anything.
    pub home: Option<PathBuf>,
    names: Vec<String>,
}

impl Session {
    pub(crate) fn completer(&self) -> Completer {
        Completer {
            files: self.options.files,
            folder: self.current_folder().to_owned(),
            home: None,
            names: self
                .debugger
                .symbols
                .names()
                .map(|(name, _)| name.to_owned())
                .collect(),
        }
    }
}

impl Completer {
    /// The last word of a command that has been begun, and what could take its place.
    pub(crate) fn command<'a>(&self, line: &'a str) -> (&'a str, Vec<String>) {
        let stem = line.rsplit(' ').next().unwrap_or_default();
        let mut choices = self.in_command(line, stem);
        choices.sort();
        choices.dedup();
        match &mut choices[..] {
            [folder] if folder.ends_with('/') => {}
            [spaced] if spaced.contains(' ') => *spaced = format!("\"{spaced}\" "),
            [only] => only.push(' '),
            _ => {}
        }
        (stem, choices)
    }

    /// A command's usage says which keywords it takes, and whether it takes files or addresses.
    fn in_command(&self, line: &str, stem: &str) -> Vec<String> {
        let first = line.trim_start().split_once(' ').map(|words| words.0);
        let named = |name: &str| verbs().find(|v| v.names.contains(&&*name.to_ascii_uppercase()));
        let usage = match first.map(named) {
            Some(Some(verb)) if verb.names[0] != "HELP" => verb.usage,
            Some(None) => return Vec::new(),
            _ => return starting(stem, verbs().map(|verb| verb.names[0])),
        };
        let words = || usage.split(|c: char| !c.is_ascii_alphanumeric()).skip(1);
        let takes = |kinds: &[&str]| words().any(|word| kinds.contains(&word));
        let is_keyword =
            |word: &&str| word.len() > 1 && word.chars().all(|c| c.is_ascii_uppercase());
        let mut choices = starting(stem, words().filter(is_keyword));
        if takes(&["file", "name", "folder", "tape"]) {
            choices.extend(self.tapes(stem));
        }
        if takes(&["address", "first", "value", "location", "place"]) {
            choices.extend(self.names(stem));
        }
        choices
    }

    /// The program's names that start with `stem`.
    pub(crate) fn names(&self, stem: &str) -> Vec<String> {
        starting(stem, self.names.iter().map(String::as_str))
    }

    /// The paths that start with `stem`. Those of folders end in a stroke.
    pub(crate) fn files(&self, stem: &str) -> Vec<String> {
        let (typed, start) = stem.split_at(stem.rfind('/').map_or(0, |at| at + 1));
        let folder = match typed.strip_prefix("~/").zip(self.home.as_ref()) {
            Some((rest, home)) => home.join(rest),
            None => self.folder.join(typed),
        };
        let names = self.files.list(&folder).into_iter().flatten();
        let offer = |name: String| {
            let hidden = name.starts_with('.') && start.is_empty();
            let stroke = || {
                if self.files.is_folder(&folder.join(&name)) {
                    "/"
                } else {
                    ""
                }
            };
            (name.starts_with(start) && !hidden).then(|| format!("{typed}{name}{}", stroke()))
        };
        names
            .filter_map(|name| offer(name.into_string().ok()?))
            .collect()
    }

    /// The same, and the built-in tapes.
    pub(crate) fn tapes(&self, stem: &str) -> Vec<String> {
        let names = catalogue::names().filter(|name| !stem.is_empty() && name.starts_with(stem));
        self.files(stem)
            .into_iter()
            .chain(names.map(str::to_owned))
            .collect()
    }
}

/// The words that start with `stem` in either case.
fn starting<'a>(stem: &str, words: impl Iterator<Item = &'a str>) -> Vec<String> {
    let stem = stem.to_ascii_uppercase();
    let words = words.filter(|word| word.starts_with(&stem));
    words.map(str::to_owned).collect()
}

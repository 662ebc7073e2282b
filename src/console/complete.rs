//! What Tab offers: commands, their keywords, the program's names, built-in tapes and files.

use super::{Console, Purpose};
use crate::catalogue;
use crate::script::verbs;

impl Console {
    pub(super) fn complete(&mut self, purpose: Purpose) {
        let line = self.editor(purpose).before().to_owned();
        let last_word = line.rsplit(' ').next().unwrap_or_default();
        let (stem, mut choices) = match purpose {
            Purpose::Command => (last_word, self.in_command(&line, last_word)),
            Purpose::Keys | Purpose::Jump | Purpose::Look => (last_word, self.names(last_word)),
            Purpose::Load | Purpose::Mount | Purpose::Run => {
                (&line[..], [self.files(&line), tapes(&line)].concat())
            }
            Purpose::SavePunched | Purpose::SaveSnapshot => (&line[..], self.files(&line)),
        };
        choices.sort();
        choices.dedup();
        if let ([only], Purpose::Command) = (&mut choices[..], purpose)
            && !only.ends_with('/')
        {
            if only.contains(' ') {
                *only = format!("\"{only}\"");
            }
            only.push(' ');
        }
        self.editor(purpose).complete(stem, &choices);

        let folder = stem.rfind('/').map_or(0, |at| at + 1);
        let short = choices.iter().take(100).filter_map(|c| c.get(folder..));
        let listed = match choices.len() {
            0 => "nothing completes that".to_owned(),
            1 => String::new(),
            _ => short.collect::<Vec<_>>().join("  "),
        };
        match purpose {
            Purpose::Command if !listed.is_empty() => self.log.tell(listed),
            _ => self.log.hint(listed),
        }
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
            choices.extend([self.files(stem), tapes(stem)].concat());
        }
        if takes(&["address", "first", "value", "location", "place"]) {
            choices.extend(self.names(stem));
        }
        choices
    }

    fn names(&self, stem: &str) -> Vec<String> {
        let names = self.session.debugger.symbols.names();
        starting(stem, names.map(|(name, _)| name))
    }

    fn files(&self, stem: &str) -> Vec<String> {
        let (folder, start) = stem.split_at(stem.rfind('/').map_or(0, |at| at + 1));
        let entries = self.path_of(&format!("{folder}.")).read_dir();
        let offer = |entry: std::fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            let hidden = name.starts_with('.') && start.is_empty();
            let stroke = if entry.path().is_dir() { "/" } else { "" };
            (name.starts_with(start) && !hidden).then(|| format!("{folder}{name}{stroke}"))
        };
        entries
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(offer)
            .collect()
    }
}

fn tapes(stem: &str) -> Vec<String> {
    let names = catalogue::names().filter(|name| !stem.is_empty() && name.starts_with(stem));
    names.map(str::to_owned).collect()
}

/// The words that start with `stem` in either case.
fn starting<'a>(stem: &str, words: impl Iterator<Item = &'a str>) -> Vec<String> {
    let stem = stem.to_ascii_uppercase();
    let words = words.filter(|word| word.starts_with(&stem));
    words.map(str::to_owned).collect()
}

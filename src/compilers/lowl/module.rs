//! A run-time module: a SIR file, with the globals that it provides and needs.

use std::collections::{BTreeMap, BTreeSet};

use crate::source::Source;

/// How many characters of a name SIR heeds.
const NAME_LENGTH: usize = 6;

#[derive(Clone, Debug)]
pub(crate) struct Module {
    pub source: Source,
    /// The globals that it locates.
    pub provides: BTreeSet<String>,
    /// The other globals that it lists, each with the line that first does so.
    pub needs: BTreeMap<String, usize>,
    /// Whether a block heading comes before everything else, keeping its names to itself.
    pub starts_with_heading: bool,
    /// The text without comments, blank lines or surplus spaces, which take time to punch.
    pub compact: String,
}

impl Module {
    pub fn new(source: Source) -> Module {
        let elements = elements(source.text());
        let mut module = Module {
            provides: BTreeSet::new(),
            needs: BTreeMap::new(),
            starts_with_heading: elements.first().is_some_and(|first| first.text == "["),
            compact: compact(&elements),
            source,
        };
        module.find_globals(&elements);
        module
    }

    fn find_globals(&mut self, elements: &[Element]) {
        let mut listed = BTreeSet::new();
        let mut in_heading = false;
        let mut elements = elements.iter();
        while let Some(Element { text, line }) = elements.next() {
            match text.as_str() {
                "[" => (listed, in_heading) = (BTreeSet::new(), true),
                "]" => in_heading = false,
                _ if in_heading => {
                    let name = name(text.trim_start_matches('"'));
                    self.needs.entry(name.clone()).or_insert(*line);
                    listed.insert(name);
                }
                // A name after a function number is an address, not a label.
                _ if is_function(text) => drop(elements.next()),
                _ if listed.contains(&name(text)) => drop(self.provides.insert(name(text))),
                _ => {}
            }
        }
        self.needs.retain(|name, _| !self.provides.contains(name));
    }
}

/// The name that starts `text`, as SIR knows it.
fn name(text: &str) -> String {
    let letters = text.chars().take_while(char::is_ascii_alphanumeric);
    letters.take(NAME_LENGTH).collect::<String>().to_uppercase()
}

fn is_function(text: &str) -> bool {
    let digits = text.trim_start_matches(['\'', '=', '/']);
    !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit())
}

/// A bracket, or whatever else stands between spaces.
struct Element {
    text: String,
    line: usize,
}

fn elements(text: &str) -> Vec<Element> {
    let is_space = |c: &char| c.is_whitespace() || c.is_control();
    let mut elements = Vec::new();
    let mut characters = text.chars().peekable();
    let mut line = 1;
    while let Some(first) = characters.next() {
        let mut text = String::from(first);
        match first {
            _ if is_space(&first) => {
                line += usize::from(first == '\n');
                continue;
            }
            '(' => {
                let comment = characters.by_ref().take_while(|&c| c != ')');
                line += comment.filter(|&c| c == '\n').count();
                characters.next_if_eq(&')');
                continue;
            }
            '[' | ']' => {}
            // An alphanumeric group is any three characters, unless the line ends first.
            '\\' | '#' | '£' => {
                text.extend((0..3).map_while(|_| characters.next_if(|&c| c != '\n')))
            }
            _ => {
                while let Some(c) = characters.next_if(|c| !is_space(c) && !"([]".contains(*c)) {
                    text.push(c);
                }
            }
        }
        elements.push(Element { text, line });
    }
    elements
}

fn compact(elements: &[Element]) -> String {
    let mut text = String::new();
    for line in elements.chunk_by(|a, b| a.line == b.line) {
        let mut spaced = false;
        for element in line {
            if spaced && element.text != "]" {
                text.push(' ');
            }
            text.push_str(&element.text);
            spaced = element.text != "[";
        }
        text.push('\n');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_groups_hide_what_looks_like_a_heading_or_a_label() {
        let text = "( [NOT]\n THIS )\n\n[ONE two\n \"Three]\nONE   4  TWO (THREE)\n  \\( [  4 \\A  \n\
            [FOURTH] TWO 8\n FOURTH\n[LONGNAME]\nlongname=5";
        let module = Module::new(Source::new("m.sir", text));
        assert!(module.starts_with_heading);
        assert_eq!(Vec::from_iter(&module.provides), ["LONGNA", "ONE"]);
        let needs: Vec<_> = module.needs.iter().map(|(n, &l)| (n.as_str(), l)).collect();
        assert_eq!(needs, [("FOURTH", 8), ("THREE", 5), ("TWO", 4)]);
        let compact = "[ONE two\n\"Three]\nONE 4 TWO\n\\( [ 4 \\A  \n\
            [FOURTH] TWO 8\nFOURTH\n[LONGNAME]\nlongname=5\n";
        assert_eq!(module.compact, compact);
    }
}

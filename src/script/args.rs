//! The words of a command line.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::fault::Problem;
use crate::tape::Telecode;

const TELECODES: [(&str, Telecode); 4] = [
    ("900", Telecode::T900),
    ("903", Telecode::T903),
    ("920", Telecode::T920),
    ("ACD", Telecode::T900),
];

/// What is left of a line. Words are parted by white space, unless it is within double quotes.
#[derive(Clone, Copy)]
pub(crate) struct Args<'a> {
    rest: &'a str,
    /// The form of the command, for messages.
    pub(super) usage: &'static str,
}

impl<'a> Args<'a> {
    pub(super) fn new(line: &'a str) -> Args<'a> {
        Args {
            rest: line.trim(),
            usage: "",
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub(super) fn is_at_quote(&self) -> bool {
        self.rest.starts_with('"')
    }

    pub(super) fn peek(mut self) -> Option<&'a str> {
        self.word()
    }

    pub(super) fn word(&mut self) -> Option<&'a str> {
        let quoted = self.rest.strip_prefix('"');
        let (word, rest) = match quoted.and_then(|inside| inside.split_once('"')) {
            Some(parts) => parts,
            None if self.is_empty() => return None,
            None => (self.rest.split_once(char::is_whitespace)).unwrap_or((self.rest, "")),
        };
        self.rest = rest.trim_start();
        Some(word)
    }

    /// Takes the next word if it is one of these names, in either case, and gives its meaning.
    pub(super) fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        let word = self.peek()?;
        let (_, meaning) = choices.iter().find(|c| c.0.eq_ignore_ascii_case(word))?;
        self.word();
        Some(*meaning)
    }

    /// Takes the next word if it is one of these.
    pub(super) fn keyword(&mut self, spellings: &[&str]) -> bool {
        let mut spellings = spellings.iter();
        spellings.any(|&spelling| self.choice(&[(spelling, ())]).is_some())
    }

    pub(super) fn on_or_off(&mut self) -> Result<bool, Problem> {
        let on = self.choice(&[("ON", true), ("OFF", false)]);
        on.ok_or_else(|| self.expected("ON or OFF"))
    }

    pub(super) fn telecode(&mut self) -> Option<Telecode> {
        self.choice(&TELECODES)
    }

    pub(super) fn file(&mut self) -> Result<&'a str, Problem> {
        let name = self.word().filter(|name| !name.is_empty());
        name.ok_or_else(|| self.expected("a file's name"))
    }

    /// Takes the next word as `parse` understands it, or complains that `what` was expected.
    pub(super) fn parse<T>(
        &mut self,
        what: impl Display,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Problem> {
        let parsed = self.peek().and_then(parse);
        let parsed = parsed.ok_or_else(|| self.expected(what))?;
        self.word();
        Ok(parsed)
    }

    pub(super) fn number(&mut self, range: RangeInclusive<i64>) -> Result<i64, Problem> {
        let what = format!("a number from {} to {}", range.start(), range.end());
        self.parse(what, |word| {
            super::number::integer(word).filter(|number| range.contains(number))
        })
    }

    /// The rest of the line as it stands or, if that is in double quotes, what they hold. There
    /// `\n` is a newline, `\t` a tab, and a backslash before anything else is that character.
    pub(super) fn text(&mut self) -> String {
        let rest = std::mem::take(&mut self.rest);
        let Some(inside) = rest.strip_prefix('"').and_then(|r| r.strip_suffix('"')) else {
            return rest.to_owned();
        };
        let mut text = String::new();
        let mut characters = inside.chars();
        while let Some(character) = characters.next() {
            text.push(match character {
                '\\' => match characters.next() {
                    Some('n') => '\n',
                    Some('t') => '\t',
                    other => other.unwrap_or('\\'),
                },
                _ => character,
            });
        }
        text
    }

    /// Complains of any word that is left. A command calls this before it changes anything.
    pub(super) fn end(&self) -> Result<(), Problem> {
        match self.is_empty() {
            true => Ok(()),
            false => Err(self.expected("the end of the line")),
        }
    }

    /// The complaint that the next word is not `what`.
    pub(super) fn expected(&self, what: impl Display) -> Problem {
        let found = self.peek().map(|word| format!(", found {}", quote(word)));
        let (found, usage) = (found.unwrap_or_default(), self.usage);
        Problem::script(format!("expected {what}{found}; usage: {usage}"))
    }
}

/// A word of the user's, short enough for a message.
pub(super) fn quote(word: &str) -> String {
    match word.char_indices().nth(40) {
        Some((cut, _)) => format!("`{}...`", &word[..cut]),
        None => format!("`{word}`"),
    }
}

//! A line being typed: editing, history and completion.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

const MOST_REMEMBERED: usize = 500;

#[derive(Default)]
pub(super) struct Editor {
    before: String,
    /// What lies to the right of the cursor.
    after: String,
    history: Vec<String>,
    /// While an old line is shown: its index, and the new line that it displaced.
    recalled: Option<(usize, String)>,
}

impl Editor {
    pub fn before(&self) -> &str {
        &self.before
    }

    pub fn after(&self) -> &str {
        &self.after
    }

    pub fn text(&self) -> String {
        format!("{}{}", self.before, self.after)
    }

    pub fn set(&mut self, text: &str) {
        (self.before, self.after) = (text.to_owned(), String::new());
    }

    pub fn insert(&mut self, text: &str) {
        self.before.push_str(text);
    }

    /// Takes the line, and remembers it.
    pub fn take(&mut self) -> String {
        let line = self.text();
        self.set("");
        self.recalled = None;
        if !line.trim().is_empty() && self.history.last() != Some(&line) {
            if self.history.len() == MOST_REMEMBERED {
                self.history.remove(0);
            }
            self.history.push(line.clone());
        }
        line
    }

    /// Acts on a key if it is a character or one of the usual editing keys.
    pub fn press(&mut self, key: KeyEvent) {
        match (key.code, is_control(key)) {
            (KeyCode::Left, _) | (KeyCode::Char('b'), true) => {
                if let Some(passed) = self.before.pop() {
                    self.after.insert(0, passed);
                }
            }
            (KeyCode::Right, _) | (KeyCode::Char('f'), true) => {
                let passed = self.delete();
                self.before.extend(passed);
            }
            (KeyCode::Home, _) | (KeyCode::Char('a'), true) => {
                (self.before, self.after) = (String::new(), self.text());
            }
            (KeyCode::End, _) | (KeyCode::Char('e'), true) => self.set(&self.text()),
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => _ = self.before.pop(),
            (KeyCode::Delete, _) => _ = self.delete(),
            (KeyCode::Char('u'), true) => self.before.clear(),
            (KeyCode::Char('k'), true) => self.after.clear(),
            (KeyCode::Char('w'), true) => {
                let last_space = self.before.trim_end().rfind(' ');
                self.before.truncate(last_space.map_or(0, |at| at + 1));
            }
            (KeyCode::Up, _) | (KeyCode::Char('p'), true) => self.recall(-1),
            (KeyCode::Down, _) | (KeyCode::Char('n'), true) => self.recall(1),
            (KeyCode::Char(character), false) => self.before.push(character),
            _ => {}
        }
    }

    fn delete(&mut self) -> Option<char> {
        (!self.after.is_empty()).then(|| self.after.remove(0))
    }

    fn recall(&mut self, by: isize) {
        let (index, new) = match self.recalled.take() {
            Some(recalled) => recalled,
            None => (self.history.len(), self.text()),
        };
        let index = index.saturating_add_signed(by);
        match self.history.get(index).cloned() {
            Some(old) => {
                self.set(&old);
                self.recalled = Some((index, new));
            }
            None => self.set(&new),
        }
    }

    /// Replaces `stem`, which ends at the cursor, with as much as all the `choices` agree on.
    pub fn complete(&mut self, stem: &str, choices: &[String]) {
        let Some(first) = choices.first() else {
            return;
        };
        let agreeing = |other: &String| {
            let pairs = first.chars().zip(other.chars());
            pairs.take_while(|(one, other)| one == other).count()
        };
        let common = choices.iter().map(agreeing).min().unwrap_or_default();
        if let Some(start) = self.before.strip_suffix(stem)
            && common >= stem.chars().count()
        {
            self.before = start.chars().chain(first.chars().take(common)).collect();
        }
    }
}

/// Whether Ctrl is held. Some keyboards report AltGr, which makes characters, as Ctrl and Alt.
pub(super) fn is_control(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT)
}

//! A line being typed: editing, history and completion.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use tui_input::Input;
use tui_input::backend::crossterm::to_input_request;

const MOST_REMEMBERED: usize = 500;

#[derive(Default)]
pub(super) struct Editor {
    line: Input,
    /// Whether the line is only a suggestion, which typing replaces.
    is_suggestion: bool,
    history: Vec<String>,
    /// While an old line is shown: its index, and the new line that it displaced.
    recalled: Option<(usize, String)>,
}

impl Editor {
    /// What lies to the left of the cursor.
    pub fn before(&self) -> &str {
        let text = self.line.value();
        let cursor = text.char_indices().nth(self.line.cursor());
        &text[..cursor.map_or(text.len(), |(at, _)| at)]
    }

    pub fn after(&self) -> &str {
        &self.line.value()[self.before().len()..]
    }

    pub fn text(&self) -> String {
        self.line.value().to_owned()
    }

    pub fn set(&mut self, text: &str) {
        (self.line, self.is_suggestion) = (text.into(), false);
    }

    /// Offers `text`. It can be accepted or edited, but anything typed first takes its place.
    pub fn suggest(&mut self, text: &str) {
        (self.line, self.is_suggestion) = (text.into(), true);
    }

    pub fn insert(&mut self, text: &str) {
        if self.is_suggestion {
            self.set("");
        }
        self.set_before(format!("{}{text}", self.before()));
    }

    fn set_before(&mut self, before: String) {
        let cursor = before.chars().count();
        self.line = Input::new(before + self.after()).with_cursor(cursor);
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
        if let (KeyCode::Char(glyph), false) = (key.code, is_control(key)) {
            return self.insert(&glyph.to_string());
        }
        self.is_suggestion = false;
        match (key.code, is_control(key)) {
            (KeyCode::Up, _) | (KeyCode::Char('p'), true) => self.recall(-1),
            (KeyCode::Down, _) | (KeyCode::Char('n'), true) => self.recall(1),
            // As in a shell, this spares what follows the cursor.
            (KeyCode::Char('u'), true) => self.set_before(String::new()),
            _ => {
                if let Some(request) = to_input_request(&Event::Key(key)) {
                    self.line.handle(request);
                }
            }
        }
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
        let start = self.before().strip_suffix(stem);
        if let Some(start) = start.filter(|_| common >= stem.chars().count()) {
            self.set_before(start.chars().chain(first.chars().take(common)).collect());
        }
    }
}

/// Whether Ctrl is held. Some keyboards report AltGr, which makes characters, as Ctrl and Alt.
pub(super) fn is_control(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL) && !key.modifiers.contains(KeyModifiers::ALT)
}

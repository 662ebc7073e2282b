//! What the console has said: the answers to commands, and the latest message.

use std::collections::VecDeque;
use std::fmt::Display;

use crate::script::Sink;

const MOST_LINES: usize = 10_000;

#[derive(Default)]
pub(super) struct Log {
    pub lines: VecDeque<String>,
    /// How many lines it has been scrolled back.
    pub scrolled: usize,
    /// What the status line shows.
    pub message: String,
    pub message_is_fault: bool,
}

impl Log {
    /// Puts a message on the status line, and keeps it.
    pub fn tell(&mut self, message: impl Display) {
        self.say(&message.to_string());
    }

    pub fn complain(&mut self, fault: impl Display) {
        self.tell(fault);
        self.message_is_fault = true;
    }

    /// Puts a message on the status line without keeping it.
    pub fn hint(&mut self, message: impl Display) {
        (self.message, self.message_is_fault) = (message.to_string(), false);
    }

    /// Clears the status line if it still shows `hint`.
    pub fn withdraw(&mut self, hint: &str) {
        if self.message == hint {
            self.message.clear();
        }
    }
}

impl Sink for Log {
    fn say(&mut self, text: &str) {
        self.lines.extend(text.split('\n').map(str::to_owned));
        let excess = self.lines.len().saturating_sub(MOST_LINES);
        self.lines.drain(..excess);
        self.scrolled = 0;
        self.hint(text.lines().next().unwrap_or_default());
    }

    /// The paper is drawn from the machine's own roll.
    fn paper(&mut self, _: &str) {}

    fn note(&mut self, line: &str) {
        self.complain(line);
    }
}

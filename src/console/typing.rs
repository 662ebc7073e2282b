//! Typing at the teleprinter.

use crossterm::event::{KeyCode, KeyEvent};

use super::editor::is_control;
use super::{Console, Focus};
use crate::machine::Select;
use crate::script::State;
use crate::systems::{Interface, Mode};
use crate::tape::{HALT, Tape};
use crate::word::Address;

const HALT_CODE: &str = "\x14";
const RUB_OUT: &str = "\x7f";

impl Console {
    pub(super) fn type_key(&mut self, key: KeyEvent) {
        self.paper.wind_to_end();
        match (key.code, is_control(key)) {
            (KeyCode::Enter, _) => self.end_line("\n"),
            (KeyCode::Char('d'), true) => self.end_line(HALT_CODE),
            (KeyCode::Tab, _) => self.paste_at_teleprinter("\t"),
            (KeyCode::Char(glyph), false) => self.paste_at_teleprinter(&glyph.to_string()),
            _ if self.line_at_a_time => self.typing.press(key),
            (KeyCode::Backspace | KeyCode::Delete, _) => self.send(RUB_OUT),
            (KeyCode::Char(letter @ 'a'..='z'), true) => {
                self.send(&char::from(letter as u8 & 31).to_string());
            }
            _ => {}
        }
    }

    /// Types all of `text` or, if the teleprinter lacks one of its characters, none.
    pub(super) fn paste_at_teleprinter(&mut self, text: &str) {
        self.paper.wind_to_end();
        if let Err(fault) = Tape::from_text(text, self.session.telecodes().0) {
            return self.log.complain(format!("Nothing was typed: {fault}"));
        }
        if !self.line_at_a_time {
            return self.send(text);
        }
        match text.rsplit_once('\n') {
            Some((lines, rest)) => {
                self.typing.insert(lines);
                self.end_line("\n");
                self.typing.insert(rest);
            }
            None => self.typing.insert(text),
        }
    }

    fn end_line(&mut self, ending: &str) {
        let mut line = self.typing.take() + ending;
        if self.awaits_typed_line() && ending != HALT_CODE {
            line.push_str(HALT_CODE);
        }
        self.send(&line);
        if self.session.state() == State::Idle && !self.resume_typed_input() {
            (self.log)
                .hint("The machine is stopped, and will read that when it runs. F5 restarts it.");
        }
    }

    pub(super) fn send(&mut self, text: &str) {
        match self.session.type_text(text) {
            Ok(()) => {
                // A filter keeps nothing of its input that is not in its output.
                let is_filter = |program: &Interface| matches!(program.mode, Mode::Filter(_));
                self.has_typed_work |= !text.is_empty() && !self.interface.is_some_and(is_filter);
                self.waiting = false;
            }
            Err(fault) => self.log.complain(fault),
        }
    }

    /// Whether a conversational program is running, and can be broken into.
    pub(super) fn can_break_in(&self) -> bool {
        self.session.state() == State::Running && !self.loading && self.break_in_entry().is_some()
    }

    fn break_in_entry(&self) -> Option<Address> {
        self.interface?.entry("break-in")
    }

    /// Makes a conversational program leave what it is doing, and ask for a line.
    pub(super) fn break_in(&mut self) {
        if let Some(entry) = self.break_in_entry() {
            self.typing.set("");
            self.session.operator.machine.keyboard_mut().mount([]);
            self.jump(entry);
            self.log
                .hint("Broken in; what you have defined is kept. Esc and then q quits.");
        }
    }

    pub(super) fn switch_line_at_a_time(&mut self) {
        let held = self.typing.take();
        self.send(&held);
        self.line_at_a_time ^= true;
        self.log.hint(match self.line_at_a_time {
            true => "Typing is held, and can be edited, until Enter is pressed.",
            false => "Each key now goes straight to the machine, as on the real teleprinter.",
        });
    }

    /// Turns the station's SELECT INPUT switch to the teleprinter, or back if we had turned it.
    pub(super) fn select_typed_input(&mut self, typed: bool) {
        if std::mem::replace(&mut self.typed_input, typed) || typed {
            self.session.operator.machine.settings_mut().select_input = match typed {
                true => Select::Teleprinter,
                false => Select::Auto,
            };
        }
    }

    /// Lets the user type what a program would read from tape.
    pub(super) fn start_typed_input(&mut self) {
        self.select_typed_input(true);
        self.focus = Focus::Teleprinter;
        if self.awaits_typed_line() {
            self.log
                .hint("Type a line, such as  $BAR,*,6,7;  and press Enter.");
        } else {
            self.start_program();
            self.log
                .hint("Type its input, and end with Ctrl-D. It reads ahead of what it punches.");
        }
    }

    /// The GPM reads ahead of what it punches, but catches up at a halt code and can be continued.
    /// So each line typed to it is given a halt code, and JUMP is pressed for it.
    pub(super) fn awaits_typed_line(&self) -> bool {
        self.typed_input
            && self
                .interface
                .is_some_and(|program| program.pauses_at_halt_code)
    }

    /// Presses JUMP if the GPM is at one of its stops with a typed line to read.
    pub(super) fn resume_typed_input(&mut self) -> bool {
        let at_stop = self.interface.and_then(|gpm| gpm.stop(self.machine().s()));
        let resumes = self.awaits_typed_line()
            && at_stop.is_some()
            && !self.machine().keyboard().remaining().is_empty();
        if resumes {
            self.start_program();
        }
        resumes
    }

    /// The GPM has aborted, so the rest of the line that it was reading means nothing.
    pub(super) fn abandon_typed_line(&mut self) {
        let keyboard = self.session.operator.machine.keyboard_mut();
        let last_read = keyboard.position().saturating_sub(1);
        let mut rest = keyboard.rows()[last_read..].iter();
        if let Some(length) = rest.position(|&row| row == HALT) {
            keyboard.seek(last_read + length + 1);
        }
    }
}

//! Tapes and typing written in the script itself, and how any tape reaches a device.

use super::Session;
use super::fault::{Problem, ScriptLine};
use crate::machine::{Deck, ReaderMode};
use crate::tape::{self, BLANK, CARRIAGE_RETURN, Format, LINE_FEED, MAX_ROWS, Tape, Telecode};

const END_MARK: &str = "<!!>";

/// The blanks at each end of a text under `RUNOUT ON`.
const RUNOUT: [u8; 30] = [BLANK; 30];

/// A device that takes a tape.
#[derive(Clone, Copy)]
pub(super) enum Input {
    Reader(ReaderMode),
    Keyboard,
    Cards,
}

/// A block whose end mark has not been met yet.
pub(super) struct Inline {
    /// None if the command was faulty: the block is still no list of commands.
    pub destination: Option<(Input, Format)>,
    /// The command that opened it.
    pub opened: Option<ScriptLine>,
    text: String,
}

impl Inline {
    pub fn new(opened: Option<ScriptLine>) -> Inline {
        Inline {
            destination: None,
            opened,
            text: String::new(),
        }
    }

    /// Takes a line, and says whether it was the last.
    fn push(&mut self, line: &str) -> bool {
        if line.starts_with(END_MARK) {
            return true;
        }
        let last = line.trim_end().strip_suffix(END_MARK);
        self.text.push_str(last.unwrap_or(line));
        self.text.extend(last.is_none().then_some('\n'));
        last.is_some()
    }
}

impl Session {
    /// Adds a line to the open block, and mounts the block if that closes it.
    pub(super) fn continue_inline(&mut self, mut block: Inline, line: &str) -> Result<(), Problem> {
        if block.text.len() > MAX_ROWS {
            let file = "the inline tape".to_owned();
            return Err(Problem::from(tape::Error::TooLong { file }).fatal());
        } else if !block.push(line) {
            self.inline = Some(block);
            return Ok(());
        }
        let Some((input, format)) = block.destination else {
            return Ok(());
        };
        let tape = Tape::decode("the inline tape", block.text.as_bytes(), format);
        match tape.and_then(|tape| self.mount(input, "inline", format, tape)) {
            Ok(()) => {}
            Err(
                tape::Error::Character {
                    line,
                    column,
                    problem,
                    ..
                }
                | tape::Error::Decimal {
                    line,
                    column,
                    problem,
                    ..
                },
            ) => {
                self.place = block.opened.map(|opened| ScriptLine {
                    line: opened.line + line,
                    ..opened
                });
                return Err(Problem::script(format!("column {column}: {problem}")));
            }
            Err(other) => return Err(other.into()),
        }
        Ok(())
    }

    /// Puts a tape that was written in `format` into a device.
    pub(super) fn mount(
        &mut self,
        input: Input,
        name: &str,
        format: Format,
        tape: Tape,
    ) -> Result<(), tape::Error> {
        match input {
            Input::Reader(mode) => {
                let padded = self.switches.runout && matches!(format, Format::Text(_));
                let runout: &[u8] = if padded { &RUNOUT } else { &[] };
                let rows = [runout, tape.rows(), runout].concat();
                self.operator.machine.reader_mut().mount(rows);
                name.clone_into(&mut self.tape_name);
                self.operator.machine.settings_mut().reader_mode = mode;
            }
            Input::Keyboard => {
                let keys = self.keystrokes(format, tape);
                self.operator.machine.keyboard_mut().mount(keys);
                self.set_live_keyboard(false);
            }
            Input::Cards => {
                let deck = Deck::from_tape(name, &tape)?;
                self.operator.machine.card_reader_mut().load(deck);
            }
        }
        Ok(())
    }

    /// The keys that type a tape. One key ends a line, and `NEWLINE` says which.
    pub(super) fn keystrokes(&self, format: Format, tape: Tape) -> Vec<u8> {
        if !matches!(format, Format::Text(Telecode::T900 | Telecode::T903)) {
            return tape.into();
        }
        let mut keys = Vec::new();
        for &row in tape.rows() {
            if row == LINE_FEED && keys.last() == Some(&CARRIAGE_RETURN) {
                keys.pop();
                keys.push(match self.switches.newline {
                    true => LINE_FEED,
                    false => CARRIAGE_RETURN,
                });
            } else {
                keys.push(row);
            }
        }
        keys
    }
}

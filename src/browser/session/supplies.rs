//! What a job is given when it asks: the visitor's text, then whatever they type.

use std::collections::VecDeque;

use crate::browser::fault::Mark;
use crate::browser::reports::{self, paper};
use crate::source::Source;
use crate::systems::drive::{Fault, Input, Job, Reel, Want};
use crate::tape::{Error, LINE_FEED, Tape};

pub(in crate::browser) struct Supplies {
    /// A filter's text, or the first lines of a conversation.
    text: Source,
    reel: Reel,
    /// The tape that a conversation may be told to read.
    data: Option<Tape>,
    /// Lines from the keyboard, which come after the text.
    typed: VecDeque<Vec<u8>>,
    /// Whether the program reads the text from tape, so that none of it is to be typed.
    is_on_tape: bool,
    lines_given: usize,
    /// Whether the answer to the last of those lines has still to be looked at.
    awaits_answer: bool,
    /// How much of the paper has been looked at.
    rows_seen: usize,
}

impl Supplies {
    pub fn new(text: Source, data: Option<Tape>, job: &Job) -> Supplies {
        Supplies {
            reel: Reel::of_text(text.name(), text.text()).for_job(job),
            text,
            data,
            typed: VecDeque::new(),
            is_on_tape: false,
            lines_given: 0,
            awaits_answer: false,
            rows_seen: 0,
        }
    }

    pub(super) fn add_typing(&mut self, rows: &[u8]) {
        let lines = rows.split_inclusive(|&row| row == LINE_FEED);
        self.typed.extend(lines.map(Vec::from));
    }

    /// Leaves out all that has still to be given, so that the next line comes from the keyboard.
    pub(super) fn drop_text(&mut self) {
        self.reel = Reel::of_text(self.text.name(), "");
        self.typed.clear();
    }

    /// The answer to `want`, unless it must wait until somebody types.
    pub(super) fn supply(&mut self, want: Want) -> Result<Option<Input>, Error> {
        Ok(match want {
            Want::Text => {
                self.is_on_tape = true;
                Some(self.reel.piece()?)
            }
            Want::Line if self.is_on_tape => self.typed.pop_front().map(Input::Typed),
            Want::Line => match self.reel.line()? {
                Input::End => self.typed.pop_front().map(Input::Typed),
                line => {
                    (self.lines_given, self.awaits_answer) = (self.lines_given + 1, true);
                    Some(line)
                }
            },
            Want::Stream { .. } | Want::Place { .. } => Some(Input::End),
            Want::Program | Want::Data => {
                Some((self.data.clone()).map_or(Input::End, |tape| Input::Rows(tape.into())))
            }
        })
    }

    /// The same fault, with the lines of any places that it names. `unread` is how many of the rows
    /// given the program had still to deal with.
    pub(super) fn locate(&self, mut fault: Fault, unread: Option<u64>) -> Fault {
        if let Fault::Aborted { place, .. } = &mut fault {
            *place = unread.and_then(|rows| self.reel.place(rows));
        }
        self.reel.locate(fault)
    }

    /// Any fault that a conversation has reported since it was given its last line of the text.
    pub(super) fn answered(&mut self, printed: &[u8]) -> Option<Mark> {
        let from = std::mem::replace(&mut self.rows_seen, printed.len());
        let is_awaited = std::mem::take(&mut self.awaits_answer);
        let answer = paper(printed.get(from..).filter(|_| is_awaited)?);
        reports::of_conversation(&self.text, self.lines_given, &answer)
    }

    /// The faults in the text, as far as the end of the job shows them.
    pub(super) fn ended(&mut self, fault: Option<&Fault>, printed: &[u8]) -> Vec<Mark> {
        if self.lines_given > 0 {
            return Vec::from_iter(self.answered(printed));
        }
        let (file, messages) = (self.text.name(), paper(printed));
        let mut marks = reports::of_ml1(file, &messages);
        marks.extend(reports::of_aminol(file, &messages));
        marks.extend(fault.and_then(|fault| reports::of_ending(file, fault, &messages)));
        marks
    }
}

//! What the page is shown after each request: lamps, tapes, and whatever is new on the paper.

use serde::Serialize;

use super::{Session, State};
use crate::browser::ambitg::{Album, Recording};
use crate::browser::catalogue::Entry;
use crate::browser::fault::Mark;
use crate::browser::files::Output;
use crate::operator::Plot;
use crate::systems::Mode;
use crate::tape::Telecode;
use crate::tape::print::{Printer, Style};
use crate::word::{Address, Instruction};

/// The rows shown on each side of the reader's lamp, and behind the punch's pins.
const VISIBLE_ROWS: usize = 160;

/// The most rows whose text goes in one frame. The page keeps no more than this anyway.
const MOST_NEW_ROWS: usize = 1 << 18;

/// How much of the output the page has been given.
pub(super) struct Shown {
    /// Whether it has been given nothing since the machine was switched on.
    is_fresh: bool,
    paper: Reading,
    punched: Reading,
    marks: usize,
}

impl Default for Shown {
    fn default() -> Shown {
        let reading = |style| Reading {
            printer: Printer::new(Telecode::T900, style),
            rows: 0,
        };
        Shown {
            is_fresh: true,
            paper: reading(Style::Paper),
            punched: reading(Style::Escaped),
            marks: 0,
        }
    }
}

/// A growing roll of rows, turned into text a piece at a time.
struct Reading {
    printer: Printer,
    rows: usize,
}

impl Reading {
    fn more(&mut self, roll: &[u8]) -> String {
        let from = self.rows.max(roll.len().saturating_sub(MOST_NEW_ROWS));
        self.rows = roll.len();
        let mut text = String::new();
        for &row in roll.get(from..).unwrap_or_default() {
            self.printer.push(row, &mut text);
        }
        text
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(in crate::browser) struct Frame {
    /// Whether the machine is a new one, so that earlier paper, text and marks are to be cleared.
    fresh: bool,
    state: State,
    loading: bool,
    message: String,
    failed: bool,
    program: String,
    /// Whether the program's result is what it punches, and not what it prints.
    filter: bool,
    entries: Vec<Entry>,
    lamps: Lamps,
    store: String,
    seconds: f64,
    instructions: u64,
    reader: Strip,
    punch: Strip,
    strokes: usize,
    /// How many steps of an AMBIT/G program have been recorded.
    steps: usize,
    /// What has been printed, the text of what has been punched, and the faults that have come to
    /// light, all since the last frame.
    printed: String,
    punched: String,
    marks: Vec<Mark>,
}

#[derive(Serialize)]
struct Lamps {
    a: u32,
    q: u32,
    b: u32,
    s: Address,
    /// The instruction at S, as bits and as SIR writes it.
    word: u32,
    order: String,
    level: u8,
}

/// The part of a tape that can be seen.
#[derive(Serialize)]
struct Strip {
    /// How many rows have been read or punched.
    position: usize,
    length: usize,
    /// The position of the first of `rows`.
    first: usize,
    rows: Vec<u8>,
}

impl Strip {
    /// The rows about `position` in `tape`, which is spliced to the end of `before`.
    fn at(before: &[u8], tape: &[u8], position: usize) -> Strip {
        let position = before.len() + position;
        let first = position.saturating_sub(VISIBLE_ROWS);
        let rows = before.iter().chain(tape).skip(first).copied();
        Strip {
            position,
            length: before.len() + tape.len(),
            first,
            rows: rows.take(position - first + VISIBLE_ROWS).collect(),
        }
    }
}

impl Session {
    pub fn frame(&mut self) -> Frame {
        let machine = self.operator.machine();
        let word = machine.read(machine.s()).unwrap_or_default();
        let clock = (self.pacer).map_or(machine.now(), |p| p.clock(self.present_speed(), machine));
        let entries = self.interface.entries.iter().map(|entry| Entry {
            address: entry.address,
            name: entry.name,
            purpose: entry.purpose,
        });
        let spent = self.spent.as_deref().unwrap_or_default();
        let marks_shown = std::mem::replace(&mut self.shown.marks, self.marks.len());
        Frame {
            fresh: std::mem::take(&mut self.shown.is_fresh),
            state: self.state,
            loading: self.operator.is_loading(),
            message: self.message.clone(),
            failed: self.has_failed,
            program: self.name.clone(),
            filter: matches!(self.interface.mode, Mode::Filter(_)),
            entries: entries.collect(),
            lamps: Lamps {
                a: machine.a().bits(),
                q: machine.q().bits(),
                b: machine.b().bits(),
                s: machine.s(),
                word: word.bits(),
                order: Instruction::from(word).to_string(),
                level: machine.level().number(),
            },
            store: machine.store_size().to_string(),
            seconds: clock.seconds(),
            instructions: machine.counters().instructions,
            reader: Strip::at(spent, machine.reader().rows(), machine.reader().position()),
            punch: Strip::at(&[], &self.output.punched, self.output.punched.len()),
            strokes: machine.plotted().len(),
            steps: self.recording.as_ref().map_or(0, Recording::steps),
            printed: self.shown.paper.more(&self.output.printed),
            punched: self.shown.punched.more(&self.output.punched),
            marks: self.marks.iter().skip(marks_shown).cloned().collect(),
        }
    }

    pub fn album(&self) -> Album {
        let album = |recording: &Recording| recording.album(self.machine());
        self.recording.as_ref().map(album).unwrap_or_default()
    }

    /// The whole of some output, as the contents of a file.
    pub fn file(&self, output: Output) -> Vec<u8> {
        let text = |style, rows| Printer::new(Telecode::T900, style).print(rows).into_bytes();
        match output {
            Output::Tape => self.output.punched.clone(),
            Output::Text => text(Style::Ascii, &self.output.punched),
            Output::Paper => text(Style::Paper, &self.output.printed),
            Output::Plot => {
                let mut plot = Plot::default();
                plot.add(self.machine().plotted().to_vec());
                plot.svg().into_bytes()
            }
        }
    }
}

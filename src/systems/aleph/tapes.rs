//! The operator's part in running an ALEPH program: keeping its tapes, and changing them when it
//! stops to ask. See `sir/aleph/files/operator.sir`.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::store::TAPE_NUMBER;
use super::{FILTER, GO_ON, NEW_TAPE, REWIND, TO_PUNCH, TO_READER, interface_of};
use crate::compilers::aleph::Program;
use crate::compilers::aleph::backend::{Code, PUNCH_TAPE, READER_TAPE, TapeNumber, tape_number};
use crate::compilers::aleph::program::{Device, FileKind};
use crate::machine::{Machine, Stop, StopReason};
use crate::systems::Interface;
use crate::systems::drive::{Fault, Input, Job, Next, Procedure, Supply, Want};
use crate::tape::{BLANK, HALT, Tape};
use crate::word::Address;

/// The most rows put in the reader at once, so that changing tapes is quick however long they are.
const PIECE: usize = 512;

#[derive(Default)]
struct Reel {
    rows: Vec<u8>,
    /// How many of them have been put in the reader.
    given: usize,
}

/// The tapes of one run. Copies of it share them, so that they can be taken after the job is over.
///
/// Unless they are [put](Tapes::put) here, the reader's tape is the job's text and the punch's is
/// its output. Any other starts empty.
#[derive(Clone)]
pub(crate) struct Tapes {
    reels: Rc<RefCell<BTreeMap<TapeNumber, Reel>>>,
    files: Vec<(Device, TapeNumber, FileKind)>,
    interface: &'static Interface,
    /// Whether the job's text must be kept, because the program may go back to its beginning.
    keeps_text: bool,
}

/// For a program that has only the reserved files, and never goes back.
impl Default for Tapes {
    fn default() -> Tapes {
        Tapes {
            reels: Rc::default(),
            files: Vec::new(),
            interface: &FILTER,
            keeps_text: false,
        }
    }
}

impl Tapes {
    pub fn new(program: &Program) -> Tapes {
        let files = program.files.iter();
        Tapes {
            files: files
                .map(|f| (f.device.clone(), tape_number(program, &f.device), f.kind))
                .collect(),
            interface: interface_of(program),
            keeps_text: Code::new(program).goes_back(),
            ..Tapes::default()
        }
    }

    fn file(&self, device: &Device) -> Option<&(Device, TapeNumber, FileKind)> {
        self.files.iter().find(|(own, ..)| own == device)
    }

    /// Gives a file what it starts with. A charfile's tape is text, which needs no halt code.
    pub fn put(&self, device: &Device, tape: Tape) {
        if let Some(&(_, number, _)) = self.file(device) {
            let rows = tape.into();
            self.reels
                .borrow_mut()
                .insert(number, Reel { rows, given: 0 });
        }
    }

    /// What a file holds at the end. A datafile's tape ends with a halt code, and a charfile's not.
    pub fn take(&self, device: &Device) -> Tape {
        let Some(&(_, number, kind)) = self.file(device) else {
            return Tape::default();
        };
        let mut rows = self
            .reels
            .borrow_mut()
            .remove(&number)
            .unwrap_or_default()
            .rows;
        if kind == FileKind::Datafile && !is_ended(&rows) {
            rows.push(HALT);
        }
        rows.into()
    }

    /// A run of the program that is on `tape`, which messages call `name`.
    pub fn job(&self, name: &str, tape: Tape) -> Job {
        Job::new(name, tape, self.clone().procedure(self.interface))
    }

    pub fn procedure(self, interface: &'static Interface) -> Box<dyn Procedure> {
        Box::new(Run {
            tapes: self,
            interface,
            in_reader: READER_TAPE,
            in_punch: PUNCH_TAPE,
            text_has_more: true,
            punches_output: true,
            has_halt_code_in_reader: false,
            asked: Want::Text,
            typing_has_ended: false,
        })
    }
}

/// Whether a data tape has a halt code in place of the first row of an item.
fn is_ended(rows: &[u8]) -> bool {
    let mut at = 0;
    while let Some(&row) = rows.get(at) {
        match row {
            HALT => return true,
            BLANK => at += 1,
            _ => at += 4,
        }
    }
    false
}

struct Run {
    tapes: Tapes,
    interface: &'static Interface,
    in_reader: TapeNumber,
    in_punch: TapeNumber,
    /// Whether the reader's own tape is the job's text, and there may be more of it.
    text_has_more: bool,
    /// Whether the punch's own tape is the job's output.
    punches_output: bool,
    /// Whether the reader holds the halt code that follows its tape, and not part of the tape.
    has_halt_code_in_reader: bool,
    asked: Want,
    typing_has_ended: bool,
}

impl Run {
    fn with_reel<T>(&self, number: TapeNumber, work: impl FnOnce(&mut Reel) -> T) -> T {
        work(self.tapes.reels.borrow_mut().entry(number).or_default())
    }

    /// Takes the tape out of the reader, and notes its place.
    fn empty_reader(&mut self, machine: &mut Machine) {
        if !std::mem::take(&mut self.has_halt_code_in_reader) {
            let unread = machine.reader().remaining().len();
            self.with_reel(self.in_reader, |reel| {
                reel.given = reel.given.saturating_sub(unread)
            });
        }
        machine.reader_mut().mount([]);
    }

    fn fill_reader(&mut self, machine: &mut Machine) -> Supply {
        let piece = self.with_reel(self.in_reader, |reel| {
            let piece: Vec<u8> = reel.rows[reel.given..]
                .iter()
                .take(PIECE)
                .copied()
                .collect();
            reel.given += piece.len();
            piece
        });
        if piece.is_empty() && self.in_reader == READER_TAPE && self.text_has_more {
            self.asked = Want::Text;
            return Supply::Ask(Want::Text);
        }
        self.has_halt_code_in_reader = piece.is_empty();
        machine
            .reader_mut()
            .mount(if piece.is_empty() { vec![HALT] } else { piece });
        Supply::Filled
    }
}

impl Procedure for Run {
    fn start(&mut self, machine: &mut Machine) -> Next {
        let reels = self.tapes.reels.borrow();
        self.text_has_more = !reels.contains_key(&READER_TAPE);
        self.punches_output = !reels.contains_key(&PUNCH_TAPE);
        self.interface.prepare(machine)
    }

    fn wants(&mut self, machine: &mut Machine, stop: Stop) -> Supply {
        if stop.reason == StopReason::ReaderEmpty {
            return self.fill_reader(machine);
        }
        if self.typing_has_ended {
            machine.keyboard_mut().mount([HALT]);
            return Supply::Filled;
        }
        self.asked = Want::Line;
        Supply::Ask(Want::Line)
    }

    fn give(&mut self, machine: &mut Machine, input: Input) -> Result<(), Fault> {
        match (self.asked, input) {
            (Want::Line, Input::Rows(line) | Input::Typed(line)) => {
                machine.keyboard_mut().mount(line)
            }
            (Want::Line, Input::End) => self.typing_has_ended = true,
            (_, Input::Rows(rows) | Input::Typed(rows)) => self.with_reel(READER_TAPE, |reel| {
                if !self.tapes.keeps_text {
                    *reel = Reel::default();
                }
                reel.rows.extend(rows);
            }),
            (_, Input::End) => self.text_has_more = false,
        }
        Ok(())
    }

    fn punched(&mut self, rows: Vec<u8>) -> Option<Vec<u8>> {
        if self.in_punch == PUNCH_TAPE && self.punches_output {
            return Some(rows);
        }
        self.with_reel(self.in_punch, |reel| reel.rows.extend(rows));
        None
    }

    fn stopped(&mut self, machine: &mut Machine, stop: Address) -> Next {
        let number = TapeNumber(machine.read(TAPE_NUMBER).unwrap_or_default().bits());
        self.empty_reader(machine);
        if stop == TO_READER.address {
            self.in_reader = number;
        } else if stop == REWIND.address {
            self.in_reader = number;
            self.with_reel(number, |reel| reel.given = 0);
        } else if stop == TO_PUNCH.address {
            self.in_punch = number;
        } else if stop == NEW_TAPE.address {
            self.in_punch = number;
            self.with_reel(number, |reel| *reel = Reel::default());
        } else {
            return Next::End(self.interface.judge(stop, machine.store_size()));
        }
        Next::Enter(GO_ON.address)
    }
}

//! Loading somebody else's tape on a spare machine, to see what its loader does.
//!
//! A loader is only a program, so no knowledge of its format is needed. What the initial
//! instructions store is a *stage*; what the stages store is the program; and loading is over when
//! control leaves them.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{ControlFlow, RangeInclusive};

use super::{Ending, Loader, Program, SumCheck, punched_part};
use crate::machine::{Limits, Machine, Model, ReaderMode, Step, Stop, StopReason, StoreSize};
use crate::word::{Address, Instruction, Word};

const INITIAL_INSTRUCTIONS: RangeInclusive<u16> = 8180..=8191;

/// Every stage is entered here.
const STAGE_ENTRY: Address = Address::new(8177);

/// Several times what it takes to fill the largest store.
const MOST_INSTRUCTIONS: u64 = 10_000_000;

/// A loader that punches one row this often is reporting a wrong sum.
const ALARM: u64 = 100;

/// A stage that stores this many words without reading any is clearing the store.
const FEWEST_CLEARED: usize = 100;

#[derive(Default)]
struct Trial {
    /// Every word that the initial instructions have stored, as they stored it.
    stages: BTreeMap<Address, Word>,
    /// The locations that a stage's own orders store into: its working space.
    working: BTreeSet<Address>,
    /// The words of the newest stage.
    stage_length: usize,
    /// The rows read when that stage was complete.
    stage_end: u64,
    /// The length of the first stage to load a word.
    loader_length: Option<usize>,
    cleared: usize,
    words: BTreeMap<Address, Word>,
    /// The row that completed each word, in the order loaded.
    last_rows: Vec<usize>,
}

impl Trial {
    fn step(&mut self, machine: &Machine, step: &Step) -> ControlFlow<()> {
        let is_initial = |address: Address| INITIAL_INSTRUCTIONS.contains(&address.get());
        let rows = machine.counters().reader_rows;
        // Locations 0 and 1 are the loader's S and B.
        let written = step.written.filter(|&at| at.get() > 1 && !is_initial(at));
        if let Some((address, word)) = written.and_then(|at| Some((at, machine.read(at)?))) {
            if is_initial(step.address) {
                self.add_to_stage(address, word, rows);
            } else if self.stages.contains_key(&address) || self.working.contains(&address) {
                // The loader's own business.
            } else if rows == self.stage_end {
                self.cleared += 1;
            } else {
                self.loader_length.get_or_insert(self.stage_length);
                self.words.insert(address, word);
                self.last_rows.push(rows as usize - 1);
            }
        }
        if step.address == STAGE_ENTRY && machine.s().get() == 8178 && self.is_counting(machine) {
            self.stage_length = 0;
        }
        match is_initial(machine.s()) || self.stages.contains_key(&machine.s()) {
            true => ControlFlow::Continue(()),
            false => ControlFlow::Break(()),
        }
    }

    /// Whether the next order sends the initial instructions to read a counted stage.
    fn is_counting(&self, machine: &Machine) -> bool {
        machine.read(machine.s()) == Some(Instruction::new(false, 8, 8182).into())
    }

    fn add_to_stage(&mut self, address: Address, word: Word, rows: u64) {
        self.stages.insert(address, word);
        self.stage_length += 1;
        self.stage_end = rows;
        let order = Instruction::from(word);
        if !order.modified() && order.function() == 5 && order.address() > 8100 {
            self.working.insert(Address::new(order.address()));
        }
    }

    /// Returns what was seen, the stop, and the rows left unread.
    fn run(rows: &[u8], mode: ReaderMode) -> (Trial, Stop, usize) {
        let mut machine = Machine::new(Model::E903, StoreSize::MAX);
        machine.settings_mut().reader_mode = mode;
        machine.reader_mut().mount(rows);
        machine.jump(Machine::INITIAL_ENTRY);
        let limits = Limits::default().instructions(MOST_INSTRUCTIONS);
        let mut trial = Trial::default();
        let stop = machine.run_with(&limits.equal_rows(ALARM), |m, step| trial.step(m, step));
        (
            trial,
            stop,
            punched_part(machine.reader().remaining()).len(),
        )
    }

    /// A loader that has raised no alarm has checked a sum only if a spoilt copy does raise one.
    fn check_after_success(&self, rows: &[u8], mode: ReaderMode) -> SumCheck {
        let Some(&row) = self.last_rows.get(self.last_rows.len() / 2) else {
            return SumCheck::Unknown;
        };
        let mut spoilt = rows.to_vec();
        spoilt[row] ^= 1;
        match Trial::run(&spoilt, mode).1.reason {
            StopReason::PunchRepeating(_) => SumCheck::Holds,
            _ => SumCheck::Unknown,
        }
    }
}

pub(super) fn load(rows: &[u8], mode: ReaderMode) -> Program {
    let (trial, stop, unread) = Trial::run(rows, mode);
    let loader = match trial.loader_length {
        Some(45) => Loader::Elliott,
        Some(12) => Loader::Acd,
        Some(length) => Loader::Private(length),
        None => Loader::Absent,
    };
    let ending = match stop.reason {
        StopReason::Breakpoint => Ending::Enters(stop.address),
        StopReason::LoopStop => Ending::Waits(stop.address),
        StopReason::PunchRepeating(_) => Ending::Rejected,
        StopReason::ReaderEmpty => Ending::Truncated,
        _ => Ending::Stopped(stop),
    };
    let sum_check = match ending {
        Ending::Enters(_) | Ending::Waits(_) => trial.check_after_success(rows, mode),
        Ending::Rejected => SumCheck::Fails(None),
        Ending::Truncated | Ending::Stopped(_) => SumCheck::NotReached,
    };
    Program {
        loader,
        mode,
        clears_store: trial.cleared >= FEWEST_CLEARED,
        words: match loader {
            Loader::Absent => trial.stages,
            _ => trial.words,
        },
        sum_check,
        ending,
        unread,
    }
}

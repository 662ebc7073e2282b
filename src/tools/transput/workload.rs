//! The programs that are measured, and the tapes that they read.

use super::{Cycle, Error, MOST_ROWS};
use crate::lowl::{Program, Toolchain};
use crate::machine::Machine;
use crate::operator::Operator;
use crate::source::Source;
use crate::systems::build::Recipe;
use crate::systems::toolchain::Stage;
use crate::systems::{GPM, System, gpm};
use crate::tape::{CARRIAGE_RETURN, HALT, LINE_FEED, Tape, with_parity};
use crate::word::{Address, Word};

// See `sir/transput/bursts.sir` and `copy.sir`.
const BURSTS: Recipe = Recipe::Sir(&["transput/bursts", "shared/level", "shared/queue"]);
const COPY: Recipe = Recipe::Sir(&["transput/copy", "shared/level", "shared/queue"]);
const ENTRY_AND_STOP: (Address, Address) = (Address::new(8), Address::new(9));
const BURST_SETTINGS: [Address; 3] = [Address::new(10), Address::new(11), Address::new(12)];

/// A program and its input.
pub(crate) struct Workload {
    /// It starts with a word of ours, and not with the user's file name.
    pub(super) name: String,
    pub(super) burst: Option<Cycle>,
    pub(super) program: &'static str,
    pub(super) recipe: &'static Recipe,
    /// Where the program is entered for each tape, and where it should then stop.
    pub(super) entry_and_stop: (Address, Address),
    /// The word that is told the size of the store, and others that the operator sets.
    pub(super) store_word: Option<Address>,
    pub(super) settings: Vec<(Address, Word)>,
    pub(super) tapes: Vec<Tape>,
}

impl Workload {
    fn new(name: String, program: &'static str, recipe: &'static Recipe) -> Workload {
        Workload {
            name,
            burst: None,
            program,
            recipe,
            entry_and_stop: ENTRY_AND_STOP,
            store_word: None,
            settings: Vec::new(),
            tapes: Vec::new(),
        }
    }

    /// A built-in program, which should come to `stop`.
    fn built_in(name: String, system: &'static System, stop: Address) -> Workload {
        Workload {
            entry_and_stop: (system.interface.start().unwrap_or_default(), stop),
            ..Workload::new(name, system.name, &system.recipe)
        }
    }

    /// The workload with `rows` to read, and a halt code after them if they lack one. The program
    /// is entered again after each halt code.
    fn reading(mut self, mut rows: Vec<u8>) -> Result<Workload, Error> {
        if rows.len() > MOST_ROWS {
            return Err(Error::TooLong(self.name));
        }
        let is_layout = |row: &&u8| [CARRIAGE_RETURN, LINE_FEED].contains(row);
        let layout = rows.iter().rev().take_while(is_layout).count();
        match rows[..rows.len() - layout].last() {
            Some(&HALT) => rows.truncate(rows.len() - layout),
            _ => rows.push(HALT),
        }
        let tapes = rows.split_inclusive(|&row| row == HALT);
        self.tapes = tapes.map(|rows| rows.to_vec().into()).collect();
        Ok(self)
    }

    /// `burst`, so many times over.
    pub fn bursts(burst: Cycle, cycles: u64) -> Result<Workload, Error> {
        let Cycle { reads, punches } = burst;
        let name = format!("Bursts of {reads} reads and {punches} punches");
        if reads.max(punches).saturating_mul(cycles) > MOST_ROWS as u64 {
            return Err(Error::TooLong(name));
        }
        let values = [reads, punches, cycles].map(|value| Word::from_bits(value as u32));
        let workload = Workload {
            burst: Some(burst),
            settings: BURST_SETTINGS.into_iter().zip(values).collect(),
            ..Workload::new(name, "the bursts program", &BURSTS)
        };
        // The halt code is the last row that the program reads.
        workload.reading(letters(reads * cycles - 1).collect())
    }

    /// A copy of `lines` lines, each of `width` rows with its carriage return and line feed.
    pub fn copy_of_lines(width: u64, lines: u64) -> Result<Workload, Error> {
        let name = format!("Copying {lines} lines of {width} rows");
        let line = || letters(width.saturating_sub(2)).chain([CARRIAGE_RETURN, LINE_FEED]);
        let rows = (0..lines).flat_map(|_| line()).take(MOST_ROWS + 1);
        Workload::new(name, "the copier", &COPY).reading(rows.collect())
    }

    pub fn copy(text: &Source) -> Result<Workload, Error> {
        let name = format!("Copying {}", text.name());
        Workload::new(name, "the copier", &COPY).reading(text.to_tape()?.into())
    }

    pub fn gpm(text: &Source) -> Result<Workload, Error> {
        let name = format!("The GPM on {}", text.name());
        let workload = Workload {
            store_word: GPM.interface.store_word,
            ..Workload::built_in(name, &GPM, gpm::HALTED.address)
        };
        workload.reading(text.to_tape()?.into())
    }

    /// The passes that `program` needs.
    pub fn translator(program: &Program, toolchain: &Toolchain) -> Result<Vec<Workload>, Error> {
        let (mut operator, mut nobody) = (Operator::new(Machine::default()), ());
        let mut job = toolchain.job(program, &mut operator, &mut nobody)?;
        let pass = |stage: Stage, number: &str, tapes: &[Tape]| {
            let name = format!("Pass {number} on {}", program.files()[0].name());
            let rows = tapes.iter().flat_map(Tape::rows).copied().collect();
            Workload::built_in(name, stage.system(), stage.stop()).reading(rows)
        };
        let mut passes = Vec::new();
        if !program.is_processed() {
            passes.push(pass(Stage::PassOne, "one", &[job.source_tape()?])?);
        }
        let tapes = [job.run_time_tape()?, job.process()?];
        passes.push(pass(Stage::PassTwo, "two", &tapes)?);
        Ok(passes)
    }
}

fn letters(count: u64) -> impl Iterator<Item = u8> {
    (b'A'..=b'Z').cycle().take(count as usize).map(with_parity)
}

//! Where a program spends the 903's time, by label: the work of `--profile`.

mod report;

use std::collections::BTreeMap;
use std::ops::{AddAssign, ControlFlow};

use crate::debug::labels::{self, LabelledProgram};
use crate::debug::symbols::threaded_step;
use crate::files::{FileSystem, OutputFile};
use crate::machine::{Machine, Step};
use crate::operator::{Error, PhaseKind, Watcher};
use crate::sir::Assembly;
use crate::time::Time;
use crate::word::{Address, Instruction, Word};

/// What some instructions cost.
#[derive(Clone, Copy, Default)]
struct Cost {
    instructions: u64,
    processor: Time,
    held: Time,
}

impl Cost {
    fn elapsed(self) -> Time {
        self.processor + self.held
    }
}

impl AddAssign for Cost {
    fn add_assign(&mut self, other: Cost) {
        self.instructions += other.instructions;
        self.processor += other.processor;
        self.held += other.held;
    }
}

/// The cost of each word from the loading of one tape until the next.
#[derive(Default)]
struct Tally {
    tape: Option<String>,
    /// By address, with the instruction that was last obeyed there.
    words: Vec<(Cost, Word)>,
    /// For each step of threaded code, how often it was obeyed, and the cost until the next.
    threaded: BTreeMap<Address, (u64, Cost)>,
    /// The step in hand, and what the last instruction read if it may have been fetching another.
    in_hand: Option<Address>,
    fetched: Option<Address>,
}

impl Tally {
    fn obeyed(&self) -> impl Iterator<Item = (Address, Cost, Word)> {
        let words = (0..=u16::MAX).map(Address::new).zip(&self.words);
        let all = words.map(|(address, &(cost, word))| (address, cost, word));
        all.filter(|(_, cost, _)| cost.instructions > 0)
    }

    fn follow_threaded_code(&mut self, step: &Step, cost: Cost) {
        let fetched = std::mem::replace(&mut self.fetched, threaded_step(step));
        let begun = fetched.filter(|_| step.instruction == Instruction::new(true, 8, 0));
        self.in_hand = begun.or(self.in_hand);
        if let Some(address) = self.in_hand {
            let (passes, total) = self.threaded.entry(address).or_default();
            *passes += u64::from(begun.is_some());
            *total += cost;
        }
    }

    /// Whether this is the program that ran. A few of its orders may have been changed.
    fn ran(&self, assembly: &Assembly) -> bool {
        let (mut same, mut different) = (0, 0);
        for (address, _, word) in self.obeyed() {
            match assembly.words().get(&address) {
                Some(&assembled) if assembled == word => same += 1,
                Some(_) => different += 1,
                None => {}
            }
        }
        same > 3 * different
    }
}

/// A profile being taken.
pub(crate) struct Profile {
    /// Where the report goes; `None` once it has gone.
    output: Option<Box<dyn OutputFile>>,
    /// The most rows in each of its tables.
    rows: usize,
    /// Where the sources of users' tapes are sought.
    files: &'static dyn FileSystem,
    /// The program that the user has named for its labels.
    given: Option<LabelledProgram>,
    earlier: Vec<Tally>,
    current: Tally,
}

impl Profile {
    pub(crate) fn new(
        files: &'static dyn FileSystem,
        output: Box<dyn OutputFile>,
        rows: usize,
        given: Option<LabelledProgram>,
    ) -> Profile {
        Profile {
            output: Some(output),
            rows,
            files,
            given,
            earlier: Vec::new(),
            current: Tally::default(),
        }
    }

    fn table(&self, tally: &Tally) -> String {
        let most = self.rows;
        if let Some(given) = self
            .given
            .as_ref()
            .filter(|given| tally.ran(given.assembly()))
        {
            return report::table(tally, Some(given), most);
        }
        let mut found = tally
            .tape
            .iter()
            .flat_map(|tape| labels::of_tape(self.files, tape));
        let found = found.find(|found| tally.ran(found.assembly()));
        report::table(tally, found.as_ref(), most)
    }
}

impl Watcher for Profile {
    fn begin(&mut self, kind: &PhaseKind) {
        if let PhaseKind::Load(tape) = kind {
            self.earlier.push(std::mem::take(&mut self.current));
            self.current.tape = Some(tape.clone());
        }
    }

    fn step(&mut self, _: &Machine, step: &Step) -> ControlFlow<()> {
        let (words, index) = (&mut self.current.words, step.address.index());
        if words.len() <= index {
            words.resize(index + 1, Default::default());
        }
        words[index].1 = step.instruction.into();
        let cost = Cost {
            instructions: 1,
            processor: step.time,
            held: step.held,
        };
        words[index].0 += cost;
        self.current.follow_threaded_code(step, cost);
        ControlFlow::Continue(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        let tallies = self.earlier.iter().chain([&self.current]);
        let used = tallies.filter(|tally| !tally.words.is_empty());
        let tables: Vec<String> = used.map(|tally| self.table(tally)).collect();
        if let Some(mut output) = self.output.take().filter(|_| !tables.is_empty()) {
            output.write(tables.join("\n").as_bytes())?;
            output.commit()?;
        }
        Ok(())
    }
}

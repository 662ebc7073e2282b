//! Where a program spends the 903's time, by label: the work of `--profile`.

mod report;

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use crate::debug::labels::{self, LabelledProgram};
use crate::debug::symbols::threaded_step;
use crate::files::{FileSystem, OutputFile};
use crate::machine::observe::{Cost, Costs};
use crate::machine::{Machine, Step};
use crate::operator::{Error, PhaseKind, Watcher};
use crate::sir::Assembly;
use crate::word::{Address, Instruction, Word};

/// Whether the first 8K holds the orders with which `sir/aleph/threaded/steps.sir` begins.
fn has_interpreter(machine: &Machine) -> bool {
    let words = (0..8192).filter_map(|address| machine.read(Address::new(address)));
    let orders: Vec<Instruction> = words.map(Instruction::from).collect();
    let dispatch = [0, 8].map(|function| Instruction::new(true, function, 0));
    orders.windows(5).any(|five| {
        let [save, reload] =
            [5, 4].map(|function| Instruction::new(false, function, five[0].address()));
        five[0] == save && five[2..4] == dispatch && five[4] == reload
    })
}

/// The cost of each word from the loading of one tape until the next.
#[derive(Default)]
struct Tally {
    tape: Option<String>,
    costs: Costs,
    /// Whether the store holds ALEPH's interpreter. Its steps are told apart only by the stepper.
    is_threaded: bool,
    /// For each step of threaded code, how often it was obeyed, and the cost until the next.
    threaded: BTreeMap<Address, (u64, Cost)>,
    /// The step in hand, and what the last instruction read if it may have been fetching another.
    in_hand: Option<Address>,
    fetched: Option<Address>,
}

impl Tally {
    fn obeyed(&self) -> impl Iterator<Item = (Address, Cost, Word)> {
        self.costs.obeyed()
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
    fn begin(&mut self, kind: &PhaseKind, machine: &Machine) {
        if let PhaseKind::Load(tape) = kind {
            self.earlier.push(std::mem::take(&mut self.current));
            self.current.tape = Some(tape.clone());
        } else {
            self.current.is_threaded = has_interpreter(machine);
        }
    }

    fn step(&mut self, _: &Machine, step: &Step) -> ControlFlow<()> {
        self.current.costs.add_step(step);
        self.current.follow_threaded_code(step, Cost::of_step(step));
        ControlFlow::Continue(())
    }

    fn costs(&mut self) -> Option<&mut Costs> {
        (!self.current.is_threaded).then_some(&mut self.current.costs)
    }

    fn finish(&mut self) -> Result<(), Error> {
        let tallies = self.earlier.iter().chain([&self.current]);
        let used = tallies.filter(|tally| tally.obeyed().next().is_some());
        let tables: Vec<String> = used.map(|tally| self.table(tally)).collect();
        if let Some(mut output) = self.output.take().filter(|_| !tables.is_empty()) {
            output.write(tables.join("\n").as_bytes())?;
            output.commit()?;
        }
        Ok(())
    }
}

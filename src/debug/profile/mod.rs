//! Where a program spends the 903's time, by label: the work of `--profile`.

mod report;

use std::ops::ControlFlow;

use crate::debug::labels::{self, LabelledProgram};
use crate::debug::symbols::SymbolTable;
use crate::files::{FileSystem, OutputFile};
use crate::machine::costs::{Cost, Costs};
use crate::machine::{Machine, Step};
use crate::operator::{Error, PhaseKind, Watcher};
use crate::systems::aleph::threaded_fetches;
use crate::word::{Address, Word};

/// The cost of each word from the loading of one tape until the next.
#[derive(Default)]
struct Tally {
    tape: Option<String>,
    costs: Costs,
}

impl Tally {
    fn obeyed(&self) -> impl Iterator<Item = (Address, Cost, Word)> {
        self.costs.obeyed()
    }

    /// Whether this is the program that ran. A few of its orders may have been changed.
    fn ran(&self, program: &SymbolTable) -> bool {
        let (mut same, mut different) = (0, 0);
        for (address, _, word) in self.obeyed() {
            match program.word(address) {
                Some(assembled) if assembled == word => same += 1,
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
    given: Option<SymbolTable>,
    earlier: Vec<Tally>,
    current: Tally,
}

impl Profile {
    pub(crate) fn new(
        files: &'static dyn FileSystem,
        output: Box<dyn OutputFile>,
        rows: usize,
        given: Option<&LabelledProgram>,
    ) -> Profile {
        Profile {
            output: Some(output),
            rows,
            files,
            given: given.map(SymbolTable::of),
            earlier: Vec::new(),
            current: Tally::default(),
        }
    }

    fn table(&self, tally: &Tally) -> String {
        let most = self.rows;
        if let Some(given) = self.given.as_ref().filter(|given| tally.ran(given)) {
            return report::table(tally, Some(given), most);
        }
        let found = tally.tape.as_ref().and_then(|tape| {
            let beside = labels::beside(self.files, tape).map(|found| SymbolTable::of(&found));
            let built_in = labels::namesake(tape).into_iter();
            let built_in = built_in.flat_map(SymbolTable::of_system);
            beside.chain(built_in).find(|found| tally.ran(found))
        });
        report::table(tally, found.as_ref(), most)
    }
}

impl Watcher for Profile {
    fn begin(&mut self, kind: &PhaseKind, machine: &Machine) {
        if let PhaseKind::Load(tape) = kind {
            self.earlier.push(std::mem::take(&mut self.current));
            self.current.tape = Some(tape.clone());
        } else {
            self.current.costs.threaded.fetches = threaded_fetches(machine);
        }
    }

    fn step(&mut self, _: &Machine, step: &Step) -> ControlFlow<()> {
        self.current.costs.add_step(step);
        ControlFlow::Continue(())
    }

    fn costs(&mut self) -> Option<&mut Costs> {
        Some(&mut self.current.costs)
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

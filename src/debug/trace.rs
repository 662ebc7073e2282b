//! A record of each instruction obeyed, as a line of text.

use std::ops::ControlFlow;
use std::path::Path;

use super::{LoadedProgram, Symbols};
use crate::debug::labels::LabelledProgram;
use crate::files::{FileSystem, OutputFile};
use crate::machine::{Machine, Step};
use crate::operator::{self, PhaseKind, Watcher};
use crate::tape::Error;
use crate::time::Time;
use crate::word::Word;

/// The most instructions that a trace file records. Each takes 80 to 100 bytes.
const MOST_LINES: u64 = 5_000_000;

/// An instruction that has been obeyed, and the machine just after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Obeyed {
    pub step: Step,
    pub time: Time,
    pub a: Word,
    pub q: Word,
    pub b: Word,
}

impl Obeyed {
    /// What the columns of [`Obeyed::line`] are.
    pub const HEADING: &str =
        "     time/us  level     S  label       order                 A        Q        B";

    pub fn new(machine: &Machine, step: &Step) -> Obeyed {
        Obeyed {
            step: *step,
            time: machine.now(),
            a: machine.a(),
            q: machine.q(),
            b: machine.b(),
        }
    }

    pub fn line(&self, symbols: &Symbols) -> String {
        let Obeyed { step, a, q, b, .. } = self;
        let (address, level) = (step.address, step.level.number());
        let (micros, tenth) = (self.time.tenths() / 10, self.time.tenths() % 10);
        let name = symbols.name(address).unwrap_or_default();
        let order = symbols.order(address, step.instruction);
        let line = format!(
            "{micros:>10}.{tenth}  {level:>5} {address:>5}  {name:<10}  {order:<15} {a:>7}  {q:>7}  {b:>7}"
        );
        match symbols.statement_begun(step) {
            Some(statement) => format!("{line}  {}", statement.reference()),
            None => line,
        }
    }
}

/// The file that `--trace` names.
pub(crate) struct TraceFile {
    /// None once it has been put in place. The first fault in writing waits for the end of the run.
    output: Option<Result<Box<dyn OutputFile>, Error>>,
    /// Where the sources of users' tapes are sought.
    files: &'static dyn FileSystem,
    symbols: LoadedProgram,
    /// The program that the user has named, for any tape that is not built in.
    given: Option<LabelledProgram>,
    /// The name of a tape that is about to be loaded.
    loading: Option<String>,
    instructions: u64,
}

impl TraceFile {
    pub fn create(
        files: &'static dyn FileSystem,
        path: &Path,
        given: Option<LabelledProgram>,
    ) -> Result<TraceFile, Error> {
        let mut file = TraceFile {
            output: Some(Ok(files.create(path)?)),
            files,
            symbols: given.as_ref().map(LoadedProgram::from).unwrap_or_default(),
            given,
            loading: None,
            instructions: 0,
        };
        file.write(Obeyed::HEADING.to_owned());
        Ok(file)
    }

    fn write(&mut self, mut line: String) {
        line.push('\n');
        let Some(Ok(file)) = &mut self.output else {
            return;
        };
        if let Err(fault) = file.write(line.as_bytes()) {
            self.output = Some(Err(fault));
        }
    }
}

impl Watcher for TraceFile {
    fn begin(&mut self, kind: &PhaseKind, _: &Machine) {
        if let PhaseKind::Load(name) = kind {
            self.loading = Some(name.clone());
        }
    }

    fn step(&mut self, machine: &Machine, step: &Step) -> ControlFlow<()> {
        self.instructions += 1;
        if self.instructions <= MOST_LINES && matches!(self.output, Some(Ok(_))) {
            if let Some(name) = self.loading.take() {
                self.symbols = LoadedProgram::of_tape(self.files, &name, machine.reader().rows());
                if let (None, Some(given)) = (self.symbols.built_in(), &self.given) {
                    self.symbols = given.into();
                }
            }
            self.write(Obeyed::new(machine, step).line(&self.symbols));
        }
        ControlFlow::Continue(())
    }

    fn finish(&mut self) -> Result<(), operator::Error> {
        let all = self.instructions;
        if all > MOST_LINES {
            self.write(format!(
                "(these are the first {MOST_LINES} of {all} instructions)"
            ));
        }
        // A job that failed before the machine ran has no trace to replace an old one with.
        match self.output.take().filter(|_| all > 0) {
            Some(output) => Ok(output?.commit()?),
            None => Ok(()),
        }
    }
}

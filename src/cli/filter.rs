//! Running a program as a filter: text in the reader, punched text on standard output, and the
//! teleprinter on standard error. Input of any length streams through.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::devices::TextOutput;
use super::machine::MachineOptions;
use super::{Failure, tell};
use crate::host::{DISK, files, signals};
use crate::operator::{Error, Operator};
use crate::systems::System;
use crate::systems::drive::{Client, FileLine, Input, Job, Reel, Want};
use crate::tape::BLANK;
use crate::word::Address;

/// The files that a command line names, or standard input if it names none.
pub(crate) fn or_standard_input(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    if paths.is_empty() {
        paths.push(files::STANDARD.into());
    }
    paths
}

/// The whole of a command that puts `paths` through a built-in filter.
pub(crate) fn command(
    system: &System,
    paths: Vec<PathBuf>,
    machine: MachineOptions,
) -> Result<(), Failure> {
    let inputs = or_standard_input(paths);
    let machine = machine.for_system(system);
    machine.operate(&inputs, &[], |operator| {
        run(operator, system.job(), &inputs)
    })
}

/// Puts `inputs` through the filter that `job` runs.
pub(crate) fn run(
    operator: &mut Operator,
    mut job: Job,
    inputs: &[PathBuf],
) -> Result<(), Failure> {
    inputs.iter().try_for_each(files::check_readable)?;
    let reads_standard = inputs.iter().any(|path| files::is_standard(path));
    let mut streams = Streams {
        reel: Reel::of_files(DISK, inputs.to_vec()).for_job(&job),
        is_live: reads_standard && io::stdin().is_terminal(),
        output: TextOutput::punched_text(),
        monitor: TextOutput::monitor(),
    };
    let result = job.run(operator, &mut streams);
    streams.output.tidy();
    streams.monitor.tidy();
    result?;
    let unread = operator.machine().reader().remaining();
    if unread.iter().any(|&row| row != BLANK) {
        tell("note: the program ended before its input did; the rest was not read");
    }
    Ok(())
}

/// A filter's input files and standard streams.
struct Streams {
    reel: Reel,
    /// Whether a person is typing the input, and so is waiting for each line's output.
    is_live: bool,
    output: TextOutput,
    monitor: TextOutput,
}

impl Client for Streams {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.output.print(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.monitor.print(rows)
    }

    fn supply(&mut self, _: Want, at: Address) -> Result<Input, Error> {
        signals::waiting(at, || match self.is_live {
            true => self.reel.line(),
            false => self.reel.piece(),
        })
    }

    fn place(&self, unread: u64) -> Option<FileLine> {
        self.reel.place(unread).filter(|_| !self.is_live)
    }
}

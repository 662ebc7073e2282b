//! Running a program as a filter: text in the reader, punched text on standard output, and the
//! teleprinter on standard error. Input of any length streams through.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::devices::TextOutput;
use super::machine::MachineOptions;
use super::{Failure, tell};
use crate::host::{DISK, files, signals};
use crate::operator::{Error, Operator};
use crate::systems::drive::{Abridger, Client, FileLine, Input, Job, Reel, Want};
use crate::tape::BLANK;
use crate::word::Address;

/// The files that a command line names, or standard input if it names none.
pub(crate) fn or_standard_input(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    if paths.is_empty() {
        paths.push(files::STANDARD.into());
    }
    paths
}

/// The options that the filters share.
#[derive(Clone, Copy, Default, clap::Args)]
pub(crate) struct FilterOptions {
    /// Show every line of a long trace-back, and not just its two ends
    #[arg(long)]
    full_trace_back: bool,
}

impl FilterOptions {
    /// What shortens a trace-back, unless it is to be shown whole.
    pub(crate) fn abridger(self) -> Option<Abridger> {
        (!self.full_trace_back).then(|| Abridger::new("--full-trace-back shows them"))
    }
}

/// The whole of a command that puts `paths` through a built-in filter.
pub(crate) fn command(
    job: Job,
    paths: Vec<PathBuf>,
    options: FilterOptions,
    machine: MachineOptions,
) -> Result<(), Failure> {
    let inputs = or_standard_input(paths);
    machine.operate(&inputs, &[], |operator| {
        stream(operator, job, &inputs, options.abridger())
    })
}

/// Puts `inputs` through the filter that `job` runs, and shows all that it types.
pub(crate) fn run(operator: &mut Operator, job: Job, inputs: &[PathBuf]) -> Result<(), Failure> {
    stream(operator, job, inputs, None)
}

fn stream(
    operator: &mut Operator,
    mut job: Job,
    inputs: &[PathBuf],
    abridger: Option<Abridger>,
) -> Result<(), Failure> {
    inputs.iter().try_for_each(files::check_readable)?;
    let reads_standard = inputs.iter().any(|path| files::is_standard(path));
    let mut streams = Streams {
        reel: Reel::of_files(DISK, inputs.to_vec()).for_job(&job),
        is_live: reads_standard && io::stdin().is_terminal(),
        output: TextOutput::punched_text(),
        monitor: TextOutput::monitor(),
        abridger,
    };
    let result = job.run(operator, &mut streams);
    streams.output.tidy();
    if let Some(abridger) = &mut streams.abridger {
        streams.monitor.print(&abridger.finish())?;
    }
    streams.monitor.tidy();
    result.map_err(|fault| match streams.is_live {
        true => fault,
        false => streams.reel.locate(fault),
    })?;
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
    abridger: Option<Abridger>,
}

impl Client for Streams {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.output.print(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error> {
        match &mut self.abridger {
            Some(abridger) => self.monitor.print(&abridger.push(rows)),
            None => self.monitor.print(rows),
        }
    }

    fn supply(&mut self, want: Want, at: Address) -> Result<Input, Error> {
        if let Want::Place { shown, line } = want {
            if let Some(place) = self.reel.place_of_line(line) {
                tell(format!("note: line {shown} of the source text is {place}"));
            }
            return Ok(Input::End);
        }
        signals::waiting(at, || match self.is_live {
            true => self.reel.line(),
            false => self.reel.piece(),
        })
    }

    fn place(&self, unread: u64) -> Option<FileLine> {
        self.reel.place(unread).filter(|_| !self.is_live)
    }
}

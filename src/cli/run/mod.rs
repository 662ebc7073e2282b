//! `e903 run`

mod steps;

use std::path::{Path, PathBuf};

use super::devices::{PunchFile, TextOutput};
use super::machine::MachineOptions;
use super::{Failure, Status, tell};
use crate::host::DISK;
use crate::machine::{Machine, ReaderMode, Stop, StopReason};
use crate::operator::{Attendant, Error, Operator, is_in_loader};
use crate::systems::{self, Interface};
use crate::tape::Tape;
use crate::tape::scb;
use crate::word::Address;
use steps::{Step, Steps};

/// Load a binary tape, then mount tapes and enter the program, step by step
///
/// TAPE is read under the initial instructions. The steps are then taken in the order written, and
/// each may be repeated. Nothing is added to a tape: write a halt code in a text as <! Halt !>.
/// The teleprinter is standard output.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 run gpm --reader text.gpm --punch out.txt --enter 32
  e903 run algebra --keyboard logic.in --enter 8 --punch dump.scb --enter 10")]
pub(super) struct Args {
    /// A file, or the name of a built-in tape (see `e903 tapes`)
    tape: PathBuf,

    /// The reader's mode: 1 drops track 5, as 920 tapes need; 2 drops track 8; 3 reads all
    /// [default: the mode that TAPE loads in]
    #[arg(long, value_name = "MODE", value_parser = reader_mode)]
    reader_mode: Option<ReaderMode>,

    #[command(flatten)]
    steps: Steps,

    #[command(flatten)]
    machine: MachineOptions,
}

fn reader_mode(number: &str) -> Result<ReaderMode, &'static str> {
    match number {
        "1" => Ok(ReaderMode::One),
        "2" => Ok(ReaderMode::Two),
        "3" => Ok(ReaderMode::Three),
        _ => Err("expected 1, 2 or 3"),
    }
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let tape = super::tapes::find(&args.tape)?;
    let Steps(steps) = &args.steps;
    let mut inputs: Vec<&Path> = steps.iter().filter_map(Step::input).collect();
    inputs.push(&args.tape);
    let outputs: Vec<&Path> = steps.iter().filter_map(Step::output).collect();
    // A file that cannot be read is found out before anything runs.
    let tapes = steps
        .iter()
        .map(|step| step.input().map(|path| DISK.read_data(path)).transpose());
    let tapes = tapes.collect::<Result<Vec<_>, _>>()?;

    args.machine.operate(&inputs, &outputs, |operator| {
        let needed = scb::stage::bootstrap(tape.rows()).map(|found| found.mode);
        if let Some(mode) = args.reader_mode.or(needed) {
            operator.machine_mut().settings_mut().reader_mode = mode;
        }
        let mut station = Station {
            paper: TextOutput::teleprinter(),
            punch: PunchFile::new(None),
            next_tape: None,
        };
        let job = Job {
            name: &args.tape.display().to_string(),
            tape: &tape,
            interface: systems::identify(&tape).map(|program| program.interface),
        };
        let result = job.work(operator, &mut station, steps.iter().zip(tapes).collect());
        station.paper.tidy();
        let finished = station.punch.finish(result.is_ok());
        tell(job.describe(result?));
        Ok(finished?)
    })
}

struct Job<'a> {
    name: &'a str,
    tape: &'a Tape,
    /// The operating instructions, if the tape is a built-in one.
    interface: Option<&'static Interface>,
}

impl Job<'_> {
    /// Returns the last loop stop.
    fn work(
        &self,
        operator: &mut Operator,
        station: &mut Station,
        mut steps: Vec<(&Step, Option<Tape>)>,
    ) -> Result<Address, Failure> {
        // A tape may enter its own program, so the devices named before the first entry stand
        // ready while it loads.
        let entry = steps.iter().position(|s| matches!(s.0, Step::Enter(_)));
        let later = steps.split_off(entry.unwrap_or(steps.len()));
        let (deposits, ready): (Vec<_>, _) = steps
            .into_iter()
            .partition(|s| matches!(s.0, Step::Set(..)));
        for (step, tape) in ready {
            match step {
                Step::Reader(_) => station.next_tape = tape,
                _ => drop(station.take(step, tape, operator)?),
            }
        }

        let mut stop = operator.load_with(self.name, self.tape, station)?;
        if let Some(tape) = station.next_tape.take() {
            operator.mount(tape);
        }
        if let Some(interface) = self.interface.filter(|found| !found.shares_store) {
            interface.give_all_store(operator.machine_mut());
        }
        for (step, tape) in deposits.into_iter().chain(later) {
            stop = station.take(step, tape, operator)?.unwrap_or(stop);
        }
        Ok(stop)
    }

    fn describe(&self, stop: Address) -> String {
        let meaning = match self.interface.and_then(|interface| interface.stop(stop)) {
            Some(stop) => stop.meaning,
            None if stop == scb::LOADED && scb::read(self.tape.rows()).is_some() => "loaded",
            None => return format!("loop stop at {stop}"),
        };
        format!("loop stop at {stop}: {meaning}")
    }
}

struct Station {
    paper: TextOutput,
    punch: PunchFile,
    /// What goes in the reader after the tape that is being loaded.
    next_tape: Option<Tape>,
}

impl Station {
    /// Takes one step, whose file, if it reads one, is `tape`. Returns the loop stop of an entry.
    fn take(
        &mut self,
        step: &Step,
        tape: Option<Tape>,
        operator: &mut Operator,
    ) -> Result<Option<Address>, Failure> {
        let (machine, tape) = (operator.machine_mut(), tape.unwrap_or_default());
        match step {
            Step::Reader(_) => machine.reader_mut().mount(tape),
            Step::Keyboard(_) => machine.keyboard_mut().mount(tape),
            Step::Punch(path) => {
                std::mem::replace(&mut self.punch, PunchFile::new(Some(path))).finish(true)?;
            }
            &Step::Set(address, word) => machine.write(address, word).map_err(|reason| {
                Failure::new(
                    Status::Usage,
                    format!("--set: {reason}; fit more with --store"),
                )
            })?,
            &Step::Enter(address) => return Ok(Some(operator.enter_with(address, self)?)),
        }
        Ok(None)
    }
}

impl Attendant for Station {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.punch.punch(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.paper.print(rows)
    }

    fn supply(&mut self, machine: &mut Machine, stop: Stop) -> Result<bool, Error> {
        // A loader that runs out has been cut short, and must not be fed the program's data.
        let wanted = stop.reason == StopReason::ReaderEmpty && !is_in_loader(stop.address);
        let Some(tape) = self.next_tape.take_if(|_| wanted) else {
            return Ok(false);
        };
        machine.reader_mut().mount(tape);
        Ok(true)
    }
}

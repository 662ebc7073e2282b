//! `e903 run`

mod station;
mod steps;

use std::collections::HashSet;
use std::mem::discriminant;
use std::path::{Path, PathBuf};

use super::devices::PunchFile;
use super::hardware::HardwareOptions;
use super::machine::MachineOptions;
use super::{Failure, Status, tell};
use crate::debug::LoadedProgram;
use crate::host::DISK;
use crate::machine::{ReaderMode, Stop, StopReason};
use crate::operator::{Error, Operator};
use crate::systems::{self, Interface};
use crate::tape::Tape;
use crate::tape::scb;
use station::Station;
use steps::{Location, Step, Steps, TapeFile};

/// Load a binary tape, then mount tapes and enter the program, step by step
///
/// TAPE is read under the initial instructions. The steps are then taken in the order written, and
/// each may be repeated. Nothing is added to a tape: write a halt code in a text as <! Halt !>.
/// The teleprinter is standard output.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 run gpm --reader text.gpm --punch out.txt --enter 32
  e903 run algebra --keyboard logic.in --enter 8 --punch dump.scb --enter 10
  e903 run copy.scb --reader one.txt --punch both.txt --enter START --reader two.txt --restart")]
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
    hardware: HardwareOptions,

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

pub(super) fn run(mut args: Args) -> Result<(), Failure> {
    let tape = super::tapes::find(&args.tape)?;
    let system = systems::identify(&tape);
    let interface = system.map(|system| system.interface);
    args.machine.store = args.machine.store.or(system.map(|system| system.store));
    args.look_up_names(&tape, interface)?;
    args.check_resumed()?;
    let Steps(steps) = &args.steps;
    let mut inputs: Vec<&Path> = steps
        .iter()
        .filter_map(|s| Some(&*s.input()?.path))
        .collect();
    inputs.push(&args.tape);
    inputs.extend(args.hardware.inputs());
    let mut outputs: Vec<&Path> = steps.iter().filter_map(Step::output).collect();
    outputs.extend(args.hardware.outputs());
    // A file that cannot be read is found out before anything runs.
    let repertoire = interface.map(|found| found.repertoire).unwrap_or_default();
    let read = |file: &TapeFile| DISK.read_data(&file.path, file.format, repertoire);
    let tapes = steps.iter().map(|step| step.input().map(read).transpose());
    let tapes = tapes.collect::<Result<Vec<_>, _>>()?;
    let hardware = args.hardware.read(args.machine.model)?;

    args.machine.operate(&inputs, &outputs, |operator| {
        hardware.fit(operator.machine_mut());
        let needed = scb::stage::bootstrap(tape.rows()).map(|found| found.mode);
        if let Some(mode) = args.reader_mode.or(needed) {
            operator.machine_mut().settings_mut().reader_mode = mode;
        }
        let mut station = Station::new(&args.tape);
        let job = Job {
            name: &args.tape.display().to_string(),
            tape: &tape,
            interface,
        };
        let result = job.work(operator, &mut station, steps.iter().zip(tapes).collect());
        station.paper.tidy();
        let finished = station.punch.finish(result.is_ok());
        let finished = finished.and(hardware.finish(operator.machine_mut(), result.is_ok()));
        tell(job.describe(result?));
        Ok(finished?)
    })
}

impl Args {
    /// Puts its address in place of each name among the steps.
    fn look_up_names(&mut self, tape: &Tape, interface: Option<&Interface>) -> Result<(), Failure> {
        let mut labels = None;
        for location in self.steps.0.iter_mut().filter_map(Step::location_mut) {
            let Location::Name(name) = location else {
                continue;
            };
            if let Some(entry) = interface.and_then(|program| program.entry(name)) {
                *location = Location::Number(entry);
                continue;
            }
            let labels = match &mut labels {
                Some(known) => known,
                None => labels.insert(match self.machine.labelled()? {
                    Some(given) => LoadedProgram::from(&given),
                    None => LoadedProgram::of_tape(DISK, &self.tape.to_string_lossy(), tape.rows()),
                }),
            };
            let found = match labels.is_empty() {
                true => Err(format!(
                    "`{name}` is not a number, and the tape's labels are not known; \
                     name its source with --labels"
                )),
                false => labels.resolve(name),
            };
            *location = Location::Number(found.map_err(|why| Failure::new(Status::Usage, why))?);
        }
        Ok(())
    }

    /// Refuses to resume a tape that has never been in the reader.
    fn check_resumed(&self) -> Result<(), Failure> {
        let mut mounted = vec![DISK.real_path(&self.tape)];
        for step in &self.steps.0 {
            match step {
                Step::Reader(file) => mounted.push(DISK.real_path(&file.path)),
                Step::Resume(path) if !mounted.contains(&DISK.real_path(path)) => {
                    let path = path.display();
                    let message = format!("--resume {path}: no earlier --reader mounts that file");
                    return Err(Failure::new(Status::Usage, message));
                }
                _ => {}
            }
        }
        Ok(())
    }
}

struct Job<'a> {
    name: &'a str,
    tape: &'a Tape,
    /// The operating instructions, if the tape is a built-in one.
    interface: Option<&'static Interface>,
}

/// How many steps stand ready while the tape loads, since it may enter its own program: those
/// before the first entry. If the next run is a restart, a second tape is for that.
fn ready_steps(steps: &[(&Step, Option<Tape>)]) -> usize {
    let steps = || steps.iter().map(|step| step.0);
    let is_restarted = matches!(steps().find(|step| step.runs()), Some(Step::Restart));
    let mut kinds = HashSet::new();
    let is_ready = |step: &&Step| {
        let is_second = !kinds.insert(discriminant(*step));
        !(step.runs() || matches!(step, Step::Resume(_)) || is_restarted && is_second)
    };
    steps().take_while(is_ready).count()
}

impl Job<'_> {
    /// Returns the last stop.
    fn work(
        &self,
        operator: &mut Operator,
        station: &mut Station,
        mut steps: Vec<(&Step, Option<Tape>)>,
    ) -> Result<Stop, Failure> {
        let later = steps.split_off(ready_steps(&steps));
        let (deposits, ready): (Vec<_>, _) = steps
            .into_iter()
            .partition(|s| matches!(s.0, Step::Set(..)));
        for (step, tape) in ready {
            match step {
                Step::Reader(file) => {
                    station.next_tape = tape.map(|tape| (file.path.clone(), tape))
                }
                _ => drop(take(step, tape, operator, station)?),
            }
        }

        let loaded = operator.load_with(self.name, self.tape, station);
        let mut stop = operator.resting_place(loaded)?;
        station.mount_next(operator.machine_mut());
        if let Some(interface) = self.interface.filter(|found| !found.shares_store) {
            interface.give_all_store(operator.machine_mut());
        }
        let mut since_last_run = Vec::new();
        for (step, tape) in deposits.into_iter().chain(later) {
            match take(step, tape, operator, station)? {
                Some(new) => (stop, since_last_run) = (new, Vec::new()),
                None => since_last_run.push(step),
            }
        }
        let is_unread = |step: &&Step| step.input().is_some() || matches!(step, Step::Resume(_));
        match stop.reason {
            StopReason::LoopStop => Ok(stop),
            _ if since_last_run.iter().any(is_unread) => Err(Failure::new(
                Status::Machine,
                format!(
                    "{stop}; its input comes too late: put that before --enter, or add --restart"
                ),
            )),
            // Tearing off the tape accepts the wait as the program's end.
            _ if since_last_run.iter().any(|step| step.output().is_some()) => Ok(stop),
            _ => Err(Error::Stopped(stop).into()),
        }
    }

    fn describe(&self, stop: Stop) -> String {
        let own = self
            .interface
            .and_then(|program| program.stop(stop.address));
        let meaning = match own {
            Some(stop) => stop.meaning,
            None if stop.address == scb::LOADED && scb::read(self.tape.rows()).is_some() => {
                "loaded"
            }
            None => return stop.to_string(),
        };
        format!("{stop}: {meaning}")
    }
}

/// Takes one step, whose file, if it reads one, is `tape`. Returns the stop, if it ran the machine.
fn take(
    step: &Step,
    tape: Option<Tape>,
    operator: &mut Operator,
    station: &mut Station,
) -> Result<Option<Stop>, Failure> {
    let (machine, tape) = (operator.machine_mut(), tape.unwrap_or_default());
    match step {
        Step::Reader(file) => station.mount(machine, &file.path, tape),
        Step::Resume(path) => station.resume(machine, path),
        Step::Keyboard(_) => machine.keyboard_mut().mount(tape),
        Step::Punch(file) => {
            let punch = PunchFile::in_format(&file.path, file.format);
            std::mem::replace(&mut station.punch, punch).finish(true)?;
        }
        &Step::Set(Location::Number(address), word) => {
            let missing = |reason| format!("--set: {reason}; fit more with --store");
            (machine.write(address, word))
                .map_err(|why| Failure::new(Status::Usage, missing(why)))?;
        }
        &Step::Enter(Location::Number(address)) => operator.begin_entry(address),
        Step::Restart => operator.restart(),
        // Every name was looked up before anything ran.
        Step::Set(Location::Name(_), _) | Step::Enter(Location::Name(_)) => {}
    }
    if !step.runs() {
        return Ok(None);
    }
    let result = operator.attend(station);
    Ok(Some(operator.resting_place(result)?))
}

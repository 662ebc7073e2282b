//! `e903 gpm`

use std::path::PathBuf;

use super::filter::{self, Filter};
use super::session::{MachineOptions, judge};
use super::{Failure, Status};
use crate::catalogue::{self, Recipe, Shelf};
use crate::machine::{Machine, Stop, StoreSize};
use crate::operator::interface::{Ending, GPM, GPM_RUN, GPM_TRACE_BACK};
use crate::operator::reel::Reel;
use crate::operator::{Attendant, Error, Operator};
use crate::sir;
use crate::word::Address;

/// Expand text with Strachey's General Purpose Macrogenerator
///
/// The result goes to standard output, and the monitor's messages to standard error.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo '$DEF,TWICE,<?1?1>;$TWICE,ha;' | e903 gpm
  e903 gpm macros.gpm text.gpm --store 64K > result.txt")]
pub(super) struct Args {
    /// The files to read, as one text [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    machine: MachineOptions,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let tape = Shelf::BuiltIn.tape("gpm")?;
    let inputs = filter::or_standard_input(args.files);
    let reel = Reel::new(&inputs)?.without_final_newlines();
    let mut gpm = Gpm {
        filter: Filter::new(reel, &inputs, None),
        monitor_line: Vec::new(),
        has_overflowed: false,
    };
    args.machine.operate(&inputs, &[], |operator| {
        filter::load(operator, "gpm", &tape, &GPM)?;
        let stop = gpm.expand(operator);
        gpm.filter.tidy();
        let (stop, machine) = (stop?, operator.machine());
        match GPM.stop(stop) {
            Some((Ending::Failed, _)) => Err(gpm.aborted(machine)),
            _ => judge(&GPM, stop, machine.store_size()),
        }
    })
}

/// A filter that also listens for the monitor's report of a full store.
struct Gpm {
    filter: Filter,
    /// The start of the line that is being typed.
    monitor_line: Vec<u8>,
    has_overflowed: bool,
}

const OVERFLOW: &[u8] = b"**MONITOR: STACK OVERFLOW";

impl Gpm {
    /// Runs the GPM, and continues it after any halt code in the text. Returns its last stop.
    fn expand(&mut self, operator: &mut Operator) -> Result<Address, Error> {
        loop {
            let stop = operator.enter_with(GPM_RUN, self)?;
            let has_more = self.filter.has_more(operator.machine());
            match GPM.stop(stop) {
                Some((Ending::Done | Ending::Unfinished, _)) if has_more => {}
                Some((Ending::Unfinished, _)) => {
                    return operator.enter_with(GPM_TRACE_BACK, self).map(|_| stop);
                }
                _ => return Ok(stop),
            }
        }
    }

    fn aborted(&self, machine: &Machine) -> Failure {
        let mut message = String::from("the GPM aborted");
        if let Some(place) = queued(machine).and_then(|rows| self.filter.place(machine, rows)) {
            message += &format!(" at {place}");
        }
        if self.has_overflowed && machine.store_size() < StoreSize::MAX {
            message += "; unless a macro calls itself for ever, fit more store with --store";
        }
        Failure::new(Status::Program, message)
    }
}

/// How many rows the GPM has read ahead, from the indices in `sir/shared/queue.sir`.
fn queued(machine: &Machine) -> Option<u64> {
    let Recipe::Sir(names) = catalogue::find("gpm")?.recipe else {
        return None;
    };
    let sources = Shelf::BuiltIn.sir(names).ok()?;
    let assembly = sir::assemble(&sources, &sir::Options::default()).ok()?;
    let in_queue = |symbol: &&sir::Symbol| {
        let line = assembly.line_of(symbol.address);
        line.is_some_and(|(file, _)| file.name().starts_with("sir/shared/queue"))
    };
    let value = |name: &str| {
        let mut symbols = assembly.symbols().iter().filter(|s| s.name == name);
        Some(machine.read(symbols.find(in_queue)?.address)?.signed())
    };
    let held = (value("GIVE")? - value("TAKE")?).checked_rem_euclid(1 - value("QLEN")?)?;
    held.try_into().ok()
}

impl Attendant for Gpm {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.filter.punched(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error> {
        for code in rows.iter().map(|row| row & 127) {
            match code {
                b'\n' => self.monitor_line.clear(),
                _ if self.monitor_line.len() < OVERFLOW.len() => self.monitor_line.push(code),
                _ => self.has_overflowed |= self.monitor_line == OVERFLOW,
            }
        }
        self.filter.printed(rows)
    }

    fn supply(&mut self, machine: &mut Machine, stop: Stop) -> Result<bool, Error> {
        self.filter.supply(machine, stop)
    }
}

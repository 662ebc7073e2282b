//! `e903 script`

mod driver;
mod terminal;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::machine::MachineOptions;
use super::{Failure, Status};
use crate::debug::labels::LabelledProgram;
use crate::host::files;
use crate::host::{DISK, real_time};
use crate::machine::Machine;
use crate::operator::Operator;
use crate::script::{Options, Session, Sink};
use driver::{Driver, Report};
use terminal::Terminal;

/// Obey command scripts, such as those of the SIM900 simulator, or give a prompt
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 script --overlay out Demos/903ALGOL/DEMO1.DAT
  e903 script --overlay out --quiet Demos/903SIR/*.DAT
  echo help | e903 script

Each script starts on a fresh machine, and has --limit to itself. ON overrides --model and --store.")]
pub(super) struct Args {
    /// The scripts; with none, commands are read from standard input
    #[arg(value_name = "FILE")]
    scripts: Vec<PathBuf>,

    /// Make every change to a file in this folder, and leave the originals as they are
    #[arg(long, value_name = "DIR")]
    overlay: Option<PathBuf>,

    /// Show only errors and the summary
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    machine: MachineOptions,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    if let Some(overlay) = args.overlay.as_ref().filter(|path| path.is_file()) {
        let message = format!("the overlay {} is a file; name a folder", overlay.display());
        return Err(Failure::new(Status::Usage, message));
    }
    args.machine.operate(&args.scripts, &[], |operator| {
        let mut terminal = Terminal::new(args.quiet);
        let labelled = args.machine.labelled()?;
        let labelled = labelled.as_ref();
        let mut reports = Vec::new();
        if args.scripts.is_empty() {
            reports.push(args.driver(labelled, operator, &mut terminal).prompt());
        }
        for script in &args.scripts {
            if args.scripts.len() > 1 {
                terminal.say(&format!("== {}", files::name(script)));
            }
            let report = args
                .driver(labelled, operator, &mut terminal)
                .script(script);
            let goes_on = !report.interrupted && terminal.is_open();
            reports.push(report);
            if !goes_on {
                break;
            }
        }
        if args.scripts.len() > 1 {
            terminal.quiet = false;
            summarise(&args.scripts, &reports, &mut terminal);
        }
        let closed = terminal.close();
        // A failed assertion decides the status, whatever else went wrong.
        let statuses = reports.iter().flat_map(|report| &report.failures);
        match statuses
            .map(|failure| failure.0)
            .min_by_key(|&status| status as u8)
        {
            Some(status) => Err(Failure::silent(status)),
            None => closed,
        }
    })
}

impl Args {
    fn driver<'a>(
        &self,
        labelled: Option<&LabelledProgram>,
        operator: &'a mut Operator,
        terminal: &'a mut Terminal,
    ) -> Driver<'a> {
        let options = Options {
            files: DISK,
            date: real_time::today(),
            overlay: self.overlay.clone(),
            person: io::stdin().is_terminal(),
            ..Options::default()
        };
        let mut lent = std::mem::replace(operator, Operator::new(Machine::default()));
        lent.machine = self.machine.machine();
        lent.set_limit(self.machine.limit);
        let mut session = Session::new(lent, options);
        session.real_time = self.machine.real_time;
        if let Some(program) = labelled {
            session.debugger.symbols = program.into();
        }
        Driver::new(session, operator, terminal)
    }
}

fn summarise(scripts: &[PathBuf], reports: &[Report], terminal: &mut Terminal) {
    terminal.say("== summary");
    for (script, report) in scripts.iter().zip(reports) {
        let name = files::name(script);
        terminal.say(&match (report.failures.first(), report.assertions_met) {
            (Some((_, first)), _) if first.starts_with(&name) => format!("FAILED  {first}"),
            (Some((_, first)), _) => format!("FAILED  {name}: {first}"),
            (None, 0) => format!("passed  {name}: it asserts nothing"),
            (None, 1) => format!("passed  {name}: 1 assertion"),
            (None, met) => format!("passed  {name}: {met} assertions"),
        });
    }
    let passed = reports.iter().filter(|r| r.failures.is_empty()).count();
    let (all, failed) = (scripts.len(), reports.len() - passed);
    let unrun = match all - reports.len() {
        0 => String::new(),
        count => format!(", {count} not run"),
    };
    terminal.say(&format!(
        "{all} scripts: {passed} passed, {failed} failed{unrun}"
    ));
}

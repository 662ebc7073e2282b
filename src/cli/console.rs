//! `e903 console`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::session::MachineOptions;
use super::{Failure, Status};
use crate::console::{self, Console};

/// Work the machine at a full-screen console, with its tapes, teleprinter and a debugger
///
/// With no TAPE it offers a list of the built-in tapes. The ? key lists the other keys.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  e903 console algebra")]
pub(super) struct Args {
    /// What to load: a built-in name, a binary tape, a .sir or .lowl source, or a snapshot
    tape: Option<PathBuf>,

    #[command(flatten)]
    machine: MachineOptions,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let mut console = Console::new(args.machine.machine(), args.machine.limit);
    if let Some(tape) = &args.tape {
        console
            .open(tape)
            .map_err(|why| Failure::new(Status::Usage, why))?;
    }
    if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
        let message =
            "the console needs a terminal; `e903 script` takes its commands from a file or a pipe";
        return Err(Failure::new(Status::Usage, message));
    }
    console::run(&mut console).map_err(|why| Failure::new(Status::Usage, why))
}

//! `e903 console`.

use std::error::Error;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::machine::MachineOptions;
use super::{Failure, Status};
use crate::console::{self, Console};
use crate::lowl;
use crate::machine::Machine;
use crate::operator::Operator;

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
    let options = &args.machine;
    options.operate(args.tape.as_slice(), &[], |operator| {
        let lent = std::mem::replace(operator, Operator::new(Machine::default()));
        let mut console = Console::new(lent);
        if let Some(tape) = &args.tape {
            console.open(tape).map_err(refusal)?;
        }
        if let Some(program) = options.labelled()? {
            console.label(&program);
        }
        if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            let message = "the console needs a terminal; \
                `e903 script` takes its commands from a file or a pipe";
            return Err(Failure::new(Status::Usage, message));
        }
        let shown = console::run(&mut console);
        let finished = console.hand_back(operator);
        shown.map_err(|why| Failure::new(Status::Usage, format!("the terminal failed: {why}")))?;
        finished.map_err(|fault| Failure::new(Status::Usage, fault))
    })
}

/// A fault in a source is the program's; anything else is the file's.
fn refusal(error: Box<dyn Error>) -> Failure {
    match error.downcast::<lowl::Error>() {
        Ok(fault) => Failure::from(*fault),
        Err(other) => Failure::new(Status::Usage, other),
    }
}

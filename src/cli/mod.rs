//! The `e903` command line. Each command has a file, with its `Args` and its `run`.

mod aleph;
mod algebra;
mod ambitg;
mod aminol;
mod archive;
mod asm;
mod completions;
mod console;
mod conversation;
mod devices;
mod encoding;
mod failure;
mod filter;
mod gpm;
mod hardware;
mod line_editor;
mod lowl;
mod machine;
mod man;
mod ml1;
mod run;
mod scan;
mod script;
mod tape;
mod tape_options;
mod tapes;
mod transput;
mod unravel;

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::host::files;
pub(crate) use failure::{Failure, Status};

/// The Elliott 903 of 1965, with the GPM, LOWL, SIR, ALGEBRA and ML/I running on it
#[derive(Parser)]
#[command(name = "e903", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    #[command(flatten)]
    encoding: encoding::EncodingOption,
}

const AFTER_HELP: &str = "\
Example:
  echo '$BAR,*,6,7;' | e903 gpm

Exit status:
  0  done
  1  your program or text is at fault
  2  the command line is wrong, or a file cannot be read or written
  3  the machine stopped abnormally";

#[derive(Subcommand)]
enum Command {
    Gpm(gpm::Args),
    Ml1(ml1::Args),
    Algebra(algebra::Args),
    Lowl(lowl::Args),
    Aleph(aleph::Args),
    Aminol(aminol::Args),
    Scan(scan::Args),
    Unravel(unravel::Args),
    Ambitg(ambitg::Args),
    Algol(archive::AlgolArgs),
    Fortran(archive::FortranArgs),
    Run(run::Args),
    Asm(asm::Args),
    Tape(tape::Args),
    Tapes(tapes::Args),
    Script(script::Args),
    Console(console::Args),
    Transput(Box<transput::Args>),
    Completions(completions::Args),
    Man(man::Args),
}

impl Command {
    fn run(self) -> Result<(), Failure> {
        match self {
            Command::Gpm(args) => gpm::run(args),
            Command::Ml1(args) => ml1::run(args),
            Command::Algebra(args) => algebra::run(args),
            Command::Lowl(args) => lowl::run(args),
            Command::Aleph(args) => aleph::run(args),
            Command::Aminol(args) => aminol::run(args),
            Command::Scan(args) => scan::run(args),
            Command::Unravel(args) => unravel::run(args),
            Command::Ambitg(args) => ambitg::run(args),
            Command::Algol(args) => archive::algol(args),
            Command::Fortran(args) => archive::fortran(args),
            Command::Run(args) => run::run(args),
            Command::Asm(args) => asm::run(args),
            Command::Tape(args) => tape::run(args),
            Command::Tapes(args) => tapes::run(args),
            Command::Script(args) => script::run(args),
            Command::Console(args) => console::run(args),
            Command::Transput(args) => transput::run(*args),
            Command::Completions(args) => completions::run(args),
            Command::Man(args) => man::run(args),
        }
    }
}

/// Obeys the process's command line.
pub fn main() -> ExitCode {
    let Cli { command, encoding } = Cli::parse();
    let has_screen = matches!(command, Command::Console(_));
    let Err(failure) = encoding.apply(has_screen, || command.run()) else {
        return ExitCode::SUCCESS;
    };
    if let Some(report) = failure.report {
        tell(report);
    }
    ExitCode::from(failure.status as u8)
}

/// Writes to standard output. Unlike `print!`, it does not panic when a pipe is closed.
pub(crate) fn print(text: impl AsRef<[u8]>) -> Result<(), Failure> {
    Ok(files::write(Path::new(files::STANDARD), text.as_ref())?)
}

/// Writes a line to standard error, with no character that could drive a terminal.
pub(crate) fn tell(message: impl Display) {
    // If standard error is closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

/// The text, less any character that could drive a terminal.
pub(crate) fn printable(text: impl Display) -> String {
    let harmful = |c: char| c.is_control() && c != '\n' && c != '\t';
    text.to_string().replace(harmful, "\u{fffd}")
}

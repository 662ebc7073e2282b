//! `e903 aleph`

use std::path::{Path, PathBuf};

use super::{Failure, tell};
use crate::compilers::aleph::{self, Program};
use crate::host::DISK;

/// Check, translate, build or run a program in ALEPH
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  e903 aleph check tapes/examples/hello.ale")]
pub(super) struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Report a program's errors and warnings, and build nothing
    #[command(after_help = "Example:\n  e903 aleph check tapes/examples/hello.ale")]
    Check {
        /// The ALEPH program; - is standard input
        file: PathBuf,
    },
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    match args.action {
        Action::Check { file } => check(&file).map(drop),
    }
}

/// Reads and checks a program, and shows its warnings.
fn check(file: &Path) -> Result<Program, Failure> {
    let fetch = |path: &Path| aleph::read_source(DISK, path).map_err(|error| error.to_string());
    let program = Program::check(&aleph::read_source(DISK, file)?, &fetch)?;
    for warning in &program.warnings {
        tell(format!("{warning}\n"));
    }
    Ok(program)
}

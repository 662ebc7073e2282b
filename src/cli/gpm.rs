//! `e903 gpm`

use std::path::PathBuf;

use super::session::MachineOptions;
use super::{Failure, filter};
use crate::catalogue::Shelf;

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
    let (tape, inputs) = (
        Shelf::BuiltIn.tape("gpm")?,
        filter::or_standard_input(args.files),
    );
    args.machine.operate(&inputs, &[], |operator| {
        filter::gpm(operator, &tape, &inputs)
    })
}

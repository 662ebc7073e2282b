//! `e903 ml1`

use std::path::PathBuf;

use super::machine::MachineOptions;
use super::{Failure, filter};
use crate::systems::ML1;

#[derive(clap::Args)]
#[command(about = ML1.summary(), long_about = ML1.help, after_help = "\
Examples:
  e903 ml1 tapes/examples/loops.ml1
  e903 ml1 macros.ml1 text.txt --store 64K > result.txt")]
pub(super) struct Args {
    /// The files to read, as one text [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    filter: filter::FilterOptions,

    #[command(flatten)]
    machine: MachineOptions,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    filter::command(
        ML1.job(),
        args.files,
        args.filter,
        args.machine.for_system(&ML1),
    )
}

//! `e903 gpm`

use std::path::PathBuf;

use super::machine::MachineOptions;
use super::{Failure, filter};
use crate::systems::GPM;

#[derive(clap::Args)]
#[command(about = GPM.summary(), long_about = GPM.help, after_help = "\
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
    filter::command(&GPM, args.files, args.machine)
}

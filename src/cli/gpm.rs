//! `e903 gpm`

use std::path::PathBuf;

use super::Failure;
use super::filter::{self, FilterOptions};
use super::machine::MachineOptions;
use crate::systems::gpm::{self, WarningCharacters};
use crate::systems::{GPM, GPM_1965};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Dialect {
    /// As on the 903 in 1976: $ and ?, with COND, LEG and tracing
    Thimbleby,
    /// As published in 1965: § and ~, with BIN and DEC
    Strachey,
}

#[derive(clap::Args)]
#[command(about = GPM.summary(), long_about = GPM.help, after_help = "\
Examples:
  echo '$DEF,TWICE,<?1?1>;$TWICE,ha;' | e903 gpm
  echo '§DEF,TWICE,<~1~1>;§TWICE,ha;' | e903 gpm --dialect strachey
  e903 gpm macros.gpm page.html --warning-characters '«|¦~ »§' --store 64K > result.html")]
pub(super) struct Args {
    /// The files to read, as one text [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Whose GPM the text is written for
    #[arg(long, value_enum, default_value = "thimbleby")]
    dialect: Dialect,

    /// Seven characters to use in place of <,;?!>$ and in that order; a space means none
    #[arg(long, value_name = "CHARS", allow_hyphen_values = true)]
    warning_characters: Option<WarningCharacters>,

    #[command(flatten)]
    filter: FilterOptions,

    #[command(flatten)]
    machine: MachineOptions,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let system = match args.dialect {
        Dialect::Thimbleby => &GPM,
        Dialect::Strachey => &GPM_1965,
    };
    let job = gpm::job(system, args.warning_characters);
    filter::command(
        job,
        args.files,
        args.filter,
        args.machine.for_system(system),
    )
}

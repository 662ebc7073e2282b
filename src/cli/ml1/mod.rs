//! `e903 ml1`

mod input;
mod modern;
mod output;

use std::path::PathBuf;

use super::filter::{self, FilterOptions};
use super::machine::MachineOptions;
use super::{Failure, Status, tell};
use crate::systems::{ML1, ML1_MODERN, ml1};

#[derive(clap::Args)]
#[command(about = ML1.summary(), long_about = ML1.help, after_help = "\
Examples:
  e903 ml1 tapes/examples/loops.ml1
  e903 ml1 macros.ml1 text.txt --store 64K > result.txt
  e903 ml1 --dialect modern program.ml1 data.txt -o result.txt -l listing.txt")]
pub(super) struct Args {
    /// The files to read: as one text in 1976, and as input streams 1 to 5 in the modern dialect
    /// [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Which ML/I the text is written for
    #[arg(long, value_enum, default_value = "1976", ignore_case = true)]
    dialect: Dialect,

    #[command(flatten)]
    filter: FilterOptions,

    #[command(flatten)]
    outputs: modern::OutputOptions,

    #[command(flatten)]
    machine: MachineOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Dialect {
    /// That of Thimbleby's report, which runs in 8K
    #[value(name = "1976")]
    Of1976,
    /// That of Bob Eager's version, with streams and character variables; the store is 64K
    Modern,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    match args.dialect {
        Dialect::Modern => modern::run(
            filter::or_standard_input(args.files),
            args.outputs,
            args.filter,
            args.machine.for_system(&ML1_MODERN),
        ),
        Dialect::Of1976 if args.outputs.paths().next().is_some() => Err(Failure::new(
            Status::Usage,
            "-o, -d and -l need --dialect modern; the 1976 dialect writes to standard output",
        )),
        Dialect::Of1976 => {
            let (job, sign) = ml1::advised_job(args.files.len() > 1);
            let machine = args.machine.for_system(&ML1);
            let result = filter::command(job, args.files, args.filter, machine);
            if let Some(sign) = sign.get() {
                tell(format!(
                    "note: this text {sign}, so it may be written for today's ML/I; \
                     try --dialect modern"
                ));
            }
            result
        }
    }
}

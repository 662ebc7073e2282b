//! `e903 ml1`

use std::path::PathBuf;

use super::session::MachineOptions;
use super::{Failure, filter};
use crate::catalogue::Shelf;

/// Expand text with our rewriting of Brown's ML/I macro processor
///
/// The result goes to standard output, and error messages to standard error.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 ml1 tapes/examples/loops.ml1
  e903 ml1 macros.ml1 text.txt --store 64K > result.txt")]
pub(super) struct Args {
    /// The files to read, as one text [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    machine: MachineOptions,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let (tape, inputs) = (
        Shelf::BuiltIn.tape("ml1")?,
        filter::or_standard_input(args.files),
    );
    args.machine.operate(&inputs, &[], |operator| {
        filter::lowl(operator, "ml1", &tape, &inputs)
    })
}

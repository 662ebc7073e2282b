//! `e903 algebra`

use std::path::PathBuf;

use super::conversation::Conversation;
use super::session::MachineOptions;
use super::{Failure, filter};
use crate::catalogue::Shelf;
use crate::operator::interface::CONVERSATION;

/// Define operators by their tables, and tabulate expressions, with our rewriting of Brown's ALGEBRA
///
/// At a terminal, lines can be edited and recalled, Ctrl-C breaks in, and Ctrl-D ends.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 algebra
  e903 algebra tapes/examples/logic.in")]
pub(super) struct Args {
    /// What is to be typed [default: standard input]
    file: Option<PathBuf>,

    #[command(flatten)]
    machine: MachineOptions,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let tape = Shelf::BuiltIn.tape("algebra")?;
    let conversation = Conversation::new(args.file.as_deref())?;
    args.machine.operate(args.file.as_slice(), &[], |operator| {
        filter::load(operator, "algebra", &tape, &CONVERSATION)?;
        conversation.hold(operator)
    })
}

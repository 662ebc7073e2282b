//! `e903 algebra`

use std::path::PathBuf;

use super::Failure;
use super::conversation::Conversation;
use super::machine::MachineOptions;
use crate::systems::ALGEBRA;

#[derive(clap::Args)]
#[command(about = ALGEBRA.summary(), long_about = ALGEBRA.help, after_help = "\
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
    let conversation = Conversation::new(args.file.as_deref())?;
    let machine = args.machine.for_system(&ALGEBRA);
    machine.operate(args.file.as_slice(), &[], |operator| {
        conversation.hold(operator, ALGEBRA.job())
    })
}

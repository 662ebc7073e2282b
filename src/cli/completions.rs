//! `e903 completions`

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Failure};

/// Print a script that makes a shell complete e903's commands
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  e903 completions bash > ~/.local/share/bash-completion/completions/e903")]
pub(super) struct Args {
    /// The shell that will read the script
    shell: Shell,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "e903", &mut script);
    super::print(script)
}

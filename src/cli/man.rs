//! `e903 man`

use std::fs;
use std::path::PathBuf;

use clap::CommandFactory;
use clap_mangen::Man;

use super::{Cli, Failure};
use crate::{host::files, tape};

/// Print the man page, or write one for every command
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 man | man -l -
  e903 man --output ~/.local/share/man/man1")]
pub(super) struct Args {
    /// Write e903.1, e903-run.1 and the rest into this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let command = Cli::command();
    let written = match &args.output {
        Some(folder) => {
            fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(command, folder))
        }
        None => Man::new(command).render(&mut std::io::stdout()),
    };
    let name = args.output.as_deref().map(files::name);
    let name = name.as_deref().unwrap_or("standard output");
    Ok(written.map_err(|cause| tape::Error::write(name, cause))?)
}

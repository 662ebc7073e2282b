//! `e903 man`

use std::path::{Path, PathBuf};

use clap::{Command, CommandFactory};
use clap_mangen::Man;

use super::{Cli, Failure, print};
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
    let mut command = Cli::command();
    let Some(folder) = &args.output else {
        return print(render(&Man::new(command))?);
    };
    command = command.disable_help_subcommand(true);
    command.build();
    write_pages(command, folder)
}

fn render(page: &Man) -> Result<Vec<u8>, tape::Error> {
    let mut text = Vec::new();
    let rendered = page.render(&mut text);
    rendered.map_err(|cause| tape::Error::write(&page.get_filename(), cause))?;
    Ok(text)
}

/// Writes the page of `command`, and those of the commands below it.
fn write_pages(command: Command, folder: &Path) -> Result<(), Failure> {
    for below in command.get_subcommands().filter(|c| !c.is_hide_set()) {
        write_pages(below.clone(), folder)?;
    }
    let page = Man::new(command);
    let path = folder.join(page.get_filename());
    files::create_parent(&path)?;
    Ok(files::write(&path, &render(&page)?)?)
}

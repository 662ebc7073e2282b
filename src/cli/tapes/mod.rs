//! `e903 tapes`

mod rebuild;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{Failure, Status, print, tell};
use crate::catalogue;
use crate::host::tapes;
use crate::systems::build::SourceTree;
use crate::systems::{self, Entry, LoopStop, System};
use crate::tape::{Error, Tape};
use crate::{host::files, operator};

/// List the built-in tapes, or write them out with their sources and examples
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 tapes
  e903 tapes gpm
  e903 tapes --output elliott")]
pub(super) struct Args {
    /// Show the entries, stops and sources of these tapes; or rebuild or check only these
    #[arg(value_name = "NAME", value_parser = program)]
    programs: Vec<&'static System>,

    /// Write aleph/, lowl/, sir/, symbols/ and tapes/ into this folder
    #[arg(
        short,
        long,
        value_name = "DIR",
        group = "action",
        conflicts_with = "programs"
    )]
    output: Option<PathBuf>,

    /// Remake tapes/ and symbols/ from the sources in the current folder
    #[arg(long, group = "action")]
    rebuild: bool,

    /// Fail if --rebuild would change a tape, or a symbol table that is there
    #[arg(long, group = "action")]
    check: bool,
}

fn program(name: &str) -> Result<&'static System, String> {
    systems::find(name).ok_or_else(|| format!("the built-in tapes are {}", names()))
}

fn names() -> String {
    catalogue::names().collect::<Vec<_>>().join(", ")
}

/// The self-loading tape that a command line names: a file, or else a built-in tape.
pub(crate) fn find(path: &Path) -> Result<Tape, Failure> {
    if let Some(program) = tapes::built_in(path) {
        return Ok(program.tape());
    }
    match tapes::read_binary(path) {
        Err(operator::Error::File(error @ Error::Read { .. })) if path.extension().is_none() => {
            let message = format!("{error}; the built-in tapes are {}", names());
            Err(Failure::new(Status::Usage, message))
        }
        read => Ok(read?),
    }
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    if let Some(folder) = &args.output {
        write_out(folder)
    } else if args.rebuild || args.check {
        rebuild::run(&args.programs, args.check)
    } else if args.programs.is_empty() {
        print(list())
    } else {
        let pages: Vec<String> = args.programs.into_iter().map(describe).collect();
        print(pages.join("\n"))
    }
}

fn list() -> String {
    let line = |program: &System| format!("{:12}{}\n", program.name, program.title);
    systems::all().map(line).collect()
}

fn describe(program: &System) -> String {
    let mut text = format!("{}: {}\n", program.name, program.title);
    for Entry {
        address, purpose, ..
    } in program.interface.entries
    {
        let _ = writeln!(text, "  entry {address:<5}{purpose}");
    }
    for LoopStop {
        address, meaning, ..
    } in program.interface.stops
    {
        let _ = writeln!(text, "  stop  {address:<5}{meaning}");
    }
    for path in program.recipe.sources() {
        let _ = writeln!(text, "  from  {path}");
    }
    text
}

/// Writes every built-in file, unless that would displace one that the user has changed.
fn write_out(folder: &Path) -> Result<(), Failure> {
    let mut wanted = Vec::new();
    for name in SourceTree::built_in_paths() {
        let (path, contents) = (folder.join(&name), SourceTree::BuiltIn.bytes(&name)?);
        match fs::read(&path) {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => wanted.push((path, contents)),
            Err(cause) => return Err(Error::write(&files::name(&path), cause).into()),
            Ok(found) if found == contents => {}
            Ok(_) => {
                let path = path.display();
                let message = format!(
                    "{path} differs from the built-in copy, so nothing has been written; \
                     move it away, or name another folder"
                );
                return Err(Failure::new(Status::Usage, message));
            }
        }
    }
    for (path, contents) in &wanted {
        files::create_parent(path)?;
        files::write(path, contents)?;
    }
    tell(format!(
        "wrote aleph/, lowl/, sir/, symbols/ and tapes/ in {}",
        folder.display()
    ));
    Ok(())
}

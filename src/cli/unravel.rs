//! `e903 unravel`

use std::path::{Path, PathBuf};

use super::conversation::Tapes;
use super::tape_options::TapeOptions;
use super::{Failure, Status, tell};
use crate::systems::UNRAVEL;
use crate::tape::{BLANK, Tape};
use crate::{host::files, tape::dump};

#[derive(clap::Args)]
#[command(about = UNRAVEL.summary(), long_about = UNRAVEL.help, after_help = "\
Example:
  e903 gpm tapes/examples/stuck.gpm --dump-store gpm.dump
  e903 unravel tapes/examples/gpm.unravel --dump gpm.dump")]
pub(super) struct Args {
    /// The dump tape that each IMAGE reads, made by --dump-store or the dumper
    #[arg(long, value_name = "FILE")]
    dump: Option<PathBuf>,

    #[command(flatten)]
    options: TapeOptions,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let dump = args.dump.as_deref();
    args.options.converse(&UNRAVEL, dump, |program| {
        Ok(Tapes {
            program,
            data: dump.map(read_dump).transpose()?,
            without_data: "give IMAGE its dump with --dump",
        })
    })
}

/// Damage is left for IMAGE to find, but its BAD DUMP would not explain a file of the wrong kind.
fn read_dump(path: &Path) -> Result<Tape, Failure> {
    let tape = Tape::read(path)?;
    let (name, remedy) = (files::name(path), "make one with `e903 run --dump-store`");
    let punched = tape.rows().iter().filter(|&&row| row != BLANK);
    let (good, bad): (Vec<u8>, Vec<u8>) = punched.partition(|row| dump::ROWS.contains(row));
    if good.is_empty() && bad.is_empty() {
        let message = format!("{name} is blank, and a dump is wanted; {remedy}");
        return Err(Failure::new(Status::Usage, message));
    }
    if bad.len() * 10 > good.len() {
        tell(format!("note: {name} does not look like a dump; {remedy}"));
    }
    Ok(tape)
}

//! `e903 scan`

use std::path::{Path, PathBuf};

use super::conversation::Tapes;
use super::tape_options::{self, TapeOptions};
use super::{Failure, tell};
use crate::host::DISK;
use crate::host::files;
use crate::systems::SCAN;
use crate::tape::{Format, MAX_ROWS, Tape, prose};

#[derive(clap::Args)]
#[command(about = SCAN.summary(), long_about = SCAN.help, after_help = "\
Examples:
  e903 scan tapes/examples/frequencies.scan --text tapes/examples/night-shift.txt
  e903 scan tapes/examples/frequencies.scan --text book.txt --store 64K")]
pub(super) struct Args {
    /// The text that each RUN reads. Curly quotes, dashes and accents are transliterated
    #[arg(long, value_name = "FILE")]
    text: Option<PathBuf>,

    #[command(flatten)]
    options: TapeOptions,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let text = args.text.as_deref();
    args.options.converse(&SCAN, text, |program| {
        let data = text.map(read_text).transpose()?;
        Ok(Tapes {
            program: program.or_else(|| data.clone()),
            data,
            without_data: "give RUN its text with --text",
        })
    })
}

fn read_text(path: &Path) -> Result<Tape, Failure> {
    let bytes = DISK.read_bytes(path, MAX_ROWS)?;
    let (tape, respelt) = prose::read(&files::name(path), bytes, Format::of(path))?;
    if let Some(respelt) = respelt {
        tell(format!("note: {}: {respelt}", files::name(path)));
    }
    Ok(tape_options::halted(tape))
}

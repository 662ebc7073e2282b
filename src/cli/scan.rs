//! `e903 scan`

use std::path::{Path, PathBuf};

use super::rack::{self, Rack};
use super::{Failure, tell};
use crate::files;
use crate::tape::{Tape, prose};

/// Count words, make concordances and analyse text, with our reconstruction of SCAN
///
/// At a terminal, lines can be edited and recalled, Ctrl-C breaks in, and Ctrl-D ends.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 scan tapes/examples/frequencies.scan --text tapes/examples/night-shift.txt
  e903 scan tapes/examples/frequencies.scan --text book.txt --store 64K")]
pub(super) struct Args {
    /// The text that each RUN reads. Curly quotes, dashes and accents are transliterated
    #[arg(long, value_name = "FILE")]
    text: Option<PathBuf>,

    #[command(flatten)]
    options: rack::Options,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let text = args.text.as_deref();
    args.options.converse("scan", text, |program| {
        let data = text.map(read_text).transpose()?;
        Ok(Rack {
            program: program.or_else(|| data.clone()),
            data,
            without_data: "the reader is out of tape: give RUN its text with --text",
        })
    })
}

fn read_text(path: &Path) -> Result<Tape, Failure> {
    let (tape, respelt) = prose::read(path)?;
    if let Some(respelt) = respelt {
        tell(format!("note: {}: {respelt}", files::name(path)));
    }
    Ok(rack::halted(tape))
}

//! `e903 tape show`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use super::Reading;
use crate::cli::{Failure, Status, print, tell};
use crate::host::files;
use crate::tools::inspect::{self, draw};

/// Draw a tape's holes, in the terminal or as SVG
///
/// The tape runs from left to right with track 1 at the top, so that legible titles can be read.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 tape show unknown.raw --rows 200
  e903 tape show gpm --svg gpm.svg")]
pub(super) struct Args {
    /// A file, or the name of a built-in tape
    tape: PathBuf,

    /// The first row to draw, counted from 0 [default: the first that is not blank]
    #[arg(long, value_name = "ROW")]
    start: Option<usize>,

    /// How many rows to draw [default: up to the last that is not blank]
    #[arg(long, value_name = "COUNT")]
    rows: Option<usize>,

    /// The rows in each strip [default: as many as fit the terminal, or 120 in SVG]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(1..))]
    width: Option<u16>,

    /// Write a life-size picture to this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,
}

/// Two full reels, which make some 40 MB of SVG.
const MOST_ROWS: usize = 240_000;

pub(super) fn run(args: Args) -> Result<(), Failure> {
    files::check_distinct([&args.tape], &args.svg)?;
    let tape = args.reading.read(&args.tape)?;
    let (name, length) = (files::name(&args.tape), tape.rows().len());
    let punched = inspect::punched_part(tape.rows());
    let start = args.start.unwrap_or(punched.start);
    let count = args.rows.unwrap_or(punched.end.saturating_sub(start));
    let Some(rest) = tape.rows().get(start..) else {
        let message = format!("{name} has only {length} rows; give a smaller --start");
        return Err(Failure::new(Status::Usage, message));
    };
    let rows = &rest[..count.min(rest.len())];
    if rows.len() > MOST_ROWS {
        let message = format!(
            "a picture may have at most {MOST_ROWS} rows, and {name} has {length}; \
             choose a part with --start and --rows"
        );
        return Err(Failure::new(Status::Usage, message));
    } else if rows.is_empty() {
        tell(format!("note: there are no holes to draw in {name}"));
    }
    match &args.svg {
        Some(path) => {
            let picture = draw::svg(rows, args.width.unwrap_or(120).into());
            Ok(files::write(path, picture.as_bytes())?)
        }
        None => {
            let width = args.width.unwrap_or_else(terminal_width);
            print(draw::text(rows, start, width.into()))
        }
    }
}

fn terminal_width() -> u16 {
    match io::stdout().is_terminal().then(crossterm::terminal::size) {
        Some(Ok((columns @ 2.., _))) => columns - 1,
        _ => 78,
    }
}

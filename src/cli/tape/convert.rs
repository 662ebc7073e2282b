//! `e903 tape convert`

use std::io::{self, Cursor, IsTerminal};
use std::path::PathBuf;

use super::{FormatName, Reading};
use crate::cli::{Failure, Status};
use crate::host::files;
use crate::tape::text::TextReader;
use crate::tape::{Format, Tape, Telecode};
use crate::tools::inspect::{self, Kind, title};

/// Copy a tape into another format, row for row
///
/// The extensions choose the formats: .bin and .rlb are decimal; .900, .txt, .903 and .920 are
/// text; .raw, .scb and any unknown extension are raw rows.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 tape convert program.scb program.bin
  e903 tape convert gpm gpm.raw --title 'GPM 8K'
  e903 tape convert image.raw source.txt --text")]
pub(super) struct Args {
    /// A file, or the name of a built-in tape
    tape: PathBuf,

    /// The file to write, or `-` for standard output
    #[arg(value_name = "OUTPUT", required_unless_present = "output")]
    target: Option<PathBuf>,

    /// The same as OUTPUT
    #[arg(short, long, value_name = "FILE", conflicts_with = "target")]
    output: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,

    /// Write in this format, whatever the extension
    #[arg(long, value_name = "FORMAT")]
    to: Option<FormatName>,

    /// Keep only the characters, without title, blanks and erases, in the output's telecode
    #[arg(long)]
    text: bool,

    /// Punch these words in front, in holes that can be read by eye
    #[arg(long, value_name = "WORDS")]
    title: Option<String>,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let target = args.target.or(args.output).unwrap_or_default();
    files::check_distinct([&args.tape], [&target])?;
    let format = match args.to {
        Some(name) => name.into(),
        None if args.text && files::is_standard(&target) => Format::Text(Telecode::T900),
        None => Format::of(&target),
    };
    if format == Format::Raw && files::is_standard(&target) && io::stdout().is_terminal() {
        let message = "raw rows are not for a terminal; name a file, or add --to decimal or --text";
        return Err(Failure::new(Status::Usage, message));
    }
    let mut tape = args.reading.read(&args.tape)?;
    if args.text {
        let name = files::name(&args.tape);
        tape = recode(&name, &tape, args.reading.format(&args.tape), format)?;
    }
    if let Some(words) = &args.title {
        let title = title::punch(words).map_err(|lacking| {
            let message = format!(
                "a title cannot have {lacking:?}; use letters, digits, spaces and . , : - + = / ( ) _"
            );
            Failure::new(Status::Usage, message)
        })?;
        tape = [&title, tape.rows()].concat().into();
    }
    Ok(files::write(&target, &tape.encode(format))?)
}

/// The characters of a tape that came in one format, punched afresh for another.
fn recode(name: &str, tape: &Tape, from: Format, to: Format) -> Result<Tape, Failure> {
    let survey = inspect::survey(tape.rows());
    let to = match to {
        Format::Text(telecode) => telecode,
        _ => Telecode::T900,
    };
    let from = match (from, survey.kind) {
        (Format::Text(telecode), _) => telecode,
        (_, Kind::Text(text)) if text.telecode == Telecode::T920 => Telecode::T920,
        // Only the file's name can tell the 903 code from the 900 code.
        (_, Kind::Text(_) | Kind::Blank) if to == Telecode::T903 => to,
        (_, Kind::Text(_) | Kind::Blank) => Telecode::T900,
        _ => {
            let message = format!("{name} is not text; leave out --text to copy its rows");
            return Err(Failure::new(Status::Usage, message));
        }
    };
    let rows = &tape.rows()[survey.title.map_or(0, |title| title.end)..];
    let text = Tape::from(rows.to_vec()).to_text(from);
    if (from, to) == (Telecode::T920, Telecode::T900) {
        // This reader knows the 920 code's overprinted characters.
        let rows = TextReader::new(name, Cursor::new(text), Format::Text(from))?;
        let rows: Result<Vec<u8>, _> = rows.without_final_newline().collect();
        return Ok(rows?.into());
    }
    Ok(Tape::decode(name, text.as_bytes(), Format::Text(to))?)
}

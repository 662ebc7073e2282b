//! `e903 tape info`

use std::path::{Path, PathBuf};

use super::Reading;
use crate::cli::{Failure, print, printable, tell};
use crate::host::DISK;
use crate::machine::ReaderMode;
use crate::tape::sniff::Content;
use crate::tape::{Error, Format, Tape, Telecode};
use crate::tools::inspect::{self, Ending, Kind, Loader, Program, SumCheck, Text};
use crate::{host::files, systems};

/// Say what a tape holds: text and its code, or a program with its loader, addresses and sum-check
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  e903 tape info unknown.raw")]
pub(super) struct Args {
    /// Files, or the names of built-in tapes
    #[arg(value_name = "TAPE", required = true)]
    tapes: Vec<PathBuf>,

    #[command(flatten)]
    reading: Reading,
}

/// Ten rows to the inch.
const ROWS_IN_FOOT: f64 = 120.0;

/// The most items of a list that are spelt out.
const LONGEST_LIST: usize = 12;

type Facts = Vec<(&'static str, String)>;

pub(super) fn run(args: Args) -> Result<(), Failure> {
    files::check_distinct(&args.tapes, [files::STANDARD])?;
    let (mut result, mut gap) = (Ok(()), "");
    for path in &args.tapes {
        match read(path, &args.reading) {
            Ok((tape, format)) => {
                let line = |(heading, fact)| format!("  {heading:11}{fact}\n");
                let lines: String = facts(&tape, format).into_iter().map(line).collect();
                print(format!("{gap}{}\n{lines}", printable(files::name(path))))?;
                gap = "\n";
            }
            Err(error) => {
                let failure = Failure::from(error);
                failure.report.iter().for_each(tell);
                result = Err(Failure::silent(failure.status));
            }
        }
    }
    result
}

/// The tape, and the format that it turned out to be in: an unknown file may be misnamed.
fn read(path: &Path, reading: &Reading) -> Result<(Tape, Format), Error> {
    let format = reading.format(path);
    let tape = match reading.read(path) {
        Err(Error::Misnamed { .. }) if reading.from.is_none() => {
            return Ok((DISK.read_tape(path, Format::Raw)?, Format::Raw));
        }
        read => read?,
    };
    if format == Format::Raw
        && reading.from.is_none()
        && matches!(inspect::survey(tape.rows()).kind, Kind::OtherBinary)
        && matches!(Content::of(tape.rows()), Content::Text(_))
    {
        for format in [Format::Decimal, Format::Text(Telecode::T900)] {
            if let Ok(tape) = Tape::decode("", tape.rows(), format) {
                return Ok((tape, format));
            }
        }
    }
    Ok((tape, format))
}

fn facts(tape: &Tape, format: Format) -> Facts {
    let (rows, survey) = (tape.rows(), inspect::survey(tape.rows()));
    let held_as = match format {
        Format::Raw => "raw rows".to_owned(),
        Format::Decimal => "rows in decimal".to_owned(),
        Format::Text(telecode) => format!("text for the {telecode} telecode"),
    };
    let feet = rows.len() as f64 / ROWS_IN_FOOT;
    let length = format!("{}, {feet:.1} feet", counted(rows.len(), "row"));
    let mut facts = vec![("file", held_as), ("length", length)];
    if let Some(title) = survey.title {
        let (first, last) = (title.start, title.end - 1);
        let place = format!("rows {first}-{last}; read it with `e903 tape show`");
        facts.push(("title", place));
    }
    match survey.kind {
        Kind::Blank => facts.push(("holds", "nothing".into())),
        Kind::OtherBinary => {
            let holds = "binary that does not load itself, such as relocatable code";
            facts.push(("holds", holds.into()));
        }
        Kind::Text(text) => facts.extend(text_facts(&text, format)),
        Kind::SelfLoading(program) => {
            let holds = match systems::identify(tape) {
                Some(ours) => format!("a self-loading program, the built-in {}", ours.name),
                None => "a self-loading program".into(),
            };
            facts.push(("holds", holds));
            facts.extend(program_facts(&program));
        }
    }
    facts
}

fn text_facts(text: &Text, format: Format) -> Facts {
    let code = match (text.telecode, format) {
        (Telecode::T920, _) => "920",
        (_, Format::Text(Telecode::T903)) => "903",
        (_, Format::Text(Telecode::T900)) => "900",
        _ => "900 or 903",
    };
    let lines = counted(text.lines, "line");
    let halts = counted(text.halt_codes, "halt code");
    let parity = match text.misread.len() {
        0 => "even throughout".into(),
        1 => format!("odd in row {}", text.misread[0]),
        _ => format!("odd in rows {}", listed(&text.misread)),
    };
    let holds = format!("text in the {code} telecode: {lines}, {halts}");
    vec![("holds", holds), ("parity", parity)]
}

fn program_facts(program: &Program) -> Facts {
    let mut loader = match program.loader {
        Loader::Ours => "e903's own (SCB)".to_owned(),
        Loader::Elliott => "Elliott's (T22/T23), or a variant of it".to_owned(),
        Loader::Acd => "ACD's (two-pass SIR)".to_owned(),
        Loader::Private(length) => format!("its own, of {}", counted(length, "word")),
        Loader::Absent => "none but the initial instructions".to_owned(),
    };
    if program.mode == ReaderMode::One {
        loader += "; for reader mode 1";
    }
    if program.clears_store {
        loader += "; the store is cleared first";
    }
    let spell = |range: std::ops::RangeInclusive<_>| match range.into_inner() {
        (first, last) if first == last => format!("{first}"),
        (first, last) => format!("{first}-{last}"),
    };
    let ranges: Vec<String> = program.ranges().into_iter().map(spell).collect();
    let loads = match program.words.len() {
        0 => "nothing".into(),
        words => format!("{} at {}", counted(words, "word"), listed(&ranges)),
    };
    let entry = match program.ending {
        Ending::Enters(entry) => entry.to_string(),
        Ending::Waits(stop) => format!("none; loading ends in a loop stop at {stop}"),
        Ending::Truncated => "none; the tape is truncated".into(),
        Ending::Rejected => "none; the tape is corrupt".into(),
        Ending::Stopped(stop) => format!("none; {stop}"),
    };
    let sum_check = match program.sum_check {
        SumCheck::Holds => "holds".into(),
        SumCheck::Fails(None) => "fails".into(),
        SumCheck::Fails(Some(row)) => format!("fails, for a fault before row {row}"),
        SumCheck::NotReached => "not reached".into(),
        SumCheck::Unknown => "none found".into(),
    };
    let mut facts = vec![("loader", loader), ("loads", loads), ("entry", entry)];
    facts.push(("sum-check", sum_check));
    if program.unread > 0 && program.ending != Ending::Rejected {
        let rest = format!("{} that the loader leaves", counted(program.unread, "row"));
        facts.push(("then", rest));
    }
    facts
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// The items with commas between; of a long list, the first few and the last.
fn listed(items: &[impl ToString]) -> String {
    let mut shown: Vec<String> = items
        .iter()
        .take(LONGEST_LIST)
        .map(|i| i.to_string())
        .collect();
    if let [.., last] = items
        && items.len() > LONGEST_LIST
    {
        shown.truncate(LONGEST_LIST - 2);
        shown.push(format!("{} more", items.len() - shown.len() - 1));
        shown.push(last.to_string());
    }
    shown.join(", ")
}

//! Listing, printing, comparing, converting and deleting files.

use std::path::Path;

use super::devices::MODES;
use super::store::MAX_DIFFERENCES;
use super::{Outcome, Verb};
use crate::machine::ReaderMode;
use crate::script::args::Args;
use crate::script::fault::Problem;
use crate::script::transcript::style;
use crate::script::{Session, Sink, relocatable};
use crate::tape::print::Printer;
use crate::tape::{BLANK, Format, Tape, Telecode, sniff};
use crate::tools::inspect::{punched_part, title};

/// The blanks at each end of a tape that `TORAW` makes ready for a real punch.
const RAW_RUNOUT: [u8; 180] = [BLANK; 180];

pub(super) const VERBS: &[Verb] = &[
    Verb {
        names: &["CD", "CHANGEDIRECTORY", "CHANGEDIR"],
        usage: "CD [folder]",
        help: "Starts file names from this folder; alone, says where they start",
        obey: change_folder,
    },
    Verb {
        names: &["DEMOS"],
        usage: "DEMOS",
        help: "Changes to the nearest folder named DEMOS, searching upwards",
        obey: |session, args, _| change_to_nearest(session, args, "DEMOS"),
    },
    Verb {
        names: &["ARCHIVE"],
        usage: "ARCHIVE",
        help: "Changes to the nearest folder named SoftwareArchive, searching upwards",
        obey: |session, args, _| change_to_nearest(session, args, "SoftwareArchive"),
    },
    Verb {
        names: &["DIRECTORY", "DIR", "LISTDIRECTORY", "LS", "LD"],
        usage: "DIRECTORY",
        help: "Lists that folder",
        obey: |session, args, sink| {
            args.end()?;
            for name in session.folder.list(session.folder.current()) {
                sink.say(&name.to_string_lossy());
            }
            Ok(())
        },
    },
    Verb {
        names: &["DELETE", "DEL"],
        usage: "DELETE file",
        help: "Deletes a file, if there is one",
        obey: delete,
    },
    Verb {
        names: &["PRINT", "PR"],
        usage: "PRINT file [MODE1|MODE3]",
        help: "Shows a tape as text, as relocatable binary or as rows, whichever it is",
        obey: print,
    },
    Verb {
        names: &["COMPARE", "COMP"],
        usage: "COMPARE master copy",
        help: "Lists the rows at which two tapes differ, blanks at their ends apart",
        obey: compare,
    },
    Verb {
        names: &["REVERSE", "REV"],
        usage: "REVERSE file",
        help: "Turns a tape end for end, in its file",
        obey: |session, args, _| {
            let name = args.file()?;
            args.end()?;
            let mut rows = Vec::from(session.read_tape(name, Format::of(name))?);
            rows.reverse();
            session.write_file(name, &Tape::from(rows).encode(Format::of(name)))
        },
    },
    Verb {
        names: &["LEGIBLE", "LEG"],
        usage: "LEGIBLE file text",
        help: "Puts a legible header at the front of a tape, in its file",
        obey: add_header,
    },
    Verb {
        names: &["TOTELECODE", "TOTELE"],
        usage: "TOTELECODE file [900|903|920|ASCII]",
        help: "Writes a tape as text, in a file with the telecode for its extension; ASCII is \
               the 900 telecode in a .TXT file",
        obey: |session, args, _| {
            let name = args.file()?;
            let ascii = args.choice(&[("ASCII", Telecode::T900)]);
            let code = ascii
                .or_else(|| args.telecode())
                .unwrap_or(session.switches.telecode);
            let extension = ascii.map_or(code.to_string(), |_| "TXT".to_owned());
            let printer = Printer::new(code, style(session.switches.nonprinting));
            args.end()?;
            convert(session, name, &extension, |tape| {
                printer.print(tape.rows()).into_bytes()
            })
        },
    },
    Verb {
        names: &["TOBINARY", "TOBIN"],
        usage: "TOBINARY file",
        help: "Writes a tape as decimal rows, in a .BIN file",
        obey: |session, args, _| {
            let name = args.file()?;
            args.end()?;
            convert(session, name, "BIN", |tape| tape.encode(Format::Decimal))
        },
    },
    Verb {
        names: &["TORAW"],
        usage: "TORAW file",
        help: "Writes a tape as bytes, with 180 blanks at each end, in a .RAW file",
        obey: |session, args, _| {
            let name = args.file()?;
            args.end()?;
            convert(session, name, "RAW", |tape| {
                [&RAW_RUNOUT, without_runout(tape.rows()), &RAW_RUNOUT].concat()
            })
        },
    },
];

impl Session {
    pub(in crate::script) fn write_file(&mut self, name: &str, contents: &[u8]) -> Outcome {
        let file = self.output_file(name)?;
        if self.is_punching(&file) {
            self.detach_punch()?;
        }
        self.folder.write(&file, contents)
    }
}

/// What the reader passes on from each row, in this mode.
pub(super) fn as_read(tape: &Tape, mode: ReaderMode) -> Vec<u8> {
    tape.rows().iter().map(|&row| mode.value(row)).collect()
}

fn without_runout(rows: &[u8]) -> &[u8] {
    &rows[punched_part(rows)]
}

fn change_folder(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    if args.is_empty() {
        sink.say(&session.folder.current().to_string_lossy());
        return Ok(());
    }
    let name = args.file()?;
    args.end()?;
    session
        .folder
        .change_to(name)
        .map(|()| entered_folder(session))
}

fn change_to_nearest(session: &mut Session, args: &mut Args, name: &str) -> Outcome {
    args.end()?;
    session
        .folder
        .change_to_nearest(name)
        .map(|()| entered_folder(session))
}

/// A person can make any folder the current one. A script cannot widen its own bounds so.
fn entered_folder(session: &mut Session) {
    if session.is_typed() {
        session.folder.open_current();
    }
}

fn delete(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let name = args.file()?;
    args.end()?;
    let file = session.folder.resolve(name)?;
    session.folder.writable(&file)?;
    for number in session.handlers_of(&file) {
        session.discard_reel(number);
    }
    session.output_file(name)?;
    if session.is_punching(&file) {
        session.punch = None;
        session.operator.machine.take_punched();
    } else if !session.folder.exists(&file) {
        session.note(format!("there is no {name} to delete"), sink);
    }
    session.folder.delete(&file)
}

pub(super) fn print(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let name = args.file()?;
    let mode = args.choice(&MODES).unwrap_or(ReaderMode::Three);
    args.end()?;
    let format = Format::of(name);
    let tape = session.read_tape(name, format)?;
    let rows = without_runout(tape.rows());
    let code = match format {
        Format::Text(code) => Some(code),
        _ if sniff::is_image(rows) => Some(Telecode::T900),
        _ if rows.first().and_then(|&row| Telecode::T920.glyph(row)) == Some('\n') => {
            Some(Telecode::T920)
        }
        _ => None,
    };
    let text = match code {
        Some(code) => Printer::new(code, style(session.switches.nonprinting)).print(rows),
        None => relocatable::to_sir(&as_read(&tape, mode)).unwrap_or_else(|_| {
            String::from_utf8_lossy(&Tape::from(rows.to_vec()).encode(Format::Decimal)).into()
        }),
    };
    text.lines().for_each(|line| sink.say(line));
    Ok(())
}

fn compare(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let names = [args.file()?, args.file()?];
    args.end()?;
    let [master, copy] = names.map(|name| session.read_tape(name, Format::of(name)));
    let (master, copy) = (master?, copy?);
    let (master, copy) = (without_runout(master.rows()), without_runout(copy.rows()));
    let [first, second] = names;
    let rows = (1..).zip(master.iter().zip(copy));
    let mut differences = rows.filter(|(_, (ours, theirs))| ours != theirs);
    for (number, (ours, theirs)) in differences.by_ref().take(MAX_DIFFERENCES) {
        sink.say(&format!(
            "row {number}: {ours} in {first}, {theirs} in {second}"
        ));
    }
    if let more @ 1.. = differences.count() {
        sink.say(&format!("and {more} more rows differ"));
    }
    let (length, other) = (master.len(), copy.len());
    if master == copy {
        sink.say(&format!("{first} and {second} are the same {length} rows"));
    } else if length != other {
        sink.say(&format!(
            "{first} has {length} rows and {second} has {other}"
        ));
    }
    Ok(())
}

/// In a raw file the header is holes. In any other it is a picture, which the reader never sees.
fn add_header(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let (name, text) = (args.file()?, args.text());
    let holes = title::punch(&text)
        .map_err(|lacking| Problem::script(format!("a header cannot have {lacking:?}")))?;
    if text.trim().is_empty() {
        return Err(args.expected("some text"));
    }
    let (open, close) = match Format::of(name) {
        Format::Decimal => ("(", ")"),
        Format::Text(_) => ("<!", "!>"),
        Format::Raw => {
            let tape = session.read_tape(name, Format::Raw)?;
            return session.write_file(name, &[&holes, tape.rows()].concat());
        }
    };
    let line = |track: u8| {
        let mark = |row: &u8| if row >> track & 1 == 1 { 'O' } else { ' ' };
        let marks: String = without_runout(&holes).iter().map(mark).collect();
        format!("{open} Legible Header {marks} {close}\n")
    };
    let picture: String = (0..8).map(line).collect();
    let format = Format::of(name);
    let contents = session.read_tape(name, format)?.encode(format);
    session.write_file(name, &[picture.into_bytes(), contents].concat())
}

/// Writes a tape again, beside its file and under another extension.
fn convert(
    session: &mut Session,
    name: &str,
    extension: &str,
    encode: impl FnOnce(Tape) -> Vec<u8>,
) -> Outcome {
    let target = Path::new(name).with_extension(extension);
    let target = target.to_string_lossy();
    if target.eq_ignore_ascii_case(name) {
        return Err(Problem::script(format!(
            "{name} is a .{extension} file already"
        )));
    }
    let tape = session.read_tape(name, Format::of(name))?;
    session.write_file(&target, &encode(tape))
}

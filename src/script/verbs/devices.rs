//! Attaching files to the devices, and the switches of the paper-tape station.

use super::peripherals::{self, Peripheral};
use super::{Outcome, Verb};
use crate::machine::{Machine, ReaderMode, Select};
use crate::script::args::Args;
use crate::script::fault::Problem;
use crate::script::inline::{Inline, Input};
use crate::script::punch::Punch;
use crate::script::{Session, Sink};
use crate::systems;
use crate::tape::{BLANK, Format, Tape, Telecode};

/// The blanks that end a legible header.
const HEADER_GAP: usize = 22;

pub(super) const MODES: [(&str, ReaderMode); 3] = [
    ("MODE1", ReaderMode::One),
    ("MODE2", ReaderMode::Two),
    ("MODE3", ReaderMode::Three),
];

pub(super) const VERBS: &[Verb] = &[
    Verb {
        names: &["ATTACH", "AT"],
        usage: "ATTACH PTR|TTY FILE name|INLINE [900|903|920|BIN] [MODE1|MODE2|MODE3], \
                ATTACH PTP FILE name [900|903|920|LEGIBLE], ATTACH TTY CONSOLE, ATTACH PLT, \
                ATTACH MT handler file [WP], ATTACH CRD FILE name|INLINE [900|903], ATTACH LPR",
        help: "Gives the reader a tape, the keyboard its typing, the punch a file, a handler a \
               reel (WP fits its write ring) or the card reader a deck, or puts the line printer \
               on line. \
               An inline tape is the lines that follow, up to <!!>",
        obey: attach,
    },
    Verb {
        names: &["DETACH", "DE"],
        usage: "DETACH PTR|PTP|TTY|PLT|CRD|LPR, DETACH MT handler [file]",
        help: "Empties a device, writing the file of the punch or of a reel; starts a new sheet; \
               or puts the line printer in manual",
        obey: detach,
    },
    Verb {
        names: &["BOOT"],
        usage: "BOOT [PTR|tape]",
        help: "Loads a file, a built-in tape, or the tape in the reader, by jumping to 8181",
        obey: boot,
    },
    Verb {
        names: &["REWIND", "RW"],
        usage: "REWIND [PTR|CRD]",
        help: "Winds the reader's tape back to its start, or puts the whole deck back in the hopper",
        obey: |session, args, _| {
            let cards = args.choice(&[("PTR", false), ("CRD", true)]);
            args.end()?;
            if cards == Some(true) {
                return peripherals::rewind_cards(session);
            }
            session.operator.machine.reader_mut().seek(0);
            Ok(())
        },
    },
    Verb {
        names: &["SKIP"],
        usage: "SKIP",
        help: "Winds the reader's tape past a legible header",
        obey: skip,
    },
    Verb {
        names: &["SEND"],
        usage: "SEND \"text\"",
        help: "Types the text after whatever is waiting at the keyboard; \\n ends a line",
        obey: |session, args, _| {
            session.send(&args.text())?;
            session.set_live_keyboard(false);
            Ok(())
        },
    },
    Verb {
        names: &["SELECT", "SEL"],
        usage: "SELECT IN PTR|TTY|AUTO, SELECT OUT PTP|TTY|AUTO",
        help: "Sends both input orders, or both output orders, to one device",
        obey: select,
    },
    Verb {
        names: &["TELECODE", "TC"],
        usage: "TELECODE 900|903|920|ACD",
        help: "Sets the code of inline tapes, of typing and of the teleprinter",
        obey: |session, args, _| {
            session.switches.telecode = telecode(args)?;
            session.switches.teleprinter_code = session.switches.telecode;
            Ok(())
        },
    },
    Verb {
        names: &["TTYTELECODE", "TTY"],
        usage: "TTYTELECODE 900|903|920|ACD",
        help: "Sets the code of the teleprinter's printing alone",
        obey: |session, args, _| telecode(args).map(|c| session.switches.teleprinter_code = c),
    },
    Verb {
        names: &["NONPRINTING", "NP"],
        usage: "NONPRINTING ON|OFF",
        help: "Whether printed and punched text shows rows such as <! Halt !>; at first it does",
        obey: |session, args, _| {
            let on = switch(args)?;
            session.switches.nonprinting = on;
            if let Some(punch) = &mut session.punch {
                punch.set_nonprinting(session.operator.machine.punched().len(), on);
            }
            Ok(())
        },
    },
    Verb {
        names: &["NEWLINE", "NL"],
        usage: "NEWLINE ON|OFF",
        help: "Whether a typed line ends with line feed, as at first, or with carriage return",
        obey: |session, args, _| switch(args).map(|on| session.switches.newline = on),
    },
    Verb {
        names: &["RUNOUT"],
        usage: "RUNOUT ON|OFF",
        help: "Whether text for the reader gains 30 blank rows at each end",
        obey: |session, args, _| switch(args).map(|on| session.switches.runout = on),
    },
];

#[derive(Clone, Copy)]
enum Device {
    Reader,
    Punch,
    Keyboard,
    Plotter,
}

fn device(args: &mut Args) -> Result<Device, Problem> {
    let device = args.choice(&[
        ("PTR", Device::Reader),
        ("PTP", Device::Punch),
        ("TTY", Device::Keyboard),
        ("PLT", Device::Plotter),
    ]);
    device.ok_or_else(|| args.expected("PTR, PTP, TTY, PLT, MT, CRD or LPR"))
}

fn switch(args: &mut Args) -> Result<bool, Problem> {
    let on = args.on_or_off()?;
    args.end().map(|()| on)
}

fn telecode(args: &mut Args) -> Result<Telecode, Problem> {
    let code = args.telecode().ok_or_else(|| args.expected("a telecode"))?;
    args.end().map(|()| code)
}

/// The format that the next word names, if it names one.
fn format(args: &mut Args) -> Option<Format> {
    let binary = args.choice(&[("BIN", Format::Decimal), ("RAW", Format::Raw)]);
    binary.or_else(|| args.telecode().map(Format::Text))
}

/// A file's name, after the word FILE that SIM900 has and SIMH has not.
fn file<'a>(args: &mut Args<'a>) -> Result<&'a str, Problem> {
    args.keyword(&["FILE"]);
    args.file()
}

pub(super) fn file_unless_inline<'a>(args: &mut Args<'a>) -> Result<Option<&'a str>, Problem> {
    (!args.keyword(&["INLINE"])).then(|| file(args)).transpose()
}

impl Session {
    /// The tape in the file of this name or, failing that, the built-in tape.
    fn find_tape(&mut self, name: &str, format: Format) -> Result<Tape, Problem> {
        match systems::find(name) {
            Some(program) if !self.folder.exists(&self.folder.resolve(name)?) => Ok(program.tape()),
            _ => self.read_tape(name, format),
        }
    }
}

fn attach(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    // However wrong the rest of the line is, what follows INLINE is not to be obeyed.
    let mut ahead = *args;
    if ahead.word().is_some() && ahead.keyword(&["INLINE"]) {
        session.inline = Some(Inline::new(session.place.clone()));
    }
    if let Some(peripheral) = Peripheral::named(args) {
        return peripheral.attach(session, args);
    }
    match device(args)? {
        Device::Plotter => args.end().map(|()| session.new_sheet()),
        Device::Punch => attach_punch(session, args),
        Device::Keyboard if args.keyword(&["CONSOLE", "TTY"]) => {
            args.end().map(|()| release_keyboard(session))
        }
        device => attach_input(session, device, args),
    }
}

fn attach_input(session: &mut Session, device: Device, args: &mut Args) -> Outcome {
    let name = file_unless_inline(args)?;
    let stated = format(args);
    let mode = args.choice(&MODES).unwrap_or(match (name, stated) {
        (None, Some(Format::Text(Telecode::T920))) => ReaderMode::One,
        _ => ReaderMode::Three,
    });
    args.end()?;
    let input = match device {
        Device::Reader => Input::Reader(mode),
        _ => Input::Keyboard,
    };
    if let Some(name) = name {
        let format = stated.unwrap_or(Format::of(name));
        let tape = session.find_tape(name, format)?;
        session.mount(input, name, format, tape)?;
    } else if let Some(block) = &mut session.inline {
        let format = stated.unwrap_or(Format::Text(session.switches.telecode));
        block.destination = Some((input, format));
    }
    Ok(())
}

fn attach_punch(session: &mut Session, args: &mut Args) -> Outcome {
    if session.inline.is_some() {
        return Err(args.expected("FILE"));
    }
    let name = file(args)?;
    let legible = args.keyword(&["LEGIBLE"]);
    let format = (!legible).then(|| format(args).unwrap_or(Format::of(name)));
    args.end()?;
    session.detach_punch()?;
    let file = session.output_file(name)?;
    session.punch = Some(Punch::new(file, format, session.switches.nonprinting));
    Ok(())
}

fn release_keyboard(session: &mut Session) {
    session.operator.machine.keyboard_mut().mount([]);
    session.set_live_keyboard(true);
}

fn detach(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    if let Some(peripheral) = Peripheral::named(args) {
        return peripheral.detach(session, args);
    }
    let device = device(args)?;
    args.end()?;
    match device {
        Device::Reader => session.operator.machine.reader_mut().mount([]),
        Device::Punch => session.detach_punch()?,
        Device::Keyboard => release_keyboard(session),
        Device::Plotter => session.new_sheet(),
    }
    Ok(())
}

fn boot(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    args.keyword(&["PTR"]);
    if !args.is_empty() {
        attach_input(session, Device::Reader, args)?;
    }
    session.jump(Machine::INITIAL_ENTRY);
    Ok(())
}

fn skip(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    args.end()?;
    let reader = session.operator.machine.reader_mut();
    let rows = reader.remaining();
    let leader = rows.iter().take_while(|&&row| row == BLANK).count();
    let mut windows = rows[leader..].windows(HEADER_GAP);
    let Some(header) = windows.position(|rows| rows == [BLANK; HEADER_GAP]) else {
        let message = format!("the reader's tape has no header followed by {HEADER_GAP} blanks");
        return Err(Problem::script(message));
    };
    reader.seek(reader.position() + leader + header + HEADER_GAP);
    Ok(())
}

fn select(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let settings = session.operator.machine.settings_mut();
    let (switch, tape) = match args.choice(&[("IN", true), ("OUT", false)]) {
        Some(true) => (&mut settings.select_input, "PTR"),
        Some(false) => (&mut settings.select_output, "PTP"),
        None => return Err(args.expected("IN or OUT")),
    };
    let positions = [
        (tape, Select::Tape),
        ("TTY", Select::Teleprinter),
        ("AUTO", Select::Auto),
    ];
    let position = args.choice(&positions);
    let position = position.ok_or_else(|| args.expected(format!("{tape}, TTY or AUTO")))?;
    args.end().map(|()| *switch = position)
}

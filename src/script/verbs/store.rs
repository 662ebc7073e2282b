//! Reading and changing the registers and the store, and images of the store in files.

use std::fmt;

use super::{Outcome, Verb};
use crate::machine::{StopReason, StoreSize};
use crate::script::args::{Args, quote};
use crate::script::fault::{Kind, Problem};
use crate::script::{Session, Sink};
use crate::tape::Format;
use crate::word::{Address, Instruction, Word};

const MODULE: usize = StoreSize::MIN.words();

/// An image leaves out the locations that hold S and B.
const IMAGE_START: usize = 8;
const BYTES_A_WORD: usize = 4;

/// The most differences that a comparison lists.
pub(super) const MAX_DIFFERENCES: usize = 50;

pub(super) const VERBS: &[Verb] = &[
    Verb {
        names: &["DISPLAY", "D", "EXAMINE", "EX"],
        usage: "DISPLAY [A|Q|B|S|address [address]]",
        help: "Shows the registers, or one of them, or the store from one address to another",
        obey: display,
    },
    Verb {
        names: &["ENTER", "E", "DEPOSIT", "DEP"],
        usage: "ENTER A|Q|B|S|address [value]",
        help: "Puts the value on the keys, and the keys in a register or location",
        obey: enter,
    },
    Verb {
        names: &["CLEAR", "CL"],
        usage: "CLEAR [address]",
        help: "Clears the store, or the 8K module that has this address",
        obey: clear,
    },
    Verb {
        names: &["FIND", "F"],
        usage: "FIND value",
        help: "Shows the locations that hold the value",
        obey: find,
    },
    Verb {
        names: &["QCHECK", "QC"],
        usage: "QCHECK (from to O|I|F|B)...",
        help: "Lists parts of the store in SIR, as orders, integers, fractions or octal",
        obey: list,
    },
    Verb {
        names: &["PERT"],
        usage: "PERT first last",
        help: "Shows each location as two 8-bit characters, which is how Elliott's PERT packs text",
        obey: show_packed,
    },
    Verb {
        names: &["DUMPIMAGE", "DU"],
        usage: "DUMPIMAGE count file",
        help: "Writes an image of the store, from location 8 to just below count",
        obey: dump_image,
    },
    Verb {
        names: &["LOADIMAGE", "LO"],
        usage: "LOADIMAGE file",
        help: "Loads such an image",
        obey: |session, args, _| {
            let image = read_image(session, args)?;
            session.load(IMAGE_START, &image)
        },
    },
    Verb {
        names: &["VERIFYIMAGE", "VI"],
        usage: "VERIFYIMAGE file",
        help: "Lists the differences between an image and the store",
        obey: verify_image,
    },
    Verb {
        names: &["LOADMODULE", "LM"],
        usage: "LOADMODULE module file",
        help: "Loads a module from one of Don Hunter's files: two decimal numbers for each word",
        obey: load_module,
    },
];

/// Something that holds a word.
#[derive(Clone, Copy)]
pub(super) enum Holder {
    A,
    Q,
    B,
    S,
    Location(Address),
}

const REGISTERS: [(&str, Holder); 4] = [
    ("A", Holder::A),
    ("Q", Holder::Q),
    ("B", Holder::B),
    ("S", Holder::S),
];

impl fmt::Display for Holder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Holder::A => f.pad("A"),
            Holder::Q => f.pad("Q"),
            Holder::B => f.pad("B"),
            Holder::S => f.pad("S"),
            Holder::Location(address) => address.fmt(f),
        }
    }
}

fn location(index: usize) -> Holder {
    Holder::Location(Address::new(index as u16))
}

fn missing(address: Address) -> Problem {
    let reason = StopReason::MissingStore(address);
    Problem::new(
        Kind::Machine,
        format!("{reason}; ON fits more, as in ON 903 16K"),
    )
}

/// A word as an integer, in octal and as an instruction.
fn readings(word: Word) -> String {
    let order = Instruction::from(word);
    format!("{:+7}  &{:06o}  {order}", word.signed(), word.bits())
}

impl Session {
    pub(super) fn holder(&self, args: &mut Args) -> Result<Holder, Problem> {
        let register = args.choice(&REGISTERS);
        register.map_or_else(|| self.address(args).map(Holder::Location), Ok)
    }

    pub(super) fn fetch(&self, holder: Holder) -> Result<Word, Problem> {
        Ok(match holder {
            Holder::A => self.operator.machine.a(),
            Holder::Q => self.operator.machine.q(),
            Holder::B => self.operator.machine.b(),
            Holder::S => self.operator.machine.s().into(),
            Holder::Location(at) => self.operator.machine.read(at).ok_or_else(|| missing(at))?,
        })
    }

    fn put(&mut self, holder: Holder, word: Word) -> Outcome {
        match holder {
            Holder::A => self.operator.machine.set_a(word),
            Holder::Q => self.operator.machine.set_q(word),
            Holder::B => self.operator.machine.set_b(word),
            Holder::S => self
                .operator
                .machine
                .set_s(Address::new(word.bits() as u16)),
            Holder::Location(at) => self
                .operator
                .machine
                .write(at, word)
                .map_err(|_| missing(at))?,
        }
        Ok(())
    }

    /// Puts words in successive locations, or none if they do not all fit.
    fn load(&mut self, first: usize, words: &[Word]) -> Outcome {
        let size = self.operator.machine.store_size();
        if first + words.len() > size.words() {
            let last = first + words.len() - 1;
            let message = format!("location {last} is beyond the {size} of store; ON fits more");
            return Err(Problem::new(Kind::Machine, message));
        }
        let mut places = (first..).zip(words);
        places.try_for_each(|(index, &word)| self.put(location(index), word))
    }

    fn show(&self, holder: Holder, sink: &mut dyn Sink) -> Outcome {
        sink.say(&format!("{holder:>5}  {}", readings(self.fetch(holder)?)));
        Ok(())
    }

    pub(super) fn show_registers(&self, sink: &mut dyn Sink) -> Outcome {
        for holder in [Holder::A, Holder::Q, Holder::B] {
            self.show(holder, sink)?;
        }
        let (s, level) = (
            self.operator.machine.s(),
            self.operator.machine.level().number(),
        );
        let next = self.operator.machine.read(s).map(Instruction::from);
        let next = next.map_or(String::new(), |order| format!(", next {order}"));
        sink.say(&format!("    S  {s:7}  level {level}{next}"));
        Ok(())
    }

    /// `first`, `first last`, or SIMH's `first-last`.
    fn range(&self, args: &mut Args) -> Result<std::ops::RangeInclusive<usize>, Problem> {
        let joined = args.parse("", |word| {
            let (first, last) = word.split_once('-')?;
            let (first, last) = (self.parse_address(first)?, self.parse_address(last)?);
            Some((first, last)).filter(|_| self.parse_address(word).is_none())
        });
        let (first, last) = joined.or_else(|_| {
            let first = self.address(args)?;
            let last = if args.is_empty() {
                first
            } else {
                self.address(args)?
            };
            Ok::<_, Problem>((first, last))
        })?;
        if last < first {
            return Err(Problem::script(format!(
                "the range from {first} to {last} runs backwards"
            )));
        }
        Ok(first.index()..=last.index())
    }
}

fn display(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    if args.is_empty() {
        return session.show_registers(sink);
    }
    if let Some(register) = args.choice(&REGISTERS) {
        args.end()?;
        return session.show(register, sink);
    }
    let mut range = session.range(args)?;
    args.end()?;
    range.try_for_each(|index| session.show(location(index), sink))
}

fn enter(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let holder = session.holder(args)?;
    if !args.is_empty() {
        let value = session.value(args)?;
        args.end()?;
        session.operator.machine.settings_mut().keys = value;
    }
    session.put(holder, session.operator.machine.settings().keys)
}

fn clear(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let fitted = session.operator.machine.store_size().words();
    let (first, count) = match session.last_address(args)? {
        Some(address) => (address.index() / MODULE * MODULE, MODULE.min(fitted)),
        None => (0, fitted),
    };
    session.load(first, &vec![Word::ZERO; count])
}

fn find(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let value = session.value(args)?;
    args.end()?;
    let mut found = false;
    for holder in (0..session.operator.machine.store_size().words()).map(location) {
        if session.fetch(holder)? == value {
            session.show(holder, sink)?;
            found = true;
        }
    }
    if !found {
        sink.say(&format!("no location holds {value}"));
    }
    Ok(())
}

fn list(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    type Form = fn(Word) -> String;
    let forms: [(&str, Form); 4] = [
        ("O", |word| Instruction::from(word).to_string()),
        ("I", |word| format!("{:+}", word.signed())),
        ("B", |word| format!("&{:06o}", word.bits())),
        ("F", |word| match word.bits() {
            // SIR has no fraction for −1.
            Word::SIGN => "&400000".to_owned(),
            _ => format!("{:+.6}", f64::from(word.signed()) / f64::from(Word::SIGN))
                .replacen("0.", ".", 1),
        }),
    ];
    let mut next = None;
    while next.is_none() || !args.is_empty() {
        let range = session.range(args)?;
        let form = args
            .choice(&forms)
            .ok_or_else(|| args.expected("O, I, F or B"))?;
        if next.replace(range.end() + 1) != Some(*range.start()) {
            sink.say(&format!("^{}", range.start()));
        }
        for index in range {
            sink.say(&form(session.fetch(location(index))?));
        }
    }
    Ok(())
}

fn show_packed(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let range = session.range(args)?;
    args.end()?;
    for index in range {
        let bits = session.fetch(location(index))?.bits();
        let [high, low] = [(bits >> 8) as u8, bits as u8].map(|row| {
            let glyph = Some(char::from(row & 127)).filter(|glyph| !glyph.is_control());
            format!("{row:>3} {}", glyph.unwrap_or(' '))
        });
        sink.say(&format!("{index:>5}  {high}  {low}  &{bits:06o}"));
    }
    Ok(())
}

fn dump_image(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let count = args.number(IMAGE_START as i64..=StoreSize::MAX.words() as i64)?;
    let name = args.file()?;
    args.end()?;
    let mut bytes = Vec::new();
    for index in IMAGE_START..count as usize {
        bytes.extend(session.fetch(location(index))?.bits().to_le_bytes());
    }
    session.write_file(name, &bytes)
}

fn read_image(session: &mut Session, args: &mut Args) -> Result<Vec<Word>, Problem> {
    let name = args.file()?;
    args.end()?;
    let bytes = session.read_tape(name, Format::Raw)?;
    let word = |bytes: &[u8]| {
        let bits = u32::from_le_bytes(bytes.try_into().ok()?);
        (bits <= Word::MASK).then_some(Word::from_bits(bits))
    };
    let words: Option<Vec<Word>> = bytes.rows().chunks(BYTES_A_WORD).map(word).collect();
    let words = words.filter(|words| IMAGE_START + words.len() <= StoreSize::MAX.words());
    words.ok_or_else(|| Problem::file(format!("{name} is not an image written by DUMPIMAGE")))
}

fn verify_image(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let mut differences = 0;
    for (index, word) in (IMAGE_START..).zip(read_image(session, args)?) {
        let held = session.fetch(location(index))?;
        differences += usize::from(held != word);
        if held != word && differences <= MAX_DIFFERENCES {
            let (word, held) = (readings(word), readings(held));
            sink.say(&format!("{index:5}  image {word:26}  store {held}"));
        }
    }
    sink.say(&format!("words that differ from the image: {differences}"));
    Ok(())
}

fn load_module(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let (module, name) = (args.number(0..=7)?, args.file()?);
    args.end()?;
    let text = session
        .options
        .files
        .read_characters(&session.input_path(name)?)?;
    let (mut words, mut top) = (Vec::new(), None);
    for (number, line) in (1..).zip(text.lines()) {
        for item in line.split_whitespace() {
            let bound = if top.is_none() { 32 } else { MODULE as u32 };
            let Some(part) = item.parse::<u32>().ok().filter(|&part| part < bound) else {
                let message = format!("{} is not a number below {bound}", quote(item));
                return Err(Problem::file(format!("{name}:{number}: {message}")));
            };
            match top.take() {
                Some(top) => words.push(Word::from_bits(top << 13 | part)),
                None => top = Some(part),
            }
        }
    }
    if top.is_some() || words.len() > MODULE {
        let message = format!("{name} is not a module: that is at most {MODULE} pairs of numbers");
        return Err(Problem::file(message));
    }
    session.load(module as usize * MODULE, &words)
}

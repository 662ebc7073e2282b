//! What `ATTACH`, `DETACH`, `REWIND` and `SHOW` do for magnetic tape, cards and the line printer.

use super::Outcome;
use crate::machine::{Deck, DeviceFault, HandlerNumber, Machine, WriteRing};
use crate::script::Session;
use crate::script::args::Args;
use crate::script::fault::Problem;
use crate::script::inline::Input;
use crate::tape::{Format, Telecode};

#[derive(Clone, Copy)]
pub(super) enum Peripheral {
    MagneticTape,
    Cards,
    Printer,
}

impl Peripheral {
    /// Takes the next word, if it names one.
    pub fn named(args: &mut Args) -> Option<Peripheral> {
        args.choice(&[
            ("MT", Peripheral::MagneticTape),
            ("CRD", Peripheral::Cards),
            ("LPR", Peripheral::Printer),
        ])
    }

    pub fn attach(self, session: &mut Session, args: &mut Args) -> Outcome {
        let model = session.operator.machine.model();
        if !model.has_peripherals() {
            return Err(Problem::script(format!(
                "the {model} has no magnetic tape, card reader or line printer; use ON 903"
            )));
        }
        match self {
            Peripheral::MagneticTape => {
                let (number, name) = (handler(args)?, args.file()?);
                let ring = args.choice(&[("WP", WriteRing::Fitted)]);
                args.end()?;
                session.mount_reel(number, name, ring.unwrap_or(WriteRing::Absent))
            }
            Peripheral::Cards => attach_cards(session, args),
            Peripheral::Printer => {
                args.end()?;
                session
                    .operator
                    .machine
                    .line_printer_mut()
                    .set_on_line(true);
                Ok(())
            }
        }
    }

    pub fn detach(self, session: &mut Session, args: &mut Args) -> Outcome {
        let machine = &mut session.operator.machine;
        match self {
            Peripheral::MagneticTape => {
                let (number, name) = (handler(args)?, args.word());
                args.end()?;
                match name {
                    Some(name) => session.unmount_reel_to(number, name),
                    None => session.unmount_reel(number),
                }
            }
            Peripheral::Cards => args
                .end()
                .map(|()| drop(machine.card_reader_mut().unload())),
            Peripheral::Printer => args
                .end()
                .map(|()| machine.line_printer_mut().set_on_line(false)),
        }
    }
}

fn handler(args: &mut Args) -> Result<HandlerNumber, Problem> {
    args.parse("a handler from 0 to 3", |word| {
        HandlerNumber::new(word.parse().ok()?)
    })
}

fn attach_cards(session: &mut Session, args: &mut Args) -> Outcome {
    let name = super::devices::file_unless_inline(args)?;
    let stated = args.telecode();
    args.end()?;
    let code = match (stated, name.map(Format::of)) {
        (Some(code), _) | (None, Some(Format::Text(code))) => code,
        (None, Some(_)) => Telecode::T900,
        (None, None) => session.switches.telecode,
    };
    if code == Telecode::T920 {
        return Err(Problem::script(
            "a deck is text in the 900 or 903 telecode, not the 920",
        ));
    } else if let Some(name) = name {
        let deck = Deck::from_tape(name, &session.read_tape(name, Format::Text(code))?)?;
        session.operator.machine.card_reader_mut().load(deck);
    } else if let Some(block) = &mut session.inline {
        block.destination = Some((Input::Cards, Format::Text(code)));
    }
    Ok(())
}

pub(super) fn rewind_cards(session: &mut Session) -> Outcome {
    let reader = session.operator.machine.card_reader_mut();
    let deck = reader.unload();
    reader.load(deck.ok_or_else(|| Problem::script("the card reader has no deck to rewind"))?);
    Ok(())
}

/// A line for each of them that is in use.
pub(super) fn describe(machine: &Machine) -> Vec<String> {
    let reel = |number| {
        let handler = machine.magnetic_tape().handler(number)?;
        let (name, blocks) = (handler.reel().name(), handler.reel().block_count());
        let passed = handler.blocks_passed();
        let state = match (handler.is_in_manual(), handler.ring()) {
            (true, _) => "in manual",
            (false, WriteRing::Fitted) => "with its write ring",
            (false, WriteRing::Absent) => "without a write ring",
        };
        Some(format!(
            "handler {number}: {name}, {state}, after block {passed} of {blocks}"
        ))
    };
    let mut lines: Vec<String> = HandlerNumber::ALL.into_iter().filter_map(reel).collect();
    if let Some(deck) = machine.card_reader().deck() {
        let (fed, cards) = (machine.card_reader().cards_fed(), deck.cards().len());
        lines.push(format!("card reader: {fed} of {cards} cards fed"));
    }
    if machine.line_printer().is_on_line() {
        lines.push("line printer: on line".to_owned());
    }
    lines
}

/// What a script can do about a fault, to follow its message.
pub(in crate::script) fn advice(fault: DeviceFault) -> String {
    match fault {
        DeviceFault::NoTape(number) => format!("; ATTACH MT {number} file mounts one"),
        DeviceFault::PrinterInManual => "; ATTACH LPR puts it on line".to_owned(),
        DeviceFault::OutOfPaper => "; the program seems to be running away".to_owned(),
        _ => String::new(),
    }
}

//! Version 2 of the snapshot format: version 1, and the keys here. The names and shapes are the
//! format: never change them. A later release may add a key only if its absence has a meaning.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::v1::{self, time};
use super::{Contents, Notes};
use crate::machine::devices::cards::Passing;
use crate::machine::devices::magnetic_tape::{Direction, END_OF_REEL, OpenBlock, Parity};
use crate::machine::devices::peripherals::{Peripherals, Signals};
use crate::machine::{self, Deck, HandlerNumber, Machine, Reel, WriteRing};
use crate::time::Time;
use crate::word::{Address, Word};

/// The whole file's object. The two parts are read separately, each passing over the other's keys.
#[derive(Serialize)]
pub(super) struct File {
    #[serde(flatten)]
    first: v1::State,
    #[serde(flatten)]
    added: Added,
}

#[derive(Serialize, Deserialize)]
struct Added {
    polled: bool,
    multiplexor_shut: bool,
    signalled_again: bool,
    magnetic_tape: Controller,
    card_reader: CardReader,
    line_printer: LinePrinter,
    attached: Vec<String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    labels: BTreeMap<String, Vec<Address>>,
}

#[derive(Serialize, Deserialize)]
struct Controller {
    handlers: [Option<Handler>; 4],
    selected: u8,
    odd_parity: bool,
    interrupts_permitted: bool,
    outcome: u16,
    open_block: Option<Transfer>,
    due: u64,
    interrupt_at: Option<u64>,
}

#[derive(Serialize, Deserialize)]
struct Transfer {
    direction: Way,
    words: u32,
    by_block: bool,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Way {
    Read,
    Write,
    Mark,
}

#[derive(Serialize, Deserialize)]
struct Handler {
    name: String,
    write_ring: bool,
    manual: bool,
    blocks_passed: usize,
    distance: u32,
    rewound_at: u64,
    blocks: Vec<Block>,
}

#[derive(Serialize, Deserialize)]
struct Block {
    start: u32,
    odd_parity: bool,
    words: String,
}

#[derive(Serialize, Deserialize)]
struct Lines {
    enabled: bool,
    interrupt: bool,
    attention: bool,
}

#[derive(Serialize, Deserialize)]
struct CardReader {
    deck: Option<Vec<String>>,
    fed: usize,
    passing: Option<Card>,
    next_column_at: Option<u64>,
    signals: Lines,
    missed_transfer: bool,
    unfinished: bool,
}

#[derive(Serialize, Deserialize)]
struct Card {
    columns_arrived: u8,
    halves_read: u8,
}

#[derive(Serialize, Deserialize)]
struct LinePrinter {
    on_line: bool,
    signals: Lines,
    busy_until: Option<u64>,
    printed: Vec<String>,
}

impl File {
    pub(super) fn of(machine: &Machine, notes: &Notes) -> File {
        let peripherals = &machine.devices.peripherals;
        File {
            first: v1::State::of(machine, notes.program.as_deref()),
            added: Added {
                polled: machine.station.is_polled,
                multiplexor_shut: peripherals.is_shut,
                signalled_again: peripherals.signalled_again,
                magnetic_tape: Controller::of(&peripherals.tape),
                card_reader: CardReader::of(&peripherals.cards),
                line_printer: LinePrinter::of(&peripherals.printer),
                attached: machine.devices.saved_states(),
                labels: notes.labels.clone(),
            },
        }
    }
}

pub(super) fn read(body: &[u8]) -> Result<Contents, String> {
    let mut contents = v1::read(body)?;
    let added: Added = v1::parse(body)?;
    contents.machine.station.is_polled = added.polled;
    contents.machine.devices.peripherals = Peripherals {
        is_shut: added.multiplexor_shut,
        signalled_again: added.signalled_again,
        tape: added.magnetic_tape.restore()?,
        cards: added.card_reader.restore()?,
        printer: added.line_printer.restore()?,
    };
    (contents.attached, contents.notes.labels) = (added.attached, added.labels);
    Ok(contents)
}

fn require(holds: bool, fault: &str) -> Result<(), String> {
    holds.then_some(()).ok_or_else(|| fault.to_owned())
}

fn parity(odd: bool) -> Parity {
    if odd { Parity::Odd } else { Parity::Even }
}

impl Controller {
    fn of(tape: &machine::MagneticTape) -> Controller {
        Controller {
            handlers: (tape.handlers.each_ref()).map(|handler| handler.as_ref().map(Handler::of)),
            selected: tape.selected.get(),
            odd_parity: tape.parity == Parity::Odd,
            interrupts_permitted: tape.interrupts_permitted,
            outcome: tape.outcome as u16,
            open_block: tape.block.map(|block| Transfer {
                direction: match block.direction {
                    Direction::Read => Way::Read,
                    Direction::Write => Way::Write,
                    Direction::Mark => Way::Mark,
                },
                words: block.words as u32,
                by_block: block.by_block,
            }),
            due: tape.due.tenths(),
            interrupt_at: tape.interrupt_at.map(Time::tenths),
        }
    }

    fn restore(self) -> Result<machine::MagneticTape, String> {
        let [a, b, c, d] = (self.handlers).map(|handler| handler.map(Handler::restore).transpose());
        let selected = HandlerNumber::new(self.selected);
        let words = self.open_block.as_ref().map_or(0, |block| block.words);
        require(words < END_OF_REEL, "the open block is longer than a reel")?;
        Ok(machine::MagneticTape {
            handlers: [a?, b?, c?, d?],
            selected: selected.ok_or(format!("there is no handler {}", self.selected))?,
            parity: parity(self.odd_parity),
            interrupts_permitted: self.interrupts_permitted,
            outcome: self.outcome.into(),
            block: self.open_block.map(|block| OpenBlock {
                direction: match block.direction {
                    Way::Read => Direction::Read,
                    Way::Write => Direction::Write,
                    Way::Mark => Direction::Mark,
                },
                words: block.words as usize,
                by_block: block.by_block,
            }),
            due: time(self.due)?,
            interrupt_at: self.interrupt_at.map(time).transpose()?,
        })
    }
}

impl Handler {
    fn of(handler: &machine::Handler) -> Handler {
        let reel = &handler.reel;
        let blocks = reel.records().map(|record| Block {
            start: record.start,
            odd_parity: record.parity == Parity::Odd,
            words: v1::octal(reel.words(record, 0)),
        });
        Handler {
            name: reel.name().to_owned(),
            write_ring: handler.ring == WriteRing::Fitted,
            manual: handler.manual,
            blocks_passed: handler.blocks_passed,
            distance: handler.distance,
            rewound_at: handler.rewound_at.tenths(),
            blocks: blocks.collect(),
        }
    }

    fn restore(self) -> Result<machine::Handler, String> {
        const MISPLACED: &str = "a reel's blocks overlap, or go beyond its end";
        let (mut reel, mut end) = (Reel::blank(&self.name), 0);
        for block in &self.blocks {
            let digits = block.words.split_whitespace();
            let bits = digits.map(|digits| u32::from_str_radix(digits, 8));
            let words = bits.map(|bits| v1::word(bits.or(Err("a reel's words are not in octal"))?));
            let words: Vec<Word> = words.collect::<Result<_, _>>()?;
            require((end..END_OF_REEL).contains(&block.start), MISPLACED)?;
            reel.begin_block(block.start, parity(block.odd_parity));
            end = reel.extend_block(&words);
        }
        require(end <= END_OF_REEL, MISPLACED)?;
        let is_on_reel = self.blocks_passed <= self.blocks.len() && self.distance <= END_OF_REEL;
        require(is_on_reel, "a handler stands beyond the end of its reel")?;
        Ok(machine::Handler {
            reel,
            ring: match self.write_ring {
                true => WriteRing::Fitted,
                false => WriteRing::Absent,
            },
            manual: self.manual,
            blocks_passed: self.blocks_passed,
            distance: self.distance,
            rewound_at: time(self.rewound_at)?,
        })
    }
}

impl From<Signals> for Lines {
    fn from(signals: Signals) -> Lines {
        Lines {
            enabled: signals.enabled,
            interrupt: signals.interrupt,
            attention: signals.attention,
        }
    }
}

impl From<Lines> for Signals {
    fn from(lines: Lines) -> Signals {
        Signals {
            enabled: lines.enabled,
            interrupt: lines.interrupt,
            attention: lines.attention,
        }
    }
}

impl CardReader {
    fn of(reader: &machine::CardReader) -> CardReader {
        CardReader {
            deck: reader.deck.as_ref().map(|deck| deck.cards().to_vec()),
            fed: reader.fed,
            passing: reader.passing.map(|card| Card {
                columns_arrived: card.columns_arrived,
                halves_read: card.halves_read,
            }),
            next_column_at: reader.next_column_at.map(Time::tenths),
            signals: reader.signals.into(),
            missed_transfer: reader.missed_transfer,
            unfinished: reader.unfinished,
        }
    }

    fn restore(self) -> Result<machine::CardReader, String> {
        let cards = self.deck.as_ref().map_or(0, Vec::len);
        require(
            self.fed <= cards,
            "more cards have been fed than the deck has",
        )?;
        let is_on_card = |card: &Card| card.columns_arrived <= 80 && card.halves_read < 160;
        require(
            self.passing.iter().all(is_on_card),
            "a card has only 80 columns",
        )?;
        let deck = |cards: Vec<String>| Deck::from_cards(&cards).ok_or("a card cannot be punched");
        Ok(machine::CardReader {
            deck: self.deck.map(deck).transpose()?,
            fed: self.fed,
            passing: self.passing.map(|card| Passing {
                columns_arrived: card.columns_arrived,
                halves_read: card.halves_read,
            }),
            next_column_at: self.next_column_at.map(time).transpose()?,
            signals: self.signals.into(),
            missed_transfer: self.missed_transfer,
            unfinished: self.unfinished,
        })
    }
}

impl LinePrinter {
    fn of(printer: &machine::LinePrinter) -> LinePrinter {
        let text: String = printer.paper.since(0).collect();
        LinePrinter {
            on_line: printer.on_line,
            signals: printer.signals.into(),
            busy_until: printer.busy_until.map(Time::tenths),
            printed: text.lines().map(str::to_owned).collect(),
        }
    }

    fn restore(self) -> Result<machine::LinePrinter, String> {
        let mut paper = machine::Roll::default();
        for line in &self.printed {
            require(
                !line.contains(char::is_control),
                "a printed line has a control character",
            )?;
            line.chars()
                .chain(['\n'])
                .for_each(|glyph| paper.push(glyph));
        }
        Ok(machine::LinePrinter {
            on_line: self.on_line,
            signals: self.signals.into(),
            busy_until: self.busy_until.map(time).transpose()?,
            paper,
        })
    }
}

//! Laying elements out in the store.

use std::fmt::Write;
use std::mem;

use super::assembly::{Assembly, Origin, Placement, Scope, Symbol};
use super::element::{Base, Element, Name, Operand, Reference, add_to_address, displace};
use super::fault::{Code, Fault, Faults, Line, Span};
use super::image::{Image, Slot};
use super::names::{Definition, Dictionary, NameId};
use super::obey::Registers;
use super::parser::Parser;
use super::pool::Pool;
use super::{Dialect, INITIAL_INSTRUCTIONS, MODULE};
use crate::source::Source;
use crate::word::{Address, Instruction, Word};

// The option bits that we heed.
const LIST_LABELS: u32 = 1;
const LOAD_AND_GO: u32 = 2;
const TO_UPPER_STORE: u32 = 8;
const TO_ORIGIN: u32 = 16;
/// Our addition: from here on, words may go anywhere in the largest store.
const WHOLE_STORE: u32 = 1024;

const ELLIOTT_ORIGIN: u32 = 32;
const ACD_ORIGIN: u32 = 8;

pub(super) fn assemble(sources: &[Source], dialect: Dialect) -> Result<Assembly, Faults> {
    let mut assembler = Assembler::new(sources, dialect);
    let mut ended = false;
    let mut last = Span::default();
    while let Some((element, span)) = assembler.parser.next_element() {
        last = span;
        ended = matches!(element, Element::End);
        if let Err(fault) = assembler.take(element, span) {
            assembler.parser.faults().add(fault);
        }
        if ended && dialect == Dialect::Acd {
            assembler.unread = assembler.parser.unread().map(|span| span.line);
            break;
        }
    }
    if !ended {
        assembler.end_program(last);
    }
    assembler.finish()
}

struct Assembler<'a> {
    sources: &'a [Source],
    dialect: Dialect,
    parser: Parser<'a>,
    names: Dictionary,
    image: Image,
    registers: Registers,
    /// Where the next word goes.
    counter: u32,
    /// Where the counter last stood in the lower and in the upper module, and their literals.
    halves: [(u32, Pool); 2],
    /// The location of the latest `[`.
    block_start: u32,
    /// Where `$` returns to.
    patch_return: Option<u32>,
    entry: Option<Address>,
    /// The location after the last word that had no room: a run of them is one fault.
    overflow: Option<u32>,
    has_whole_store: bool,
    listing_labels: bool,
    printout: String,
    unread: Option<Line>,
}

fn half(location: u32) -> usize {
    usize::from(location >= MODULE)
}

fn address(location: u32) -> Address {
    Address::new(location.try_into().unwrap_or(u16::MAX))
}

impl<'a> Assembler<'a> {
    fn new(sources: &'a [Source], dialect: Dialect) -> Assembler<'a> {
        let origin = match dialect {
            Dialect::Elliott => ELLIOTT_ORIGIN,
            Dialect::Acd => ACD_ORIGIN,
        };
        Assembler {
            sources,
            dialect,
            parser: Parser::new(sources, dialect),
            names: Dictionary::default(),
            image: Image::default(),
            registers: Registers::default(),
            counter: origin,
            halves: [(origin, Pool::default()), (MODULE, Pool::default())],
            block_start: 0,
            patch_return: None,
            entry: None,
            overflow: None,
            has_whole_store: false,
            listing_labels: true,
            printout: String::new(),
            unread: None,
        }
    }

    fn take(&mut self, element: Element, span: Span) -> Result<(), Fault> {
        match element {
            Element::Label(name) => self.locate(name, None, span)?,
            Element::Assignment(name, value) => self.locate(name, Some(value), span)?,
            Element::Constant(word) => drop(self.store(word, None, Origin::Text, span)),
            Element::Address(reference) => self.refer(Word::ZERO, reference, Origin::Text, span),
            Element::Instruction(order, operand) => self.instruction(order, operand, span),
            Element::Obeyed(order, reference) => self.obey(order, reference, span)?,
            Element::Block => self.start_block(),
            Element::Listed(name, sub_global) => self.names.list(name, sub_global, span)?,
            Element::Skip(words) => self.move_to(self.counter.saturating_add(words)),
            Element::Faulty => self.move_to(self.counter.saturating_add(1)),
            Element::Patch(reference) => {
                let place = self.evaluate(reference)?;
                self.patch_return.get_or_insert(self.counter);
                self.move_to(place);
            }
            Element::Restore => {
                let place = self.patch_return.take();
                self.move_to(place.unwrap_or(self.counter));
            }
            Element::Options(bits) => self.set_options(bits),
            Element::Entry => self.set_entry(self.counter, span)?,
            Element::End => self.end_program(span),
        }
        Ok(())
    }

    fn move_to(&mut self, location: u32) {
        self.counter = location;
        self.halves[half(location)].0 = location;
    }

    fn start_block(&mut self) {
        self.names.start_block();
        self.block_start = self.counter;
        if self.listing_labels {
            self.printout.push('\n');
        }
    }

    fn set_options(&mut self, bits: u32) {
        let set = |bit| bits & bit != 0;
        self.listing_labels = set(LIST_LABELS);
        self.has_whole_store |= set(WHOLE_STORE);
        if self.dialect == Dialect::Elliott && set(LOAD_AND_GO) {
            if set(TO_ORIGIN) {
                self.move_to(ELLIOTT_ORIGIN);
            }
        } else if set(TO_UPPER_STORE) {
            self.move_to(MODULE);
        } else if set(TO_ORIGIN) {
            self.move_to(ACD_ORIGIN);
        }
    }

    fn set_entry(&mut self, location: u32, span: Span) -> Result<(), Fault> {
        if location >= MODULE {
            let message = format!("the entry point must be below {MODULE}, not at {location}");
            return Err(span.fault(Code::NoRoom, message));
        }
        self.entry = Some(address(location));
        Ok(())
    }

    /// Gives `name` the value `given`, or else the current location.
    fn locate(&mut self, name: Name, given: Option<u32>, span: Span) -> Result<(), Fault> {
        let value = given.unwrap_or(self.counter);
        let definition = Definition {
            value,
            is_label: given.is_none(),
            span,
        };
        let id = self.names.locate(name, definition).map_err(|earlier| {
            let (file, line) = (
                self.sources[earlier.line.source].name(),
                earlier.line.number,
            );
            let hint = match span.end - span.start > 6 || earlier.end - earlier.start > 6 {
                true => "; only the first six characters of a name count",
                false => "",
            };
            let message = format!("{name} is located already, at {file}:{line}{hint}");
            span.fault(Code::LocatedTwice, message)
        })?;
        if self.listing_labels {
            let mark = match self.names.entry(id).scope {
                Scope::Global => " G",
                Scope::SubGlobal => " S",
                Scope::Local => "",
            };
            let _ = writeln!(self.printout, "{name:6}   {value:4}{mark}");
        }
        Ok(())
    }

    /// The value of an address that cannot wait.
    fn evaluate(&self, reference: Reference) -> Result<u32, Fault> {
        let Base::Name(name) = reference.base else {
            return Ok(self.known_part(reference));
        };
        let base = self.names.value_of(name).ok_or_else(|| {
            let message =
                format!("{name} must be located before a patch or obeyed instruction uses it");
            reference.span.fault(Code::Patch, message)
        })?;
        Ok(displace(base, reference.offset))
    }

    /// The value of an address, leaving out its name if it has one.
    fn known_part(&self, reference: Reference) -> u32 {
        match reference.base {
            Base::Zero => reference.offset.unsigned_abs(),
            Base::Block => displace(self.block_start, reference.offset),
            Base::Here => displace(self.counter, reference.offset),
            Base::Name(_) => displace(0, reference.offset),
        }
    }

    fn instruction(&mut self, order: Instruction, operand: Operand, span: Span) {
        let literal = match operand {
            Operand::Literal(value) => value,
            Operand::LiteralInstruction(inner, reference) => {
                add_to_address(inner.into(), self.known_part(reference))
            }
            Operand::Address(reference) => {
                return self.refer(order.into(), reference, Origin::Instruction, span);
            }
        };
        if self.has_whole_store && self.counter >= 2 * MODULE {
            let message = "no literal can be used above 16383";
            self.parser.faults().add(span.fault(Code::NoRoom, message));
        }
        let half = half(self.counter);
        let slot = self.store(order.into(), None, Origin::LiteralUser, span);
        let is_new = self.halves[half].1.add(literal, slot, span);
        // This is the order that ACD's SIR is seen to give the upper pool.
        if is_new && half == 0 {
            self.halves[1].1.rotate();
        }
    }

    /// Stores `word` with an address added to it, which may have to wait for its name.
    fn refer(&mut self, word: Word, reference: Reference, origin: Origin, span: Span) {
        let name = match reference.base {
            Base::Name(name) => Some(self.names.refer(name, reference.span)),
            _ => None,
        };
        self.store(
            add_to_address(word, self.known_part(reference)),
            name,
            origin,
            span,
        );
    }

    /// Puts a word at the counter, and moves on.
    fn store(&mut self, word: Word, name: Option<NameId>, origin: Origin, span: Span) -> Slot {
        let location = self.counter;
        self.move_to(location.saturating_add(1));
        self.check_room(location, "word", span);
        self.put(location, word, name, origin, span)
    }

    fn put(
        &mut self,
        location: u32,
        word: Word,
        name: Option<NameId>,
        origin: Origin,
        span: Span,
    ) -> Slot {
        let placement = Placement {
            address: address(location),
            word,
            line: span.line,
            origin,
        };
        self.image.put(placement, name)
    }

    fn check_room(&mut self, location: u32, what: &str, span: Span) {
        let reason = match location {
            _ if INITIAL_INSTRUCTIONS.contains(&location) => "the initial instructions are there",
            _ if self.has_whole_store && location > u16::MAX.into() => "no store is so large",
            _ if self.has_whole_store && what == "word" => return,
            _ if location >= 2 * MODULE => "SIR reaches no further than 16383",
            _ => return,
        };
        if self.overflow.replace(location.saturating_add(1)) != Some(location) {
            let message = format!("no room for this {what} at {location}: {reason}");
            self.parser.faults().add(span.fault(Code::NoRoom, message));
        }
    }

    fn obey(&mut self, order: Instruction, reference: Reference, span: Span) -> Result<(), Fault> {
        let order = Instruction::from(add_to_address(order.into(), self.evaluate(reference)?));
        let target = self.registers.address(order);
        if order.function() == 8 {
            return self.set_entry(target.get().into(), span);
        }
        if !self.registers.can_obey(order) {
            let message = "only functions 0 to 6, 8, 10, 12, 13 and shifts can be obeyed";
            return Err(span.fault(Code::Context, message));
        }
        let operand = self.image.read(target, &self.names);
        let result = self.registers.obey(order, operand);
        let stores = match order.function() {
            3 | 5 => true,
            10 => !self.image.count_up_waiting(target, &self.names),
            _ => false,
        };
        if stores {
            self.check_room(target.get().into(), "word", span);
            self.put(target.get().into(), result, None, Origin::Text, span);
        }
        Ok(())
    }

    fn end_program(&mut self, end: Span) {
        let current = half(self.counter);
        for half in 0..self.halves.len() {
            let pool = mem::take(&mut self.halves[half].1);
            for (value, literal) in pool.into_literals() {
                let location = self.halves[half].0;
                self.halves[half].0 = location.saturating_add(1);
                self.check_room(location, "literal", literal.first_use);
                self.put(location, value, None, Origin::Pool, end);
                for user in literal.users {
                    self.image.add_to_address(user, location);
                }
            }
        }
        self.counter = self.halves[current].0;
        self.names.end_program();

        let next = self.counter;
        let extent = self.image.extent();
        let (first, last) = extent.unwrap_or((address(MODULE - 1), address(0)));
        let _ = writeln!(
            self.printout,
            "FIRST LAST NEXT\n{first:4} {last:5} {next:4}"
        );
    }

    fn finish(mut self) -> Result<Assembly, Faults> {
        let mut faults = mem::take(self.parser.faults());
        self.names.unlocated().for_each(|fault| faults.add(fault));
        if !faults.is_empty() {
            return Err(faults);
        }
        let symbols = self.names.entries().iter().filter_map(|entry| {
            let Definition {
                value,
                is_label,
                span,
            } = entry.located?;
            let symbol = Symbol {
                name: entry.name.to_string(),
                address: address(value),
                scope: entry.scope,
                is_label,
                block: entry.block,
            };
            Some((span, symbol))
        });
        let mut symbols: Vec<(Span, Symbol)> = symbols.collect();
        symbols.sort_by_key(|(span, _)| *span);
        let placements = self.image.finish(&self.names);
        Ok(Assembly {
            words: placements.iter().map(|p| (p.address, p.word)).collect(),
            placements,
            symbols: symbols.into_iter().map(|(_, symbol)| symbol).collect(),
            entry: self.entry,
            printout: self.printout,
            unread: self.unread,
            sources: self.sources.to_vec(),
        })
    }
}

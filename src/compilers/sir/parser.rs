//! Reading a SIR text as elements. After a fault the rest of the line is passed over.

use std::{iter, mem};

use super::constant::starts_constant;
use super::element::{Base, Element, Name, Operand, Reference};
use super::fault::{Code, Fault, Faults, Span};
use super::scanner::{END, Scanner};
use super::{Dialect, MODULE};
use crate::source::Source;
use crate::word::Instruction;

/// The functions that only read their operand, and so may have a literal.
const READS_OPERAND: [u8; 7] = [0, 1, 2, 4, 6, 12, 13];

const MAX_ADDRESS: u32 = MODULE - 1;
const MAX_LOCATION: u32 = 2 * MODULE - 1;
const MAX_INTEGER: u32 = (1 << 17) - 1;

pub(super) struct Parser<'a> {
    text: Scanner<'a>,
    dialect: Dialect,
    /// The `[` of a list that is still open.
    list: Option<Span>,
}

impl<'a> Parser<'a> {
    pub fn new(sources: &'a [Source], dialect: Dialect) -> Parser<'a> {
        Parser {
            text: Scanner::new(sources),
            dialect,
            list: None,
        }
    }

    pub fn faults(&mut self) -> &mut Faults {
        &mut self.text.faults
    }

    /// The next element and where it stands, or `None` at the end of the input.
    pub fn next_element(&mut self) -> Option<(Element, Span)> {
        loop {
            self.text.skip_separators();
            let first = self.text.here();
            let element = match self.list {
                Some(opening) => self.list_item(opening),
                None if self.text.peek() == END => return None,
                None if self.text.peek() == b'(' => self.comment(),
                None => Some(self.element().unwrap_or_else(|fault| self.recover(fault))),
            };
            if let Some(element) = element {
                return Some((element, self.text.since(first)));
            }
        }
    }

    /// Where the next element stands, for a reader who is to go no further. Faults go unreported.
    pub fn unread(&mut self) -> Option<Span> {
        let faults = mem::take(self.faults());
        let next = self.next_element();
        *self.faults() = faults;
        next.map(|(_, span)| span)
    }

    fn recover(&mut self, fault: Fault) -> Element {
        let line = fault.span.line;
        self.faults().add(fault);
        while self.text.here().line == line && !matches!(self.text.peek(), b'\n' | END) {
            match self.text.peek() {
                // It may run on to other lines, which are not to be taken for program.
                b'(' => drop(self.comment()),
                _ => self.text.advance(),
            }
        }
        Element::Faulty
    }

    fn comment(&mut self) -> Option<Element> {
        let opening = self.text.here();
        while !matches!(self.text.peek(), b')' | END) {
            self.text.advance();
            self.text.in_comment = true;
        }
        if !self.text.take(b')') {
            let message = "this comment has no closing `)`";
            self.faults().add(opening.fault(Code::Context, message));
        }
        self.text.in_comment = false;
        self.text.take(b')');
        None
    }

    /// Reads one thing between `[` and `]`.
    fn list_item(&mut self, opening: Span) -> Option<Element> {
        let first = self.text.here();
        let ends_item = |text: &Scanner| text.at_separator() || text.peek() == b']';
        if matches!(self.text.peek(), b']' | END) {
            self.list = None;
            if !self.text.take(b']') {
                let message = "this list of global names has no closing `]`";
                self.faults().add(opening.fault(Code::GlobalList, message));
            }
            return None;
        }
        let sub_global = self.text.take(b'"');
        if self.text.peek().is_ascii_uppercase() {
            let name = self.name();
            if ends_item(&self.text) || self.text.peek() == b'"' {
                return Some(Element::Listed(name, sub_global));
            }
        }
        if self.text.peek() == b'(' {
            self.comment();
        }
        while !ends_item(&self.text) {
            self.text.advance();
        }
        let message = "a `[ ]` list holds only names, parted by spaces, and no comments";
        let fault = self.text.since(first).fault(Code::GlobalList, message);
        self.faults().add(fault);
        None
    }

    fn element(&mut self) -> Result<Element, Fault> {
        let first = self.text.here();
        let mark = self.text.peek();
        match mark {
            b'A'..=b'Z' => return self.label(),
            b'0'..=b'9' | b'/' => return self.instruction(),
            _ if starts_constant(mark) => {
                return self.text.constant(self.dialect).map(Element::Constant);
            }
            _ => self.text.advance(),
        }
        Ok(match mark {
            b'[' => {
                self.list = Some(first);
                Element::Block
            }
            b'>' => Element::Skip(self.count("the number of words to skip")?),
            b'*' => Element::Options(self.count("the sum of the options")?),
            b'^' => Element::Patch(self.patch()?),
            b'\'' => self.obeyed()?,
            b'@' if self.text.peek().is_ascii_uppercase() => {
                let reference = self.reference(MAX_ADDRESS)?;
                self.end_of_reference()?;
                Element::Address(reference)
            }
            b'$' => Element::Restore,
            b'<' => Element::Entry,
            b'%' => Element::End,
            _ => {
                let message = format!(
                    "`{}` cannot start a label, instruction, constant or directive",
                    char::from(mark)
                );
                return Err(first.fault(Code::Context, message));
            }
        })
    }

    fn name(&mut self) -> Name {
        Name::new(iter::from_fn(|| {
            let character = Some(self.text.peek()).filter(u8::is_ascii_alphanumeric)?;
            self.text.advance();
            Some(character)
        }))
    }

    fn label(&mut self) -> Result<Element, Fault> {
        let name = self.name();
        if self.text.take(b'=') {
            let digits = self.text.digits();
            let value = digits.at_most(MAX_LOCATION, "the value of a name")?;
            self.text.end_of_number()?;
            return Ok(Element::Assignment(name, value));
        }
        match self.text.end_of_element() {
            // Plainly meant as a label, so its uses need not be reported too.
            Err(fault) if matches!(self.text.peek(), b':' | b'(') => drop(self.recover(fault)),
            ended => ended?,
        }
        Ok(Element::Label(name))
    }

    /// The number after `>` or `*`.
    fn count(&mut self, what: &str) -> Result<u32, Fault> {
        self.text.take(b'+');
        let count = self.text.digits().at_most(MAX_INTEGER, what)?;
        self.text.end_of_number()?;
        Ok(count)
    }

    /// Reads a modifier and function, and moves on to the address.
    fn function(&mut self) -> Result<Instruction, Fault> {
        let modified = self.text.take(b'/');
        let digits = self.text.digits();
        if digits.short()? > 15 {
            let message = "a function is 0 to 15; a constant needs a sign, as in `+16`";
            return Err(digits.span.fault(Code::Function, message));
        }
        let function = digits.at_most(15, "a function")?;
        if !self.text.at_separator() {
            let message = "a space and then an address must follow the function";
            return Err(self.text.here().fault(Code::Context, message));
        }
        self.text.skip_separators();
        if matches!(self.text.peek(), END | b'(' | b'[' | b'%') {
            let message = "this function has no address after it";
            return Err(digits.span.fault(Code::Context, message));
        }
        Ok(Instruction::new(modified, function as u8, 0))
    }

    fn instruction(&mut self) -> Result<Element, Fault> {
        let order = self.function()?;
        let first = self.text.here();
        let operand = if self.text.take(b'=') {
            self.literal_instruction()?
        } else if starts_constant(self.text.peek()) {
            Operand::Literal(self.text.constant(self.dialect)?)
        } else {
            let reference = self.reference(MAX_ADDRESS)?;
            self.end_of_reference()?;
            return Ok(Element::Instruction(order, Operand::Address(reference)));
        };
        if !READS_OPERAND.contains(&order.function()) {
            let message = format!(
                "function {} cannot have a literal: only 0, 1, 2, 4, 6, 12 and 13 can",
                order.function()
            );
            return Err(self.text.since(first).fault(Code::Literal, message));
        }
        Ok(Element::Instruction(order, operand))
    }

    fn literal_instruction(&mut self) -> Result<Operand, Fault> {
        let order = self.function()?;
        if !self.text.peek().is_ascii_digit() {
            let message = "the address of a literal instruction is a number, or a number and `;`";
            return Err(self.text.here().fault(Code::Function, message));
        }
        let reference = self.reference(MAX_ADDRESS)?;
        self.end_of_reference()?;
        Ok(Operand::LiteralInstruction(order, reference))
    }

    /// Any address but a literal. A plain number may reach `most`.
    fn reference(&mut self, most: u32) -> Result<Reference, Fault> {
        let first = self.text.here();
        let (base, offset) = match self.text.peek() {
            b'0'..=b'9' => {
                let digits = self.text.digits();
                match self.text.take(b';') {
                    true => (
                        Base::Block,
                        digits.at_most(MAX_ADDRESS, "an offset")? as i32,
                    ),
                    false => (Base::Zero, digits.at_most(most, "an address")? as i32),
                }
            }
            b';' => {
                self.text.advance();
                (Base::Here, self.offset(MAX_ADDRESS)?)
            }
            b'A'..=b'Z' => {
                let base = Base::Name(self.name());
                match self.text.peek() {
                    b'+' | b'-' => (base, self.offset(MAX_INTEGER)?),
                    _ => (base, 0),
                }
            }
            _ => {
                let message = "expected an address, such as `200`, `NAME+1`, `;+2` or `3;`";
                return Err(first.fault(Code::Context, message));
            }
        };
        let span = self.text.since(first);
        Ok(Reference { base, offset, span })
    }

    fn offset(&mut self, most: u32) -> Result<i32, Fault> {
        let negative = self.text.minus();
        let size = self.text.digits().at_most(most, "an offset")? as i32;
        Ok(if negative { -size } else { size })
    }

    fn end_of_reference(&self) -> Result<(), Fault> {
        match self.text.just_passed_number() {
            true => self.text.end_of_number(),
            false => self.text.end_of_element(),
        }
    }

    fn patch(&mut self) -> Result<Reference, Fault> {
        let first = self.text.here();
        let first_character = self.text.peek();
        let number = if self.text.take(b'"') {
            MODULE + self.text.digits().at_most(MAX_ADDRESS, "an address")?
        } else if self.text.take(b'+') {
            self.text.digits().at_most(MAX_LOCATION, "an address")?
        } else if first_character.is_ascii_alphanumeric() || first_character == b';' {
            let reference = self.reference(MAX_LOCATION)?;
            self.end_of_reference()?;
            return Ok(reference);
        } else {
            let message = "an address must come straight after `^`, and it cannot be a literal";
            return Err(first.fault(Code::Patch, message));
        };
        self.text.end_of_number()?;
        Ok(Reference {
            base: Base::Zero,
            offset: number as i32,
            span: self.text.since(first),
        })
    }

    fn obeyed(&mut self) -> Result<Element, Fault> {
        let order = self.function()?;
        if starts_constant(self.text.peek()) || self.text.peek() == b'=' {
            let message = "an obeyed instruction cannot have a literal";
            return Err(self.text.here().fault(Code::Patch, message));
        }
        let reference = self.reference(MAX_ADDRESS)?;
        if !self.text.take(b'@') {
            let message = "an obeyed instruction ends with `@`";
            return Err(self.text.here().fault(Code::Context, message));
        }
        Ok(Element::Obeyed(order, reference))
    }
}

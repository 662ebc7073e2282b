//! Reading numbers, and the constants that fill a word: integers, fractions and groups.

use super::Dialect;
use super::fault::{Code, Fault, Span};
use super::scanner::{END, Scanner};
use crate::word::Word;

/// The most digits in any number.
const MAX_DIGITS: usize = 6;

/// One, as a fraction would have it: the weight of the sign bit.
const ONE: u64 = 1 << 17;

/// A run of decimal digits, perhaps empty.
#[derive(Clone, Copy)]
pub(super) struct Digits {
    /// Saturates.
    pub value: u32,
    pub count: usize,
    pub span: Span,
}

impl Digits {
    /// The value, provided that there is one and that it is no more than `most`.
    pub fn at_most(self, most: u32, what: &str) -> Result<u32, Fault> {
        if self.count == 0 {
            let message = format!("expected {what} here, in decimal digits");
            Err(self.span.fault(Code::Context, message))
        } else if self.value > most {
            let message = format!("{what} may be at most {most}");
            Err(self.span.fault(Code::Number, message))
        } else {
            self.short()
        }
    }

    /// The value, provided that it has no more than six digits.
    pub fn short(self) -> Result<u32, Fault> {
        if self.count > MAX_DIGITS {
            let message = format!("a number may have at most {MAX_DIGITS} digits");
            return Err(self.span.fault(Code::Number, message));
        }
        Ok(self.value)
    }
}

/// Whether a constant starts with this character.
pub(super) fn starts_constant(character: u8) -> bool {
    matches!(character, b'+' | b'-' | b'&' | b'\\' | b'#')
}

impl Scanner<'_> {
    pub fn digits(&mut self) -> Digits {
        let first = self.here();
        let (mut value, mut count) = (0u32, 0);
        while let digit @ b'0'..=b'9' = self.peek() {
            value = value
                .saturating_mul(10)
                .saturating_add((digit - b'0').into());
            count += 1;
            self.advance();
        }
        let span = self.since(first);
        Digits { value, count, span }
    }

    /// Passes a sign, if there is one, and tells whether it was a minus.
    pub fn minus(&mut self) -> bool {
        !self.take(b'+') && self.take(b'-')
    }

    /// Insists that an element which ends in a decimal number ends here.
    pub fn end_of_number(&self) -> Result<(), Fault> {
        match self.peek() {
            b'(' => Ok(()),
            _ => self.end_of_element(),
        }
    }

    /// Insists on a space or a newline.
    pub fn end_of_element(&self) -> Result<(), Fault> {
        let message = match char::from(self.peek()) {
            _ if self.at_separator() => return Ok(()),
            '(' => "a space must come before this comment".to_owned(),
            ':' => "`:` is out of place: a label is a name standing alone".to_owned(),
            other => format!("`{other}` is out of place: expected a space or a new line"),
        };
        Err(self.here().fault(Code::Context, message))
    }

    /// Reads the constant that [`starts_constant`] has promised.
    pub fn constant(&mut self, dialect: Dialect) -> Result<Word, Fault> {
        if self.take(b'&') {
            self.octal_group()
        } else if self.take(b'\\') || self.take(b'#') {
            self.alphanumeric_group(dialect)
        } else {
            self.signed_number()
        }
    }

    fn octal_group(&mut self) -> Result<Word, Fault> {
        let mut bits = 0;
        for _ in 0..MAX_DIGITS {
            let digit @ b'0'..=b'7' = self.peek() else {
                break;
            };
            bits = bits << 3 | u32::from(digit - b'0');
            self.advance();
        }
        let message = match self.peek() {
            _ if self.at_separator() => return Ok(Word::from_bits(bits)),
            b'0'..=b'7' => "an octal group may have at most 6 digits",
            b'8' | b'9' => "an octal group has only the digits 0 to 7",
            _ => "a space or a new line must follow an octal group",
        };
        Err(self.here().fault(Code::Group, message))
    }

    fn alphanumeric_group(&mut self, dialect: Dialect) -> Result<Word, Fault> {
        let mut bits = 0;
        for shift in [12, 6, 0] {
            let code = match (self.peek(), dialect) {
                (b'\n' | END, _) => break,
                (b'^', _) | (b'_', Dialect::Elliott) => 1,
                (b'\\', Dialect::Acd) => 3,
                (character, _) => character - b' ',
            };
            bits |= u32::from(code) << shift;
            self.advance();
        }
        if !self.at_separator() {
            let message = "an alphanumeric group is three characters, then a space or a new line";
            return Err(self.here().fault(Code::Group, message));
        }
        Ok(Word::from_bits(bits))
    }

    /// An integer, or a fraction with an optional whole part and binary exponent.
    fn signed_number(&mut self) -> Result<Word, Fault> {
        let first = self.here();
        let negative = self.minus();
        let whole = self.digits();
        let fraction = self.take(b'.').then(|| self.digits());
        let last = fraction.unwrap_or(whole);
        if last.count == 0 {
            return Err(last.span.fault(Code::Context, "expected a digit here"));
        }
        let exponent = match self.take(b'/') {
            true => Some(self.exponent()?),
            false => None,
        };
        let whole = u64::from(whole.short()?);
        let (size, range) = if fraction.is_none() && exponent.is_none() {
            (whole, "an integer must lie between -131072 and +131071")
        } else {
            let part = match fraction {
                Some(digits) => u64::from(digits.short()?) * ONE / 10u64.pow(digits.count as u32),
                None => 0,
            };
            let exponent = exponent.unwrap_or(0);
            let size = scale(whole, 17 + exponent) + scale(part, exponent);
            (size, "a fraction must be at least -1 and less than +1")
        };
        if size >= ONE + u64::from(negative) {
            return Err(self.since(first).fault(Code::Number, range));
        }
        self.end_of_number()?;
        let size = size as i32;
        Ok(Word::wrapping(if negative { -size } else { size }))
    }

    fn exponent(&mut self) -> Result<i32, Fault> {
        let negative = self.minus();
        let size = self.digits().at_most(ONE as u32 - 1, "an exponent")? as i32;
        Ok(if negative { -size } else { size })
    }
}

/// `value` times 2 to the `power`, rounded down. Past 32 places either way, a number of six digits
/// has long been zero or too large, so the shift goes no further.
fn scale(value: u64, power: i32) -> u64 {
    let places = power.unsigned_abs().min(32);
    if power < 0 {
        value >> places
    } else {
        value << places
    }
}

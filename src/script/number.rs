//! Numbers, addresses and words, as SIR writes them.

use super::Session;
use super::args::Args;
use super::fault::Problem;
use crate::word::{Address, Instruction, Word};

const MODULE: i64 = 8192;
const WORDS: i64 = 1 << 18;

fn digits(text: &str, radix: u32) -> Option<i64> {
    let plain = text.chars().all(|c| c.is_digit(radix));
    i64::from_str_radix(text, radix).ok().filter(|_| plain)
}

/// `8181`, `+5`, `-5`, `&17765`, or `offset^module`.
pub(super) fn integer(text: &str) -> Option<i64> {
    if let Some((offset, module)) = text.split_once(['^', '↑']) {
        let offset = digits(offset, 10).filter(|&offset| offset < MODULE)?;
        return digits(module, 10)?.checked_mul(MODULE)?.checked_add(offset);
    }
    match text.split_at_checked(1) {
        Some(("&", octal)) => digits(octal, 8),
        Some(("+", magnitude)) => digits(magnitude, 10),
        Some(("-", magnitude)) => digits(magnitude, 10).map(|magnitude| -magnitude),
        _ => digits(text, 10),
    }
}

/// `+.5` or `-0.25`, in units of the least bit.
fn fraction(text: &str) -> Option<i64> {
    let plain = text.contains('.') && text.chars().all(|c| "+-.0123456789".contains(c));
    let value: f64 = text.parse().ok().filter(|_| plain)?;
    let scaled = (value * (WORDS / 2) as f64).round() as i64;
    (-1.0..1.0)
        .contains(&value)
        .then(|| scaled.min(WORDS / 2 - 1))
}

impl Session {
    /// The address that a number or a name stands for.
    pub(crate) fn parse_address(&self, text: &str) -> Option<Address> {
        match integer(text) {
            Some(number) => u16::try_from(number).ok().map(Address::new),
            None => self.symbol(text),
        }
    }

    pub(super) fn address(&self, args: &mut Args) -> Result<Address, Problem> {
        let address = args.parse("an address from 0 to 65535", |word| {
            self.parse_address(word)
        });
        address.map_err(|problem| {
            (args.peek().and_then(|w| self.unknown_symbol(w))).unwrap_or(problem)
        })
    }

    /// A word: a number, a fraction, an address, or an instruction such as `=/4 100`.
    pub(super) fn value(&self, args: &mut Args) -> Result<Word, Problem> {
        if args.peek().is_some_and(|word| word.starts_with(['=', '/'])) {
            return self.instruction(args).map(Word::from);
        }
        args.parse("a value that fits 18 bits", |word| {
            match integer(word).or_else(|| fraction(word)) {
                Some(number) if (-WORDS / 2..WORDS).contains(&number) => {
                    Some(Word::wrapping(number as i32))
                }
                Some(_) => None,
                None => self.symbol(word).map(Word::from),
            }
        })
    }

    fn instruction(&self, args: &mut Args) -> Result<Instruction, Problem> {
        let (modified, function) = args.parse("a function from 0 to 15", |word| {
            let word = word.strip_prefix('=').unwrap_or(word);
            let function = digits(word.strip_prefix('/').unwrap_or(word), 10)?;
            (function < 16).then_some((word.starts_with('/'), function as u8))
        })?;
        let address = args.parse("an address from 0 to 8191", |word| {
            (self.parse_address(word)).filter(|address| i64::from(address.get()) < MODULE)
        })?;
        Ok(Instruction::new(modified, function, address.get()))
    }
}

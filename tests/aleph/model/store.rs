//! The interpreter's lists and files.

use std::collections::VecDeque;
use std::ops::Range;

use super::interpreter::{Step, Stop, must};
use crate::compilers::aleph::program::{Field, List};
use crate::compilers::aleph::string;

pub const NEW_LINE: i32 = -2;
pub const SAME_LINE: i32 = -3;
pub const NEW_PAGE: i32 = -4;
pub const REST_LINE: i32 = -5;

/// A table or stack.
pub struct Stack {
    pub space: Range<i32>,
    pub calibre: i32,
    /// The address of `locations[0]`.
    left: i32,
    pub locations: VecDeque<i32>,
}

impl Stack {
    pub fn new(list: &List) -> Stack {
        let left = list.space.first.signed();
        Stack {
            space: left..left + list.space.size as i32,
            calibre: list.calibre as i32,
            left,
            locations: list.filling.iter().map(|word| word.signed()).collect(),
        }
    }

    pub fn min(&self) -> i32 {
        self.left + self.calibre - 1
    }

    pub fn max(&self) -> i32 {
        self.left + self.locations.len() as i32 - 1
    }

    pub fn holds(&self, address: i32) -> bool {
        (self.min()..=self.max()).contains(&address)
    }

    pub fn element(&mut self, address: i32, field: Field) -> Step<&mut i32> {
        must(self.holds(address), "a subscript is outside its list")?;
        Ok(&mut self.locations[(address - self.left) as usize - field.0 as usize])
    }

    pub fn push(&mut self, values: impl IntoIterator<Item = i32>) -> Step<()> {
        self.locations.extend(values);
        must(
            self.max() < self.space.end,
            "a stack has used up its virtual space",
        )
    }

    pub fn unstack_to(&mut self, max: i32) -> Step<()> {
        must(
            (self.left - 1..=self.max()).contains(&max),
            "nothing to unstack",
        )?;
        self.locations.truncate((max + 1 - self.left) as usize);
        Ok(())
    }

    pub fn unqueue_to(&mut self, min: i32) -> Step<()> {
        must(
            (self.min()..=self.max() + self.calibre).contains(&min),
            "nothing to unqueue",
        )?;
        let removed = min - self.min();
        self.locations.drain(..removed as usize);
        self.left += removed;
        Ok(())
    }

    /// The last `count` locations.
    pub fn last(&self, count: i32) -> Step<Vec<i32>> {
        let length = self.locations.len();
        must((0..=length as i32).contains(&count), "too few elements")?;
        Ok(self
            .locations
            .range(length - count as usize..)
            .copied()
            .collect())
    }

    /// The characters of the string at `address`, and the address just left of it.
    pub fn string(&self, address: i32) -> Step<(Vec<i32>, i32)> {
        must(self.holds(address), "not a string")?;
        let at = |address: i32| self.locations[(address - self.left) as usize];
        let length = at(address);
        let first = address - (length + 1) / 2;
        must(length >= 0 && first >= self.left, "not a string")?;
        let pairs = (first..address).flat_map(|pair| [at(pair) / 128, at(pair) % 128]);
        Ok((pairs.take(length as usize).collect(), first - 1))
    }

    pub fn push_string(&mut self, characters: &[i32]) -> Step<()> {
        must(
            characters.iter().all(|c| (0..128).contains(c)),
            "not a character",
        )?;
        let text: String = characters.iter().map(|&c| char::from(c as u8)).collect();
        self.push(string::pack(&text).iter().map(|word| word.signed()))
    }
}

/// The contents of a tape or device: characters and control integers, or each datum and its type.
#[derive(Clone, Default)]
pub struct Stream {
    pub input: Vec<i32>,
    pub read: usize,
    pub output: Vec<i32>,
}

impl Stream {
    pub fn supply(&mut self, text: &str) {
        let item = |c: char| match c {
            '\n' => NEW_LINE,
            '\x0c' => NEW_PAGE,
            _ => c as i32,
        };
        self.input = text.chars().map(item).collect();
    }

    /// What has been written, as the host shows it.
    pub fn text(&self) -> String {
        let character = |&item: &i32| match item {
            NEW_LINE => Some('\n'),
            NEW_PAGE => Some('\x0c'),
            _ => char::from_u32(item as u32),
        };
        self.output.iter().filter_map(character).collect()
    }

    pub fn peek(&self) -> Option<i32> {
        self.input.get(self.read).copied()
    }

    pub fn take_if(&mut self, wanted: impl Fn(i32) -> bool) -> Option<i32> {
        let item = self.peek().filter(|&item| wanted(item))?;
        self.read += 1;
        Some(item)
    }

    /// A signed number, unless only layout is left.
    pub fn number(&mut self) -> Step<Option<i32>> {
        while self.take_if(|c| c < 0 || c == 9 || c == 32).is_some() {}
        if self.peek().is_none() {
            return Ok(None);
        }
        let sign = self.take_if(|c| c == '+' as i32 || c == '-' as i32);
        let digits = std::iter::from_fn(|| self.take_if(|c| (48..58).contains(&c)));
        let text: String = sign
            .into_iter()
            .chain(digits)
            .map(|c| char::from(c as u8))
            .collect();
        let number = text
            .parse()
            .ok()
            .filter(|n| (-131_072..131_072).contains(n));
        number.map(Some).ok_or(Stop::Error("not a number"))
    }
}

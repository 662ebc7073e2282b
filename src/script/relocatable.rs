//! Relocatable binary, which 903 SIR, ALGOL and FORTRAN punch, turned back into SIR.
//!
//! The format is that of chapter 54 of Herbert's simulator manual. An item is three 7-bit rows:
//! a 3-bit command, then 18 bits. Blank rows may come between commands. MASIR and 905 FORTRAN
//! punch another format, which is not understood here.

use std::collections::{BTreeSet, HashMap};
use std::fmt::{self, Write};

use crate::word::{Instruction, Word};

/// The address field that ends a chain of forward references.
const END_OF_CHAIN: u16 = 8191;
/// All of a patch's address bits: set together, they return to where loading had got to. The two
/// bits above them keep the first row from being blank.
const RESTORE: u32 = 0xffff;
/// Smaller numbers in the closing command are options for the loader, not an entry.
const FIRST_ENTRY: u32 = 7;

/// A location, or an instruction's address.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Location {
    /// Whether it counts from the start of the block.
    relative: bool,
    number: u32,
}

enum Line {
    /// An instruction, and whether its address is relative.
    Word(Instruction, bool),
    /// An instruction whose address is a global name plus an increment.
    Reference(Instruction, String, i32),
    Label(String),
    Directive(String),
    EndOfBlock,
}

/// Why a tape is not relocatable binary.
pub(super) struct Malformed {
    row: usize,
    cause: &'static str,
}

impl fmt::Display for Malformed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at row {}", self.cause, self.row)
    }
}

#[derive(Default)]
struct Loader<'a> {
    rows: &'a [u8],
    position: usize,
    sum: u32,
    lines: Vec<Line>,
    globals: BTreeSet<String>,
    /// The next word's place in the block, and its address during a patch.
    next: u32,
    patch: Option<u32>,
    /// The line of each of the block's words that may yet be filled in.
    unresolved: HashMap<Location, usize>,
}

/// The SIR for a tape. Each block of the tape is a block that declares every global name.
pub(super) fn to_sir(rows: &[u8]) -> Result<String, Malformed> {
    let mut loader = Loader {
        rows,
        ..Loader::default()
    };
    while loader.find_command() {
        loader.command()?;
    }
    if !loader.lines.iter().any(|l| matches!(l, Line::EndOfBlock)) {
        return Err(loader.malformed("there is no sum-check"));
    }
    loader.text()
}

/// What each sum-check of a tape should be: the place of its first row, and its three rows.
pub(super) fn sum_checks(rows: &[u8]) -> Result<Vec<(usize, [u8; 3])>, Malformed> {
    let mut loader = Loader {
        rows,
        ..Loader::default()
    };
    let mut checks = Vec::new();
    while loader.find_command() {
        let (position, sum) = (loader.position, loader.sum);
        let further_items = match loader.item()?.0 {
            3 => 2,
            4 => match loader.item()?.0 {
                1 => 0,
                0 | 2 | 3 => 2,
                _ => return Err(loader.malformed("a global name is used in no known way")),
            },
            6 => {
                loader.sum = 0;
                let item = 6 << 18 | sum;
                checks.push((
                    position,
                    [14, 7, 0].map(|shift| (item >> shift) as u8 & 127),
                ));
                0
            }
            7 => {
                loader.sum = sum;
                0
            }
            _ => 0,
        };
        (0..further_items).try_for_each(|_| loader.item().map(drop))?;
    }
    match checks.is_empty() {
        true => Err(loader.malformed("there is no sum-check")),
        false => Ok(checks),
    }
}

impl Loader<'_> {
    /// Passes over blanks, and says whether a command follows.
    fn find_command(&mut self) -> bool {
        let rest = &self.rows[self.position..];
        let Some(blanks) = rest.iter().position(|row| row & 127 != 0) else {
            return false;
        };
        self.position += blanks;
        // ALGOL's translator ends its code with erases, and may punch a list of names after them.
        !rest[blanks..].iter().take(3).all(|row| row & 127 == 127)
    }

    fn malformed(&self, cause: &'static str) -> Malformed {
        let row = self.position;
        Malformed { row, cause }
    }

    fn item(&mut self) -> Result<(u32, Word), Malformed> {
        let rows = self.rows.get(self.position..self.position + 3);
        let rows = rows.ok_or_else(|| self.malformed("the tape ends too soon"))?;
        let values = rows.iter().map(|&row| u32::from(row & 127));
        let bits = values.clone().fold(0, |bits, value| bits << 7 | value);
        self.sum = (self.sum + values.sum::<u32>()) & Word::MASK;
        self.position += 3;
        Ok((bits >> 18, Word::from_bits(bits)))
    }

    fn here(&self) -> Location {
        Location {
            relative: self.patch.is_none(),
            number: self.patch.unwrap_or(self.next),
        }
    }

    fn advance(&mut self, words: u32) {
        let pointer = self.patch.as_mut().unwrap_or(&mut self.next);
        *pointer = pointer.wrapping_add(words);
    }

    fn command(&mut self) -> Result<(), Malformed> {
        let sum = self.sum;
        let (command, word) = self.item()?;
        let line = match command {
            0 => {
                self.patch = Some(word.bits() & RESTORE).filter(|&to| to != RESTORE);
                Line::Directive(self.patch.map_or("$".into(), |to| format!("^{to}")))
            }
            1 | 2 => {
                self.unresolved.insert(self.here(), self.lines.len());
                self.advance(1);
                Line::Word(word.into(), command == 2)
            }
            3 => return self.resolve(word),
            4 => self.global(word)?,
            5 => {
                self.advance(word.bits());
                Line::Directive(format!("\t>{}", word.bits()))
            }
            6 if word.bits() != sum => return Err(self.malformed("the sum-check fails")),
            6 => {
                (self.sum, self.next, self.patch) = (0, 0, None);
                self.unresolved = HashMap::new();
                Line::EndOfBlock
            }
            _ => {
                // No sum covers it, even where ALGOL punches one in the middle of a block.
                self.sum = sum;
                if word.bits() < FIRST_ENTRY {
                    return Ok(());
                }
                Line::Directive(format!("(loader command 7, with {})", word.bits()))
            }
        };
        self.lines.push(line);
        Ok(())
    }

    /// Fills in a chain of forward references, each of which holds the place of the one before.
    fn resolve(&mut self, head: Word) -> Result<(), Malformed> {
        let (increment, address) = (self.item()?.1, self.item()?.1);
        let target = match address.bits() {
            0 => self.here(),
            number => Location {
                relative: false,
                number,
            },
        };
        let mut place = Location {
            relative: head.bits() & 1 << 14 == 0,
            number: head.bits() & 0x3fff,
        };
        loop {
            let index = self.unresolved.remove(&place);
            let Some(Line::Word(order, relative)) = index.map(|index| &mut self.lines[index])
            else {
                return Err(self.malformed("a forward reference leads nowhere"));
            };
            let link = order.address();
            place = Location {
                relative: *relative,
                number: link.into(),
            };
            let address = target.number.wrapping_add(increment.bits()) as u16;
            *order = Instruction::new(order.modified(), order.function(), address);
            *relative = target.relative;
            if link == END_OF_CHAIN {
                return Ok(());
            }
        }
    }

    fn global(&mut self, first: Word) -> Result<Line, Malformed> {
        let (kind, second) = self.item()?;
        let codes = [first, second].map(|word| [12, 6, 0].map(|shift| word.bits() >> shift & 63));
        let letters = codes
            .as_flattened()
            .iter()
            .map(|&code| char::from(code as u8 + b' '));
        let name = letters.collect::<String>().trim_end().to_owned();
        self.globals.insert(name.clone());
        if kind == 1 {
            return Ok(Line::Label(name));
        }
        let (third, fourth) = (self.item()?.1, self.item()?.1);
        Ok(match kind {
            2 => {
                self.advance(1);
                Line::Reference(third.into(), name, fourth.signed())
            }
            3 => Line::Directive(format!("{name}={}", third.bits() & !Word::SIGN)),
            _ => return Err(self.malformed("a global name is used in a way that is not supported")),
        })
    }

    fn text(&self) -> Result<String, Malformed> {
        let names: String = self.globals.iter().map(|n| format!(" {n}\n")).collect();
        let heading = format!("\n[\n{names}]\n\n");
        let mut text = "*1".to_owned();
        let mut in_block = false;
        for line in &self.lines {
            if text.len() > crate::tape::MAX_ROWS {
                return Err(self.malformed("the listing grows too long"));
            } else if !std::mem::replace(&mut in_block, true) {
                text.push_str(&heading);
            }
            let _ = match line {
                Line::Word(order, true) => writeln!(text, "\t{order};"),
                Line::Word(order, false) => {
                    writeln!(text, "\t{order:9}({:+})", Word::from(*order).signed())
                }
                Line::Reference(order, name, increment) => {
                    let stroke = if order.modified() { "/" } else { "" };
                    let increment = Some(increment).filter(|&&n| n != 0);
                    let increment = increment.map_or(String::new(), |n| format!("{n:+}"));
                    writeln!(text, "\t{stroke}{} {name}{increment}", order.function())
                }
                Line::Label(line) | Line::Directive(line) => writeln!(text, "{line}"),
                Line::EndOfBlock => {
                    in_block = false;
                    Ok(())
                }
            };
        }
        Ok(text + "\n%\n<! Halt !>")
    }
}

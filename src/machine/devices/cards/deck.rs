//! Decks of cards, punched from text.
//!
//! Elliott defined no card code. This is that of IBM's 029 punch, as in Herbert's simulator.

use std::sync::Arc;

use crate::tape::{BLANK, CARRIAGE_RETURN, ERASE, Error, LINE_FEED, Tape, Telecode, with_parity};

pub(in crate::machine) const COLUMNS: usize = 80;

/// A column's holes. Rows 12, 11, 0, 1 and so on to 9 are bits 1 to 12.
pub(in crate::machine) type Column = u16;

const ROW_12: Column = 1;
const ROW_11: Column = 2;

/// The characters that are neither letters nor digits.
#[rustfmt::skip]
const SYMBOLS: [(u8, Column); 28] = [
    (b' ', 0), (b'!', 0o2022), (b'"', 0o3000), (b'#', 0o2040), (b'$', 0o2042), (b'%', 0o2104),
    (b'&', 0o0001), (b'\'', 0o2200), (b'(', 0o2201), (b')', 0o2202), (b'*', 0o2102), (b'+', 0o2401),
    (b',', 0o2044), (b'-', 0o0002), (b'.', 0o2041), (b'/', 0o0014), (b':', 0o2020), (b';', 0o2402),
    (b'<', 0o2101), (b'=', 0o2400), (b'>', 0o2404), (b'?', 0o3004), (b'@', 0o2100), (b'[', 0o2021),
    (b'\\', 0o3002), (b']', 0o2024), (b'^', 0o3001), (b'_', 0o2204),
];

/// The holes for an upper-case ISO code, if a card can have it.
fn holes(code: u8) -> Option<Column> {
    let row = |digit: u8| 4 << digit;
    Some(match code {
        b'0'..=b'9' => row(code - b'0'),
        b'A'..=b'I' => ROW_12 | row(code - b'A' + 1),
        b'J'..=b'R' => ROW_11 | row(code - b'J' + 1),
        b'S'..=b'Z' => row(0) | row(code - b'S' + 2),
        _ => SYMBOLS.iter().find(|symbol| symbol.0 == code)?.1,
    })
}

/// Cards for the [`CardReader`](super::CardReader), one for each line of a text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Deck {
    /// Each card's characters, all of which have holes, without the blank columns at its end.
    cards: Arc<[String]>,
}

impl Deck {
    /// Punches each line on a card, as far as column 80. Lower case is punched as upper.
    ///
    /// # Errors
    /// [`Error::Character`], with its line and column, for a character that no card can have.
    pub fn from_text(text: &str) -> Result<Deck, Error> {
        let name = "the deck";
        let format = crate::tape::Format::Text(Telecode::T900);
        Deck::from_tape(name, &Tape::decode(name, text.as_bytes(), format)?)
    }

    /// The same, from a text in the 900 or 903 telecode. Messages call it `name`.
    pub(crate) fn from_tape(name: &str, tape: &Tape) -> Result<Deck, Error> {
        let is_character = |row: &&u8| ![BLANK, ERASE, CARRIAGE_RETURN].contains(row);
        let rows: Vec<u8> = tape.rows().iter().filter(is_character).copied().collect();
        let lines = rows.split_inclusive(|&row| row == LINE_FEED);
        let cards = (1..).zip(lines).map(|(line, rows)| {
            let rows = rows.strip_suffix(&[LINE_FEED]).unwrap_or(rows);
            punch(rows).map_err(|(column, row)| Error::Character {
                file: name.to_owned(),
                line,
                column,
                problem: format!("a card has no code for {}", describe(row)),
            })
        });
        Ok(Deck {
            cards: cards.collect::<Result<_, _>>()?,
        })
    }

    /// The deck whose [`cards`](Deck::cards) these are, if they could be.
    pub(in crate::machine) fn from_cards(cards: &[String]) -> Option<Deck> {
        let is_card =
            |card: &String| card.len() <= COLUMNS && card.bytes().all(|code| holes(code).is_some());
        (cards.iter().all(is_card)).then(|| Deck {
            cards: cards.into(),
        })
    }

    /// What is on each card.
    pub fn cards(&self) -> &[String] {
        &self.cards
    }
}

/// The holes in a column of a card, counting from 0.
pub(super) fn column(card: &str, number: usize) -> Column {
    let code = card.as_bytes().get(number);
    code.and_then(|&code| holes(code)).unwrap_or(0)
}

/// A line as a card; or else the column, counting from 1, and the row that cannot be punched.
fn punch(rows: &[u8]) -> Result<String, (usize, u8)> {
    let characters = (1..=COLUMNS).zip(rows).map(|(column, &row)| {
        let code = (row & 127).to_ascii_uppercase();
        match holes(code) {
            Some(_) if row == with_parity(row) => Ok(char::from(code)),
            _ => Err((column, row)),
        }
    });
    Ok(characters
        .collect::<Result<String, _>>()?
        .trim_end()
        .to_owned())
}

fn describe(row: u8) -> String {
    match Telecode::T900.glyph(row) {
        Some('\t') => "a tab; use spaces".to_owned(),
        Some(glyph) => format!("`{glyph}`"),
        None => format!("the row {row}"),
    }
}

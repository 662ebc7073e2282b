//! A set of warning characters, as entry 34 takes it.

use std::str::FromStr;

use crate::tape::{CARRIAGE_RETURN, LINE_FEED, wide, with_parity};

/// What each character is for, in the order that entry 34 reads them.
const USES: [&str; 7] = [
    "open quote",
    "separator",
    "end of call",
    "formal parameter",
    "layout",
    "close quote",
    "start of call",
];
const END_OF_CALL: usize = 2;
const CLOSE_QUOTE: usize = 5;

/// Stands for a warning character that there is not to be.
const NONE: char = ' ';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WarningCharacters([char; USES.len()]);

impl FromStr for WarningCharacters {
    type Err = String;

    fn from_str(text: &str) -> Result<WarningCharacters, String> {
        let characters: Vec<char> = text.chars().collect();
        let Ok(set) = <[char; USES.len()]>::try_from(&characters[..]) else {
            return Err(format!(
                "expected seven characters, not {}: {}; a space means none",
                characters.len(),
                USES.join(", "),
            ));
        };
        for (index, &character) in set.iter().enumerate() {
            let earlier = set[..index].iter().position(|&other| other == character);
            if let Some(earlier) = earlier.filter(|_| character != NONE) {
                let (first, second) = (USES[earlier], USES[index]);
                return Err(format!("{character:?} cannot be both {first} and {second}"));
            }
            let is_layout = matches!(character, '\t' | '\n');
            if character.is_control() && !is_layout || rows(character).len() > wide::ROWS {
                return Err(format!("{character:?} cannot be a warning character"));
            }
        }
        Ok(WarningCharacters(set))
    }
}

fn rows(character: char) -> Vec<u8> {
    let mut rows = Vec::new();
    match character {
        NONE => rows.push(CARRIAGE_RETURN),
        '\0'..='\x7f' => rows.push(with_parity(character as u8)),
        _ => wide::punch(character, &mut rows),
    }
    rows
}

impl WarningCharacters {
    /// The tape for entry 34. It ends with a line feed, so the halt code stays as it is.
    pub(super) fn tape(self) -> Vec<u8> {
        let characters = self.0.into_iter().flat_map(rows);
        characters.chain([LINE_FEED]).collect()
    }

    /// The characters that close a call and a quotation.
    pub(super) fn closers(self) -> [char; 2] {
        [self.0[END_OF_CALL], self.0[CLOSE_QUOTE]]
    }
}

//! The core store, and the initial instructions that can stand in front of twelve of its words.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{StopReason, StoreSize};
use crate::word::{Address, Instruction, Word};

pub(super) const INITIAL: Range<usize> = 8180..8192;

/// Each is the modifier bit, function and address.
const INITIAL_INSTRUCTIONS: [(bool, u8, u16); 12] = [
    (true, 15, 8189),  // 8180: −3, the count of words to read
    (false, 0, 8180),  // 8181: the entry
    (false, 4, 8189),  // 8182: clear the low end of A
    (false, 15, 2048), // 8183: read rows
    (false, 9, 8186),  //       until the marker reaches the sign
    (false, 8, 8183),  //
    (false, 15, 2048), // 8186: and one more completes the word
    (true, 5, 8180),   //
    (false, 10, 1),    //
    (false, 4, 1),     // 8189
    (false, 9, 8182),  //       more words to come?
    (false, 8, 8177),  //       enter what was read
];

#[derive(Clone, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub(super) struct Store {
    /// What a program reads: always a whole number of modules, from one to eight.
    words: Vec<Word>,
    /// The core behind the initial instructions, while they are in place.
    hidden: Option<[Word; 12]>,
}

#[derive(Deserialize)]
struct Unchecked {
    words: Vec<Word>,
    hidden: Option<[Word; 12]>,
}

impl TryFrom<Unchecked> for Store {
    type Error = String;

    fn try_from(Unchecked { words, hidden }: Unchecked) -> Result<Store, String> {
        match StoreSize::from_words(words.len()) {
            Some(_) => Ok(Store { words, hidden }),
            None => Err(format!("no store has {} words", words.len())),
        }
    }
}

impl Store {
    pub fn new(size: StoreSize) -> Store {
        Store {
            words: vec![Word::ZERO; size.words()],
            hidden: None,
        }
    }

    pub fn resized(&self, size: StoreSize) -> Store {
        let mut store = self.clone();
        store.words.resize(size.words(), Word::ZERO);
        store
    }

    pub fn size(&self) -> StoreSize {
        StoreSize::from_words(self.words.len()).unwrap_or_default()
    }

    #[inline]
    pub fn read(&self, address: Address) -> Result<Word, StopReason> {
        let word = self.words.get(address.index());
        word.copied().ok_or(StopReason::MissingStore(address))
    }

    #[inline]
    pub fn write(&mut self, address: Address, word: Word) -> Result<(), StopReason> {
        if self.hidden.is_none() || !INITIAL.contains(&address.index()) {
            let location = self.words.get_mut(address.index());
            *location.ok_or(StopReason::MissingStore(address))? = word;
        }
        Ok(())
    }

    /// Reads one of locations 0 to 7, which every store has.
    #[inline]
    pub fn register(&self, location: Address) -> Word {
        self.words[location.index()]
    }

    #[inline]
    pub fn set_register(&mut self, location: Address, word: Word) {
        self.words[location.index()] = word;
    }

    /// Puts the initial instructions in front of the core, or takes them away again.
    pub fn show_initial_instructions(&mut self, shown: bool) {
        match self.hidden {
            None if shown => {
                self.hidden = self.words[INITIAL].try_into().ok();
                self.copy_initial_instructions();
            }
            Some(core) if !shown => {
                self.words[INITIAL].copy_from_slice(&core);
                self.hidden = None;
            }
            _ => {}
        }
    }

    pub fn copy_initial_instructions(&mut self) {
        let words = INITIAL_INSTRUCTIONS
            .map(|(modified, function, n)| Instruction::new(modified, function, n).into());
        self.words[INITIAL].copy_from_slice(&words);
    }
}

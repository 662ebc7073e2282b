//! The card reader of the 4100 series: 300 cards a minute.
//!
//! ```text
//! 15 1568   status to A      1 busy   2 manual   3 interrupts inhibited   4 missed transfer
//!                            5 no cards left, or the last was not finished
//! 15 5664   control from A   1 inhibit interrupts   2 enable them   7 feed a card
//! 15 1536   half a column to A: first its rows 4 to 9, then its rows 12 to 3
//! ```
//!
//! Each column is in place for 2.5 ms, a time that Herbert inferred from the rate, and must be read
//! before the next arrives. But the card waits while another device holds up the processor. No real
//! card could, but one in Herbert's simulator does, and his programs type while they read ahead.
//!
//! Reset throws out the card in the reader, and inhibits interrupts. Cards never jam, so status
//! bit 6 is never set.

mod deck;

use super::DeviceFault;
use super::peripherals::{Answer, Signals, bit, status_word};
use crate::time::Time;
use crate::word::Word;
use deck::COLUMNS;
pub use deck::Deck;

const COLUMN_TIME: Time = Time::from_tenths(25_000);
/// An instruction that takes longer than this has been held up.
const LONGEST_ORDER: Time = Time::from_tenths(2_000);
const FEED: u32 = bit(7);

/// The card that is passing through the reader. It is the last that was fed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::machine) struct Passing {
    /// How many of its columns have come to the reading station.
    pub columns_arrived: u8,
    /// How many halves of columns the program has asked for.
    pub halves_read: u8,
}

/// The 903's card reader, from [`Machine::card_reader_mut`](crate::machine::Machine::card_reader_mut).
/// It is in manual while it has no deck.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CardReader {
    pub(in crate::machine) deck: Option<Deck>,
    /// How many of the deck's cards have left the hopper.
    pub(in crate::machine) fed: usize,
    pub(in crate::machine) passing: Option<Passing>,
    /// The reader is busy for as long as there is a column to come.
    pub(in crate::machine) next_column_at: Option<Time>,
    pub(in crate::machine) signals: Signals,
    pub(in crate::machine) missed_transfer: bool,
    /// A card was fed before the last had been read to its end.
    pub(in crate::machine) unfinished: bool,
}

impl CardReader {
    /// Puts a deck in the hopper, in place of all the cards that are in the reader.
    pub fn load(&mut self, deck: Deck) {
        self.unload();
        self.deck = Some(deck);
    }

    /// Takes out the whole deck, read or not, and clears any fault.
    pub fn unload(&mut self) -> Option<Deck> {
        let emptied = CardReader {
            signals: self.signals,
            ..CardReader::default()
        };
        std::mem::replace(self, emptied).deck
    }

    /// The whole deck, read or not.
    pub fn deck(&self) -> Option<&Deck> {
        self.deck.as_ref()
    }

    /// How many of its cards have been fed.
    pub fn cards_fed(&self) -> usize {
        self.fed
    }

    fn cards(&self) -> &[String] {
        self.deck.as_ref().map_or(&[], Deck::cards)
    }

    fn hopper_is_empty(&self) -> bool {
        self.fed >= self.cards().len()
    }

    pub(super) fn status(&mut self) -> Answer {
        self.signals.clear();
        Answer::input(status_word([
            (bit(1), self.next_column_at.is_some()),
            (bit(2), self.deck.is_none()),
            (bit(3), !self.signals.enabled),
            (bit(4), self.missed_transfer),
            (bit(5), self.unfinished || self.hopper_is_empty()),
        ]))
    }

    pub(super) fn control(&mut self, word: Word, now: Time) -> Answer {
        self.signals.control(word);
        if word.bits() & FEED == 0 {
            return Answer::DONE;
        }
        self.unfinished |= self.passing.is_some();
        if self.passing.is_some() || self.hopper_is_empty() {
            return Answer::DONE.interrupting(self.stop_for_fault());
        }
        self.fed += 1;
        self.passing = Some(Passing::default());
        self.next_column_at = Some(now + COLUMN_TIME);
        Answer::DONE
    }

    pub(super) fn read(&mut self) -> Result<Answer, DeviceFault> {
        let card = self.passing.as_mut().ok_or(DeviceFault::NoCard)?;
        let (column, is_second_half) = (card.halves_read / 2, card.halves_read % 2 == 1);
        let is_in_place = column + 1 == card.columns_arrived;
        card.halves_read += 1;
        self.passing
            .take_if(|card| usize::from(card.halves_read) >= 2 * COLUMNS);
        if !is_in_place {
            self.missed_transfer = true;
            return Ok(Answer::input(Word::ZERO).interrupting(self.stop_for_fault()));
        }
        let text = self.cards().get(self.fed.wrapping_sub(1));
        let holes = text.map_or(0, |text| deck::column(text, column.into()));
        self.signals.interrupt &= !is_second_half;
        let half = if is_second_half {
            holes & 63
        } else {
            holes >> 6
        };
        Ok(Answer::input(Word::from_bits(half.into())))
    }

    /// Stops the card where it is, and says whether that interrupts.
    fn stop_for_fault(&mut self) -> bool {
        self.next_column_at = None;
        self.signals.raise_attention()
    }

    /// Brings on the next column if it is due, and says whether that interrupts.
    pub(super) fn advance(&mut self, now: Time) -> bool {
        let due = self.next_column_at.take_if(|time| *time <= now);
        let (Some(due), Some(card)) = (due, &mut self.passing) else {
            return false;
        };
        card.columns_arrived += 1;
        let arrived = if now - due > LONGEST_ORDER { now } else { due };
        let is_last = usize::from(card.columns_arrived) >= COLUMNS;
        self.next_column_at = (!is_last).then(|| arrived + COLUMN_TIME);
        self.signals.raise_interrupt()
    }

    pub(super) fn reset(&mut self) {
        *self = CardReader {
            deck: self.deck.take(),
            fed: self.fed,
            ..CardReader::default()
        };
    }
}

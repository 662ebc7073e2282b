//! The words of a block, and its close.
//!
//! The tape does not wait. A word is due every 333 µs: an order that comes sooner is held up, and
//! one that comes later has missed it. No more data then passes in that block, but the controller
//! goes on taking orders at the same pace until the close.

use super::{
    DID_NOTHING, Handler, LONG_BLOCK, MISSED_TRANSFER, MagneticTape, Parity, SHORT_BLOCK, WARNING,
    WRONG_PARITY, ZERO_CHARACTER,
};
use crate::machine::StopReason;
use crate::machine::devices::peripherals::Answer;
use crate::machine::devices::{Block, DeviceFault, characters};
use crate::time::Time;
use crate::word::Word;

const WORD_TIME: Time = Time::from_tenths(3_330);
/// From a close until the tape has stopped.
const STOP_AFTER_READING: Time = Time::from_tenths(118_000);
const STOP_AFTER_WRITING_BLOCK: Time = Time::from_millis(20);
const STOP_AFTER_WRITING_WORD: Time = Time::from_millis(25);

/// What a block was prepared for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::machine) enum Direction {
    Read,
    Write,
    /// Writing a tape mark, which is a single character.
    Mark,
}

/// A block that has been prepared for, and not yet closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::machine) struct OpenBlock {
    pub direction: Direction,
    /// How many words have passed to or from the tape.
    pub words: usize,
    /// Whether the last transfer was by function 14.
    pub by_block: bool,
}

impl OpenBlock {
    pub(super) fn new(direction: Direction) -> OpenBlock {
        OpenBlock {
            direction,
            words: 0,
            by_block: false,
        }
    }
}

/// With even parity a zero character is no marks at all, which the reading heads take for a gap.
fn has_zero_character(words: &[Word]) -> bool {
    words.iter().any(|&word| characters(word).contains(&0))
}

impl MagneticTape {
    /// The open block, if it was prepared for one of these.
    fn prepared(&self, directions: &[Direction]) -> Result<OpenBlock, DeviceFault> {
        let block = self
            .block
            .filter(|block| directions.contains(&block.direction));
        block.ok_or(match self.handler(self.selected) {
            Some(_) => DeviceFault::NotPrepared,
            None => DeviceFault::NoTape(self.selected.get()),
        })
    }

    /// The selected handler, if an order at `now` is in time and the block is still passing data.
    fn moving(&self, now: Time) -> Option<&Handler> {
        let is_over = now > self.due || self.outcome & (MISSED_TRANSFER | DID_NOTHING) != 0;
        self.handler(self.selected).filter(|_| !is_over)
    }

    /// Takes an order at `now` for `count` words, and returns the time at which the last passes.
    fn keep_pace(&mut self, count: usize, now: Time) -> Time {
        if now > self.due && self.outcome & DID_NOTHING == 0 {
            self.outcome |= MISSED_TRANSFER;
        }
        let last = now.max(self.due) + WORD_TIME * count.saturating_sub(1) as u64;
        self.be_ready_at(last + WORD_TIME);
        last
    }

    /// As many of the next `count` words as the block has, and the status bits that reading them
    /// sets.
    fn next_words(&self, open: OpenBlock, count: usize, now: Time) -> (Vec<Word>, u32) {
        let is_blank = self.outcome & ZERO_CHARACTER != 0 && open.words == 0;
        let handler = self.moving(now).filter(|_| !is_blank);
        let Some((handler, record)) = handler.and_then(|it| Some((it, it.last_block()?))) else {
            return (Vec::new(), 0);
        };
        let words: Vec<Word> = handler.reel.words(record, open.words).take(count).collect();
        let is_mark = record.words == 1
            && words
                .iter()
                .all(|w| matches!(characters(*w), [1..=63, 0, 0]));
        let is_checked = self.parity == Parity::Even || self.outcome & WRONG_PARITY != 0;
        let has_zero = is_checked && !is_mark && has_zero_character(&words);
        let short = if words.len() < count { SHORT_BLOCK } else { 0 };
        (words, short | if has_zero { ZERO_CHARACTER } else { 0 })
    }

    /// Completes a transfer in which `words` have passed, and gives the hold-up.
    fn pass(&mut self, mut open: OpenBlock, words: &[Word], outcome: u32, now: Time) -> Time {
        open.words += words.len();
        self.block = Some(open);
        self.outcome |= outcome;
        self.keep_pace(words.len(), now) - now
    }

    pub(in crate::machine::devices) fn read_word(
        &mut self,
        now: Time,
    ) -> Result<Answer, DeviceFault> {
        let open = self.prepared(&[Direction::Read])?;
        let (words, outcome) = self.next_words(open, 1, now);
        Ok(Answer::input(last(&words)).after(self.pass(open, &words, outcome, now)))
    }

    pub(in crate::machine::devices) fn read_block(
        &mut self,
        block: &mut Block<'_>,
        now: Time,
    ) -> Result<Answer, StopReason> {
        let open = self.prepared(&[Direction::Read])?;
        let (words, outcome) = self.next_words(open, block.len(), now);
        block.write(&words)?;
        Ok(Answer::input(last(&words)).after(self.pass(open, &words, outcome, now)))
    }

    pub(in crate::machine::devices) fn write_word(
        &mut self,
        word: Word,
        now: Time,
    ) -> Result<Answer, DeviceFault> {
        let mut open = self.prepared(&[Direction::Write, Direction::Mark])?;
        open.by_block = false;
        let (word, has_zero) = match (open.direction, characters(word)) {
            (Direction::Mark, [.., low]) => (Word::from_bits(u32::from(low) << 12), low == 0),
            _ => (word, has_zero_character(&[word])),
        };
        let (_, held) = self.write(open, &[word], has_zero, now)?;
        Ok(Answer::DONE.after(held))
    }

    pub(in crate::machine::devices) fn write_block(
        &mut self,
        words: &[Word],
        now: Time,
    ) -> Result<Answer, DeviceFault> {
        let mut open = self.prepared(&[Direction::Write])?;
        open.by_block = true;
        let (written, held) = self.write(open, words, has_zero_character(words), now)?;
        Ok(Answer::input(last(written)).after(held))
    }

    /// Returns those of the words that reached the tape, and the hold-up.
    fn write<'a>(
        &mut self,
        open: OpenBlock,
        words: &'a [Word],
        has_zero: bool,
        now: Time,
    ) -> Result<(&'a [Word], Time), DeviceFault> {
        let words = match self.moving(now) {
            Some(handler) if !handler.has_room_for(3 * words.len() as u32) => {
                return Err(DeviceFault::EndOfReel(self.selected.get()));
            }
            Some(_) => words,
            None => &[],
        };
        let selected = &mut self.handlers[usize::from(self.selected.get())];
        if let Some(handler) = selected.as_mut().filter(|_| !words.is_empty()) {
            handler.extend_block(words);
        }
        let is_unreadable = has_zero && self.parity == Parity::Even && !words.is_empty();
        let outcome = if is_unreadable { ZERO_CHARACTER } else { 0 };
        Ok((words, self.pass(open, words, outcome, now)))
    }

    pub(in crate::machine::devices) fn close(&mut self, now: Time) -> Result<Answer, DeviceFault> {
        let open = self.prepared(&[Direction::Read, Direction::Write, Direction::Mark])?;
        if open.direction == Direction::Read && !self.next_words(open, 1, now).0.is_empty() {
            self.outcome |= LONG_BLOCK;
        }
        let closed = self.keep_pace(1, now);
        let stopping = match open.direction {
            _ if self.outcome & DID_NOTHING != 0 => WARNING,
            Direction::Read => STOP_AFTER_READING,
            _ if open.by_block => STOP_AFTER_WRITING_BLOCK,
            _ => STOP_AFTER_WRITING_WORD,
        };
        (self.block, self.due) = (None, closed + stopping);
        self.interrupt_at = self.interrupts_permitted.then_some(self.due);
        Ok(Answer::DONE.after(closed - now))
    }
}

/// What a transfer leaves in A.
fn last(words: &[Word]) -> Word {
    words.last().copied().unwrap_or_default()
}

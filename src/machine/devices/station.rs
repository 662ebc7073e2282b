//! The paper-tape station: reader, punch and teleprinter.
//!
//! The devices run while the processor computes, and hold it up only if it asks too soon.
//!
//! ```text
//! tape ─▶ head ─▶ buffer ─▶ A      The reader has one row in its buffer and one under its head,
//!         next    ready            so after a pause two rows come at once.
//! A ─▶ punch, teleprinter          Each is busy for a fixed time after a row.
//! ```
//!
//! With the on-line adaptor a program can poll the devices instead. `15 6145` with A not zero stops
//! them holding it up, so that a busy one transfers nothing; `15 2049` says which are ready.

use super::peripherals::{bit, status_word};
use crate::machine::{Feed, Limits, Roll, Settings, StopReason};
use crate::time::Time;
use crate::word::Word;

/// A device of the paper-tape station.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// The tape reader.
    Reader,
    /// The tape punch.
    Punch,
    /// The teleprinter's keyboard.
    Keyboard,
    /// The teleprinter's printer.
    Teleprinter,
}

/// One row passing between the processor and the station.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transfer {
    /// The device.
    pub unit: Unit,
    /// The row.
    pub row: u8,
    /// When the processor asked.
    pub asked: Time,
    /// When it was answered; it was held up until then.
    pub granted: Time,
    /// When the mechanism began the movement that this transfer caused.
    pub busy_from: Time,
    /// When that movement ended.
    pub busy_until: Time,
}

#[derive(Clone, Default)]
pub(in crate::machine) struct Station {
    pub reader: Feed,
    pub keyboard: Feed,
    pub punched: Roll<u8>,
    pub printed: Roll<u8>,
    pub log: Roll<Transfer>,
    /// When the reader's buffer is full.
    pub reader_ready: Time,
    /// When the row after that is under the head.
    pub reader_next: Time,
    /// When the punch finishes its row, if it has ever had one.
    pub punch_free: Option<Time>,
    pub teleprinter_free: Time,
    pub last_punched: u8,
    /// How many times in succession that row has been punched.
    pub repeats: u64,
    /// Whether the on-line adaptor has stopped the devices from holding up the processor.
    pub is_polled: bool,
}

impl Station {
    /// Whether the two differ in nothing but their logs.
    pub fn same_state(&self, other: &Station) -> bool {
        let mechanisms = |s: &Station| {
            let reader = (s.reader_ready, s.reader_next);
            let punch = (s.punch_free, s.last_punched, s.repeats);
            (reader, punch, s.teleprinter_free, s.is_polled)
        };
        mechanisms(self) == mechanisms(other)
            && (&self.reader, &self.keyboard) == (&other.reader, &other.keyboard)
            && (&self.punched, &self.printed) == (&other.punched, &other.printed)
    }

    /// Whether a transfer at `now` would be made without a hold-up.
    pub fn is_ready(&self, unit: Unit, now: Time) -> bool {
        match unit {
            Unit::Reader => now >= self.reader_ready,
            Unit::Punch => self.punch_free.is_none_or(|free| now >= free),
            Unit::Keyboard => now >= self.teleprinter_free && !self.keyboard.remaining().is_empty(),
            Unit::Teleprinter => now >= self.teleprinter_free,
        }
    }

    /// Whether an order for `unit` transfers nothing, because it is polled and is not ready.
    #[inline]
    pub fn passes_over(&self, unit: Unit, now: Time) -> bool {
        self.is_polled && !self.is_ready(unit, now)
    }

    /// The on-line adaptor's status word, which has a bit for each device that is ready.
    pub fn status(&self, now: Time) -> Word {
        let units = [Unit::Reader, Unit::Punch, Unit::Keyboard, Unit::Teleprinter];
        status_word(
            (1..)
                .map(bit)
                .zip(units.map(|unit| self.is_ready(unit, now))),
        )
    }

    pub fn forget_repeats(&mut self) {
        self.repeats = 0;
    }

    #[inline]
    pub fn read(&mut self, now: Time, settings: &Settings) -> Result<Transfer, StopReason> {
        let row = self.reader.next_row().ok_or(StopReason::ReaderEmpty)?;
        let granted = now.max(self.reader_ready);
        self.reader_ready = granted.max(self.reader_next);
        self.reader_next = self.reader_ready + settings.reader_row;
        Ok(Transfer {
            unit: Unit::Reader,
            row,
            asked: now,
            granted,
            busy_from: self.reader_ready,
            busy_until: self.reader_next,
        })
    }

    #[inline]
    pub fn punch(
        &mut self,
        row: u8,
        now: Time,
        settings: &Settings,
        limits: &Limits,
    ) -> Result<Transfer, StopReason> {
        let repeats = if row == self.last_punched {
            self.repeats
        } else {
            0
        };
        if self.punched.len() >= limits.punched {
            return Err(StopReason::PunchFull);
        } else if repeats >= limits.equal_rows {
            return Err(StopReason::PunchRepeating(row));
        }
        (self.last_punched, self.repeats) = (row, repeats + 1);
        self.punched.push(row);

        let granted = match (settings.punch_power_down, self.punch_free) {
            (Some(motor), free) if free.is_none_or(|free| now - free > motor.idle) => {
                now + motor.run_up
            }
            (_, free) => now.max(free.unwrap_or_default()),
        };
        let busy_until = granted + settings.punch_row;
        self.punch_free = Some(busy_until);
        Ok(Transfer {
            unit: Unit::Punch,
            row,
            asked: now,
            granted,
            busy_from: granted,
            busy_until,
        })
    }

    pub fn read_key(&mut self, now: Time, settings: &Settings) -> Result<Transfer, StopReason> {
        let row = self.keyboard.next_row().ok_or(StopReason::KeyboardEmpty)?;
        if settings.echo {
            self.printed.push(row);
        }
        Ok(self.work_teleprinter(Unit::Keyboard, row, now, settings))
    }

    pub fn print(
        &mut self,
        row: u8,
        now: Time,
        settings: &Settings,
        limits: &Limits,
    ) -> Result<Transfer, StopReason> {
        if self.printed.len() >= limits.printed {
            return Err(StopReason::TeleprinterFull);
        }
        self.printed.push(row);
        Ok(self.work_teleprinter(Unit::Teleprinter, row, now, settings))
    }

    /// Keyboard and printer are one mechanism, which passes one character at a time.
    fn work_teleprinter(
        &mut self,
        unit: Unit,
        row: u8,
        now: Time,
        settings: &Settings,
    ) -> Transfer {
        let granted = now.max(self.teleprinter_free);
        self.teleprinter_free = granted + settings.teleprinter_character;
        Transfer {
            unit,
            row,
            asked: now,
            granted,
            busy_from: granted,
            busy_until: self.teleprinter_free,
        }
    }
}

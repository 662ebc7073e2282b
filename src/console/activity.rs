//! What the devices have been doing lately, for the strip chart.

use std::collections::VecDeque;

use crate::machine::{Machine, Transfer, Unit};
use crate::time::Time;

/// Enough for the widest chart at the smallest scale, with both tapes moving.
const MOST_TRANSFERS: usize = 50_000;

/// The milliseconds that one column can stand for.
const SCALES: [u64; 5] = [1, 5, 25, 100, 400];

/// One line of the chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lane {
    Reader,
    Punch,
    Teleprinter,
    /// The processor, waiting for any of them.
    Held,
}

impl Lane {
    fn span(self, transfer: &Transfer) -> Option<(Time, Time)> {
        match (self, transfer.unit) {
            (Lane::Held, _) => Some((transfer.asked, transfer.granted)),
            (Lane::Reader, Unit::Reader)
            | (Lane::Punch, Unit::Punch)
            | (Lane::Teleprinter, Unit::Teleprinter | Unit::Keyboard) => {
                Some((transfer.busy_from, transfer.busy_until))
            }
            _ => None,
        }
    }
}

pub(super) struct Activity {
    transfers: VecDeque<Transfer>,
    scale: usize,
}

impl Default for Activity {
    fn default() -> Activity {
        Activity {
            transfers: VecDeque::new(),
            scale: 2,
        }
    }
}

impl Activity {
    /// Takes the machine's new transfers, and forgets any that it has been stepped back over.
    pub fn collect(&mut self, machine: &mut Machine) {
        let new = machine.take_transfers();
        let known_until = new.first().map_or(machine.now(), |first| first.asked);
        let kept = self.transfers.partition_point(|t| t.asked < known_until);
        self.transfers.truncate(kept);
        self.transfers.extend(new);
        let excess = self.transfers.len().saturating_sub(MOST_TRANSFERS);
        self.transfers.drain(..excess);
    }

    pub fn clear(&mut self) {
        self.transfers.clear();
    }

    /// Whether the teleprinter's last work was to read a character other than a line feed.
    pub fn reading_line(&self) -> bool {
        let mut latest = self.transfers.iter().rev().take(256);
        let last = latest.find(|t| matches!(t.unit, Unit::Keyboard | Unit::Teleprinter));
        last.is_some_and(|last| last.unit == Unit::Keyboard && last.row != b'\n')
    }

    pub fn column_millis(&self) -> u64 {
        SCALES[self.scale]
    }

    pub fn zoom(&mut self, by: isize) {
        self.scale = self.scale.saturating_add_signed(by).min(SCALES.len() - 1);
    }

    /// How busy a lane was, from 0 to 1, in each of the `columns` intervals up to `now`.
    pub fn loads(&self, lane: Lane, now: Time, columns: usize) -> Vec<f64> {
        let (now, width) = (
            now.tenths(),
            Time::from_millis(self.column_millis()).tenths(),
        );
        // Columns begin at multiples of their width, so that the picture slides without changing.
        let newest = now.saturating_sub(1) / width;
        let oldest = (newest + 1).saturating_sub(columns as u64);
        let mut busy = vec![0; columns];
        for (from, until) in self.transfers.iter().filter_map(|t| lane.span(t)) {
            let (from, until) = (from.tenths().max(oldest * width), until.tenths().min(now));
            for column in (from / width..until.div_ceil(width)).filter(|_| from < until) {
                let overlap = until.min((column + 1) * width) - from.max(column * width);
                busy[columns - 1 - (newest - column) as usize] += overlap;
            }
        }
        let length = |index| match index + 1 == columns {
            true => (now - newest * width).max(1),
            false => width,
        };
        let load = |(index, busy)| f64::min(1.0, busy as f64 / length(index) as f64);
        busy.into_iter().enumerate().map(load).collect()
    }
}

//! The results, for a terminal, for other programs, and as pictures.

mod chart;
mod data;
mod picture;
mod svg;
mod text;

#[cfg(any(feature = "browser", test))]
pub(crate) use data::with_timelines;
pub(crate) use data::{csv, json};
pub(crate) use text::{table, timelines};

use super::{Measurement, Trial};
use crate::machine::Settings;
use crate::time::Time;

/// A chart if the trials are a sweep, and otherwise their timelines.
pub(crate) fn svg(trials: &[Trial], speeds: &Settings) -> String {
    match chart::Axis::varied(trials) {
        Some(axis) => chart::draw(trials, axis, speeds),
        None => picture::draw(trials, speeds),
    }
}

fn millis(time: Time) -> f64 {
    time.micros() / 1000.0
}

/// The devices, in words.
fn devices(speeds: &Settings) -> String {
    let (reader, punch) = (millis(speeds.reader_row), millis(speeds.punch_row));
    let motor = speeds.punch_power_down.map(|motor| {
        let (idle, run_up) = (motor.idle.seconds(), motor.run_up.seconds());
        format!(", which stops after {idle} s idle and takes {run_up} s to start")
    });
    let motor = motor.unwrap_or_default();
    format!("reader {reader} ms a row, punch {punch} ms{motor}")
}

impl Trial {
    /// What the times are divided by when shown to people, and the name of the unit that results.
    fn scale(&self) -> (f64, &'static str) {
        match self.burst {
            Some(_) => (self.cycles as f64, "ms a cycle"),
            None => (1000.0, "seconds"),
        }
    }

    fn scaled(&self, time: Time) -> f64 {
        millis(time) / self.scale().0
    }

    /// The workload, with no character that could drive a terminal or spoil a picture.
    fn title(&self) -> String {
        self.name.replace(char::is_control, "\u{fffd}")
    }

    /// Where the timelines start.
    fn window_title(&self) -> String {
        match self.from_row {
            0 => "from the start".to_owned(),
            rows => format!("from when {rows} rows have been punched"),
        }
    }
}

impl Measurement {
    fn title(&self) -> String {
        match self.queue {
            Some(length) => format!("{} {length}", self.strategy.name()),
            None => self.strategy.name().to_owned(),
        }
    }
}

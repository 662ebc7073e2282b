//! The table and the timelines, for a terminal.

use super::{devices, millis};
use crate::machine::Settings;
use crate::time::Time;
use crate::tools::transput::measure::{Interval, share};
use crate::tools::transput::{Measurement, Trial};

/// How many characters a timeline is across.
const CELLS: u64 = 66;
/// From a cell in which nothing happens to one that is filled.
const SHADES: [char; 5] = [' ', '░', '▒', '▓', '█'];

pub(crate) fn table(trials: &[Trial], speeds: &Settings) -> String {
    let mut text = format!("Devices: {}.\n", devices(speeds));
    let starts = speeds.punch_power_down.is_some();
    for trial in trials {
        let rows = trial.rows;
        text += &format!(
            "\n{}: {} rows read, {} punched\n",
            trial.title(),
            rows.reads,
            rows.punches
        );
        text += &format!(
            "{:<12} measured    report     bound  processor  reader  punch   saved{}\n",
            trial.scale().1,
            if starts { "  starts" } else { "" }
        );
        for measurement in &trial.measurements {
            text += &row(trial, measurement);
            if starts {
                text += &format!("{:>8}", measurement.motor_starts);
            }
            text.push('\n');
        }
    }
    text
}

fn row(trial: &Trial, measurement: &Measurement) -> String {
    let percent = |time| 100.0 * share(time, measurement.elapsed);
    format!(
        "{:<12}{:>9.2} {:>9.2} {:>9.2} {:>10.2} {:>6.0}% {:>5.0}% {:>6.1}%",
        measurement.title(),
        trial.scaled(measurement.elapsed),
        trial.scaled(measurement.predicted),
        trial.scaled(trial.bound),
        trial.scaled(measurement.processor),
        percent(measurement.reader.busy),
        percent(measurement.punch.busy),
        // Adding zero keeps a loss too small to show from appearing as -0.0.
        (1000.0 * trial.saving(measurement)).round() / 10.0 + 0.0,
    )
}

pub(crate) fn timelines(trials: &[Trial]) -> String {
    let mut text = String::new();
    for trial in trials {
        let Some(first) = trial.measurements.first() else {
            continue;
        };
        let span = millis(first.window.span);
        text += &format!("\n{}: {span} ms {}\n", trial.title(), trial.window_title());
        for measurement in &trial.measurements {
            let window = &measurement.window;
            let held: Vec<Interval> = window.held.iter().map(|(_, held)| held.clone()).collect();
            text += &format!("{}\n", measurement.title());
            for (name, intervals) in [
                ("reader", &window.reader),
                ("punch", &window.punch),
                ("held up", &held),
            ] {
                text += &format!("  {name:<8}|{}|\n", lane(intervals, window.span));
            }
        }
    }
    text
}

/// One character for each slice of `span`, darker the more of it the intervals cover.
fn lane(intervals: &[Interval], span: Time) -> String {
    let edge = |cell: u64| Time::from_tenths(span.tenths() * cell / CELLS);
    let cell = |cell: u64| {
        let (left, right) = (edge(cell), edge(cell + 1));
        let overlaps = (intervals.iter()).map(|i| i.end.min(right) - i.start.max(left));
        let covered = overlaps.fold(Time::ZERO, |sum, overlap| sum + overlap);
        let shade = (share(covered, right - left) * 4.0).round() as usize;
        SHADES[shade.min(4)]
    };
    (0..CELLS).map(cell).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_is_as_dark_as_it_is_busy() {
        let ms = Time::from_millis;
        let busy = [ms(0)..ms(6), ms(12)..ms(13), ms(17)..ms(20)];
        assert_eq!(lane(&busy, ms(4 * CELLS)).trim_end(), "█▒ ░▓");
    }
}

//! The results as JSON and CSV: one record for each run, with the same fields in both.

use serde_json::{Value, json};

use super::millis;
use crate::machine::Settings;
use crate::time::Time;
use crate::tools::transput::measure::share;
use crate::tools::transput::{Measurement, Trial};

type Record = Vec<(&'static str, Value)>;

fn record(trial: &Trial, measurement: &Measurement) -> Record {
    let rounded = |value: f64| json!((value * 1e4).round() / 1e4 + 0.0);
    let ms = |time: Time| rounded(millis(time));
    let of_run = |time| rounded(share(time, measurement.elapsed));
    let a_cycle = millis(measurement.elapsed) / trial.cycles.max(1) as f64;
    vec![
        ("workload", json!(trial.name)),
        ("reads", json!(trial.burst.map(|burst| burst.reads))),
        ("punches", json!(trial.burst.map(|burst| burst.punches))),
        ("cycles", json!(trial.cycles)),
        ("strategy", json!(measurement.strategy.name())),
        ("queue", json!(measurement.queue)),
        ("measured_ms", ms(measurement.elapsed)),
        ("cycle_ms", rounded(a_cycle)),
        ("predicted_ms", ms(measurement.predicted)),
        ("bound_ms", ms(trial.bound)),
        ("processor_ms", ms(measurement.processor)),
        ("saved", rounded(trial.saving(measurement))),
        ("reader_rows", json!(measurement.reader.rows)),
        ("reader_use", of_run(measurement.reader.busy)),
        ("reader_held_ms", ms(measurement.reader.held)),
        ("punch_rows", json!(measurement.punch.rows)),
        ("punch_use", of_run(measurement.punch.busy)),
        ("punch_held_ms", ms(measurement.punch.held)),
        ("motor_starts", json!(measurement.motor_starts)),
    ]
}

fn records(trials: &[Trial]) -> impl Iterator<Item = Record> {
    (trials.iter()).flat_map(|trial| trial.measurements.iter().map(move |m| record(trial, m)))
}

pub(crate) fn json(trials: &[Trial], speeds: &Settings) -> String {
    let runs: Vec<Value> = records(trials).map(Value::from_iter).collect();
    let power_down = (speeds.punch_power_down)
        .map(|motor| json!({ "idle_ms": millis(motor.idle), "run_up_ms": millis(motor.run_up) }));
    let results = json!({
        "reader_row_ms": millis(speeds.reader_row),
        "punch_row_ms": millis(speeds.punch_row),
        "power_down": power_down,
        "runs": runs,
    });
    format!("{results:#}\n")
}

/// A trial's records, each with its timeline: the stretches, in milliseconds from its left-hand
/// edge, in which each device moved and in which it held the processor up.
#[cfg(any(feature = "browser", test))]
pub(crate) fn with_timelines(trial: &Trial) -> Value {
    use crate::machine::Unit;
    use crate::tools::transput::measure::Interval;

    let ends = |interval: &Interval| [millis(interval.start), millis(interval.end)];
    let run = |measurement: &Measurement| {
        let window = &measurement.window;
        let held_by = |unit: Unit| {
            let held = window.held.iter().filter(move |held| held.0 == unit);
            Vec::from_iter(held.map(|held| ends(&held.1)))
        };
        let timeline = json!({
            "span_ms": millis(window.span),
            "reader": Vec::from_iter(window.reader.iter().map(ends)),
            "punch": Vec::from_iter(window.punch.iter().map(ends)),
            "held_by_reader": held_by(Unit::Reader),
            "held_by_punch": held_by(Unit::Punch),
        });
        let fields = record(trial, measurement).into_iter();
        Value::from_iter(fields.chain([("timeline", timeline)]))
    };
    trial.measurements.iter().map(run).collect()
}

pub(crate) fn csv(trials: &[Trial]) -> String {
    let mut text = String::new();
    for record in records(trials) {
        let (names, values): (Vec<_>, Vec<_>) = record.into_iter().unzip();
        if text.is_empty() {
            text = names.join(",") + "\n";
        }
        text += &(values.iter().map(field).collect::<Vec<_>>().join(",") + "\n");
    }
    text
}

/// Every text here starts with a word of ours, so a spreadsheet never takes one for a formula.
fn field(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) if text.chars().all(|c| c.is_ascii_alphabetic()) => text.clone(),
        Value::String(text) => {
            let text = text.replace(char::is_control, "\u{fffd}");
            format!("\"{}\"", text.replace('"', "\"\""))
        }
        number => number.to_string(),
    }
}

//! Timelines as a picture: for each strategy, the reader, the punch and the hold-ups.

use super::svg::{self, Anchor, BLUE, FAINT, INK, ORANGE, RULE, Svg, WIDTH};
use super::{devices, millis};
use crate::machine::{Settings, Unit};
use crate::time::Time;
use crate::tools::transput::measure::{Interval, share};
use crate::tools::transput::{Measurement, Trial};

const MARGIN: f64 = 20.0;
const LEFT: f64 = 84.0;
const ACROSS: f64 = WIDTH - LEFT - 36.0;
const LANE: f64 = 14.0;
const LANE_PITCH: f64 = 18.0;
/// A gap narrower than this many pixels is not drawn.
const FINEST: f64 = 0.25;

pub(super) fn draw(trials: &[Trial], speeds: &Settings) -> String {
    let mut svg = Svg::default();
    let mut y = 30.0;
    for trial in trials {
        svg.heading((MARGIN, y), 15, &trial.title());
        let note = format!("Measured on the emulated machine; {}.", devices(speeds));
        svg.text((MARGIN, y + 19.0), Anchor::Start, FAINT, &note);
        let note = "A hold-up has the colour of the device that the processor is waiting for.";
        svg.text((MARGIN, y + 35.0), Anchor::Start, FAINT, note);
        y += 64.0;
        for measurement in &trial.measurements {
            y = strategy(&mut svg, y, trial, measurement);
        }
        y = axis(&mut svg, y - 20.0, trial) + 40.0;
    }
    svg.finish(y - 24.0)
}

/// Draws one strategy's lanes from `y` down, and gives the place for the next.
fn strategy(svg: &mut Svg, y: f64, trial: &Trial, measurement: &Measurement) -> f64 {
    svg.heading((LEFT, y), 12, &measurement.title());
    let result = format!(
        "{:.1} {}, {:.1}% saved",
        trial.scaled(measurement.elapsed),
        trial.scale().1,
        100.0 * trial.saving(measurement)
    );
    svg.text((LEFT + ACROSS, y), Anchor::End, INK, &result);

    let window = &measurement.window;
    let top = |lane: usize| y + 7.0 + lane as f64 * LANE_PITCH;
    for (lane, name) in ["reader", "punch", "held up"].into_iter().enumerate() {
        svg.text((LEFT - 8.0, top(lane) + 11.0), Anchor::End, FAINT, name);
        svg.rectangle((LEFT, top(lane)), ACROSS, LANE, "#f0f0f0");
    }
    bars(svg, top(0), &window.reader, window.span, BLUE);
    bars(svg, top(1), &window.punch, window.span, ORANGE);
    for (unit, colour) in [
        (Unit::Reader, BLUE),
        (Unit::Punch, ORANGE),
        (Unit::Teleprinter, FAINT),
    ] {
        let held = window.held.iter().filter(|(by, _)| *by == unit);
        let held: Vec<Interval> = held.map(|(_, interval)| interval.clone()).collect();
        bars(svg, top(2), &held, window.span, colour);
    }
    top(3) + 22.0
}

/// Draws intervals in order of time, joining those too close to tell apart.
fn bars(svg: &mut Svg, y: f64, intervals: &[Interval], span: Time, colour: &str) {
    let x = |time| LEFT + ACROSS * share(time, span);
    for run in intervals.chunk_by(|a, b| x(b.start) - x(a.end) < FINEST) {
        let (left, right) = (x(run[0].start), x(run[run.len() - 1].end));
        svg.rectangle((left, y), right - left, LANE, colour);
    }
}

fn axis(svg: &mut Svg, y: f64, trial: &Trial) -> f64 {
    let first = trial.measurements.first();
    let span = first.map_or(1.0, |measurement| millis(measurement.window.span));
    svg.line(&[(LEFT, y), (LEFT + ACROSS, y)], RULE, 1.0, "none");
    for tick in svg::ticks(span, svg::step(span)) {
        let x = LEFT + ACROSS * tick / span;
        svg.line(&[(x, y), (x, y + 5.0)], FAINT, 1.0, "none");
        svg.text((x, y + 18.0), Anchor::Middle, FAINT, &tick.to_string());
    }
    let title = format!("ms {}", trial.window_title());
    svg.text((LEFT + ACROSS / 2.0, y + 36.0), Anchor::Middle, INK, &title);
    y + 36.0
}

//! A sweep as a chart of time against the quantity varied. If others were varied too, there is a
//! panel for each of their values.

use std::collections::{BTreeMap, BTreeSet};

use super::devices;
use super::svg::{self, Anchor, BLUE, FAINT, GREEN, INK, ORANGE, PURPLE, Point, RULE, Svg, WIDTH};
use crate::machine::Settings;
use crate::tools::transput::{Measurement, Strategy, Trial};

const LEFT: f64 = 70.0;
const ACROSS: f64 = WIDTH - LEFT - 210.0;
const DOWN: f64 = 300.0;
/// With more points than this on a curve, they are not marked.
const MOST_MARKS: usize = 30;

/// A quantity that can be swept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    Queue,
    Punches,
    Reads,
    /// Reads and punches together.
    Burst,
}

impl Axis {
    /// The quantity that takes the most values, if any takes more than one.
    pub fn varied(trials: &[Trial]) -> Option<Axis> {
        let is_even = |trial: &Trial| trial.burst.is_some_and(|b| b.reads == b.punches);
        let axes: &[Axis] = match trials.iter().all(is_even) {
            true => &[Axis::Queue, Axis::Burst],
            false => &[Axis::Queue, Axis::Punches, Axis::Reads],
        };
        let counted = axes.iter().map(|&axis| (axis.values(trials).len(), axis));
        let (count, axis) = counted.max_by_key(|&(count, _)| count)?;
        (count > 1).then_some(axis)
    }

    fn values(self, trials: &[Trial]) -> BTreeSet<u64> {
        let runs = (trials.iter()).flat_map(|t| t.measurements.iter().map(move |m| (t, m)));
        runs.filter_map(|(t, m)| self.value(t, m)).collect()
    }

    fn value(self, trial: &Trial, measurement: &Measurement) -> Option<u64> {
        match self {
            Axis::Queue => measurement.queue.map(u64::from),
            Axis::Punches => trial.burst.map(|burst| burst.punches),
            Axis::Reads | Axis::Burst => trial.burst.map(|burst| burst.reads),
        }
    }

    fn title(self) -> &'static str {
        match self {
            Axis::Queue => "length of the queue, in rows",
            Axis::Punches => "rows punched in a cycle, m",
            Axis::Reads => "rows read in a cycle, n",
            Axis::Burst => "rows read and punched in a cycle, n = m",
        }
    }

    /// What stays the same along this axis in the panel that a trial belongs to.
    fn held_still(self, trial: &Trial) -> String {
        match (self, trial.burst) {
            (Axis::Punches, Some(burst)) => format!("Bursts of {} reads", burst.reads),
            (Axis::Reads, Some(burst)) => format!("Bursts of {} punches", burst.punches),
            (Axis::Burst, _) => "Bursts of unity expansion".to_owned(),
            _ => trial.title(),
        }
    }
}

/// In the order that they are drawn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Curve {
    Measured(Strategy),
    Formula,
    Bound,
}

impl Curve {
    /// Its name, colour, dashes and the radius of its marks. Curves often coincide, so the marks
    /// are rings of different sizes.
    fn style(self) -> (&'static str, &'static str, &'static str, Option<f64>) {
        match self {
            Curve::Measured(Strategy::Unbuffered) => ("unbuffered", PURPLE, "none", Some(3.0)),
            Curve::Measured(Strategy::Input) => ("input queue", BLUE, "none", Some(6.5)),
            Curve::Measured(Strategy::Output) => ("output queue", ORANGE, "none", Some(4.2)),
            Curve::Measured(Strategy::Both) => ("both queues", GREEN, "none", Some(2.0)),
            Curve::Formula => ("report, unbuffered", INK, "2 4", None),
            Curve::Bound => ("bound", INK, "8 5", None),
        }
    }
}

struct Panel {
    title: String,
    unit: &'static str,
    curves: BTreeMap<Curve, BTreeMap<u64, f64>>,
}

pub(super) fn draw(trials: &[Trial], axis: Axis, speeds: &Settings) -> String {
    let mut svg = Svg::default();
    let mut y = 30.0;
    for panel in panels(trials, axis) {
        svg.heading((20.0, y), 15, &panel.title);
        let note = format!("Measured on the emulated machine; {}.", devices(speeds));
        svg.text((20.0, y + 19.0), Anchor::Start, FAINT, &note);
        panel.draw(&mut svg, y + 58.0, axis);
        y += DOWN + 140.0;
    }
    svg.finish(y - 26.0)
}

fn panels(trials: &[Trial], axis: Axis) -> Vec<Panel> {
    let mut queues: Vec<Option<u64>> = Axis::Queue.values(trials).into_iter().map(Some).collect();
    if axis == Axis::Queue || queues.is_empty() {
        queues = vec![None];
    }
    let places = axis.values(trials);
    let mut panels: Vec<Panel> = Vec::new();
    for (queue, trial) in queues
        .iter()
        .flat_map(|&q| trials.iter().map(move |t| (q, t)))
    {
        let length = queue.map(|length| format!(", queues of {length} rows"));
        let title = axis.held_still(trial) + &length.unwrap_or_default();
        let found = panels.iter().position(|panel| panel.title == title);
        let index = found.unwrap_or_else(|| {
            let (unit, curves) = (trial.scale().1, BTreeMap::new());
            panels.push(Panel {
                title,
                unit,
                curves,
            });
            panels.len() - 1
        });
        for measurement in &trial.measurements {
            let own = measurement.queue.map(u64::from);
            if own.is_none() || queue.is_none() || own == queue {
                panels[index].add(axis, &places, trial, measurement);
            }
        }
    }
    panels
}

impl Panel {
    fn add(&mut self, axis: Axis, places: &BTreeSet<u64>, trial: &Trial, run: &Measurement) {
        let mut times = vec![
            (Curve::Measured(run.strategy), run.elapsed),
            (Curve::Bound, trial.bound),
        ];
        if run.strategy == Strategy::Unbuffered {
            times.push((Curve::Formula, run.predicted));
        }
        // A run with no queue stands for every length of queue.
        let own = axis.value(trial, run);
        for &place in places.iter().filter(|&&p| own.is_none_or(|own| own == p)) {
            for &(curve, time) in &times {
                (self.curves.entry(curve).or_default()).insert(place, trial.scaled(time));
            }
        }
    }

    fn draw(&self, svg: &mut Svg, top: f64, axis: Axis) {
        let points = || self.curves.values().flatten();
        let places: BTreeSet<u64> = points().map(|(&place, _)| place).collect();
        let tallest = points().map(|(_, &time)| time).fold(1e-3, f64::max);
        let step = svg::step(tallest);
        let ceiling = (tallest / step).ceil() * step;
        let bottom = top + DOWN;
        let y = |time: f64| bottom - DOWN * time / ceiling;
        for tick in svg::ticks(ceiling, step) {
            let y = y(tick);
            svg.line(&[(LEFT, y), (LEFT + ACROSS, y)], RULE, 1.0, "none");
            svg.text(
                (LEFT - 12.0, y + 4.0),
                Anchor::End,
                FAINT,
                &tick.to_string(),
            );
        }
        svg.text((20.0, top - 14.0), Anchor::Start, INK, self.unit);

        let scale = Scale::of(&places);
        for tick in scale.ticks() {
            let x = scale.x(tick);
            svg.line(&[(x, bottom), (x, bottom + 5.0)], FAINT, 1.0, "none");
            svg.text((x, bottom + 20.0), Anchor::Middle, FAINT, &tick.to_string());
        }
        let middle = (LEFT + ACROSS / 2.0, bottom + 40.0);
        svg.text(middle, Anchor::Middle, INK, axis.title());

        for (index, (&curve, times)) in self.curves.iter().enumerate() {
            let point = |(&place, &time): (&u64, &f64)| (scale.x(place as f64), y(time));
            let points: Vec<Point> = times.iter().map(point).collect();
            let (name, colour, dashes, mark) = curve.style();
            let (key_x, key_y) = (LEFT + ACROSS + 24.0, top + 8.0 + 22.0 * index as f64);
            let key = [(key_x, key_y), (key_x + 32.0, key_y)];
            let width = if mark.is_some() { 2.0 } else { 1.2 };
            svg.line(&points, colour, width, dashes);
            svg.line(&key, colour, width, dashes);
            svg.text((key_x + 40.0, key_y + 4.0), Anchor::Start, INK, name);
            if let Some(radius) = mark.filter(|_| points.len() <= MOST_MARKS) {
                for &point in points.iter().chain(&[(key_x + 16.0, key_y)]) {
                    svg.ring(point, radius, colour);
                }
            }
        }
    }
}

/// The horizontal scale: logarithmic if the places crowd towards its left-hand end.
struct Scale {
    least: f64,
    most: f64,
    logarithmic: bool,
}

impl Scale {
    fn of(places: &BTreeSet<u64>) -> Scale {
        let at = |index| places.iter().nth(index).map_or(1.0, |&place| place as f64);
        let (least, most) = (at(0), at(places.len().saturating_sub(1)));
        Scale {
            least,
            most,
            logarithmic: at(places.len() / 2) * 4.0 <= most,
        }
    }

    fn x(&self, place: f64) -> f64 {
        match self.logarithmic {
            true => LEFT + ACROSS * (place / self.least).ln() / (self.most / self.least).ln(),
            false => LEFT + ACROSS * place / self.most,
        }
    }

    fn ticks(&self) -> Vec<f64> {
        if !self.logarithmic {
            return svg::ticks(self.most, svg::step(self.most).max(1.0)).collect();
        }
        let doubles = std::iter::successors(Some(self.least), |tick| Some(tick * 2.0));
        doubles.take_while(|&tick| tick <= self.most).collect()
    }
}

//! The plotter's sheets. SIM900 draws each in a window, and these commands suit it to the window.

use super::Verb;
use crate::machine::{Model, Point, Stroke};
use crate::script::Session;

const FURTHEST: i64 = 131_071;

/// Where the pen of the generic 900 starts: on the screen of Don Hunter's simulator.
const HUNTERS_ORIGIN: Point = Point { x: 320, y: 160 };

pub(super) const VERBS: &[Verb] = &[
    Verb {
        names: &["ORIGIN"],
        usage: "ORIGIN x y",
        help: "Starts a new sheet, with the pen here",
        obey: |session, args, _| {
            let mut coordinate = || args.number(-FURTHEST..=FURTHEST).map(|n| n as i32);
            let (x, y) = (coordinate()?, coordinate()?);
            args.end()?;
            session.plotter.origin = Some(Point { x, y });
            session.new_sheet();
            Ok(())
        },
    },
    Verb {
        names: &["SCALE"],
        usage: "SCALE n [m]",
        help: "Starts a new sheet. The numbers do not matter, since every drawing is made to fit",
        obey: |session, args, _| {
            args.number(1..=FURTHEST)?;
            if !args.is_empty() {
                args.number(1..=FURTHEST)?;
            }
            args.end().map(|()| session.new_sheet())
        },
    },
    Verb {
        names: &["SWAPXY"],
        usage: "SWAPXY",
        help: "Starts a new sheet, turned so that the plotter's y runs across the page",
        obey: |session, args, _| {
            args.end()?;
            session.new_sheet();
            session.plotter.swapped = true;
            Ok(())
        },
    },
];

/// How the paper lies in the plotter.
#[derive(Default)]
pub(in crate::script) struct Mounting {
    origin: Option<Point>,
    swapped: bool,
}

impl Session {
    /// Tears off whatever has been drawn, and returns the pen to the origin.
    pub(in crate::script) fn new_sheet(&mut self) {
        let mut strokes = self.operator.machine.take_plotted();
        if self.plotter.swapped {
            // A quarter turn, since exchanging the axes would put lettering in a mirror.
            let swap = |Point { x, y }| Point {
                x: y.saturating_neg(),
                y: x,
            };
            for Stroke { from, to } in &mut strokes {
                (*from, *to) = (swap(*from), swap(*to));
            }
        }
        self.operator.plot.add(strokes);
        let origin = self
            .plotter
            .origin
            .unwrap_or(match self.operator.machine.model() {
                Model::Generic900 => HUNTERS_ORIGIN,
                _ => Point::default(),
            });
        self.operator.machine.place_pen(origin);
    }
}

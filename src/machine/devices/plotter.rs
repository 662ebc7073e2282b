//! The incremental graph plotter.
//!
//! `15 4864` sends it the low six bits of A:
//!
//! ```text
//!    32        16        8       4       2      1
//! pen down   pen up    south   north   west   east
//! ```
//!
//! The compass is that of the page, inferred from the lettering of Elliott's plotting routines,
//! which is then upright. Herbert's manual names the same movements from the opposite side.
//!
//! Opposite bits cancel. The pen is raised or lowered before it moves, so a word that asks for
//! both takes the sum of their times. The paper has no edges.

use crate::machine::Roll;
use crate::time::Time;
use crate::word::Word;

/// A place on the plotter's paper, in steps east and north of where the pen began.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Point {
    /// Steps east.
    pub x: i32,
    /// Steps north.
    pub y: i32,
}

/// A straight line drawn with the pen down. Where the pen only touched, the ends coincide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stroke {
    /// Where the line begins.
    pub from: Point,
    /// Where it ends.
    pub to: Point,
}

impl Stroke {
    /// The compass point of a stroke made of equal steps.
    fn heading(self) -> (std::cmp::Ordering, std::cmp::Ordering) {
        (self.to.x.cmp(&self.from.x), self.to.y.cmp(&self.from.y))
    }
}

const STEP_TIME: Time = Time::from_tenths(33_000);
const PEN_TIME: Time = Time::from_millis(20);

#[derive(Clone, Default, PartialEq)]
pub(in crate::machine) struct Plotter {
    pub pen: Point,
    pub down: bool,
    pub free: Time,
    pub strokes: Roll<Stroke>,
}

impl Plotter {
    pub fn place(&mut self, point: Point) {
        self.pen = point;
        self.down = false;
    }

    /// Obeys a control word sent at `now`, and returns the hold-up.
    pub fn command(&mut self, word: Word, now: Time) -> Time {
        let bit = |value: u32| i32::from(word.bits() & value != 0);
        let lowering = bit(32) - bit(16);
        if lowering != 0 {
            self.down = lowering > 0;
        }
        let from = self.pen;
        self.pen.x = from.x.saturating_add(bit(1) - bit(2));
        self.pen.y = from.y.saturating_add(bit(4) - bit(8));
        if self.down {
            self.draw(Stroke { from, to: self.pen });
        }
        let start = now.max(self.free);
        self.free = start
            + match (lowering != 0, from != self.pen) {
                (true, true) => PEN_TIME + STEP_TIME,
                (true, false) => PEN_TIME,
                (false, _) => STEP_TIME,
            };
        start - now
    }

    /// Records one step, as part of the last stroke if it carries straight on.
    fn draw(&mut self, step: Stroke) {
        match self.strokes.last_mut() {
            Some(last) if last.to == step.from && step.from == step.to => {}
            Some(last)
                if last.to == step.from
                    && (last.from == last.to || last.heading() == step.heading()) =>
            {
                last.to = step.to;
            }
            _ => self.strokes.push(step),
        }
    }
}

//! The square grid on which a picture is laid out, and the room that each figure takes on it.

use super::diagram::{Card, End, Figure, Junction, Label, Row, Shape};

/// The side of a square of the grid, in pixels.
pub(super) const SQUARE: i32 = 8;

/// A crossing of the grid's lines. The y axis points down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Point {
    pub x: i32,
    pub y: i32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Size {
    pub width: i32,
    pub height: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Direction {
    Right,
    Down,
    Left,
    Up,
}

impl Direction {
    pub(super) const ALL: [Direction; 4] = [Self::Right, Self::Down, Self::Left, Self::Up];

    pub(super) fn opposite(self) -> Direction {
        Direction::ALL[(self as usize + 2) % 4]
    }
}

impl Point {
    pub(super) fn offset(self, right: i32, down: i32) -> Point {
        let (x, y) = (self.x + right, self.y + down);
        Point { x, y }
    }

    pub(super) fn towards(self, direction: Direction, squares: i32) -> Point {
        match direction {
            Direction::Right => self.offset(squares, 0),
            Direction::Down => self.offset(0, squares),
            Direction::Left => self.offset(-squares, 0),
            Direction::Up => self.offset(0, -squares),
        }
    }
}

/// The squares taken by some text, with a margin. The type is of fixed pitch, and a character of it
/// is a little narrower than a square.
pub(super) fn text_width(text: &str) -> i32 {
    (text.chars().count() as i32 * 15 + 15) / 16 + 2
}

pub(super) fn label_width(label: &Label) -> i32 {
    let widest = text_width(&label.type_name).max(text_width(&label.subname));
    widest.max(4) + i32::from(label.shape == Shape::Reference)
}

/// The length of the arrow from a row to a box beside it.
pub(super) const SHORT_ARROW: i32 = 3;

/// The width of the fork in an arrow that has several tails or heads.
pub(super) const FORK: i32 = 4;

/// The measurements of a figure. In a film they are the greatest that any frame needs.
#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    /// The width of a card's own box, or of a junction.
    pub body: i32,
    /// The width of what stands to the right of a card's rows.
    pub beside: i32,
    /// The height of a card's label, or of a junction.
    pub heading: i32,
    pub rows: Vec<i32>,
}

impl Outline {
    /// Grows to hold the figure, which has so many wires on its outline.
    pub(super) fn fit(&mut self, figure: &Figure, wires: i32) {
        match figure {
            Figure::Card(card) => self.fit_card(card, wires),
            Figure::Junction(junction) => self.fit_junction(junction),
        }
    }

    fn fit_card(&mut self, card: &Card, wires: i32) {
        self.body = self.body.max(label_width(&card.label));
        self.heading = self.heading.max(4).max((wires + 1) / 2 * 2);
        self.fit_rows(&card.rows);
    }

    pub(super) fn fit_rows(&mut self, rows: &[Row]) {
        self.rows.resize(self.rows.len().max(rows.len()), 2);
        for (row, height) in rows.iter().zip(&mut self.rows) {
            self.body = self.body.max(text_width(&row.name));
            let beside = match &row.end {
                End::Wire => 0,
                End::Nowhere => 2,
                End::Beside(label) => {
                    *height = 4;
                    SHORT_ARROW + label_width(label)
                }
            };
            self.beside = self.beside.max(beside);
        }
    }

    fn fit_junction(&mut self, junction: &Junction) {
        let forks = fork(junction.tails) + fork(junction.heads);
        self.body = (text_width(&junction.name) + forks + 1) / 2 * 2;
        self.heading = 2 * junction.tails.max(junction.heads).max(1) as i32 + 2;
    }

    pub(super) fn size(&self) -> Size {
        Size {
            width: self.body + self.beside,
            height: self.heading + self.rows.iter().sum::<i32>(),
        }
    }

    /// How far the middle of a row is below the top of the card.
    pub(super) fn row(&self, place: usize) -> i32 {
        let above: i32 = self.rows.iter().take(place).sum();
        self.heading + above + self.rows.get(place).map_or(0, |height| height / 2)
    }

    /// How far the nth of so many tails or heads is below the top of a junction.
    pub(super) fn prong(&self, n: usize, count: usize) -> i32 {
        self.heading / 2 + 2 * n as i32 + 1 - count as i32
    }
}

/// The width of the fork for so many tails or heads.
pub(super) fn fork(ends: usize) -> i32 {
    if ends > 1 { FORK } else { 0 }
}

//! From primitives and their operands to cells of code.

use super::fusion;
use super::primitive::Primitive;
use crate::time::Time;

/// The code of one trace. Its escapes come first, so that their positions are known at once. Then
/// comes one cell with the longest time that the trace can take, and then its entry.
pub(super) struct Layout {
    origin: usize,
    cells: Vec<u32>,
    /// The straight line of the trace, which waits to be covered by handlers.
    primitives: Vec<Primitive>,
    /// Where the operands of each of those end.
    ends: Vec<usize>,
    operands: Vec<u32>,
}

/// A finished trace.
pub(super) struct Code {
    pub cells: Vec<u32>,
    /// The position at which it is entered.
    pub entry: u32,
    /// The positions of the counts on its straight line, each the last operand of a tally.
    pub counts: Vec<usize>,
}

impl Layout {
    /// For code whose first cell is to stand at `origin`.
    pub fn new(origin: usize) -> Layout {
        Layout {
            origin,
            cells: Vec::with_capacity(512),
            primitives: Vec::with_capacity(128),
            ends: Vec::with_capacity(128),
            operands: Vec::with_capacity(256),
        }
    }

    /// Adds to the straight line.
    pub fn push(&mut self, primitive: Primitive, operands: impl IntoIterator<Item = u32>) {
        self.primitives.push(primitive);
        self.operands.extend(operands);
        self.ends.push(self.operands.len());
    }

    /// Adds to the escapes, and returns the position. One that goes on falls into the next.
    pub fn aside(&mut self, primitive: Primitive, operands: impl IntoIterator<Item = u32>) -> u32 {
        let position = self.position();
        self.cells.push(fusion::alone(primitive));
        self.cells.extend(operands);
        position
    }

    /// The straight line so far, without any counting.
    #[cfg(test)]
    pub fn line(&self) -> impl Iterator<Item = Primitive> {
        self.primitives
            .iter()
            .copied()
            .filter(|primitive| !primitive.is_tally())
    }

    fn position(&self) -> u32 {
        (self.origin + self.cells.len()) as u32
    }

    pub fn finish(mut self, longest: Time) -> Code {
        self.cells.push(longest.tenths() as u32);
        let (entry, runs) = (self.position(), fusion::cover(&self.primitives));
        let (mut index, mut start) = (0, 0);
        let mut counts = Vec::new();
        while let Some(run) = runs.get(index) {
            let tallies = (index..index + run.length).filter(|&at| self.primitives[at].is_tally());
            counts.extend(tallies.map(|at| self.position() as usize + self.ends[at] - start));
            index += run.length;
            let end = self.ends[index - 1];
            self.cells.push(run.handler);
            self.cells.extend(&self.operands[start..end]);
            start = end;
        }
        Code {
            cells: self.cells,
            entry,
            counts,
        }
    }
}

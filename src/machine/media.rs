//! Tape and paper, held so that a clone of the machine shares all but the newest of it.

use std::sync::Arc;

/// Rows waiting to be read, and a position in them.
///
/// Changing a feed takes no emulated time, so a long tape runs alike whole or in pieces.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Feed {
    rows: Arc<Vec<u8>>,
    position: usize,
}

impl Feed {
    /// Replaces the tape, and winds to the start of the new one.
    pub fn mount(&mut self, rows: impl Into<Vec<u8>>) {
        self.rows = Arc::new(rows.into());
        self.position = 0;
    }

    /// Splices rows on to the end.
    pub fn append(&mut self, rows: &[u8]) {
        Arc::make_mut(&mut self.rows).extend_from_slice(rows);
    }

    /// The whole tape, read or not.
    pub fn rows(&self) -> &[u8] {
        &self.rows
    }

    /// The rows not yet read.
    pub fn remaining(&self) -> &[u8] {
        &self.rows[self.position()..]
    }

    /// How many rows have been passed.
    pub fn position(&self) -> usize {
        self.position.min(self.rows.len())
    }

    /// Winds to a position, or to the end if that is nearer.
    pub fn seek(&mut self, position: usize) {
        self.position = position.min(self.rows.len());
    }

    #[inline]
    pub(super) fn next_row(&mut self) -> Option<u8> {
        let row = *self.rows.get(self.position)?;
        self.position += 1;
        Some(row)
    }
}

/// Output that has not yet been taken from the machine, oldest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Roll<T> {
    /// Full pieces, which never change and so can be shared.
    wound: Vec<Arc<[T]>>,
    /// The newest items; empty only if the roll is.
    end: Vec<T>,
}

impl<T> Default for Roll<T> {
    fn default() -> Roll<T> {
        Roll {
            wound: Vec::new(),
            end: Vec::new(),
        }
    }
}

impl<T: Copy> Roll<T> {
    const PIECE: usize = 4096;

    /// How many items there are.
    pub fn len(&self) -> usize {
        self.wound.len() * Self::PIECE + self.end.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.end.is_empty()
    }

    /// The items from the `first`th on. The earlier ones cost nothing to pass over.
    pub fn since(&self, first: usize) -> impl Iterator<Item = T> + '_ {
        let passed = (first / Self::PIECE).min(self.wound.len());
        let wound = self.wound[passed..].iter().flat_map(|piece| piece.iter());
        let items = wound.chain(&self.end).copied();
        items.skip(first - passed * Self::PIECE)
    }

    /// A copy of all the items.
    pub fn to_vec(&self) -> Vec<T> {
        let mut all = Vec::with_capacity(self.len());
        for piece in &self.wound {
            all.extend_from_slice(piece);
        }
        all.extend_from_slice(&self.end);
        all
    }

    /// How many bytes of its items a copy of this roll does not share with a copy of `earlier`.
    pub(super) fn bytes_beyond(&self, earlier: Option<&Roll<T>>) -> usize {
        let pairs = self
            .wound
            .iter()
            .zip(earlier.into_iter().flat_map(|roll| &roll.wound));
        let shared = pairs.filter(|(one, other)| Arc::ptr_eq(one, other)).count();
        (self.len() - shared * Self::PIECE) * size_of::<T>()
    }

    pub(super) fn get(&self, index: usize) -> Option<T> {
        match self.wound.get(index / Self::PIECE) {
            Some(piece) => piece.get(index % Self::PIECE).copied(),
            None => self
                .end
                .get(index - self.wound.len() * Self::PIECE)
                .copied(),
        }
    }

    /// Drops all but the first `kept` items.
    pub(super) fn truncate(&mut self, kept: usize) {
        let full_pieces = kept.saturating_sub(1) / Self::PIECE;
        if let Some(piece) = self.wound.get(full_pieces) {
            self.end = piece.to_vec();
            self.wound.truncate(full_pieces);
        }
        self.end.truncate(kept - self.wound.len() * Self::PIECE);
    }

    #[inline]
    pub(super) fn push(&mut self, item: T) {
        if self.end.len() == Self::PIECE {
            self.wound.push(self.end.as_slice().into());
            self.end.clear();
        }
        self.end.push(item);
    }

    pub(super) fn last_mut(&mut self) -> Option<&mut T> {
        self.end.last_mut()
    }

    pub(super) fn take(&mut self) -> Vec<T> {
        std::mem::take(self).to_vec()
    }
}

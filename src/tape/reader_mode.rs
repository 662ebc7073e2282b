//! The three ways in which a reader can pass a row on.

/// Which tracks of a row reach the accumulator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReaderMode {
    /// Track 5 is dropped and tracks 6 to 8 move down, as 920 telecode needs.
    One,
    /// Tracks 1 to 7.
    Two,
    /// All eight tracks.
    Three,
}

impl ReaderMode {
    pub(crate) fn value(self, row: u8) -> u8 {
        match self {
            ReaderMode::One => row >> 1 & 0x70 | row & 0x0f,
            ReaderMode::Two => row & 0x7f,
            ReaderMode::Three => row,
        }
    }
}

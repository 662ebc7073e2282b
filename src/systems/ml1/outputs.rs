//! The modern dialect's outputs, which all come from one punch: see `sir/ml1/operator.sir`.

use crate::tape::wide::Bytes;
use crate::word::Word;

pub(crate) const MOST_OUTPUTS: usize = 4;

/// Where a character of output can go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    Listing,
    /// An output stream, counted from 0.
    Stream(usize),
}

/// A set of destinations, with a bit for each stream and then one for the listing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Outputs(u8);

impl Outputs {
    pub(super) const FIRST: Outputs = Outputs(1);
    const LISTING: u8 = 1 << MOST_OUTPUTS;
    const ALL: u8 = 2 * Outputs::LISTING - 1;

    /// The first `streams` streams, and perhaps the listing.
    pub(crate) fn new(streams: usize, has_listing: bool) -> Outputs {
        let listing = if has_listing { Outputs::LISTING } else { 0 };
        Outputs(((1 << streams.min(MOST_OUTPUTS)) - 1) | listing)
    }

    pub(super) fn word(self) -> Word {
        Word::from_bits(self.0.into())
    }

    /// Its members, in the order that a character is given to them.
    fn members(self) -> impl Iterator<Item = Destination> {
        let listing = (self.0 & Outputs::LISTING != 0).then_some(Destination::Listing);
        let streams = (0..MOST_OUTPUTS).filter(move |stream| self.0 >> stream & 1 == 1);
        listing.into_iter().chain(streams.map(Destination::Stream))
    }
}

/// Copies the punched tape to its destinations. A row of odd parity on it is a signal, which names
/// the destinations of what follows.
pub(crate) struct Sorter {
    decoder: Bytes,
    selected: Outputs,
}

impl Default for Sorter {
    fn default() -> Sorter {
        Sorter {
            decoder: Bytes::default(),
            selected: Outputs::FIRST,
        }
    }
}

impl Sorter {
    /// Takes more of the tape, and gives `deliver` each byte for each of its destinations.
    pub(crate) fn push(&mut self, rows: &[u8], mut deliver: impl FnMut(Destination, u8)) {
        let mut bytes = Vec::new();
        for &row in rows {
            if let Some(signal) = self.decoder.push(row, &mut bytes) {
                self.selected = Outputs(signal & Outputs::ALL);
            }
            for byte in bytes.drain(..) {
                self.selected.members().for_each(|to| deliver(to, byte));
            }
        }
    }
}

//! The regions of store that a monitor point shows.

use std::ops::RangeInclusive;

use crate::machine::Machine;
use crate::word::Address;

/// An address found by following pointers: for each offset, take the word at the address so far
/// and add the offset to it. The notation is that of Elliott's MONITOR utility.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub start: Address,
    pub offsets: Vec<i32>,
}

impl Chain {
    fn follow(&self, machine: &Machine) -> Option<u16> {
        let mut offsets = self.offsets.iter();
        offsets.try_fold(self.start.get(), |address, offset| {
            let pointer = machine.read(Address::new(address))?.signed();
            u16::try_from(pointer.checked_add(*offset)?).ok()
        })
    }
}

/// The words from one address to another.
#[derive(Clone, Debug)]
pub(crate) struct Region {
    /// As the user wrote it.
    pub written: String,
    pub first: Chain,
    pub last: Chain,
}

impl Region {
    /// The addresses at this moment, unless a pointer leads outside the store.
    pub(super) fn addresses(&self, machine: &Machine) -> Option<RangeInclusive<u16>> {
        Some(self.first.follow(machine)?..=self.last.follow(machine)?)
    }
}

//! The words assembled so far, some of them waiting for a name to be located.

use std::collections::BTreeMap;

use super::MODULE;
use super::assembly::{Origin, Placement};
use super::element::add_to_address;
use super::names::{Dictionary, NameId};
use crate::word::{Address, Word};

/// One word of the text. It keeps its identity when a later word takes its address.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot(usize);

#[derive(Default)]
pub(super) struct Image {
    /// Each word, with the name whose value belongs in its address.
    slots: Vec<(Placement, Option<NameId>)>,
    latest: BTreeMap<Address, Slot>,
}

impl Image {
    pub fn put(&mut self, placement: Placement, name: Option<NameId>) -> Slot {
        let slot = Slot(self.slots.len());
        self.latest.insert(placement.address, slot);
        self.slots.push((placement, name));
        slot
    }

    pub fn add_to_address(&mut self, slot: Slot, amount: u32) {
        let word = &mut self.slots[slot.0].0.word;
        *word = add_to_address(*word, amount);
    }

    /// The word at `address`, or 0. A name that is not yet located counts as 0.
    pub fn read(&self, address: Address, names: &Dictionary) -> Word {
        let slot = self.latest.get(&address);
        slot.map_or(Word::ZERO, |slot| self.resolve(*slot, names).word)
    }

    /// The lowest and highest addresses that hold a word.
    pub fn extent(&self) -> Option<(Address, Address)> {
        let (first, _) = self.latest.first_key_value()?;
        let (last, _) = self.latest.last_key_value()?;
        Some((*first, *last))
    }

    /// Adds one to the word at `address`, if there is one that is still waiting for its address.
    /// The address will be added to what this leaves.
    pub fn count_up_waiting(&mut self, address: Address, names: &Dictionary) -> bool {
        let Some(slot) = self.latest.get(&address) else {
            return false;
        };
        let (placement, name) = &mut self.slots[slot.0];
        let unlocated = name.is_some_and(|name| names.value(name).is_none());
        let waiting = unlocated || placement.origin == Origin::LiteralUser;
        if waiting {
            placement.word = add_to_address(placement.word, 1);
        }
        waiting
    }

    fn resolve(&self, slot: Slot, names: &Dictionary) -> Placement {
        let (mut placement, name) = self.slots[slot.0];
        let value = name.and_then(|name| names.value(name));
        placement.word = add_to_address(placement.word, value.unwrap_or(0));
        // A constant that has a name is an address constant, and takes the name's module too.
        if let (Origin::Text, Some(value)) = (placement.origin, value) {
            placement.word = Word::from_bits(placement.word.bits() + value - value % MODULE);
        }
        placement
    }

    /// Every word in the order that it was assembled, with its address complete.
    pub fn finish(&self, names: &Dictionary) -> Vec<Placement> {
        let slots = (0..self.slots.len()).map(Slot);
        slots.map(|slot| self.resolve(slot, names)).collect()
    }
}

//! The program that punches a store dump: see `sir/dumper.sir`.

use super::build::Recipe;
use super::{Ending, Entry, Interface, LoopStop, System};
use crate::word::Address;

pub(super) static DUMPER: System = System {
    name: "dumper",
    title: "Punches the store as a dump tape for UNRAVEL",
    recipe: Recipe::Sir(&["dumper"]),
    interface: &Interface {
        entries: &[Entry::new("start", 8090, "punch the dump")],
        stops: &[LoopStop::new(8091, Ending::Done, "dumped")],
        store_word: Some(Address::new(8093)),
        ..Interface::PLAIN
    },
    ..System::PLAIN
};

//! The two SIR assemblers, and the operator's instructions that depend on them.

mod cases;
mod command;
mod faults;
mod generator;
mod language;
mod on_the_903;
mod operating;
mod random;
mod resident;
mod whole_store;

use std::collections::BTreeMap;

use elliott903::diagnostic::Diagnostic;
use elliott903::sir::{self, Assembly, Options};
use elliott903::source::Source;
use elliott903::word::{Address, Word};

/// Words by address, as plain numbers.
type Words = BTreeMap<u16, u32>;

fn plain(words: &BTreeMap<Address, Word>) -> Words {
    words.iter().map(|(a, w)| (a.get(), w.bits())).collect()
}

fn on_the_host(text: &str) -> Result<Assembly, Vec<Diagnostic>> {
    sir::assemble(&[Source::new("test.sir", text)], &Options::default())
}

/// An unmodified instruction.
const fn order(function: u32, address: u32) -> u32 {
    function << 13 | address
}

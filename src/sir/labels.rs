//! Showing addresses and instructions by the names that a program gave them.

use std::collections::BTreeMap;

use super::assembly::{Scope, Symbol};
use crate::word::{Address, Instruction, Word};

/// How far past a label an operand, and a place in the program, is still counted from it.
const OPERAND_REACH: u16 = 8;
const PLACE_REACH: u16 = 255;

/// The best name for each labelled address.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels(BTreeMap<Address, String>);

impl Labels {
    /// Of several labels for one address, a global is taken if there is one, and then the last.
    pub(crate) fn new(symbols: &[Symbol]) -> Labels {
        let mut labels: Vec<&Symbol> = symbols.iter().filter(|symbol| symbol.is_label).collect();
        labels.sort_by_key(|label| label.scope == Scope::Global);
        labels.iter().map(|l| (l.address, l.name.clone())).collect()
    }

    /// The label of exactly this address.
    pub(crate) fn at(&self, address: Address) -> Option<&str> {
        self.0.get(&address).map(String::as_str)
    }

    /// `LOOP+2`, or the number if no label comes shortly before.
    pub(crate) fn place(&self, address: Address) -> String {
        let named = self.near(address, PLACE_REACH);
        named.unwrap_or_else(|| address.to_string())
    }

    /// A word of the first module as SIR would write it: `4 COUNT+1`.
    pub(crate) fn instruction(&self, word: Word) -> String {
        let order = Instruction::from(word);
        let name = refers_to_store(order)
            .then(|| self.near(Address::new(order.address()), OPERAND_REACH))
            .flatten();
        match name {
            Some(name) => with_operand(order, &name),
            None => order.to_string(),
        }
    }

    fn near(&self, address: Address, reach: u16) -> Option<String> {
        let (labelled, name) = self.0.range(..=address).next_back()?;
        match address.get() - labelled.get() {
            0 => Some(name.clone()),
            offset => (offset <= reach).then(|| format!("{name}+{offset}")),
        }
    }
}

impl FromIterator<(Address, String)> for Labels {
    fn from_iter<I: IntoIterator<Item = (Address, String)>>(labels: I) -> Labels {
        Labels(labels.into_iter().collect())
    }
}

/// Whether the address field names a place: it does not in a shift or a transfer, and a small
/// number under modification is an offset from B.
pub(super) fn refers_to_store(order: Instruction) -> bool {
    order.function() < 14 && !(order.modified() && order.address() < 32)
}

pub(super) fn with_operand(order: Instruction, operand: &str) -> String {
    let stroke = if order.modified() { "/" } else { "" };
    format!("{stroke}{} {operand}", order.function())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sir::{Options, assemble};
    use crate::source::Source;

    fn labels() -> Labels {
        let text = "^8 [MAIN] MAIN ALIAS +0 N=20 ^100 LOOP +0";
        let assembly = assemble(&[Source::new("test", text)], &Options::default());
        Labels::new(assembly.unwrap().symbols())
    }

    #[test]
    fn an_operand_is_named_only_when_it_is_a_place_near_a_label() {
        let show = |modified, function, address| {
            labels().instruction(Instruction::new(modified, function, address).into())
        };
        assert_eq!(show(false, 8, 8), "8 MAIN");
        assert_eq!(show(true, 4, 102), "/4 LOOP+2");
        assert_eq!(show(false, 4, 20), "4 20");
        assert_eq!(show(true, 8, 8), "/8 8");
        assert_eq!(show(false, 14, 100), "14 100");
    }

    #[test]
    fn a_place_is_counted_from_the_label_before_it() {
        let place = |address| labels().place(Address::new(address));
        assert_eq!(
            [7, 20, 100, 400].map(place),
            ["7", "MAIN+12", "LOOP", "400"]
        );
    }
}

//! The calls of ALEPH rules that keep their links on the forward stack: those that are recursive
//! (`sir/aleph/calls.sir`) and those that are threaded (`sir/aleph/threaded/rules.sir`).
//!
//! Saved variables lie on the stack too. A word is taken for a link only if it points at a call of
//! the very rule whose caller is being sought.

use super::{Call, moved};
use crate::debug::Symbols;
use crate::machine::Machine;
use crate::word::{Address, Instruction};

/// The routines that obey a threaded call, by how many inputs it has.
const THREADED_CALLS: [&str; 5] = ["ACALL0", "ACALL1", "ACALL2", "ACALL3", "ACALL4"];

/// The word at `address`, taken as an address itself.
fn pointer(machine: &Machine, address: Address) -> Option<Address> {
    let bits = machine.read(address)?.bits();
    bits.try_into().ok().map(Address::new)
}

pub(super) fn step_in_hand(machine: &Machine, symbols: &Symbols) -> Option<Address> {
    symbols.only("AGOTO")?;
    pointer(machine, symbols.only("APC")?)
}

pub(super) struct Stack<'a> {
    machine: &'a Machine,
    symbols: &'a Symbols,
    /// The interpreter's LINK, until it has been used.
    newest_threaded: Option<Address>,
    /// The word above those that are yet to be looked at.
    top: Address,
}

impl<'a> Stack<'a> {
    pub fn of(machine: &'a Machine, symbols: &'a Symbols) -> Option<Stack<'a>> {
        // ADONE begins by loading LINK.
        let load = symbols.only("ADONE").and_then(|at| machine.read(at));
        let link = load.map(|order| Address::new(Instruction::from(order).address()));
        symbols.only("APLACE")?;
        Some(Stack {
            machine,
            symbols,
            newest_threaded: link.and_then(|link| pointer(machine, link)),
            top: pointer(machine, symbols.only("FFPT")?)?,
        })
    }

    /// The call of the rule that `place` is in. A place in the interpreter stands for its step.
    pub fn enclosing_call(&mut self, place: Address) -> Option<Call> {
        let place = match self.symbols.lowl_line(place) {
            Some(_) => place,
            None => step_in_hand(self.machine, self.symbols)?,
        };
        let routine = self.symbols.rule_around(place)?.1;
        let is_threaded = self.symbols.is_constant(place);
        if let Some(link) = self.newest_threaded.take_if(|_| is_threaded) {
            // This link moves on while the rule's outputs are being copied back.
            let mut earlier = (0..32).map(|back| moved(link, -back));
            let from = earlier.find_map(|link| self.threaded_call(link, routine))?;
            return Some(Call { routine, from });
        }
        loop {
            self.top = Address::new(self.top.get().checked_sub(1)?);
            if self.symbols.is_loaded(self.top) {
                return None;
            }
            let from = pointer(self.machine, self.top).and_then(|link| match is_threaded {
                true => self.threaded_call(link, routine),
                false => self.direct_call(link, routine),
            });
            if let Some(from) = from {
                return Some(Call { routine, from });
            }
        }
    }

    /// Where the step is that would leave `link`, if it is a call of `rule`.
    fn threaded_call(&self, link: Address, rule: Address) -> Option<Address> {
        (0..).zip(THREADED_CALLS).find_map(|(inputs, name)| {
            let step = moved(link, -inputs);
            let callee = moved(pointer(self.machine, moved(step, 1))?, inputs);
            (pointer(self.machine, step)? == self.symbols.only(name)? && callee == rule)
                .then_some(step)
        })
    }

    /// The same for `11 ACALL`, `8 ACALL+1` and a jump to the rule.
    fn direct_call(&self, link: Address, rule: Address) -> Option<Address> {
        let is_order = |on, function, operand: Address| {
            let order = Instruction::new(false, function, operand.get());
            self.machine.read(moved(link, on)) == Some(order.into())
        };
        let is_call = is_order(-1, 11, self.symbols.only("ACALL")?) && is_order(1, 8, rule);
        is_call.then(|| moved(link, -1))
    }
}

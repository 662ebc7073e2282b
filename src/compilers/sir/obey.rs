//! Obeyed instructions, which an emulated 903 carries out while the text is being assembled.

use super::MODULE;
use crate::machine::{Limits, Machine};
use crate::word::{Address, Instruction, Word};

/// Where the instruction and its operand are put for the processor.
const ORDER: Address = Address::new(8);
const OPERAND: Address = Address::new(9);

/// The A, Q and B that last from one obeyed instruction to the next.
#[derive(Default)]
pub(super) struct Registers(Option<Box<Machine>>);

impl Registers {
    /// The address that `order` refers to, after any modification.
    pub fn address(&self, order: Instruction) -> Address {
        let modifier = self.0.as_ref().filter(|_| order.modified());
        let modifier = modifier.map_or(0, |machine| machine.b().bits());
        Address::new((u32::from(order.address()) + modifier) as u16)
    }

    /// Whether `order` only computes: it is no jump, link, transfer or block transfer.
    pub fn can_obey(&self, order: Instruction) -> bool {
        match order.function() {
            0..=6 | 10 | 12 | 13 => true,
            14 => !(2048..6144).contains(&(u32::from(self.address(order).get()) % MODULE)),
            _ => false,
        }
    }

    /// Obeys `order` with `operand` as the word that it refers to, and returns that word as the
    /// order leaves it.
    pub fn obey(&mut self, order: Instruction, operand: Word) -> Word {
        let address = match order.function() {
            14 => self.address(order),
            _ => OPERAND,
        };
        let plain = Instruction::new(false, order.function(), address.get());
        let machine = self.0.get_or_insert_default();
        if order.modified() {
            machine.set_q(Word::from_bits(order.address().into()));
        }
        // Every 903 has these two words.
        let _ = machine.write(ORDER, plain.into());
        let _ = machine.write(OPERAND, operand);
        machine.set_s(ORDER);
        machine.run(&Limits::default().instructions(1));
        machine.read(OPERAND).unwrap_or(operand)
    }
}

//! What the processor and a peripheral know of each other.

use std::any::Any;

use super::DeviceFault;
use crate::machine::store::{Store, consecutive};
use crate::machine::{Level, StopReason};
use crate::time::Time;
use crate::word::{Address, Word};

/// A peripheral on the input-output channel. It is offered every `15 z` order, and every block
/// transfer `14 z`, that is not for the paper-tape station, the plotter or the processor itself.
///
/// Only [`transfer`](Device::transfer) must be written. A device that works by itself between
/// orders also has [`next_event`](Device::next_event) and [`advance`](Device::advance).
///
/// ```
/// use elliott903::machine::{Device, Limits, Machine, Reply};
/// use elliott903::time::Time;
/// use elliott903::word::{Address, Instruction, Word};
///
/// /// `15 4200` shows A on a row of lamps, which takes a millisecond.
/// #[derive(Clone, Default)]
/// struct Lamps(Vec<i32>);
///
/// impl Device for Lamps {
///     fn transfer(&mut self, z: u16, a: Word, _now: Time) -> Reply {
///         if z != 4200 {
///             return Reply::NotMine;
///         }
///         self.0.push(a.signed());
///         Reply::Done { a, held: Time::from_millis(1), interrupt: None }
///     }
/// }
///
/// let mut machine = Machine::default();
/// machine.attach(Lamps::default());
/// machine.write(Address::new(8), Instruction::new(false, 15, 4200).into())?;
/// machine.write(Address::new(9), Instruction::new(false, 8, 9).into())?;
/// machine.set_a(Word::wrapping(903));
/// machine.jump(Address::new(8));
/// machine.run(&Limits::default());
///
/// assert_eq!(machine.device::<Lamps>().unwrap().0, [903]);
/// assert_eq!(machine.counters().held, Time::from_millis(1));
/// # Ok::<(), elliott903::machine::StopReason>(())
/// ```
pub trait Device: Any + Send {
    /// Answers the order `15 z`, obeyed at `now` with `a` in the accumulator.
    fn transfer(&mut self, z: u16, a: Word, now: Time) -> Reply;

    /// Answers the block transfer `14 z`, obeyed at `now`. The order itself takes the time of a
    /// shift of no places; the time that the words take is the device's hold-up.
    ///
    /// # Errors
    /// Any from [`Block`]. The device should then be as it was, since the order may be tried again.
    fn block_transfer(
        &mut self,
        _z: u16,
        _block: &mut Block<'_>,
        _now: Time,
    ) -> Result<Reply, StopReason> {
        Ok(Reply::NotMine)
    }

    /// When the device will next do something by itself, if it has anything to do. Until then a
    /// jump to itself is a wait for the device, and not a loop stop.
    fn next_event(&self) -> Option<Time> {
        None
    }

    /// Does everything that is due by `now`, and returns the level to be interrupted, if any. It is
    /// called at the end of the first instruction to reach the time of the next event.
    fn advance(&mut self, _now: Time) -> Option<Level> {
        None
    }

    /// RESET has been pressed.
    fn reset(&mut self) {}

    /// The device's state, in any form, for a snapshot to hold. By default it has none.
    fn save(&self) -> Option<String> {
        None
    }

    /// Takes up a state that [`save`](Device::save) gave: see
    /// [`Machine::restore`](crate::machine::Machine::restore).
    ///
    /// # Errors
    /// What is wrong with the state.
    fn restore(&mut self, _state: &str) -> Result<(), String> {
        Ok(())
    }
}

/// A device's answer to an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// The order is for some other device.
    NotMine,
    /// The device needs attention: the run stops, and the order is tried again on resuming.
    NotReady,
    /// The order cannot be obeyed: the run stops, and the order is tried again on resuming.
    Fault(DeviceFault),
    /// The transfer has been made.
    Done {
        /// The accumulator afterwards.
        a: Word,
        /// How long the processor was held up.
        held: Time,
        /// A level to be interrupted once the order is complete.
        interrupt: Option<Level>,
    },
}

/// The part of the store that a block transfer names: Q mod 4096 words, from the address in A.
pub struct Block<'a> {
    store: &'a mut Store,
    a: Word,
    length: u16,
    written: u16,
}

impl<'a> Block<'a> {
    pub(in crate::machine) fn new(store: &'a mut Store, a: Word, q: Word) -> Block<'a> {
        Block {
            store,
            a,
            length: (q.bits() % 4096) as u16,
            written: 0,
        }
    }

    /// The accumulator, for a device that leaves it as it is.
    pub fn a(&self) -> Word {
        self.a
    }

    /// How many words the order asks for.
    pub fn len(&self) -> usize {
        self.length.into()
    }

    /// Whether it asks for none.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The words, for output.
    ///
    /// # Errors
    /// [`StopReason::MissingStore`] if any is not fitted.
    pub fn read(&self) -> Result<Vec<Word>, StopReason> {
        self.addresses().map(|at| self.store.read(at)).collect()
    }

    /// Stores `words` from the start of the block, as far as its end.
    ///
    /// # Errors
    /// [`StopReason::MissingStore`] if any of their places is not fitted. Nothing is then stored.
    pub fn write(&mut self, words: &[Word]) -> Result<(), StopReason> {
        for address in self.addresses().take(words.len()) {
            self.store.read(address)?;
        }
        for (address, &word) in self.addresses().zip(words) {
            self.store.write(address, word)?;
        }
        self.written = self.written.max(words.len().min(self.len()) as u16);
        Ok(())
    }

    /// How many words have been stored, from the first.
    pub(in crate::machine) fn written(&self) -> u16 {
        self.written
    }

    fn addresses(&self) -> impl Iterator<Item = Address> + use<> {
        consecutive(Address::new(self.a.bits() as u16), self.length)
    }
}

/// A device of the user's, as a machine keeps it.
pub(super) trait Attached: Device {
    fn as_any(&self) -> &dyn Any;

    fn as_any_mut(&mut self) -> &mut dyn Any;

    fn as_device_mut(&mut self) -> &mut dyn Device;

    fn duplicate(&self) -> Box<dyn Attached>;
}

impl<D: Device + Clone> Attached for D {
    fn as_any(&self) -> &dyn Any {
        self
    }

    fn as_any_mut(&mut self) -> &mut dyn Any {
        self
    }

    fn as_device_mut(&mut self) -> &mut dyn Device {
        self
    }

    fn duplicate(&self) -> Box<dyn Attached> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Attached> {
    fn clone(&self) -> Box<dyn Attached> {
        self.as_ref().duplicate()
    }
}

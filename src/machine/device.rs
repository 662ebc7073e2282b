//! Peripherals of the user's own.

use std::any::Any;

use super::{Level, Machine};
use crate::time::Time;
use crate::word::Word;

/// A peripheral on the input-output channel. It is offered every `15 z` order that the machine's
/// own equipment does not answer.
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
}

/// A device's answer to an order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// The order is for some other device.
    NotMine,
    /// The device needs attention: the run stops, and the order is tried again on resuming.
    NotReady,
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

trait Attached: Device {
    fn as_any(&self) -> &dyn Any;

    fn as_any_mut(&mut self) -> &mut dyn Any;

    fn duplicate(&self) -> Box<dyn Attached>;
}

impl<D: Device + Clone> Attached for D {
    fn as_any(&self) -> &dyn Any {
        self
    }

    fn as_any_mut(&mut self) -> &mut dyn Any {
        self
    }

    fn duplicate(&self) -> Box<dyn Attached> {
        Box::new(self.clone())
    }
}

#[derive(Default)]
pub(super) struct Devices(Vec<Box<dyn Attached>>);

impl Clone for Devices {
    fn clone(&self) -> Devices {
        Devices(self.0.iter().map(|device| device.duplicate()).collect())
    }
}

impl Devices {
    /// The answer of the first device to claim the order.
    pub(super) fn offer(&mut self, z: u16, a: Word, now: Time) -> Reply {
        let mut replies = self.0.iter_mut().map(|device| device.transfer(z, a, now));
        replies
            .find(|reply| *reply != Reply::NotMine)
            .unwrap_or(Reply::NotMine)
    }
}

impl Machine {
    /// Connects a device. It is cloned whenever the machine is.
    pub fn attach<D: Device + Clone>(&mut self, device: D) {
        self.devices.0.push(Box::new(device));
    }

    /// The first attached device of this type.
    pub fn device<D: Device>(&self) -> Option<&D> {
        let mut devices = self.devices.0.iter();
        devices.find_map(|device| device.as_any().downcast_ref())
    }

    /// The first attached device of this type, to be changed.
    pub fn device_mut<D: Device>(&mut self) -> Option<&mut D> {
        let mut devices = self.devices.0.iter_mut();
        devices.find_map(|device| device.as_any_mut().downcast_mut())
    }
}

//! The peripherals, and how the processor reaches them.
//!
//! The paper-tape station and the plotter never act by themselves: each only notes when it will be
//! free, and holds up an order that comes sooner. Every other peripheral is a [`Device`], and may
//! have *events* of its own. The machine keeps the time of the earliest, so that an instruction
//! pays one comparison for all of them, and the fast path knows how far it may run.

mod device;
pub(super) mod plotter;
pub(super) mod station;

use super::step::MODULE_BITS;
use super::{Machine, Step, StopReason};
use crate::time::Time;
use crate::word::Address;
use device::Attached;
pub use device::{Block, Device, Reply};

/// The time of the next event when there is none to come.
const NEVER: Time = Time::from_tenths(u64::MAX);

#[derive(Clone)]
pub(super) struct Devices {
    attached: Vec<Box<dyn Attached>>,
    /// The earliest of the devices' next events. [`Devices::schedule`] keeps it true.
    pub next_event: Time,
}

impl Default for Devices {
    fn default() -> Devices {
        Devices {
            attached: Vec::new(),
            next_event: NEVER,
        }
    }
}

impl Devices {
    fn all(&mut self) -> impl Iterator<Item = &mut dyn Device> {
        self.attached
            .iter_mut()
            .map(|device| device.as_device_mut())
    }

    /// Finds the next event afresh, after anything that may have changed a device.
    pub fn schedule(&mut self) {
        let events = self.all().filter_map(|device| device.next_event());
        self.next_event = events.min().unwrap_or(NEVER);
    }

    /// Whether any device has an event to come.
    #[inline]
    pub fn are_working(&self) -> bool {
        self.next_event != NEVER
    }

    pub fn reset(&mut self) {
        self.all().for_each(|device| device.reset());
        self.schedule();
    }

    /// The answer of the first device to claim an order, which `ask` puts to each.
    fn offer(
        &mut self,
        ask: impl FnMut(&mut dyn Device) -> Result<Reply, StopReason>,
    ) -> Result<Reply, StopReason> {
        let is_claimed = |reply: &_| *reply != Ok(Reply::NotMine);
        let reply = self.all().map(ask).find(is_claimed);
        self.schedule();
        reply.unwrap_or(Ok(Reply::NotMine))
    }
}

impl Machine {
    /// Connects a device. It is cloned whenever the machine is.
    pub fn attach<D: Device + Clone>(&mut self, device: D) {
        self.devices.attached.push(Box::new(device));
    }

    /// The first attached device of this type.
    pub fn device<D: Device>(&self) -> Option<&D> {
        let mut devices = self.devices.attached.iter();
        devices.find_map(|device| device.as_any().downcast_ref())
    }

    /// The first attached device of this type, to be changed.
    pub fn device_mut<D: Device>(&mut self) -> Option<&mut D> {
        let mut devices = self.devices.attached.iter_mut();
        devices.find_map(|device| device.as_any_mut().downcast_mut())
    }

    /// Offers the devices an order of function 14 or 15, and says whether one has obeyed it.
    pub(super) fn offer_to_devices(&mut self, step: &mut Step) -> Result<bool, StopReason> {
        let (z, a, now) = (step.operand.get() & !MODULE_BITS, self.a, self.now());
        let reply = if step.instruction.function() == 15 {
            self.devices.offer(|device| Ok(device.transfer(z, a, now)))
        } else {
            let mut block = Block::new(&mut self.store, a, self.q);
            let reply = (self.devices).offer(|device| device.block_transfer(z, &mut block, now));
            if block.written() > 0 {
                step.written = Some(Address::new(a.bits() as u16));
                step.further_writes = block.written() - 1;
            }
            reply
        };
        match reply? {
            Reply::NotMine => Ok(false),
            Reply::NotReady => Err(StopReason::DeviceNotReady),
            Reply::Done { a, held, interrupt } => {
                (self.a, step.held) = (a, held);
                if let Some(level) = interrupt {
                    self.levels.latch(level, true);
                }
                Ok(true)
            }
        }
    }

    /// Lets the devices do whatever is due, and latches their interrupts.
    #[inline]
    pub(super) fn advance_devices(&mut self) {
        if self.now() >= self.devices.next_event {
            self.advance_due_devices();
        }
    }

    #[cold]
    fn advance_due_devices(&mut self) {
        let now = self.now();
        for device in self.devices.all() {
            let is_due = device.next_event().is_some_and(|time| time <= now);
            if let Some(level) = is_due.then(|| device.advance(now)).flatten() {
                self.levels.latch(level, true);
            }
        }
        self.devices.schedule();
    }
}

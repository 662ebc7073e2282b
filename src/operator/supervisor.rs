//! Seeing a run through to its end, for callers that are content to wait for it.

use super::{Attendant, Error, Event, Operator};
use crate::machine::{Limits, Stop, StopReason};
use crate::tape::Tape;
use crate::word::Address;

/// The host's part in such a run: keeping it to a speed, and pressing STOP.
pub(crate) trait Supervisor {
    /// How far the machine may go next. The host may sleep before it answers.
    fn budget(&mut self, operator: &Operator) -> Limits;

    /// Whether STOP has been pressed since this was last asked.
    fn stop_is_pressed(&mut self) -> bool;
}

impl Operator {
    /// Puts every run that is seen through from now on under `supervisor`. With none, runs go flat
    /// out and cannot be interrupted.
    pub(crate) fn supervise(&mut self, supervisor: impl Supervisor + 'static) {
        self.supervisor = Some(Box::new(supervisor));
    }

    /// Advances as far as the supervisor allows, and ends the run if STOP has been pressed.
    pub(crate) fn advance_supervised(&mut self) -> Event {
        let Some(mut supervisor) = self.supervisor.take() else {
            return self.advance(&Limits::default());
        };
        let event = match self.advance(&supervisor.budget(self)) {
            Event::Running | Event::Wants(_) if supervisor.stop_is_pressed() => {
                Event::Stopped(Err(self.abandon(Error::Interrupted(self.machine.s()))))
            }
            event => event,
        };
        self.supervisor = Some(supervisor);
        event
    }

    /// As [`Operator::load`], with `attendant` tending the devices. Messages call the tape `name`.
    /// Returns the loop stop.
    pub(crate) fn load_with(
        &mut self,
        name: &str,
        tape: &Tape,
        attendant: &mut dyn Attendant,
    ) -> Result<Address, Error> {
        self.begin_load(name, tape)?;
        self.attend(attendant)
    }

    /// As [`Operator::enter`], with `attendant` tending the devices. Returns the loop stop.
    pub(crate) fn enter_with(
        &mut self,
        address: Address,
        attendant: &mut dyn Attendant,
    ) -> Result<Address, Error> {
        self.begin_entry(address);
        self.attend(attendant)
    }

    /// Where the run that gave `result` has left the machine, if that is at a loop stop or waiting
    /// for tape or keys.
    pub(crate) fn resting_place(&self, result: Result<Address, Error>) -> Result<Stop, Error> {
        use StopReason::{KeyboardEmpty, ReaderEmpty};
        match result {
            Ok(_) => Ok(self.machine.stop(StopReason::LoopStop)),
            Err(Error::Stopped(stop)) if matches!(stop.reason, ReaderEmpty | KeyboardEmpty) => {
                Ok(stop)
            }
            Err(error) => Err(error),
        }
    }

    /// Passes each event of the run in progress to `attendant`, and returns the loop stop.
    pub(crate) fn attend(&mut self, attendant: &mut dyn Attendant) -> Result<Address, Error> {
        loop {
            let tended = match self.advance_supervised() {
                Event::Running => Ok(()),
                Event::Punched(rows) => attendant.punched(&rows),
                Event::Printed(rows) => attendant.printed(&rows),
                Event::Wants(stop) => match attendant.supply(&mut self.machine, stop) {
                    Ok(false) => Err(Error::Stopped(stop)),
                    supplied => supplied.map(drop),
                },
                Event::Stopped(result) => return result,
            };
            tended.map_err(|error| self.abandon(error))?;
        }
    }
}

//! Seeing a job through to its end, for callers that are content to wait for it.

use super::{Event, Fault, FileLine, Input, Job, Want};
use crate::operator::{Error, Operator};
use crate::word::Address;

/// The user's side of a job: where its input comes from, and where its output goes.
pub(crate) trait Client {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error>;

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error>;

    /// Answers a want of the program, which is waiting at the address `at`.
    fn supply(&mut self, want: Want, at: Address) -> Result<Input, Error>;

    /// Is told of a fault that the program carries on from. Returning it ends the job.
    fn warn(&mut self, _fault: Fault) -> Result<(), Fault> {
        Ok(())
    }

    /// Where the program has got to in its text, if so many of the rows supplied are still unread.
    fn place(&self, _unread: u64) -> Option<FileLine> {
        None
    }
}

impl Job {
    /// Passes each event to `client` until the job ends.
    pub(crate) fn run(
        &mut self,
        operator: &mut Operator,
        client: &mut dyn Client,
    ) -> Result<(), Fault> {
        loop {
            let served = match self.advance_by(operator, Operator::advance_supervised) {
                Event::Running => Ok(()),
                Event::Punched(rows) => client.punched(&rows),
                Event::Printed(rows) => client.printed(&rows),
                Event::Wants(want) => {
                    if let Some(fault) = self.take_warning(operator) {
                        client.warn(fault).inspect_err(|_| operator.halt())?;
                    }
                    let input = client.supply(want, operator.machine().s());
                    input.map(|input| self.give(operator, input))
                }
                Event::Ended(mut result) => {
                    if let Err(Fault::Aborted { place, .. }) = &mut result {
                        *place = self.unread(operator).and_then(|rows| client.place(rows));
                    }
                    return result;
                }
            };
            served.map_err(|error| operator.abandon(error))?;
        }
    }
}

//! Keeping the operator's record of loads and entries, for `--stats`, `--trace` and `--profile`.

use std::mem;

use super::Console;
use crate::machine::Machine;
use crate::operator::{Operator, Phase, PhaseKind};
use crate::script::Fault;

impl Console {
    /// Takes over an operator's watchers, until [`Console::hand_back`].
    pub(crate) fn take_over(&mut self, operator: &mut Operator) {
        mem::swap(&mut self.session.debugger.watchers, operator.watchers_mut());
    }

    /// Writes any file that is attached to the punch, and gives the operator all that was done.
    pub(crate) fn hand_back(mut self, operator: &mut Operator) -> Result<(), Fault> {
        self.end_phase();
        let finished = self.session.finish(false, &mut self.log);
        mem::swap(&mut self.session.debugger.watchers, operator.watchers_mut());
        for phase in self.phases {
            operator.add_phase(phase);
        }
        *operator.plot() = self.session.take_plot();
        *operator.machine_mut() = self.session.machine;
        finished
    }

    /// The machine is about to run. A phase lasts from a start to the next stop.
    pub(super) fn begin_phase(&mut self) {
        if self.phase.is_none() {
            let kind = match self.machine().s() {
                Machine::INITIAL_ENTRY => PhaseKind::Load(self.session.tape_name.clone()),
                entry => PhaseKind::Entry(entry),
            };
            for watcher in &mut self.session.debugger.watchers {
                watcher.begin(&kind);
            }
            self.phase = Some((kind, self.machine().counters()));
        }
    }

    pub(super) fn end_phase(&mut self) {
        if let Some((kind, before)) = self.phase.take() {
            let (machine, stop) = (&self.session.machine, self.session.last_stop());
            let phase = Phase::new(kind, machine.counters() - before, stop, &Ok(machine.s()));
            self.phases.push(phase);
        }
    }
}

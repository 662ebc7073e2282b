//! Finding the statement at which a LOWL program has stopped abnormally.

use super::LineMap;
use crate::compilers::lowl::Program;
use crate::compilers::lowl::operation::Operation::{self, Cai, Cci, Lai, Lam, Lci, Lcm};
use crate::diagnostic::Diagnostic;
use crate::machine::Machine;
use crate::word::{Address, Instruction};

// Function codes.
const NEGATE_AND_ADD: u8 = 2;
const LOAD: u8 = 4;
const PLANT_LINK: u8 = 11;

/// How deeply the run-time routines can call each other.
const DEEPEST_CALL: usize = 10;

impl LineMap {
    /// `message`, shown at the statement that `machine` was obeying. In a run-time routine, that is
    /// the statement that called it; and failing that, the routine's own line.
    pub(crate) fn blame(
        &self,
        program: &Program,
        machine: &Machine,
        message: &str,
    ) -> Option<Diagnostic> {
        let stopped = machine.s();
        let callers = std::iter::successors(Some(stopped), |&at| self.caller(machine, at));
        let mut callers = callers.take(DEEPEST_CALL);
        let Some((address, statement)) = callers.find_map(|at| Some((at, self.statement_at(at)?)))
        else {
            let (module, line) = self.assembly().line_of(stopped)?;
            return Some(Diagnostic::new(module, line, 0..usize::MAX, message));
        };
        let statement = self.owner_of_load(address, statement).unwrap_or(statement);
        let span = &self.statements()[statement].span;
        Some(match address == stopped {
            true => program.fault(span, message),
            false => program.fault(
                span,
                format!("in a run-time routine called here: {message}"),
            ),
        })
    }

    /// Where the routine that holds `address` was last called from. A routine is taken to run
    /// from its link up to the next.
    fn caller(&self, machine: &Machine, address: Address) -> Option<Address> {
        let orders = self
            .assembly()
            .words()
            .values()
            .map(|&word| Instruction::from(word));
        let links = orders.filter(|order| order.function() == PLANT_LINK && !order.modified());
        let link = links
            .map(Instruction::address)
            .filter(|&link| link <= address.get())
            .max()?;
        let call = Address::new(
            Instruction::from(machine.read(Address::new(link))?)
                .address()
                .checked_sub(1)?,
        );
        let planted = Instruction::new(false, PLANT_LINK, link);
        (machine.read(call)? == planted.into()).then_some(call)
    }

    /// A load through a pointer is put off until a later statement. If the word at `address` in
    /// `statement` is such a load, this is the statement that asked for it.
    fn owner_of_load(&self, address: Address, statement: usize) -> Option<usize> {
        let order = Instruction::from(*self.assembly().words().get(&address)?);
        let operation = |at: usize| self.statements()[at].operation;
        let has_own_pointer = matches!(operation(statement), Cai | Cci);
        let is_load =
            order.function() == LOAD || order.function() == NEGATE_AND_ADD && !has_own_pointer;
        let is_indirect = |at: &usize| matches!(operation(*at), Lai | Lci | Lam | Lcm);
        // Between the two there may be statements that needed no code.
        let is_idle = |at: &usize| {
            matches!(
                operation(*at),
                Operation::Aal | Operation::Sal | Operation::Multl | Operation::Align
            )
        };
        let earlier = (0..statement)
            .rev()
            .find(|at| !is_idle(at))
            .filter(is_indirect);
        earlier.filter(|_| order.modified() && is_load && !is_indirect(&statement))
    }
}

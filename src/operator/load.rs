//! Loading a self-loading tape, and telling a bad tape from a bad program.

use std::ops::RangeInclusive;

use super::{Error, Operator, Output, PhaseKind};
use crate::machine::{Machine, Stop, StopReason};
use crate::tape::Tape;
use crate::tape::scb::{self, Verdict, stage};
use crate::word::Address;

/// Where Elliott's loader, the largest in common use, and the initial instructions lie.
const LOADERS: RangeInclusive<u16> = 8135..=8191;

pub(crate) fn is_in_loader(address: Address) -> bool {
    LOADERS.contains(&address.get())
}

impl Operator {
    /// Mounts a self-loading tape, and begins a run at the initial instructions. Messages call the
    /// tape `name`.
    pub(crate) fn begin_load(&mut self, name: &str, tape: &Tape) -> Result<(), Error> {
        let verdict = scb::read(tape.rows()).map(|contents| contents.verdict);
        if let Some(Verdict::DamagedLoader(row)) = verdict {
            // No sum covers the loader, and there is no telling what it would do.
            let evidence = format!("its loader is wrong just before row {row}");
            return Err(corrupt(name, evidence));
        }
        self.mount(tape.clone());
        self.machine.reader_mut().seek(stage::start(tape.rows()));
        self.machine.jump(Machine::INITIAL_ENTRY);
        self.begin(PhaseKind::Load(name.to_owned()), Output::Streamed);
        if let Some(run) = &mut self.run {
            run.verdict = verdict;
        }
        Ok(())
    }
}

fn corrupt(name: &str, evidence: String) -> Error {
    let tape = name.to_owned();
    Error::Corrupt { tape, evidence }
}

/// What is wrong with the tape called `name`, if the `stop` that ended its load shows it to be at
/// fault. `verdict` is what the host made of it beforehand.
pub(super) fn diagnose(name: &str, verdict: Option<Verdict>, stop: Stop) -> Option<Error> {
    let Stop { reason, address } = stop;
    let evidence = match (verdict, reason) {
        (_, StopReason::InstructionLimit) | (Some(Verdict::Sound), _) => return None,
        (Some(Verdict::WrongSum(row)), _) => {
            format!("the sum-check before row {row} failed, and the machine stopped at {address}")
        }
        (_, StopReason::PunchRepeating(_)) => {
            format!("its sum-check failed, as the loader shows by punching for ever at {address}")
        }
        (Some(_), _) | (None, StopReason::ReaderEmpty) if is_in_loader(address) => {
            let tape = name.to_owned();
            return Some(Error::Truncated { tape, address });
        }
        _ => return None,
    };
    Some(corrupt(name, evidence))
}

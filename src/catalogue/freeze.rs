//! Making a tape of pass two with its macros in it.

use super::Shelf;
use crate::machine::Machine;
use crate::operator::interface::{GPM_HALTED, GPM_RUN, at};
use crate::operator::{self, Operator};
use crate::tape::{self, HALT, Tape};
use crate::word::Address;

/// The entry at which pass two punches itself: see `sir/translator/freeze.sir`.
const FREEZE: Address = at(31);

/// Far more instructions than it takes.
const LIMIT: u64 = 1_000_000_000;

#[derive(Debug, thiserror::Error)]
pub(crate) enum FreezeError {
    #[error("reading the macros ended at {stop}\n{printed}")]
    Macros { stop: Address, printed: String },
    #[error(transparent)]
    Machine(#[from] operator::Error),
    #[error(transparent)]
    File(#[from] tape::Error),
}

/// Loads `bare`, lets it read the macros in `folder`, and has it punch itself.
pub(crate) fn freeze(bare: &Tape, folder: &str, shelf: &Shelf) -> Result<Tape, FreezeError> {
    let mut macros = Vec::new();
    for source in shelf.sources(folder)? {
        macros.extend(source.to_tape()?.rows());
    }
    macros.push(HALT);

    let mut operator = Operator::new(Machine::default());
    operator.set_limit(Some(LIMIT));
    operator.load(bare)?;
    operator.mount(macros.into());
    let outcome = operator.enter(GPM_RUN)?;
    if outcome.stop != GPM_HALTED {
        let (stop, printed) = (outcome.stop, outcome.printed);
        return Err(FreezeError::Macros { stop, printed });
    }
    Ok(operator.enter(FREEZE)?.punched)
}

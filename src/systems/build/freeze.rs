//! Making a tape of pass two with its macros in it.

use super::SourceTree;
use crate::machine::Machine;
use crate::operator::Operator;
use crate::systems::gpm;
use crate::systems::toolchain::Error;
use crate::tape::{HALT, Tape};
use crate::word::Address;

/// The entry at which pass two punches itself: see `sir/translator/freeze.sir`.
const FREEZE: Address = Address::new(31);

/// Far more instructions than it takes.
const LIMIT: u64 = 1_000_000_000;

/// Loads `bare`, lets it read the macros in `folder`, and has it punch itself.
pub(crate) fn freeze(bare: &Tape, folder: &str, tree: &SourceTree) -> Result<Tape, Error> {
    let mut macros = Vec::new();
    for source in tree.sources(folder)? {
        macros.extend(source.to_tape()?.rows());
    }
    macros.push(HALT);

    let stage = "reading the macros";
    let stopped = |cause| Error::Machine { stage, cause };
    let mut operator = Operator::new(Machine::default());
    operator.set_limit(Some(LIMIT));
    operator.load(bare).map_err(stopped)?;
    operator.mount(macros.into());
    let outcome = operator.enter(gpm::START.address).map_err(stopped)?;
    if outcome.stop != gpm::HALTED.address {
        return Err(Error::Abandoned {
            stage,
            stop: outcome.stop,
            printed: outcome.printed,
        });
    }
    Ok(operator.enter(FREEZE).map_err(stopped)?.punched)
}

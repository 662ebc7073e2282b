//! The programs that come with the emulator, and how each is built and operated.
//!
//! A filter expands a text:
//!
//! ```
//! use elliott903::systems;
//!
//! let expansion = systems::GPM.expand("$DEF,TWICE,<?1?1>;$TWICE,ha;")?;
//! assert_eq!(expansion.text, "haha");
//! # Ok::<(), systems::Error>(())
//! ```
//!
//! A conversational program answers lines:
//!
//! ```
//! use elliott903::systems;
//!
//! let mut algebra = systems::ALGEBRA.converse()?;
//! assert_eq!(algebra.greeting(), "VALUES=");
//! algebra.say("F T")?;
//! assert_eq!(algebra.say("TRY T")?, "= T\n\n");
//! # Ok::<(), systems::Error>(())
//! ```
//!
//! Any of them can be operated by hand, with an [`Operator`](crate::operator::Operator), its
//! [tape](System::tape) and its [entries](System::entry).

// A file for each system.
mod algebra;
pub(crate) mod ambitg;
pub(crate) mod aminol;
pub(crate) mod archive;
pub(crate) mod assembler;
mod dumper;
pub(crate) mod gpm;
pub(crate) mod ml1;
mod scan;
pub(crate) mod translator;
mod unravel;

// What they share.
pub(crate) mod aleph;
pub(crate) mod build;
pub(crate) mod drive;
mod interface;
mod library;
pub(crate) mod lowl_runtime;
mod system;
pub(crate) mod toolchain;

use crate::tape::Tape;

pub use algebra::ALGEBRA;
pub use aminol::AMINOL;
pub use gpm::{GPM, GPM_1965};
pub use interface::Entry;
pub(crate) use interface::{Ending, Interface, LoopStop, Mode};
pub use library::{Conversation, Error, Expansion};
pub use ml1::{ML1, ML1_MODERN};
pub use scan::SCAN;
pub(crate) use system::Example;
pub use system::System;
pub use unravel::UNRAVEL;

/// The tapes are rebuilt in this order, so each follows those that make it.
static SYSTEMS: &[&System] = &[
    &GPM,
    &GPM_1965,
    &assembler::ASSEMBLER,
    &translator::PASS_ONE,
    &translator::PASS_TWO,
    &ALGEBRA,
    &ML1,
    &ML1_MODERN,
    &SCAN,
    &UNRAVEL,
    &AMINOL,
    &ambitg::AMBITG,
    &dumper::DUMPER,
];

/// Every built-in system.
pub fn all() -> impl Iterator<Item = &'static System> {
    SYSTEMS.iter().copied()
}

/// The built-in system of this name, in either case.
pub fn find(name: &str) -> Option<&'static System> {
    all().find(|system| system.name.eq_ignore_ascii_case(name))
}

/// The built-in system that a tape is a copy of.
pub(crate) fn identify(tape: &Tape) -> Option<&'static System> {
    all().find(|system| system.rows() == tape.rows())
}

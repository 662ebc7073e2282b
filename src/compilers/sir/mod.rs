//! SIR, Elliott's Symbolic Input Routine: a cross-assembler and a disassembler.
//!
//! The language is that of SIR issue 6, with the extensions of the Airborne Computing Division's
//! two-pass SIR. Where the two clash, [`Dialect`] chooses.
//!
//! ```
//! use elliott903::sir::{self, Options};
//! use elliott903::source::Source;
//! use elliott903::word::{Address, Instruction};
//!
//! let source = Source::new("stop.sir", "^100\nSTART 4 +7\nHALT 8 HALT\n%\n");
//! let assembly = sir::assemble(&[source], &Options::default()).expect("no faults");
//!
//! assert_eq!(assembly.address_of("HALT"), Some(Address::new(101)));
//! let first = Instruction::from(assembly.words()[&Address::new(100)]);
//! assert_eq!(first.to_string(), "4 102"); // The literal follows the program.
//! ```

mod assembler;
mod assembly;
mod constant;
mod disassemble;
mod element;
mod fault;
mod image;
mod listing;
mod names;
mod obey;
mod parser;
mod pool;
mod scanner;

use std::ops::Range;

pub(crate) use assembly::Origin;
pub use assembly::{Assembly, Scope, Symbol};
pub(crate) use disassemble::disassemble;

use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// The words that an instruction's address field can reach: one module of store.
const MODULE: u32 = 8192;

/// No word can be stored here.
const INITIAL_INSTRUCTIONS: Range<u32> = 8180..MODULE;

/// Whose rule applies where the two original assemblers clash.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// Elliott's one-pass SIR, issue 6.
    #[default]
    Elliott,
    /// The Airborne Computing Division's two-pass SIR. The origin is 8, option bits 8 and 16
    /// ignore bit 2, `_` and `\` in a group are 63 and 3, and `%` ends the input.
    Acd,
}

/// How to assemble.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whose rule applies where the original assemblers clash.
    pub dialect: Dialect,
}

/// Assembles `sources` as the successive tapes of one text.
///
/// # Errors
/// Every fault in the text, in order, each under Elliott's code for it.
pub fn assemble(sources: &[Source], options: &Options) -> Result<Assembly, Vec<Diagnostic>> {
    assembler::assemble(sources, options.dialect).map_err(|faults| faults.explain(sources))
}

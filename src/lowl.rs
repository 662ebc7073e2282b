//! LOWL, P. J. Brown's portable assembly language, and the way from it to a self-loading tape.
//!
//! The host reads and checks a [`Program`], and picks its run-time modules. The [`Toolchain`] then
//! translates and assembles it on an emulated 903.
//!
//! ```
//! use elliott903::lowl::{Program, Toolchain};
//! use elliott903::machine::Machine;
//! use elliott903::operator::Operator;
//! use elliott903::source::Source;
//! use elliott903::word::Address;
//!
//! let text = " PRGST 'HELLO'\n DCL FFPT\n DCL LFPT\n DCL SRCPT\n DCL DSTPT\n DCL PARNM\n\
//!     [BEGIN] MESS 'HELLO$'\n[ERLSO] GOSUB MDQUIT,X\n PRGEN\n";
//! let program = Program::check(&Source::new("hello.lowl", text)).expect("no faults");
//! let toolchain = Toolchain::default();
//! assert!(toolchain.translate(&program)?.text().contains("8 MDQUIT"));
//!
//! let mut operator = Operator::new(Machine::default());
//! operator.load(&toolchain.build(&program)?.tape)?;
//! assert_eq!(operator.enter(Address::new(8))?.printed, "HELLO\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::compilers::lowl::Program;
pub use crate::systems::toolchain::{Assembler, Build, Error, Toolchain};

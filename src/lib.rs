//! The Elliott 903 of 1965: 18-bit words, 8K of store and paper tape.
//!
//! | To | Use |
//! |---|---|
//! | load a tape, enter it and collect its output | [`operator`], with a tape from [`catalogue`] or [`tape`] |
//! | assemble SIR | [`sir`] |
//! | translate LOWL and build a tape | [`lowl`] |
//! | step the processor, or read its store and clock | [`machine`] |
//! | attach a device of your own | [`machine::Device`] |
//!
//! This assembles a program, loads its tape under the initial instructions, and runs it:
//!
//! ```
//! use elliott903::machine::Machine;
//! use elliott903::operator::Operator;
//! use elliott903::sir;
//! use elliott903::source::Source;
//! use elliott903::word::Address;
//!
//! let source = Source::new("a.sir", "^32  4 LETTER  15 6148  8 ;+0  LETTER +65");
//! let assembly = sir::assemble(&[source], &sir::Options::default()).expect("no faults");
//!
//! let mut operator = Operator::new(Machine::default());
//! operator.load(&assembly.to_tape()?)?;
//! let outcome = operator.enter(Address::new(32))?;
//! assert_eq!((outcome.printed.as_str(), outcome.stop), ("A", Address::new(34)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod catalogue;
mod cli;
mod console;
mod debug;
pub mod diagnostic;
mod dump;
mod files;
mod inspect;
mod labels;
pub mod lowl;
pub mod machine;
pub mod operator;
mod plot;
mod profile;
mod scb;
mod script;
pub mod sir;
pub mod source;
pub mod tape;
pub mod time;
mod transput;
pub mod word;

#[doc(hidden)]
pub use cli::main as cli_main;

//! The Elliott 903 of 1965: 18-bit words, 8K of store and paper tape.
//!
//! | To | Use |
//! |---|---|
//! | expand a text with the GPM or ML/I, or converse with ALGEBRA | [`systems`] |
//! | load a tape, enter it and collect its output | [`operator`], with a tape from [`systems`] or [`tape`] |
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
//!
//! Without its default features the library has no files, terminal, signals or wall clock, and
//! builds for `wasm32-unknown-unknown`. The feature `files` adds the methods that take paths.

// Scripts, the debugger and the tools are used only by a face.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// The tests build it too, so that it is checked without WebAssembly.
#[cfg(any(feature = "browser", test))]
mod browser;
// So that a file of `tests/` can be shared with the tests here.
#[cfg(test)]
extern crate self as elliott903;

pub mod catalogue;
#[cfg(feature = "cli")]
mod cli;
mod compilers;
#[cfg(feature = "cli")]
mod console;
mod debug;
pub mod diagnostic;
mod files;
#[cfg(feature = "files")]
mod host;
pub mod lowl;
pub mod machine;
pub mod operator;
mod script;
pub mod source;
pub mod systems;
pub mod tape;
pub mod time;
mod tools;
pub mod word;

pub use compilers::sir;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as cli_main;

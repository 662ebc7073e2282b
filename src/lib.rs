//! The Elliott 903 of 1965: 18-bit words, 8K of store and paper tape.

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
pub mod word;

#[doc(hidden)]
pub use cli::main as cli_main;

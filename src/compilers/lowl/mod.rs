//! The host's part in translating LOWL: reading and checking a program, and picking its run-time
//! modules. The translation itself is done on the 903.

mod check;
mod line;
pub(crate) mod link;
mod module;
mod number;
pub(crate) mod operation;
mod program;
pub(crate) mod reader;
pub(crate) mod statement;

pub use program::Program;

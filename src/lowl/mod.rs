//! LOWL, P. J. Brown's portable assembly language.

mod check;
mod line;
mod link;
mod module;
mod number;
mod operation;
mod program;
mod reader;
mod spelling;
mod statement;

pub use program::Program;

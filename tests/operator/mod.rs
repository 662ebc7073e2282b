//! The commands that run a machine, as a user meets them.

mod conversation;
#[cfg(unix)]
mod files;
mod filter;
mod limits;
mod run;
mod saved;
mod steps;
mod tapes;

use crate::support::Scratch;

/// Copies the reader to the punch, up to a halt code.
const COPY: &str = "^32 GO 4 +0 15 2048 15 6144 1 -20 7 END 8 GO END 8 END";

/// A scratch folder in which `program.scb` is this SIR, assembled.
fn with_program(sir: &str) -> Scratch {
    let scratch = Scratch::default();
    scratch.write("program.sir", sir);
    scratch.run("asm program.sir -o program.scb").success();
    scratch
}

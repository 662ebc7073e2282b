//! `e903 script`, on scripts and programs written for these tests.

mod cases;
mod commands;
mod failures;
mod files;
mod hostile;
mod peripherals;
mod plotter;
mod tapes;

use crate::support::{Run, Scratch};

/// Puts at 8 a program that copies the reader to the punch, until the reader runs out at 9.
const COPY: &str = "e 8 =4 20\ne 9 =15 2048\ne 10 =15 6144\ne 11 =8 8\nnonstop on\n";

/// Obeys `script` as `test.dat` in `scratch`.
fn obey_in(scratch: &Scratch, options: &str, script: &str) -> Run {
    scratch.write("test.dat", script);
    scratch.run(&format!("script test.dat {options}"))
}

fn obey(script: &str) -> Run {
    obey_in(&Scratch::default(), "", script)
}

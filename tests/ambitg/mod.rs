//! AMBIT/G: its cases, the rules that they leave out, saving, and the pictures.

mod language;
mod pictures;
mod status;
#[cfg(unix)]
mod terminal;

use crate::support::{Run, Scratch, beside, cases};

/// Runs a program, with `typed` on the keyboard.
fn run(program: &str, options: &str, typed: &str) -> Run {
    let scratch = Scratch::default();
    scratch.write("a.ambit", program);
    scratch.pipe(&format!("ambitg a.ambit {options}"), typed)
}

#[test]
fn every_case_gives_its_result() {
    for case in cases("ambitg", "ambit") {
        let part = |extension| beside(&case, extension).unwrap_or_default();
        let expected = Run {
            status: part("status").trim().parse().unwrap_or(0),
            stdout: part("out"),
            stderr: part("err"),
        };
        assert_eq!(run(&part("ambit"), "", &part("in")), expected, "{case:?}");
    }
}

//! AMINOL, run on the 903.

mod command;
mod conversation;
mod language;
mod store;

use crate::support::{Run, Scratch, beside, cases, e903};

/// Runs `program` from a file, with these options and with `input` for READ.
fn run_with(options: &str, program: &str, input: &str) -> Run {
    let scratch = Scratch::default();
    scratch.write("test.aminol", program);
    scratch.pipe(&format!("aminol {options} test.aminol"), input)
}

/// What a program that has the prelude prints, with spaces for its line ends. It must have no fault.
#[track_caller]
fn printed(program: &str) -> String {
    let output = run_with("--prelude", program, "").success();
    output.lines().collect::<Vec<_>>().join(" ")
}

/// Each line of a case's `.err` must be within the same line of standard error.
#[test]
fn every_case_gives_its_output_faults_and_status() {
    for case in cases("aminol", "aminol") {
        let input = beside(&case, "in").unwrap_or_default();
        let run = e903(&["aminol", case.to_str().unwrap()], input);
        assert_eq!(run.stdout, beside(&case, "out").unwrap(), "{case:?}");

        let faults = beside(&case, "err").unwrap_or_default();
        let mut pairs = run.stderr.lines().zip(faults.lines());
        let is_as_many = run.stderr.lines().count() == faults.lines().count();
        assert!(
            is_as_many && pairs.all(|(line, fault)| line.contains(fault)),
            "{case:?}: {run:?}"
        );
        let status = beside(&case, "status").map_or(0, |text| text.trim().parse().unwrap());
        assert_eq!(run.status, status, "{case:?}");
    }
}

//! `e903 ml1 --dialect modern`

mod files;
mod language;
mod streams;

use std::path::Path;

use crate::ml1::PRELUDE;
use crate::support::{Run, Scratch, beside, cases};

/// Runs the command with these further arguments, and `input` on standard input.
fn modern(scratch: &Scratch, arguments: &str, input: impl AsRef<[u8]>) -> Run {
    scratch.pipe(&format!("ml1 --dialect modern {arguments}"), input)
}

/// The run of [`PRELUDE`] and `text`.
fn run(text: &str) -> Run {
    modern(&Scratch::default(), "", format!("{PRELUDE}{text}"))
}

/// The output for [`PRELUDE`] and `text`, which must give no message.
#[track_caller]
fn expand(text: &str) -> String {
    let run = run(text);
    assert_eq!(run.stderr, "");
    run.success()
}

#[test]
fn every_case_gives_its_outputs_its_messages_and_its_status() {
    let is_first_stream = |case: &Path| case.with_extension("").extension().is_none();
    for case in cases("ml1-today", "in") {
        if !is_first_stream(&case) {
            continue;
        }
        let scratch = Scratch::default();
        let mut arguments = String::from("-o first");
        for extension in ["in", "2.in", "3.in"] {
            if let Ok(bytes) = std::fs::read(case.with_extension(extension)) {
                scratch.write(extension, bytes);
                arguments += &format!(" {extension}");
            }
        }
        let second = beside(&case, "2.out");
        if second.is_some() {
            arguments += " -o second";
        }
        let run = modern(&scratch, &arguments, "");
        let first = std::fs::read(case.with_extension("out")).unwrap();
        assert_eq!(scratch.bytes("first"), first, "{case:?}");
        if let Some(second) = second {
            assert_eq!(scratch.text("second"), second, "{case:?}");
        }
        let messages = beside(&case, "err").unwrap_or_default();
        let status = beside(&case, "status").map_or(0, |text| text.trim().parse().unwrap());
        assert_eq!((run.stderr, run.status), (messages, status), "{case:?}");
    }
}

#[test]
fn the_cases_of_1976_that_have_no_errors_give_the_same_output() {
    // These two look at system variables that have a meaning only now.
    let differs = |text: &str| text.contains("S6") || text.contains("S9");
    let mut compared = 0;
    for case in cases("ml1", "in") {
        let text = beside(&case, "in").unwrap();
        if beside(&case, "err").is_none() && !differs(&text) {
            let output = modern(&Scratch::default(), "", text).success();
            assert_eq!(Some(output), beside(&case, "out"), "{case:?}");
            compared += 1;
        }
    }
    assert!(compared > 40, "{compared}");
}

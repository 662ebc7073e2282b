//! `tests/cases/sir`: texts whose words, or error, the original assemblers gave.

use std::fs;
use std::path::Path;

use crate::support::{Run, cases, e903};

fn assemble(case: &Path, flags: &[&str]) -> Run {
    let source = case.with_extension("sir");
    let arguments = ["asm", source.to_str().unwrap(), "--words", "-"];
    e903(&[&arguments, flags].concat(), "")
}

#[test]
fn the_host_gives_the_originals_words() {
    for case in cases("sir", "words") {
        let expected = fs::read_to_string(&case).unwrap();
        assert_eq!(assemble(&case, &[]).success(), expected, "{case:?}");
    }
}

#[test]
fn the_903_gives_the_originals_words_or_says_that_it_cannot() {
    for case in cases("sir", "words") {
        let run = assemble(&case, &["--resident"]);
        match case.file_stem().unwrap().to_str().unwrap() {
            "obeyed" => drop(run.fails(1, "OBEYED INSTRUCTIONS ARE NOT TAKEN")),
            "acd-upper" => drop(run.fails(1, "no location above 8191")),
            _ => assert_eq!(
                run.success(),
                fs::read_to_string(&case).unwrap(),
                "{case:?}"
            ),
        }
    }
}

#[test]
fn the_host_gives_the_originals_error_and_no_other() {
    for case in cases("sir", "error") {
        let code = fs::read_to_string(&case).unwrap();
        let run = assemble(&case, &[]).fails(1, &format!("error[{}]", code.trim()));
        assert_eq!(run.stderr.matches("error[").count(), 1, "{}", run.stderr);
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn the_903_types_the_originals_error_and_no_other() {
    for case in cases("sir", "error") {
        let source = elliott903::source::Source::read(case.with_extension("sir")).unwrap();
        let assembled = crate::sir::on_the_903::assemble(source.text());
        let code = fs::read_to_string(&case).unwrap();
        assert_eq!(assembled.codes(), [code.trim()], "{case:?}");
        assert_eq!(assembled.stop, crate::sir::on_the_903::FAILED, "{case:?}");
        assert!(assembled.tape.is_empty(), "{case:?}");
    }
}

//! Whole conversations. A `.paper` file is the teleprinter's paper, on which each line that starts
//! with `>` or `?` was typed. A `.txt` file beside it is the text.

use std::fs;

use crate::support::{cases, e903};

fn check(language: &str, model: &str) {
    for case in cases(language, "paper") {
        let paper = fs::read_to_string(&case).unwrap();
        let typed = paper.split_inclusive('\n');
        let typed: String = typed.filter_map(|l| l.strip_prefix(['>', '?'])).collect();
        let text = case.with_extension("txt");
        let mut arguments = vec![language, "--model", model];
        if text.exists() {
            arguments.extend(["--text", text.to_str().unwrap()]);
        }
        let run = e903(&arguments, typed);
        let printed = match paper.contains("** STORE FULL") {
            true => run.fails(1, "store").stdout,
            false => run.success(),
        };
        let printed = printed.replace('\x14', "");
        for (number, (found, wanted)) in (1..).zip(printed.lines().zip(paper.lines())) {
            assert_eq!(found, wanted, "{}:{number}", case.display());
        }
        assert_eq!(printed.trim_end_matches(['>', '\n']), paper.trim_end());
    }
}

#[test]
fn scan() {
    check("scan", "903");
}

#[test]
fn unravel() {
    check("unravel", "903");
}

#[test]
fn both_on_a_905() {
    check("scan", "905");
    check("unravel", "905");
}

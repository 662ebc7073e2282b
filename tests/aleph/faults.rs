//! The checker names the line and the cause of every fault in a source.

use std::fs;

use crate::support::{Run, Scratch, beside, cases, e903, files_below, root};

/// Each fault shown: its line, and its first line of text, such as `error: ...`.
pub fn faults(run: &Run) -> Vec<(usize, &str)> {
    let lines: Vec<&str> = run.stderr.lines().collect();
    let place = |line: &str| {
        line.trim()
            .strip_prefix("--> ")?
            .rsplit(':')
            .nth(1)?
            .parse()
            .ok()
    };
    let pairs = lines.windows(2);
    pairs
        .filter_map(|pair| Some((place(pair[1])?, pair[0])))
        .collect()
}

fn check(text: impl AsRef<[u8]>) -> Run {
    e903(&["aleph", "check", "-"], text)
}

/// A line of these sources ends in `$ error: WORDS` or `$ warning: WORDS` if it has a fault.
#[test]
fn exactly_the_marked_lines_are_reported() {
    for path in files_below(&root("tests/aleph/faults"), "ale") {
        let text = fs::read_to_string(&path).unwrap();
        let marked = |(line, number): (&str, usize)| {
            let (level, words) = line.rsplit_once(" $ ")?.1.split_once(": ")?;
            Some((number, level.to_owned(), words.to_owned()))
        };
        let wanted: Vec<_> = text.lines().zip(1..).filter_map(marked).collect();
        // The marks would otherwise be part of a string that is not closed.
        let code = text.lines().map(|line| line.split(" $ ").next().unwrap());
        let run = check(code.collect::<Vec<_>>().join("\n"));
        let found = faults(&run);
        let lines: Vec<usize> = wanted.iter().map(|mark| mark.0).collect();
        let context = format!("{}\n{}", path.display(), run.stderr);
        assert_eq!(
            found.iter().map(|f| f.0).collect::<Vec<_>>(),
            lines,
            "{context}"
        );
        for ((line, message), (_, level, words)) in found.iter().zip(&wanted) {
            assert!(
                message.starts_with(level) && message.contains(words),
                "line {line} of {context}"
            );
        }
        assert_eq!(run.status, i32::from(wanted[0].1 == "error"), "{context}");
    }
}

#[test]
fn the_cases_have_their_errors_and_warnings_and_no_others() {
    for case in cases("aleph", "ale") {
        let run = e903(&["aleph", "check", case.to_str().unwrap()], "");
        let error = beside(&case, "error");
        assert_eq!(run.status, i32::from(error.is_some()), "{case:?}: {run:?}");
        let rows = error.or(beside(&case, "warning")).unwrap_or_default();
        let number = |row: &str| row.split(' ').next().unwrap().parse().unwrap();
        let wanted: Vec<usize> = rows.lines().map(number).collect();
        let mut lines: Vec<usize> = faults(&run).iter().map(|fault| fault.0).collect();
        lines.dedup();
        assert_eq!(lines, wanted, "{case:?}: {}", run.stderr);
    }
}

#[test]
fn the_caret_is_under_the_fault() {
    let run = check("'variable' total = 0.\n$ é $\t'root' incr+to tl.\n'end'\n");
    let shown = "2 | $ é $ 'root' incr+to tl. \n  |                   ^^^^^\n";
    run.fails(1, "standard input:2:19").fails(1, shown);
}

#[test]
fn a_program_must_end() {
    check("").fails(1, "must end with 'end'");
    check("'root' set random+1.\n\n").fails(1, "standard input:1:21");
}

#[test]
fn deep_nesting_is_refused() {
    let nest = |open: &str, inside: &str, close: &str, depth| {
        format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
    };
    for (depth, status) in [(200, 0), (201, 1), (100_000, 1)] {
        for declaration in [
            format!("'function' f: {}.", nest("(", "+", ")", depth)),
            format!("'function' f+t[]: {}->?.", nest("t[", "0", "]", depth)),
            format!("'constant' c = {}.", nest("(", "1", ")", depth)),
        ] {
            let run = check(declaration + "'root' set random+1. 'end'");
            assert_eq!((run.status, faults(&run).len()), (status, status as usize));
            assert_eq!(
                run.stderr.contains("nested more than 200 deep"),
                status == 1
            );
        }
    }
}

/// Each would overflow the stack of a checker that recursed along it.
#[test]
fn long_chains_are_accepted() {
    let length = 20_000;
    let mut text = format!("'constant' sum = 0{}.\n", "+1".repeat(length));
    for n in 0..length {
        text += &format!("'constant' c{n} = c{0}+1. 'function' f{n}: f{0}.\n", n + 1);
    }
    text += &format!("'constant' c{length} = -sum. 'function' f{length}: f0.\n");
    text += "'constant' proof = 1/c0. 'root' f0. 'end'";
    assert_eq!(
        faults(&check(text)),
        [(length + 3, "error: this divides by zero")]
    );
}

#[test]
fn no_more_than_two_hundred_errors_are_shown() {
    let run = check("'constant' 1.\n".repeat(500)).fails(1, "the rest are not shown");
    assert_eq!(faults(&run).len(), 201);
}

#[test]
fn a_fault_in_an_included_file_is_shown_there() {
    let scratch = Scratch::default();
    let main = "'pragmat' include = \"parts/a.ale\".\n'variable' twice = 0.\n'root' go.\n'end'\n";
    scratch.write("main.ale", main);
    scratch.write(
        "parts/a.ale",
        "'pragmat' include = (\"b.ale\", \"../main.ale\", \"./b.ale\").",
    );
    scratch
        .run("aleph check main.ale")
        .fails(1, "parts/a.ale:1:22");
    scratch.write(
        "parts/b.ale",
        "\n'action' go: incr+g, oops.\n'variable' twice = 1, g = 0.\n'end'",
    );
    let run = scratch.run("aleph check main.ale");
    assert_eq!(faults(&run).len(), 2, "{run:?}");
    run.fails(1, "on line 3 of parts/b.ale")
        .fails(1, "parts/b.ale:2:22");
}

#[test]
fn a_source_is_read_however_it_was_saved() {
    let text = "$ café\n'variable' g = 0.\n'root' incr+h.\n'end'\n";
    let utf16 = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for saved in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        format!("\u{feff}{text}\x1a").into_bytes(),
        text.chars().map(|c| c as u8).collect(),
        utf16,
        format!("{text}<! Halt !>\n").into_bytes(),
    ] {
        assert_eq!(faults(&check(saved)), [(3, "error: `h` is not declared")]);
    }
}

//! Where a fault is said to be, and how much of its trace-back is shown.

use crate::support::{Scratch, e903};

#[test]
fn what_is_never_closed_is_placed_however_long_ago_it_began() {
    let scratch = Scratch::default();
    // The first file has no final newline, so the two share a line of the tape.
    scratch.write("a.gpm", "$DEF,É,;\n$DEF,F,<?1>;");
    // The last is longer than the GPM can count in a word.
    for (before, opening, after) in [(0, "$F,", 3), (50, "$F,", 500), (9000, "<", 40000)] {
        let text = format!(
            "{}{opening}\n{}",
            "$É;\n".repeat(before),
            "$É;\n".repeat(after)
        );
        let run = scratch.write("b.gpm", text).run("gpm a.gpm b.gpm");
        let place = format!("a call or a quotation that starts at b.gpm:{};", before + 1);
        assert!(run.fails(1, &place).stderr.lines().count() <= 120);
    }
}

#[test]
fn an_abort_names_the_line_where_its_call_began_if_that_is_another() {
    let text = format!("one\n$DEF,A,\n{}", "a line of text\n".repeat(1000));
    let run = e903(&["gpm"], text).fails(1, "STACK OVERFLOW");
    run.fails(1, ", in a call that starts at standard input:2;");
    e903(&["gpm"], "\n\n$A,\n;").fails(
        1,
        "at standard input:4, in a call that starts at standard input:3\n",
    );
    e903(&["gpm"], "$DEF,A,;!\n\n>").fails(1, "aborted at standard input:3\n");
}

#[test]
fn a_long_trace_back_keeps_its_cause_and_both_ends_and_counts_the_rest() {
    let text = "$DEF,A,<$A;>;$DEF,OUTER,<$A;>;$OUTER;";
    let run = |more: &[&str]| e903(&[&["gpm", "--store", "64K"], more].concat(), text).stderr;
    let (short, full) = (run(&[]), run(&["--full-trace-back"]));
    let (short, full) = (Vec::from_iter(short.lines()), Vec::from_iter(full.lines()));
    assert!(short.len() <= 120 && full.len() > 6000, "{short:?}");
    let gap = short
        .iter()
        .position(|line| line.starts_with("..."))
        .unwrap();
    let count = full.len() - short.len() + 1;
    assert_eq!(
        short[gap],
        format!("... {count} lines left out; --full-trace-back shows them")
    );
    assert_eq!(short[..gap], full[..gap]);
    assert_eq!(short[gap + 1..], full[gap + count..]);
    assert_eq!(short[0], "**MONITOR: STACK OVERFLOW");
    assert!(short.contains(&"ENTERED: <OUTER>"));
}

#[test]
fn a_long_name_and_a_long_list_of_macros_are_shortened_too() {
    let text = format!("{}${};", "$DEF,M,x;".repeat(200), "a\n".repeat(500));
    let run = e903(&["gpm"], text).fails(1, "**MONITOR: UNDEFINED MACRO <a\n");
    assert!(run.stderr.lines().count() <= 120, "{run:?}");
    assert_eq!(run.stderr.matches("lines left out").count(), 3);
    run.fails(1, "**MONITOR: GPM ABORTED\nCURRENT MACROS\n--- <M>\n");
}

#[test]
fn notes_are_never_shortened() {
    let run = e903(&["gpm"], "$NOTE,<! 2 !>x;".repeat(300) + "$A;");
    assert_eq!(run.stderr.matches("**MONITOR: <x>\n").count(), 300);
}

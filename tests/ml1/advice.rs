//! What the command adds to the messages of the 1976 dialect, and what it leaves out of them.

use crate::ml1::PRELUDE;
use crate::support::{Scratch, e903};

fn notes(messages: &str) -> Vec<&str> {
    let lines = messages.lines();
    lines
        .filter_map(|line| line.strip_prefix("note: "))
        .collect()
}

/// The messages for 300 lines, `first`, and then a second file.
fn messages(first: &str, second: &str) -> String {
    let scratch = Scratch::default();
    scratch.write("a.ml1", format!("{PRELUDE}{}{first}", "text\n".repeat(298)));
    scratch.write("b.txt", second);
    scratch.run("ml1 a.ml1 b.txt").stderr
}

#[test]
fn an_error_is_placed_in_its_own_file() {
    let later = "more\n".repeat(3000);
    let messages = messages("%P0.", &format!("one\nMCSET P0=1\n%\nP99\n.\n{later}"));
    assert!(messages.contains("LINE 303 OF SOURCE TEXT\n"), "{messages}");
    let expected = [
        "line 301 of the source text is a.ml1:301",
        "line 303 of the source text is b.txt:2",
        "line 304 of the source text is b.txt:3",
    ];
    assert_eq!(notes(&messages), expected);
}

#[test]
fn the_place_is_right_whatever_is_done_to_s2() {
    let messages = messages("MCSET S2=0\n", "one\n%P0.\n");
    assert_eq!(notes(&messages), ["line 2 of the source text is b.txt:2"]);
}

#[test]
fn a_search_that_fails_is_placed_where_it_began_as_well() {
    let expected = [
        "line 302 of the source text is b.txt:2",
        "line 304 of the source text is b.txt:4",
    ];
    for opening in ["<open", "MCGO L1"] {
        let messages = messages("", &format!("one\n{opening}\nthree\n"));
        assert_eq!(notes(&messages), expected);
    }
}

#[test]
fn a_note_of_the_users_and_an_error_in_a_lone_file_are_not_placed() {
    assert_eq!(notes(&messages("", "MCNOTE HELLO\n")), [""; 0]);
    assert_eq!(notes(&e903(&["ml1"], "MCSET P0=1\n").stderr), [""; 0]);
}

#[test]
fn a_long_trace_back_keeps_its_cause_and_both_ends() {
    let text = format!("{PRELUDE}MCDEF A AS <A>\nA");
    let run = e903(&["ml1", "--store", "64K"], &text).fails(1, "LACK OF STORAGE");
    assert!(run.stderr.lines().count() <= 120, "{}", run.stderr);
    run.fails(1, "lines left out")
        .fails(1, "LINE 4 OF SOURCE TEXT");
    let whole = e903(&["ml1", "--store", "64K", "--full-trace-back"], &text);
    assert!(whole.stderr.lines().count() > 4000);
}

#[test]
fn many_short_messages_are_all_shown() {
    let text = "MCSET P0=1\nMCNOTE HELLO\n".repeat(40);
    let messages = e903(&["ml1"], text).stderr;
    let counts = ["P0 IS ILLEGAL", "HELLO"].map(|part| messages.matches(part).count());
    assert_eq!(counts, [40, 40]);
}

#[test]
fn a_text_that_wants_the_modern_dialect_is_told_so() {
    for (text, sign) in [
        ("MCCVAR 2,10\n", "uses MCCVAR"),
        ("MCSET S10=2\nMCSET S10=0\n", "sets S10 to 2"),
        ("MCSET S10=102\nof\n", "sets S10 to 102"),
        ("MCSET S21=2\n", "uses S21"),
    ] {
        let messages = e903(&["ml1"], text).stderr;
        let is_advice = |note: &&str| note.contains(sign) && note.contains("--dialect modern");
        assert!(notes(&messages).iter().any(is_advice), "{messages}");
    }
    for text in ["MCSET S10=36\n", "XMCCVAR MCCVARS\n", "MCSET S99=1\n"] {
        assert!(!e903(&["ml1"], text).stderr.contains("--dialect"), "{text}");
    }
}

//! `--dialect strachey`

use crate::support::{Run, beside, cases, e903};

fn strachey(text: &str) -> Run {
    e903(&["gpm", "--dialect", "strachey"], text)
}

#[test]
fn every_case_punches_what_is_expected_and_types_nothing() {
    for case in cases("gpm-1965", "in") {
        let run = e903(&["gpm", "--dialect=strachey", case.to_str().unwrap()], "");
        assert_eq!(run.stderr, "", "{case:?}");
        assert_eq!(Some(run.success()), beside(&case, "out"), "{case:?}");
    }
}

#[test]
fn thimblebys_macros_are_undefined() {
    for name in ["COND", "LEG", "NOTE", "TRACE", "UNTRACE"] {
        strachey(&format!("§{name},a,b,c,d;")).fails(1, "UNDEFINED MACRO");
    }
    e903(&["gpm"], "$BIN,1;").fails(1, "UNDEFINED MACRO");
    e903(&["gpm"], "$BAR,x,2,3;").fails(1, "INVALID CALL");
}

/// These are the numbers whose words are the codes of warning characters, and their neighbours.
#[test]
fn a_number_that_looks_like_a_code_passes_through_everything() {
    let macros = "§DEF,N,x;§DEF,ID,<~1>;§DEF,SAME,<§~1a,§DEF,~1a,no;§DEF,~2~3,yes;;>;\
        §DEF,TRY,<§UPDATE,N,§ID,~1;;§DEC,§VAL,N;; §SAME,~1,~1,a;§SAME,~1,~1,b; >;";
    for n in (65520..65540).chain([-131072, 131071]) {
        let run = strachey(&format!("{macros}§TRY,§BIN,{n};;"));
        assert_eq!(run.success(), format!("{n} yesno "));
    }
}

#[test]
fn a_number_has_the_length_of_one_character() {
    strachey("§DEF,N,§BIN,1000;;§UPDATE,N,ab;").fails(1, "UPDATE TOO LONG");
}

#[test]
fn a_number_that_is_scanned_or_punched_does_no_harm() {
    for n in [0, 7, -1, 65523, 65524, 65533, 65535, 65536, 131071, -131072] {
        for text in [
            "§BIN,#;",
            "§DEF,N,§BIN,#;;§N;",
            "§DEF,N,§BIN,#;;§DEF,M,§N;;",
        ] {
            let run = strachey(&text.replace('#', &n.to_string()));
            assert!(run.status <= 1, "{n} in {text}: {run:?}");
        }
    }
    strachey("§DEF,F,<~1>;§F,§BIN,-12;;").fails(1, "INVALID CALL\nENTERED: <F>\nARG: <[-12]>\n");
}

#[test]
fn arithmetic_refuses_what_is_not_a_number_or_an_operator() {
    for digits in [" 1", "1 ", "--1", "1-", "1é", "<,>"] {
        strachey(&format!("§DEC,§BIN,{digits};;")).fails(1, "BAD NUMBER");
    }
    strachey("§DEC,12;").fails(1, "BAD NUMBER");
    strachey("§BAR,X,§BIN,1;,§BIN,1;;").fails(1, "INVALID CALL");
    strachey("§BAR,/,§BIN,1;,§BIN,0;;").fails(1, "INVALID CALL");
    let text = "§DEC,§BAR,*,§BIN,-6;,§BIN,7;;; §DEC,§BAR,R,§BIN,-7;,§BIN,2;;;";
    assert_eq!(strachey(text).success(), "-42 -1");
}

#[test]
fn three_faults_are_reported_and_the_run_goes_on() {
    for (text, punched, message, times) in [
        ("§DEF,A,<x;y>;§A;", "x;y", "UNMATCHED ;", 1),
        ("§DEF,A,<(~1)>;§A,~2;", "(~2)", "UNQUOTED ~", 1),
        (
            "§DEF,B,<(~1)>;§DEF,A,<§B,§B,x>;§A;",
            "((x))",
            "INCOMPLETE CALL",
            2,
        ),
    ] {
        let run = strachey(&format!("one\n{text}\n{text}."));
        let report = format!("**MONITOR: {message}\n").repeat(2 * times);
        let place = "error: the GPM carried on after a fault at standard input:2\n";
        assert_eq!((run.status, run.stderr), (1, report + place));
        assert_eq!(run.stdout, format!("one\n{punched}\n{punched}."));
    }
}

#[test]
fn a_closing_quote_ends_the_run_only_outside_every_call() {
    let run = strachey(&format!("a>{}", "§NONE;\n".repeat(2000)));
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "a", ""));
    strachey("§DEF,A,b>;").fails(1, "UNMATCHED >");
    strachey("§DEF,A,<;>;§A;>").fails(1, "carried on");
}

//! The filters' handling of files, halt codes and long input.

use crate::support::{Scratch, e903};

#[test]
fn files_are_one_text_and_a_halt_code_loses_none_of_it() {
    let scratch = Scratch::default();
    scratch.write("a.gpm", "$DEF,A,<(?1)>;<! Halt !>\n");
    scratch.write("b.gpm", "$A,x<! Halt !>y;");
    assert_eq!(
        scratch.pipe("gpm a.gpm b.gpm -", "$A,z;\n").success(),
        "(xy)(z)\n"
    );
}

#[test]
fn a_long_input_comes_through_whole() {
    let text: String = (0..4000).map(|n| format!("line {n}\n")).collect();
    assert_eq!(e903(&["gpm"], &text).success(), text);
}

#[test]
fn an_abort_is_placed_though_the_gpm_has_read_ahead() {
    let scratch = Scratch::default();
    scratch.write("a.gpm", "$DEF,WIDE,<..............................>;\n");
    for lines in [0, 3, 1000] {
        let text = format!(
            "{}$NONE;\n{}",
            "$WIDE;\n".repeat(lines),
            "x\n".repeat(lines)
        );
        scratch.write("b.gpm", text);
        let place = format!("error: the GPM aborted at b.gpm:{}\n", lines + 1);
        scratch.run("gpm a.gpm b.gpm").fails(1, &place);
    }
}

#[test]
fn only_a_full_store_brings_the_advice_to_fit_more() {
    e903(&["gpm"], "$DEF,A,<$A;.>;$A;").fails(1, "--store");
    assert!(
        !e903(&["gpm"], "$A;")
            .fails(1, "aborted")
            .stderr
            .contains("--store")
    );
}

#[test]
fn a_text_that_ends_inside_a_call_is_a_fault() {
    let run = e903(&["gpm"], "a$OPEN,b").fails(1, "ends inside a call");
    assert!(run.stderr.contains("NOT ENTERED: <OPEN>"), "{run:?}");
}

#[test]
fn a_missing_file_is_found_out_before_anything_is_written() {
    let run = e903(&["gpm", "-", "absent.gpm"], "text\n");
    assert_eq!(run.fails(2, "cannot read absent.gpm").stdout, "");
    e903(&["gpm", "src"], "").fails(2, "cannot read src");
}

#[test]
fn ml1_is_given_whatever_row_it_has_chosen_to_end_its_input() {
    let run = e903(&["ml1"], "one\nMCSET S10 = 46\ntwo\n");
    assert_eq!(run.stderr.trim(), "AT END OF PROCESS: 3 LINES, 1 CALL");
    assert_eq!(run.success(), "one\ntwo\n");
}

#[test]
fn input_that_ml1_leaves_unread_is_mentioned() {
    let run = e903(&["ml1"], "one\n<! Halt !>two\n");
    assert!(run.stderr.contains("the rest was not read"), "{run:?}");
    assert_eq!(run.success(), "one\n");
}

#[test]
fn both_filters_report_a_full_store_of_every_size() {
    for modules in 1..=8 {
        let store = format!("{}K", 8 * modules);
        let gpm = e903(&["gpm", "--store", &store], "before$DEF,A,<$A;.>;$A;");
        assert_eq!(gpm.fails(1, "STACK OVERFLOW").stdout, "before");
        let ml1 = e903(
            &["ml1", "--store", &store],
            "before\nMCSKIP MT,<>\nMCDEF A AS <A.>\nA\n",
        );
        assert_eq!(ml1.fails(1, "has filled").stdout, "before\n");
    }
}

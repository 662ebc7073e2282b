//! `e903 asm`.

use crate::support::Scratch;

/// Types `OK`, starting by itself.
const PROGRAM: &str = "< 4 +207 15 6148\n4 +75 15 6148\nSTOP 8 STOP\n%\n";

#[test]
fn the_tape_loads_and_enters_its_program() {
    for flag in ["", "--resident"] {
        let scratch = Scratch::default();
        scratch.write("ok.sir", PROGRAM);
        scratch
            .run(&format!("asm ok.sir -o ok.scb {flag}"))
            .success();
        assert_eq!(scratch.run("run ok.scb").success().trim(), "OK");
    }
}

#[test]
fn several_files_are_one_text() {
    let scratch = Scratch::default();
    scratch
        .write("a.sir", "[A] 8 A")
        .write("b.sir", "[A] A 4 +1");
    for flag in ["", "--resident"] {
        let words = scratch.run(&format!("asm a.sir b.sir --words - {flag}"));
        assert_eq!(words.success(), "32 65569\n33 32802\n34 1\n");
    }
}

#[test]
fn the_labels_are_printed_when_no_output_is_named_or_the_903_types_them() {
    let expected = "STOP       36\nFIRST LAST NEXT\n  32    38   39\n";
    let scratch = Scratch::default();
    assert_eq!(scratch.pipe("asm -", PROGRAM).success(), expected);
    assert_eq!(scratch.pipe("asm - -o ok.scb", PROGRAM).success(), "");
    let resident = scratch.pipe("asm - -o ok.scb --resident --stats s.json", PROGRAM);
    assert_eq!(resident.success(), expected);
    assert_eq!(
        scratch.json("s.json")["phases"].as_array().unwrap().len(),
        3
    );
}

#[test]
fn the_listing_shows_every_word_beside_its_line() {
    let run = Scratch::default().pipe(
        "asm - --listing -",
        "[GO] (START)\nGO < 4 -2 8 GO\nN=5\n%\n",
    );
    let expected = "\
standard input

                             1  [GO] (START)
   32  100042      4 34      2  GO < 4 -2 8 GO
   33  200040      8 32
                             3  N=5
                             4  %
   34  777776        -2         (literal)

Names

GO         32  global
N           5  local to block 1

Entry at 32
";
    assert_eq!(run.success(), expected);
}

#[test]
fn a_failure_leaves_the_old_outputs_alone() {
    let scratch = Scratch::default();
    scratch.write("old.scb", "tape").write("old.words", "words");
    for flag in ["", "--resident"] {
        let line = format!("asm - -o old.scb --words old.words {flag}");
        scratch.pipe(&line, "4 LOST").fails(1, "error[EU]");
        scratch
            .pipe(&line, "+0\n^8143 +1")
            .fails(1, "standard input:2:");
    }
    assert_eq!(
        [scratch.text("old.scb"), scratch.text("old.words")],
        ["tape", "words"]
    );
}

#[test]
fn an_output_that_is_a_source_is_refused() {
    let scratch = Scratch::default();
    scratch.write("ok.sir", PROGRAM);
    scratch
        .run("asm ok.sir --listing ./ok.sir")
        .fails(2, "ok.sir");
    assert_eq!(scratch.text("ok.sir"), PROGRAM);
}

#[test]
fn a_row_of_odd_parity_is_e8() {
    let run = Scratch::default().pipe("asm -", "+1\n<! 001 !>\n");
    run.fails(1, "standard input:2:1").fails(1, "E8");
}

#[test]
fn a_pound_sign_opens_a_group_in_either_telecode() {
    let scratch = Scratch::default();
    scratch.write("a.900", "£A£\n").write("a.903", "£A£\n");
    assert_eq!(scratch.run("asm a.900 --words -").success(), "32 135360\n");
    assert_eq!(scratch.run("asm a.903 --words -").success(), "32 139008\n");
}

#[test]
fn what_is_passed_over_is_pointed_out() {
    let scratch = Scratch::default();
    let stderr = |line: &str, text: &str| scratch.pipe(line, text).fails(0, "").stderr;
    assert!(stderr("asm -", "").contains("sets no words"));
    assert!(stderr("asm - --stats s.json", "+1").contains("without --resident"));
    assert!(stderr("asm - --dialect acd", "+1\n%\n+2").contains("input:3: not assembled"));
    assert_eq!(
        stderr("asm - --dialect acd", "+1\n%\n(END)\n<! Halt !>"),
        ""
    );
}

#[test]
fn the_resident_assembler_refuses_the_acd_dialect() {
    let run = Scratch::default().pipe("asm - --resident --dialect acd", PROGRAM);
    run.fails(2, "leave out --resident");
}

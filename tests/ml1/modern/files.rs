//! The command line, and what becomes of the files that it names.

use super::modern;
use crate::ml1::PRELUDE;
use crate::support::Scratch;

#[test]
fn a_bad_command_line_is_refused_before_anything_is_written() {
    let scratch = Scratch::default();
    scratch.write("a", "text\n").write("old", "precious");
    for (arguments, message) in [
        ("a a a a a a", "only 5 input streams"),
        ("a -o 2 -o 3 -o 4 -o 5", "only 4 output streams"),
        ("a missing", "missing"),
        ("- -", "only one of the input streams"),
        ("a -l a", "an input"),
        ("a -d old", "another output"),
        ("a -l no/folder", "no/folder"),
    ] {
        let run = modern(&scratch, &format!("-o old {arguments}"), "").fails(2, message);
        assert_eq!((&*run.stdout, &*scratch.text("old")), ("", "precious"));
    }
    scratch.run("ml1 a -o old").fails(2, "--dialect modern");
}

#[test]
fn a_named_output_is_made_even_if_nothing_is_sent_to_it() {
    let scratch = Scratch::default();
    modern(&scratch, "-o - -o second -l listing -d log", "text").success();
    assert_eq!(
        ["second", "listing", "log"].map(|f| scratch.text(f)),
        [""; 3]
    );
}

#[test]
fn a_run_that_carries_on_after_an_error_writes_its_output() {
    let scratch = Scratch::default();
    scratch.write("out", "old");
    modern(&scratch, "-o out", "a\nMCSET P0=1\nb\n").fails(1, "P0 is illegal");
    assert_eq!(scratch.text("out"), "a\nb\n");
}

#[test]
fn a_run_that_is_cut_short_replaces_no_output_but_keeps_its_own() {
    for (ending, status) in [
        ("MCSET S10=9\n", 1),
        ("MCPVAR 100000\n", 1),
        ("MCDEF LOOP AS <%L1.MCGO L1\n>\nLOOP", 3),
    ] {
        let scratch = Scratch::default();
        scratch.write("out", "precious").write("log", "stale");
        let text = format!("{PRELUDE}so far\n{ending}");
        modern(&scratch, "-o out -d log --limit 500000", text).fails(status, "out is unchanged");
        assert_eq!(scratch.text("out"), "precious");
        assert_eq!(scratch.text("out.partial"), "so far\n");
        assert_ne!(scratch.text("log"), "stale");
    }
}

#[test]
fn a_program_that_is_saved_in_a_form_that_cannot_work_gets_a_note() {
    let text = "MCDEF A AS B\nA\nA\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (bytes, form) in [
        (text.replace('\n', "\r\n").into_bytes(), "carriage returns"),
        (text.replace('\n', "\r").into_bytes(), "carriage returns"),
        (utf16, "UTF-16"),
    ] {
        let run = modern(&Scratch::default(), "", bytes);
        assert!(run.stderr.contains(form), "{run:?}");
    }
    let run = modern(&Scratch::default(), "", "mere\r\ndata\r\nhere\r\n");
    assert_eq!(run.stderr, "");
}

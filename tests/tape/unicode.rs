//! Characters that the telecode lacks, code pages, and files whose names do not say what they hold.

use elliott903::systems::{GPM, ML1};
use elliott903::tape::{Tape, Telecode};

use crate::support::{Scratch, e903};

const TEXT: &str =
    "It’s £5 for ½ a cup ‘↑←‾’\nΚαλημέρα мир 北京 cafe\u{301} 😀 𠀀 \u{fffd}\u{85}\u{e}\u{1b}\n";

#[test]
fn any_text_passes_unchanged_through_both_filters() {
    for system in [&GPM, &ML1] {
        assert_eq!(e903(&[system.name()], TEXT).success(), TEXT);
        assert_eq!(system.expand(TEXT).unwrap().text, TEXT);
    }
}

#[test]
fn characters_from_every_block_pass_through_the_903() {
    let sample = ('\u{80}'..=char::MAX)
        .step_by(61)
        .filter(|&c| c != '\u{feff}');
    let text: String = sample.flat_map(|c| [c, '\n']).collect();
    for system in [&GPM, &ML1] {
        assert!(
            system.expand(&text).unwrap().text == text,
            "{}",
            system.name()
        );
    }
}

#[test]
fn to_the_gpm_a_wide_character_is_one_character_and_no_digit() {
    let text = "$DEF,É,ab;$UPDATE,É,é’;$É; $BAR,+,ı2ı,3;";
    assert_eq!(e903(&["gpm"], text).success(), "é’ 5");
    e903(&["gpm"], "$DEF,A,<?ı>;$A,x;").fails(1, "BAD ARGUMENT NUMBER");
    e903(&["gpm"], "$NOTE,Orléans;").fails(0, "<Orléans>");
}

#[test]
fn a_stray_shift_out_swallows_nothing() {
    let run = e903(&["gpm"], "<! 142 !>$BAR,+,1,2;<! 142 !>");
    assert_eq!(run.success(), "\u{e}3\u{e}");
}

#[test]
fn a_file_named_for_a_telecode_keeps_that_telecodes_glyphs() {
    let scratch = Scratch::default();
    for (name, punched) in [
        ("a.900", "#'`#é\n"),
        ("a.903", "\\'@#é\n"),
        ("a.txt", "£‘’½é\n"),
    ] {
        let run = scratch.write(name, "£‘’½é\n").run(&format!("gpm {name}"));
        assert_eq!(run.success(), punched);
    }
}

#[test]
fn a_comment_may_hold_any_character_and_nothing_else_may() {
    let scratch = Scratch::default();
    scratch.write("a.sir", "( café\n  北京é) ^32 +7 (é)\n%\n");
    for how in ["", "--resident"] {
        assert_eq!(
            scratch.run(&format!("asm a.sir --words - {how}")).success(),
            "32 7\n"
        );
        for (text, place) in [
            ("é( a )", "1:1"),
            ("( a )é", "1:6"),
            ("^32 +7\n \\Aé", "2:4"),
        ] {
            let run = scratch
                .write("b.sir", text)
                .run(&format!("asm b.sir {how}"));
            run.fails(1, "not in the telecode")
                .fails(1, &format!("b.sir:{place}"));
        }
    }
    let program = " PRGST 'A'\n DCL FFPT\n DCL LFPT\n DCL SRCPT\n DCL DSTPT\n DCL PARNM\n NB 'é'\n\
        [BEGIN] MESS 'ok$'\n[ERLSO] GOSUB MDQUIT,X\n PRGEN\n";
    assert_eq!(
        scratch
            .write("a.lowl", program)
            .run("lowl run a.lowl")
            .success(),
        "OK\n"
    );
    scratch.write("b.lowl", program.replace("ok", "é"));
    scratch.run("lowl run b.lowl").fails(1, "b.lowl:8:15");
}

#[test]
fn scan_reads_its_program_as_it_reads_its_text() {
    let scratch = Scratch::default();
    let program =
        "1 AT WORD\n2 IF WORD=\"IT’S\" THEN PRINT \"YES\"\n3 IF WORD=\"CAFÉ\" THEN PRINT \"OUI\"\n";
    scratch
        .write("p.scan", program)
        .write("t.txt", "It’s a café.\n");
    for (line, typed) in [("", program), ("--load p.scan", "LOAD\n")] {
        let run = scratch.pipe(
            &format!("scan --text t.txt {line}"),
            format!("{typed}RUN\n"),
        );
        assert!(run.success().contains("RUN\nYES\nOUI\n"));
    }
    scratch.write("t.txt", "x←y↑z.\n");
    let run = scratch.pipe("scan --text t.txt", "1 AT WORD\n2 PRINT WORD\nRUN\n");
    assert_eq!(run.stderr, "");
    assert!(run.success().contains("RUN\nX\nY\nZ\n"));
}

#[test]
fn a_code_page_can_be_named_and_a_guess_is_noted_once() {
    let scratch = Scratch::default();
    scratch.write("utf8.txt", "да\n");
    for (encoding, bytes, text) in [
        ("windows-1251", &b"\xec\xe8\xf0 \xef\xe0\n"[..], "мир па\n"),
        // The second byte of the last character is the code for a backslash.
        ("GBK", b"\xb1\xb1\xbe\xa9\x81\x5c\n", "北京乗\n"),
        ("iso-2022-jp", b"\x1b$B$\"\x1b(B\n", "あ\n"),
    ] {
        let run = scratch
            .write("a.txt", bytes)
            .run(&format!("gpm a.txt --encoding {encoding}"));
        assert_eq!((run.stderr.as_str(), run.stdout.as_str()), ("", text));
    }
    scratch.write("a.txt", b"\xec\xe8\xf0\n");
    assert_eq!(
        scratch
            .run("gpm utf8.txt a.txt --encoding cp1251")
            .success(),
        "да\nмир\n"
    );
    let run = scratch.run("gpm a.txt a.txt");
    assert_eq!(run.stdout, "ìèð\nìèð\n");
    assert_eq!(run.stderr.lines().count(), 1);
    run.fails(0, "a.txt")
        .fails(0, "Windows-1252")
        .fails(0, "--encoding");
    let run = scratch.pipe(
        "scan --text a.txt --encoding windows-1251",
        "1 AT WORD\n2 PRINT WORD\nRUN\n",
    );
    assert!(run.success().contains("RUN\nMIR\n"));
    scratch
        .run("gpm a.txt --encoding utf-8")
        .fails(1, "a.txt:1:1: the file is damaged");
    scratch
        .run("gpm a.txt --encoding martian")
        .fails(2, "windows-1251");
}

#[test]
fn a_character_may_straddle_the_blocks_in_which_a_file_is_read() {
    let text = format!("x{}\n", "é".repeat(33000));
    let run = Scratch::default().write("a", &text).run("gpm a");
    assert!(run.stdout == text && run.stderr.is_empty());
}

#[test]
fn run_takes_plain_text_as_text_unless_it_is_told_otherwise() {
    let scratch = Scratch::default();
    let text = "$BAR,+,1,2; £é\n<! Halt !>";
    let image = Vec::from(Tape::from_text("$BAR,+,1,2;\n\u{14}", Telecode::T900).unwrap());
    scratch
        .write("page.html", text)
        .write("page.raw", text)
        .write("image.ptp", image);
    let run = |steps: &str| scratch.run(&format!("run gpm --punch out.txt {steps} --enter 32"));
    for (steps, punched) in [
        ("--reader page.html", "3 £é\n"),
        ("--reader image.ptp", "3\n"),
        ("--format text --reader page.raw", "3 £é\n"),
    ] {
        run(steps).success();
        assert_eq!(scratch.text("out.txt"), punched, "{steps}");
    }
    for steps in ["--reader page.raw", "--format raw --reader page.html"] {
        assert_ne!(run(steps).status, 0, "{steps}");
    }
    run("--reader page.html --format raw").fails(2, "must come before");
}

#[test]
fn text_that_is_kept_as_rows_brings_a_note() {
    let scratch = Scratch::default();
    scratch.write("a.gpm", "C\n<! Halt !>");
    for (steps, name, bytes, is_noted) in [
        ("", "out.html", &b"\xc3\x8d\n"[..], true),
        ("", "out.raw", b"\xc3\x8d\n", false),
        ("--format raw", "out.html", b"\xc3\x8d\n", false),
        ("--format text", "out.html", b"C\n", false),
    ] {
        let run = scratch.run(&format!(
            "run gpm --reader a.gpm {steps} --punch {name} --enter 32"
        ));
        assert_eq!(run.stderr.contains("--format"), is_noted, "{run:?}");
        assert_eq!(scratch.bytes(name), bytes);
    }
}
#[test]
fn an_accented_word_is_one_atom_and_a_sign_is_another() {
    let text = "MCDEF PLACE AS Orléans\nMCDEF caf AS tea\n“PLACE’s” café caf… PLACEé MCLENG(é😀)\n";
    assert_eq!(
        e903(&["ml1"], text).success(),
        "“Orléans’s” café tea… PLACEé 2\n"
    );
}

#[test]
fn a_punched_tape_of_wide_characters_is_text_and_reads_back() {
    let scratch = Scratch::default();
    scratch.write("a.txt", "Ça été là\n<! Halt !>");
    scratch
        .run("run gpm --reader a.txt --punch a.raw --enter 32")
        .success();
    assert!(
        scratch
            .run("tape info a.raw")
            .success()
            .contains("text in the 900")
    );
    scratch.run("tape convert a.raw b.txt").success();
    assert_eq!(
        scratch.run("gpm a.raw b.txt").success(),
        "Ça été là\n".repeat(2)
    );
}

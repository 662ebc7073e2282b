//! Every language gives the same result for a file however it was saved.

use std::fs;

use elliott903::tape::{Tape, Telecode};

use crate::support::{Scratch, root};

fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let image = Tape::from_text(text, Telecode::T900).unwrap();
    vec![
        (
            "UTF-16",
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        ("a byte-order mark and CRLF", windows.into()),
        (
            "Latin-1",
            text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        ),
        ("CR", text.replace('\n', "\r").into()),
        ("a DOS end mark", format!("{text}\x1a").into()),
        (
            "a punched image",
            [&[0; 50], image.rows(), &[0; 50]].concat(),
        ),
        ("no final newline", text.strip_suffix('\n').unwrap().into()),
    ]
}

/// `command` must print `sign` for the clean `text`, and exactly as much for each other form.
fn check(command: &str, name: &str, text: &str, sign: &str) {
    let scratch = Scratch::default();
    let line = format!("{command} {name}");
    let clean = scratch.write(name, text).run(&line).success();
    assert!(clean.contains(sign), "{clean}");
    for (form, bytes) in forms(text) {
        let printed = scratch.write(name, bytes).run(&line).success();
        assert_eq!(printed, clean, "{form}");
    }
}

#[test]
fn sir() {
    check(
        "asm --words -",
        "a.sir",
        "( £1 )\n^32 GO 4 +7\n8 GO\n%\n",
        "33 65568",
    );
}

#[test]
fn lowl() {
    let text = fs::read_to_string(root("tests/cases/lowl/1-messages.lowl")).unwrap();
    let output = fs::read_to_string(root("tests/cases/lowl/1-messages.out")).unwrap();
    check("lowl run", "a.lowl", &text, &output);
}

#[test]
fn gpm() {
    // The GPM copies a final newline like any other, so this one is hidden by a layout character.
    check("gpm", "a.gpm", "$DEF,£,<#?1>;one\n$£,5;!\n", "one\n#5");
}

#[test]
fn ml1() {
    check("ml1", "a.ml1", "MCDEF £ AS pounds\n5 £\n", "5 pounds\n");
}

#[test]
fn scan() {
    check("scan", "a.scan", "10 PRINT \"£\",6*7\nRUN\n", "#42");
}

#[test]
fn script() {
    let text = "BOOT gpm\nATTACH PTR INLINE\n$NOTE,£1;<! Halt !>\n<!!>\nJUMP 32\n";
    check("script", "a.dat", text, "<#1>");
}

#[test]
fn sir_and_lowl_take_tabs_trailing_spaces_and_lower_case() {
    let sir = "[GO]\n^32 GO 4 +7\n8 GO\n";
    let lowl = " PRGST 'A'\n DCL FFPT\n DCL LFPT\n DCL SRCPT\n DCL DSTPT\n DCL PARNM\n\
        [BEGIN] MESS '903$'\n[ERLSO] GOSUB MDQUIT,X\n PRGEN\n";
    let scratch = Scratch::default();
    for (line, text, printed) in [
        ("asm --words - a", sir, "32 32802\n33 65568\n34 7\n"),
        ("lowl run a", lowl, "903\n"),
    ] {
        for form in [
            text.replace(' ', "\t"),
            text.replace('\n', " \n"),
            text.to_lowercase(),
        ] {
            assert_eq!(
                scratch.write("a", &form).run(line).success(),
                printed,
                "{form}"
            );
        }
    }
}

#[test]
fn algebra() {
    check(
        "algebra",
        "a.in",
        "F T\nOP £\nUN\n1\nT\nF\nTRY £ £ T\n",
        "# T=F",
    );
}

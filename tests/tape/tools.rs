//! `e903 tape`

use std::fs;

use elliott903::word::{Instruction, Word};

use crate::support::{Scratch, root};

/// What `tape info` says of a file under one heading.
#[track_caller]
fn fact(scratch: &Scratch, file: &str, heading: &str) -> String {
    let info = scratch.run(&format!("tape info {file}")).success();
    let line = info
        .lines()
        .find_map(|line| line.trim_start().strip_prefix(heading));
    line.unwrap_or_else(|| panic!("no {heading} in {info}"))
        .trim()
        .to_owned()
}

fn with_program() -> Scratch {
    let scratch = Scratch::default();
    scratch.write("a.sir", "^40 < GO 4 N 15 6148 8 ;+0 ^100 N +65 ^9000 -1");
    scratch.run("asm a.sir -o a.scb --words a.words").success();
    scratch
}

#[test]
fn info_gives_the_addresses_entry_and_sum_check_of_our_tapes() {
    let scratch = with_program();
    assert_eq!(
        fact(&scratch, "a.scb", "loads"),
        "5 words at 40-42, 100, 9000"
    );
    assert_eq!(fact(&scratch, "a.scb", "entry"), "40");
    assert_eq!(fact(&scratch, "a.scb", "sum-check"), "holds");

    let mut rows = scratch.bytes("a.scb");
    scratch.write("short.scb", &rows[..270]);
    assert_eq!(
        fact(&scratch, "short.scb", "entry"),
        "none; the tape is truncated"
    );
    rows[259] ^= 1;
    scratch.write("bad.scb", rows);
    assert_eq!(
        fact(&scratch, "bad.scb", "sum-check"),
        "fails, for a fault before row 271"
    );
}

/// A tape with a loader unlike ours. It reads two rows into 100 and 101, and then their sum; if
/// `checks`, it punches for ever when that is wrong. Then it enters 100.
fn foreign_tape(checks: bool, data: [u8; 3]) -> Vec<u8> {
    let order = |function, address| Word::from(Instruction::new(false, function, address));
    let read = [order(4, 8179), order(15, 2048)];
    let stage = [
        &read[..],
        &[order(5, 100)],
        &read,
        &[order(5, 101)],
        &read,
        &[
            order(2, 100),
            order(1, 101),
            order(if checks { 7 } else { 8 }, 100),
        ],
        &[
            order(15, 6144),
            order(8, 8175),
            order(8, 8164),
            Word::ZERO,
            Word::ZERO,
        ],
    ]
    .concat();
    let first = [order(0, 8179), order(8, 8182), Word::wrapping(-16)];
    let rows = |word: &Word| {
        [
            76,
            word.bits() >> 14,
            word.bits() >> 7 & 127,
            word.bits() & 127,
        ]
    };
    let rows = first.iter().chain(&stage).flat_map(rows);
    rows.map(|row| row as u8).chain(data).collect()
}

#[test]
fn info_finds_out_what_any_loader_does() {
    let scratch = Scratch::default();
    scratch.write("good.raw", foreign_tape(true, [3, 4, 7]));
    scratch.write("bad.raw", foreign_tape(true, [3, 4, 8]));
    scratch.write("unchecked.raw", foreign_tape(false, [3, 4, 8]));
    assert_eq!(fact(&scratch, "good.raw", "loader"), "its own, of 16 words");
    assert_eq!(fact(&scratch, "good.raw", "loads"), "2 words at 100-101");
    assert_eq!(fact(&scratch, "good.raw", "entry"), "100");
    assert_eq!(fact(&scratch, "good.raw", "sum-check"), "holds");
    assert_eq!(fact(&scratch, "bad.raw", "sum-check"), "fails");
    assert_eq!(fact(&scratch, "unchecked.raw", "sum-check"), "none found");
}

#[test]
fn info_tells_the_telecode_of_an_image_and_finds_misread_rows() {
    let scratch = Scratch::default();
    for (code, name) in [("900", "900 or 903"), ("920", "920")] {
        scratch.write(
            &format!("a.{code}"),
            "THE QUICK BROWN FOX\nJUMPS\n<! Halt !>",
        );
        scratch
            .run(&format!("tape convert a.{code} a.raw"))
            .success();
        let holds = format!("text in the {name} telecode: 2 lines, 1 halt code");
        assert_eq!(fact(&scratch, "a.raw", "holds"), holds);
        let mut rows = scratch.bytes("a.raw");
        rows[5] ^= 1;
        scratch.write("a.raw", rows);
        assert_eq!(fact(&scratch, "a.raw", "parity"), "odd in row 5");
    }
}

#[test]
fn info_sees_through_a_wrong_name() {
    let scratch = with_program();
    scratch
        .run("tape convert a.scb decimal --to decimal")
        .success();
    scratch.write("raw.bin", scratch.bytes("a.scb"));
    scratch.write("notes", "Plain words, as an editor saves them.\n");
    assert_eq!(fact(&scratch, "decimal", "entry"), "40");
    assert_eq!(fact(&scratch, "raw.bin", "entry"), "40");
    assert_eq!(fact(&scratch, "notes", "file"), "text for the 900 telecode");
}

#[test]
fn info_goes_on_after_a_file_that_it_cannot_read() {
    let run = with_program().run("tape info absent.raw a.scb");
    assert!(run.fails(2, "absent.raw").stdout.starts_with("a.scb\n"));
}

#[test]
fn a_binary_tape_survives_a_journey_through_every_format() {
    let scratch = with_program();
    for pair in ["a.scb", "b.bin", "c.900", "d.903", "e.920", "f.raw"].windows(2) {
        scratch
            .run(&format!("tape convert {} -o {}", pair[0], pair[1]))
            .success();
        assert_eq!(
            scratch
                .run(&format!("run {} --store 16K", pair[1]))
                .success(),
            "A"
        );
    }
    assert_eq!(scratch.bytes("f.raw"), scratch.bytes("a.scb"));
}

#[test]
fn text_can_be_recoded() {
    let scratch = Scratch::default();
    scratch.write("a.920", "<! R !>A £1 |S❿\n<! Halt !>");
    scratch
        .run("tape convert a.920 a.raw --title OLD")
        .success();
    for file in ["a.920", "a.raw"] {
        let text = scratch
            .run(&format!("tape convert {file} - --text"))
            .success();
        assert_eq!(text, "A #1 $?\n<! Halt !>");
    }
    scratch
        .run("tape convert gpm - --text")
        .fails(2, "gpm is not text");
}

#[test]
fn a_title_can_be_read_and_does_not_hinder_loading() {
    let scratch = with_program();
    scratch.run("tape convert a.scb b.raw --title Lt").success();
    let picture = scratch.run("tape show b.raw --rows 11").success();
    let lanes: Vec<&str> = picture.lines().skip(2).take(8).collect();
    let upright = "●       ●";
    let expected = [
        "●     ●●●●●",
        upright,
        upright,
        "···········",
        upright,
        upright,
        upright,
        "●●●●●   ●",
    ];
    assert_eq!(lanes, expected);
    assert!(fact(&scratch, "b.raw", "title").starts_with("rows 60-70"));
    assert_eq!(scratch.run("run b.raw --store 16K").success(), "A");
    scratch
        .run("tape convert a.scb b.raw --title a&b")
        .fails(2, "'&'");
}

#[test]
fn a_picture_has_a_circle_for_each_hole() {
    let scratch = Scratch::default();
    scratch.write("a.raw", [0, 255, 0, 5, 0]);
    scratch.run("tape show a.raw --svg a.svg").success();
    let picture = scratch.text("a.svg");
    assert_eq!(picture.matches("r=\"36\"").count(), 10);
    assert_eq!(picture.matches("r=\"23\"").count(), 3);
    scratch
        .run("tape show a.raw --start 6")
        .fails(2, "only 5 rows");
}

#[test]
fn every_built_in_tape_disassembles_to_sir_that_makes_the_same_program() {
    let scratch = Scratch::default();
    // SIR cannot place a word above 16K, as the tapes of the large ALEPH programs do.
    let is_in_reach = |name: &&str| !["aminol", "ambitg"].contains(name);
    for name in elliott903::catalogue::names().filter(is_in_reach) {
        scratch
            .run(&format!("tape disasm {name} -o a.sir"))
            .success();
        scratch.run("asm a.sir -o a.scb").success();
        let again = scratch.run("tape disasm a.scb").success();
        assert_eq!(again, scratch.text("a.sir"), "{name}");
    }
    scratch.run("tape disasm gpm -o a.sir").success();
    scratch.run("asm a.sir -o a.scb").success();
    assert_eq!(
        scratch.bytes("a.scb"),
        fs::read(root("tapes/gpm.scb")).unwrap()
    );
}

#[test]
fn a_damaged_tape_is_disassembled_but_displaces_no_file() {
    let scratch = with_program();
    scratch.write("short.scb", &scratch.bytes("a.scb")[..270]);
    let source = scratch.text("a.sir");
    scratch
        .run("tape disasm short.scb -o a.sir")
        .fails(3, "a.partial.sir");
    assert_eq!(scratch.text("a.sir"), source);
    assert!(scratch.text("a.partial.sir").contains("15 6148"));
    scratch.run("tape disasm a.sir").fails(2, "`e903 asm`");
}

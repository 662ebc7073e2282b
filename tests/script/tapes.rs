//! The rows that reach the reader and keyboard, and the files that the punch and the tools write.

use crate::script::{COPY, obey_in};
use crate::support::Scratch;

/// The rows that a program reads after these commands.
fn rows_read(commands: &str) -> Vec<u8> {
    let scratch = Scratch::default();
    obey_in(
        &scratch,
        "",
        &format!("{COPY}{commands}\nat ptp file out.raw\nj 8"),
    )
    .success();
    scratch.bytes("out.raw").split_off(20)
}

#[test]
fn an_inline_tape_ends_at_a_mark_that_starts_or_ends_a_line() {
    assert_eq!(rows_read("at ptr inline\nA\n<!!> ignored"), [65, 141, 10]);
    assert_eq!(rows_read("at ptr inline\nA<! halt !><!!> "), [65, 20]);
    assert_eq!(rows_read("at ptr inline bin\n1 (two) 3\n<!!>"), [1, 3]);
}

#[test]
fn telecodes_and_modes_decide_the_rows() {
    assert_eq!(rows_read("at ptr inline\n£<!!>"), [163]);
    assert_eq!(rows_read("telecode 903\nat ptr inline\n£<!!>"), [92]);
    assert_eq!(
        rows_read("telecode 903\nat ptr inline 900 mode2\n£<!!>"),
        [35]
    );
    assert_eq!(rows_read("at ptr inline 920\nA<!!>"), [33]);
    assert_eq!(rows_read("at ptr inline 920 mode3\nA<!!>"), [65]);
    assert_eq!(rows_read("telecode 920\nat ptr inline\nA<!!>"), [65]);
}

#[test]
fn runout_pads_text_only_and_skip_passes_a_header() {
    let padded = [&[0; 30][..], &[65], &[0; 30]].concat();
    assert_eq!(rows_read("runout on\nat ptr inline\nA<!!>"), padded);
    assert_eq!(rows_read("runout on\nat ptr inline bin\n7<!!>"), [7]);
    let tape = format!("0 0 9 {}9 {}5", "0 ".repeat(21), "0 ".repeat(23));
    assert_eq!(
        rows_read(&format!("at ptr inline bin\n{tape}<!!>\nskip")),
        [0, 5]
    );
}

#[test]
fn one_key_ends_a_typed_line() {
    assert_eq!(rows_read("select in tty\nat tty inline\nA\n<!!>"), [65, 10]);
    assert_eq!(
        rows_read("select in tty\nnewline off\nsend \"A\\n\"\nsend B"),
        [65, 141, 66]
    );
}

#[test]
fn the_punch_writes_the_form_that_is_asked_for() {
    let scratch = Scratch::default();
    let mut script = format!("{COPY}at ptr inline\n\\\n<! Halt !><!!>\n");
    for target in ["a.900", "b.903", "c.900 903", "d.txt legible", "e.bin"] {
        script += &format!("rewind\nat ptp file {target}\nj 8\n");
    }
    script += "at ptp file f.txt\nrewind\nj 8\nnonprinting off\nrewind\nj 8\n";
    obey_in(&scratch, "", &script).success();
    assert_eq!(scratch.text("a.900"), "\\\n<! Halt !>");
    assert_eq!(scratch.text("b.903"), "£\n<! Halt !>");
    assert_eq!(scratch.text("c.900"), "£\n<! Halt !>");
    assert_eq!(
        scratch.text("d.txt"),
        ".O.OOoO..\nO...OoO.O\n....Oo.O.\n...O.oO..\n"
    );
    let decimal = scratch.text("e.bin");
    let expected = [&["0"; 20][..], &["92", "141", "10", "20"], &["0"; 30]].concat();
    assert_eq!(decimal.split_whitespace().collect::<Vec<_>>(), expected);
    assert_eq!(scratch.text("f.txt"), "\\\n<! Halt !>\\\n");
}

#[test]
fn tapes_are_converted_reversed_and_titled() {
    let scratch = Scratch::default();
    scratch
        .write("t.bin", "0 65 66 0 0")
        .write("r.raw", [1, 2, 3])
        .write("l.raw", [65]);
    let script = "totelecode t.bin 903\ntoraw t.bin\nreverse r.raw\ntobinary r.raw\n\
                  leg t.bin I\nleg t.903 I\nleg l.raw I\ncompare t.bin t.raw\ncompare t.903 t.raw";
    let printed = obey_in(&scratch, "", script).success();
    assert_eq!(
        printed.matches("are the same 2 rows").count(),
        2,
        "{printed}"
    );
    assert_eq!(
        scratch.bytes("t.RAW"),
        [&[0; 180][..], &[65, 66], &[0; 180]].concat()
    );
    assert_eq!(scratch.text("r.BIN"), "   3   2   1\n");
    assert!(
        scratch
            .text("t.bin")
            .starts_with("( Legible Header OOO )\n")
    );
    assert!(
        scratch
            .text("t.903")
            .starts_with("<! Legible Header OOO !>\n")
    );
    let mut holes = scratch.bytes("l.raw");
    holes.retain(|&row| row != 0);
    assert_eq!(holes, [65, 127, 65, 65]);
}

#[test]
fn an_image_is_four_bytes_a_word_from_location_8() {
    let scratch = Scratch::default();
    scratch.write("m.dat", " 31 8191  1 2\n");
    let script = "on 903 16k\ne 8 258\ne 9 -1\ndu 10 s.img\nclear\nlo s.img\nassert 8 258\n\
                  lm 1 m.dat\nassert 0^1 -1\nassert 1^1 =1 2";
    obey_in(&scratch, "", script).success();
    assert_eq!(scratch.bytes("s.img"), [2, 1, 0, 0, 255, 255, 3, 0]);
}

#[test]
fn a_dump_as_sir_assembles_to_the_same_store() {
    let scratch = Scratch::default();
    obey_in(
        &scratch,
        "",
        "boot gpm\ndu 8140 gpm.img\ne 8141 0\ndas gpm.sir",
    )
    .success();
    scratch.run("asm gpm.sir --words gpm.words").success();
    let image = scratch.bytes("gpm.img");
    let words = scratch.text("gpm.words");
    assert!(image.iter().filter(|&&byte| byte != 0).count() > 1000);
    for (line, bytes) in words.lines().zip(image.chunks(4)) {
        let word = line.split_whitespace().nth(1).unwrap();
        let bits = u32::from_le_bytes(bytes.try_into().unwrap());
        assert_eq!(word, bits.to_string(), "{line}");
    }
    assert!(words.lines().count() >= image.len() / 4);
}

#[test]
fn scbdecode_tells_what_a_tape_loads() {
    let scratch = Scratch::default();
    scratch.write("t.sir", "^100\n+1\n+2\n^200\n+3\n%\n");
    scratch.run("asm t.sir -o t.scb").success();
    let printed = obey_in(&scratch, "", "scb\nat ptr t.scb\nscbdecode").success();
    let lines: Vec<&str> = printed.lines().collect();
    assert_eq!(lines[0], "the reader holds no self-loading tape");
    assert_eq!(
        lines[1..4],
        [
            "loads 100 to 101",
            "loads 200 to 200",
            "the sum-check holds"
        ]
    );
}

/// A block of relocatable binary, with its sum-check and the command that ends a tape.
fn relocatable(items: &[(u32, u32)]) -> Vec<u8> {
    let rows = |&(command, bits): &(u32, u32)| {
        [14, 7, 0].map(|s| ((command << 18 | bits) >> s & 127) as u8)
    };
    let block: Vec<u8> = items.iter().flat_map(rows).collect();
    let sum = block.iter().map(|&row| u32::from(row)).sum();
    [
        &[0; 5][..],
        &block,
        &rows(&(6, sum)),
        &[0; 5],
        &rows(&(7, 0)),
    ]
    .concat()
}

#[test]
fn relocatable_binary_becomes_sir() {
    let order = |function: u32, address: u32| function << 13 | address;
    let mut tape = relocatable(&[
        (4, 0o475_700), // GO is here
        (1, 0),
        (1, order(4, 8191)), // two references to a label that is yet to come
        (2, order(5, 0)),
        (4, 0o576_564), // 11 OUT+1
        (2, 0),
        (0, order(11, 0)),
        (0, 1),
        (5, 2),
        (3, 1), // the label, and the chain that starts at word 1
        (0, 0),
        (0, 0),
        (1, 7),
        (0, 1 << 16 | 300), // a patch, and the return from it
        (1, 1),
        (0, 131_071),
    ]);
    let scratch = Scratch::default();
    scratch.write("t.raw", &tape);
    let printed = obey_in(&scratch, "", "rlbtosir t.raw t.900\nprint t.raw").success();
    let sir = scratch.text("t.900");
    let words: Vec<&str> = sir.split_whitespace().collect();
    assert_eq!(
        words.join(" "),
        "*1 [ GO OUT ] GO 4 5; 5 5; 11 OUT+1 >2 0 7 (+7) ^300 0 1 (+1) $ % <! Halt !>"
    );
    assert_eq!(printed, sir + "\n");

    tape[6] ^= 1;
    scratch.write("t.raw", &tape);
    obey_in(&scratch, "", "rlbtosir t.raw t.900").fails(2, "the sum-check fails");
}

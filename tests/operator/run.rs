//! `e903 run`

use crate::operator::{COPY, with_program};
use crate::support::Scratch;

#[test]
fn steps_are_taken_in_order_and_a_tape_stays_in_the_reader() {
    let scratch = with_program(COPY);
    scratch.write("a.txt", "ONE<! Halt !>TWO<! Halt !>");
    scratch.write("b.txt", "THREE<! Halt !>");
    let run = scratch.run(
        "run program.scb --reader a.txt --punch 1.txt --enter 32 \
         --punch 2.txt --enter 32 --reader b.txt --enter 32",
    );
    assert_eq!(run.stderr, "loop stop at 38\n");
    assert_eq!(scratch.text("1.txt"), "ONE<! Halt !>");
    assert_eq!(scratch.text("2.txt"), "TWO<! Halt !>THREE<! Halt !>");
}

#[test]
fn a_punched_tape_that_is_not_text_keeps_every_row_in_any_format() {
    let scratch = with_program(COPY);
    scratch.write("in.raw", [0, 1, 255, 141, 20]);
    for name in ["out.raw", "out.bin", "out.txt"] {
        let line = format!("run program.scb --reader in.raw --punch {name} --enter 32");
        scratch.run(&line).success();
        scratch
            .run(&format!("tape convert {name} again.raw"))
            .success();
        assert_eq!(scratch.bytes("again.raw"), [0, 1, 255, 141, 20], "{name}");
    }
}

#[test]
fn nothing_is_added_to_a_tape() {
    let scratch = with_program(COPY);
    scratch.write("a.txt", "AB");
    let run = scratch.run("run program.scb --reader a.txt --punch - --enter 32");
    assert_eq!(
        run.fails(3, "reader out of tape, at address 33").stdout,
        "AB"
    );
}

#[test]
fn a_tape_that_enters_itself_finds_its_devices_ready() {
    let scratch = with_program(&COPY.replace("GO 4", "< GO 4"));
    scratch.write("a.txt", "AB<! Halt !>");
    scratch
        .run("run program.scb --reader a.txt --punch out.txt")
        .success();
    assert_eq!(scratch.text("out.txt"), "AB<! Halt !>");
}

#[test]
fn set_changes_a_word_between_entries() {
    let scratch = with_program("^32 4 35 15 6148 8 34 +65");
    let run = scratch.run("run program.scb --enter 32 --set 35=&102 --enter 32");
    assert_eq!(run.success(), "AB");
    scratch
        .run("run program.scb --set 9000=1")
        .fails(2, "no store is fitted at 9000");
    scratch
        .run("run program.scb --set 35=262144")
        .fails(2, "-131072 to 262143");
}

#[test]
fn the_statistics_give_each_phase_and_their_sum() {
    let scratch = with_program("^32 4 35 15 6144 8 34 +65");
    scratch
        .run("run program.scb --enter 32 --enter 33 --stats s.json")
        .success();
    let statistics = scratch.json("s.json");
    let phases = statistics["phases"].as_array().unwrap();
    let kinds: Vec<_> = phases.iter().map(|phase| &phase["kind"]).collect();
    assert_eq!(kinds, ["load", "entry", "entry"]);
    assert_eq!(
        phases[0]["reader_rows"],
        scratch.bytes("program.scb").len() - 100
    );
    assert_eq!(phases[1]["instructions"], 3);
    assert_eq!(phases[2]["punch_rows"], 1);
    for key in [
        "instructions",
        "processor_us",
        "held_us",
        "reader_rows",
        "punch_rows",
    ] {
        let sum: f64 = phases
            .iter()
            .map(|phase| phase[key].as_f64().unwrap())
            .sum();
        assert!(
            (statistics[key].as_f64().unwrap() - sum).abs() < 0.01,
            "{key}"
        );
    }
    assert_eq!(statistics["stop"]["reason"], "loop-stop");
    assert_eq!(statistics["stop"]["address"], 34);
}

#[test]
fn a_damaged_tape_is_reported_and_never_entered() {
    let scratch = with_program("^32 4 35 15 6148 8 34 +65");
    let good = scratch.bytes("program.scb");
    let flipped = |row: usize| {
        let mut rows = good.clone();
        rows[row] ^= 4;
        rows
    };
    let damaged = [
        (
            flipped(260),
            "bad.scb is corrupt: the sum-check before row 274 failed",
        ),
        (flipped(151), "bad.scb is corrupt: its loader is wrong"),
        (good[..265].to_vec(), "bad.scb is truncated"),
        (good[..150].to_vec(), "bad.scb is truncated"),
        (Vec::new(), "bad.scb is truncated"),
    ];
    for (rows, message) in damaged {
        scratch.write("bad.scb", rows);
        let run = scratch.run("run bad.scb --reader program.scb --enter 32");
        assert_eq!(run.fails(3, message).stdout, "");
    }
}

#[test]
fn a_loader_that_punches_for_ever_has_found_a_wrong_sum() {
    let scratch = Scratch::default();
    // 15 6144, 8 8177, 0.
    scratch.write("alarm.bin", "76 7 112 0  76 4 63 113  76 0 0 0");
    scratch
        .run("run alarm.bin")
        .fails(3, "its sum-check failed");
}

#[test]
fn a_920_tape_is_read_in_mode_1() {
    let scratch = Scratch::default();
    // 0 8179, 8 8182, -3, then 15 6148, 8 8178, 0; each with a parity track put in.
    let values: [u8; 24] = [
        76, 0, 63, 115, 76, 4, 63, 118, 76, 15, 127, 125, 76, 7, 112, 4, 76, 4, 63, 114, 76, 0, 0,
        0,
    ];
    let rows = values.map(|v| (v & 0x70) << 1 | v & 0x0f | (v.count_ones() as u8 & 1) << 4);
    scratch.write("920.raw", rows);
    assert_eq!(scratch.run("run 920.raw").stderr, "loop stop at 8178\n");
    assert_eq!(
        scratch
            .run("run 920.raw --reader-mode 3 --limit 9999")
            .status,
        3
    );
}

#[test]
fn text_and_binary_are_each_sent_to_the_right_command() {
    let scratch = with_program(COPY);
    scratch
        .write("a.lowl", " PRGST 'A'\n")
        .write("notes", "Some words.\n");
    scratch.run("run program.sir").fails(2, "`e903 asm`");
    scratch.run("run a.lowl").fails(2, "`e903 lowl run`");
    scratch.run("run notes").fails(2, "notes is text");
    scratch
        .run("run gmp")
        .fails(2, "the built-in tapes are gpm");
    for command in ["gpm", "algebra", "asm", "lowl run"] {
        scratch
            .run(&format!("{command} program.scb"))
            .fails(2, "`e903 run`");
    }
}

#[test]
fn an_abnormal_stop_says_what_to_try() {
    let scratch = with_program("^32 0 +8192 /4 0 15 2052 15 99");
    let run = |rest: &str| scratch.run(&format!("run program.scb {rest}"));
    run("--enter 32").fails(
        3,
        "no store is fitted at 8192, at address 33; fit more with --store",
    );
    run("--enter 32 --store 16K").fails(3, "--keyboard");
    run("--enter 35").fails(3, "no device answers the order 15 99");
}

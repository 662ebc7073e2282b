//! The steps of `e903 run` that real tapes need: putting a tape back, restarting, and labels.

use crate::support::Scratch;

/// Copies its input to the punch as far as a halt code, counting the rows.
const COPY: &str =
    "^32\nSTART 4 +0 15 2048 1 -20 7 DONE 1 +20 15 6144 10 COUNT 8 START\nDONE 8 DONE\nCOUNT +0\n";

fn with_copier() -> Scratch {
    let scratch = Scratch::default();
    scratch
        .write("copy.sir", COPY)
        .run("asm copy.sir -o copy.scb")
        .success();
    scratch
        .write("one.txt", "ONE ")
        .write("two.txt", "TWO<! Halt !>");
    scratch
}

#[test]
fn a_part_read_tape_is_resumed_where_it_was_left_or_started_afresh() {
    let scratch = Scratch::default();
    scratch.write("main.gpm", "heading\n<! Halt !>$WHO; signs\n<! Halt !>");
    scratch.write("who.gpm", "$DEF,WHO,the clerk;<! Halt !>");
    let first = "run gpm --punch - --reader main.gpm --enter 32 --reader who.gpm --enter 32";
    let last = |step: &str| scratch.run(&format!("{first} {step} --enter 32"));
    assert!(
        last("--resume ./main.gpm")
            .success()
            .ends_with("heading\nthe clerk signs\n")
    );
    assert!(
        last("--reader main.gpm")
            .success()
            .ends_with("heading\nheading\n")
    );
    last("--resume other.gpm").fails(2, "no earlier --reader");
}

#[test]
fn a_program_that_waits_for_tape_is_restarted_with_the_next_reel() {
    let scratch = with_copier();
    let first = "run copy.scb --reader one.txt --punch out.txt --enter 32";
    let then = |steps: &str| scratch.run(&format!("{first} {steps}"));
    then("--reader one.txt --restart --reader two.txt --restart").success();
    assert_eq!(scratch.text("out.txt"), "ONE ONE TWO");

    then("").fails(3, "reader out of tape");
    then("--reader one.txt --restart").fails(3, "reader out of tape");
    then("--reader two.txt").fails(3, "--restart");
    assert_eq!(scratch.text("out.txt"), "ONE ONE TWO");

    then("--punch next.txt --reader two.txt --enter 32").success();
    assert_eq!(
        [scratch.text("out.txt"), scratch.text("next.txt")],
        ["ONE ", "TWO"]
    );
}

#[test]
fn a_label_or_the_name_of_an_entry_stands_for_its_address() {
    let scratch = with_copier();
    let steps = "--reader two.txt --punch - --set count=5 --enter START";
    assert_eq!(
        scratch.run(&format!("run copy.scb {steps}")).success(),
        "TWO"
    );
    scratch
        .run("run copy.scb --enter NONE")
        .fails(2, "no name `NONE`");

    scratch.write("bare.scb", scratch.bytes("copy.scb"));
    scratch
        .run(&format!("run bare.scb {steps}"))
        .fails(2, "--labels");
    scratch
        .run(&format!("run bare.scb --labels copy.sir {steps}"))
        .success();
    let run = scratch.run("run gpm --reader two.txt --enter start --enter trace-back");
    assert!(run.success().contains("TRACE BACK"));
}

//! `--trace`.

use crate::console::debugging::SUM;
use crate::support::Scratch;

fn with_sum() -> Scratch {
    let scratch = Scratch::default();
    scratch
        .write("sum.sir", SUM)
        .run("asm sum.sir -o sum.scb")
        .success();
    scratch
}

#[test]
fn a_trace_has_a_line_for_every_instruction_and_ends_at_the_clock() {
    let scratch = with_sum();
    scratch
        .run("run sum.scb --enter 8 --trace t.txt --stats s.json")
        .success();
    let (trace, stats) = (scratch.text("t.txt"), scratch.json("s.json"));
    assert_eq!(
        trace.lines().count() as u64,
        1 + stats["instructions"].as_u64().unwrap()
    );

    let last: Vec<&str> = trace.lines().last().unwrap().split_whitespace().collect();
    let clock = stats["processor_us"].as_f64().unwrap() + stats["held_us"].as_f64().unwrap();
    assert_eq!(last[0], format!("{clock:.1}"));
    assert_eq!(last[1..6], ["1", "16", "DONE", "8", "DONE"]);
}

#[test]
fn a_script_traces_as_a_run_does() {
    let scratch = with_sum();
    scratch
        .run("run sum.scb --enter 8 --trace run.txt")
        .success();
    scratch
        .write("s.dat", "BOOT sum.scb\nJUMP 8\n")
        .run("script s.dat --trace script.txt")
        .success();
    let orders = |name| {
        let text = scratch.text(name);
        let lines = text
            .lines()
            .rev()
            .take(40)
            .map(|line| line[12..].to_owned());
        lines.collect::<Vec<_>>()
    };
    assert_eq!(orders("run.txt"), orders("script.txt"));
}

#[test]
fn a_filter_is_traced_with_its_labels_and_gives_the_same_output() {
    let scratch = Scratch::default();
    assert_eq!(
        scratch.pipe("gpm --trace t.txt", "$BAR,+,1,2;").success(),
        "3"
    );
    assert!(
        scratch
            .text("t.txt")
            .lines()
            .last()
            .unwrap()
            .contains("8 HALTED")
    );
}

#[test]
fn a_run_that_goes_wrong_leaves_its_trace_but_one_that_never_starts_leaves_the_old() {
    let scratch = with_sum();
    scratch
        .run("run sum.scb --limit 10 --trace t.txt")
        .fails(3, "limit");
    assert_eq!(scratch.text("t.txt").lines().count(), 11);
    scratch
        .run("run missing.scb --trace t.txt")
        .fails(2, "missing.scb");
    assert_eq!(scratch.text("t.txt").lines().count(), 11);
    scratch.run("run sum.scb --trace sum.scb").fails(2, "input");
}

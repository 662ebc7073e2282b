//! The debugger's commands, in scripts.

use crate::support::{Run, Scratch, root};

/// Adds up 3, 2 and 1. ADD has two exits, and SAY counts its link over a parameter.
pub const SUM: &str = "\
[START]
^8
START   4 +3
        5 N
LOOP    11 ADD
        8 ADD+1
        8 LOOP
TELL    11 SAY
        8 SAY+1
        +33
DONE    8 DONE

ADD     +0
        4 TOTAL
        1 N
        5 TOTAL
        4 N
        1 -1
        5 N
        0 ADD
        /7 2
        /8 1

SAY     +0
        10 SAY
        0 SAY
        /4 0
        15 6148
        0 SAY
        /8 1
N       +0
TOTAL   +0
WHITHER 0 N
%
";

/// Obeys `commands` with SUM loaded and its names known.
fn obey(commands: &str) -> Run {
    let scratch = Scratch::default();
    scratch
        .write("sum.sir", SUM)
        .run("asm sum.sir -o sum.scb")
        .success();
    let script = format!(
        "BOOT sum.scb\nSYMBOLS sum.sir\n{}\n",
        commands.replace("; ", "\n")
    );
    scratch.write("test.dat", script).run("script test.dat")
}

/// The words of each line of a run's output.
fn lines(run: Run) -> Vec<String> {
    let words = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    run.success().lines().map(words).collect()
}

#[test]
fn a_breakpoint_ends_a_script_unless_it_is_nonstop() {
    obey("BREAK ADD+3; JUMP START").fails(3, "test.dat:4: breakpoint at 20 (ADD+3)");
    let run = obey(
        "NONSTOP ON; BREAK ON ADD+3 START; JUMP START; STOPPED START; RESTART; ASSERT A 3; \
         RESTART; ASSERT A 5; BREAK OFF; RESTART; STOPPED DONE; ASSERT TOTAL 6",
    );
    assert_eq!(run.stderr.matches("breakpoint at").count(), 3);
    run.success();
}

#[test]
fn a_breakpoint_on_a_subroutine_is_at_the_word_after_its_link() {
    obey("BREAK SAY; JUMP START").fails(3, "breakpoint at 28 (SAY+1)");
    obey("BREAK SAY; BREAK OFF SAY; JUMP START").success();
}

#[test]
fn a_watchpoint_names_the_instruction_and_the_change() {
    obey("WATCH TOTAL; JUMP START").fails(3, "35 (TOTAL) written by 20 (ADD+3): 0 to 3");
    obey("WATCH READ N/TOTAL; JUMP START").fails(3, "35 (TOTAL) read by 18 (ADD+1): 0");
    obey("WATCH N/TOTAL; WATCH OFF N TOTAL; JUMP START; STOPPED DONE").success();
}

#[test]
fn next_passes_over_calls_with_second_exits_and_parameters() {
    let said = lines(obey(
        "ENTER S START; NEXT; NEXT; NEXT; NEXT; NEXT; NEXT; STEP; NEXT; NEXT",
    ));
    let places: Vec<&str> = said
        .iter()
        .filter_map(|line| line.split(' ').nth(1))
        .collect();
    let expected = [
        "START+1", "LOOP", "LOOP+2", "LOOP", "LOOP+2", "LOOP", "LOOP+1", "TELL", "DONE",
    ];
    assert_eq!(places, expected);
}

#[test]
fn back_undoes_the_store_the_clock_and_the_paper() {
    let said = lines(obey(
        "JUMP START; WATCH TOTAL; BACK BREAK; ASSERT TOTAL 5; BACK 3; WATCH OFF; RESTART; \
         ASSERT TOTAL 6; BACK 4; SHOW TIMES; STEP; BACK; SHOW TIMES",
    ));
    assert!(said[1].starts_with("20 ADD+3 5 TOTAL A=6"), "{said:?}");
    assert!(said[2].starts_with("11 LOOP+1 8 ADD+1"), "{said:?}");
    assert_eq!(said.iter().filter(|line| *line == "!").count(), 3);
    assert!(
        said.last()
            .unwrap()
            .starts_with("0 instructions in 0.000 s")
    );
}

#[test]
fn tracing_monitoring_and_the_history_show_the_same_lines() {
    let traced = lines(obey("TRACE ON; TRACEREGION DONE DONE; JUMP START"));
    let monitored = lines(obey("MONITOR ON DONE WHITHE+1 N/TOTAL; JUMP START"));
    let history = lines(obey("JUMP START; TRACEBACK 2"));
    let last = &traced[0];
    assert!(last.ends_with(" 1 16 DONE 8 DONE 33 1 15"), "{last}");
    assert_eq!((&monitored[0], history.last().unwrap()), (last, last));
    let total = "35 TOTAL &000006 6 0 6";
    assert_eq!(monitored[1..4], [total, "34 N &000000 0 0 0", total]);
    assert_eq!(lines(obey("TRACE ON 4; JUMP START")), ["!"]);
}

#[test]
fn a_name_that_means_nothing_is_explained() {
    obey("BREAK NOWHERE").fails(1, "test.dat:3: the program has no name `NOWHERE`");
    obey("BREAK 9000").fails(1, "9000 is beyond the 8K of store");
    obey("NEXT LINE").fails(1, "no LOWL source is known");
    obey("TIDY; BACK").fails(1, "no earlier instruction is remembered");
    obey("BREAK sum.sir:6; JUMP START").fails(3, "breakpoint at 11 (LOOP+1)");
}

#[test]
fn names_can_be_given_on_the_command_line() {
    let scratch = Scratch::default();
    scratch
        .write("sum.sir", SUM)
        .run("asm sum.sir -o sum.scb")
        .success();
    scratch.write("t.dat", "BOOT sum.scb\nJUMP START\nASSERT TOTAL 6\n");
    scratch.run("script t.dat --labels sum.sir").success();
}

#[test]
fn a_local_name_that_recurs_is_not_guessed_at() {
    let scratch = Scratch::default();
    scratch.write(
        "two.sir",
        "^8\n[X]\nX 8 AGAIN\nAGAIN 8 X\n[Y]\nY 8 AGAIN\nAGAIN 8 Y\n%\n",
    );
    let run = scratch
        .write("t.dat", "SYMBOLS two.sir\nBREAK AGAIN\n")
        .run("script t.dat");
    run.fails(1, "give one of 9 (two.sir:4), 11 (two.sir:7)");
}

#[test]
fn a_lowl_program_is_stepped_by_its_statements() {
    let scratch = Scratch::default();
    let source = std::fs::read_to_string(root("tests/cases/lowl/1-messages.lowl")).unwrap();
    scratch
        .write("m.lowl", &source)
        .run("lowl build m.lowl -o m.scb")
        .success();
    let script =
        "BOOT m.scb\nSYMBOLS m.lowl\nENTER S 8\nRESTART :12\nBACK LINE\nBACK LINE\nNEXT LINE\n";
    let said = scratch.write("t.dat", script).run("script t.dat").success();
    let places = said
        .lines()
        .filter_map(|line| line.strip_prefix("m.lowl:")?.split_once(':'));
    let visited: Vec<usize> = places.map(|place| place.0.parse().unwrap()).collect();
    assert_eq!(visited, [12, 15, 14, 15], "{said}");
}

#[test]
fn calls_and_variables_are_listed() {
    let commands = "calls\nnonstop on\nbreak ADD+4\njump START\ncalls\nvariables\n\
                    break off\nbreak SAY+3\nrestart\ncalls";
    let printed = lines(obey(commands));
    for line in [
        "ADD, called from 10 (LOOP)",
        "SAY, called from 13 (TELL)",
        "35 TOTAL 3",
    ] {
        assert!(printed.contains(&line.to_owned()), "{line}: {printed:?}");
    }
}

#[test]
fn a_snapshot_keeps_the_labels_of_a_users_own_program() {
    let commands = "nonstop on; break ADD+4; jump START; save sum.snap; symbols off; \
                    restore sum.snap; assert TOTAL 3; calls";
    let printed = lines(obey(commands));
    assert_eq!(printed.last().unwrap(), "ADD, called from 10 (LOOP)");
}

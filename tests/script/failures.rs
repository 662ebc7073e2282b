//! What a failure says, how much it ends, and the exit status.

use crate::script::{obey, obey_in};
use crate::support::{Scratch, e903};

const STOPS_AT_8: &str = "e 8 =8 8\nj 8\n";
const SPINS: &str = "e 8 =8 9\ne 9 =8 8\n";

#[test]
fn a_failed_stopped_names_file_line_and_both_addresses() {
    let run = obey(&format!("nonstop on\n{STOPS_AT_8}st 1^1\necho never"));
    let message = "test.dat:4: STOPPED failed: expected address 8193, actual address 8";
    assert_eq!(run.fails(1, message).stdout, "");
}

#[test]
fn a_failed_assertion_ends_its_own_script_and_the_caller_carries_on() {
    let scratch = Scratch::default();
    scratch.write("inner.dat", "assert a 1\necho inner");
    let run = obey_in(&scratch, "", "do inner\necho outer");
    let run = run.fails(
        1,
        "inner.DAT:1: ASSERT failed: expected A to hold 1, but it holds 0",
    );
    assert_eq!(run.stdout, "outer\n");
}

#[test]
fn any_other_failure_ends_the_callers_too() {
    let scratch = Scratch::default();
    scratch.write("inner.dat", "e 8 =15 2048\nj 8");
    let run = obey_in(&scratch, "", "do inner.dat\necho outer");
    assert_eq!(
        run.fails(3, "inner.dat:2: reader out of tape, at address 8")
            .stdout,
        ""
    );
}

#[test]
fn nonstop_carries_on_but_not_in_silence() {
    let run = obey("nonstop on\nfrobnicate\nat ptr file absent.bin\nj 8181\necho on");
    for note in [
        ":2: unknown command `frobnicate`",
        ":3: cannot read absent.bin",
        ":4: reader out",
    ] {
        assert!(run.stderr.contains(note), "{run:?}");
    }
    assert_eq!(run.success(), "on\n");
}

#[test]
fn expect_reads_the_paper_once_and_in_order() {
    let echo = "e 8 =15 2052\ne 9 =8 8\nnonstop on\nsend \"ONE TWO\\n\"\nj 8\n";
    obey(&format!("{echo}expect TWO\nexpect ONE")).fails(
        1,
        r#":7: EXPECT failed: expected "ONE", but the teleprinter printed "\n""#,
    );
    obey(&format!("{echo}expect not \"TWO\"")).fails(1, r#"the teleprinter printed "TWO""#);
    obey(&format!("{echo}expect one")).fails(1, "EXPECT failed");
    obey("expect").fails(1, "expected some text");
}

#[test]
fn faulty_lines_are_explained() {
    for (line, status, message) in [
        ("delate x", 1, "did you mean DELETE?"),
        (
            "j 70000",
            1,
            "expected an address from 0 to 65535, found `70000`",
        ),
        (
            "j 8 9",
            1,
            "expected the end of the line, found `9`; usage: JUMP",
        ),
        ("e 8 262144", 1, "a value that fits 18 bits"),
        ("e 8 &8", 1, "found `&8`"),
        ("e 8 =16 0", 1, "a function from 0 to 15"),
        ("e 8 =4 8192", 1, "an address from 0 to 8191"),
        ("d 9 8", 1, "runs backwards"),
        ("on 905 128K", 1, "to 64K"),
        ("interrupt 4", 1, "level 1, 2 or 3"),
        ("select out ptr", 1, "PTP, TTY or AUTO"),
        ("at ptr inline\nno end", 1, "no closing <!!>"),
        ("send é", 1, ":1: the character 'é'"),
        ("skip", 1, "no header"),
        ("do absent", 2, "cannot read absent.DAT"),
        ("cd absent", 2, "no folder absent"),
        ("lo test.dat", 2, "not an image"),
        ("lm 0 test.dat", 2, "`lm` is not a number below 32"),
        ("e 8192 0", 3, "no store is fitted at 8192"),
        ("obey =15 6146", 3, "no device answers the order 15 6146"),
    ] {
        obey(line)
            .fails(status, message)
            .fails(status, "test.dat:1: ");
    }
}

#[test]
fn a_bad_character_in_an_inline_tape_is_reported_at_its_own_line() {
    obey("c\nat ptr inline\nFINE\nNOT é\n<!!>").fails(1, "test.dat:4: column 5: the character 'é'");
}

#[test]
fn the_lines_of_a_faulty_inline_tape_are_not_obeyed() {
    let run = obey("nonstop on\nat ptr inline 901\necho obeyed\n<!!>\necho after");
    assert_eq!(run.success(), "after\n");
}

#[test]
fn nobody_is_waited_for_without_a_terminal() {
    let scratch = Scratch::default();
    scratch.write("test.dat", "pause\nat tty console\ne 8 =15 2052\nj 8");
    let run = scratch.pipe("script test.dat", "not for the teleprinter\n");
    let run = run.fails(3, ":4: waiting for the keyboard, at address 8");
    assert_eq!(run.fails(3, ":1: PAUSE passed over").stdout, "");
}

#[test]
fn the_punch_needs_a_file() {
    obey("e 8 =15 6144\nj 8").fails(3, "the punch has no file, at address 8");
}

#[test]
fn a_script_that_calls_itself_is_stopped() {
    obey("nonstop on\ndo test\ndo test").fails(1, "nested more than 32 deep");
}

#[test]
fn runaway_output_is_stopped_even_under_nonstop() {
    let scratch = Scratch::default();
    let counts = "nonstop on\ne 8 =1 20\ne 9 =15 6144\ne 10 =8 8\ne 20 1\n";
    let script = format!("{counts}at ptp file out.raw\nj 8\necho never");
    let run = obey_in(&scratch, "--output-limit 500", &script);
    assert_eq!(run.fails(3, "500 rows without reading any").stdout, "");
    assert_eq!(scratch.bytes("out.raw").len(), 20 + 500);

    let script = "e 8 =15 6148\ne 9 =8 8\ne a 65\nj 8";
    let run = obey_in(&scratch, "--output-limit 5", script);
    assert_eq!(run.fails(3, "--output-limit").stdout, "AAAAA\n");

    obey("e 8 =15 6144\ne 9 =8 8\nat ptp file x.bin\nj 8").fails(3, "row 0 over and over");
}

#[test]
fn output_that_keeps_pace_with_input_is_no_runaway() {
    let scratch = Scratch::default();
    scratch.write("in.raw", [1, 2, 3].repeat(100));
    let script = format!(
        "{}at ptr in.raw\nat ptp out.raw\nj 8\nst 9",
        crate::script::COPY
    );
    obey_in(&scratch, "--output-limit 7", &script).success();
    assert_eq!(scratch.bytes("out.raw")[20..], scratch.bytes("in.raw"));
}

#[test]
fn the_limit_spans_a_script_and_the_statistics_have_each_run() {
    let scratch = Scratch::default();
    let script = format!("{STOPS_AT_8}on 903\nnonstop on\n{SPINS}j 9\necho never");
    let run = obey_in(&scratch, "--limit 100 --stats s.json", &script);
    assert_eq!(
        run.fails(3, "test.dat:7: instruction limit reached").stdout,
        ""
    );
    let stats = scratch.json("s.json");
    assert_eq!(stats["instructions"], 100);
    assert_eq!(stats["processor_us"], 2400.0);
    assert_eq!(stats["stop"]["reason"], "instruction-limit");
    assert_eq!(stats["phases"][0]["stop"]["reason"], "loop-stop");
    assert_eq!(stats["phases"][1]["entry"], 9);
}

#[test]
fn the_machine_options_hold_until_the_script_says_on() {
    let run = obey_in(
        &Scratch::default(),
        "--model 905 --store 24K",
        "sh c\non 920B\nsh c",
    );
    let printed = run.success();
    assert!(
        printed.starts_with("905 with 24K") && printed.contains("\n903 with 8K"),
        "{printed}"
    );
}

#[test]
fn many_scripts_each_have_a_fresh_machine_and_a_line_in_the_summary() {
    let scratch = Scratch::default();
    scratch.write("a.dat", format!("e 100 5\n{STOPS_AT_8}st 8"));
    scratch.write("b.dat", "j 8181");
    scratch.write("c.dat", "assert 100 0\nassert 8 0\nst 7");
    scratch.write("d.dat", "echo unseen");
    let run = scratch
        .run("script --quiet a.dat b.dat c.dat d.dat")
        .fails(1, "c.dat:3");
    let lines: Vec<&str> = run.stdout.lines().collect();
    assert_eq!(lines[..2], ["== summary", "passed  a.dat: 1 assertion"]);
    assert!(lines[2].starts_with("FAILED  b.dat:1: reader out of tape"));
    assert!(lines[3].starts_with("FAILED  c.dat:3: STOPPED failed"));
    assert_eq!(
        lines[4..],
        [
            "passed  d.dat: it asserts nothing",
            "4 scripts: 2 passed, 2 failed"
        ]
    );
    scratch
        .run("script a.dat absent.dat")
        .fails(2, "cannot read absent.dat");
}

#[test]
fn piped_commands_carry_on_after_a_failure_and_stop_at_quit() {
    let run = e903(
        &["script"],
        "oops\nat ptr inline\nquit\n<!!>\necho on\nquit\necho never\n",
    );
    assert_eq!(
        run.fails(1, "standard input:1: unknown command `oops`")
            .stdout,
        "on\n"
    );
}

#[test]
fn nothing_that_a_script_prints_can_drive_a_terminal() {
    let run = obey("echo \x1b[2J\ne 8 =15 6148\ne 9 =8 9\ne a 27\nj 8\n\x1b[2J");
    assert_eq!(run.stdout, "\u{fffd}[2J\n<! 027 !>\n");
    assert!(!run.fails(1, "unknown command").stderr.contains('\x1b'));
}

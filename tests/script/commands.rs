//! The commands that look inside programs and tapes, and the short forms.

use super::{obey, obey_in};
use crate::support::Scratch;

#[test]
fn algol_traces_each_fetch_of_the_interpreter() {
    let interpreter = "e 20 =0 135\ne 21 =/4 0\ne 22 =10 135\ne 23 =9 20\ne 24 =8 24\n";
    let code = "e 135 300\ne 300 &440007\ne 301 &200011\n";
    let run = obey(&format!("{interpreter}{code}algol on\nj 20\nalg off\nj 20"));
    assert_eq!(
        run.success(),
        "  300  &440007  TIC 7\n  301  &200011  UJ 9\n"
    );
    obey("algol on").fails(1, "no ALGOL interpreter");
}

#[test]
fn stack_follows_the_frames_to_the_base_and_no_further_than_eleven() {
    let registers = "e 135 300\ne 136 520\ne 137 508\ne 139 48\n";
    let frames = "e 500 500\ne 505 7\ne 508 500\ne 509 290\ne 510 505\ne 511 16\ne 512 500\n";
    assert_eq!(
        obey(&format!("{registers}{frames}stack")).success(),
        "program pointer 300, stack top 520, frame 508, block 48\n\
         frame 508: block 48; previous 500, return 290, stack top 505, environment 500\n\
         \x20   505        7       0       0\n\
         frame 500: thunk; previous 500, return 0, stack top 0, environment 0\n"
    );
    let circle = obey("e 137 500\ne 500 501\ne 501 500\nstack").success();
    assert_eq!(circle.matches("\nframe").count(), 11);
}

#[test]
fn fixrlb_remakes_each_sum_check() {
    // Two blocks of one absolute word each, whose rows add up to 22 and to 144.
    let scratch = Scratch::default();
    scratch.write(
        "bad.raw",
        [0, 16, 1, 5, 96, 0, 0, 0, 16, 1, 127, 96, 9, 9, 0],
    );
    obey_in(&scratch, "", "rlbtosir bad.raw a.900").fails(2, "the sum-check fails");
    obey_in(
        &scratch,
        "",
        "fixrlb bad.raw good.raw\nrlbtosir good.raw a.900",
    )
    .success();
    assert_eq!(
        scratch.bytes("good.raw"),
        [0, 16, 1, 5, 96, 0, 22, 0, 16, 1, 127, 96, 1, 16, 0]
    );

    // A forward reference has two more items, which are no commands however they begin.
    let reference = [48, 0, 0, 96, 0, 0, 96, 0, 0];
    scratch.write("ahead.raw", [&reference[..], &[96, 0, 0]].concat());
    obey_in(&scratch, "", "fixrlb ahead.raw c.raw").success();
    assert_eq!(
        scratch.bytes("c.raw"),
        [&reference[..], &[96, 1, 112]].concat()
    );

    scratch.write("920.raw", [32, 1, 5, 192, 0, 0]);
    let listing = obey_in(&scratch, "", "fixrlb 920.raw b.raw mode1\npr b.raw mode1").success();
    assert_eq!(scratch.bytes("b.raw"), [32, 1, 5, 192, 0, 38]);
    assert!(
        listing.starts_with("*1") && listing.contains("133"),
        "{listing}"
    );
}

#[test]
fn log_sends_the_trace_to_a_file_until_it_is_switched_off() {
    let scratch = Scratch::default();
    let run = obey_in(
        &scratch,
        "",
        "e 8 =10 20\ne 9 =8 9\nlog a.log\nj 8\nlog off\nj 8\nlog on\nj 9",
    );
    assert_eq!(run.success().lines().count(), 1);
    let log = scratch.text("a.log");
    assert!(log.lines().count() == 3 && log.contains("10 20"), "{log}");
}

#[test]
fn demos_and_archive_search_upwards() {
    let scratch = Scratch::default();
    scratch
        .write("Demos/a/b/x", "")
        .write("Demos/one.txt", "ONE\n");
    scratch.write("SoftwareArchive/two.txt", "TWO\n");
    let run = obey_in(
        &scratch,
        "",
        "cd demos/a/b\ndemos\np one.txt\narchive\npr two.txt",
    );
    assert_eq!(run.success(), "ONE\nTWO\n");
}

#[test]
fn bare_p_pauses_and_the_short_forms_are_known() {
    assert!(obey("p").stderr.contains("PAUSE passed over"));
    let run = obey("on 920m 16k 5\ne 8 &040502\npert 8 8\nf &040502\ncl\nassert 8 0\nb 9\nshow");
    let output = run.success();
    assert!(
        output.starts_with("    8   65 A   66 B  &040502\n"),
        "{output}"
    );
    assert!(output.contains("920M-slow with 16K") && output.ends_with("breakpoint at 9\n"));

    let traced =
        obey("e 8 =10 20\ne 9 =8 9\ntr 9 9\ntr on\nj 8\nt\nsl\nfast\nrw\nsh conf").success();
    assert!(
        traced.lines().count() == 2 && traced.contains("8 9"),
        "{traced}"
    );

    let scratch = Scratch::default();
    scratch.write("a.raw", [66, 65]);
    obey_in(&scratch, "", "rev a.raw\ntotelecode a.raw ascii").success();
    assert_eq!(scratch.text("a.TXT"), "AB");
}

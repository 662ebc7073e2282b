//! Entry 9 and entry 10, in the middle of each kind of change.

use std::collections::BTreeSet;

use elliott903::machine::{Limits, StopReason, StoreSize};

use crate::scan_unravel::desk::{BREAK_IN, Desk, START, dump, punched};

/// How many instructions apart the break-ins are, and how many break-ins apart the dumps.
const STRIDE: u64 = 11;
const DUMP_EVERY: usize = 47;

/// Breaks in all through the line `change`. What `look` then prints must be as it was before the
/// line, or as it is after it, or else one of the stages `between`.
fn sweep(desk: &Desk, change: &str, look: &str, between: &[&str]) {
    let mut after = desk.clone();
    after.ask(change);
    let mut wanted = BTreeSet::from([desk.clone().ask(look), after.ask(look)]);
    wanted.extend(between.iter().map(|&stage| stage.to_owned()));
    assert_eq!(wanted.len(), 2 + between.len(), "{change} changes nothing");

    let mut running = desk.clone();
    running
        .0
        .keyboard_mut()
        .mount(punched(&format!("{change}\n")));
    let mut found = BTreeSet::new();
    for turn in 0.. {
        let mut copy = running.clone();
        if turn % DUMP_EVERY == 0 {
            copy = copy.reloaded();
        }
        let message = copy.enter(BREAK_IN);
        assert!(message.trim_start().starts_with("** BREAK IN"), "{message}");
        found.insert(copy.ask(look));
        let stop = running.0.run(&Limits::default().instructions(STRIDE));
        if stop.reason != StopReason::InstructionLimit {
            break;
        }
    }
    assert_eq!(found, wanted, "{change}");
}

fn scan() -> Desk {
    let mut desk = Desk::new("scan");
    desk.ask("1 REM A\n3 REM BCD\n5 REM");
    desk.ask(r#"LET A$="ONE"; LET B$="TWO"; LET N=7; FOR I=1 TO 3 DO LET T(I*2)=I"#);
    desk
}

const LOOK: &str = "LIST\nPRINT A$,B$,N\nFOR K IN T DO PRINT K,T(K)";

#[test]
fn editing_is_all_or_nothing() {
    for change in ["2 X", "3 LONGER", "3 X", "1", "NEW"] {
        sweep(&scan(), change, LOOK, &[]);
    }
}

#[test]
fn strings_and_cells_are_all_or_nothing() {
    for change in ["LET A$=B$&B$", "LET T(3)=9", "RUN"] {
        sweep(&scan(), change, LOOK, &[]);
    }
}

#[test]
fn an_unfinished_image_allows_no_address() {
    let mut desk = Desk::new("unravel");
    desk.0.reader_mut().mount(dump(5, &[50, 60]).repeat(2));
    desk.ask("LET N=7; IMAGE 5 TO 5");
    sweep(
        &desk,
        "IMAGE 6 TO 6",
        "PRINT N,HAS(5),HAS(6)\nPRINT @6",
        &["700\n** NO ADDRESS 6\n"],
    );
}

#[test]
fn a_break_in_names_the_line_and_a_dump_carries_on_in_a_large_store() {
    let mut desk = Desk::with_store("scan", StoreSize::MAX);
    desk.ask("10 LET A$=\"KEPT\"; LET T(A$)=5; PRINT \"OPEN\",\n20 GOTO 20");
    desk.0.keyboard_mut().mount(punched("RUN\n"));
    desk.0.run(&Limits::default().instructions(50_000));
    let mut desk = desk.reloaded();
    assert_eq!(desk.enter(BREAK_IN), "\n** BREAK IN IN 20\n");
    assert_eq!(desk.ask("PRINT A$,T(A$)"), "KEPT5\n");
    assert_eq!(desk.enter(START), "");
    assert_eq!(desk.ask("LIST\nPRINT A$,T(A$)"), "0\n");
}

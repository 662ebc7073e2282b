//! Tapes and snapshots to and from files, and not losing them.

use std::fs;

use super::User;

fn having_punched() -> User {
    let mut user = User::with("copy.sir");
    user.keys("mtext.txt\rgSTART\r");
    user
}

#[test]
fn quitting_asks_first_only_if_punched_tape_would_be_lost() {
    assert!(User::with("copy.sir").keys("q").console.finished);

    for quit in ["q", "\x03", ":quit\r"] {
        let mut user = having_punched();
        user.keys(quit).sees("5 rows, has not been saved").keys("n");
        assert!(!user.console.finished);
        assert!(user.keys("qy").console.finished);
    }

    let mut user = having_punched();
    assert!(user.keys("qw\rq").console.finished);
    assert_eq!(fs::read(user.path("punched.txt")).unwrap(), b"HELLO");
}

#[test]
fn tape_punched_since_the_last_save_is_unsaved() {
    let mut user = having_punched();
    user.keys("w\rRgSTART\rd")
        .sees("10 rows, has not been saved");
    assert_eq!(user.keys("y").punched(), "");
}

#[test]
fn a_file_is_replaced_only_with_consent() {
    let mut user = having_punched();
    user.write("punched.txt", "PRECIOUS");
    user.keys("w\r").sees("punched.txt exists").keys("n");
    assert_eq!(fs::read(user.path("punched.txt")).unwrap(), b"PRECIOUS");
    user.keys("w\ry");
    assert_eq!(fs::read(user.path("punched.txt")).unwrap(), b"HELLO");
}

#[test]
fn punched_tape_can_be_fed_back() {
    let mut user = User::with("gpm");
    user.write("twice.gpm", "<$BAR,+,1,2;>");
    user.keys("gf\rtwice.gpm\r");
    assert_eq!(user.punched().trim(), "$BAR,+,1,2;");
    user.keys("fg3\r");
    assert_eq!(user.punched().trim(), "3");
}

#[test]
fn an_empty_reader_says_what_to_do() {
    let mut user = User::with("copy.sir");
    user.write("short.txt", "AB");
    user.keys("mshort.txt\rgSTART\r").sees("Press m to mount");
    user.keys("mtext.txt\rr");
    assert_eq!(user.punched(), "ABHELLO");
}

#[test]
fn a_snapshot_brings_back_the_paper_and_the_conversation() {
    let mut first = User::with("algebra");
    first.keys("g\r\x1bS\r").sees("Saved as machine.snap");
    let mut second = User::with(first.path("machine.snap").to_str().unwrap());
    second.sees("algebra").sees("IMPLIES NOT P");

    first.keys("\rTABLE NOT P\r");
    second.keys("rTABLE NOT P\r");
    assert!(first.machine().snapshot() == second.machine().snapshot());
}

#[test]
fn a_bad_file_is_reported_and_changes_nothing() {
    let mut user = having_punched();
    let before = user.machine().snapshot();
    user.write("cut.snap", &before[..before.len() / 2]);
    user.write("wrong.sir", "^8\n4 NOWHERE\n%\n");
    user.keys("lmissing.scb\r").sees("cannot read");
    user.keys("l.\r").sees("not an ordinary file");
    user.keys("ltext.txt\r").sees("text");
    user.keys("lcut.snap\r").sees("checksum");
    user.keys("lwrong.sir\r").sees("4 NOWHERE").sees("Faults");
    assert!(user.machine().snapshot() == before);
}

#[test]
fn a_tape_takes_its_labels_from_the_source_beside_it() {
    let mut user = User::with("copy.sir");
    user.write("copy.scb", user.machine().reader().rows());
    user.keys("lgpm\r\x1blcopy.scb\r\x1b/PUT\r").sees("17 PUT");
}

#[test]
fn typing_a_name_replaces_the_suggested_one() {
    let mut user = having_punched();
    user.keys("wmine.txt\r");
    assert_eq!(fs::read(user.path("mine.txt")).unwrap(), b"HELLO");
    user.keys("w\x7f\x7f\x7f900\r");
    assert_eq!(fs::read(user.path("punched.900")).unwrap(), b"HELLO");
}

#[test]
fn ctrl_c_breaks_into_a_conversation_and_nothing_typed_is_lost_unasked() {
    let mut user = User::with("scan");
    user.keys("g8\r10 PRINT 6*7\r\x03").sees("Broken in");
    assert!(!user.console.finished);
    user.keys("LIST\r");
    assert_eq!(
        user.screen().matches("10 PRINT 6*7").count(),
        2,
        "{}",
        user.screen()
    );

    for losing in ["q", "t\r", "lcopy.sir\r"] {
        user.keys("\x1b")
            .keys(losing)
            .sees("will be lost")
            .keys("n");
        assert!(!user.console.finished && user.console.title == "scan");
    }
    assert!(user.keys("qS\rq").console.finished);
    assert!(user.path("machine.snap").exists());
}

#[test]
fn the_status_line_stops_speaking_of_the_tape_once_its_program_runs() {
    let mut user = User::with("copy.sir");
    user.write("ask.sir", "^8\nASK 15 2052\n 8 ASK\n'8 ASK@\n");
    user.keys("\x1blask.sir\r")
        .sees("WAITING")
        .does_not_see("reading the tape");
}

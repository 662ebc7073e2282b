//! Conversations whose input is not a terminal.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use crate::support::e903;

#[test]
fn input_is_echoed_and_may_end_anywhere() {
    assert_eq!(e903(&["algebra"], "").success(), "VALUES=");
    let paper = e903(&["algebra"], "F T\nOPERATOR N").success();
    assert_eq!(paper, "VALUES=F T\nOPERATOR N\nUNARY OR BINARY=");
}

#[test]
fn a_halt_code_ends_the_conversation() {
    let paper = e903(&["algebra"], "F T\n<! Halt !>OPERATOR N\n").success();
    assert_eq!(paper, "VALUES=F T\n");
}

#[test]
fn each_line_is_answered_before_the_next_is_sent() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_e903"))
        .arg("algebra")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut keyboard, mut paper) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let exchanges = [
        ("", "VALUES="),
        ("F T\n", "F T\n"),
        ("OP N\n", "OP N\nUNARY OR BINARY="),
    ];
    for (typed, expected) in exchanges {
        keyboard.write_all(typed.as_bytes()).unwrap();
        let mut answer = vec![0; expected.len()];
        paper.read_exact(&mut answer).unwrap();
        assert_eq!(answer, expected.as_bytes());
    }
    drop(keyboard);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_line_that_is_too_long_stops_a_batch_run() {
    let values = |length| format!("{:<length$}T\nTRY T\n", "F");
    assert!(e903(&["algebra"], values(254)).success().contains("= T"));
    let run = e903(&["algebra"], values(255)).fails(1, "longer than 255 characters");
    assert!(
        run.stderr.contains('1') && !run.stdout.contains("TRY"),
        "{run:?}"
    );
}

//! The debugger's keys and panes, and the command line.

use crossterm::event::KeyCode;

use super::User;

/// Stopped at the first call of PUT, with the debugger shown.
fn at_call() -> User {
    let mut user = User::with("copy.sir");
    user.keys("mtext.txt\r\t/START+5\rbgSTART\r");
    user.sees("breakpoint at 13 (START+5)");
    user
}

#[test]
fn code_is_shown_with_labels_literals_and_its_source() {
    let mut user = at_call();
    user.sees("●▶   13         11 PUT")
        .sees("1 +20")
        .sees("copy.sir:7");
    user.sees("START+4      1 +20               72");
}

#[test]
fn a_step_enters_a_call_and_a_step_over_does_not() {
    at_call().keys("ss").sees("stopped at 18 (PUT+1)");
    let mut user = at_call();
    user.keys("n").sees("stopped at 15 (BACK)");
    assert_eq!(user.punched(), "H");
}

#[test]
fn stepping_back_unpunches_and_unreads() {
    let mut user = at_call();
    let before = user.screen();
    user.keys("r");
    assert_eq!(
        (user.punched().as_str(), user.machine().reader().position()),
        ("H", 2)
    );
    user.keys(&"u".repeat(12));
    assert_eq!(
        (user.punched().as_str(), user.machine().reader().position()),
        ("", 1)
    );
    let panel = |screen: &str| screen.lines().take(4).collect::<String>();
    assert_eq!(panel(&user.screen()), panel(&before));
}

#[test]
fn a_watchpoint_stops_a_run_in_either_direction() {
    let mut user = at_call();
    user.keys("b").key(KeyCode::Right).keys("/COUNT\rWrr");
    user.sees("watchpoint: 22 (COUNT) written by 19 (PUT+2): 1 to 2");
    user.keys("UU").sees("back at 19 (PUT+2)");
    assert_eq!(user.punched(), "H");
}

#[test]
fn a_run_can_end_at_the_cursor() {
    let mut user = at_call();
    user.keys("b")
        .click("16 DONE")
        .keys("c")
        .sees("stopped at 16 (DONE)");
    assert_eq!(user.punched(), "HELLO");
}

#[test]
fn a_translated_program_shows_its_lowl_lines() {
    let mut user = User::with("algebra");
    user.resize(140, 40)
        .keys(":break BEGIN\rjump 8\r\x1b")
        .sees("algebra.lowl:");
    let line = |user: &User| {
        let symbols = &user.console.session.debugger.symbols;
        symbols
            .lowl_line(user.machine().s())
            .map(|line| (line.number, line.compact()))
    };
    let (first, text) = line(&user).unwrap();
    user.sees(&text).keys("N");
    assert!(line(&user).unwrap().0 > first);
}

#[test]
fn the_command_line_edits_recalls_and_completes() {
    let mut user = User::with("copy.sir");
    user.keys(":disa\tcou\t").sees("> DISASSEMBLE COUNT ");
    user.keys("\x15at ptr te\t").sees("> at ptr text.txt ");
    user.keys("\x15b\t").sees("BACK  BOOT  BREAK");
    user.keys("\x15cho ONE\x01e\r").keys("echo TWO\r");
    user.key(KeyCode::Up)
        .key(KeyCode::Up)
        .keys("\x17THREE\r")
        .sees("\nTHREE");
    user.keys("brake 8\r").sees("unknown command `brake`");
}

#[test]
fn calls_and_variables_are_shown_by_name() {
    let mut user = at_call();
    user.keys("ssssv").sees("PUT     from 13 (START+5)");
    user.sees("COUNT           1").keys("v").sees("History");
}

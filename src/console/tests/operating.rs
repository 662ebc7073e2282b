//! Running programs: the menus, the panel, the teleprinter and the pace.

use crossterm::event::{Event, KeyCode};

use super::User;
use crate::console::{Focus, Speed};
use crate::machine::Level;
use crate::systems;

#[test]
fn a_newcomer_has_the_gpm_running_with_two_keys() {
    let mut user = User::new();
    user.sees("Choose a program").sees("algebra").keys("\r");
    user.wait(100).sees("LOADING").wait_for_machine();
    user.sees("903 GPM").sees("32       run, or continue");
    user.keys("\r").wait_for_machine();
    user.sees("FACTORIAL 8 IS 40320")
        .sees("Loop stop at 36: halted");
}

#[test]
fn algebra_runs_its_example_and_then_hands_over_the_keyboard() {
    let mut user = User::new();
    user.console.set_pace(Speed::FlatOut);
    user.keys("a\r\r").sees("WAITING");
    assert!(matches!(user.console.focus, Focus::Teleprinter));
    user.keys("TRY P AND QX\x7f")
        .sees("TRY P AND Q ")
        .does_not_see("QX");
    user.keys("\r").sees("CONTINGENCY");
}

#[test]
fn every_example_runs_to_a_good_end() {
    for system in systems::all().filter(|system| system.example.is_some()) {
        assert!(systems::find(system.name).is_some());
        let mut user = User::with(system.name);
        user.resize(120, 60).keys("g\r");
        user.sees(match system.name {
            "gpm" => "5 SQUARED IS 25",
            "ml1" => "AT END OF PROCESS: 38 LINES",
            "ambitg" => "WARTS",
            "aminol" => "Loop stop at 12",
            "scan" => "SENTENCES, MEAN",
            _ => "T       T       : F",
        });
        assert!(!user.console.log.message_is_fault, "{}", user.screen());
    }
}

#[test]
fn the_gpm_answers_each_typed_line_even_after_a_fault() {
    let mut user = User::with("gpm");
    user.keys("gt\r$DEF,TWICE,<?1?1>;\r$NOSUCH;\r")
        .sees("Loop stop at 37: aborted");
    user.keys("$BAR,*,6,7;\r");
    assert_eq!(user.punched(), "\n42\n");
}

#[test]
fn ml1_takes_typed_input_up_to_a_halt_code() {
    let mut user = User::with("ml1");
    user.keys("gt\rMCDEF CAT AS DOG\rONE CAT\r\x04")
        .sees("Loop stop at 12");
    assert_eq!(user.punched(), "ONE DOG\n");
}

#[test]
fn the_buttons_and_keys_work_the_machine() {
    let mut user = User::with("copy.sir");
    user.keys("k-3\re")
        .sees("A ●●● ●●● ●●● ●●● ●●● ●○●      -3");
    user.keys("k14 1\ro");
    assert_eq!(user.machine().a().signed(), -6);
    user.keys("x").sees("A ○○○ ○○○ ○○○ ○○○ ○○○ ○○○       0");

    user.keys("k0\rK").key(KeyCode::Left).keys(" \x1b");
    user.click("■").click("ENTER");
    assert_eq!(user.machine().a().signed(), 0, "the click released the key");
    user.keys("kDONE\r")
        .click("JUMP")
        .sees("loop stop at 16 (DONE)");

    user.keys(":enter 6 DONE\r\x1bk15 7168\ro")
        .sees("LEVEL ···4");
    user.keys("2").sees("LEVEL ·2··");
    assert_eq!(user.machine().level(), Level::Two);
}

/// A user whose machine counts for ever, at true speed.
fn counting() -> User {
    let mut user = User::new();
    user.keys("\x1b:enter 8 =10 100\renter 9 =8 8\r\x1bk8\rj");
    user
}

#[test]
fn each_pace_keeps_its_ratio_to_the_wall_clock() {
    for (keys, seconds) in [("", 1.0), ("+", 10.0), ("-", 0.1), ("--", 0.01)] {
        let mut user = counting();
        user.keys(keys).wait(1000);
        let now = user.machine().now().seconds();
        assert!((now - seconds).abs() < 0.0001, "{keys}: {now}");
    }
    let mut user = counting();
    user.keys("---").wait(1000).sees("10 orders/s");
    assert_eq!(user.machine().counters().instructions, 11);
}

#[test]
fn the_teleprinter_prints_ten_characters_a_second_with_the_clock_running_smoothly() {
    let mut user = User::new();
    user.keys("\x1b:enter 8 =15 6148\renter 9 =8 8\renter a 65\r\x1bk8\rj")
        .wait(1000);
    let before = user.machine().printed().len();
    for fiftieth in 1..=100 {
        user.wait(20);
        assert_eq!(
            user.console.clock().tenths(),
            10_000_000 + fiftieth * 200_000
        );
    }
    assert_eq!(user.machine().printed().len() - before, 20);
}

#[test]
fn nothing_is_due_while_the_machine_is_stopped_or_waits_for_a_key() {
    let mut user = counting();
    assert!(user.console.next_tick().is_some());
    user.keys(" ").sees("STOPPED");
    assert!(user.console.next_tick().is_none());

    let mut user = User::with("algebra");
    user.keys("g8\r").sees("WAITING");
    assert!(user.console.next_tick().is_none());
}

#[test]
fn a_paste_loses_nothing_however_its_lines_end() {
    let mut user = User::with("copy.sir");
    let text = "A?q:\tB\r\nC\rD\n".repeat(3000) + "END";
    user.event(Event::Paste(text));
    assert_eq!(user.typed(), "A?q:\tB\nC\nD\n".repeat(3000) + "END");

    // The same, from a terminal that does not mark pastes.
    let mut user = User::with("algebra");
    user.keys("\rA?q:\tB\r\nC\rD\n\n");
    assert_eq!(user.typed(), "A?q:\tB\nC\nD\n\n");
}

#[test]
fn a_paste_with_a_character_that_has_no_code_is_refused_whole() {
    let mut user = User::with("algebra");
    user.event(Event::Paste("F T\nP ∧ Q\n".into()));
    user.sees("Nothing was typed").sees(":2:3");
    assert_eq!(user.typed(), "");
}

#[test]
fn the_paper_winds_back_and_stays_put() {
    let mut user = User::with("algebra");
    user.keys("g\r").does_not_see("OPERATOR NOT");
    for _ in 0..20 {
        user.key(KeyCode::PageUp).screen();
    }
    user.sees("F T").sees("OPERATOR NOT").sees("wound back");
    user.key(KeyCode::PageDown).does_not_see("F T");
    user.keys("X")
        .sees("IMPLIES NOT P")
        .does_not_see("wound back");
}

#[test]
fn the_chart_shows_the_reader_working_while_the_punch_holds_the_processor() {
    let mut user = User::with("copy.sir");
    user.write("long.txt", "X".repeat(400) + "\x14");
    user.keys("mlong.txt\rgSTART\r");
    // A row is read in 4 ms of every 9 that the punch takes, and the processor mostly waits.
    user.sees("▏ 44%").sees("▏100%").sees("▏ 96%");
}

#[test]
fn the_tapes_show_their_holes_and_characters() {
    let mut user = User::with("copy.sir");
    user.keys("mtext.txt\r")
        .sees("▶ ●  ●·    H")
        .sees("│●●   ·● ● E");
    user.keys("gSTART\r").sees("▶●●  ●·●●● O").sees("5 rows");
}

#[test]
fn a_script_is_paced_and_can_pause() {
    let mut user = User::with("copy.sir");
    user.write(
        "demo.dat",
        "ATTACH PTR text.txt\nJUMP START\nPAUSE\nREWIND\nJUMP START\nSTOPPED DONE\n",
    );
    user.keys(":slow\rdo demo\r").wait(20);
    assert!(user.machine().punched().len() < 5);
    user.wait_for_machine().sees("paused");
    assert_eq!(user.punched(), "HELLO");
    user.key(KeyCode::F(5)).wait_for_machine();
    assert_eq!(user.punched(), "HELLOHELLO");
}

#[test]
fn pasted_commands_wait_for_the_machine() {
    let mut user = User::with("copy.sir");
    user.keys(":").event(Event::Paste(
        "AT PTR INLINE\nAB<! Halt !><!!>\nJ START\nD COUNT\n".into(),
    ));
    user.sees("22       +2");
}

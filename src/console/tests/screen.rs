//! What must hold of the picture, whatever is on it.

use crossterm::event::{Event, KeyCode};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use ratatui::style::Color;

use super::{Theme, User};
use crate::console::Speed;

/// The keys that bring up each kind of picture, one after another.
const TOUR: [&str; 10] = [
    "",
    "t",
    "?",
    "\x1b\x1bK",
    "\x1b\rTYPED",
    "\x1bq",
    "n:help\r",
    "\x1b\t",
    "m",
    "\x1bg",
];

#[test]
fn every_picture_can_be_drawn_at_any_size() {
    let mut user = User::with("gpm");
    user.keys("g\r");
    for keys in TOUR {
        let before = user.keys(keys).screen();
        for (width, height) in [
            (0, 0),
            (1, 1),
            (59, 40),
            (60, 18),
            (61, 19),
            (200, 17),
            (124, 34),
            (250, 70),
        ] {
            let screen = user.resize(width, height).screen();
            assert_eq!(
                screen.contains("ELLIOTT") || screen.contains("Keys"),
                width >= 60 && height >= 18
            );
        }
        let panel = |screen: &str| screen.lines().take(5).collect::<String>();
        assert_eq!(panel(&user.resize(80, 24).screen()), panel(&before));
    }
}

#[test]
fn without_colour_no_cell_has_any() {
    let mut user = User::with("gpm");
    user.theme = Theme::plain();
    user.keys("g\r");
    for keys in TOUR {
        user.keys(keys).screen();
        let cells = &user.terminal.backend().buffer().content;
        assert!(
            cells
                .iter()
                .all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
        );
    }
}

#[test]
fn the_help_lists_the_keys_and_returns_to_where_it_was_asked_for() {
    let mut user = User::new();
    user.keys("?").sees("list the built-in tapes").sees("more");
    user.key(KeyCode::PageDown)
        .key(KeyCode::PageDown)
        .sees("step back");
    user.keys("\x1b").sees("Choose a program");
}

#[test]
fn control_characters_never_reach_the_screen() {
    let mut user = User::with("copy.sir");
    user.write("all.scb", (21..=255).chain(0..=20).collect::<Vec<u8>>());
    user.keys("mall.scb\r:select out tty\rjump START\r");
    assert_eq!(user.machine().printed().len(), 255);
    let screen = user
        .event(Event::Paste("echo \x1b[2J\x07\n".into()))
        .screen();
    assert!(screen.contains("[2J"));
    assert!(!screen.contains(|c: char| c.is_control() && c != '\n'));
}

proptest! {
    #![proptest_config(Config {
        cases: 12,
        rng_seed: RngSeed::Fixed(903),
        failure_persistence: None,
        ..Config::default()
    })]

    /// Neither `+` nor a path is among the keys, so no run is endless and no file is far away.
    #[test]
    fn a_child_at_the_keys_cannot_break_it(
        keys in "[a-zA-Z0-9 :?<>\\[\\]é\r\r\t\x1b\x1b\x1b\x7f\x04-]{150}",
        (width, height) in (60..130_u16, 18..40_u16),
    ) {
        let mut user = User::with("copy.sir");
        user.console.set_pace(Speed::TRUE);
        user.resize(width, height);
        for key in keys.chars() {
            let screen = user.keys(&key.to_string()).wait(20).screen();
            prop_assert_eq!(screen.lines().count(), usize::from(height));
        }
    }
}

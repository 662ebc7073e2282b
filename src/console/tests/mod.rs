//! The console on ratatui's test back end, with a wall clock that the tests wind by hand.

mod debugging;
mod files;
mod operating;
mod screen;

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use tempfile::TempDir;

use super::view::{self, Theme};
use super::{Console, Speed};
use crate::machine::Machine;
use crate::tape::{Tape, Telecode};

/// Copies its input to the punch, through a subroutine, until a halt code.
const COPY: &str = "\
^8
START   4 +0
        15 2048
        1 -20
        7 DONE          ( a halt code? )
        1 +20
        11 PUT
        8 PUT+1
BACK    8 START
DONE    8 DONE
PUT     +0
        15 6144
        10 COUNT
        0 PUT
        /8 1
COUNT   +0
%
";

/// Somebody at a console, with a folder of their own.
struct User {
    console: Console,
    terminal: Terminal<TestBackend>,
    theme: Theme,
    now: Instant,
    folder: TempDir,
}

impl User {
    fn new() -> User {
        let mut user = User {
            console: Console::new(crate::operator::Operator::new(Machine::default())),
            terminal: Terminal::new(TestBackend::new(80, 24)).unwrap(),
            theme: Theme::coloured(),
            now: Instant::now(),
            folder: tempfile::tempdir().unwrap(),
        };
        let folder = format!("CD \"{}\"", user.folder.path().display());
        user.console.obey(&folder);
        user
    }

    /// With a built-in tape or a file loaded, the menu of entries dismissed, and no pacing.
    fn with(tape: &str) -> User {
        let mut user = User::new();
        user.write("copy.sir", COPY);
        user.write("text.txt", "HELLO\x14");
        user.console.set_pace(Speed::FlatOut);
        user.keys(&format!("\x1bl{tape}\r")).keys("\x1b");
        user
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    fn event(&mut self, event: Event) -> &mut User {
        self.console.handle(event);
        self.console.tick(self.now);
        // Unpaced, everything that follows from the event happens at once.
        while self.console.pace == Speed::FlatOut && self.console.next_tick().is_some() {
            self.console.tick(self.now);
        }
        self
    }

    fn key(&mut self, code: KeyCode) -> &mut User {
        self.event(Event::Key(code.into()))
    }

    /// Presses the keys that send these characters.
    fn keys(&mut self, keys: &str) -> &mut User {
        for key in keys.chars() {
            self.event(Event::Key(match key {
                '\r' => KeyCode::Enter.into(),
                '\t' => KeyCode::Tab.into(),
                '\x1b' => KeyCode::Esc.into(),
                '\x7f' => KeyCode::Backspace.into(),
                '\x01'..='\x1a' => {
                    let letter = KeyCode::Char(char::from(key as u8 + 96));
                    KeyEvent::new(letter, KeyModifiers::CONTROL)
                }
                _ => KeyCode::Char(key).into(),
            }));
        }
        self
    }

    /// Clicks the first place where the screen shows `text`.
    fn click(&mut self, text: &str) -> &mut User {
        let screen = self.screen();
        let place =
            |(row, line): (usize, &str)| Some((row, line[..line.find(text)?].chars().count()));
        let (row, column) = screen.lines().enumerate().find_map(place).expect(&screen);
        self.event(Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column: column as u16,
            row: row as u16,
            modifiers: KeyModifiers::NONE,
        }))
    }

    /// Lets so many milliseconds pass on the wall clock.
    fn wait(&mut self, millis: u64) -> &mut User {
        for _ in 0..millis / 20 {
            self.now += Duration::from_millis(20);
            self.console.tick(self.now);
        }
        self
    }

    /// Waits until the machine stops or wants a key.
    fn wait_for_machine(&mut self) -> &mut User {
        while self.console.next_tick().is_some() {
            self.wait(20);
        }
        self
    }

    fn resize(&mut self, width: u16, height: u16) -> &mut User {
        self.terminal.backend_mut().resize(width, height);
        self.event(Event::Resize(width, height))
    }

    fn screen(&mut self) -> String {
        let (console, theme) = (&mut self.console, self.theme);
        let drawn = self
            .terminal
            .draw(|frame| view::draw(frame, console, theme));
        let buffer = drawn.unwrap().buffer;
        let rows = buffer.content.chunks(usize::from(buffer.area.width).max(1));
        let lines = rows.map(|row| row.iter().map(|cell| cell.symbol()).collect::<String>() + "\n");
        lines.collect()
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut User {
        let screen = self.screen();
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    #[track_caller]
    fn does_not_see(&mut self, text: &str) -> &mut User {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} is in\n{screen}");
        self
    }

    fn machine(&self) -> &Machine {
        self.console.machine()
    }

    fn punched(&self) -> String {
        Tape::from(self.machine().punched().to_vec()).to_text(Telecode::T900)
    }

    fn typed(&self) -> String {
        Tape::from(self.machine().keyboard().rows().to_vec()).to_text(Telecode::T900)
    }
}

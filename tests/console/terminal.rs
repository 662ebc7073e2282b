//! The real program in a pseudo-terminal, whose output drives a model of a terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use elliott903::machine::Machine;
use elliott903::tape::{Tape, Telecode};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::support::Scratch;

/// Only a test that is going to fail waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

struct Terminal {
    scratch: Scratch,
    child: Box<dyn Child + Send + Sync>,
    line: Box<dyn MasterPty + Send>,
    /// The line's settings before the console touched them.
    settings: String,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    model: vt100::Parser,
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize {
        rows,
        cols,
        ..PtySize::default()
    }
}

impl Terminal {
    fn start(arguments: &[&str], no_color: &str) -> Terminal {
        let (scratch, pty) = (
            Scratch::default(),
            native_pty_system().openpty(size(80, 24)).unwrap(),
        );
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_e903"));
        command.arg("console");
        command.args(arguments);
        command.cwd(scratch.path(""));
        command.env("NO_COLOR", no_color);

        let (sender, output) = mpsc::channel();
        let mut reader = pty.master.try_clone_reader().unwrap();
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                let _ = sender.send(bytes[..count].to_vec());
            }
        });
        Terminal {
            scratch,
            settings: settings(&*pty.master),
            child: pty.slave.spawn_command(command).unwrap(),
            keyboard: pty.master.take_writer().unwrap(),
            line: pty.master,
            output,
            model: vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0),
        }
    }

    fn send(&mut self, keys: &str) -> &mut Terminal {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> &mut Terminal {
        while !self.model.screen().contents().contains(text) {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.model.process(&bytes),
                Err(_) => panic!("no {text:?} in\n{}", self.model.screen().contents()),
            }
        }
        self
    }

    /// Leaves the teleprinter or a menu. Alone, Esc is not taken for the start of another key.
    fn escape(&mut self) -> &mut Terminal {
        self.send("\x1b").expect("Tab debugger")
    }

    fn has_colour(&self) -> bool {
        let mut cells = (0..24).flat_map(|row| (0..80).map(move |column| (row, column)));
        cells.any(|(row, column)| {
            let cell = self.model.screen().cell(row, column).unwrap();
            (cell.fgcolor(), cell.bgcolor()) != Default::default()
        })
    }

    /// Waits for the program to end well, and checks that it has left the terminal as it found it.
    #[track_caller]
    fn ends_restored(&mut self) {
        while let Ok(bytes) = self.output.recv_timeout(PATIENCE) {
            self.model.process(&bytes);
        }
        let screen = self.model.screen();
        assert!(!screen.alternate_screen(), "{}", screen.contents());
        assert!(!screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(settings(&*self.line), self.settings);
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
        }
    }
}

fn settings(line: &dyn MasterPty) -> String {
    let termios = line.get_termios().unwrap();
    format!(
        "{:?} {:?} {:?}",
        termios.local_flags, termios.input_flags, termios.output_flags
    )
}

#[test]
fn a_newcomer_runs_the_gpm_saves_its_tape_and_leaves() {
    let mut terminal = Terminal::start(&["--stats", "stats.json"], "");
    terminal.expect("Choose a program");
    assert!(terminal.has_colour() && terminal.model.screen().alternate_screen());
    assert_ne!(settings(&*terminal.line), terminal.settings);

    terminal.send("\r").expect("Choose how to run it");
    terminal
        .send("\r+++")
        .expect("FACTORIAL 8 IS 40320")
        .expect("halted");
    terminal.send("q").expect("has not been saved");
    terminal
        .send("w\r")
        .expect("Saved as")
        .send("q")
        .ends_restored();

    let punched = terminal.scratch.text("punched.txt");
    assert!(punched.contains("4 SQUARED IS 16"), "{punched}");
    let phases = &terminal.scratch.json("stats.json")["phases"];
    assert_eq!(
        (&phases[0]["kind"], &phases[1]["kind"]),
        (&"load".into(), &"entry".into())
    );
    assert_eq!(phases[1]["stop"]["address"], 36);
}

#[test]
fn a_long_paste_arrives_whole_whether_or_not_it_is_marked() {
    let text: String = (0..600).map(|n| format!("LINE {n} ?:q\tEND\n")).collect();
    for (before, after) in [("\x1b[200~", "\x1b[201~"), ("", "")] {
        let mut terminal = Terminal::start(&[], "");
        terminal.expect("Choose a program").escape();
        terminal.send(&format!("\r{before}{}{after}", text.replace('\n', "\r")));
        terminal.expect(&format!("{} typed ahead", text.len()));
        terminal.escape().send("S\r").expect("Saved as");

        let machine = Machine::from_snapshot(&terminal.scratch.bytes("machine.snap")).unwrap();
        let typed = Tape::from(machine.keyboard().rows().to_vec());
        assert!(typed.to_text(Telecode::T900) == text);
    }
}

#[test]
fn it_follows_the_size_of_the_window_and_honours_no_color() {
    let mut terminal = Terminal::start(&["algebra"], "1");
    terminal.expect("Choose how to run it");
    assert!(!terminal.has_colour());
    for (columns, rows, text) in [(30, 8, "The console needs"), (130, 40, "INTERRUPT")] {
        terminal
            .model
            .screen_mut()
            .set_size(rows.try_into().unwrap(), columns.try_into().unwrap());
        terminal.line.resize(size(columns, rows)).unwrap();
        terminal.expect(text);
    }
    terminal.send("\x03").ends_restored();
}

#[test]
fn a_signal_restores_the_terminal() {
    for signal in ["TERM", "HUP", "INT"] {
        let mut terminal = Terminal::start(&["gpm"], "");
        terminal.expect("ELLIOTT 903");
        crate::support::signal(signal, terminal.child.process_id().unwrap());
        terminal.ends_restored();
    }
}

#[test]
fn without_a_terminal_or_its_tape_it_says_so() {
    let scratch = Scratch::default();
    scratch
        .run("console gpm")
        .fails(2, "the console needs a terminal");
    scratch.run("console missing.scb").fails(2, "missing.scb");
    scratch
        .write("bad.sir", "^8\n4 NOWHERE\n%\n")
        .run("console bad.sir")
        .fails(1, "bad.sir:2");
}

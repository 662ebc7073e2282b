//! AMBIT/G at a terminal.

use std::io::{Read, Write};
use std::sync::mpsc;
use std::time::Duration;

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use crate::support::Scratch;

/// Waits for each text in turn, and answers it. Returns the exit status.
fn converse(program: &str, exchanges: &[(&str, &str)]) -> u32 {
    let scratch = Scratch::default();
    scratch.write("a.ambit", program);
    let pty = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_e903"));
    command.args(["ambitg", "a.ambit"]);
    command.cwd(scratch.path(""));
    let mut child = pty.slave.spawn_command(command).unwrap();
    let mut keyboard = pty.master.take_writer().unwrap();
    let (reader, (sender, output)) = (pty.master.try_clone_reader().unwrap(), mpsc::channel());
    let bytes = std::io::BufReader::new(reader).bytes();
    std::thread::spawn(move || bytes.flatten().try_for_each(|byte| sender.send(byte)));

    let mut screen = String::new();
    for (awaited, keys) in exchanges {
        while !screen.ends_with(awaited) {
            let Ok(byte) = output.recv_timeout(Duration::from_secs(60)) else {
                child.kill().unwrap();
                panic!("no {awaited:?} in {screen:?}");
            };
            screen.push(byte.into());
        }
        keyboard.write_all(keys.as_bytes()).unwrap();
    }
    child.wait().unwrap().exit_code()
}

#[test]
fn ctrl_c_enters_the_debugger_and_the_run_can_be_resumed() {
    let program = "-page-; -rule- a greet; t char T; h char #; ---; t char! h; -endrule-
        -rule- b spin; -endrule-; -rule- c last; t char T; h char @; ---; t char! h; -endrule-
        -ruleref- s stop; -links-; a success b; b success b; c success s; -start- greet\n";
    // The editor clears the line when it is ready for typing.
    let ready = "\x1b[K";
    let exchanges = [
        ("#", "\x03"),
        (ready, "/s rule spin/success/rule last;/S\r"),
        ("the status is lost", ""),
        (ready, "yes\r"),
        ("@", ""),
    ];
    assert_eq!(converse(program, &exchanges), 0);
}

#[test]
fn an_error_of_the_loader_is_placed_in_its_file() {
    let program = "-page-\na cell\nb solid\nc cell\n-start-\n";
    assert_eq!(converse(program, &[("stopped at a.ambit:3", "")]), 1);
}

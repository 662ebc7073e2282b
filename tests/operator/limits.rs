//! Programs that never stop, and output that could do harm.

use std::fs;
use std::io::Read;
use std::process::{Child, Command, Stdio};

use crate::operator::{COPY, with_program};
use crate::support::Scratch;

/// Entered at 32 it punches for ever, and at 35 it prints for ever.
const ENDLESS: &str = "^32 4 +65 15 6144 8 32 4 +66 15 6148 8 35";

#[test]
fn the_limit_is_exact_and_the_output_is_kept() {
    let scratch = with_program(ENDLESS);
    scratch.run("run program.scb --stats s.json").success();
    let limit = scratch.json("s.json")["instructions"].as_u64().unwrap() + 10;
    let line = format!("run program.scb --punch out.txt --enter 32 --limit {limit} --stats s.json");
    scratch
        .run(&line)
        .fails(3, "instruction limit reached, at address 33");
    assert_eq!(scratch.text("out.txt"), "AAA");
    let statistics = scratch.json("s.json");
    assert_eq!(statistics["instructions"], limit);
    assert_eq!(statistics["stop"]["reason"], "instruction-limit");
}

#[test]
fn endless_output_is_cut_off() {
    let scratch = with_program(ENDLESS);
    let run = scratch.run("run program.scb --punch out.raw --enter 32");
    run.fails(3, "4194304 rows without reading any");
    assert_eq!(scratch.bytes("out.raw").len(), 1 << 22);
    let run = scratch.run("run program.scb --enter 35 --output-limit 7");
    assert_eq!(run.fails(3, "--output-limit").stdout, "BBBBBBB");
}

#[test]
fn output_that_keeps_step_with_input_is_not_endless() {
    let scratch = with_program(COPY);
    scratch.write("in.txt", "ABCDEFGHIJ<! Halt !>");
    let run = scratch.run("run program.scb --reader in.txt --punch - --enter 32 --output-limit 3");
    assert_eq!(run.success(), "ABCDEFGHIJ\x14");
}

#[test]
fn a_failed_run_leaves_an_existing_file_alone() {
    let scratch = with_program(ENDLESS);
    scratch.write("out.txt", "precious");
    for partial in ["out.partial.txt", "out.partial-2.txt"] {
        let run = scratch.run("run program.scb --punch out.txt --enter 32 --output-limit 2");
        run.fails(3, partial);
        assert_eq!(scratch.text(partial), "AA");
    }
    assert_eq!(scratch.text("out.txt"), "precious");
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 5);
}

#[test]
fn an_output_that_is_also_an_input_is_refused() {
    let scratch = with_program(COPY);
    scratch.write("a.txt", "A<! Halt !>");
    let tape = scratch.bytes("program.scb");
    for line in [
        "run program.scb --reader a.txt --punch ./a.txt --enter 32",
        "run program.scb --punch program.scb",
        "run program.scb --punch b.txt --stats b.txt",
        "gpm a.txt --stats a.txt",
        "algebra a.txt --stats a.txt",
        "asm a.txt -o a.txt",
        "tape convert a.txt a.txt",
        "tape disasm program.scb -o program.scb",
        "tape show a.txt --svg a.txt",
    ] {
        scratch.run(line).fails(2, "is both an output and");
    }
    assert_eq!(scratch.text("a.txt"), "A<! Halt !>");
    assert_eq!(scratch.bytes("program.scb"), tape);
}

#[test]
fn an_output_that_cannot_be_written_is_found_out_before_the_run() {
    let run = with_program(ENDLESS).run("run program.scb --enter 35 --stats absent/s.json");
    assert_eq!(run.fails(2, "cannot write absent/s.json").stdout, "");
}

#[test]
fn a_tape_past_the_longest_is_refused() {
    let scratch = Scratch::default();
    let file = fs::File::create(scratch.path("long.raw")).unwrap();
    file.set_len((1 << 24) + 1).unwrap();
    scratch
        .run("run long.raw")
        .fails(2, "at most 16777216 rows");
}

#[test]
fn the_teleprinter_passes_no_control_character() {
    let scratch = with_program("^32 GO 4 N 15 6148 10 N 1 -255 9 GO 8 ;+0 N +0");
    let paper = scratch.run("run program.scb --enter 32").success();
    let once: String = ['\t', '\n'].into_iter().chain(' '..='~').collect();
    assert_eq!(paper, once.repeat(2));
}

#[test]
fn a_message_passes_no_control_character() {
    let run = Scratch::default().run("gpm \x1b[2J");
    assert!(!run.fails(2, "cannot read").stderr.contains('\x1b'));
}

/// A program that prints for ever, and has begun to.
fn printing(scratch: &Scratch) -> Child {
    let mut child = Command::new(env!("CARGO_BIN_EXE_e903"))
        .args([
            "run",
            "program.scb",
            "--enter",
            "35",
            "--output-limit",
            "4000000000",
        ])
        .current_dir(scratch.path(""))
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    child
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = with_program(ENDLESS);
    let mut child = printing(&scratch);
    child.stdout = None;
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_the_machine_and_gives_its_address() {
    let scratch = with_program(ENDLESS);
    let child = printing(&scratch);
    crate::support::signal("INT", child.id());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(3));
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(
        message.starts_with("error: interrupted, at address 3"),
        "{message}"
    );
}

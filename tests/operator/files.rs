//! No way of naming an output, and no signal, loses a file or leaves one behind.

use std::fs;
use std::io::Read;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::process::{Command, Stdio};

use crate::support::{Run, Scratch, root, signal};

const E903: &str = env!("CARGO_BIN_EXE_e903");

/// Punches and prints one row, and then counts for ever.
const ENDLESS: &str = "^32 4 +65 15 6144 15 6148 LOOP 10 100 8 LOOP\n";

fn with_source() -> Scratch {
    let scratch = Scratch::default();
    scratch
        .write("a.sir", ENDLESS)
        .run("asm a.sir -o a.scb")
        .success();
    scratch
}

/// Runs a shell command in the folder, with `e903` standing for the binary.
fn shell(scratch: &Scratch, line: &str) -> Run {
    let line = line.replace("e903", &format!("'{E903}'"));
    let output = Command::new("sh")
        .args(["-c", &line])
        .current_dir(scratch.path(""))
        .output()
        .unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

fn names(scratch: &Scratch) -> Vec<String> {
    let entries = fs::read_dir(scratch.path("")).unwrap();
    let mut names: Vec<_> = entries
        .map(|e| e.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn an_output_that_is_an_open_descriptor_is_added_to() {
    let scratch = with_source();
    let listing = scratch.run("asm a.sir --listing -").success();
    for output in [
        "/dev/stdout >> log",
        "/dev/stderr 2>> log",
        "/dev/fd/3 3>> log",
        "log >> log",
    ] {
        shell(
            scratch.write("log", "keep\n"),
            &format!("e903 asm a.sir --listing {output}"),
        )
        .success();
        assert_eq!(scratch.text("log"), format!("keep\n{listing}"), "{output}");
    }
    shell(&scratch, "echo hi | e903 gpm --stats /dev/stdout > f").success();
    assert!(scratch.text("f").starts_with("hi\n{\n  \"instructions\""));
}

#[test]
fn links_are_written_through_and_stay_links() {
    let scratch = with_source();
    symlink("sub/target.scb", scratch.path("dangling.scb")).unwrap();
    scratch
        .write("sub/other", "")
        .run("asm a.sir -o dangling.scb")
        .success();
    assert!(scratch.path("dangling.scb").is_symlink());
    assert_eq!(scratch.bytes("sub/target.scb"), scratch.bytes("a.scb"));

    for old in [&b"short"[..], &[7; 9000]] {
        let _ = fs::remove_file(scratch.path("two.scb"));
        fs::hard_link(
            scratch.write("one.scb", old).path("one.scb"),
            scratch.path("two.scb"),
        )
        .unwrap();
        scratch.run("asm a.sir -o one.scb").success();
        assert_eq!(scratch.bytes("two.scb"), scratch.bytes("a.scb"));
    }

    fs::hard_link(scratch.path("a.sir"), scratch.path("same.scb")).unwrap();
    scratch.run("asm a.sir -o same.scb").fails(2, "an input");
    symlink("circle.scb", scratch.path("circle.scb")).unwrap();
    scratch.run("asm a.sir -o circle.scb").fails(2, "circle");
}

#[test]
fn a_file_keeps_its_owner_and_mode_and_needs_no_writable_folder() {
    let scratch = with_source();
    let path = scratch.write("shut/out.scb", "old").path("shut/out.scb");
    fs::set_permissions(&path, fs::Permissions::from_mode(0o666)).unwrap();
    // Only the superuser can give a file away, and only another user is stopped by a folder's mode.
    let _ = chown(&path, Some(4321), Some(4321));
    let shut = |mode| fs::set_permissions(scratch.path("shut"), fs::Permissions::from_mode(mode));
    shut(0o555).unwrap();
    let facts = || {
        path.metadata()
            .map(|file| (file.uid(), file.gid(), file.mode()))
            .unwrap()
    };
    let before = facts();
    let run = scratch.run("asm a.sir -o shut/out.scb");
    shut(0o755).unwrap();
    run.success();
    assert_eq!(
        (facts(), scratch.bytes("shut/out.scb")),
        (before, scratch.bytes("a.scb"))
    );
}

#[test]
fn standard_output_may_not_be_an_input() {
    let scratch = with_source();
    for line in [
        "gpm f >> f",
        "ml1 < f >> f",
        "algebra f >> f",
        "asm - -o f < f",
        "tape info f >> f",
    ] {
        shell(scratch.write("f", "text\n"), &format!("e903 {line}")).fails(2, "an input");
        assert_eq!(scratch.text("f"), "text\n", "{line}");
    }
}

#[test]
fn every_signal_keeps_the_outputs_and_leaves_nothing_else() {
    let outputs = "--trace t.txt --stats s.json";
    let running = format!("run a.scb --real-time --punch o.raw {outputs} --enter 32");
    // The second is blocked in a read of its standard input, which stays open.
    for (line, made) in [
        (running, &["o.raw"][..]),
        (format!("algebra {outputs}"), &[]),
    ] {
        for name in ["INT", "TERM", "HUP"] {
            let scratch = with_source();
            let mut command = Command::new(E903);
            command.args(line.split(' ')).current_dir(scratch.path(""));
            command
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::null());
            let mut child = command.spawn().unwrap();
            let _open = child.stdin.take();
            child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
            signal(name, child.id());
            assert_eq!(child.wait().unwrap().code(), Some(3), "{name}: {line}");
            assert_eq!(
                names(&scratch),
                [&["a.scb", "a.sir"], made, &["s.json", "t.txt"]].concat()
            );
            assert_eq!(scratch.json("s.json")["stop"]["reason"], "interrupted");
        }
    }
}

#[test]
fn a_kept_tape_never_displaces_a_file_of_the_users() {
    let scratch = Scratch::default();
    let source = fs::read_to_string(root("lowl/algebra.lowl")).unwrap();
    let translate = |source: &str| {
        scratch
            .write("p.lowl", source)
            .run("lowl translate p.lowl --keep k")
    };
    scratch.write("k/program.sir", "MINE");
    translate(&source).fails(0, "k/program.new.sir");
    translate(&source.replace("VALUES=", "VALUEZ=")).success();
    assert_eq!(scratch.text("k/program.sir"), "MINE");
    assert!(scratch.text("k/source.lowl").contains("VALUEZ="));
    assert!(!scratch.path("k/program.new-2.sir").exists());

    scratch.write("k/source.lowl", "EDITED");
    translate(&source).fails(0, "k/source.new.lowl");
    assert_eq!(scratch.text("k/source.lowl"), "EDITED");
}

//! Which files a script finds, and which it may change.

use crate::script::{COPY, obey_in};
use crate::support::Scratch;

/// A folder of scripts beside a folder of masters, for running from the first.
fn archive() -> Scratch {
    let scratch = Scratch::default();
    scratch.write("Masters/Text(1).900", "MASTER\n");
    scratch.write("scripts/old.txt", "OLD\n");
    scratch
}

fn obey_among_scripts(
    scratch: &Scratch,
    options: &[&str],
    script: &str,
) -> assert_cmd::assert::Assert {
    scratch.write("scripts/test.dat", script);
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_e903"));
    command
        .current_dir(scratch.path("scripts"))
        .args(["script", "test.dat"]);
    command.args(options).write_stdin("").assert()
}

#[test]
fn names_match_in_any_case_with_either_slash_from_the_scripts_folder() {
    let scratch = archive();
    scratch.write("Masters/Sub Script.dat", "print %1\necho %0 %2 %3 100%");
    let script = "print ..\\MASTERS\\text(1).900\ndo \"../masters/SUB SCRIPT\" OLD.TXT x\n\
                  cd ../MASTERS\nprint TEXT(1).900";
    scratch.write("scripts/test.dat", script);
    assert_eq!(
        scratch.run("script scripts/test.dat").success(),
        "MASTER\nOLD\n../masters/SUB SCRIPT.DAT x %3 100%\nMASTER\n"
    );
}

#[test]
fn a_file_is_replaced_under_the_name_that_it_has() {
    let scratch = archive();
    let script = format!("{COPY}at ptr inline\nNEW\n<!!>\nat ptp file OLD.TXT\nj 8\nde ptp\nls");
    obey_among_scripts(&scratch, &[], &script)
        .success()
        .stdout("old.txt\ntest.dat\n");
    assert_eq!(scratch.text("scripts/old.txt"), "NEW\n");
}

#[test]
fn a_change_elsewhere_is_refused_whatever_the_command() {
    let scratch = archive();
    let master = "../Masters/Text(1).900";
    for command in [
        format!("delete {master}"),
        format!("at ptp file {master}"),
        format!("reverse {master}"),
        format!("leg {master} TITLE"),
        format!("du 100 {master}"),
        format!("das {master}"),
        format!("tobinary {master}"),
        format!(
            "delete \"{}\"",
            scratch.path("Masters/Text(1).900").display()
        ),
        "cd ../Masters\ndelete Text(1).900".to_owned(),
        "delete absent/../../Masters/Text(1).900".to_owned(),
    ] {
        let script = format!("nonstop on\n{command}\necho never");
        let run = obey_among_scripts(&scratch, &[], &script)
            .code(2)
            .stdout("");
        let said = String::from_utf8_lossy(&run.get_output().stderr).into_owned();
        assert!(
            said.contains("refusing to change") && said.contains("--overlay"),
            "{said}"
        );
        assert_eq!(scratch.text("Masters/Text(1).900"), "MASTER\n");
        assert_eq!(scratch.path("Masters").read_dir().unwrap().count(), 1);
    }
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_a_change_elsewhere() {
    let scratch = archive();
    let link = |to, from| std::os::unix::fs::symlink(scratch.path(to), scratch.path(from)).unwrap();
    link("Masters", "scripts/folder");
    link("Masters/Text(1).900", "scripts/file.900");
    for command in [
        "delete folder/Text(1).900",
        "reverse file.900",
        "du 9 folder/new",
    ] {
        obey_among_scripts(&scratch, &[], command).code(2);
    }
    obey_among_scripts(&scratch, &["--overlay", "../out"], "reverse file.900").success();
    assert_eq!(scratch.text("Masters/Text(1).900"), "MASTER\n");
}

#[test]
fn an_overlay_takes_every_change_and_the_script_sees_them() {
    let scratch = archive();
    let script = format!(
        "{COPY}at ptr inline\nNEW\n<!!>\nat ptp file ../masters/text(1).900\nj 8\nde ptp\n\
         print ../MASTERS/TEXT(1).900\nrewind\nat ptp file Made.txt\nj 8\nde ptp\nprint MADE.TXT\n\
         delete OLD.TXT\nls\nnonstop off\nprint old.txt"
    );
    obey_among_scripts(&scratch, &["--overlay", "../out"], &script)
        .code(2)
        .stdout("NEW\nNEW\nMade.txt\ntest.dat\n");
    assert_eq!(scratch.text("Masters/Text(1).900"), "MASTER\n");
    assert_eq!(scratch.text("scripts/old.txt"), "OLD\n");
    assert!(!scratch.path("scripts/Made.txt").exists());
    assert_eq!(scratch.text("out/Made.txt"), "NEW\n");

    // The next script finds what was written, and what was deleted is back.
    let script = "print ../Masters/Text(1).900\nprint old.txt";
    obey_among_scripts(&scratch, &["--overlay", "../out"], script)
        .success()
        .stdout("NEW\nOLD\n");
}

#[test]
fn a_failed_run_replaces_no_file() {
    let scratch = Scratch::default();
    scratch.write("out.txt", "PRECIOUS\n");
    let script = format!("{COPY}at ptr inline\nHALF\n<!!>\nat ptp file out.txt\nj 8\nst 100");
    obey_in(&scratch, "", &script).fails(1, "out.txt is left as it was");
    assert_eq!(scratch.text("out.txt"), "PRECIOUS\n");
    assert_eq!(scratch.text("out.unfinished.txt"), "HALF\n");
}

#[test]
fn a_script_is_never_an_output() {
    let scratch = Scratch::default();
    obey_in(&scratch, "", "at ptp file TEST.DAT").fails(2, "the script being obeyed");
    obey_in(&scratch, "--plot test.dat", "c").fails(2, "both an output and an input");
    assert_eq!(scratch.text("test.dat"), "c");
}

#[test]
fn deleting_removes_the_file_and_says_if_there_was_none() {
    let scratch = Scratch::default();
    scratch.write("gone.bin", "1");
    let run = obey_in(
        &scratch,
        "",
        "delete GONE.BIN\ndelete gone.bin\nat ptp x.bin\ndelete x.bin",
    );
    assert_eq!(
        run.stderr,
        "note: test.dat:2: there is no gone.bin to delete\n"
    );
    assert_eq!(run.status, 0);
    assert!(!scratch.path("gone.bin").exists() && !scratch.path("x.bin").exists());
}

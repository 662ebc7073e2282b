//! Saving and restoring.

use crate::support::{Scratch, root};

fn case(extension: &str) -> String {
    let path = root("tests/cases/ambitg/24-save").with_extension(extension);
    std::fs::read_to_string(path).unwrap()
}

/// A folder in which the case has been run, and has saved its status in `tape`.
fn saved(tape: &str) -> Scratch {
    let scratch = Scratch::default();
    scratch.write("a.ambit", case("ambit"));
    let run = scratch.pipe(&format!("ambitg a.ambit --save {tape}"), case("in"));
    assert_eq!(run.success(), case("out"));
    scratch
}

#[test]
fn a_restored_run_goes_on_from_the_same_place() {
    for tape in ["status", "status.txt"] {
        let run = saved(tape).run(&format!("ambitg --restore {tape} a.ambit"));
        assert_eq!(run.success(), case("restored"));
    }
}

#[test]
fn a_status_of_version_1_is_still_read() {
    let scratch = Scratch::default();
    let tape = root("tests/cases/ambitg/status-1.txt");
    let run = scratch.e903(
        &["ambitg", "--restore", tape.to_str().unwrap()],
        "pair x/car\n",
    );
    assert!(run.success().ends_with("pair x:\n\tcar/integer 7\n"));
}

#[test]
fn a_status_may_be_saved_again_over_itself_and_only_the_last_is_kept() {
    let scratch = saved("status.txt");
    let typed = "/S\nyes\n/s var sum/is/integer 9\n/S\nno\n";
    let both = "ambitg a.ambit --restore status.txt --save status.txt";
    scratch.pipe(both, typed).success();
    assert_eq!(scratch.text("status.txt").matches("STATUS").count(), 1);
    let paper = scratch
        .pipe("ambitg --restore status.txt", "var sum\n")
        .success();
    assert!(paper.ends_with("is/integer 9\n"), "{paper}");
}

#[test]
fn a_run_that_saves_nothing_leaves_the_file_alone() {
    let scratch = Scratch::default();
    scratch.write("a.ambit", "-start-\n").write("status", "old");
    scratch.run("ambitg a.ambit --save status").success();
    assert_eq!(scratch.text("status"), "old");
}

#[test]
fn a_damaged_status_is_refused() {
    let scratch = saved("status.txt");
    let status = scratch.text("status.txt");
    let lines: Vec<&str> = status.split_inclusive('\n').collect();
    let mut changed = status.clone().into_bytes();
    changed[status.len() - 20] ^= 1;
    for tape in [
        Vec::new(),
        case("ambit").into(),
        status.replace("STATUS 1", "STATUS 2").into(),
        lines[..40].concat().into(),
        [&lines[..40], &lines[41..]].concat().concat().into(),
        changed,
    ] {
        scratch.write("bad.txt", tape);
        let run = scratch.run("ambitg --restore bad.txt a.ambit");
        run.fails(
            1,
            "AMBIT/G Error: The tape is not a saved AMBIT/G status.\n",
        );
    }
}

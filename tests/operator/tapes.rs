//! `e903 tapes`, and the help that every command gives.

use std::fs;

use crate::support::{Scratch, e903, root};

#[test]
fn no_built_in_tape_is_stale() {
    let run = e903(&["tapes", "--check"], "");
    assert_eq!(
        run.status, 0,
        "run `cargo run -- tapes --rebuild`\n{}{}",
        run.stdout, run.stderr
    );
}

#[test]
fn every_tape_is_listed() {
    let list = e903(&["tapes"], "").success();
    let name = |line: &str| format!("{}.scb", line.split(' ').next().unwrap());
    let mut listed: Vec<String> = list.lines().map(name).collect();
    let files = fs::read_dir(root("tapes")).unwrap();
    let files = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let mut present: Vec<String> = files.filter(|name| name.ends_with(".scb")).collect();
    listed.sort();
    present.sort();
    assert_eq!(listed, present);
}

#[test]
fn the_sources_can_be_written_out_changed_and_rebuilt() {
    let scratch = Scratch::default();
    scratch
        .run("tapes --rebuild")
        .fails(2, "`e903 tapes --output`");
    scratch.run("tapes --output .").success();
    let changed = scratch
        .text("sir/gpm/identify.sir")
        .replace("\\903", "\\OUR");
    scratch.write("sir/gpm/identify.sir", &changed);

    scratch
        .run("tapes --output .")
        .fails(2, "identify.sir differs");
    assert_eq!(scratch.text("sir/gpm/identify.sir"), changed);
    let check = scratch.run("tapes --check gpm");
    assert_eq!(
        (check.status, &*check.stdout),
        (1, "tapes/gpm.scb: stale\n")
    );
    assert!(
        scratch
            .run("run tapes/gpm.scb")
            .success()
            .starts_with("903 GPM")
    );
    scratch.run("tapes --rebuild gpm").success();
    assert!(
        scratch
            .run("run tapes/gpm.scb")
            .success()
            .starts_with("OUR GPM")
    );
}

#[test]
fn a_symbol_table_is_checked_and_rebuilt_with_its_tape_but_may_be_missing() {
    let scratch = Scratch::default();
    scratch.run("tapes --output .").success();
    let table = scratch.text("symbols/algebra.txt");
    scratch.write("symbols/algebra.txt", table.replace("BEGIN", "ONSET"));
    let check = scratch.run("tapes --check algebra");
    let stale = "tapes/algebra.scb: up to date\nsymbols/algebra.txt: stale\n";
    assert_eq!((check.status, &*check.stdout), (1, stale));

    fs::remove_dir_all(scratch.path("symbols")).unwrap();
    let check = scratch.run("tapes --check algebra").success();
    assert_eq!(check, "tapes/algebra.scb: up to date\n");
    scratch.run("tapes --rebuild algebra").success();
    assert_eq!(scratch.text("symbols/algebra.txt"), table);
}

#[test]
fn a_recipe_that_fails_keeps_its_tape_and_does_not_stop_the_others() {
    let scratch = Scratch::default();
    scratch.run("tapes --output .").success();
    let tape = scratch.bytes("tapes/gpm.scb");
    scratch
        .write("sir/gpm/identify.sir", "99 99\n")
        .write("tapes/pass1.scb", "");
    let run = scratch
        .run("tapes --rebuild gpm pass1")
        .fails(1, "sir/gpm/identify.sir:1");
    assert_eq!(
        run.stdout,
        "tapes/gpm.scb: failed\ntapes/pass1.scb: rebuilt\n"
    );
    assert_eq!(scratch.bytes("tapes/gpm.scb"), tape);
}

/// The command and all those below it, each with its help.
fn helps(command: &[&str]) -> Vec<(String, String)> {
    let help = e903(&[command, &["--help"]].concat(), "").success();
    let list = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let list = list.take_while(|line| !line.is_empty());
    let names = list.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let below = names.filter(|&name| !name.is_empty() && name != "help");
    let mut all: Vec<_> = below
        .flat_map(|name| helps(&[command, &[name]].concat()))
        .collect();
    all.push((command.join(" "), help));
    all
}

#[test]
fn every_command_has_an_example_a_man_page_and_completions() {
    let scratch = Scratch::default();
    scratch.run("man --output man").success();
    let completions = scratch.run("completions bash").success();
    let helps = helps(&[]);
    assert!(helps.iter().any(|(command, _)| command == "tape info"));
    for (command, help) in helps {
        let invocation = format!("e903 {command}").trim_end().to_owned();
        let (_, examples) = help.split_once("\nExample").expect(&invocation);
        assert!(examples.contains(&invocation), "{invocation}");
        let page = format!("man/{}.1", invocation.replace(' ', "-"));
        assert!(scratch.text(&page).contains(".SH SYNOPSIS"), "{page}");
        assert!(
            completions.contains(command.rsplit(' ').next().unwrap()),
            "{command}"
        );
    }
}

//! `docs/reference/operating.md` is complete, and its LOWL procedure serves for a real program.

use std::fs;

use elliott903::catalogue;

use crate::sir::on_the_903::load;
use crate::support::{Scratch, e903, root};

fn section(heading: &str) -> String {
    let page = fs::read_to_string(root("docs/reference/operating.md")).unwrap();
    let found = page
        .split("\n## ")
        .find(|part| part.lines().next() == Some(heading));
    found
        .unwrap_or_else(|| panic!("no section {heading}"))
        .to_owned()
}

#[test]
fn every_entry_and_stop_of_every_tape_is_given() {
    for name in catalogue::names() {
        let text = section(name);
        let numbers: Vec<&str> = text.split(|c: char| !c.is_ascii_digit()).collect();
        let description = e903(&["tapes", name], "").success();
        let mut checked = 0;
        for line in description.lines() {
            if let ["entry" | "stop", address, ..] = line.split_whitespace().collect::<Vec<_>>()[..]
            {
                assert!(numbers.contains(&address), "{name}: {line}");
                checked += 1;
            }
        }
        assert!(checked >= 2, "{description}");
    }
}

#[test]
fn the_lowl_procedure_makes_algebra_with_run_steps_alone() {
    let scratch = Scratch::default();
    let source = root("lowl/algebra.lowl");
    let translate = [
        "lowl",
        "translate",
        source.to_str().unwrap(),
        "--keep",
        "kept",
    ];
    scratch.e903(&translate, "").success();
    scratch.write("tick.lowl", scratch.bytes("kept/source.lowl"));
    scratch.write("runtime.txt", scratch.bytes("kept/runtime.gpm"));

    let procedure = section("From LOWL to a running program");
    let steps: Vec<&str> = procedure
        .lines()
        .filter_map(|line| line.strip_prefix("$ e903 "))
        .collect();
    assert!(steps.len() == 4 && steps.iter().all(|step| step.starts_with("run ")));
    for step in &steps[..3] {
        scratch.run(step).success();
    }
    let shipped = catalogue::tape("algebra").unwrap();
    assert_eq!(load(&scratch.bytes("tick.scb")), load(shipped.rows()));

    let dialogue = "F T\nTRY T\n<! Halt !>";
    let paper = scratch
        .write("typed.in", dialogue)
        .run("run tick.scb --keyboard typed.in --enter 8");
    assert!(paper.success().contains("= T"));
}

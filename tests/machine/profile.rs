//! `--profile`.

use crate::support::Scratch;

const PROGRAM: &str = "\
START 4 -100
      5 COUNT
LOOP  10 COUNT
      4 COUNT
      9 LOOP
SEND  15 6144
      15 6144
DONE  8 DONE
COUNT +0
%
";

/// A folder with the program and its tape, which is entered at 8.
fn assembled() -> Scratch {
    let scratch = Scratch::default();
    scratch.write("count.sir", format!("^8\n{PROGRAM}"));
    scratch.run("asm count.sir -o count.scb").success();
    scratch
}

/// The fields of the row that begins with `first`, but for its share of the time.
#[track_caller]
fn row<'a>(table: &'a str, first: &str) -> Vec<&'a str> {
    let mut rows = table.lines().map(|line| line.split_whitespace());
    let found = rows.find(|fields| fields.clone().next() == Some(first));
    let fields = found.unwrap_or_else(|| panic!("no {first} in:\n{table}"));
    fields.filter(|field| !field.ends_with('%')).collect()
}

#[test]
fn time_is_charged_to_the_labels_of_the_source_beside_the_tape() {
    let scratch = assembled();
    let run = scratch.run("run count.scb --punch out.raw --enter 8 --profile --stats s.json");
    assert_eq!(
        row(&run.stderr, "LOOP")[1..],
        ["10-12", "100", "300", "7.4", "0.0"]
    );
    assert_eq!(
        row(&run.stderr, "SEND")[1..],
        ["13-14", "1", "2", "0.0", "9.0"]
    );
    let instructions = scratch.json("s.json")["instructions"].to_string();
    assert_eq!(row(&run.stderr, "total")[1], instructions);
}

#[test]
fn a_source_that_is_not_the_program_lends_no_labels_unless_the_right_one_is_named() {
    let scratch = assembled();
    scratch.write("right.sir", scratch.text("count.sir"));
    scratch.write("count.sir", format!("^10\n{PROGRAM}"));
    let command = "run count.scb --punch out.raw --enter 8 --profile=p.txt";
    scratch.run(command).success();
    assert_eq!(row(&scratch.text("p.txt"), "10-12")[1..3], ["100", "300"]);
    assert!(!scratch.text("p.txt").contains("LOOP"));

    scratch
        .run(&format!("{command} --labels right.sir"))
        .success();
    assert_eq!(row(&scratch.text("p.txt"), "LOOP")[3], "300");
}

#[test]
fn built_in_programs_bring_their_own_labels() {
    let scratch = Scratch::default();
    let run = scratch.pipe("gpm --profile=p.txt", "$DEF,A,B;$A;$A;");
    assert_eq!(run.stdout, "BB");
    assert_eq!(row(&scratch.text("p.txt"), "APPLY")[2], "3");
}

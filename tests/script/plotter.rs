//! `--plot`.

use crate::script::obey_in;
use crate::support::Scratch;

/// Lowers the pen, and draws two steps east and one north.
const CORNER: &str = "e a 32\no =15 4864\ne a 1\no =15 4864\no\ne a 4\no =15 4864\n";

fn paths(svg: &str) -> Vec<&str> {
    let starts = svg.split("<path d=\"").skip(1);
    starts.filter_map(|rest| rest.split('"').next()).collect()
}

#[test]
fn each_sheet_is_drawn_in_the_plotters_own_steps_with_north_up() {
    let scratch = Scratch::default();

    let script = format!("{CORNER}de plt\norigin 10 -5\n{CORNER}swapxy\n{CORNER}on\n{CORNER}");
    obey_in(&scratch, "--plot p.svg", &script).success();
    let svg = scratch.text("p.svg");
    assert_eq!(
        paths(&svg),
        [
            "M0 0L2 0L2 1",
            "M10 -5L12 -5L12 -4",
            "M5 10L5 12L4 12",
            "M320 160L322 160L322 161"
        ]
    );
    // The first sheet's top left corner, at (0, 1), lies just within the margins.
    assert!(
        svg.contains(r#"transform="translate(20.00 21.00) scale(1 -1)""#),
        "{svg}"
    );
}

#[test]
fn any_command_can_plot_and_a_drawing_survives_the_limit() {
    let scratch = Scratch::default();
    scratch.write("line.sir", "^8\nGO 4 +33\n15 4864\n8 GO\n%\n");
    scratch.run("asm line.sir -o line.scb").success();
    let run = scratch.run("run line.scb --enter 8 --limit 100000 --plot p.svg");
    run.fails(3, "instruction limit");
    let svg = scratch.text("p.svg");
    assert!(paths(&svg)[0].starts_with("M0 0L3"), "{svg}");
    assert!(svg.contains(r#"width="1040" height="40""#), "{svg}");
    scratch
        .run("run line.scb --enter 8 --limit 100000")
        .fails(3, "--plot FILE keeps it");
}

#[test]
fn a_failed_run_that_drew_nothing_keeps_the_old_picture() {
    let scratch = Scratch::default();
    scratch.write("p.svg", "old");
    obey_in(&scratch, "--plot p.svg", "j 8181").fails(3, "reader out of tape");
    assert_eq!(scratch.text("p.svg"), "old");
}

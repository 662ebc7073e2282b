//! What `--draw` writes.

use std::fs;

use crate::support::{Run, Scratch, files_below, root};

fn example(name: &str) -> String {
    fs::read_to_string(root(&format!("tapes/examples/ambitg/{name}.ambit"))).unwrap()
}

/// Runs a program in a folder of its own, drawing into `out`.
fn draw(program: &str, options: &[&str]) -> (Scratch, Run) {
    let scratch = Scratch::default();
    scratch.write("a.ambit", program);
    let run = scratch.e903(
        &[&["ambitg", "a.ambit", "--draw", "out"], options].concat(),
        "",
    );
    (scratch, run)
}

fn attribute(element: &str, name: &str) -> Option<f64> {
    let (_, rest) = element.split_once(&format!(" {name}=\""))?;
    rest.split('"').next()?.parse().ok()
}

/// Left, top, right and bottom.
type Area = [f64; 4];

fn boxes(svg: &str) -> Vec<Area> {
    let area = |element| {
        let [x, y, width, height] =
            ["x", "y", "width", "height"].map(|a| attribute(element, a).unwrap());
        [x, y, x + width, y + height]
    };
    svg.lines()
        .filter(|l| l.starts_with("<rect"))
        .map(area)
        .collect()
}

/// Each piece of writing, and the room that it takes in a type of fixed pitch.
fn writing(svg: &str) -> Vec<(String, Area)> {
    let piece = |element: &str| {
        let text = element.split(['>', '<']).nth(2).unwrap();
        let text = text
            .replace("&lt;", "<")
            .replace("&gt;", ">")
            .replace("&amp;", "&");
        let size = attribute(element, "font-size").unwrap_or(12.0);
        let width = text.len() as f64 * size * 0.61;
        let [x, y] = ["x", "y"].map(|name| attribute(element, name).unwrap());
        let left = match (element.contains("\"middle\""), element.contains("\"end\"")) {
            (true, _) => x - width / 2.0,
            (_, true) => x - width,
            _ => x,
        };
        (text, [left, y - size * 0.76, left + width, y + size * 0.2])
    };
    svg.lines()
        .filter(|l| l.starts_with("<text"))
        .map(piece)
        .collect()
}

fn words(svg: &str) -> Vec<String> {
    writing(svg).into_iter().map(|(text, _)| text).collect()
}

fn overlap(a: Area, b: Area) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
}

fn holds(outer: Area, inner: Area) -> bool {
    outer[0] <= inner[0] && outer[1] <= inner[1] && inner[2] <= outer[2] && inner[3] <= outer[3]
}

#[test]
fn no_box_or_label_overlaps_another_or_leaves_the_picture() {
    for (name, paper) in [
        ("reverse", "WARTS\n"),
        ("tree-sort", "0123456789\n"),
        ("collector", "fgh\n"),
    ] {
        let (scratch, run) = draw(&example(name), &["--frames", "--max-frames", "60"]);
        assert_eq!(run.success(), paper);
        let pictures = files_below(&scratch.path("out"), "svg");
        assert!(pictures.len() > 20, "{name}");
        for path in pictures {
            let svg = fs::read_to_string(&path).unwrap();
            let [width, height] = ["width", "height"].map(|name| attribute(&svg, name).unwrap());
            let (boxes, writing) = (boxes(&svg), writing(&svg));
            for (n, &area) in boxes.iter().enumerate() {
                assert!(holds([0.0, 0.0, width, height], area), "{path:?}");
                assert!(!boxes[..n].iter().any(|&b| overlap(area, b)), "{path:?}");
            }
            for (n, (text, area)) in writing.iter().enumerate() {
                let straddles = |&b: &Area| overlap(*area, b) && !holds(b, *area);
                assert!(
                    holds([0.0, 0.0, width, height], *area),
                    "{text} in {path:?}"
                );
                assert!(!boxes.iter().any(straddles), "{text} in {path:?}");
                assert!(
                    !writing[..n].iter().any(|w| overlap(*area, w.1)),
                    "{text} in {path:?}"
                );
            }
        }
    }
}

#[test]
fn each_frame_of_a_reversal_swings_three_links_and_moves_no_node() {
    let (scratch, _) = draw(&example("reverse"), &["--frames"]);
    let frame = |n: u32| scratch.text(&format!("out/frame-{n:04}.svg"));
    let double_lines = |n| frame(n).matches("stroke-width=\"4.4\"").count();
    assert_eq!(
        (1..=7).map(double_lines).collect::<Vec<_>>(),
        [0, 3, 3, 3, 3, 3, 0]
    );
    assert_eq!(words(&frame(7))[0], "7: rule move failed");
    for n in 2..=15 {
        assert_eq!(boxes(&frame(n)), boxes(&frame(1)), "frame {n}");
    }
    assert!(!scratch.path("out/frame-0016.svg").exists());
}

#[test]
fn the_pictures_in_the_manual_are_those_that_are_drawn() {
    let mut compared = 0;
    let one_frame = [
        "--frames",
        "--first-frame=90",
        "--max-frames=1",
        "--from=var root",
    ];
    let all = &one_frame[..1];
    for (name, options) in [
        ("reverse", all),
        ("tree-sort", &one_frame),
        ("collector", all),
    ] {
        let (scratch, _) = draw(&example(name), options);
        for path in files_below(&root("docs/pictures"), "svg") {
            let file = path.file_name().unwrap().to_str().unwrap();
            if let Some(picture) = file.strip_prefix(&format!("ambitg-{name}-")) {
                let drawn = scratch.text(&format!("out/{picture}"));
                assert!(
                    drawn == fs::read_to_string(&path).unwrap(),
                    "{file} is stale"
                );
                compared += 1;
            }
        }
    }
    assert!(compared >= 6);
}

#[test]
fn a_rule_has_a_line_for_each_mode_and_a_spur_for_a_box_that_names_a_link() {
    let program = "-page-; -rule- r r; a cell x; b; c cell?; n; q; ---
        a next b; b value? c; a value c; b value n; (a, b) :n! (c, a); -endrule-; -start-\n";
    let (scratch, _) = draw(program, &["--dot"]);
    let dot = scratch.text("out/rule-r.dot");
    let count = |text| dot.matches(text).count();
    assert_eq!(
        [
            count("dashed"),
            count("black:invis:black"),
            count("arrowhead=dot")
        ],
        [2, 4, 1]
    );
    assert_eq!(
        [count("\"cell?\""), count("\"type\""), count("label=\"2\"")],
        [1, 0, 2]
    );
}

#[test]
fn a_picture_that_is_cut_says_so() {
    let (scratch, run) = draw(&example("reverse"), &["--max-nodes", "3"]);
    for (file, note) in [
        (
            "data.svg",
            "cut: only 3 of the 8 nodes that can be reached are drawn",
        ),
        ("flow.svg", "cut: only 3 of the 4 rules are drawn"),
        ("rule-move.svg", "cut: only 3 of the 7 links are drawn"),
    ] {
        assert!(words(&scratch.text(&format!("out/{file}"))).contains(&note.to_owned()));
        assert!(run.stderr.contains(&format!("{file} is {note}")), "{run:?}");
    }
}

#[test]
fn the_data_is_drawn_from_the_chosen_nodes() {
    let (scratch, run) = draw(&example("reverse"), &["--load-only", "--from", "var done"]);
    assert_eq!(run.success(), "");
    let shown = words(&scratch.text("out/data.svg")).join(" ");
    assert_eq!(shown, "data var done is item nil next * letter *");
    let (_, run) = draw(&example("reverse"), &["--from", "var dune"]);
    run.fails(2, "--from \"var dune\" is no node");
}

#[test]
fn names_stay_text_and_lead_out_of_no_folder() {
    let program = r#"-page-; a cell <b>&"\N; -rule- r ..$/..$/x; -endrule-
        -rule- r ..$/..$/X; -endrule-; -start-"#;
    let (scratch, run) = draw(program, &[]);
    run.success();
    let svg = scratch.text("out/data.svg");
    assert!(svg.contains(r#">&lt;b&gt;&amp;"\N</text>"#), "{svg}");
    assert_eq!(files_below(&scratch.path("out"), "svg").len(), 4);
    assert!(scratch.path("out/rule-______x.svg").exists());
    let dot = draw(program, &["--dot"]).0.text("out/data.dot");
    assert!(dot.contains(r#"label="cell\n<b>&amp;\"\\N""#), "{dot}");
}

#[test]
fn a_failed_run_is_drawn_beside_the_old_pictures() {
    let (scratch, _) = draw(&example("reverse"), &[]);
    let old = scratch.text("out/data.svg");
    scratch.write("a.ambit", "-page-; a cell x; -start- error\n");
    scratch
        .run("ambitg a.ambit --draw out")
        .fails(1, "user-detected");
    assert_eq!(scratch.text("out/data.svg"), old);
    assert_eq!(
        words(&scratch.text("out/data.partial.svg"))[1..3],
        ["cell", "x"]
    );
}

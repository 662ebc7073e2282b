//! How the results are shown, and what is refused.

use crate::support::Scratch;
use crate::transput::runs;

#[test]
fn csv_has_the_figures_of_json() {
    let scratch = Scratch::default();
    let options = "--reads 4,8 --punches 1..3 --cycles 3 --queue 2,9";
    let csv = scratch.run(&format!("transput --csv {options}")).success();
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let runs = runs(&scratch, options);
    assert_eq!((runs.len(), rows.len() - 1), (2 * 3 * 7, runs.len()));
    for (run, row) in runs.iter().zip(&rows[1..]) {
        assert_eq!(run.as_object().unwrap().len(), row.len());
        for (&key, &field) in rows[0].iter().zip(row) {
            let value = run[key].to_string().replace("null", "");
            assert_eq!(field.trim_matches('"'), value.trim_matches('"'), "{key}");
        }
    }
}

/// The cells of the lanes of this name.
fn lanes(text: &str, name: &str) -> Vec<Vec<char>> {
    let named = text
        .lines()
        .filter(|line| line.starts_with(&format!("  {name} ")));
    named
        .map(|line| line.split('|').nth(1).unwrap().chars().collect())
        .collect()
}

#[test]
fn the_timeline_shows_the_devices_taking_turns_until_there_is_a_queue() {
    let line =
        "transput --reads 135 --punches 60 --queue 200 --cycles 10 --strategy unbuffered,input";
    let text = Scratch::default().run(line).success();
    let (reader, punch) = (lanes(&text, "reader"), lanes(&text, "punch"));
    let together = |run: usize| {
        let cells = reader[run].iter().zip(&punch[run]);
        cells.filter(|&cell| cell == (&'█', &'█')).count()
    };
    assert!(together(0) == 0 && together(1) > 40, "{text}");
}

#[test]
fn one_case_is_drawn_as_timelines_and_a_sweep_as_a_chart() {
    let scratch = Scratch::default();
    let svg = |options| {
        scratch
            .run(&format!("transput --cycles 4 --svg t.svg {options}"))
            .success();
        scratch.text("t.svg")
    };
    let timelines = svg("--reads 20");
    assert_eq!(timelines.matches(">held up<").count(), 4);
    let chart = svg("--reads 10..50:10 --punches 5,20");
    assert_eq!(chart.matches(">rows read in a cycle, n<").count(), 2);
    assert_eq!(chart.matches("<circle").count(), 2 * 4 * (5 + 1));
    let queues = svg("--queue 1,2,4,8,16,32,64");
    assert!(queues.contains(">length of the queue, in rows<"));
    for picture in [timelines, chart, queues] {
        assert!(!picture.contains("NaN") && !picture.contains("inf"));
    }
}

#[test]
fn a_file_name_stays_text() {
    let scratch = Scratch::default();
    scratch.write("=a&b,c.txt", "ONE LINE\n");
    let csv = scratch
        .run("transput --copy =a&b,c.txt --csv --svg t.svg")
        .success();
    assert!(csv.contains("\n\"Copying =a&b,c.txt\","), "{csv}");
    assert!(scratch.text("t.svg").contains(">Copying =a&amp;b,c.txt<"));
}

#[test]
fn an_empty_text_is_measured_too() {
    let scratch = Scratch::default();
    scratch.write("empty", "");
    let text = scratch.run("transput --copy empty --svg t.svg").success();
    assert!(text.contains("1 rows read, 0 punched") && !text.contains("NaN"));
}

#[test]
fn what_cannot_be_measured_is_refused() {
    let scratch = Scratch::default();
    scratch.write("a.gpm", "TEXT\n");
    for (options, words) in [
        ("--reads 0", "from 1 to 8000"),
        ("--reads 5 --gpm a.gpm", "cannot be used with"),
        ("--reads 1..1000 --punches 1..1000", "give a step"),
        ("--reads 8000 --cycles 1000", "too long to measure"),
        ("--queue 8000", "no room in 8K"),
        ("--queue 4200 --strategy both", "no room in 8K"),
        ("--punch-ms 0", "milliseconds"),
        ("--power-down 3", "two numbers"),
        ("--gpm none.gpm", "none.gpm"),
        ("--gpm a.gpm --svg a.gpm", "input"),
    ] {
        scratch.run(&format!("transput {options}")).fails(2, words);
    }
    scratch.run("transput --limit 10000").fails(3, "limit");
}

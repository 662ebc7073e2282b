//! What is measured.

use crate::support::Scratch;
use crate::transput::{figures, runs};

#[test]
fn the_input_queue_saves_27_per_cent_on_lines_of_60() {
    for workload in ["", "--reads 60 --punches 60"] {
        let saved = figures(&format!("{workload} --strategy input"), "saved");
        assert!((0.27..0.293).contains(&saved[0]), "{workload}: {saved:?}");
    }
}

#[test]
fn unbuffered_bursts_take_the_reports_time_or_else_the_bound() {
    for (reads, punches, cycle) in [
        (60, 60, 763.0),
        (10, 10, 113.0),
        (20, 5, 108.0),
        (72, 30, 541.0),
        (5, 2, 21.0),
        (3, 2, 18.0),
        (1, 1, 9.0),
    ] {
        let options = format!("--reads {reads} --punches {punches} --strategy unbuffered");
        let measured = figures(&options, "cycle_ms")[0];
        assert!(
            (cycle..cycle + 1.0).contains(&measured),
            "{options}: {measured}"
        );
    }
}

#[test]
fn the_formulas_follow_the_speeds_and_no_run_beats_the_bound() {
    let options = "--reads 12 --punches 5 --cycles 10 --reader-ms 2 --punch-ms 10.5";
    let (formula, bound) = (10.0 * (2.0 * 10.0 + 10.5 * 4.0), 10.0 * 10.5 * 5.0);
    assert_eq!(
        figures(options, "predicted_ms"),
        [formula, bound, bound, bound]
    );
    assert_eq!(figures(options, "bound_ms"), [bound; 4]);
    let measured = figures(options, "measured_ms");
    assert!(measured.iter().all(|&time| time > bound), "{measured:?}");
    assert!((formula..formula * 1.05).contains(&measured[0]));
}

/// No formula here knows of the processor, so only a real run can show this.
#[test]
fn with_fast_devices_the_queues_cost_more_than_they_save() {
    let options = "--reads 60 --cycles 5 --reader-ms 0.01 --punch-ms 0.01";
    let saved = figures(options, "saved");
    assert!(saved[1..].iter().all(|&saved| saved < -0.5), "{saved:?}");
    let on_a_905 = figures(&format!("{options} --model 905"), "measured_ms");
    assert!(on_a_905[0] * 4.0 < figures(options, "measured_ms")[0]);
}

#[test]
fn the_time_is_all_accounted_for() {
    for run in runs(&Scratch::default(), "--reads 30 --punches 7 --cycles 10") {
        let figure = |key: &str| run[key].as_f64().unwrap();
        let (whole, held) = (
            figure("measured_ms"),
            figure("reader_held_ms") + figure("punch_held_ms"),
        );
        let running_down = whole - figure("processor_ms") - held;
        assert!((0.0..=9.0).contains(&running_down), "{run}");
        assert_eq!((figure("reader_rows"), figure("punch_rows")), (300.0, 70.0));
        assert!((figure("punch_use") - 630.0 / whole).abs() < 1e-4);
        assert!((figure("reader_use") - 1200.0 / whole).abs() < 1e-4);
    }
}

#[test]
fn a_longer_queue_saves_more_until_it_holds_a_burst() {
    let saved = figures(
        "--reads 60 --cycles 20 --strategy input --queue 1,16,32,64,500",
        "saved",
    );
    assert!(saved[..4].is_sorted_by(|a, b| a + 0.05 < *b), "{saved:?}");
    assert!((saved[4] - saved[3]).abs() < 0.001);
}

#[test]
fn each_start_of_the_punchs_motor_costs_its_time() {
    let bursts = "--reads 1000 --punches 5 --cycles 4 --strategy unbuffered";
    let always_on = figures(bursts, "measured_ms")[0];
    for (idle, starts) in [(3, 4.0), (5, 1.0)] {
        let options = format!("{bursts} --power-down {idle},0.5");
        assert_eq!(figures(&options, "motor_starts"), [starts]);
        assert_eq!(
            figures(&options, "measured_ms"),
            [always_on + 500.0 * starts]
        );
    }
}

#[test]
fn the_gpm_is_measured_on_the_users_text_past_any_halt_code() {
    let scratch = Scratch::default();
    scratch.write("a.gpm", "$DEF,X,0123456789;<! Halt !>$X;$X;$X;\n");
    let runs = runs(&scratch, "--gpm a.gpm");
    assert_eq!(runs.len(), 4);
    for run in runs {
        assert_eq!([&run["reader_rows"], &run["punch_rows"]], [31, 32]);
    }
    scratch.write("bad.gpm", "$NONE;");
    let run = scratch.run("transput --gpm bad.gpm");
    run.fails(1, "UNDEFINED MACRO");
}

#[test]
fn both_passes_punch_under_every_strategy_what_they_punch_in_a_build() {
    let scratch = Scratch::default();
    scratch.write("p.lowl", include_str!("../cases/lowl/1-messages.lowl"));
    scratch
        .run("lowl translate p.lowl --stats s.json")
        .success();
    let phases = &scratch.json("s.json")["phases"];
    let punched = |phase: usize| phases[phase]["punch_rows"].as_u64().unwrap();
    let expected = [[punched(1); 4], [punched(3) + punched(4); 4]].concat();
    let runs = runs(&scratch, "--lowl p.lowl");
    let rows: Vec<_> = runs.iter().map(|run| run["punch_rows"].clone()).collect();
    assert_eq!(rows, expected);
}

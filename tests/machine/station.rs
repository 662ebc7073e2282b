//! Reader, punch, teleprinter and plotter: what they transfer, and how long they hold things up.

use elliott903::machine::{Machine, Point, PowerDown, ReaderMode, Select, StopReason, Stroke};
use elliott903::time::Time;

use crate::machine::{finish, machine, steps};

#[test]
fn bursts_take_the_times_of_the_reports_formula() {
    // Where 4(n − 2) + 9(m − 1) ms governs, two transfers and the jump add their 65 µs.
    for (reads, punches, micros) in [
        (60, 60, 763_065),
        (10, 10, 113_065),
        (20, 5, 108_065),
        (72, 30, 541_065),
        (5, 2, 21_065),
        (3, 2, 18_000),
        (1, 1, 9_000),
    ] {
        let orders = "15 2048,".repeat(reads) + &"15 6144,".repeat(punches) + "8 100";
        let mut machine = machine(&orders);
        machine.reader_mut().mount(vec![0; reads * 20]);
        let [settled, end] = [(); 2].map(|()| {
            steps(&mut machine, 10 * (reads + punches + 1) as u64);
            machine.now()
        });
        assert_eq!((end - settled).tenths(), micros * 100, "{reads}, {punches}");
    }
}

/// When each transfer was granted, in tenths of a microsecond.
fn granted(machine: &mut Machine) -> Vec<u64> {
    machine.settings_mut().log_transfers = true;
    finish(machine);
    let transfers = machine.take_transfers();
    transfers.iter().map(|each| each.granted.tenths()).collect()
}

#[test]
fn after_a_pause_the_reader_gives_two_rows_at_once() {
    let mut machine = machine("15 2048, 15 2048, 15 2048, 15 2048, 8 104");
    machine.reader_mut().mount([1, 2, 3, 4]);
    assert_eq!(granted(&mut machine), [0, 205, 40_000, 80_000]);
}

#[test]
fn the_punch_and_teleprinter_run_while_the_processor_computes() {
    let mut machine = machine("15 6144, 15 6148, 14 1000, 15 6144, 15 6148, 8 105");
    assert_eq!(granted(&mut machine), [0, 205, 90_000, 1_000_205]);
    let counters = machine.counters();
    assert_eq!(counters.processor.tenths(), 4 * 205 + 30_220 + 240);
    assert_eq!(counters.elapsed().tenths(), 1_000_205 + 205 + 240);
}

#[test]
fn an_idle_punch_can_be_set_to_power_down() {
    let mut machine = machine("15 6144, 15 6144, 14 2000, 14 2000, 15 6144, 8 105");
    machine.settings_mut().punch_power_down = Some(PowerDown {
        idle: Time::from_millis(2),
        run_up: Time::from_millis(500),
    });
    let third = 5_090_000 + 205 + 2 * 60_220 + 5_000_000;
    assert_eq!(granted(&mut machine), [5_000_000, 5_090_000, third]);
}

#[test]
fn input_shifts_a_by_seven_places_and_output_takes_eight_bits() {
    let mut machine = machine("15 2048, 15 2052, 15 6144, 14 8191, 15 6148, 8 105");
    machine.reader_mut().mount([0b1000_0010]);
    machine.keyboard_mut().mount([0b1000_0110]);
    finish(&mut machine);
    assert_eq!(machine.a().bits(), 0b10_0000_1100_0011);
    assert_eq!(machine.take_punched(), [0b1000_0110]);
    assert_eq!(machine.take_printed(), [0b1100_0011]);
}

#[test]
fn the_reader_modes_choose_the_tracks() {
    for (mode, value) in [
        (ReaderMode::One, 0b101_0101),
        (ReaderMode::Two, 0b011_0101),
        (ReaderMode::Three, 0b1011_0101),
    ] {
        let mut machine = machine("15 2048");
        machine.settings_mut().reader_mode = mode;
        machine.reader_mut().mount([0b1011_0101]);
        steps(&mut machine, 1);
        assert_eq!(machine.a().bits(), value, "{mode:?}");
    }
}

#[test]
fn the_select_switches_send_both_orders_to_one_device() {
    let mut machine = machine("15 2048, 15 6144, 15 6148, 15 2052");
    machine.settings_mut().select_input = Select::Teleprinter;
    machine.settings_mut().select_output = Select::Tape;
    machine.reader_mut().mount([1, 2]);
    machine.keyboard_mut().mount([65]);
    assert_eq!(steps(&mut machine, 9).reason, StopReason::KeyboardEmpty);
    assert_eq!(machine.take_punched(), [65, 65]);
}

#[test]
fn the_pen_takes_20_ms_and_a_step_3_3_and_both_together_their_sum() {
    for (code, tenths) in [(32, 200_000), (1, 33_000), (33, 233_000)] {
        let mut machine = machine(&format!("4 200, 15 4864, 15 4864, 8 103, 200: {code}"));
        finish(&mut machine);
        assert_eq!(machine.counters().held.tenths(), tenths - 205);
    }
}

#[test]
fn the_plotter_joins_steps_into_strokes_by_word_or_by_block() {
    let words = "200: 32, 1, 1, 5, 16, 8, 210: -6, 6, 200";
    let by_word = "0 210, /4 206, 15 4864, 10 1, 4 1, 9 101, 8 106";
    let by_block = "0 211, 4 212, 14 4864, 8 103";
    for program in [by_word, by_block] {
        let mut machine = machine(&format!("{program}, {words}"));
        finish(&mut machine);
        let [start, bend, end] = [(0, 0), (2, 0), (3, 1)].map(|(x, y)| Point { x, y });
        let strokes = [(start, bend), (bend, end)].map(|(from, to)| Stroke { from, to });
        assert_eq!(machine.take_plotted(), strokes);
    }
}

//! Priority levels, interrupts, and the initial instructions of a large store.

use elliott903::machine::{Level, Machine, Model, StopReason};

use crate::machine::{at, deposit, finish, fitted, machine, steps, value};

/// Drops to level 4 at 200. Each of levels 1 to 3 punches its number and terminates.
const LEVELS: &str = "15 7168, 4 110, 15 6144, 8 100, 110: 1, 2, 3, \
                      120: 15 7168, 4 111, 15 6144, 8 120, \
                      130: 15 7168, 4 112, 15 6144, 8 130, \
                      2: 121, 4: 131, 6: 200";

fn on_level_four(program: &str) -> Machine {
    let mut machine = machine(LEVELS);
    deposit(&mut machine, 200, program);
    steps(&mut machine, 1);
    assert_eq!((machine.level(), machine.s()), (Level::Four, at(200)));
    machine
}

#[test]
fn each_level_has_its_own_s_and_b() {
    let mut machine = on_level_four("0 210, 10 7, 8 202, 210: 40");
    finish(&mut machine);
    let words = [0, 1, 6, 7].map(|address| value(&machine, address));
    assert_eq!(words, [101, 0, 202, 41]);
}

#[test]
fn waiting_levels_run_in_order_of_priority() {
    let mut machine = on_level_four("8 200");
    for level in [Level::Two, Level::Three, Level::One] {
        machine.interrupt(level);
    }
    assert_eq!(finish(&mut machine), 200);
    assert_eq!(machine.take_punched(), [1, 2, 3]);
}

#[test]
fn a_level_that_is_running_takes_no_notice_of_its_interrupt() {
    let mut machine = on_level_four("8 200");
    machine.interrupt(Level::Two);
    steps(&mut machine, 1);
    machine.interrupt(Level::Two);
    finish(&mut machine);
    assert_eq!(machine.take_punched(), [2]);
}

#[test]
fn no_interrupt_is_taken_straight_after_function_0() {
    let mut machine = on_level_four("0 210, 0 210, 14 1, 8 203");
    steps(&mut machine, 1);
    machine.interrupt(Level::One);
    let mut levels = vec![machine.level()];
    for _ in 0..2 {
        steps(&mut machine, 1);
        levels.push(machine.level());
    }
    assert_eq!(levels, [Level::Four, Level::Four, Level::One]);
}

#[test]
fn a_jump_to_itself_is_no_stop_while_an_interrupt_is_due() {
    let mut machine = on_level_four("0 210, 8 201");
    steps(&mut machine, 1);
    machine.interrupt(Level::Three);
    assert_eq!(finish(&mut machine), 201);
    assert_eq!(machine.take_punched(), [3]);
}

#[test]
fn a_trace_interrupt_follows_each_instruction_of_a_lower_level() {
    let mut machine = on_level_four("10 210, 10 210, 10 210, 15 2048");
    machine.settings_mut().trace_interrupts[0] = true;
    assert_eq!(steps(&mut machine, 1000).reason, StopReason::ReaderEmpty);
    assert_eq!(machine.take_punched(), [1, 1, 1]);
    assert_eq!(value(&machine, 210), 3);
}

#[test]
fn a_jump_returns_to_level_one() {
    let mut machine = on_level_four("8 200");
    machine.jump(at(200));
    assert_eq!(machine.level(), Level::One);
}

#[test]
fn with_more_than_8k_the_initial_instructions_give_way_to_store() {
    let program = "15 7168, 6: 200, 200: 10 8180, 4 8180, 8 202";
    for (size, first, second) in [("8K", -3, -3), ("16K", 1, 2)] {
        let mut machine = fitted(Model::E903, size, program);
        finish(&mut machine);
        assert_eq!(machine.a().signed(), first, "{size}");

        deposit(&mut machine, 6, "200");
        machine.jump(at(100));
        assert_eq!(value(&machine, 8180), -3, "they come back on JUMP");
        finish(&mut machine);
        assert_eq!(machine.a().signed(), second, "the store behind is kept");
    }
}

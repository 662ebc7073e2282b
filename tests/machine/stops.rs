//! Every stop has a reason, leaves the order unobeyed, and can be resumed.

use std::ops::ControlFlow;

use elliott903::machine::{Limits, StopReason};
use elliott903::time::Time;

use crate::machine::{START, at, finish, machine, steps, value, word};

#[test]
fn a_loop_stop_is_any_jump_to_itself_and_is_counted_once() {
    for program in ["8 100", "7 100", "/8 100"] {
        let mut machine = machine(program);
        assert_eq!(finish(&mut machine), START);
        assert_eq!(machine.counters().instructions, 1);
    }
    assert_eq!(finish(&mut machine("9 100, 8 101")), START + 1);
}

#[test]
fn an_order_that_cannot_be_obeyed_has_no_effect() {
    let bad = |order| StopReason::BadOrder(word(order).into());
    for (order, reason) in [
        ("15 2048", StopReason::ReaderEmpty),
        ("/15 2050", StopReason::KeyboardEmpty),
        ("/4 8190", StopReason::MissingStore(at(8192))),
        ("/5 8191", StopReason::MissingStore(at(8193))),
        ("15 3000", bad("15 3000")),
        ("14 2048", bad("14 2048")),
    ] {
        let mut machine = machine(&format!("0 200, {order}, 200: 2"));
        let stop = steps(&mut machine, 9);
        assert_eq!((stop.reason, stop.address), (reason, at(START + 1)));
        assert_eq!((machine.q().signed(), machine.now().tenths()), (2, 285));
    }
}

#[test]
fn a_jump_into_missing_store_stops_there() {
    let stop = steps(&mut machine("0 200, /8 1, 200: 9000"), 9);
    assert_eq!(stop.reason, StopReason::MissingStore(at(9001)));
    assert_eq!(stop.address, at(9001));
}

#[test]
fn a_run_resumes_when_more_tape_is_mounted() {
    let mut machine = machine("15 2048, 15 6144, 8 100");
    for row in [3, 4] {
        machine.reader_mut().mount([row]);
        assert_eq!(steps(&mut machine, 9).reason, StopReason::ReaderEmpty);
        assert_eq!(machine.take_punched()[0] & 127, row);
    }
}

#[test]
fn limits_on_instructions_and_time_are_exact() {
    let mut machine = machine("10 200, 8 100");
    let stop = steps(&mut machine, 100_001);
    assert_eq!(stop.reason, StopReason::InstructionLimit);
    assert_eq!((stop.address, value(&machine, 200)), (at(101), 50_001));

    let until = Time::from_tenths(240 * 200_000 + 1);
    let stop = machine.run(&Limits::default().until(until));
    assert_eq!(stop.reason, StopReason::TimeLimit);
    assert_eq!(machine.counters().instructions, 200_001);
}

#[test]
fn output_is_bounded() {
    let limits = Limits::default();
    for (order, limits, reason) in [
        ("15 6144", limits.punched(5000), StopReason::PunchFull),
        (
            "15 6144",
            limits.equal_rows(5000),
            StopReason::PunchRepeating(0),
        ),
        ("15 6148", limits.printed(5000), StopReason::TeleprinterFull),
    ] {
        let mut machine = machine(&format!("{order}, 8 100"));
        assert_eq!(machine.run(&limits).reason, reason);
        assert_eq!(machine.punched().len() + machine.printed().len(), 5000);
    }
}

#[test]
fn a_hook_sees_each_step_and_can_end_the_run() {
    let mut machine = machine("4 200, 5 201, 10 202, 8 103");
    let mut seen = Vec::new();
    let stop = machine.run_with(&Limits::default(), |_, step| {
        seen.push(step.address.get());
        match step.written {
            Some(_) => ControlFlow::Break(()),
            None => ControlFlow::Continue(()),
        }
    });
    assert_eq!(
        (stop.reason, stop.address),
        (StopReason::Breakpoint, at(102))
    );
    assert_eq!(seen, [100, 101]);
}

//! Stepping back, held to the states that the machine really went through.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::Debugger;
use super::calls::{Call, in_progress};
use crate::machine::{Level, Limits, Machine, StopReason};
use crate::tape::{Tape, Telecode};
use crate::word::{Address, Instruction, Word};

/// A ring of orders at 8 that reads, types, computes, punches, prints, plots and changes level.
fn busy_machine(orders: &[(u8, u16)]) -> Machine {
    const DEVICES: [u16; 6] = [2048, 2052, 4864, 6144, 6148, 7168];
    let mut machine = Machine::default();
    let ring = orders.iter().map(|&(function, n)| match function {
        7..=9 | 15 => Instruction::new(false, 15, DEVICES[usize::from(n) % 6]),
        _ => Instruction::new(false, function, 100 + n),
    });
    for (at, order) in (8..).zip(ring.chain([Instruction::new(false, 8, 8)])) {
        machine.write(Address::new(at), order.into()).unwrap();
    }
    for at in [0, 2, 4, 6] {
        machine.write(Address::new(at), Word::wrapping(8)).unwrap();
    }
    let tape: Vec<u8> = (0..=255).cycle().take(1000).collect();
    machine.reader_mut().mount(tape.clone());
    machine.keyboard_mut().mount(tape);
    machine
}

fn run(debugger: &mut Debugger, machine: &mut Machine, count: u64) {
    debugger.run(
        machine,
        &Limits::default().instructions(count),
        &mut Default::default(),
        &mut |_| {},
    );
}

fn meddle(machine: &mut Machine, how: u8) {
    match how {
        0 => machine.set_a(Word::wrapping(903)),
        1 => machine
            .write(Address::new(101), Word::wrapping(-5))
            .unwrap(),
        2 => machine.reader_mut().seek(3),
        3 => drop(machine.take_punched()),
        4 => machine.interrupt(Level::Two),
        5 => machine.settings_mut().echo ^= true,
        _ => {}
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 40,
        rng_seed: RngSeed::Fixed(903),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn going_back_gives_the_very_machine_that_was_there(
        orders in prop::collection::vec((0..16_u8, 0..12_u16), 3..30),
        runs in prop::collection::vec((1..25_u64, 0..10_u8), 1..12),
        steps_back in prop::collection::vec(1..40_u64, 1..8),
    ) {
        let (mut debugger, mut machine) = (Debugger::default(), busy_machine(&orders));
        let mut before_each = Vec::new();
        for (count, how) in runs {
            meddle(&mut machine, how);
            let mut twin = machine.clone();
            for _ in 0..count {
                before_each.push(twin.clone());
                twin.run(&Limits::default().instructions(1));
            }
            run(&mut debugger, &mut machine, count);
        }
        for count in steps_back {
            let possible = before_each.len().min(count as usize);
            let last: Vec<Address> = debugger.history(count as usize).iter().map(|o| o.step.address).collect();
            let undone = before_each.split_off(before_each.len() - possible);
            prop_assert_eq!(last, undone.iter().map(Machine::s).collect::<Vec<_>>());
            prop_assert_eq!(debugger.back(&mut machine, count), possible as u64);
            if let Some(then) = undone.first() {
                prop_assert!(machine.snapshot() == then.snapshot());
            }
        }
    }
}

/// Counts at 100 and punches, for ever.
fn counting_machine() -> Machine {
    busy_machine(&[(10, 0), (4, 0), (15, 3)])
}

#[test]
fn a_long_run_can_be_undone_across_its_copies() {
    let (mut debugger, mut machine) = (Debugger::default(), counting_machine());
    let mut twin = machine.clone();
    run(&mut debugger, &mut machine, 2_000_000);
    twin.run(&Limits::default().instructions(300_001));

    assert_eq!(debugger.back(&mut machine, 1_699_999), 1_699_999);
    assert!(machine.snapshot() == twin.snapshot());
}

#[test]
fn the_oldest_past_is_forgotten_when_there_is_too_much() {
    let (mut debugger, mut machine) = (Debugger::default(), counting_machine());
    for value in 0..3000 {
        machine.set_q(Word::wrapping(value));
        run(&mut debugger, &mut machine, 1);
    }
    let remembered = debugger.back(&mut machine, u64::MAX);
    assert!((500..1500).contains(&remembered), "{remembered}");
    assert_eq!(machine.counters().instructions, 3000 - remembered);
}

#[test]
fn what_was_typed_is_read_again_after_going_back() {
    let (mut debugger, mut machine) = (Debugger::default(), busy_machine(&[(15, 1)]));
    machine.keyboard_mut().mount(*b"A");
    run(&mut debugger, &mut machine, 10);
    machine.keyboard_mut().append(b"B");
    run(&mut debugger, &mut machine, 10);
    assert!(machine.keyboard().remaining().is_empty());

    assert_eq!(debugger.back(&mut machine, 10), 4);
    assert_eq!(machine.keyboard().remaining(), b"AB");
}

/// Each call is noted as it is made, and forgotten when a jump through its link ends it.
#[test]
fn the_calls_found_in_algebra_are_those_that_were_made() {
    let system = crate::systems::find("algebra").unwrap();
    let symbols = super::LoadedProgram::from(Some(system));
    let mut machine = Machine::default();
    let tape = crate::catalogue::tape("algebra").unwrap();
    for (address, word) in crate::tape::scb::read(tape.rows()).unwrap().words {
        machine.write(address, word).unwrap();
    }
    let typed = "F T\nOPERATOR NOT\nUNARY\n30\nT\nF\nTRY NOT (NOT P)\n";
    let typed = Tape::from_text(typed, Telecode::default()).unwrap();
    machine.keyboard_mut().mount(typed.rows().to_vec());
    machine.jump(Address::new(8));
    let (mut made, mut deepest): (Vec<Call>, usize) = (Vec::new(), 0);
    loop {
        let from = machine.s();
        let order = Instruction::from(machine.read(from).unwrap());
        let stop = machine.run(&Limits::default().instructions(1));
        if stop.reason != StopReason::InstructionLimit {
            break;
        }
        let before = Instruction::from(machine.read(Address::new(from.get() - 1)).unwrap());
        let routine = Address::new(before.address());
        if before.function() == 11 && order.function() == 8 {
            let from = Address::new(from.get() - 1);
            made.insert(0, Call { routine, from });
        } else if order.modified() && order.address() < 32 && machine.s().get() != from.get() + 1 {
            made.remove(0);
        }
        assert_eq!(
            in_progress(&machine, &symbols),
            made,
            "at {}",
            symbols.place(machine.s())
        );
        deepest = deepest.max(made.len());
    }
    assert!(deepest >= 3, "{deepest}");
}

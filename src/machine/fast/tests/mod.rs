//! The fast path as it is built where there are no tail calls. `tests/machine/fast_path.rs` tests
//! the other build.

pub(super) mod choose;
mod observed;

use std::ops::ControlFlow;

use crate::machine::{Limits, Machine};
use crate::systems::GPM;
use crate::tape::{Tape, Telecode};

#[test]
fn without_tail_calls_a_long_run_needs_little_stack() {
    let text = "$DEF,TWICE,<?1?1>;$TWICE,$TWICE,$TWICE,$BAR,*,6,7;;;;".repeat(20) + "<! Halt !>";
    let mut machine = Machine::default();
    machine.reader_mut().mount(GPM.tape());
    machine.jump(Machine::INITIAL_ENTRY);
    machine.run(&Limits::default());
    machine
        .reader_mut()
        .mount(Tape::from_text(&text, Telecode::T900).unwrap());
    machine.jump(GPM.entry("start").unwrap());

    // A clone has no traces, so these are compiled on the small stack too.
    let (mut fast, mut stepped) = (machine.clone(), machine);
    let small = std::thread::Builder::new().stack_size(32 << 10);
    let run = move || (fast.run(&Limits::default()), fast);
    let (stop, fast) = small.spawn(run).unwrap().join().unwrap();

    let before = stepped.counters().instructions;
    let go_on = |_: &Machine, _: &_| ControlFlow::Continue(());
    assert_eq!(stop, stepped.run_with(&Limits::default(), go_on));
    assert!(fast.same_state(&stepped));
    assert!(fast.instructions_on_fast_path() > (stepped.counters().instructions - before) / 2);
}

/// Each handler's frame is at least 16 bytes, so nested calls would need more than this stack.
#[test]
fn without_tail_calls_an_unbroken_slice_needs_little_stack() {
    use crate::word::{Address, Instruction};

    let mut machine = Machine::default();
    // Function 13 after function 12 is in no fused run, so each order has a handler to itself.
    let orders = [(12, 100), (13, 101)]
        .repeat(30)
        .into_iter()
        .chain([(8, 8)]);
    for (at, (function, address)) in (8..).zip(orders) {
        let order = Instruction::new(false, function, address);
        machine.write(Address::new(at), order.into()).unwrap();
    }
    machine.jump(Address::new(8));
    machine.run(&Limits::default().instructions(10_000));

    let small = std::thread::Builder::new().stack_size(16 << 10);
    let run = move || {
        machine.run(&Limits::default().instructions(1_000_000));
        machine.instructions_on_fast_path()
    };
    assert!(small.spawn(run).unwrap().join().unwrap() > 990_000);
}

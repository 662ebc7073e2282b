//! The 903's peripherals, driven an order at a time against the clock.

mod cards;
mod images;
mod line_printer;
mod magnetic_tape;
mod on_line_adaptor;

use elliott903::machine::{DeviceFault, Level, Limits, Machine, Model, StopReason};
use elliott903::time::Time;
use elliott903::word::Word;

use crate::machine::{deposit, finish, machine, obeyed, steps, value, word};

/// A 903 that idles on level 4 between the orders that a test has it obey.
struct Bench(Machine);

impl Bench {
    fn new() -> Bench {
        let mut machine = machine("15 7168, 8 102, 8 101, 6: 101");
        steps(&mut machine, 1);
        Bench(machine)
    }

    /// Obeys an order with this in A. Returns A afterwards, and the hold-up in microseconds.
    #[track_caller]
    fn obey(&mut self, order: &str, a: u32) -> (u32, f64) {
        self.0.set_a(Word::from_bits(a));
        let step = self.0.obey(word(order).into()).unwrap();
        (self.0.a().bits(), step.held.micros())
    }

    #[track_caller]
    fn read(&mut self, order: &str) -> u32 {
        self.obey(order, 0).0
    }

    /// Obeys a block transfer of `count` words from 1000.
    #[track_caller]
    fn block(&mut self, order: &str, count: u32) -> (u32, f64) {
        self.0.set_q(Word::from_bits(count));
        self.obey(order, 1000)
    }

    /// The fault that an order meets. It must have had no effect.
    #[track_caller]
    fn fault(&mut self, order: &str, a: u32) -> DeviceFault {
        self.0.set_a(Word::from_bits(a));
        let before = self.0.snapshot();
        let Err(StopReason::DeviceFault(fault)) = self.0.obey(word(order).into()) else {
            panic!("{order} met no fault");
        };
        assert!(self.0.snapshot() == before);
        fault
    }

    fn wait(&mut self, micros: u64) {
        let end = self.0.now() + Time::from_tenths(10 * micros);
        self.0.run(&Limits::default().until(end));
    }

    /// Idles until level 2 is interrupted, and terminates it again. Returns how many microseconds
    /// after `since` that was, if it was within two seconds.
    fn interrupt_after(&mut self, since: Time) -> Option<f64> {
        while self.0.level() != Level::Two {
            if self.0.now() > since + Time::from_millis(2000) {
                return None;
            }
            steps(&mut self.0, 1);
        }
        let time = self.0.now() - since;
        self.obey("15 7168", self.0.a().bits());
        Some(time.micros())
    }

    /// Checks that the next interrupt comes with the instruction that is `micros` after `since`.
    #[track_caller]
    fn expect_interrupt(&mut self, since: Time, micros: f64) {
        let found = self.interrupt_after(since).expect("no interrupt");
        assert!((micros..micros + 24.1).contains(&found), "at {found} µs");
    }
}

#[test]
fn the_multiplexor_shuts_off_all_three_devices_until_reset() {
    let mut bench = Bench::new();
    for (order, is_open) in [(6016, false), (6017, true), (6018, false), (6019, true)] {
        bench.obey(&format!("15 {order}"), 0);
        for order in ["15 1025", "15 1568", "15 1569", "15 1600"] {
            match is_open {
                true => _ = bench.read(order),
                false => assert_eq!(bench.fault(order, 0), DeviceFault::ChannelShut),
            }
        }
    }
    bench.obey("15 6016", 0);
    assert_eq!(bench.fault("14 5697", 1000), DeviceFault::ChannelShut);
    bench.0.reset();
    assert_eq!(bench.read("15 1025"), 2);
}

#[test]
fn only_the_903_has_them() {
    for model in [Model::E905, Model::E920M, Model::Generic900] {
        let mut machine = obeyed(model, "15 1025", 0);
        let reason = steps(&mut machine, 1).reason;
        assert_eq!(reason, StopReason::BadOrder(word("15 1025").into()));
    }
}

#[test]
fn a_signal_that_comes_just_before_level_2_terminates_is_not_lost() {
    // The printer interrupts. Its routine starts a line, which ends at once, and does not look again.
    let mut machine = machine("4 200, 15 5665, 15 7168, 2: 120, 6: 110, 110: 8 110, 200: 2, 1000");
    let routine =
        "10 202, 15 1569, 4 202, 1 203, 7 126, 8 129, 0 200, 4 201, 14 5697, 15 7168, 8 120";
    deposit(&mut machine, 120, &format!("{routine}, 203: -1"));
    machine.line_printer_mut().set_on_line(true);
    assert_eq!(finish(&mut machine), 110);
    assert_eq!(value(&machine, 202), 2);
}

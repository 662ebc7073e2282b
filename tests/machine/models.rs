//! Where the 905 and the generic 900 differ from the 903.

use elliott903::machine::{Level, Machine, Model, StopReason};
use elliott903::word::Word;

use crate::machine::{START, at, finish, fitted, obeyed, steps, value, word};

#[test]
fn the_905_has_its_own_times_for_each_speed_of_store() {
    #[rustfmt::skip]
    let table = [
        ("0 200", 36, 66), ("1 200", 24, 44), ("2 200", 33, 53), ("3 200", 33, 53),
        ("4 200", 24, 44), ("5 200", 33, 53), ("6 200", 24, 44), ("7 200", 12, 22),
        ("8 200", 12, 22), ("9 200", 12, 22), ("10 200", 36, 56), ("11 200", 33, 53),
        ("12 200", 102, 122), ("13 200", 193, 213), ("14 10", 119, 129), ("15 6144", 55, 65),
        ("/4 200", 36, 66), ("/8 200", 24, 44), ("/7 200", 12, 22), ("/9 200", 12, 22),
        ("15 7168", 74, 114), ("15 7169", 29, 49), ("15 7170", 53, 83), ("15 7171", 37, 57),
        ("15 7172", 37, 47), ("15 7173", 37, 47), ("15 7174", 41, 61), ("15 7175", 41, 61),
        ("15 7176", 37, 57), ("15 7177", 37, 57),
    ];
    for (order, fast, slow) in table {
        let times = [Model::E905, Model::E905Slow].map(|model| obeyed(model, order, 1).now());
        assert_eq!(times.map(|time| time.tenths()), [fast, slow], "{order}");
    }
}

#[test]
fn only_the_903_leaves_addresses_in_q() {
    for order in ["/4 200", "7 200", "9 200"] {
        let models = [Model::E903, Model::E905, Model::Generic900];
        let found = models.map(|model| obeyed(model, order, 1).q().signed());
        assert_eq!(found, [200, 77, 77], "{order}");
    }
}

#[test]
fn the_905_moves_words_between_its_registers() {
    for (order, expected) in [
        ("15 7170", [12, 77, 4]),
        ("15 7171", [903, 77, 3]),
        ("15 7172", [12, 24, 3]),
        ("15 7173", [38, 77, 3]),
        ("15 7174", [12, 77, 12]),
        ("15 7175", [3, 77, 3]),
    ] {
        let after = obeyed(Model::E905, order, 12);
        let found = [after.a(), after.q(), after.b()].map(Word::signed);
        assert_eq!(found, expected, "{order}");
    }
}

#[test]
fn the_905_skips_when_a_is_standardised_and_when_b_counts_out() {
    for (a, skip) in [
        (0, 1),
        (1, 0),
        (65_535, 0),
        (65_536, 1),
        (-65_536, 0),
        (-65_537, 1),
    ] {
        let after = obeyed(Model::E905, "15 7169", a);
        assert_eq!(after.s(), at(START + 1 + skip), "A = {a}");
        assert_eq!(after.now().tenths(), 29 + 9 * u64::from(skip));
    }
    let program = "0 200, 10 201, 15 7170, 8 101, 8 104, 200: -500";
    let mut machine = fitted(Model::E905, "8K", program);
    finish(&mut machine);
    assert_eq!(value(&machine, 201), 500);
}

#[test]
fn a_903_refuses_the_905s_orders() {
    let stop = steps(&mut crate::machine::machine("15 7174"), 1);
    assert_eq!(stop.reason, StopReason::BadOrder(word("15 7174").into()));
}

#[test]
fn absolute_addressing_takes_data_from_module_0_but_jumps_stay_at_home() {
    let program = "0 201, /8 0, 200: 1, 8292, \
                   8292: 15 7177, 4 200, 8 103, 15 7176, 1 200, 8 105, 8392: 20";
    let mut machine = fitted(Model::E905, "16K", program);
    assert_eq!(finish(&mut machine), 8297);
    assert_eq!(machine.a().signed(), 21);
}

#[test]
fn the_905_stores_s_only_when_the_level_changes() {
    let mut machine = fitted(
        Model::E905,
        "8K",
        "10 0, 4 0, 15 7168, 8 103, 6: 200, 200: 8 200",
    );
    assert_eq!(finish(&mut machine), 200);
    assert_eq!((machine.a().signed(), value(&machine, 0)), (1, 103));

    let before = machine.now();
    machine.interrupt(Level::One);
    assert_eq!(
        (machine.s(), (machine.now() - before).tenths()),
        (at(103), 36)
    );
}

#[test]
fn the_900s_initial_instructions_are_ordinary_store() {
    let mut machine = fitted(Model::Generic900, "8K", "10 8180, 8 101");
    finish(&mut machine);
    assert_eq!(value(&machine, 8180), 1);
    machine.jump(Machine::INITIAL_ENTRY);
    assert_eq!(value(&machine, 8180), -3);
}

//! Where the 905 and the generic 900 differ from the 903.

use elliott903::machine::{Level, Machine, Model, ReaderMode, StopReason};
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
fn a_903_takes_the_905s_orders_to_terminate_and_halts_at_later_ones() {
    let after = obeyed(Model::E903, "15 7174", 12);
    assert_eq!((after.level(), value(&after, 1)), (Level::Four, 3));
    let stop = steps(&mut crate::machine::machine("15 7184"), 1);
    assert_eq!(stop.reason, StopReason::BadOrder(word("15 7184").into()));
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

#[test]
fn setting_absolute_addressing_takes_the_initial_instructions_away() {
    let mut machine = fitted(Model::E905, "8K", "10 8180, 15 7177, 10 8180, 8 103");
    finish(&mut machine);
    assert_eq!(value(&machine, 8180), 1);
    machine.jump(at(START));
    assert_eq!(value(&machine, 8180), -3);
}

#[test]
fn the_920a_and_920m_have_their_own_times() {
    #[rustfmt::skip]
    let table = [
        ("0 200", 1, [330, 220, 108]), ("1 200", 1, [270, 190, 106]), ("2 200", 1, [330, 210, 126]),
        ("3 200", 1, [270, 200, 116]), ("4 200", 1, [270, 190, 106]), ("5 200", 1, [270, 200, 116]),
        ("6 200", 1, [300, 190, 106]), ("7 200", -1, [250, 160, 104]), ("7 200", 1, [280, 170, 114]),
        ("7 200", 0, [360, 210, 126]), ("8 200", 1, [270, 190, 106]), ("9 200", 1, [330, 150, 94]),
        ("9 200", -1, [330, 190, 106]), ("10 200", 1, [300, 200, 116]),
        ("11 200", 1, [380, 250, 178]), ("12 200", 1, [1860, 380, 296]),
        ("13 200", 1, [1920, 390, 306]), ("14 10", 1, [1180, 260, 204]),
        ("15 6144", 1, [280, 200, 144]), ("/4 200", 1, [350, 250, 138]),
    ];
    for (order, a, expected) in table {
        let models = [Model::E920A, Model::E920MSlow, Model::E920M];
        let times = models.map(|model| obeyed(model, order, a).now().tenths());
        assert_eq!(times, expected, "{order} with A = {a}");
    }
}

#[test]
fn the_920a_and_920m_have_their_own_side_effects_on_q() {
    let whole = |order| word(order).signed();
    for (order, on_920a, on_920m) in [
        ("/4 200", whole("/4 200"), 200),
        ("4 200", 77, 77),
        ("6 200", 4 + 5, 77),
        ("7 200", whole("7 200"), 200),
        ("8 200", whole("8 200"), 77),
        ("9 200", whole("9 200"), 77),
        ("/9 200", whole("/9 203"), 200),
        ("11 200", i32::from(START) + 1, 0),
    ] {
        let found = [Model::E920A, Model::E920M].map(|model| obeyed(model, order, 12).q().signed());
        assert_eq!(found, [on_920a, on_920m], "{order}");
    }
}

#[test]
fn the_920a_and_920m_count_shifts_in_their_own_ways() {
    for (model, order, a, places) in [
        (Model::E920A, "14 4095", 0, 4095),
        (Model::E920A, "14 4864", -1, 3328),
        (Model::E920M, "14 65", -16, 1),
        (Model::E920M, "14 49", -3 << 15, 33),
        (Model::E920M, "14 8127", -4, 1),
        (Model::E920M, "14 8128", -1, 48),
        (Model::E920M, "14 8143", -1, 33),
    ] {
        let (base, place) = if model == Model::E920A {
            (280, 90)
        } else {
            (104, 10)
        };
        let after = obeyed(model, order, -8);
        let found = (after.a().signed(), after.now().tenths());
        assert_eq!(found, (a, base + place * places), "{order} on the {model}");
    }
}

#[test]
fn each_model_has_its_own_orders_that_terminate() {
    for (model, order, terminates) in [
        (Model::E903, "15 7169", true),
        (Model::E903, "15 7183", true),
        (Model::E903, "15 7184", false),
        (Model::E905, "15 7178", false),
        (Model::E920A, "15 8191", true),
        (Model::E920M, "15 8191", true),
    ] {
        let level = obeyed(model, order, 0).level();
        assert_eq!(level == Level::Four, terminates, "{order} on the {model}");
    }
}

#[test]
fn the_920a_has_addresses_of_thirteen_bits_and_reads_tape_at_any_low_one() {
    let program = "0 200, /4 8191, 15 77, 8 103, 200: 202, 1";
    let mut machine = fitted(Model::E920A, "8K", program);
    machine.reader_mut().mount([0x7f]);
    assert_eq!(finish(&mut machine), 103);
    assert_eq!(machine.a().signed(), 0xff);
    assert_eq!(machine.read(at(8183)), Some(word("15 4094")));
}

#[test]
fn a_920a_of_4k_has_its_initial_instructions_at_4084() {
    let mut machine = Machine::new(Model::E920A, "4K".parse().unwrap());
    let mut tape = Vec::new();
    for bits in ["4 4083", "8 4082", "-903"].map(|text| word(text).bits()) {
        let values = [76, bits >> 14, bits >> 7 & 127, bits & 127];
        // Mode 1 drops track 5.
        tape.extend(values.map(|value| (value >> 4 << 5 | value & 15) as u8));
    }
    machine.reader_mut().mount(tape);
    machine.settings_mut().reader_mode = ReaderMode::One;
    machine.jump(at(4085));
    assert_eq!(finish(&mut machine), 4082);
    assert_eq!(machine.a().signed(), -903);
    assert_eq!(machine.read(at(4096)), None);
}

#[test]
fn a_model_gets_the_nearest_store_that_it_can_have() {
    for (model, asked, given) in [
        (Model::E903, "4K", "8K"),
        (Model::E920A, "64K", "8K"),
        (Model::E920M, "40K", "32K"),
    ] {
        let size = asked.parse().unwrap();
        assert!(model.check_store(size).is_err());
        assert_eq!(Machine::new(model, size).store_size().to_string(), given);
    }
}

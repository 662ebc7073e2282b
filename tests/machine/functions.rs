//! Each function of the 903: its effect, its side effect on Q, and its time.

use elliott903::machine::{Machine, Model};
use elliott903::word::Word;

use crate::machine::{START, at, finish, fitted, machine, value, word};

fn obeyed(order: &str, a: i32) -> Machine {
    super::obeyed(Model::E903, order, a)
}

#[test]
fn every_function_has_its_effect_and_its_time() {
    const NEXT: i32 = START as i32 + 1;
    #[rustfmt::skip]
    let table = [
        // order      A before    A    Q     B   S     word 200  word 203   tenths of a µs
        ("0 200",     12,       [ 12,  5,    5,  NEXT, 5,        -9],       285),
        ("1 200",     12,       [ 17,  77,   3,  NEXT, 5,        -9],       240),
        ("2 200",     12,       [-7,   5,    3,  NEXT, 5,        -9],       270),
        ("3 200",     12,       [ 12,  77,   3,  NEXT, 38,       -9],       235),
        ("4 200",     12,       [ 5,   77,   3,  NEXT, 5,        -9],       240),
        ("5 200",     12,       [ 12,  77,   3,  NEXT, 12,       -9],       235),
        ("6 200",     12,       [ 4,   77,   3,  NEXT, 5,        -9],       235),
        ("7 200",     0,        [ 0,   200,  3,  200,  5,        -9],       265),
        ("7 200",     1,        [ 1,   200,  3,  NEXT, 5,        -9],       215),
        ("7 200",    -1,        [-1,   200,  3,  NEXT, 5,        -9],       200),
        ("8 200",     12,       [ 12,  77,   3,  200,  5,        -9],       240),
        ("9 200",    -1,        [-1,   200,  3,  200,  5,        -9],       260),
        ("9 200",     0,        [ 0,   200,  3,  NEXT, 5,        -9],       200),
        ("10 200",    12,       [ 12,  77,   3,  NEXT, 6,        -9],       240),
        ("11 200",    12,       [ 12,  0,    3,  NEXT, NEXT,     -9],       316),
        ("12 200",    12,       [ 0,   120,  3,  NEXT, 5,        -9],       765),
        ("12 200",   -12,       [-1,  -119,  3,  NEXT, 5,        -9],       765),
        ("13 200",    0,        [ 7,   6,    3,  NEXT, 5,        -9],       795),
        ("14 0",      12,       [ 12,  77,   3,  NEXT, 5,        -9],       220),
        ("14 2",      12,       [ 48,  308,  3,  NEXT, 5,        -9],       280),
        ("14 8190",   13,       [ 3,   65555, 3, NEXT, 5,        -9],       280),
        ("14 8156",  -1,        [-1,  -1,    3,  NEXT, 5,        -9],       1300),
        ("14 2047",  -1,        [ 0,   0,    3,  NEXT, 5,        -9],       61630),
        ("15 6144",   12,       [ 12,  77,   3,  NEXT, 5,        -9],       205),
        // Modification puts N in Q first, and takes 6.5 µs.
        ("/0 200",    12,       [ 12, -9,   -9,  NEXT, 5,        -9],       350),
        ("/1 200",    12,       [ 3,   200,  3,  NEXT, 5,        -9],       305),
        ("/3 200",    12,       [ 12,  200,  3,  NEXT, 5,        100],      300),
        ("/5 200",    12,       [ 12,  200,  3,  NEXT, 5,        12],       300),
        ("/7 200",    1,        [ 1,   200,  3,  NEXT, 5,        -9],       280),
        ("/8 200",    12,       [ 12,  200,  3,  203,  5,        -9],       305),
        ("/14 8191",  1,        [ 4,   32764, 3, NEXT, 5,        -9],       345),
        // S and B are words 0 and 1, and S has been advanced.
        ("4 0",       12,       [NEXT, 77,   3,  NEXT, 5,        -9],       240),
        ("5 0",       150,      [ 150, 77,   3,  150,  5,        -9],       235),
        ("10 0",      12,       [ 12,  77,   3,  NEXT + 1, 5,    -9],       240),
        ("10 1",      12,       [ 12,  77,   4,  NEXT, 5,        -9],       240),
    ];
    for (order, a, expected, tenths) in table {
        let after = obeyed(order, a);
        let [a_now, q, b] = [after.a(), after.q(), after.b()].map(Word::signed);
        let s = after.s().get().into();
        let found = [a_now, q, b, s, value(&after, 200), value(&after, 203)];
        assert_eq!(found, expected, "{order} with A = {a}");
        assert_eq!(after.counters().processor.tenths(), tenths, "{order}");
    }
}

#[test]
fn arithmetic_wraps_at_eighteen_bits() {
    assert_eq!(obeyed("1 200", 131_071).a().signed(), -131_068);
    assert_eq!(obeyed("2 203", 131_071).a().signed(), 131_064);
    let mut machine = machine("10 200, 10 201, 0 201, 3 202, 8 104, 200: -1, 131071");
    finish(&mut machine);
    let words = [200, 201, 202].map(|address| value(&machine, address));
    assert_eq!(words, [0, -131_072, 65_536]);
}

#[test]
fn multiplication_treats_words_as_fractions() {
    for (x, y, a, q) in [
        ("&200000", "&200000", "&100000", "0"),
        ("&600000", "&200000", "&700000", "1"),
        ("&400000", "&400000", "&400000", "1"),
        ("&377777", "&377777", "&377776", "2"),
    ] {
        let mut machine = machine(&format!("4 200, 12 201, 8 102, 200: {x}, {y}"));
        finish(&mut machine);
        assert_eq!((machine.a(), machine.q()), (word(a), word(q)), "{x} × {y}");
    }
}

#[test]
fn division_yields_the_odd_neighbour_of_the_quotient() {
    for (dividend, divisor, quotient) in [
        (36, 6, 7),
        (-36, -6, 5),
        (-36, 6, -5),
        (36, -6, -7),
        (35, 7, 5),
        (41, 6, 7),
        (47, 6, 7),
        (0, 6, 1),
    ] {
        let program = format!("0 202, 4 200, 14 8175, 13 201, 8 104, 200: {dividend}, {divisor}");
        let mut machine = machine(&program);
        finish(&mut machine);
        let found = (machine.a().signed(), machine.q().signed());
        assert_eq!(found, (quotient, quotient - 1), "{dividend} / {divisor}");
    }
}

#[test]
fn a_division_that_overflows_leaves_what_the_hardwares_steps_do() {
    // 100 by 7, and a half by a quarter.
    for (dividend, divisor, a, q) in [(100, 7, -87, -88), (65_536, 32_768, -1, -2)] {
        let mut machine = machine(&format!("4 200, 13 201, 8 102, 200: {dividend}, {divisor}"));
        finish(&mut machine);
        assert_eq!((machine.a().signed(), machine.q().signed()), (a, q));
    }
}

#[test]
fn dividing_by_zero_is_no_trap() {
    assert_eq!(finish(&mut machine("4 200, 13 201, 8 102, 200: 9")), 102);
}

#[test]
fn addresses_are_relative_to_the_module_and_wrap_at_64k() {
    let program = "0 200, /8 0, 200: 16484, 42, \
                   16484: 4 200, 11 201, 3 202, 0 203, /1 201, 8 105, 16584: 7, 16587: -16384";
    let mut machine = fitted(Model::E903, "24K", program);
    assert_eq!(finish(&mut machine), 16489);
    assert_eq!(machine.a().signed(), 7 + 42);
    assert_eq!(value(&machine, 16585), 102, "the link is within the module");
    assert_eq!(value(&machine, 16586), 16384 / 2, "Q took the module");
}

#[test]
fn the_initial_instructions_read_three_words_and_enter_them() {
    let mut machine = Machine::default();
    let mut tape = vec![0; 5];
    for bits in ["4 8179", "8 8178", "-903"].map(|text| word(text).bits()) {
        tape.extend([
            76,
            (bits >> 14) as u8,
            (bits >> 7) as u8 & 127,
            bits as u8 & 127,
        ]);
    }
    machine.reader_mut().mount(tape);
    machine.jump(Machine::INITIAL_ENTRY);
    assert_eq!(finish(&mut machine), 8178);
    assert_eq!(machine.a().signed(), -903);
    assert!(machine.reader().remaining().is_empty());
}

#[test]
fn writes_to_the_initial_instructions_are_ignored() {
    let mut machine = machine("5 8180, 10 8191, 8 102");
    finish(&mut machine);
    assert_eq!(value(&machine, 8180), -3);
    assert_eq!(machine.read(at(8191)), Some(word("8 8177")));
}

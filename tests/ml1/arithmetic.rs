//! Expressions and comparisons, against Rust's arithmetic.

use std::cell::RefCell;

use proptest::prelude::*;
use proptest::sample::select;

use crate::ml1::Ml1;
use crate::support::seeded;

const RANGE: std::ops::RangeInclusive<i64> = -131_072..=131_071;

/// An operator, whether a minus sign follows it, and a number.
type Operation = (char, bool, i64);

/// The value of 0 followed by the operations, if it never leaves the range.
fn value(operations: &[Operation]) -> Option<i64> {
    let (mut sum, mut term) = (0, 0);
    for &(operator, minus, number) in operations {
        let operand = if minus { -number } else { number };
        (sum, term) = match operator {
            '+' => (sum + term, operand),
            '-' => (sum + term, -operand),
            '*' => (sum, term * operand),
            _ => (sum, (term * operand.signum()).div_euclid(number)),
        };
        if ![term, sum + term].iter().all(|n| RANGE.contains(n)) {
            return None;
        }
    }
    Some(sum + term)
}

#[test]
fn expressions_round_down_and_negate_operands_first() {
    let ml1 = RefCell::new(Ml1::load());
    let number = prop_oneof![3 => 1..12_i64, 1 => 1..=131_071_i64];
    let operation = (select(&['+', '-', '*', '/'][..]), any::<bool>(), number);
    let operations = prop::collection::vec(operation, 1..7);
    let in_range = operations.prop_filter("overflow", |all| value(all).is_some());
    proptest!(seeded(200), |(operations in in_range)| {
        let mut text = String::from("%0");
        for &(operator, minus, number) in &operations {
            text += &format!("{operator}{}{number}", if minus { "-" } else { " " });
        }
        let expected = format!("{}\n", value(&operations).unwrap());
        prop_assert_eq!(ml1.borrow_mut().expand(&(text + ".")), expected);
    });
}

#[test]
fn comparisons_are_right_at_the_ends_of_the_range() {
    let mut text = String::from(
        "MCDEF ORDER , ; AS <MCGO L1 UNLESS %A1. GR %A2.\nGR%L1.\
         MCGO L2 UNLESS %A1. GE %A2.\nGE%L2.MCGO L0 UNLESS %A1. EN %A2.\nEN>\n",
    );
    let mut expected = String::new();
    let numbers = [-131_072, -100_000, -1, 0, 1, 100_000, 131_071];
    for (a, b) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
        text += &format!("ORDER {a},{b};\n");
        expected += match a - b {
            1.. => "GRGE\n",
            0 => "GEEN\n",
            _ => "\n",
        };
    }
    assert_eq!(Ml1::load().expand(&text), expected);
}

#[test]
fn the_least_number_is_an_ordinary_one() {
    let text = "MCSET P1=-131071-1\nMCPVAR P1\nMCDEF P1 VARS M AS <%T3.>\n\
        %P1. %P1/2. M [MCSUB(AB,P1,1)]\n";
    assert_eq!(Ml1::load().expand(text), "-131072 -65536 1 []\n");
}

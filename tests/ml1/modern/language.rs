//! What the dialect adds to the language, and its messages.

use proptest::prelude::*;
use proptest::sample::select;

use super::{expand, modern, run};
use crate::ml1::PRELUDE;
use crate::support::{Scratch, seeded};

/// The value of an operand and operations on it, or `None` if there is an error on the way.
fn value(first: i64, operations: &[(char, i64)]) -> Option<i64> {
    let fit = |number: i64| (-131_072..=131_071).contains(&number).then_some(number);
    let (mut sum, mut term) = (0, fit(first)?);
    for &(operator, operand) in operations {
        let operand = fit(if operator == '-' { -operand } else { operand })?;
        (sum, term) = match operator {
            '+' | '-' => (fit(sum + term)?, operand),
            '*' => (sum, fit(term * operand)?),
            '&' => (sum, term & operand),
            '|' => (sum, term | operand),
            _ => {
                let quotient = (term * operand.signum()).checked_div_euclid(operand.abs())?;
                (sum, fit(quotient)?)
            }
        };
    }
    fit(sum + term)
}

#[test]
fn an_expression_has_its_true_value_or_is_reported() {
    let edges = [
        -262_145, -131_073, -131_072, -1, 0, 131_071, 131_072, 262_145,
    ];
    let number =
        || prop_oneof![2 => select(edges.to_vec()), 4 => -600..600_i64, 1 => -131_072..131_072_i64];
    let operation = (select(&['+', '-', '*', '/', '&', '|'][..]), number());
    let expression = (number(), prop::collection::vec(operation, 0..4));
    proptest!(seeded(4), |(expressions in prop::collection::vec(expression, 150))| {
        let (mut text, mut expected) = (String::from("MCSET S12=100000\n"), String::new());
        for (first, operations) in &expressions {
            let rest: String = operations.iter().map(|(op, n)| format!("{op}{n}")).collect();
            text += &format!("{first}{rest}=%{first}{rest}.\n");
            let result = value(*first, operations).map_or(String::new(), |n| n.to_string());
            expected += &format!("{first}{rest}={result}\n");
        }
        prop_assert_eq!(run(&text).stdout, expected);
    });
}

#[test]
fn the_least_number_overflows_only_when_it_is_negated() {
    let least = "MCSET P1=-131072\n";
    let output = expand(&format!("{least}%P1. %--P1. %P1/P1. %1*P1. %P1*1."));
    assert_eq!(output, "-131072 -131072 1 -131072 -131072\n");
    for expression in ["-P1", "1-P1", "P1/-1", "-1*P1", "P1*P1", "P262145"] {
        run(&format!("{least}%{expression}.")).fails(1, "Arithmetic overflow");
    }
}

#[test]
fn a_name_keeps_the_atoms_that_it_was_defined_with() {
    let text = "MCDEF a WITH _ WITH b AS three\n\
        MCDEF _ AS lone\nMCSET S6=95\nMCDEF c_d AS one\n\
        a_b c_d _ _a\nMCSET S6=-1\na_b c_d\n";
    assert_eq!(expand(text), "a_b one lone _a\nthree cloned\n");

    let delimiter = "MCDEF IN OPT x WITH _ OR ; ALL AS <[%WA1.]>\nIN a x_\nMCSET S6=95\nIN a x_;";
    assert_eq!(expand(delimiter), "[a]\n[a x_]\n");
    run("MCSET S6=95\nMCDEF a WITH _ AS b\n").fails(1, "Argument 1 has illegal value");
}

#[test]
fn the_extra_letter_is_in_no_class_and_an_empty_text_is_in_none() {
    let text = "MCSET S6=95\nMCGO L1 IF a_ BC I\nno %L1.MCGO L2 IF BC ?\nno%L2.";
    assert_eq!(expand(text), "no no\n");
    run("MCGO L1 IF a BC ?\n").fails(1, "Argument 3 has illegal value");
    run("MCGO L1 IF BC ??\n").fails(1, "Argument 3 has illegal value");
}

#[test]
fn text_is_counted_in_bytes() {
    assert_eq!(expand("MCDEF caf AS X\nMCLENG(é) café"), "2 Xé\n");
}

#[test]
fn the_node_letter_must_be_a_capital_or_a_digit() {
    assert_eq!(expand("MCALTER N TO Q\nMCALTER Q TO 7\n"), "");
    run("MCALTER N TO q\n").fails(1, "Argument 2 has illegal value");
}

#[test]
fn character_variables_survive_whatever_moves_them() {
    let text = "MCCVAR 2,5\nMCSET C1=first\n\
        MCDEF GROW AS <MCPVAR 50\nMCCVAR 9\nMCDEFG G AS g\nab>\n\
        MCSET C2=GROW\nMCSET P50=7\nMCSET C9=G\n%C1. %C2. [%C3.] %C9. %P50. %P11.";
    assert_eq!(expand(text), "first ab [] g 7 0\n");
    for call in [
        "MCCVAR 1,131071\n",
        "MCCVAR 131071,131071\n",
        "MCCVAR 9,9000\n",
    ] {
        run(call).fails(1, "Process aborted for lack of storage");
    }
}

#[test]
fn the_final_report_is_what_s18_asks_for_and_is_free_of_the_quota() {
    let text = "MCSTOP halt\nMCDEFG Up WITHS ( ) AS x\nMCSET S12=0\nMCSET S18=3\nMCWARN ?\n";
    let report = "\n\n\nVersion E903\n\nStops are\n\nhalt\n\nMacros are\n\nUp (\n\n\
        Warnings are\n\n?\n\nInserts are\n\n%\n\nSkips are\n\n<\n\n\
        At end of process: 7 lines, 7 calls\n";
    let run = run(text);
    assert_eq!((run.status, &*run.stderr), (0, report));
}

#[test]
fn s5_decides_the_status() {
    assert_eq!(run("MCSET S5=1\n").status, 1);
}

#[test]
fn a_line_of_messages_is_broken_after_72_bytes() {
    let full = "é".repeat(36);
    let messages = run(&format!("MCSET S4=1\nMCNOTE {full}\nMCNOTE {full}X\n")).stderr;
    assert_eq!(messages, format!("\n{full}\n\n{full}\nX\n"));
}

#[test]
fn the_numbers_of_arguments_are_set_to_the_right() {
    let call = format!("M {};", ",".repeat(99));
    let text = format!("MCDEF M N1 OPT , N1 OR ; ALL AS <MCNOTE\n>\n{call}");
    let messages = run(&text).stderr;
    for line in ["\n  9) (null)\n 10) (null)\n", "\n100) (null)\n"] {
        assert!(messages.contains(line), "{messages}");
    }
}

#[test]
fn an_endless_recursion_has_a_short_report() {
    let text = format!("{PRELUDE}MCDEF A AS <A>\nA");
    let run = modern(&Scratch::default(), "", text).fails(1, "lack of storage");
    assert!(run.stderr.lines().count() <= 120, "{}", run.stderr);
}

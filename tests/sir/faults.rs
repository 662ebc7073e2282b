//! Errors: their codes in both assemblers, and the host's account of them.

use elliott903::sir::{self, Options};
use elliott903::source::Source;

use crate::sir::{on_the_903, on_the_host};

fn codes(text: &str) -> Vec<String> {
    let faults = on_the_host(text).err().unwrap_or_default();
    faults.iter().map(|f| f.code().unwrap().into()).collect()
}

#[test]
fn both_assemblers_give_each_mistake_the_same_one_code() {
    let long = format!("{:>120}", "+7");
    #[rustfmt::skip]
    let mistakes = [
        ("E0", vec!["4 =16 1", "4 =4 ;+1", "4 =4 +1", "99999 1"]),
        ("E1", vec![
            "4+1", "+", "+.", "+1.", "+1X", "X 4 X+1+2", ">-1", ">NAME", "4 ;", "4 3;+1", "/ 4 1",
            "X 4 X(C)", "4 (C) 1", ")", "X=+5", "4", "(OPEN", "@", "+1/",
        ]),
        ("E2", vec!["&1234567", "&7(C)", "\\ABC(C)", "4 #ABCD"]),
        ("E3", vec!["X=5 X", "[A] A % A"]),
        ("E4", vec!["[(NO)]", "[A+1]", "[\"]", "["]),
        ("E5", vec!["^8180 +1 +2 +3", "^8179 >1 4 1", "^8192 <", "^16383 >1 +1"]),
        ("E6", vec![
            "-131073", "+0000001", "+1.0", "-1.000008", "+.5/1", "+1/9999", "+262144/-17",
            "+999999/-19", "4 8192", "4 8192;", "4 ;+8192", "^16384", "X=16384", "4 =4 8192",
        ]),
        ("E7", vec![&long]),
        ("EL", vec!["3 +1", "/8 =8 0", "15 &1"]),
        ("EP", vec!["^-1", "^&7", "^ 200"]),
        ("EU", vec!["[A]", "[\"A] 4 A % [A] A", "4 A [A] A", "[A] A [] 4 A"]),
    ];
    for (code, texts) in mistakes {
        for text in texts {
            assert_eq!(codes(text), [code], "on the host: {text}");
            assert_eq!(
                on_the_903::assemble(text).codes(),
                [code],
                "on the 903: {text}"
            );
        }
    }
}

#[test]
fn only_some_instructions_can_be_obeyed() {
    for text in ["'7 0@", "'9 0@", "'11 0@", "'15 2048@", "'14 4096@", "'4 0"] {
        assert_eq!(codes(text), ["E1"], "{text}");
    }
    for text in ["'4 +1@", "'4 X@ X"] {
        assert_eq!(codes(text), ["EP"], "{text}");
    }
}

#[test]
fn every_error_is_reported_in_order_and_none_twice() {
    let text = "4 LOST\n16 5 (A COMMENT\nTHAT RUNS ON: 99)\nX: +1\n8 X\n&9\n";
    let faults = on_the_host(text).unwrap_err();
    let found: Vec<_> = faults
        .iter()
        .map(|f| (f.line(), f.code().unwrap()))
        .collect();
    assert_eq!(found, [(1, "EU"), (2, "E0"), (4, "E1"), (6, "E2")]);
}

#[test]
fn an_error_shows_its_file_line_and_place() {
    let sources = [
        Source::new("a.sir", "TOP +0\n"),
        Source::new("b.sir", "\n\t5 TOP 5 -12\n"),
    ];
    let faults = sir::assemble(&sources, &Options::default()).unwrap_err();
    let expected = "\
error[EL]: function 5 cannot have a literal: only 0, 1, 2, 4, 6, 12 and 13 can
 --> b.sir:2:10
  |
2 |  5 TOP 5 -12 
  |          ^^^
  |";
    assert_eq!(faults[0].to_string(), expected);
}

#[test]
fn a_name_out_of_scope_gets_advice() {
    let advice = |text| on_the_host(text).unwrap_err()[0].message().to_owned();
    assert!(advice("[A] A [] 4 A").contains("to use the global, list it"));
    assert!(advice("[A] 4 A [] A").contains("the block with that label must list it"));
    assert!(advice("BUFFER1 BUFFER2").contains("only the first six characters"));
}

#[test]
fn a_text_that_is_not_sir_is_given_up() {
    let faults = on_the_host(&"? is not SIR\n".repeat(5000)).unwrap_err();
    assert_eq!(faults.len(), 1000);
    assert!(faults[999].message().contains("assembly stops"));
    assert_eq!(codes(&"A A ".repeat(5000)), ["E7"]);
}

//! Random expressions, tests and patterns, against the same worked out here.

use crate::scan_unravel::desk::{Desk, Dice};

#[rustfmt::skip]
const EDGES: [i32; 16] = [
    0, 1, -1, 2, -2, 7, 131_071, -131_071, -131_072, 65_536,
    131_072, -131_073, 16_384, i32::MAX, -i32::MAX, i32::MIN,
];

fn wrap(value: i64) -> i32 {
    (value as i32) << 14 >> 14
}

fn number(dice: &mut Dice) -> i32 {
    match dice.below(4) {
        0 => dice.pick(&EDGES),
        1 => dice.below(41) as i32 - 20,
        2 => (dice.below(1 << 16) << 16 | dice.below(1 << 16)) as i32,
        _ => wrap(dice.below(1 << 18) as i64),
    }
}

fn set(desk: &mut Desk, name: char, value: i32) {
    let (half, rest) = (value / 2, value % 2);
    assert_eq!(desk.ask(&format!("LET {name}={half}*2+{rest}")), "");
}

#[test]
fn operators_and_relations_are_exact_at_the_edges_of_the_word_and_of_the_range() {
    let (mut desk, mut dice) = (Desk::new("scan"), Dice(903));
    let edges = EDGES.iter().flat_map(|&a| EDGES.map(|b| (a, b)));
    let random: Vec<_> = (0..100)
        .map(|_| (number(&mut dice), number(&mut dice)))
        .collect();
    for (a, b) in edges.chain(random) {
        set(&mut desk, 'A', a);
        set(&mut desk, 'B', b);
        let (x, y) = (i64::from(a), i64::from(b));
        let results = [
            Some(x + y),
            Some(x - y),
            Some(x * y),
            Some(-x),
            x.checked_div(y),
        ];
        for (expression, result) in ["A+B", "A-B", "A*B", "-A", "A/B"].into_iter().zip(results) {
            let wanted = match result.map(i32::try_from) {
                Some(Ok(number)) => format!("{number}\n"),
                Some(Err(_)) => "** OVERFLOW\n".into(),
                None => "** DIVISION BY ZERO\n".into(),
            };
            assert_eq!(
                desk.ask(&format!("PRINT {expression}")),
                wanted,
                "{expression}: {a}, {b}"
            );
        }
        let relations = ["=", "<>", "<", "<=", ">", ">="];
        let truths = [a == b, a != b, a < b, a <= b, a > b, a >= b];
        for (relation, holds) in relations.into_iter().zip(truths) {
            let answer = desk.ask(&format!("IF A{relation}B THEN PRINT"));
            assert_eq!(answer == "\n", holds, "{a}{relation}{b}");
        }
    }
}

#[test]
fn every_field_of_a_word_is_its_bits() {
    let (mut desk, mut dice) = (Desk::new("unravel"), Dice(1));
    for _ in 0..3 {
        let word = dice.below(1 << 18) as i64 | 1 << 17;
        let fields = (1..=18).flat_map(|high| (1..=high).map(move |low| (high, low)));
        let bits = |(high, low)| wrap(word % (1i64 << high) / (1i64 << (low - 1)));
        let wanted: String = fields.map(|field| format!("{}\n", bits(field))).collect();
        let line = format!("FOR H=1 TO 18 DO FOR L=1 TO H DO PRINT &{word:o}[H,L]");
        assert_eq!(desk.ask(&line), wanted);
    }
}

fn matches(text: &[u8], pattern: &[u8]) -> bool {
    let is_vowel = |c: &u8| b"AEIOU".contains(c);
    match (pattern, text) {
        ([], _) => text.is_empty(),
        ([b'*', rest @ ..], _) => (0..=text.len()).any(|run| matches(&text[run..], rest)),
        (_, []) => false,
        ([wanted, rest @ ..], [found, others @ ..]) => {
            let fits = match wanted {
                b'?' => true,
                b'@' => is_vowel(found),
                b'%' => found.is_ascii_uppercase() && !is_vowel(found),
                b'#' => found.is_ascii_digit(),
                _ => wanted == found,
            };
            fits && matches(others, rest)
        }
    }
}

#[test]
fn patterns_match_as_a_recursive_matcher_says() {
    let (mut desk, mut dice) = (Desk::new("scan"), Dice(2));
    let mut outcomes = [0; 2];
    for _ in 0..600 {
        let mut string = |alphabet: &[u8], most| -> String {
            let length = dice.below(most);
            (0..length).map(|_| dice.pick(alphabet) as char).collect()
        };
        let (text, pattern) = (string(b"AABBU7*-", 5), string(b"AB***??@%#//", 8));
        let wanted = (pattern.split('/')).any(|one| matches(text.as_bytes(), one.as_bytes()));
        let answer = desk.ask(&format!(r#"IF "{text}" LIKE "{pattern}" THEN PRINT"#));
        assert_eq!(answer == "\n", wanted, "{text} LIKE {pattern}");
        outcomes[usize::from(wanted)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn string_variables_keep_their_values_while_others_and_the_program_change() {
    let (mut desk, mut dice) = (Desk::new("scan"), Dice(3));
    let mut values: [String; 4] = Default::default();
    for turn in 0..200 {
        let [to, first, second] = [0; 3].map(|_| dice.below(4));
        let (from, count) = (dice.below(6), dice.below(30));
        let name = |index: usize| char::from(b'A' + index as u8);
        let (t, f, s) = (name(to), name(first), name(second));
        desk.ask(&format!(
            r#"LET {t}$=MID({f}$&"{turn}"&{s}$,{from},{count})"#
        ));
        let padded = format!(" {}{turn}{}{:40}", values[first], values[second], "");
        values[to] = padded[from..from + count].to_owned();
        desk.ask(&format!(
            "{} {}",
            1 + dice.below(5),
            "REM".repeat(dice.below(9))
        ));
        let answer = desk.ask(r#"PRINT A$,"|",B$,"|",C$,"|",D$"#);
        assert_eq!(answer, values.join("|") + "\n");
    }
}

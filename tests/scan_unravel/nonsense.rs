//! Lines of random tokens. Whatever they do, the interpreter stays sound.

use std::collections::BTreeMap;

use elliott903::machine::{Limits, StopReason};

use crate::scan_unravel::desk::{BREAK_IN, Desk, Dice, dump, punched};

const SCAN: [&str; 3] = [
    "LET A=#|LET A$=$|LET T(#)=#|LET T($)=#|PRINT #:#,$|PUNCH $,|GOSUB 3|GOTO 2|RETURN|EXIT|STOP|\
     AT WORD|AT END|IF #<# THEN ~|IF $ LIKE $ THEN ~|FOR A=# TO # DO ~|FOR A$ IN T DO ~|\
     FOR A IN T DO ~|~; ~",
    "1|A|9|131071|-#|#+#|#*#|(#/#)|T(#)|T($)|LEN($)|POS|SNO",
    "A$|B$|WORD|SENT|\"\"|\"A*\"|$&$|MID($,#,#)",
];

const UNRAVEL: [&str; 3] = [
    "LET A=#|LET B=#|PRINT $:#,$|CALL S(#)|CALL S|SUB S(A,C)|GOTO 2|RETURN|STOP|IMAGE|\
     IMAGE 1 TO 3,# TO #|IF #<# THEN ~|WHILE #>A DO ~|FOR A=# TO # BY # DO ~|~; ~",
    "1|2|A|B|9|&400000|-#|#+#|# MASK #|(#/#)|@#|HAS(#)|#[#,#]",
    "\"A\"|#|OCT #|SIX #|ISO #|ORDER #",
];

/// Expands `~`, `#` and `$` by the three rules of a grammar, for as long as there is room.
fn expand(grammar: [&str; 3], dice: &mut Dice) -> String {
    let mut line = String::from("~");
    let is_open = |line: &str, at: usize, mark: char| match mark {
        '$' => !line[..at].ends_with(['A', 'B']),
        _ => "~#".contains(mark),
    };
    while line.len() < 55
        && let Some((at, mark)) = line.char_indices().find(|&(at, c)| is_open(&line, at, c))
    {
        let rule = grammar["~#$".find(mark).unwrap()];
        line.replace_range(at..=at, dice.pick(&Vec::from_iter(rule.split('|'))));
    }
    if dice.below(6) == 0 {
        line.remove(dice.below(line.len()));
    }
    line.truncate(68);
    line.trim().to_owned()
}

fn check(language: &str, grammar: [&str; 3], tape: &[u8]) {
    let (mut desk, mut dice) = (Desk::new(language), Dice(8));
    let mut program = BTreeMap::new();
    for _ in 0..600 {
        let (number, line) = (1 + dice.below(5), expand(grammar, &mut dice));
        if desk.ask(&format!("{number} {line}")).is_empty() {
            program.insert(number, format!("{number} {line}\n"));
        }
        let other = expand(grammar, &mut dice);
        let typed = dice.pick(&["RUN", &other, &other]);
        desk.0.reader_mut().mount(tape);
        desk.0.keyboard_mut().mount(punched(&format!("{typed}\n")));
        let stop = desk.0.run(&Limits::default().instructions(30_000));
        match stop.reason {
            StopReason::KeyboardEmpty => drop(desk.0.take_printed()),
            StopReason::InstructionLimit | StopReason::ReaderEmpty => drop(desk.enter(BREAK_IN)),
            _ => panic!("{stop} after {typed} with {program:?}"),
        }
        let listing: String = program.values().map(String::as_str).collect();
        assert_eq!(desk.ask("LIST"), listing, "after {typed}");
    }
}

#[test]
fn scan() {
    check("scan", SCAN, &punched("One two. Three!\x14"));
}

#[test]
fn unravel() {
    check("unravel", UNRAVEL, &dump(0, &[2; 20]));
}

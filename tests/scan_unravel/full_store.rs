//! Every way of filling the store is noticed, at every size, and spoils nothing.

use elliott903::machine::StoreSize;

use crate::scan_unravel::desk::{Desk, dump};
use crate::scan_unravel::texts::book;

const FULL: &str = "** STORE FULL\n";

fn sizes() -> impl Iterator<Item = StoreSize> {
    (1..=8).map(|modules| StoreSize::from_words(modules * 8192).unwrap())
}

fn number(desk: &mut Desk, expression: &str) -> usize {
    let answer = desk.ask(&format!("PRINT {expression}"));
    answer.trim().parse().expect(&answer)
}

#[test]
fn eight_k_holds_two_hundred_words_and_can_print_them_when_full() {
    let mut desk = Desk::new("scan");
    let program = "10 AT WORD\n20 LET F(WORD)=F(WORD)+1; LET N=N+1\n";
    desk.ask(program);
    let text = book(1000, 1000);
    desk.mount(&text);
    assert_eq!(desk.ask("RUN"), "** STORE FULL IN 20\n");
    let held = number(&mut desk, "N");
    assert!(held >= 200, "{held}");

    let text = text.to_uppercase();
    let words = text
        .split(|c: char| !c.is_alphabetic())
        .filter(|word| !word.is_empty());
    let mut words: Vec<String> = words.take(held).map(|word| format!("{word}1\n")).collect();
    words.sort_by_key(|line| line.trim_end_matches(['1', '\n']).to_owned());
    assert_eq!(desk.ask("FOR W$ IN F DO PRINT W$,F(W$)"), words.concat());
    assert_eq!(desk.ask("LIST"), program);
    assert_eq!(
        desk.ask("LET A$=\"STILL\"&\" HERE\"; PRINT A$"),
        "STILL HERE\n"
    );
    desk.mount("A new text.");
    assert_eq!(desk.ask("30 PRINT WORD\nRUN"), "A\nNEW\nTEXT\n");
}

#[test]
fn scan_survives_each_way_of_filling_each_store() {
    for size in sizes() {
        let mut desk = Desk::with_store("scan", size);
        let room = size.words().saturating_sub(8192).max(1500);
        assert_eq!(desk.ask("1 GOSUB 1\nRUN"), "** STORE FULL IN 1\n");
        desk.ask(r#"LET K$="KEPT""#);

        assert_eq!(
            desk.ask(r#"LET A$="AB"; FOR I=1 TO 20 DO LET A$=A$&A$"#),
            FULL
        );
        let length = number(&mut desk, "LEN(A$)");
        assert!(length.is_power_of_two() && length > room / 4, "{length}");
        assert_eq!(desk.ask("PRINT MID(A$,LEN(A$)-2,3)"), "BAB\n");
        assert_eq!(desk.ask(r#"LET A$=""; PRINT MID("",1,131071)"#), FULL);

        assert_eq!(
            desk.ask("FOR I=1 TO 9999 DO LET T(I)=I; LET U(MID(K$,-I,I))=I"),
            FULL
        );
        assert_eq!(desk.ask("FOR I=-9999 TO 9999 DO LET T(I)=I"), FULL);
        assert_eq!(desk.ask("FOR I IN T DO IF T(I)<>I THEN PRINT I"), "");
        assert_eq!(
            desk.ask("FOR S$ IN U DO IF U(S$)<>LEN(S$) THEN PRINT S$"),
            ""
        );
        assert_eq!(desk.ask("LIST\nPRINT K$"), "1 GOSUB 1\nKEPT\n");
    }
}

#[test]
fn a_key_that_is_refused_takes_no_room() {
    let mut desk = Desk::new("scan");
    assert_eq!(desk.ask(r#"LET A$=MID("",1,1000); LET T(A$)=1"#), FULL);
    assert_eq!(desk.ask("FOR I=1 TO 200 DO LET T(I)=1"), "");
}

#[test]
fn a_full_program_can_be_listed_run_and_mended() {
    for language in ["scan", "unravel"] {
        let mut desk = Desk::new(language);
        let mut listing = String::new();
        for (number, length) in (2..).zip([60; 99].into_iter().chain([0; 99])) {
            let line = format!("{number} REM{}\n", ".".repeat(length));
            match desk.ask(&line).as_str() {
                "" => listing += &line,
                answer => assert_eq!(answer, FULL),
            }
        }
        assert_eq!(desk.ask("1 REM"), FULL);
        assert_eq!(desk.ask("LIST"), listing);
        assert_eq!(desk.ask("2 FOR I=1 TO 2 DO PRINT I\nRUN"), "1\n2\n");
        assert_eq!(desk.ask("3\n1 PRINT 0; STOP\nRUN"), "0\n");
    }
}

#[test]
fn unravel_survives_each_way_of_filling_each_store() {
    let words: Vec<u32> = (0..65_536).map(|at| at * 3).collect();
    for size in sizes() {
        let mut desk = Desk::with_store("unravel", size);
        let program = "1 SUB DOWN(N)\n2 CALL DOWN(N+1)\n";
        desk.ask(program);
        assert_eq!(desk.ask("LET KEPT=903; CALL DOWN"), "** STORE FULL IN 2\n");

        let most = size.words().saturating_sub(8192 + 500).max(2500);
        desk.0
            .reader_mut()
            .mount(dump(0, &words[..size.words()]).repeat(2));
        assert_eq!(desk.ask(&format!("IMAGE 0 TO {}", size.words() - 1)), FULL);
        assert_eq!(desk.ask("PRINT HAS(0)"), "0\n");
        assert_eq!(desk.ask(&format!("IMAGE 1 TO {most}")), "");
        assert_eq!(desk.ask("CALL DOWN"), "** STORE FULL IN 2\n");
        assert_eq!(
            desk.ask(&format!("PRINT @1,@{most}/3,KEPT")),
            format!("3{}903\n", wrapped(most * 3) / 3)
        );
        assert_eq!(desk.ask("LIST"), program);
    }
}

fn wrapped(value: usize) -> i32 {
    (value as i32) << 14 >> 14
}

#[test]
fn unravel_keeps_its_variables_when_there_is_no_room_for_another() {
    let mut desk = Desk::new("unravel");
    let made = (0..2000).take_while(|n| desk.ask(&format!("LET V{n}={n}")).is_empty());
    let last = made.last().unwrap();
    assert_eq!(desk.ask("LET ANOTHER=1"), FULL);
    assert_eq!(number(&mut desk, &format!("V1+V{last}")), 1 + last);
}

//! Dump tapes: the two ways of making one, IMAGE, and the example that walks the GPM.

use std::fs;

use elliott903::catalogue;

use crate::scan_unravel::desk::{Desk, dump};
use crate::support::{Scratch, root};

#[test]
fn a_list_is_followed_through_a_dump() {
    let mut store = vec![0; 3000];
    store[100] = 2010;
    store[2010..2013].copy_from_slice(&[0o043720, 0o434164, 7]);
    store[2000..2003].copy_from_slice(&[0o020000, 0o445747, 0o777777]);
    let mut desk = Desk::new("unravel");
    desk.0.reader_mut().mount(dump(0, &store));
    let program = r#"10 IMAGE 100 TO 100, 2000 TO 2999
20 LET P=@100; LET N=0
30 WHILE P<>0 AND N<334 DO CALL CELL(P); LET P=@P[13,1]; LET N=N+1
40 IF P<>0 THEN PRINT "CIRCULAR"; STOP
50 PRINT N," CELLS"
100 SUB CELL(A)
110 IF HAS(A)=0 OR HAS(A+2)=0 THEN PRINT "WILD LINK ",A; STOP
120 PRINT A:5," ",SIX @(A+1)," KIND ",@A[17,14],@(A+2):8
200 SUB SHOW(A,B,I)
210 FOR I=A TO B DO PRINT I:5,OCT @I:7,@I:8,ORDER @I:9,SIX @I:4
RUN"#;
    let cells = " 2010 CAT KIND 2       7\n 2000 DOG KIND 1      -1\n2 CELLS\n";
    assert_eq!(desk.ask(program), cells);
    assert_eq!(
        desk.ask("CALL SHOW(2002,2002)"),
        " 2002 777777      -1 /15 8191 ___\n"
    );
    assert_eq!(desk.ask("PRINT @@100[13,1]"), "2000\n");
}

#[test]
fn an_image_holds_just_its_ranges_however_they_overlap() {
    let tape = dump(10, &Vec::from_iter(110..140));
    let spaced: Vec<u8> = tape.iter().flat_map(|&row| [0, row]).collect();
    let mut desk = Desk::new("unravel");
    desk.0.reader_mut().mount(spaced.repeat(2));
    desk.ask("IMAGE 20TO 21,10TO 10,24TO 25,39TO 39,21TO 24,22TO 22,12TO 13,11TO 12");
    let held = [10, 11, 12, 13, 20, 21, 22, 23, 24, 25, 39];
    let wanted: String = held.map(|at| format!("{at} {}\n", at + 100)).concat();
    assert_eq!(
        desk.ask(r#"FOR A=0 TO 50 DO IF HAS(A)=1 THEN PRINT A," ",@A"#),
        wanted
    );
    // The ranges may come from the old image, and the open loop outlives it.
    let line = "FOR I=1 TO 2 DO PRINT I; IF I=1 THEN IMAGE @10-80 TO 31; PRINT @30";
    assert_eq!(desk.ask(line), "1\n130\n2\n");
}

#[test]
fn after_any_failure_no_address_is_allowed() {
    let good = dump(10, &[1, 2, 3]);
    let spoilt = |at: usize, bit: u8| {
        let mut tape = good.clone();
        tape[at] ^= bit;
        tape
    };
    let nine = ["10TO 10"; 9].join(",").replacen("10TO 10", "0TO 0", 6);
    for (ranges, tape, message) in [
        ("9 TO 10", good.clone(), "BAD RANGE"),
        ("10 TO 13", good.clone(), "BAD RANGE"),
        ("-1 TO 10", good.clone(), "BAD RANGE"),
        (&nine, dump(0, &[0; 20]), "BAD RANGE"),
        ("10 TO X", good.clone(), "UNSET X"),
        ("10 TO 10", spoilt(13, 1), "BAD DUMP"),
        ("10 TO 10", spoilt(2, 1), "BAD DUMP"),
        ("10 TO 10", spoilt(7, 128), "BAD DUMP"),
        ("10 TO 10", spoilt(8, 64), "BAD DUMP"),
    ] {
        let mut desk = Desk::new("unravel");
        desk.0.reader_mut().mount(tape);
        assert_eq!(
            desk.ask(&format!("IMAGE {ranges}")),
            format!("** {message}\n")
        );
        assert_eq!(desk.ask("PRINT @10"), "** NO ADDRESS 10\n");
    }
}

/// The words of a dump of the whole store, whose heading and sum must be right.
fn store(tape: &[u8]) -> Vec<u32> {
    let word = |rows: &[u8]| {
        rows.iter()
            .fold(0, |word, &row| word * 64 + u32::from(row - 64))
    };
    let words: Vec<u32> = tape.chunks(3).map(word).collect();
    let store = words[2..words.len() - 1].to_vec();
    assert!(tape == dump(0, &store));
    store
}

#[test]
fn the_dumper_punches_what_dump_store_writes_but_for_its_own_locations() {
    let scratch = Scratch::default();
    scratch.write("in.gpm", "$DEF,A,<B>;$A,<! Halt !>");
    scratch.write("dumper.scb", catalogue::tape("dumper").unwrap().rows());
    let run = "run gpm --reader in.gpm --enter 32";
    scratch.run(&format!("{run} --dump-store a.raw")).success();
    let dumper = "--reader dumper.scb --enter 8181 --punch b.raw --enter 8090";
    scratch.run(&format!("{run} {dumper}")).success();
    let (written, punched) = (
        store(&scratch.bytes("a.raw")),
        store(&scratch.bytes("b.raw")),
    );
    assert_eq!((written.len(), written[36]), (8192, 8 * 8192 + 36));
    let differences = (0..8192).filter(|&at| written[at] != punched[at]);
    let strays = differences.filter(|at| !matches!(at, 0 | 1 | 8090..8180));
    assert_eq!(Vec::from_iter(strays), [0usize; 0]);
}

#[test]
fn a_run_that_fails_is_dumped_whole() {
    let scratch = Scratch::default();
    let run = scratch.run("run gpm --enter 32 --store 64K --dump-store d.raw");
    run.fails(3, "tape");
    assert_eq!(store(&scratch.bytes("d.raw")).len(), 65_536);
}

fn walk(text: &str, options: &str) -> String {
    let scratch = Scratch::default();
    scratch.pipe(&format!("gpm --dump-store d.raw {options}"), text);
    let program = fs::read(root("tapes/examples/gpm.unravel")).unwrap();
    let paper = scratch.pipe("unravel --dump d.raw", program).success();
    let (_, answer) = paper.split_once(">RUN\n").unwrap();
    answer.trim_end_matches(['>', '\n']).to_owned()
}

#[test]
fn the_example_lists_the_macros_and_calls_of_the_gpm() {
    let text = "$DEF,Out,<$In,x?1,$Missing,?2;;>;$DEF,In,<<a>\n>;$In,$Out,one,two;;";
    let wanted = "MACROS, NEWEST FIRST
  IN = <A>^
  OUT = $IN,X?1,$MISSING,?2;;
CALLS, INNERMOST FIRST
  ENTERED    $MISSING,TWO
  COLLECTING $IN,XONE,
  ENTERED    $OUT,ONE,TWO
  COLLECTING $IN,";
    assert_eq!(walk(text, ""), wanted);
    assert_eq!(walk(text, "--store 16K"), wanted);
}

#[test]
fn the_example_reads_the_tape_again_for_what_one_image_cannot_hold() {
    let text = "0123456789".repeat(30);
    let definitions: String = (0..12).map(|n| format!("$DEF,M{n},{text};")).collect();
    let macros: String = (0..12)
        .rev()
        .map(|n| format!("  M{n} = {text}\n"))
        .collect();
    let wanted = format!("MACROS, NEWEST FIRST\n{macros}CALLS, INNERMOST FIRST");
    assert_eq!(walk(&definitions, ""), wanted);
}

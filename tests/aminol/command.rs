//! Ill-formed texts, the prelude, the trace and the examples.

use elliott903::systems::AMINOL;

use super::{printed, run_with};
use crate::support::e903;

#[test]
fn an_ill_formed_text_runs_nothing_and_is_placed_by_file_and_line() {
    for (text, complaint) in [
        ("[@..61,a%)]\n\n]", "3: unmatched ]"),
        ("[@..61,a%)]\n[b\n[c][d]]", "3: text beside an object"),
        ("[@..61,a%)]\n[[b]\n[c]\n", "2: unclosed ["),
        ("@..61,a%)\n\"b\n\"", "2: unclosed \""),
        ("[@..61,\"a]\"%)]", "1: unclosed \""),
        ("[@..61,a%)]\n; fine\nb", "3: text beside an object"),
        ("\n[NUM[007]]", "2: bad NUM value"),
        ("[NUM[NUM[7]]]", "1: bad NUM value"),
        ("[NUM[131072]]", "1: bad NUM value"),
        ("[DICSEG[[[a.b][c]]]]", "1: bad DICSEG value"),
        ("[PAR[[a][b]]]", "1: bad PAR value"),
        ("[MCL[[)][b]]]", "1: bad MCL value"),
    ] {
        let run = run_with("", text, "");
        let wanted = format!("error: test.aminol:{complaint}\n");
        assert_eq!((run.status, &*run.stdout, run.stderr), (1, "", wanted));
    }
}

#[test]
fn a_missing_file_and_an_endless_program_have_the_usual_statuses() {
    e903(&["aminol", "absent.aminol"], "").fails(2, "absent.aminol");
    let run = run_with("--limit 3000000", "@..61,a%) @&@..3,-1%))%)", "");
    assert_eq!(run.fails(3, "--limit").stdout, "a\n");
}

#[test]
fn the_prelude_is_there_only_when_asked_for_and_then_in_every_process() {
    let program = "@CRPROC,KID%,CONTROL%,1%,MAIN%,0%) @ALLOBJ,CONTROL%,KID%)
        @RECEIVER,C8B1%,&@PRINT,(ADD,1%,2%)))%)";
    assert_eq!(printed(program), "+3");
    run_with("", program, "").fails(1, "ROOT: NOSYMB in CRPROC");
    assert_eq!(printed("@DECSYM,ADD%,..24%) @PRINT,(ADD,2%,3%))"), "+6");
    // Were it open to change, processes could share an object.
    run_with("-p", "@MOVE,x%,IF)", "").fails(1, "ROOT: XQT in MOVE");
}

#[test]
fn the_prelude_compares_chooses_and_repeats() {
    let comparisons = "@PRINT,(EQUAL,a%,a%)) @PRINT,(EQUAL,a%,b%))
        @PRINT,(LESS,-1%,2%)) @PRINT,(LESS,2%,2%)) @PRINT,(LESS,3%,2%))";
    assert_eq!(printed(comparisons), "+1 +0 +1 +0 +0");
    let choices = "@PRINT,(IF,-4%,a%,b%)) @PRINT,(IF,0%,a%,b%)) @PRINT,<^IF,0%,a%)>%)";
    assert_eq!(printed(choices), "a b <>");
    let loops = "@DECSYM,COUNT%,&^WHILE,&(LESS,0%,.2))%,&(VALCAL,.2)@MOVE,(SUB,.2,1%),.2))%))%%)
        @PRINT,(COUNT,3%)%) @PRINT,<(COUNT,0%)>%)";
    assert_eq!(printed(loops), "3+2+1 <>");
}

#[test]
fn the_trace_shows_calls_handlers_messages_and_the_tree() {
    let program = "@..1,NOSYMB%,none%%) @..5,(MISSING)%) @..50,KID%,CONTROL%,1%,TOP%,0%)
        @RECEIVER,C8B1%,lost%) @RECEIVER,C8B1%,&@..51,S3%))%) @..46,CONTROL%,KID%)
        @CONTROL,..35%,2%,0%) @RECEIVER,C1B2%,x%)";
    let run = run_with("--trace-calls", program, "");
    for lines in [
        "ROOT/MAIN: (MISSING)\nROOT/MAIN: NOSYMB is handled\nROOT/MAIN: = none\n",
        "ROOT/MAIN:   @..37,C8B1,.3) XMIT\nmessage: ROOT -> ROOT C8B1 [lost]\n",
        "C8B1 [@..51,S3%)] replaces a message that was never read\n",
        "KID/TOP:   @..51,[S3]) MVPROC\ntree: ROOT S1 C1 C2 C3 C4 C5 C6 C7\ntree:   KID S3 C8\n",
        "message: ROOT -> ROOT C1B2 [x] is lost: the buffer is disarmed\n",
    ] {
        assert!(run.stderr.contains(lines), "no {lines} in {}", run.stderr);
    }
    assert_eq!(run.success(), "");
}

#[test]
fn the_trace_cuts_long_values_short_but_print_does_not() {
    let long = "x".repeat(60);
    let run = run_with("-t", &format!("@..61,{long}%)"), "");
    let shown = format!("ROOT/MAIN: @..61,[{}...) PRINT\n", &long[..39]);
    assert_eq!((run.stderr, run.stdout), (shown, long + "\n"));
}

#[test]
fn the_library_runs_the_sieve() {
    let sieve = include_str!("../../tapes/examples/aminol/sieve.aminol");
    let primes = (2..49).filter(|&n| (2..n).all(|divisor| n % divisor != 0));
    let wanted: String = primes.map(|prime| format!("+{prime}\n")).collect();
    assert_eq!(AMINOL.expand(sieve).unwrap().text, wanted);

    let error = AMINOL.expand("@..61,a%) @..62)").unwrap_err();
    assert_eq!(error.output().text, "a\n");
    assert_eq!(error.output().messages, "ROOT: EOF in ..62\n");
}

#[test]
fn the_coroutine_example_yields_fibonacci_numbers() {
    let output = e903(&["aminol", "tapes/examples/aminol/fibonacci.aminol"], "").success();
    let numbers = [1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144];
    assert_eq!(output, numbers.map(|n| format!("+{n}\n")).concat());
}

#[test]
fn characters_outside_ascii_are_one_each_and_come_out_as_they_went_in() {
    let program = "; γ and ϕ\n@..1,é%,£ü⌊%%) @..61,é) @..61,(..12,é)) @..61,(..7,(..62),-1%)%) @ß)";
    let run = run_with("", program, "caffè\n");
    assert_eq!(run.stdout, "£ü⌊\n+3\nè\n");
    assert_eq!(run.stderr, "ROOT: NOSYMB in ß\n");
    assert_eq!(e903(&["aminol"], "é%\n").success(), "é%\n[é]\n");
}

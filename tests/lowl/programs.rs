//! Whole programs, translated, assembled and run on the 903.

use std::fs;

use crate::lowl::bench::{self, Bench, ENDED, START};
use crate::lowl::interpreter;
use crate::support::{Scratch, beside, cases, e903};

const SELF_TEST: &str = include_str!("../../lowl/selftest.lowl");

#[test]
fn every_case_prints_its_messages_on_the_903_and_by_the_interpreter() {
    for case in cases("lowl", "lowl") {
        let expected = beside(&case, "out").unwrap();
        let run = e903(&["lowl", "run", case.to_str().unwrap()], "");
        assert_eq!((&run.stdout, &*run.stderr, run.status), (&expected, "", 0));
        let interpreted = interpreter::run(&fs::read_to_string(&case).unwrap(), "");
        assert_eq!(interpreted, Ok(expected), "{case:?}");
    }
}

#[test]
fn the_self_test_passes() {
    let paper = Bench::load(&bench::build(SELF_TEST)).run_to(START, ENDED);
    assert!(paper.ends_with("\nALL 40 CHECKS PASSED\n"), "{paper}");
    assert_eq!(interpreter::run(SELF_TEST, ""), Ok(paper));
}

#[test]
fn the_self_test_notices_a_statement_that_does_the_wrong_thing() {
    let scratch = Scratch::default();
    for (right, wrong) in [("\tSAV\t", "\tAAV\t"), ("2\n\tBMOVE", "2\n\tFMOVE")] {
        scratch.write("wrong.lowl", SELF_TEST.replacen(right, wrong, 1));
        let run = scratch.run("lowl run wrong.lowl --host-assembler");
        assert_eq!(run.status, 1, "{wrong}");
        assert!(run.stdout.contains("+++") && run.stdout.ends_with("FAILED\n"));
    }
}

#[test]
fn the_processed_form_runs_as_pass_one_punches_it_and_as_it_was_punched_in_1976() {
    let scratch = Scratch::default();
    let code = " LAL OF(2*LNM+LCH)\n CAL 3\n GONE ERLSO,0,X,X\n MESS 'A;B,<C:$'";
    scratch.write("p.lowl", bench::program("", code));
    let expected = "A;B,<C:\n";
    assert_eq!(scratch.run("lowl run p.lowl --keep k").success(), expected);
    assert_eq!(scratch.run("lowl run k/processed.lowl").success(), expected);

    let old = ":PRGST,<'OLD'>;\n:DCL,FFPT;\n:DCL,LFPT;\n:DCL,SRCPT;\n:DCL,DSTPT;\n:DCL,PARNM;\n;;\n\
        :NB,<'IT; (IS), :SO'>;\n:LABEL,BEGIN; :LAL,:OF,2*LNM+LCH,3;;\n:CAL,3;\n:GONE,ERLSO,1,X,X;\n\
        :MESS,<'A;B,<C:$'>;\n;\n:LABEL,ERLSO; :GOSUB,MDQUIT,X;\n:PRGEN;\n)\n";
    scratch.write("old.lowl", old);
    let run = scratch.run("lowl run old.lowl --stats s.json");
    assert_eq!(run.success(), expected);
    assert_eq!(scratch.json("s.json")["phases"][0]["tape"], "pass2");
}

#[test]
fn a_program_runs_alike_however_it_was_saved() {
    let clean = bench::program("", " NB 'a remark'\n MESS 'HELLO$'");
    let utf16 = [0xfeff].into_iter().chain(clean.encode_utf16());
    let scratch = Scratch::default();
    for saved in [
        format!("\u{feff}{}\x1a", clean.replace('\n', "  \r\n")).into_bytes(),
        (clean.replace("\n ", "\r\t").to_lowercase().trim_end()).into(),
        utf16.flat_map(u16::to_le_bytes).collect(),
        (clean.replace("] ", "]\n\n ") + "<! halt !>\nanything").into(),
    ] {
        scratch.write("p.lowl", saved);
        let run = scratch.run("lowl run p.lowl --host-assembler");
        assert_eq!(run.success(), "HELLO\n");
    }
}

//! Rules of the language that the cases leave out.

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::{printed, run_with};
use crate::support::seeded;

/// Handlers that give the names of their faults, as literals.
const NAMING_FAULTS: &str = "@DECSYM,BADARG%,&BADARG%)%%) @DECSYM,OVRFLO%,&OVRFLO%)%%)
    @DECSYM,NOMOD%,&NOMOD%)%%) @DECSYM,NOOBJ%,&NOOBJ%)%%)";

#[test]
fn arithmetic_is_the_hosts_within_a_word() {
    let edges = proptest::sample::select(vec![-131072, -131071, -1, 0, 1, 131071]);
    let number = prop_oneof![edges, -400i64..400, -131072i64..131072];
    let pairs = proptest::collection::vec((number.clone(), number), 60);
    let test = |pairs: Vec<(i64, i64)>| {
        let fits = |n: &i64| (-131072..131072).contains(n);
        let (mut program, mut wanted) = (NAMING_FAULTS.to_owned(), Vec::new());
        for (m, n) in pairs {
            let one = |n: i64| fits(&n).then(|| format!("[{n:+}]"));
            let quotient = m.checked_div(n).filter(fits);
            for (name, answer) in [
                ("ADD", one(m + n)),
                ("SUB", one(m - n)),
                ("MUL", one(m * n)),
                ("DIV", quotient.map(|q| format!("[[{q:+}][{:+}]]", m % n))),
            ] {
                program += &format!("@PRINT,({name},{m}%,{n}%)%)");
                wanted.push(answer.unwrap_or("[OVRFLO]".into()));
            }
        }
        prop_assert_eq!(printed(&program), wanted.join(" "));
        Ok(())
    };
    TestRunner::new(seeded(3)).run(&pairs, test).unwrap();
}

#[test]
fn an_index_too_large_for_a_word_is_only_absent() {
    let program = "@DECSYM,L%,a%b%%) @PRINT,L.99999999999) @PRINT,L.-131073) @PRINT,.9999999)";
    let faults = "ROOT: NOOBJ in PRINT\nROOT: NOOBJ in PRINT\nROOT: NOPAR in PRINT\n";
    assert_eq!(run_with("-p", program, "").stderr, faults);
    for name in ["..022", "..+22", "..0", "..63", "..99999999", "..", "..2x"] {
        let run = run_with("", &format!("@{name})"), "");
        assert_eq!(run.stderr, format!("ROOT: PRIM in {name}\n"));
    }
}

#[test]
fn counts_at_the_ends_of_the_range_do_not_wrap() {
    let program = "[@PRINT,(REM,abc%,2%,-131072%)) @PRINT,(REM,abc%,2%,131071%))
        @PRINT,(REM,abc%,-131072%)) @PRINT,(MOVE,x%,abc%,-131072%)) @JUMP,131071%,0%)] [@PRINT,no%)]";
    let output = printed(&format!("[{NAMING_FAULTS}] {program}"));
    assert_eq!(output, "BADARG BADARG BADARG BADARG");
}

#[test]
fn a_quotation_runs_on_through_leaves_and_typed_values() {
    assert_eq!(printed("[@PRINT,&a(] [b'] [))] [c)%)]"), "a(b'))c");
    assert_eq!(printed("[@PRINT,&] [ARG[x]] [)%)]"), "ARG[x]");
    assert_eq!(printed("@PRINT,(&'&a'()%)%)"), "&a(");
}

#[test]
fn a_generator_ends_with_its_buffer_once_its_declaration_has() {
    let program = "[DICSEG[ [[TEXT] [[ [\"%) @PRINT,one%)\"] [@PRINT,two%)] ]]] ]]
        [@NOP,@DECSYM,T%,(LITCAL,TEXT)%) ^VALCAL,T%) @PRINT,three%)]";
    assert_eq!(printed(&program.replace('"', "")), "one three");
}

#[test]
fn an_inner_call_of_an_mcl_is_left_open_too() {
    let program = "[@PRINT,] [MCL[ [(] [ADD] [[1]] [] [MCL[ [(] [MUL] [ARG[[2]]] ]] [[3]] ]] [)))]";
    assert_eq!(printed(program), "+7");
}

#[test]
fn a_mark_is_freed_when_its_state_ends() {
    let program = "@CREMRK,CONTROL%) @NOP,@DECEXP,S%,GP%) @CONTROL,..32%,S)%)
        @DECEXP,T%,GP%) @CONTROL,..32%,T,&@PRINT,reused%))%)";
    assert_eq!(printed(program), "reused");
}

#[test]
fn a_copied_state_has_its_own_variables_and_inner_states() {
    let program = "@DECEXP,A%,GP%) @DECEXP,B%,GP%)
        @MOVCM,A,&@DECSYM,N%,0%%) @DECEXP,INNER%,GP%)
          @MOVCM,INNER,&@MOVCM) @MOVE,(ADD,N,1%),N) @PRINT,N) @JUMP,-1%))%)
          ^LITCAL,&@MOVCM) @MOVCM,INNER) @JUMP,-1%))%))%)
        @MOVCM,A) @MOVEXP,A,B) @MOVCM,A) @MOVCM,A) @MOVCM,B) @MOVCM,A)";
    assert_eq!(printed(program), "+1 +2 +3 +2 +4");
}

#[test]
fn a_copied_level_whose_name_is_lost_ends_with_its_buffer() {
    let program = "[@DECEXP,B%,GP%)]
        [DICSEG[ [[WORK] [[ [@MOVCM) @PRINT,buffer%)] [@PRINT,leaf%)] ]]] ]]
        [@DECEXP,A%,GP%) @MOVCM,A,&@WORK) @MOVCM))%) @MOVEXP,A,B) @MOVCM,A) @MOVCM,B)]";
    let run = run_with("-p", &program.replace("@PRINT", "@..61"), "");
    assert_eq!(run.success(), "buffer\nleaf\nbuffer\n");
}

#[test]
fn a_resource_is_in_use_while_a_suspended_state_is_inside_it() {
    let program = "@DECRES,R%,1%) @INSRES,R%,x%,&@MOVCM))%) @DECEXP,S%,GP%)
        @MOVCM,S,&@R) @MOVCM))%) @PRINT,(REMRES,R%)) @MOVCM,S) @PRINT,(REMRES,R%))";
    assert_eq!(printed(&format!("{NAMING_FAULTS}{program}")), "NOMOD R");
}

#[test]
fn pre_emption_reaches_a_grandchild() {
    let program = "@DECRES,R%,1%) @INSRES,R%,a%b%%,&(LITCAL,R.1))%)
        @CRPROC,KID%,CONTROL%,1%,MAIN%,0%,R%,1%,RECEIVER%,1%)
        @ALLOBJ,CONTROL%,KID%) @ALLOBJ,R%,KID%) @ALLOBJ,RECEIVER%,KID%,,C1B1%)
        @RECEIVER,C8B1%,&@CRPROC,TOT%,CONTROL%,1%,MAIN%,0%,R%,1%) @ALLOBJ,R%,TOT%) @RECEIVER,C1B1%,%))%)
        @WAIT) @PRINT,(R)) @PRINT,(REMRES,R%)) @PREOBJ,R%,KID%,0%) @PRINT,(R)) @PRINT,(REMRES,R%))";
    let output = printed(&format!("{NAMING_FAULTS}{program}"));
    assert_eq!(output, "[a] BADARG [a][b] R");
}

#[test]
fn the_types_of_states_and_of_control_cannot_be_forged() {
    let program =
        "[DICSEG[ [[S] [GP[]]] [[C] [CONTROL[[[C1]]]]] [[GP] [[gp%]]] [[CONTROL] [[control%]]] ]]
        [@PRINT,(MOVCM,S)) @PRINT,(RDCBS,C,1%))]";
    assert_eq!(printed(program), "gp control");
}

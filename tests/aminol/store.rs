//! Using store again, and filling it.

use super::{printed, run_with};

/// A round of the loop is more than ten steps, and makes more than a hundred words of garbage.
#[test]
fn a_loop_that_makes_and_drops_objects_runs_for_100_000_steps() {
    let program = "[@..1,N%,0%%) @..1,X%,%%) @..1,MAKE%,&@..1,T%,(..10,.2)ab%%) (..10,T))%%)]
        [@..6,(MAKE,(..11,N)xyz%),X) @..6,(..22,N,1%),N) @..3,(..23,N,10001%))]
        [@..61,X)]";
    assert_eq!(printed(program), "[+10000xyz][a][b]");
}

#[test]
fn processes_and_states_give_back_their_store() {
    let program = "@DECSYM,N%,0%%) @DECEXP,A%,GP%) @DECEXP,B%,GP%)
        ^WHILE,&(LESS,N,400%))%,&@MOVE,(ADD,N,1%),N) @MOVEXP,A,B) @DECEXP,C%,GP%)
          @CRPROC,KID%,CONTROL%,1%,MAIN%,0%,R%,8%) @ALLOBJ,CONTROL%,KID%) @MVPROC,S2%) @DSPROC,KID%))%)
        @PRINT,N)";
    assert_eq!(printed(program), "+400");
}

#[test]
fn two_hundred_levels_fit() {
    let program = "[DICSEG[ [[SUM] [[
          [@..3,.2) 0% @..3,1%,1%)] [(..22,.2,(.1,(..23,.2,1%)))] ]]] ]]
        [@..61,(SUM,200%))]";
    assert_eq!(printed(program), "+20100");
}

#[test]
fn one_step_may_make_more_garbage_than_the_store_holds() {
    let program = format!("[@PRINT,(LENGTH,]{}[%))]", "[ab]".repeat(500));
    assert_eq!(printed(&program), "+1000");
}

#[test]
fn a_full_store_keeps_what_was_printed() {
    let doubling = "[@..61,before%) @..1,S%,x%%)] [@..6,(..11,S)(..11,S)%,S) @..3,-1%)]";
    let declaring = "[@..61,before%)] [@..1,S%,x%%) @..3,-1%)]";
    for program in [doubling, declaring] {
        let run = run_with("", program, "").fails(1, "error: the store is full");
        assert_eq!((&*run.stdout, run.stderr.lines().count()), ("before\n", 1));
    }
    for text in ["[".repeat(40_000), "[]".repeat(14_000)] {
        let run = run_with("", &text, "").fails(1, "error: the store is full");
        assert_eq!(run.stderr.lines().count(), 1);
    }
}

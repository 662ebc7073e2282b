//! The GPM's tape, worked as an operator would.

use crate::support::Scratch;

const HALT: &str = "<! halt !>";

/// Obeys `steps` with these tapes, named `0.in` and on. Returns what is typed and what is punched.
fn operate(tapes: &[&str], steps: &str) -> (String, String) {
    let scratch = Scratch::default();
    for (number, tape) in tapes.iter().enumerate() {
        scratch.write(&format!("{number}.in"), tape.replace('#', HALT));
    }
    let typed = scratch.run(&format!("run gpm --punch out.900 {steps}"));
    (typed.success(), scratch.text("out.900"))
}

#[test]
fn loading_types_the_entries_and_the_inbuilt_macros() {
    let typed = Scratch::default().run("run gpm").success();
    for part in ["32 ", "33 ", "34 ", "VERSION"] {
        assert!(typed.contains(part), "{typed}");
    }
    assert!(typed.contains("DEF COND UPDATE BAR LEG VAL NOTE TRACE UNTRACE\n"));
}

#[test]
fn entry_32_continues_after_a_halt_code_even_inside_a_call() {
    let tapes = ["$DEF,X,<(?1)>;$X,<a#", "b>;#"];
    let (_, punched) = operate(&tapes, "--reader 0.in --enter 32 --reader 1.in --enter 32");
    assert_eq!(punched, "(ab)");
}

#[test]
fn entry_33_gives_a_trace_back_and_the_next_run_starts_afresh() {
    let tapes = ["$DEF,A,B;$X,$A;,c#", "$A;#"];
    let steps = "--reader 0.in --enter 32 --enter 33 --reader 1.in --enter 32";
    let (typed, _) = operate(&tapes, steps);
    let expected = "**MONITOR: TRACE BACK\nNOT ENTERED: <X>\nARG: <B>\nARG: <c...INCOMPLETE>\n\
        **MONITOR: GPM ABORTED\nCURRENT MACROS\n--- <A>\nVAL: <B>\n\
        **MONITOR: UNDEFINED MACRO <A>\n";
    assert!(typed.contains(expected), "{typed}");
}

#[test]
fn entry_34_changes_the_warning_characters_and_definitions_keep_their_meaning() {
    let tapes = ["$DEF,A,<x?1>;#", "[|}%~]{\n", "{A|y}$,;{VAL|A}#"];
    let steps = "--reader 0.in --enter 32 --reader 1.in --enter 34 --reader 2.in --enter 32";
    let (typed, punched) = operate(&tapes, steps);
    assert!(typed.contains("\n$         $         {\n"), "{typed}");
    assert_eq!(punched, "xy$,;x%1");
}

#[test]
fn a_carriage_return_means_that_there_is_no_such_character() {
    let tapes = ["<,;~<! 141 !>>$\n", "$DEF,A,<~1!>;$A,b;\n#"];
    let (typed, punched) = operate(&tapes, "--reader 0.in --enter 34 --reader 1.in --enter 32");
    assert!(typed.contains("\n!         !         NONE\n"), "{typed}");
    assert_eq!(punched, "b!\n");
}

#[test]
fn an_eighth_character_replaces_the_halt_code() {
    let tapes = ["<,;?!>$*", "ab*cd"];
    let (_, punched) = operate(&tapes, "--reader 0.in --enter 34 --reader 1.in --enter 32");
    assert_eq!(punched, "ab");
}

#[test]
fn equal_warning_characters_are_refused_and_the_old_set_stands() {
    let tapes = ["<,,?!>$\n", "$BAR,+,1,2;#"];
    let (typed, punched) = operate(&tapes, "--reader 0.in --enter 34 --reader 1.in --enter 32");
    assert!(typed.contains("WARNING CHARACTERS EQUAL"), "{typed}");
    assert_eq!(punched, "3");
}

#[test]
fn an_overflow_of_the_usual_stack_leaves_the_low_entries_and_the_top_of_store_alone() {
    use elliott903::machine::Machine;
    use elliott903::operator::Operator;
    use elliott903::tape::{Tape, Telecode};
    use elliott903::word::{Address, Word};

    let spare = || (8..32).chain(5500..8143).map(Address::new);
    let mut operator = Operator::new(Machine::default());
    let mark = Word::wrapping(12345);
    for address in spare() {
        operator.machine_mut().write(address, mark).unwrap();
    }
    let gpm = Tape::read(crate::support::root("tapes/gpm.scb")).unwrap();
    operator.load(&gpm).unwrap();
    operator.mount(Tape::from_text("$DEF,R,<$R;>;$R;\u{14}", Telecode::default()).unwrap());
    let outcome = operator.enter(Address::new(32)).unwrap();
    assert!(outcome.printed.contains("STACK OVERFLOW"));
    for address in spare() {
        assert_eq!(
            operator.machine_mut().read(address),
            Some(mark),
            "{address}"
        );
    }
}

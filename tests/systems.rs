//! The built-in systems, used from the library.

use elliott903::machine::{Machine, Model, StoreSize};
use elliott903::operator::Operator;
use elliott903::systems::{self, ALGEBRA, GPM, ML1, SCAN};
use elliott903::tape::{Tape, Telecode};
use elliott903::word::Address;

#[test]
fn a_filter_gives_its_result_and_its_messages_apart() {
    assert_eq!(GPM.expand("$BAR,*,6,7;").unwrap().text, "42");
    let expansion = ML1.expand("MCNOTE HELLO\nMCDEF A AS B\nA A").unwrap();
    assert_eq!(expansion.text, "B B\n");
    assert!(expansion.messages.contains("HELLO"), "{expansion:?}");
}

#[test]
fn a_fault_comes_with_its_place_and_the_output_so_far() {
    let error = GPM.expand("one\ntwo $NONE;\nthree\n").unwrap_err();
    assert!(
        error.to_string().starts_with("the GPM aborted at"),
        "{error}"
    );
    assert!(error.to_string().contains('2'), "{error}");
    assert_eq!(error.output().text, "one\ntwo ");
    assert!(error.output().messages.contains("UNDEFINED MACRO"));
}

#[test]
fn errors_name_no_flags() {
    let mut bounded = Operator::new(Machine::default());
    bounded.set_limit(Some(1000));
    for (error, words) in [
        (GPM.expand_with(&mut bounded, "").unwrap_err(), "limit"),
        (GPM.expand("$DEF,A,<$A;>;$A;").unwrap_err(), "aborted"),
        (
            ML1.expand("MCINS %.\nMCSKIP MT,<>\nMCDEF A AS <A>\nA")
                .unwrap_err(),
            "store",
        ),
        (ALGEBRA.expand("").unwrap_err(), "algebra is not a filter"),
    ] {
        let message = error.to_string();
        assert!(
            message.contains(words) && !message.contains("--"),
            "{message}"
        );
    }
}

#[test]
fn a_filter_runs_on_the_machine_that_it_is_given() {
    let deep = "$DEF,D,<$COND,?1,0,,<$D,$BAR,-,>?1<,1;;>;>;$D,400;done";
    assert!(GPM.expand(deep).is_err());
    let mut operator = Operator::new(Machine::new(Model::E903, StoreSize::MAX));
    assert_eq!(GPM.expand_with(&mut operator, deep).unwrap().text, "done");
}

#[test]
fn a_conversation_remembers_and_reads_the_tape_set_aside_for_it() {
    let mut algebra = ALGEBRA.converse().unwrap();
    let typed = include_str!("../tapes/examples/logic.in");
    assert!(algebra.say(typed).unwrap().contains("T       T       : F"));
    assert_eq!(algebra.say("TRY P IMPLIES P").unwrap(), "= T\n\n");

    let program = include_str!("../tapes/examples/lengths.scan");
    let error = SCAN.converse().unwrap().say(program).unwrap_err();
    assert_eq!(error.to_string(), "the reader is out of tape");
    let mut scan = SCAN.converse().unwrap();
    scan.set_tape(&Tape::from_text("One two. Three four five six.\n", Telecode::T900).unwrap());
    let reply = scan.say(program).unwrap();
    assert!(reply.contains("2 SENTENCES, MEAN 3.0"), "{reply}");
}

#[test]
fn systems_and_entries_are_found_by_name() {
    assert_eq!(systems::find("GPM"), Some(&GPM));
    assert_eq!(GPM.entry("warning-characters"), Some(Address::new(34)));
    assert_eq!(ALGEBRA.entry("BREAK-IN"), Some(Address::new(9)));
    assert_eq!(ML1.entry("dump"), None);
    assert!(systems::all().all(|system| system.entry("start").is_some()));
}

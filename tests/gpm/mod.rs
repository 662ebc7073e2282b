//! The GPM, running on the 903.

mod entries;
mod faults;
mod model;
mod random;
mod strachey;
mod warning;

use crate::support::{Scratch, beside, cases, e903};

#[test]
fn every_case_punches_what_is_expected() {
    for case in cases("gpm", "in") {
        let run = e903(&["gpm", case.to_str().unwrap()], "");
        assert_eq!(Some(&run.stdout), beside(&case, "out").as_ref(), "{case:?}");
        match beside(&case, "error") {
            Some(message) => drop(run.fails(1, message.trim())),
            None => drop(run.success()),
        }
    }
}

#[test]
fn notes_and_traces_go_to_the_monitor() {
    let text = "$DEF,X,<?1>;$TRACE,X;$X,a,b;$UNTRACE,X;$X,c;$NOTE,hello;";
    let run = e903(&["gpm"], text);
    let monitor = "ENTERED: <X>\nARG: <a>\nARG: <b>\n**MONITOR: <hello>\n";
    assert_eq!(run.stderr, monitor);
    assert_eq!(run.success(), "ac");
}

#[test]
fn tracing_belongs_to_one_definition_of_a_name() {
    let run = e903(&["gpm"], "$DEF,X,1;$TRACE,X;$DEF,X,2;$X;");
    assert_eq!(run.stderr, "");
    assert_eq!(run.success(), "2");
}

#[test]
fn arithmetic_is_exact_at_the_ends_of_the_range() {
    let numbers = [-131072_i32, -131071, -7, -2, -1, 1, 2, 6, 131071];
    let (mut text, mut expected) = (String::new(), String::new());
    for n in numbers {
        for m in numbers.into_iter().filter(|&m| (n, m) != (-131072, -1)) {
            text += &format!("$BAR,/,{n},{m}; $BAR,R,{n},{m};\n");
            expected += &format!("{} {}\n", n / m, n % m);
        }
    }
    assert_eq!(e903(&["gpm"], text).success(), expected);
}

#[test]
fn a_larger_store_holds_a_deeper_recursion() {
    let text = "$DEF,N,<$LEG,?1,,,<$N,$BAR,-,?1,1;;>;>;$N,600;done";
    e903(&["gpm"], text).fails(1, "STACK OVERFLOW");
    assert_eq!(e903(&["gpm", "--store", "64K"], text).success(), "done");
}

#[test]
fn definitions_that_fill_the_store_are_still_whole() {
    for store in ["8K", "16K", "64K"] {
        let scratch = Scratch::default();
        let text = "a text that is long enough to fill the store soon";
        let more = format!("$DEF,M,{text};").repeat(1200);
        let run = scratch.pipe(&format!("gpm --store {store} --full-trace-back"), more);
        let run = run.fails(1, "STACK OVERFLOW");
        let (_, list) = run.stderr.split_once("CURRENT MACROS\n").unwrap();
        let list = list.replace('\n', "");
        let whole = list.matches(&format!("--- <M>VAL: <{text}>")).count();
        assert!(whole > 80, "{store}: {whole}");
        assert_eq!(whole, list.matches("--- ").count(), "{store}");
    }
}

//! ALGEBRA: its transcripts, its entries 8, 9 and 10, and its limits.

use elliott903::machine::{Limits, StopReason, StoreSize};
use elliott903::tape::Tape;

use crate::lowl::bench::{BREAK_IN, Bench, DUMP, DUMPED, ENDED, OUT_OF_STORE, START};
use crate::lowl::interpreter;
use crate::support::{beside, cases};

const SOURCE: &str = include_str!("../../lowl/algebra.lowl");
const NOTE: &str = "\n** BREAK IN\n";

const LOGIC: &str = "F T\nOP N\nUN\n9\nT\nF\nOP &\nBI\n5\nF\nF\nF\nT\n";
const QUESTIONS: &str = "TRY N (P & N P)\nTRY T & T\n";
const ANSWERS: &str = "TRY N (P & N P)\n= T\n\nTRY T & T\n= T\n\n";

fn tape() -> Tape {
    include_bytes!("../../tapes/algebra.scb").to_vec().into()
}

fn after(typed: &str) -> Bench {
    let mut bench = Bench::load(&tape());
    bench.converse(START, typed);
    bench
}

/// Dumps the program, and loads the dump in a machine that has never held it.
fn reloaded(mut bench: Bench) -> Bench {
    bench.run_to(DUMP, DUMPED);
    Bench::load_in(bench.0.store_size(), &bench.0.take_punched().into())
}

#[test]
fn every_transcript_is_reproduced_on_the_903_and_by_the_interpreter() {
    let loaded = Bench::load(&tape());
    for case in cases("algebra", "in") {
        let [typed, expected] = ["in", "out"].map(|extension| beside(&case, extension).unwrap());
        assert_eq!(loaded.clone().converse(START, &typed), expected, "{case:?}");
        assert_eq!(interpreter::run(SOURCE, &typed), Ok(expected), "{case:?}");
    }
}

#[test]
fn a_halt_code_ends_the_conversation_at_any_prompt() {
    for (typed, last) in [("", "VALUES="), ("A\nOP X\n", "UNARY OR BINARY=")] {
        let mut bench = Bench::load(&tape());
        bench.type_in(&format!("{typed}<! Halt !>"));
        let paper = bench.run_to(START, ENDED);
        assert!(paper.ends_with(&format!("{last}<! Halt !>")), "{paper}");
    }
}

#[test]
fn entry_8_forgets_everything() {
    let paper = after(LOGIC).converse(START, "F T\nTRY N F\n");
    assert_eq!(paper, "VALUES=F T\nTRY N F\nERROR IN USE OF VALUE F\n");
}

#[test]
fn entry_9_starts_a_program_that_has_never_run() {
    assert_eq!(Bench::load(&tape()).converse(BREAK_IN, ""), "VALUES=");
}

#[test]
fn entry_9_abandons_a_table_and_keeps_the_operators() {
    let mut bench = after(LOGIC);
    bench.type_in("TABLE A&B&C&D&E&G&H&I&J&K\n");
    let stop = bench.run_for(BREAK_IN, 200_000);
    assert_eq!(stop.reason, StopReason::InstructionLimit);
    assert!(bench.paper().contains(": VALUE"));
    assert_eq!(
        bench.converse(BREAK_IN, QUESTIONS),
        NOTE.to_owned() + ANSWERS
    );
}

#[test]
fn a_dump_carries_on_with_its_operators_and_can_be_dumped_again() {
    for size in ["8K", "16K", "64K"] {
        let mut bench = Bench::load_in(size.parse().unwrap(), &tape());
        bench.converse(START, LOGIC);
        for _ in 0..2 {
            bench = reloaded(bench);
            let paper = bench.converse(BREAK_IN, QUESTIONS);
            assert_eq!(paper, NOTE.to_owned() + ANSWERS, "{size}");
        }
        assert_eq!(reloaded(bench).converse(START, ""), "VALUES=");
    }
}

/// Redefining N moves & down over the old definition, which is the longest lasting change.
#[test]
fn a_break_in_after_any_instruction_leaves_the_old_operator_or_the_new() {
    let mut ready = after(LOGIC);
    ready.type_in("OP N\nUN\n9\nT\nT\n");
    ready.run_for(BREAK_IN, 0);
    let limits = Limits::default().instructions(1);
    let mut outcomes = Vec::new();
    for step in 0.. {
        let mut broken = match step % 500 {
            0 => reloaded(ready.clone()),
            _ => ready.clone(),
        };
        broken.paper();
        outcomes.push(broken.converse(BREAK_IN, "TRY N (T&T)\n"));
        if ready.0.run(&limits).reason == StopReason::KeyboardEmpty {
            break;
        }
    }
    outcomes.dedup();
    let expected = ["F", "T"].map(|value| format!("{NOTE}TRY N (T&T)\n= {value}\n\n"));
    assert_eq!(outcomes, expected);
}

/// Values, and binary operators on them whose tables take 900 words each.
fn large_operators(count: usize) -> String {
    let values: Vec<String> = (0..30).map(|value| value.to_string()).collect();
    let table = |index: usize| format!("{}\n", index % 30).repeat(900);
    let operator = |index| format!("OP X{index}\nBI\n1\n{}", table(index));
    values.join(" ") + "\n" + &(0..count).map(operator).collect::<String>()
}

#[test]
fn a_full_store_is_reported_and_a_larger_one_is_used() {
    let typed = large_operators(8) + "TRY 1 X0 2 X7 3\nTRY 1 X7 2 X0 3\n";
    let mut small = Bench::load(&tape());
    small.type_in(&typed);
    let paper = small.run_to(START, OUT_OF_STORE);
    assert!(paper.ends_with("\nERROR -- INSUFFICIENT WORKSPACE\n"));
    // Nothing has been overwritten: the operators that were finished still work.
    let paper = small.converse(BREAK_IN, "TRY 1 X5 2\n");
    assert_eq!(paper, format!("{NOTE}TRY 1 X5 2\n= 5\n\n"));

    let sixteen = StoreSize::from_words(16_384).unwrap();
    let paper = Bench::load_in(sixteen, &tape()).converse(START, &typed);
    assert!(paper.ends_with("X7 3\n= 7\n\nTRY 1 X7 2 X0 3\n= 0\n\n"));
}

#[test]
fn the_end_of_a_store_of_every_size_is_seen() {
    let typed = large_operators(80);
    for modules in 2..=8 {
        let size = StoreSize::from_words(modules * 8192).unwrap();
        let mut bench = Bench::load_in(size, &tape());
        bench.type_in(&typed);
        let paper = bench.run_to(START, OUT_OF_STORE);
        assert!(paper.ends_with("\nERROR -- INSUFFICIENT WORKSPACE\n"));
        let paper = bench.converse(BREAK_IN, "TRY 1 X5 2\n");
        assert_eq!(paper, format!("{NOTE}TRY 1 X5 2\n= 5\n\n"), "{size}");
    }
}

#[test]
fn the_fiftieth_open_thing_is_too_complicated() {
    let nested = |depth| format!("TRY {}T{}\n", "(".repeat(depth), ")".repeat(depth));
    let mut bench = after(LOGIC);
    assert!(bench.converse(BREAK_IN, &nested(49)).ends_with("\n= T\n\n"));
    let paper = bench.converse(BREAK_IN, &nested(50));
    assert!(paper.ends_with("\nERROR -- EXPRESSION TOO COMPLICATED\n"));
}

#[test]
fn a_line_too_long_for_the_buffer_is_refused_whole() {
    let line = |length| format!("{:<length$}T\n", "TRY");
    let mut bench = after(LOGIC);
    assert!(bench.converse(BREAK_IN, &line(254)).ends_with("T\n= T\n\n"));
    let paper = bench.converse(BREAK_IN, &(line(255) + QUESTIONS));
    assert!(paper.ends_with(&format!("T\n** LINE TOO LONG\n{ANSWERS}")));
}

//! ML/I, running on the 903.

mod advice;
mod arithmetic;
mod language;
mod modern;
mod store;
mod tape;
mod unicode;

use crate::support::{Scratch, beside, cases, e903};
use elliott903::catalogue;
use elliott903::machine::Machine;
use elliott903::operator::Operator;
use elliott903::tape::{Tape, Telecode};
use elliott903::word::Address;

/// The usual literal brackets and insert. It is two lines and two calls.
const PRELUDE: &str = "MCSKIP MT,<>\nMCINS %.\n";
const TOTALS: &str = "\n\nAT END OF PROCESS: ";

const HALT: u8 = 20;
const START: Address = Address::new(8);
const ENDED: u16 = 12;
const FAILED: u16 = 13;
const FULL: u16 = 14;

/// An 8K machine with ML/I loaded, which is entered afresh for each process.
struct Ml1(Operator);

#[derive(Debug, PartialEq, Eq)]
struct Process {
    stop: u16,
    output: String,
    /// All that was typed before the totals.
    messages: String,
    totals: String,
}

impl Ml1 {
    fn load() -> Ml1 {
        let mut operator = Operator::new(Machine::default());
        operator.load(&catalogue::tape("ml1").unwrap()).unwrap();
        Ml1(operator)
    }

    fn read(&mut self, rows: Vec<u8>) -> Process {
        self.0.set_limit(Some(100_000_000));
        self.0.mount(Tape::from(rows));
        let outcome = self.0.enter(START).unwrap();
        let (messages, totals) = outcome.printed.rsplit_once(TOTALS).unwrap();
        Process {
            stop: outcome.stop.get(),
            output: outcome.punched.to_text(Telecode::T900),
            messages: messages.into(),
            totals: totals.into(),
        }
    }

    fn run(&mut self, text: &str) -> Process {
        self.read([rows(text), vec![HALT]].concat())
    }

    /// The output for [`PRELUDE`] and `text`, which must give no message.
    #[track_caller]
    fn expand(&mut self, text: &str) -> String {
        let process = self.run(&format!("{PRELUDE}{text}"));
        assert_eq!((process.stop, &*process.messages), (ENDED, ""));
        process.output
    }
}

fn rows(text: &str) -> Vec<u8> {
    Tape::from_text(text, Telecode::T900).unwrap().into()
}

#[test]
fn every_case_gives_its_output_and_its_messages() {
    for case in cases("ml1", "in") {
        let run = e903(&["ml1", case.to_str().unwrap()], "");
        assert_eq!(Some(run.stdout), beside(&case, "out"), "{case:?}");
        let expected = beside(&case, "err").unwrap_or_default();
        let (messages, _) = run.stderr.split_once(TOTALS).unwrap();
        assert_eq!(messages, expected, "{case:?}");
        let status = i32::from(expected.contains("ERROR(S)"));
        assert_eq!(run.status, status, "{case:?}");
    }
}

#[test]
fn the_throughput_case_takes_at_most_17_million_instructions() {
    let scratch = Scratch::default();
    let text = include_str!("../cases/ml1/big-throughput.in");
    scratch.pipe("ml1 --stats stats.json", text).success();
    let instructions = &scratch.json("stats.json")["instructions"];
    assert!(instructions.as_u64().unwrap() <= 17_000_000);
}

#[test]
fn the_totals_count_lines_and_calls() {
    let mut ml1 = Ml1::load();
    for (text, totals) in [
        ("", "0 LINES, 0 CALLS\n"),
        ("MCLENG(A)\n", "1 LINE, 1 CALL\n"),
        ("NO NEWLINE", "1 LINE, 0 CALLS\n"),
        ("MCDEF A AS B\nA\nA MCSET S2=50\n", "50 LINES, 4 CALLS\n"),
        ("MCSET P0=1\nMCGO L1\nMCLENG(A)\n", "3 LINES, 2 CALLS\n"),
    ] {
        assert_eq!(ml1.run(text).totals, totals, "{text:?}");
    }
}

#[test]
fn the_exit_status_follows_the_errors_and_not_s5() {
    e903(&["ml1"], "MCSET S5=7\nMCNOTE NO ERROR\n").success();
    e903(&["ml1"], "MCSET P0=1\nMCSET S5=0\n").fails(1, "P0 IS ILLEGAL");
}

#[test]
fn several_files_are_one_text() {
    let scratch = Scratch::default();
    scratch.write("macros.ml1", "MCDEF CAT AS DOG");
    scratch.write("text.txt", "A CAT");
    assert_eq!(scratch.run("ml1 macros.ml1 text.txt").success(), "A DOG\n");
}

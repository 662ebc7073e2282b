//! Holds the compiler to a small interpreter, on random programs; and the interpreter to the cases.

mod dice;
mod externals;
mod generator;
mod interpreter;
mod store;

use std::fs;
use std::path::Path;

use crate::compilers::aleph::Program;
use crate::compilers::aleph::program::{Body, Device, Member, MemberKind};
use crate::machine::{Machine, Model, StoreSize};
use crate::operator::{self, Attendant, Collector, Operator};
use crate::source::Source;
use crate::systems::aleph::{self, Ending, Form, Tapes};
use crate::systems::drive::{Client, Input, Reel, Want};
use crate::systems::toolchain::{Assembler, Toolchain};
use crate::tape::Telecode;
use crate::tape::print::{Printer, Style};
use crate::word::Address;
use interpreter::{Interpreter, Stop};

/// What a run has shown.
#[derive(Debug, PartialEq, Eq)]
struct Outcome {
    output: String,
    /// The termination state, or `None` after a run-time error.
    state: Option<i32>,
}

fn checked(text: &str) -> Program {
    let program = Program::check(&Source::new("test.ale", text), &|_| Err(String::new()));
    program.unwrap_or_else(|faults| panic!("{}\n{text}", faults[0]))
}

fn case(name: &str, extension: &str) -> Option<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/aleph");
    fs::read_to_string(folder.join(name).with_extension(extension)).ok()
}

/// The outcome, and the number of members obeyed.
fn interpret(program: &Program, input: &str) -> (Outcome, u64) {
    let mut interpreter = Interpreter::new(program);
    interpreter.limit = 10_000_000;
    if let Some(reader) = interpreter.stream(&Device::Reader) {
        reader.supply(input);
    }
    let state = match interpreter.run() {
        Ok(()) => Some(0),
        Err(Stop::Exit(state)) => Some(state),
        Err(Stop::Error(_)) => None,
        Err(Stop::Endless) => panic!("it does not end, at line {}", interpreter.place.line),
    };
    let output = interpreter.stream(&Device::Punch).map(|punch| punch.text());
    (
        Outcome {
            output: output.unwrap_or_default(),
            state,
        },
        interpreter.members,
    )
}

struct Streams(Reel, Collector);

impl Client for Streams {
    fn punched(&mut self, rows: &[u8]) -> Result<(), operator::Error> {
        self.1.punched(rows)
    }

    fn printed(&mut self, _: &[u8]) -> Result<(), operator::Error> {
        Ok(())
    }

    fn supply(&mut self, _: Want, _: Address) -> Result<Input, operator::Error> {
        Ok(self.0.piece()?)
    }
}

/// The outcome on a 903, and the number of instructions obeyed after loading. The resident
/// assembler is held to the host's elsewhere.
fn run_on_903(program: &Program, input: &str, store: StoreSize, form: Form) -> (Outcome, u64) {
    let toolchain = Toolchain::default().assembler(Assembler::Host);
    let compiled = aleph::compile_as(program, &toolchain, store, form);
    let build = compiled.and_then(|compiled| compiled.build(&toolchain));
    let tape = build.unwrap_or_else(|error| panic!("{error}")).tape;
    let machine = || Operator::new(Machine::new(Model::default(), store));

    let mut loader = machine();
    loader.load(&tape).unwrap();
    let mut operator = machine();
    operator.set_limit(Some(200_000_000));
    let mut streams = Streams(Reel::of_text("input", input), Collector::default());
    let result = Tapes::new(program)
        .job("test", tape)
        .run(&mut operator, &mut streams);
    let state = match aleph::ending(operator.machine()) {
        Some(Ending::Exit(state)) => Some(state.signed()),
        Some(Ending::Error { .. }) => None,
        None => panic!("{result:?}"),
    };
    let output = Printer::new(Telecode::T900, Style::Ascii).print(&streams.1.punched);
    let obeyed = |operator: &Operator| operator.machine().counters().instructions;
    (
        Outcome { output, state },
        obeyed(&operator) - obeyed(&loader),
    )
}

#[test]
fn the_interpreter_gives_the_results_of_the_cases() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/aleph");
    let names = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    let names: Vec<String> = names
        .filter_map(|name| Some(name.to_str()?.strip_suffix(".out")?.to_owned()))
        .collect();
    assert!(names.len() > 40);
    for name in names {
        let program = checked(&case(&name, "ale").unwrap());
        let (outcome, _) = interpret(&program, &case(&name, "in").unwrap_or_default());
        assert_eq!(Some(outcome.output), case(&name, "out"), "{name}");
        assert_eq!(
            outcome.state != Some(0),
            case(&name, "status").is_some(),
            "{name}"
        );
    }
}

/// Set `ALEPH_PROGRAMS` to try more than the usual number.
#[test]
fn random_programs_do_the_same_on_the_903() {
    let count = std::env::var("ALEPH_PROGRAMS").map_or(16, |count| count.parse().unwrap());
    for seed in 0..count {
        let text = generator::program(seed, 6);
        let program = checked(&text);
        let (expected, _) = interpret(&program, "");
        let store = if seed % 4 == 0 {
            StoreSize::MAX
        } else {
            StoreSize::MIN
        };
        for form in [Form::Direct, Form::Threaded] {
            let (outcome, _) = run_on_903(&program, "", store, form);
            assert_eq!(
                outcome, expected,
                "seed {seed}, {form:?}, in {store}\n{text}"
            );
        }
    }
}

#[test]
fn a_member_of_the_big_cases_takes_at_most_30_instructions() {
    let (mut members, mut instructions) = (0, 0);
    for (name, count) in [
        ("big-compiler", 635_315),
        ("big-concordance", 43_680),
        ("big-sudoku", 570_286),
    ] {
        let (program, input) = (
            checked(&case(name, "ale").unwrap()),
            case(name, "in").unwrap(),
        );
        let (outcome, obeyed) = run_on_903(&program, &input, StoreSize::MIN, Form::Direct);
        assert_eq!(interpret(&program, &input), (outcome, count));
        println!(
            "{name}: {obeyed} instructions, {:.1} a member",
            obeyed as f64 / count as f64
        );
        (members, instructions) = (members + count, instructions + obeyed);
    }
    assert!(
        instructions <= 30 * members,
        "{instructions} for {members} members"
    );
}

/// Before anything else, the program fills a stack with 24,000 words and then empties it. That is
/// left out of the speed, by measuring a run in which it is told not to.
#[test]
fn a_program_of_5000_members_is_fast_and_leaves_24000_words() {
    let text = generator::benchmark(903, 190).replace(
        "'root' main.",
        "'charfile' in = >\"input\". 'stack' [=24000=] heap.
        'action' fill+>n: n = 0, list length+heap+n, show+n, scratch+heap; * n->heap * heap, decr+n, :fill.
        'action' start-n: (get int+in+n, fill+n; +), main.
        'root' start.",
    );
    let program = checked(&text);
    let written: usize = program
        .rules
        .iter()
        .map(|rule| members_in(&rule.body))
        .sum();
    assert!(written >= 5000, "{written}");

    let (expected, members) = interpret(&program, "");
    let (outcome, instructions) = run_on_903(&program, "", StoreSize::MAX, Form::Threaded);
    println!("{written} members; {members} obeyed, by {instructions} instructions");
    assert_eq!((&outcome, outcome.state), (&expected, Some(0)));
    assert!(
        instructions <= 60 * members,
        "{instructions} for {members} members"
    );

    let (filled, _) = run_on_903(&program, "24000\n", StoreSize::MAX, Form::Threaded);
    assert_eq!(filled.output, format!(" +24000{}", expected.output));
}

fn members_in(body: &Body) -> usize {
    let size = |member: &Member| match &member.kind {
        MemberKind::Compound(compound) => 1 + members_in(&compound.body),
        _ => 1,
    };
    body.alternatives().flatten().map(size).sum()
}

#[test]
fn a_damaged_source_is_checked_without_a_panic() {
    let mut dice = dice::Dice::new(903);
    let sound: Vec<char> = generator::program(1, 2).chars().collect();
    let mut refused = 0;
    for _ in 0..500 {
        let mut text = sound.clone();
        let [to, from] = [(); 2].map(|()| dice.below(text.len() - 8));
        text.splice(
            to..to + dice.below(8),
            sound[from..from + dice.below(8)].to_vec(),
        );
        let source = Source::new("damaged.ale", String::from_iter(text));
        if let Err(faults) = Program::check(&source, &|_| Err(String::new())) {
            assert!(faults[0].to_string().contains("damaged.ale:"));
            refused += 1;
        }
    }
    assert!((300..500).contains(&refused), "{refused}");
}

//! Time on the host: the fast path against the stepper, the assemblers, and transput.
//!
//! Each run of the machine starts from a copy with the program loaded and no traces compiled, so
//! the figures include compiling and leave out loading. An element is one 903 instruction.

use std::fs;
use std::hint::black_box;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::Command;

use criterion::{BatchSize, Criterion, Throughput};
use elliott903::catalogue;
use elliott903::lowl::{Program, Toolchain};
use elliott903::machine::{Limits, Machine, Stop, StopReason};
use elliott903::operator::Operator;
use elliott903::sir;
use elliott903::source::Source;
use elliott903::tape::{Tape, Telecode};
use elliott903::word::{Address, Word};

/// The word that lets the GPM use the whole store.
const GPM_STORE_SIZE: Address = Address::new(35);

fn root(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The text as a tape that ends with a halt code.
fn tape(text: &str) -> Tape {
    Tape::from_text(&format!("{text}<! Halt !>"), Telecode::T900).unwrap()
}

fn tape_of(path: &str) -> Tape {
    tape(&fs::read_to_string(root(path)).unwrap())
}

fn loaded(program: &str) -> Operator {
    let mut operator = Operator::new(Machine::default());
    operator.load(&catalogue::tape(program).unwrap()).unwrap();
    operator
}

/// The operator's machine, about to run from `entry` with `input` in its reader.
fn ready(mut operator: Operator, input: Tape, entry: u16) -> Machine {
    operator.mount(input);
    operator.machine_mut().jump(Address::new(entry));
    operator.machine().clone()
}

/// Pass two, about to translate ALGEBRA.
fn translator() -> Machine {
    let mut first = loaded("pass1");
    first.mount(tape_of("lowl/algebra.lowl"));
    let processed = first.enter(Address::new(10)).unwrap().punched;

    let mut second = loaded("pass2");
    second.mount(tape(":RUNTIME;\n"));
    second.enter(Address::new(32)).unwrap();
    ready(second, processed, 32)
}

fn fast_path(machine: &mut Machine) -> Stop {
    machine.run(&Limits::default())
}

fn stepper(machine: &mut Machine) -> Stop {
    machine.run_with(&Limits::default(), |_, _| ControlFlow::Continue(()))
}

/// Times both ways of running `start`, which must come to the loop stop at `end`.
fn compare(criterion: &mut Criterion, name: &str, start: &Machine, end: u16) {
    let mut trial = start.clone();
    let stop = stepper(&mut trial);
    assert_eq!(stop.reason, StopReason::LoopStop, "{name}");
    assert_eq!(stop.address, Address::new(end), "{name}");
    let instructions = trial.counters().instructions - start.counters().instructions;

    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(instructions));
    group.bench_function("fast path", |bencher| {
        bencher.iter_batched_ref(|| start.clone(), fast_path, BatchSize::PerIteration)
    });
    group.bench_function("stepper", |bencher| {
        bencher.iter_batched_ref(|| start.clone(), stepper, BatchSize::PerIteration)
    });
}

fn emulator(criterion: &mut Criterion) {
    let fibonacci = tape_of("tests/cases/gpm/big-fibonacci.in");
    let mut gpm = ready(loaded("gpm"), fibonacci, 32);
    gpm.write(GPM_STORE_SIZE, Word::wrapping(8192)).unwrap();
    compare(criterion, "gpm", &gpm, 36);
    let throughput = tape_of("tests/cases/ml1/big-throughput.in");
    compare(criterion, "ml1", &ready(loaded("ml1"), throughput, 8), 12);
    compare(criterion, "translator", &translator(), 36);
}

/// The big ALEPH cases, built by the command since the compiler is no part of the library.
fn aleph(criterion: &mut Criterion) {
    for name in ["compiler", "concordance", "sudoku"] {
        let case = format!("tests/cases/aleph/big-{name}");
        let mut build = Command::new(env!("CARGO_BIN_EXE_e903"));
        build
            .args(["aleph", "build", "-o", "-"])
            .arg(root(&format!("{case}.ale")));
        let mut operator = Operator::new(Machine::default());
        operator
            .load(&build.output().unwrap().stdout.into())
            .unwrap();
        let start = ready(operator, tape_of(&format!("{case}.in")), 8);
        compare(criterion, &format!("aleph {name}"), &start, 12);
    }
}

/// Both assemblers, on the translation of ML/I.
fn assemblers(criterion: &mut Criterion) {
    let program = Program::check(&Source::read(root("lowl/ml1.lowl")).unwrap()).unwrap();
    let sources = [Toolchain::default().translate(&program).unwrap()];
    let text = tape(sources[0].text());

    let mut group = criterion.benchmark_group("assembler");
    group.bench_function("host", |bencher| {
        bencher.iter(|| sir::assemble(black_box(&sources), &sir::Options::default()).unwrap())
    });
    group.bench_function("resident", |bencher| {
        let both_passes = |operator: &mut Operator| {
            for (entry, stop) in [(8, 12), (10, 14)] {
                operator.mount(text.clone());
                let outcome = operator.enter(Address::new(entry)).unwrap();
                assert_eq!(outcome.stop, Address::new(stop));
            }
        };
        bencher.iter_batched_ref(|| loaded("sir"), both_passes, BatchSize::PerIteration)
    });
}

/// The whole command, since the experiment is no part of the library.
fn transput(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("transput");
    for (name, line) in [
        ("copy", "transput --json"),
        ("sweep", "transput --reads 10..100:10 --punches 60 --json"),
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_e903"));
        command.args(line.split(' '));
        group.bench_function(name, |bencher| {
            bencher.iter(|| assert!(command.output().unwrap().status.success()))
        });
    }
}

/// The whole command, loading included, on each big case.
fn aminol(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("aminol");
    for name in ["big-arithmetic", "big-producer-consumer", "big-tree"] {
        let case = root("tests/cases/aminol").join(name);
        let mut command = Command::new(env!("CARGO_BIN_EXE_e903"));
        command.arg("aminol").arg(case.with_extension("aminol"));
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                if let Ok(input) = fs::File::open(case.with_extension("in")) {
                    command.stdin(input);
                }
                assert!(command.output().unwrap().status.success())
            })
        });
    }
}

/// The whole command, on the longest of its cases.
fn ambitg(criterion: &mut Criterion) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_e903"));
    command.arg("ambitg");
    command.arg(root("tests/cases/ambitg/big-collector.ambit"));
    criterion.bench_function("ambitg/big-collector", |bencher| {
        bencher.iter(|| assert!(command.output().unwrap().status.success()))
    });
}

/// Programs in a script: alone, with points that are never met, with a step back, and profiled.
/// A step back ends by showing the place, so that is also timed alone.
fn debugging(criterion: &mut Criterion) {
    let folder = tempfile::tempdir().unwrap();
    // The last two numbers are where the program is entered, and a word that it does not use.
    for (case, store, setting, entry, unused) in [
        ("gpm/big-fibonacci.in", "8K", "ENTER 35 8192", 32, 33),
        ("ml1/big-throughput.in", "8K", "", 8, 14),
        (
            "aminol/big-arithmetic.aminol",
            "64K",
            "ENTER 11 65536",
            8,
            14,
        ),
        ("ambitg/big-tree-sort.ambit", "64K", "ENTER 11 65536", 8, 14),
    ] {
        let (tape, _) = case.split_once('/').unwrap();
        let text = fs::read_to_string(root("tests/cases").join(case)).unwrap();
        fs::write(folder.path().join("text.txt"), text + "<! Halt !>").unwrap();
        let mut group = criterion.benchmark_group(format!("debugging {tape}"));
        let breakpoint = format!("BREAK {unused}");
        let watchpoints = format!("WATCH {unused}\nWATCH READ {unused}");
        for (name, before, after, flag) in [
            ("plain", "", "", None),
            ("breakpoint", &breakpoint, "", None),
            ("watchpoint", &watchpoints, "", None),
            ("show the place", "", "WHERE", None),
            ("step back", "", "BACK 1000", None),
            ("profile", "", "", Some("--profile=profile.txt")),
        ] {
            let script = format!(
                "BOOT {tape}\n{setting}\nATTACH PTR FILE text.txt\nSELECT OUT TTY\n\
                 {before}\nJUMP {entry}\n{after}\n"
            );
            fs::write(folder.path().join("run.dat"), script).unwrap();
            let mut command = Command::new(env!("CARGO_BIN_EXE_e903"));
            command
                .current_dir(folder.path())
                .args(["script", "run.dat", "--store", store])
                .args(flag);
            group.bench_function(name, |bencher| {
                bencher.iter(|| assert!(command.output().unwrap().status.success()))
            });
        }
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    emulator(&mut criterion);
    aleph(&mut criterion);
    debugging(&mut criterion);
    assemblers(&mut criterion);
    transput(&mut criterion);
    ambitg(&mut criterion);
    aminol(&mut criterion);
    criterion.final_summary();
}

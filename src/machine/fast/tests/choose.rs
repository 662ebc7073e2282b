//! The program that chooses the fused runs, and writes them to `runs.rs`:
//!
//! ```sh
//! SAMPLE=FOLDER cargo test --lib choose_runs -- --ignored --nocapture
//! ```
//!
//! The folder has a snapshot of each program in the sample, about to run. Every program counts
//! equally. The runs are chosen one at a time, each the one that then saves most changes of handler.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::Path;

use super::super::primitive::Primitive;
use crate::machine::observe::{Costs, Observer};
use crate::machine::{Limits, Machine};

/// How many runs are chosen. With the single primitives and the counting runs, they fill the table.
const RUNS: usize = 445;
const LONGEST_RUN: usize = 10;

/// How much of each program is looked at.
const INSTRUCTIONS: u64 = 60_000_000;

/// Lines that are rarer than this, in handlers for each instruction of their program, are left out.
const NEGLIGIBLE: f64 = 2e-5;

type Line = Vec<Primitive>;

thread_local! {
    /// How often each straight line of primitives has been run, while a sample is being taken.
    static LINES: RefCell<Option<BTreeMap<Line, u64>>> = const { RefCell::new(None) };
}

/// Is told by each trace's ledger how often it has been run as far as one of its ways out.
pub(in crate::machine::fast) fn note_runs(line: &[Primitive], runs: u64) {
    LINES.with_borrow_mut(|lines| {
        if let (Some(lines), 1..) = (lines, runs) {
            *lines.entry(line.to_vec()).or_default() += runs;
        }
    });
}

/// The lines of the program in a snapshot, each with how often it is run for each instruction.
fn sample(snapshot: &Path) -> Vec<(Line, f64)> {
    let mut machine = Machine::from_snapshot(&fs::read(snapshot).unwrap()).unwrap();
    let before = machine.counters().instructions;
    LINES.set(Some(BTreeMap::new()));
    let mut observer = Observer {
        costs: Some(&mut Costs::default()),
        ..Observer::default()
    };
    machine.run_observed(&Limits::default().instructions(INSTRUCTIONS), &mut observer);
    let obeyed = (machine.counters().instructions - before) as f64;
    let lines = LINES.take().unwrap().into_iter();
    let lines = lines.map(|(line, runs)| (line, runs as f64 / obeyed));
    lines
        .filter(|(line, weight)| weight * line.len() as f64 > NEGLIGIBLE)
        .collect()
}

/// For each place in `line`, the fewest handlers that cover what comes before it, and what comes after.
fn fewest(line: &[Primitive], chosen: &BTreeSet<Line>) -> (Vec<usize>, Vec<usize>) {
    let (mut before, mut after): (Vec<_>, Vec<_>) =
        (0..=line.len()).map(|at| (at, line.len() - at)).unzip();
    let is_handler =
        |&(start, end): &(usize, usize)| end == start + 1 || chosen.contains(&line[start..end]);
    let handlers: Vec<_> = pieces(line).filter(is_handler).collect();
    for &(start, end) in &handlers {
        before[end] = before[end].min(before[start] + 1);
    }
    for &(start, end) in handlers.iter().rev() {
        after[start] = after[start].min(after[end] + 1);
    }
    (before, after)
}

/// The start and end of every piece of a line that is short enough to be a run.
fn pieces(line: &[Primitive]) -> impl Iterator<Item = (usize, usize)> {
    let ends = |start: usize| {
        (start + 1..=line.len().min(start + LONGEST_RUN)).map(move |end| (start, end))
    };
    (0..line.len()).flat_map(ends)
}

/// Adds to `savings` what each further run would save in one line, times `weight`.
fn add_savings<'a>(
    line: &'a [Primitive],
    weight: f64,
    chosen: &BTreeSet<Line>,
    savings: &mut BTreeMap<&'a [Primitive], f64>,
) {
    let (before, after) = fewest(line, chosen);
    for (start, end) in pieces(line) {
        let saved = after[0].saturating_sub(before[start] + 1 + after[end]);
        if saved > 0 {
            *savings.entry(&line[start..end]).or_default() += weight * saved as f64;
        }
    }
}

fn choose(lines: &[(Line, f64)], count: usize) -> BTreeSet<Line> {
    let (mut chosen, mut savings) = (BTreeSet::new(), BTreeMap::new());
    for (line, weight) in lines {
        add_savings(line, *weight, &chosen, &mut savings);
    }
    while chosen.len() < count {
        let best = savings.iter().max_by(|one, other| one.1.total_cmp(other.1));
        let Some((&run, _)) = best.filter(|best| *best.1 > 1e-9) else {
            break;
        };
        // Only the lines that have the run in them need be looked at again.
        let changed = || {
            lines
                .iter()
                .filter(|(line, _)| line.windows(run.len()).any(|piece| piece == run))
        };
        changed().for_each(|(line, weight)| add_savings(line, -weight, &chosen, &mut savings));
        chosen.insert(run.to_vec());
        changed().for_each(|(line, weight)| add_savings(line, *weight, &chosen, &mut savings));
    }
    chosen
}

fn source(chosen: &BTreeSet<Line>) -> String {
    let mut text = String::from(
        "// Written by `tests/choose.rs`, which says how to choose afresh.\nruns! {\n   ",
    );
    for run in chosen {
        let names: Vec<String> = run
            .iter()
            .map(|primitive| format!("{primitive:?}"))
            .collect();
        let run = names.join(" ");
        if text.len() - text.rfind('\n').unwrap() + run.len() > 98 {
            text += "\n   ";
        }
        write!(text, " {run},").unwrap();
    }
    text + "\n}\n"
}

#[test]
#[ignore = "it rewrites a source file"]
fn choose_runs() {
    let folder = std::env::var("SAMPLE").expect("SAMPLE names a folder of snapshots");
    let mut paths: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let samples: Vec<_> = paths.iter().map(|path| sample(path)).collect();
    let chosen = choose(&samples.concat(), RUNS);
    for (path, lines) in paths.iter().zip(&samples) {
        let mean = |measure: &dyn Fn(&Line) -> usize| -> f64 {
            lines
                .iter()
                .map(|(line, weight)| weight * measure(line) as f64)
                .sum()
        };
        let (traces, handlers) = (mean(&|_| 1), mean(&|line| fewest(line, &chosen).1[0]));
        println!(
            "{}: for each instruction, {traces:.3} traces, {:.3} primitives and {handlers:.3} handlers",
            path.display(),
            mean(&Vec::len)
        );
    }
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/machine/fast/runs.rs");
    fs::write(path, source(&chosen)).unwrap();
}

#[test]
fn the_run_that_saves_most_is_chosen_first() {
    use Primitive::{Add, Load, Store};
    let lines = [(vec![Load, Add, Store], 1.0), (vec![Load, Store], 3.0)];
    assert_eq!(choose(&lines, 1), BTreeSet::from([vec![Load, Store]]));
    assert_eq!(
        choose(&lines, 9),
        BTreeSet::from([vec![Load, Store], vec![Load, Add, Store]])
    );
}

//! Classifications (3.8).
//!
//! The areas cut the values of a word into *runs*, each of which chooses one alternative. The run
//! that holds the source is then found by halving, or by a table where the runs are short.

use std::collections::BTreeSet;

use super::Lowering;
use crate::compilers::aleph::backend::code::{Label, Relation, Step, Value};
use crate::compilers::aleph::backend::data::bounds;
use crate::compilers::aleph::program::Classification;
use crate::compilers::aleph::standard::{MAX_INT, MIN_INT};
use crate::word::Word;

/// With no more single values than this, each is tested for in turn.
const FEW_VALUES: usize = 3;
/// A table is worth while for so many runs, if it has no more than so many words for each.
const FEWEST_TABLE_RUNS: usize = 4;
const TABLE_WORDS_FOR_RUN: usize = 4;

#[derive(Clone, Copy)]
struct Run {
    low: i32,
    high: i32,
    target: Label,
}

impl Lowering<'_> {
    pub(super) fn classification(&mut self, choice: &Classification, done: Label, failed: Label) {
        (self.span, self.temporaries) = (choice.span, 0);
        let value = self.value(&choice.source);
        let labels: Vec<Label> = choice
            .classes
            .iter()
            .map(|_| self.code.new_label())
            .collect();
        let otherwise = self.code.new_label();
        let mut zones = Vec::new();
        for ((area, _), &target) in choice.classes.iter().zip(&labels) {
            let ranges = area.iter().map(|zone| bounds(self.program, *zone));
            zones.extend(ranges.map(|(low, high)| Run { low, high, target }));
        }
        self.choose(value, &runs(&zones, otherwise));

        for ((_, alternative), label) in choice.classes.iter().zip(labels) {
            self.add(Step::Label(label));
            self.members(alternative, failed);
            self.add(Step::Go(done));
        }
        self.span = choice.span;
        self.add(Step::Label(otherwise));
        match &choice.otherwise {
            Some(alternative) => self.members(alternative, failed),
            None => self.add(Step::Stop("ANOFIT", Vec::new())),
        }
    }

    /// Jumps to the target of the run that holds `value`, which is known to be one of `runs`.
    fn choose(&mut self, value: Value, runs: &[Run]) {
        let Some(widest) = runs.iter().max_by_key(|run| run.high - run.low) else {
            return;
        };
        let others: Vec<&Run> = runs.iter().filter(|r| r.target != widest.target).collect();
        if others.len() <= FEW_VALUES && others.iter().all(|run| run.low == run.high) {
            for run in others {
                let low = Value::number(run.low);
                self.add(Step::Branch(Relation::Equal, value, low, run.target));
            }
            return self.add(Step::Go(widest.target));
        }
        let (low, high) = (others[0].low, others[others.len() - 1].high);
        let is_dense = (high - low) as usize <= TABLE_WORDS_FOR_RUN * others.len();
        if is_dense && others.len() >= FEWEST_TABLE_RUNS {
            let each =
                |run: &Run| vec![run.target; (run.low.max(low)..=run.high.min(high)).count()];
            return self.add(Step::Switch {
                value,
                first: Word::wrapping(low),
                targets: runs.iter().flat_map(each).collect(),
                otherwise: widest.target,
            });
        }
        let (lower, upper) = runs.split_at(runs.len() / 2);
        let (middle, above) = (Value::number(upper[0].low), self.code.new_label());
        self.add(Step::Branch(Relation::NotLess, value, middle, above));
        self.choose(value, lower);
        self.add(Step::Label(above));
        self.choose(value, upper);
    }
}

/// Every value in order, with the target of the first of `zones` that holds it.
fn runs(zones: &[Run], otherwise: Label) -> Vec<Run> {
    let mut edges = vec![(MIN_INT, None), (MAX_INT + 1, None)];
    for (number, zone) in zones.iter().enumerate().filter(|(_, z)| z.low <= z.high) {
        edges.extend([(zone.low, Some(number)), (zone.high + 1, Some(number))]);
    }
    edges.sort();
    let mut open = BTreeSet::new();
    let mut runs: Vec<Run> = Vec::new();
    for pair in edges.windows(2) {
        let ((low, zone), high) = (pair[0], pair[1].0 - 1);
        if let Some(zone) = zone.filter(|zone| !open.remove(zone)) {
            open.insert(zone);
        }
        let target = open.first().map_or(otherwise, |&zone| zones[zone].target);
        match runs.last_mut() {
            _ if high < low => {}
            Some(last) if last.target == target => last.high = high,
            _ => runs.push(Run { low, high, target }),
        }
    }
    runs
}

//! Removing the jumps, labels and unreachable steps that lowering leaves behind.

use std::collections::{BTreeMap, BTreeSet};

use super::code::{Label, Routine, Step};
use crate::compilers::aleph::program::Span;

type Steps = Vec<(Step, Span)>;

pub(super) fn routine(routine: &mut Routine) {
    // The second round takes up what the first has uncovered.
    for _ in 0..2 {
        shorten_jumps(&mut routine.steps);
        keep_reachable(&mut routine.steps);
        drop_needless_jumps(&mut routine.steps);
    }
    keep_reachable(&mut routine.steps);
}

/// Where each label is.
pub(super) fn positions(steps: &Steps) -> BTreeMap<Label, usize> {
    let label = |(at, (step, _)): (usize, &(Step, Span))| match step {
        Step::Label(label) => Some((*label, at)),
        _ => None,
    };
    steps.iter().enumerate().filter_map(label).collect()
}

/// Makes each jump go straight to where it leads. One that leads to a success becomes a success.
fn shorten_jumps(steps: &mut Steps) {
    // Going backwards, the end of each forward chain is known by the time that it is needed.
    let mut ends: BTreeMap<Label, Label> = BTreeMap::new();
    let mut successes = BTreeSet::new();
    let (mut end, mut succeeds) = (None, false);
    for (step, _) in steps.iter().rev() {
        match step {
            Step::Label(label) => {
                let end = *end.get_or_insert(*label);
                ends.insert(*label, end);
                successes.extend(succeeds.then_some(end));
            }
            Step::Go(label) => (end, succeeds) = (Some(*ends.get(label).unwrap_or(label)), false),
            _ => (end, succeeds) = (None, matches!(step, Step::Succeed)),
        }
    }
    for (step, _) in steps {
        step.retarget(|label| *ends.get(&label).unwrap_or(&label));
        if matches!(step, Step::Go(label) if successes.contains(label)) {
            *step = Step::Succeed;
        }
    }
}

/// Removes the steps that cannot be obeyed, and the labels that nothing jumps to.
fn keep_reachable(steps: &mut Steps) {
    let positions = positions(steps);
    let (mut reached, mut used) = (vec![false; steps.len()], BTreeSet::new());
    let mut waiting = vec![0];
    while let Some(at) = waiting.pop() {
        if at < steps.len() && !std::mem::replace(&mut reached[at], true) {
            let (step, _) = &steps[at];
            let targets = step.targets();
            waiting.extend(targets.iter().filter_map(|label| positions.get(label)));
            waiting.extend(step.runs_on().then_some(at + 1));
            used.extend(targets);
        }
    }
    let mut reached = reached.into_iter();
    steps.retain(|(step, _)| {
        let is_unused = matches!(step, Step::Label(label) if !used.contains(label));
        reached.next() == Some(true) && !is_unused
    });
}

/// Removes a jump to the next step, and turns a branch over a jump into the opposite branch.
fn drop_needless_jumps(steps: &mut Steps) {
    let mut kept: Steps = Vec::with_capacity(steps.len());
    for (step, span) in steps.drain(..) {
        if let Step::Label(here) = step {
            match &mut kept[..] {
                [.., (Step::Go(label), _)] if *label == here => drop(kept.pop()),
                [
                    ..,
                    (Step::Branch(relation, .., over), _),
                    (Step::Go(label), _),
                ] if *over == here => {
                    (*relation, *over) = (relation.opposite(), *label);
                    kept.pop();
                }
                _ => {}
            }
        }
        kept.push((step, span));
    }
    *steps = kept;
}

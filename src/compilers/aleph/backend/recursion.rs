//! Making recursion safe, although each formal and local has only one cell.
//!
//! Routines that can reach each other by calls form a *circle*. A call within a circle may
//! overwrite any of the caller's cells, so those whose values are still needed are saved round it.

use std::collections::BTreeSet;

use super::code::{Cell, Code, Place, Routine, RoutineId, Step, Value};
use super::tidy::positions;
use crate::compilers::aleph::program::Span;

pub(super) fn protect(code: &mut Code) {
    let circles = circles(code);
    let first_spare = code.temporaries;
    for id in (0..code.routines.len()).map(RoutineId) {
        let in_circle = |callee: RoutineId| circles[callee.0] == circles[id.0];
        if !code[id].callees().any(in_circle) {
            continue;
        }
        let needed = needed_cells(&code[id]);
        let positions = positions(&code[id].steps);
        let old = std::mem::take(&mut code.routines[id.0].steps);
        let mut rewriter = Rewriter {
            code,
            id,
            first_spare,
            steps: Vec::new(),
            failures: Vec::new(),
        };
        for (at, (step, span)) in old.into_iter().enumerate() {
            match step {
                Step::Call { callee, .. } if in_circle(callee) => {
                    let mut saved = needed[at + 1].clone();
                    saved.retain(|&cell| !step.writes().contains(&Place::Cell(cell)));
                    for label in step.targets() {
                        saved.extend(&needed[positions[&label]]);
                    }
                    rewriter.call(step, saved.into_iter().collect(), span);
                }
                _ => rewriter.steps.push((step, span)),
            }
        }
        let steps = [rewriter.steps, rewriter.failures].concat();
        let routine = &mut code.routines[id.0];
        (routine.steps, routine.is_recursive) = (steps, true);
    }
}

struct Rewriter<'a> {
    code: &'a mut Code,
    id: RoutineId,
    /// The first temporary that lowering has not used.
    first_spare: usize,
    steps: Vec<(Step, Span)>,
    /// The steps that restore cells after a failure, which go at the end.
    failures: Vec<(Step, Span)>,
}

impl Rewriter<'_> {
    fn spare(&mut self, number: usize) -> Place {
        let temporary = self.first_spare + number;
        self.code.temporaries = self.code.temporaries.max(temporary + 1);
        Place::Temporary(temporary)
    }

    fn call(&mut self, mut call: Step, saved: Vec<Cell>, span: Span) {
        let Step::Call {
            callee,
            inputs,
            outputs,
            on_failure,
        } = &mut call
        else {
            return;
        };
        let calls_itself = *callee == self.id;
        let cells = |cells: &[Cell]| Vec::from_iter(cells.iter().copied().map(Place::Cell));
        let (formals, results) = match calls_itself {
            true => (
                cells(&self.code[self.id].inputs),
                cells(&self.code[self.id].outputs),
            ),
            false => Default::default(),
        };

        // An input must not be read from a formal that the call is about to change.
        let changes = |&(&formal, &input): &(&Place, &Value)| input != formal.into();
        let changed = formals.iter().zip(inputs.iter()).filter(changes);
        let changed: Vec<Value> = changed.map(|(&formal, _)| formal.into()).collect();
        for (number, input) in inputs
            .iter_mut()
            .enumerate()
            .filter(|(_, i)| changed.contains(i))
        {
            let spare = self.spare(number);
            self.steps.push((Step::Move(*input, spare), span));
            *input = spare.into();
        }

        // Nor may an output go to a cell that is yet to be copied back, or restored.
        let clashes = outputs.iter().enumerate().any(|(number, to)| {
            results.iter().skip(number + 1).any(|result| result == to) || cells(&saved).contains(to)
        });
        let mut after = Vec::new();
        for (number, to) in outputs.iter_mut().enumerate().filter(|_| clashes) {
            let spare = self.spare(number);
            after.push(Step::Move(spare.into(), std::mem::replace(to, spare)));
        }

        if !saved.is_empty() {
            self.steps.push((Step::Save(saved.clone()), span));
            after.insert(0, Step::Restore(saved.clone()));
            if let Some(failed) = on_failure {
                let undo = self.code.new_label();
                let steps = [Step::Label(undo), Step::Restore(saved), Step::Go(*failed)];
                self.failures.extend(steps.map(|step| (step, span)));
                *failed = undo;
            }
        }
        let steps = [call].into_iter().chain(after);
        self.steps.extend(steps.map(|step| (step, span)));
    }
}

/// For each step, and the end, the cells that may be read from there on before they are written.
fn needed_cells(routine: &Routine) -> Vec<BTreeSet<Cell>> {
    let positions = positions(&routine.steps);
    let mut needed = vec![BTreeSet::new(); routine.steps.len() + 1];
    let mut is_settled = false;
    while !std::mem::replace(&mut is_settled, true) {
        for (at, (step, _)) in routine.steps.iter().enumerate().rev() {
            let mut cells = BTreeSet::new();
            if step.runs_on() {
                let is_kept = |cell: &&Cell| !step.writes().contains(&Place::Cell(**cell));
                cells.extend(needed[at + 1].iter().filter(is_kept));
            }
            for label in step.targets() {
                cells.extend(&needed[positions[&label]]);
            }
            cells.extend(step.reads().into_iter().filter_map(|value| match value {
                Value::At(Place::Cell(cell)) => Some(cell),
                _ => None,
            }));
            if matches!(step, Step::Succeed) {
                cells.extend(&routine.outputs);
            }
            is_settled &= cells == needed[at];
            needed[at] = cells;
        }
    }
    needed
}

/// For each routine, one routine that stands for its circle. The method is Kosaraju's.
fn circles(code: &Code) -> Vec<RoutineId> {
    let count = code.routines.len();
    let mut callers = vec![Vec::new(); count];
    let (mut seen, mut finished) = (vec![false; count], Vec::new());
    let mut path = vec![(RoutineId::ROOT, code[RoutineId::ROOT].callees())];
    while let Some((caller, callees)) = path.last_mut() {
        let Some(callee) = callees.next() else {
            finished.push(*caller);
            path.pop();
            continue;
        };
        callers[callee.0].push(*caller);
        if !std::mem::replace(&mut seen[callee.0], true) {
            path.push((callee, code[callee].callees()));
        }
    }
    let mut circles: Vec<RoutineId> = (0..count).map(RoutineId).collect();
    let mut placed = vec![false; count];
    for &head in finished.iter().rev() {
        let mut waiting = vec![head];
        while let Some(id) = waiting.pop() {
            if !std::mem::replace(&mut placed[id.0], true) {
                circles[id.0] = head;
                waiting.extend(&callers[id.0]);
            }
        }
    }
    circles
}

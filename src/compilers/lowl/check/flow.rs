//! Follows every path through the code, to find registers used while undefined, control that runs
//! into a subroutine or off the end, and recursion.
//!
//! A and C share the accumulator on the 903, so either counts as defining the other.

use std::collections::{BTreeMap, BTreeSet};

use super::layout::list_length;
use super::names::Names;
use super::{exits, mixing, routine_exits, takes_character};
use crate::compilers::lowl::operation::Operation::{self, *};
use crate::compilers::lowl::statement::{Faults, Statement};

/// A register that holds something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Register {
    Accumulator,
    Index,
}

/// What a statement leaves defined for the next. No statement leaves both registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Leaves {
    Nothing,
    Only(Register),
    /// The accumulator, if it was defined before.
    AsFound,
}

/// One way from a statement to the next one obeyed; a call counts as a single step.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub to: usize,
    leaves: Leaves,
}

pub(super) struct Flow<'a> {
    pub statements: &'a [&'a Statement],
    names: &'a Names,
    /// The exits that some `EXIT` statement takes.
    exits_taken: BTreeSet<(&'a str, usize)>,
}

pub(super) fn check(statements: &[&Statement], names: &Names, faults: &mut Faults) {
    let exits = statements.iter().filter(|s| s.operation == Exit);
    let exit = |s: &Statement| names.value(s.argument(0)).unwrap_or(0) as usize;
    let flow = Flow {
        statements,
        names,
        exits_taken: exits.map(|s| (s.argument(1), exit(s))).collect(),
    };
    let steps: Vec<Vec<Step>> = (0..statements.len()).map(|at| flow.steps(at)).collect();
    flow.registers(&steps, faults);
    flow.recursion(&steps, faults);
    // Running on into a subroutine would be blamed on its exits as well.
    if faults.is_empty() {
        exits::check(&flow, &steps, faults);
    }
    mixing::check(statements, &steps, faults);
}

impl Flow<'_> {
    /// Where control can arrive from outside, or by a call.
    pub fn starts(&self) -> Vec<usize> {
        let labels = ["BEGIN", "ERLSO", "BRKIN"].map(|name| self.position(name));
        let entries =
            (0..self.statements.len()).filter(|&at| self.statements[at].operation.is_entry());
        entries.chain(labels.into_iter().flatten()).collect()
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.names.get(name).map(|found| found.position)
    }

    fn steps(&self, at: usize) -> Vec<Step> {
        let statement = self.statements[at];
        let step = |to, leaves| Step { to, leaves };
        let jump = |leaves| {
            self.position(statement.argument(0))
                .map(|to| step(to, leaves))
        };
        let onward = step(at + 1, leaves(statement));
        match statement.operation {
            Prgen | Exit | Linkb => Vec::new(),
            Go => jump(Leaves::AsFound).into_iter().collect(),
            Goeq | Gone | Gogr | Goge | Golt | Gole | Gopc | Gond => {
                jump(Leaves::Nothing).into_iter().chain([onward]).collect()
            }
            Goadd => (1..=list_length(&self.statements[at + 1..], "T"))
                .map(|entry| step(at + entry, Leaves::Nothing))
                .collect(),
            Gosub => self.returns(at),
            _ => vec![onward],
        }
    }

    /// The ways on from the `GOSUB` at `at`.
    fn returns(&self, at: usize) -> Vec<Step> {
        let statement = self.statements[at];
        let name = statement.argument(0);
        let after = &self.statements[at + 1..];
        let step = |exit, leaves| Step {
            to: at + exit,
            leaves,
        };
        let a_result = Leaves::Only(Register::Accumulator);
        let exits = 1..=list_length(after, "C") + 1;
        match (statement.routine_called(), routine_exits(name)) {
            (Some("MDREAD"), _) => vec![step(1, Leaves::Nothing), step(2, a_result)],
            (Some(_), Some(exits)) => (1..=exits).map(|k| step(k, Leaves::Nothing)).collect(),
            // A routine of the user's may give a result, and need not return.
            (Some(_), None) => exits
                .filter(|k| !is_barrier(after[k - 1].operation))
                .map(|k| step(k, a_result))
                .collect(),
            (None, _) => exits
                .filter(|&k| self.takes_exit(name, k))
                .map(|k| step(k, Leaves::Nothing))
                .collect(),
        }
    }

    fn takes_exit(&self, name: &str, exit: usize) -> bool {
        self.exits_taken.contains(&(name, exit))
            || exit == 1 && self.heading(name).is_some_and(|s| s.operation == Linkr)
    }

    fn heading(&self, name: &str) -> Option<&Statement> {
        self.position(name).map(|at| self.statements[at])
    }

    fn needs(&self, statement: &Statement) -> Option<Register> {
        let takes_parameter = match (statement.operation, statement.routine_called()) {
            (_, Some(routine)) => takes_character(routine),
            (Gosub, None) => (self.heading(statement.argument(0)))
                .is_some_and(|heading| heading.argument(1) == "PARNM"),
            _ => false,
        };
        match statement.operation {
            Lam | Lcm | Abv | Sbv | Sbl => Some(Register::Index),
            Stv | Sti | Aav | Aal | Sav | Sal | Multl | Andv | Andl | Orl | Align | Gopc | Gond
            | Fstk | Cfstk | Bstk | Fmove | Bmove => Some(Register::Accumulator),
            other => (other.is_comparison() || takes_parameter).then_some(Register::Accumulator),
        }
    }

    fn registers(&self, steps: &[Vec<Step>], faults: &mut Faults) {
        // For each statement reached: the register sure to be defined there, or else a statement
        // that can leave it otherwise.
        let mut states: Vec<Option<Result<Register, usize>>> = vec![None; steps.len()];
        let mut waiting = self.starts();
        for &at in &waiting {
            states[at] = Some(Err(at));
        }
        while let Some(at) = waiting.pop() {
            for &Step { to, leaves } in &steps[at] {
                let labelled = !self.statements[to].labels.is_empty();
                let arriving = match (leaves, states[at]) {
                    (Leaves::Only(Register::Index), _) if labelled => Err(at),
                    (Leaves::Only(register), _) => Ok(register),
                    (Leaves::AsFound, Some(Ok(Register::Accumulator))) => Ok(Register::Accumulator),
                    (Leaves::AsFound, Some(Err(culprit))) => Err(culprit),
                    _ => Err(at),
                };
                if states[to].is_none_or(|known| known.is_ok() && arriving.is_err()) {
                    states[to] = Some(arriving);
                    waiting.push(to);
                }
            }
        }
        for (at, state) in states.into_iter().enumerate() {
            let (statement, Some(state)) = (self.statements[at], state) else {
                continue;
            };
            if let Some(needed) = self.needs(statement).filter(|&n| state != Ok(n)) {
                let culprit = state.err().unwrap_or(at - 1);
                faults.add(&statement.span, self.undefined(at, needed, culprit));
            }
            let runs_on = |step: &&Step| is_barrier(self.statements[step.to].operation);
            if let Some(step) = steps[at].iter().find(runs_on) {
                let barrier = self.statements[step.to];
                let name = barrier.operation.name();
                let remedy = "end with GO, EXIT or GOSUB MDQUIT,X before it";
                let message = format!("the program can run on into this {name}; {remedy}");
                faults.add(&barrier.span, message);
            }
        }
    }

    fn undefined(&self, at: usize, needed: Register, culprit: usize) -> String {
        let name = self.statements[at].operation.name();
        if needed == Register::Index {
            return format!("{name} needs B: it must follow LBV, ABV, SBV or SBL, with no label");
        }
        let (operation, line) = (
            self.statements[culprit].operation,
            self.statements[culprit].span.line,
        );
        let when = if culprit == at {
            "on arriving here".to_owned()
        } else {
            format!("after the {} at line {line}", operation.name())
        };
        format!("{name} needs a value in A or C, but both are undefined {when}; load it first")
    }

    /// A subroutine has one link word, so it must not be called again before it has returned.
    fn recursion(&self, steps: &[Vec<Step>], faults: &mut Faults) {
        let subroutines = (0..steps.len()).filter(|&at| self.statements[at].operation == Subr);
        let calls: BTreeMap<usize, Vec<usize>> =
            subroutines.map(|at| (at, self.calls(at, steps))).collect();
        let callee = |call: usize| self.position(self.statements[call].argument(0));
        for (&entry, own_calls) in &calls {
            let mut seen = BTreeSet::new();
            let mut waiting = own_calls.clone();
            while let Some(call) = waiting.pop() {
                let Some(next) = callee(call).filter(|&next| seen.insert(next)) else {
                    continue;
                };
                if next == entry {
                    let name = self.statements[entry].argument(0);
                    let message = format!(
                        "{name} may be open already when this calls it, and LOWL does not recurse"
                    );
                    faults.add(self.statements[call].argument_span(0), message);
                    break;
                }
                waiting.extend(calls.get(&next).into_iter().flatten());
            }
        }
    }

    /// The calls that the subroutine at `entry` makes on its way to one of its own exits.
    fn calls(&self, entry: usize, steps: &[Vec<Step>]) -> Vec<usize> {
        let name = self.statements[entry].argument(0);
        let mut sources: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        let mut exits = Vec::new();
        let mut waiting = vec![entry];
        while let Some(at) = waiting.pop() {
            let statement = self.statements[at];
            if statement.operation == Exit && statement.argument(1) == name {
                exits.push(at);
            }
            let abandons = statement.argument(2) == "E";
            for step in steps[at].iter().skip(usize::from(abandons)) {
                let from = sources.entry(step.to).or_default();
                if from.is_empty() {
                    waiting.push(step.to);
                }
                from.push(at);
            }
        }
        let mut on_the_way = BTreeSet::new();
        while let Some(at) = exits.pop() {
            if on_the_way.insert(at) {
                exits.extend(sources.get(&at).into_iter().flatten());
            }
        }
        on_the_way.retain(|&at| self.statements[at].operation == Gosub);
        on_the_way.into_iter().collect()
    }
}

/// Whether control must never arrive from the statement before.
fn is_barrier(operation: Operation) -> bool {
    operation.is_entry() || operation == Prgen
}

fn leaves(statement: &Statement) -> Leaves {
    let accumulator = Leaves::Only(Register::Accumulator);
    match statement.operation {
        Lav | Lai | Lal | Lam | Laa | Lci | Lcm | Lcn | Aav | Aal | Sav | Sal | Multl | Andv
        | Andl | Orl | Align | Gond => accumulator,
        Stv | Sti if statement.argument(1) == "P" => accumulator,
        Subr if statement.argument(1) == "PARNM" => accumulator,
        Lbv | Abv | Sbv | Sbl => Leaves::Only(Register::Index),
        _ => Leaves::Nothing,
    }
}

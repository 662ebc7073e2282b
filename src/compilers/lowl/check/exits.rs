//! Finds an `EXIT` from a subroutine that is not in progress, which would jump by a stale link.
//!
//! Subroutines may share code and choose among their exits by a flag, and one may leave by the
//! exit of another that has called it. So an `EXIT` is refused only if some way to it is sure to
//! be wrong.

use super::flow::{Flow, Step};
use crate::compilers::lowl::operation::Operation::{Exit, Gosub, Subr};
use crate::compilers::lowl::statement::Faults;

pub(super) fn check(flow: &Flow, steps: &[Vec<Step>], faults: &mut Faults) {
    let statements = flow.statements;
    let reached = reach(flow, steps, flow.starts());
    let mut sources = vec![Vec::new(); steps.len()];
    for at in (0..steps.len()).filter(|&at| reached[at]) {
        steps[at].iter().for_each(|step| sources[step.to].push(at));
    }
    let exits: Vec<usize> = (0..steps.len())
        .filter(|&at| statements[at].operation == Exit)
        .collect();
    for entry in (0..steps.len()).filter(|&at| statements[at].operation == Subr) {
        let name = statements[entry].argument(0);
        let in_progress = reach(flow, steps, vec![entry]);
        for &exit in exits
            .iter()
            .filter(|&&at| statements[at].argument(1) == name)
        {
            // Go back for as long as nothing could have turned aside from the exit.
            let mut waiting = vec![exit];
            while let Some(at) = waiting.pop() {
                if reached[at] && !in_progress[at] {
                    let line = statements[at].span.line;
                    let way = if at == exit {
                        String::new()
                    } else {
                        format!(", on the way from line {line}")
                    };
                    let message = format!(
                        "{name} cannot be in progress here{way}, so there is no call to return from"
                    );
                    faults.add(statements[exit].argument_span(1), message);
                    break;
                }
                if at == exit || steps[at].len() == 1 && statements[at].operation != Gosub {
                    waiting.extend(&sources[at]);
                }
            }
        }
    }
}

/// The statements that can be obeyed before those at `starts` have returned.
fn reach(flow: &Flow, steps: &[Vec<Step>], starts: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; steps.len()];
    // A jump marked E abandons the open calls, but leaves their links as they were. So the code
    // after it is allowed their exits, though the subroutines that it goes on to call are not.
    let mut abandoned = Vec::new();
    let mut waiting = starts;
    while let Some((at, is_open)) =
        (waiting.pop().map(|at| (at, true))).or_else(|| Some((abandoned.pop()?, false)))
    {
        if std::mem::replace(&mut reached[at], true) {
            continue;
        }
        let statement = flow.statements[at];
        if is_open && statement.operation == Gosub {
            waiting.extend(flow.position(statement.argument(0)));
        }
        for (number, step) in steps[at].iter().enumerate() {
            match is_open && !(number == 0 && statement.argument(2) == "E") {
                true => waiting.push(step.to),
                false => abandoned.push(step.to),
            }
        }
    }
    reached
}

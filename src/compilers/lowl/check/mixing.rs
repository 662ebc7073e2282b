//! Finds a character in C that is used as a number in A, or the reverse.
//!
//! The two registers are one accumulator on the 903, so a character that is only stored, loaded or
//! passed by way of A comes to no harm, and that is allowed. But a character's word is not its
//! code, so to compare or calculate with it goes wrong.

use std::collections::BTreeSet;

use super::flow::Step;
use crate::compilers::lowl::operation::Operation::*;
use crate::compilers::lowl::statement::{Faults, Statement};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    Number,
    Character,
}

impl Value {
    fn description(self) -> &'static str {
        match self {
            Value::Number => "a number in A",
            Value::Character => "a character in C",
        }
    }
}

pub(super) fn check(statements: &[&Statement], steps: &[Vec<Step>], faults: &mut Faults) {
    let onward = |at: usize| steps[at].last().map(|step| step.to);
    let mut reported = BTreeSet::new();
    for (at, load) in statements.iter().enumerate() {
        let Some(given) = gives(load) else { continue };
        // The limit stops a circle of jumps.
        let path = std::iter::successors(onward(at), |&at| onward(at)).take(steps.len());
        let Some(user) = path
            .map(|at| statements[at])
            .find(|next| !keeps_value(next))
        else {
            continue;
        };
        let Some(needed) = needs(user).filter(|&needed| needed != given) else {
            continue;
        };
        if reported.insert((user.span.file, user.span.line)) {
            let message = format!(
                "{} needs {}, but the {} at line {} leaves only {}",
                user.operation.name(),
                needed.description(),
                load.operation.name(),
                load.span.line,
                given.description()
            );
            faults.add(&user.span, message);
        }
    }
}

/// What a statement is sure to leave, on its last way onward. A variable may hold either.
fn gives(statement: &Statement) -> Option<Value> {
    match statement.operation {
        Lci | Lcm | Lcn => Some(Value::Character),
        Gosub if statement.routine_called() == Some("MDREAD") => Some(Value::Character),
        Lal | Laa | Aav | Aal | Sav | Sal | Multl | Andv | Andl | Orl | Gond => Some(Value::Number),
        _ => None,
    }
}

fn keeps_value(statement: &Statement) -> bool {
    match statement.operation {
        Stv | Sti => statement.argument(1) == "P",
        operation => matches!(operation, Go | Align),
    }
}

/// `CAV` and `CAI` take either, since the word that they compare with may hold a character.
fn needs(statement: &Statement) -> Option<Value> {
    match statement.operation {
        Cal | Aav | Aal | Sav | Sal | Multl | Andv | Andl | Orl | Fmove | Bmove => {
            Some(Value::Number)
        }
        Cci | Ccl | Ccn | Gopc | Gond | Cfstk => Some(Value::Character),
        _ => statement
            .routine_called()
            .is_some_and(super::takes_character)
            .then_some(Value::Character),
    }
}

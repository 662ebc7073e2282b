//! Finds at its own line whatever would stop a program being translated or assembled, or would
//! make the translation do something other than what the program says.

mod arguments;
mod exits;
mod flow;
mod layout;
mod mixing;
mod names;
mod size;

pub(super) use names::{Kind, Names};

use super::operation::Operation;
use super::reader::Text;
use super::statement::{Faults, Statement};

/// Checks a program, and gives the names that it defines.
pub(super) fn check(text: &Text, faults: &mut Faults) -> Names {
    let statements: Vec<&Statement> = (text.statements.iter())
        .filter(|statement| statement.operation != Operation::Nb)
        .collect();
    let names = Names::collect(&statements, text.has_gaps, faults);
    arguments::check(text, &names, faults);
    // What follows reasons from neighbouring statements, so one fault would breed false ones.
    if !text.has_gaps {
        layout::check(&statements, &names, faults);
    }
    if faults.is_empty() {
        flow::check(&statements, &names, faults);
        size::check(&statements, faults);
    }
    names
}

/// How many exits the run-time routines of LOWL's own programs have; none if they do not return.
fn routine_exits(name: &str) -> Option<usize> {
    match name {
        "MDQUIT" | "MDFAIL" | "MDFULL" => Some(0),
        "MDERCH" | "MDQCH" | "MDRCH" | "MDOUCH" | "MDCONV" | "MDFIND" => Some(1),
        "MDLINE" | "MDREAD" | "MDOP" => Some(2),
        _ => None,
    }
}

/// Whether a run-time routine prints or punches the character in C.
fn takes_character(name: &str) -> bool {
    matches!(name, "MDERCH" | "MDQCH" | "MDRCH" | "MDOUCH")
}

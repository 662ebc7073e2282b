//! From a checked program to LOWL. `docs/internals/aleph-backend.md` works an example through.
//!
//! [`Code::new`] turns each rule that the root can reach into a *routine*: a flat list of simple
//! steps. [`write`] then puts each routine into LOWL in one of two forms, with the program's data.

mod code;
mod data;
mod direct;
mod lower;
mod names;
mod recursion;
mod text;
mod threaded;
mod tidy;

use std::collections::BTreeSet;

use super::program::{Program, RuleId, Span};
pub(crate) use code::Code;
use code::RoutineId;
pub(crate) use data::{LIST_RECORD_WORDS, PUNCH_TAPE, READER_TAPE, TapeNumber, tape_number};
use names::Names;
pub(crate) use names::externals;
use text::{Section, Writer};

/// How the rules are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// As LOWL's own statements, which become instructions. They must all fit in the first 8K.
    Direct,
    /// As tables of steps for an interpreter, which may lie anywhere in the store. The rules that
    /// the pragmat `foreground` names, and all that they call, are still direct.
    Threaded,
}

/// Where a debugger can find an affix or a global variable. Tags are without their spaces.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    /// The rule that it is an affix of.
    pub rule: Option<String>,
    pub tag: String,
    /// Its name in LOWL.
    pub name: String,
}

/// A program in LOWL.
#[derive(Clone, Debug)]
pub(crate) struct Translation {
    pub text: String,
    /// What each line of the text comes from.
    pub spans: Vec<Option<Span>>,
    /// For each rule that is not left out, the name that marks its start.
    pub entries: Vec<(RuleId, String)>,
    /// The affixes of each rule, and then the global variables.
    pub variables: Vec<Variable>,
    /// The names that the run-time system must provide.
    pub needs: BTreeSet<String>,
    /// The most words that it takes in the first 8K, and the words that it takes above.
    pub lower_words: usize,
    pub upper_words: usize,
}

impl Code {
    pub fn new(program: &Program) -> Code {
        let mut code = lower::program(program);
        code.routines.iter_mut().for_each(tidy::routine);
        recursion::protect(&mut code);
        code
    }
}

/// Writes `code` as LOWL. Tables that would make it take more than `lower_room` words of the first
/// 8K go to the upper store.
pub(crate) fn write(program: &Program, code: &Code, form: Form, lower_room: usize) -> Translation {
    let is_direct = match form {
        Form::Direct => vec![true; code.routines.len()],
        Form::Threaded => foreground(program, code),
    };
    let mut writer = Writer::new(program, code, Names::new(program, code), is_direct);
    let (mut instructions, mut tables) = (Section::default(), Vec::new());
    direct::prologue(&mut writer, &mut instructions);
    for id in (0..code.routines.len()).map(RoutineId) {
        match writer.is_direct(id) {
            true => direct::routine(&mut writer, id, &mut instructions),
            false => tables.push(threaded::routine(&mut writer, id)),
        }
    }
    direct::entries_from_threaded_code(&mut writer, &mut instructions);
    data::finish(writer, instructions, tables, lower_room)
}

/// Which routines are named by the pragmat `foreground`, or called from those.
fn foreground(program: &Program, code: &Code) -> Vec<bool> {
    let mut chosen = vec![false; code.routines.len()];
    let is_named = |id: &RoutineId| {
        code[*id]
            .rule
            .is_some_and(|rule| program[rule].is_foreground)
    };
    let mut waiting: Vec<RoutineId> = (0..chosen.len()).map(RoutineId).filter(is_named).collect();
    while let Some(id) = waiting.pop() {
        if !std::mem::replace(&mut chosen[id.0], true) {
            waiting.extend(code[id].callees());
        }
    }
    chosen
}

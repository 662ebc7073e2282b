//! FORTRAN II: Elliott's load-and-go system for a 16K 903. It compiles to SIR, which it assembles
//! into the store as it goes.

use super::fortran_errors::{COMPILING_II, RUNNING_II};
use super::running::{Run, RunTime};
use super::translating::{Translation, mark_after};
use super::{Archive, Error, Message, Program, User, explain};
use crate::machine::StopReason;
use crate::operator::Operator;
use crate::source::Source;
use crate::tape::Telecode;
use crate::word::Address;

const TAPE: &str = "903FORTRAN/903FORT16KLG(ISS5).BIN";

const COMPILE: Address = Address::new(8);
const CONTINUE: Address = Address::new(9);
const COMPLETE: Address = Address::new(10);
const RUN: Address = Address::new(11);

/// The word that holds the address of the next word to be assembled, found by watching the store.
const CODE_COUNTER: Address = Address::new(7093);

/// The run-time error of a program that calls something which was never compiled.
const INCOMPLETE: u32 = 13;

/// Compiles and runs `program`.
pub(crate) fn run(
    archive: &Archive,
    program: &Program,
    operator: &mut Operator,
    user: &mut dyn User,
) -> Result<(), Error> {
    archive.load(operator, TAPE)?;
    let source = &program.source;
    let capitals = Source::new(source.name(), source.text().to_ascii_uppercase());
    let mut translation = Translation::of(&capitals, CODE_COUNTER, &mut operator.machine)?;
    let stop = translation.enter(operator, COMPILE)?;
    check(&translation, source, user)?;
    if stop.reason != StopReason::LoopStop {
        let words = "the program must end with an END line".into();
        return Err(Message::new(source, None, words).into());
    }
    let rest = translation.unread(&operator.machine);
    let mut assembler = Translation::default();
    assembler.enter(operator, COMPLETE)?;

    let system = RunTime {
        is_message: |line| line == "STOP" || error_report(line).is_some(),
        prompt: None,
        types_title: false,
        telecode: Telecode::T903,
    };
    let mut run = Run::new(system, program, rest, user, &mut operator.machine);
    let message = run.through_pauses(operator, RUN, CONTINUE)?;
    let Some((error, address)) = message.lines().find_map(error_report) else {
        return Ok(());
    };
    let unset = unset_names(&assembler.typed, source);
    if error == INCOMPLETE && !unset.is_empty() {
        return Err(Error::Faults(unset));
    }
    let mark = mark_after(&translation.marks, address).filter(|_| {
        translation
            .marks
            .get(1)
            .is_some_and(|first| first.code <= address)
    });
    let words = format!("{} (run-time error E{error})", explain(RUNNING_II, error));
    Err(Message::new(source, mark.map(|mark| mark.lines), words).into())
}

/// Fails with whatever the compiler has reported, such as `5  20+2  L=[3+`. A query is in brackets.
fn check(translation: &Translation, source: &Source, user: &mut dyn User) -> Result<(), Error> {
    let mut faults = Vec::new();
    for (at, typed) in translation.typed_lines() {
        let line = translation.lines_read_at(at);
        let code = typed.split_whitespace().next().unwrap_or_default();
        let mut fault = |words: String| faults.push(Message::new(source, Some(line), words));
        match (code, code.trim_start_matches('(').parse()) {
            (_, Ok(query)) if code.starts_with('(') => {
                let words = explain(COMPILING_II, query);
                user.warn(&format!(
                    "{}:{line}: {words} (query {query})",
                    source.name()
                ));
            }
            (_, Ok(error)) => fault(format!("{} (error {error})", explain(COMPILING_II, error))),
            ("E3", _) => fault(
                "a name here is used for two things; does GLOBAL start with a comma? (error E3)"
                    .into(),
            ),
            ("E5", _) => fault("the program is too large (error E5)".into()),
            _ => {}
        }
    }
    match faults.is_empty() {
        true => Ok(()),
        false => Err(Error::Faults(faults)),
    }
}

/// A fault for each name that the assembler lists as never having been given a place.
fn unset_names(typed: &str, source: &Source) -> Vec<Message> {
    let fault = |name: &str| match name.strip_prefix('Q').filter(|n| n.parse::<u32>().is_ok()) {
        Some(number) => Message::at_name(
            source,
            number,
            format!("no statement has the number {number}"),
        ),
        None => {
            let words =
                format!("{name} is never given a value, or is a subprogram that is missing");
            Message::new(source, None, words)
        }
    };
    let listed = typed.lines().filter_map(|line| line.strip_prefix("EU "));
    listed
        .filter_map(|line| line.split_whitespace().next())
        .map(fault)
        .collect()
}

/// The number and the address in a run-time report, such as `E18 3656 81`.
fn error_report(line: &str) -> Option<(u32, i32)> {
    let mut words = line.trim().strip_prefix('E')?.split_whitespace();
    Some((words.next()?.parse().ok()?, words.next()?.parse().ok()?))
}

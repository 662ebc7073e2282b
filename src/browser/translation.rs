//! A program in each of its forms, with every line tied to the LOWL statement that it belongs to.

use std::collections::BTreeMap;

use serde::Serialize;

use super::fault::Refusal;
use super::language::{Language, Work};
use crate::compilers::lowl::operation::Operation;
use crate::compilers::lowl::reader;
use crate::compilers::lowl::statement::{Faults, Statement};
use crate::lowl::{Program, Toolchain};
use crate::machine::Machine;
use crate::operator::Operator;
use crate::sir::{Assembly, Origin};
use crate::source::Source;
use crate::systems::toolchain::{self, BuildObserver, Stage};
use crate::tape::{self, Tape, Telecode};
use crate::word::Instruction;

/// The comment that the line map has pass two put before each statement's SIR.
const MARK: &str = "(LOWL ";

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Translation {
    columns: Vec<Column>,
    passes: Vec<Pass>,
    /// All that the tape loads, the run-time system included.
    words: usize,
    tape_rows: usize,
}

#[derive(Serialize)]
struct Column {
    title: &'static str,
    lines: Vec<Line>,
}

#[derive(Serialize)]
struct Line {
    /// Its number in its file, or the address of a word.
    number: usize,
    text: String,
    /// The LOWL statements that it is, became or came from, counted from 0 without the comments.
    statements: Vec<usize>,
}

/// What a stage cost the 903.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Pass {
    title: &'static str,
    loading_seconds: f64,
    running_seconds: f64,
    instructions: u64,
    rows_read: u64,
    rows_punched: u64,
}

#[derive(Default)]
struct Record {
    passes: Vec<Pass>,
    processed: String,
}

impl BuildObserver for Record {
    fn finished(&mut self, stage: Stage, work: toolchain::Work) {
        self.passes.push(Pass {
            title: stage.title(),
            loading_seconds: work.loading.seconds(),
            running_seconds: work.running.elapsed().seconds(),
            instructions: work.running.instructions,
            rows_read: work.running.reader_rows,
            rows_punched: work.running.punch_rows,
        });
    }

    fn made(&mut self, name: &str, tape: &Tape) -> Result<(), tape::Error> {
        if name == Stage::TAPES[1] {
            self.processed = tape.to_text(Telecode::T900).replace("<! Halt !>", "");
        }
        Ok(())
    }
}

pub(super) fn translate(work: &Work) -> Result<Translation, Refusal> {
    let program = match work.language()? {
        Language::Lowl => work.lowl()?,
        other => {
            return Err(Refusal::because(format!(
                "{} is not translated",
                other.name()
            )));
        }
    };
    let (toolchain, mut record) = (Toolchain::default(), Record::default());
    let mut operator = Operator::new(Machine::default());
    let build = toolchain
        .job(&program, &mut operator, &mut record)?
        .build()?;
    let map = toolchain.line_map(&program)?;

    let processed = Source::new("the processed form", record.processed);
    let read = reader::read(&processed, &|_| Err(String::new()), &mut Faults::default());
    let (sir, words) = sir_and_words(map.assembly());
    let column = |title, lines| Column { title, lines };
    Ok(Translation {
        columns: vec![
            column("LOWL", lowl(&program)),
            column("Processed form", tied(&[processed], &read.statements)),
            column("SIR", sir),
            column("Words in store", words),
        ],
        passes: record.passes,
        words: build.program_words,
        tape_rows: build.tape.rows().len(),
    })
}

fn lowl(program: &Program) -> Vec<Line> {
    tied(program.files(), &program.text.statements)
}

/// The lines of `files`, one file after another, each with the statements that stand on it.
fn tied(files: &[Source], statements: &[Statement]) -> Vec<Line> {
    let mut places: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
    let translated = statements.iter().filter(|s| s.operation != Operation::Nb);
    for (number, statement) in translated.enumerate() {
        let place = (statement.span.file, statement.span.line);
        places.entry(place).or_default().push(number);
    }
    let mut lines = Vec::new();
    for (index, file) in files.iter().enumerate() {
        lines.extend((1..).zip(file.text().lines()).map(|(number, text)| Line {
            number,
            text: text.to_owned(),
            statements: places.remove(&(index, number)).unwrap_or_default(),
        }));
    }
    lines
}

/// The SIR that pass two punched for the program itself, and the words that were made of it.
fn sir_and_words(assembly: &Assembly) -> (Vec<Line>, Vec<Line>) {
    // The run-time modules come before the translation.
    let own = assembly.sources().len().saturating_sub(1);
    let text = assembly.sources().get(own).map_or("", Source::text);
    let (mut sir, mut owners, mut owner) = (Vec::new(), Vec::new(), None);
    for line in text.lines() {
        let mark = line.strip_prefix(MARK).and_then(|l| l.strip_suffix(')'));
        match mark.and_then(|digits| digits.parse::<usize>().ok()) {
            Some(statement) => owner = Some(statement),
            None if line.trim().is_empty() => {}
            None => sir.push(Line {
                number: sir.len() + 1,
                text: line.replace('\x14', ""),
                statements: Vec::from_iter(owner),
            }),
        }
        owners.push(owner);
    }
    let placements = assembly.placements().filter(|p| p.3.0 == own);
    let words = placements.map(|(address, word, origin, (_, line))| {
        let meaning = match origin {
            Origin::Instruction | Origin::LiteralUser => Instruction::from(word).to_string(),
            Origin::Text | Origin::Pool => format!("{:+}", word.signed()),
        };
        let owner = owners.get(line.wrapping_sub(1)).copied().flatten();
        Line {
            number: address.index(),
            text: format!("{:06o} {meaning:>8}", word.bits()),
            statements: Vec::from_iter(owner),
        }
    });
    (sir, words.collect())
}

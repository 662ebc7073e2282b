//! A program in each of its forms, with every line tied to the LOWL statement that it belongs to.

use std::collections::BTreeMap;

use serde::Serialize;

use super::aleph;
use super::fault::Refusal;
use super::language::Language;
use super::work::Work;
use crate::compilers::lowl::operation::Operation;
use crate::compilers::lowl::reader;
use crate::compilers::lowl::statement::{Faults, Statement};
use crate::lowl::Program;
use crate::machine::{Machine, Model};
use crate::operator::Operator;
use crate::source::Source;
use crate::systems::toolchain::{self, BuildObserver, LineMap, Stage};
use crate::tape::{self, Tape, Telecode};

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
    match work.language()? {
        Language::Lowl => from_lowl(&work.lowl()?, work),
        Language::Aleph => {
            let compiled = aleph::compile(work)?;
            let mut translation = from_lowl(compiled.program(), work)?;
            let place = |statement: &Statement| {
                let span = compiled.span_of_line(statement.span.line)?;
                Some((span.file, span.line))
            };
            let statements = &compiled.program().text.statements;
            let lines = tied(&compiled.aleph().sources, statements, place);
            translation.columns.insert(
                0,
                Column {
                    title: "ALEPH",
                    lines,
                },
            );
            Ok(translation)
        }
        other => Err(Refusal::because(format!(
            "{} is not translated",
            other.name()
        ))),
    }
}

fn from_lowl(program: &Program, work: &Work) -> Result<Translation, Refusal> {
    let (toolchain, mut record) = (work.toolchain()?, Record::default());
    let mut operator = Operator::new(Machine::new(Model::default(), work.store()?));
    let build = toolchain
        .job(program, &mut operator, &mut record)?
        .build()?;
    let map = toolchain.line_map(program)?;

    let processed = Source::new("the processed form", record.processed);
    let read = reader::read(&processed, &|_| Err(String::new()), &mut Faults::default());
    let (sir, words) = sir_and_words(&map);
    let column = |title, lines| Column { title, lines };
    Ok(Translation {
        columns: vec![
            column(
                "LOWL",
                tied(program.files(), &program.text.statements, own_place),
            ),
            column(
                "Processed form",
                tied(&[processed], &read.statements, own_place),
            ),
            column("SIR", sir),
            column("Words in store", words),
        ],
        passes: record.passes,
        words: build.program_words,
        tape_rows: build.tape.rows().len(),
    })
}

/// An index into some files, and a line of that one.
type Place = (usize, usize);

fn own_place(statement: &Statement) -> Option<Place> {
    Some((statement.span.file, statement.span.line))
}

/// The lines of `files`, one file after another, each with the statements whose `place` it is.
fn tied(
    files: &[Source],
    statements: &[Statement],
    place: impl Fn(&Statement) -> Option<Place>,
) -> Vec<Line> {
    let mut places: BTreeMap<Option<Place>, Vec<usize>> = BTreeMap::new();
    let translated = statements.iter().filter(|s| s.operation != Operation::Nb);
    for (number, statement) in translated.enumerate() {
        places.entry(place(statement)).or_default().push(number);
    }
    let mut lines = Vec::new();
    for (index, file) in files.iter().enumerate() {
        lines.extend((1..).zip(file.text().lines()).map(|(number, text)| Line {
            number,
            text: text.to_owned(),
            statements: places.remove(&Some((index, number))).unwrap_or_default(),
        }));
    }
    lines
}

/// The SIR that pass two punched for the program itself, and the words that were made of it.
fn sir_and_words(map: &LineMap) -> (Vec<Line>, Vec<Line>) {
    let shown = map
        .sir_lines()
        .filter(|(_, text, _)| !text.trim().is_empty());
    let sir = (1..).zip(shown).map(|(number, (_, text, owner))| Line {
        number,
        text: text.replace('\x14', ""),
        statements: Vec::from_iter(owner),
    });
    // The run-time modules come before the translation.
    let assembly = map.assembly();
    let own = assembly.sources().len().saturating_sub(1);
    let placements = assembly.placements().filter(|p| p.3.0 == own);
    let words = placements.map(|(address, word, origin, (_, line))| {
        let meaning = origin.meaning(word);
        Line {
            number: address.index(),
            text: format!("{:06o} {meaning:>8}", word.bits()),
            statements: Vec::from_iter(map.statement_of_line(line)),
        }
    });
    (sir.collect(), words.collect())
}

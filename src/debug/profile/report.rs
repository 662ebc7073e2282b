//! A profile as a table, the costliest label first.

use super::{Cost, Tally};
use crate::debug::symbols::SymbolTable;
use crate::operator::is_in_loader;
use crate::time::Time;
use crate::word::Address;

/// What a row's words have in common.
#[derive(Clone, Copy, PartialEq)]
enum Part<'a> {
    /// They follow this label.
    Label(Address, &'a str),
    /// They are the initial instructions, or the tape's loader.
    Loader,
    /// They are consecutive, and were obeyed equally often.
    Stretch,
}

struct Row<'a> {
    part: Part<'a>,
    first: Address,
    last: Address,
    /// How often the first word was obeyed.
    passes: u64,
    cost: Cost,
}

/// Gathers the words that were obeyed into rows.
fn rows<'a>(
    tally: &Tally,
    obeyed: impl Iterator<Item = (Address, u64, Cost)>,
    program: Option<&'a SymbolTable>,
) -> Vec<Row<'a>> {
    let mut rows: Vec<Row> = Vec::new();
    for (address, passes, cost) in obeyed {
        let part = match program.and_then(|program| program.label_over(address)) {
            Some((labelled, name)) => Part::Label(labelled, name),
            _ if tally.tape.is_some() && is_in_loader(address) => Part::Loader,
            _ => Part::Stretch,
        };
        let carries_on = |row: &Row| {
            let adjoins = row.last.index() + 1 == address.index();
            row.part == part && (part != Part::Stretch || adjoins && row.passes == passes)
        };
        match rows.last_mut() {
            Some(row) if carries_on(row) => {
                row.last = address;
                row.cost += cost;
            }
            _ => rows.push(Row {
                part,
                first: address,
                last: address,
                passes,
                cost,
            }),
        }
    }
    rows
}

fn total(rows: &[Row]) -> Cost {
    let mut total = Cost::default();
    rows.iter().for_each(|row| total += row.cost);
    total
}

/// The table for one tape, with at most `most` rows before the rest are summed in one.
pub(super) fn table(tally: &Tally, program: Option<&SymbolTable>, most: usize) -> String {
    let mut text = match &tally.tape {
        Some(tape) => format!("Profile of {tape}"),
        None => "Profile".to_owned(),
    };
    if program.is_none() {
        text += ", by address: no source that matches it is known (see --labels)";
    }
    let words = tally
        .obeyed()
        .map(|(address, cost, _)| (address, cost.instructions, cost));
    text += &columns(rows(tally, words, program), most);
    let mut steps = tally.costs.threaded.steps().peekable();
    if program.is_some_and(SymbolTable::has_rules) && steps.peek().is_some() {
        text += "\nThe threaded rules, each with the externals and foreground rules that it calls";
        text += &columns(rows(tally, steps, program), most);
    }
    text
}

fn columns(mut rows: Vec<Row>, most: usize) -> String {
    rows.sort_by_key(|row| std::cmp::Reverse(row.cost.elapsed()));
    let whole = total(&rows);
    let names = rows.iter().take(most).map(|row| match row.part {
        Part::Label(_, name) => name.len(),
        _ => 0,
    });
    let width = names.fold(8, usize::max);
    let line = |name: &str, words: &str, passes: &str, cost: Cost| {
        let millis = |time: Time| time.micros() / 1000.0;
        let share = 100.0 * cost.elapsed().seconds() / whole.elapsed().seconds();
        let (processor, held) = (millis(cost.processor), millis(cost.held));
        let instructions = cost.instructions;
        format!(
            "{name:<width$} {words:>11} {passes:>10} {instructions:>12} {processor:>13.1} {held:>11.1} {share:>6.1}%\n"
        )
    };

    let headings = "words     passes instructions  processor/ms     held/ms    time";
    let mut text = format!("\n{:<width$}       {headings}\n", "label");
    let (shown, rest) = rows.split_at(most.min(rows.len()));
    for row in shown {
        let (name, passes) = match row.part {
            Part::Label(_, name) => (name, row.passes.to_string()),
            Part::Loader => ("(loader)", String::new()),
            Part::Stretch => ("", row.passes.to_string()),
        };
        let words = format!("{}-{}", row.first, row.last);
        text += &line(name, &words, &passes, row.cost);
    }
    if !rest.is_empty() {
        text += &line("(others)", "", "", total(rest));
    }
    text + &line("total", "", "", whole)
}

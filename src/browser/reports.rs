//! Finding, on the teleprinter's paper, the faults that a hosted program has reported there.

use super::fault::Mark;
use crate::source::Source;
use crate::systems::drive::Fault;
use crate::tape::Telecode;
use crate::tape::print::{Printer, Style};

/// How a line of a conversation's answer begins if it reports a fault.
const COMPLAINTS: [&str; 2] = ["** ", "ERROR "];

/// The text that some rows print on the teleprinter.
pub(super) fn paper(rows: &[u8]) -> String {
    Printer::new(Telecode::T900, Style::Paper).print(rows)
}

/// The fault in `answer`, which a conversation printed after it was given line `typed` of `text`.
/// The answer begins with the echo of that line.
pub(super) fn of_conversation(text: &Source, typed: usize, answer: &str) -> Option<Mark> {
    let is_complaint = |line: &&str| COMPLAINTS.iter().any(|start| line.starts_with(start));
    let complaint = answer.lines().skip(1).find(is_complaint)?;
    // SCAN and UNRAVEL name the stored line that they were obeying.
    let stored = complaint.rsplit_once(" IN ").and_then(|(_, number)| {
        let is_it = |line: &&str| leading_number(line) == leading_number(number);
        let lines = (1..=typed).zip(text.text().lines());
        leading_number(number).and(lines.filter(|(_, line)| is_it(line)).last())
    });
    let line = stored.map_or(typed, |(line, _)| line);
    Some(Mark::of_line(text.name(), line, complaint))
}

/// The fault that ended a filter, at the first line that its words name. What the program typed
/// about it comes first, as it does from the command.
pub(super) fn of_ending(file: &str, fault: &Fault, messages: &str) -> Option<Mark> {
    let words = fault.to_string();
    let (_, place) = words.split_once(&format!("{file}:"))?;
    let report = messages.lines().find(|line| !line.trim().is_empty());
    let message = report.map_or(words.clone(), |report| format!("{report}\n{words}"));
    Some(Mark::of_line(file, leading_number(place)?, message))
}

/// The errors in ML/I's `messages`. Each is a heading, some causes and a chain of calls, the last
/// of which gives a line of the source text.
pub(super) fn of_ml1(file: &str, messages: &str) -> Vec<Mark> {
    let is = |line: &str, words: &str| line.trim().eq_ignore_ascii_case(words);
    let (mut marks, mut cause) = (Vec::new(), None);
    let mut lines = messages.lines();
    while let Some(line) = lines.next() {
        if is(line, "ERROR(S)") {
            cause = lines.next();
        } else if let Some(number) = source_line(line) {
            marks.extend(cause.take().map(|cause| Mark::of_line(file, number, cause)));
        }
    }
    marks
}

/// AMINOL's report of a text that is ill-formed, such as `error: line 3: unmatched ]`.
pub(super) fn of_aminol(file: &str, messages: &str) -> Option<Mark> {
    let mut lines = messages.lines();
    let report = lines.find_map(|line| line.strip_prefix("error: line "))?;
    let (number, cause) = report.split_once(':')?;
    Some(Mark::of_line(file, leading_number(number)?, cause.trim()))
}

/// The first number in `LINE 4 OF SOURCE TEXT` or `LINES 7 TO 8 OF SOURCE TEXT`.
fn source_line(line: &str) -> Option<usize> {
    let line = line.trim().to_ascii_uppercase();
    let (_, numbers) = line.strip_suffix(" OF SOURCE TEXT")?.split_once(' ')?;
    leading_number(numbers)
}

fn leading_number(text: &str) -> Option<usize> {
    let mut parts = text.trim_start().split(|c: char| !c.is_ascii_digit());
    parts.next()?.parse().ok()
}

//! As much as we need to know of a FORTRAN IV text: where each statement starts, and its number.

use crate::source::Source;

/// The last column of a card that is part of its statement.
const LAST_COLUMN: usize = 72;

pub(super) struct Statement {
    /// The line that it starts on.
    pub line: usize,
    /// How the compiler refers to it: the last statement number in its unit, or 0, and which
    /// statement this is, counting that one as the first.
    pub reference: (u32, u32),
    /// In capitals, without its number, and with its continuation lines joined on.
    text: String,
}

/// One line, taken apart.
enum Line<'a> {
    Comment,
    Continuation(&'a str),
    Start(Option<u32>, &'a str),
}

impl Line<'_> {
    fn in_fixed_form(line: &str) -> Line<'_> {
        let part = |from: usize, to: usize| line.get(from..to.min(line.len())).unwrap_or_default();
        match part(5, 6) {
            _ if line.starts_with('C') => Line::Comment,
            "" | " " | "0" => Line::Start(part(0, 5).trim().parse().ok(), part(6, LAST_COLUMN)),
            _ => Line::Continuation(part(6, LAST_COLUMN)),
        }
    }

    fn in_free_form(line: &str) -> Line<'_> {
        let line = line.trim_start();
        let text = line.trim_start_matches(|c: char| c.is_ascii_digit());
        match line.strip_prefix('$') {
            _ if line.starts_with('[') => Line::Comment,
            Some(more) => Line::Continuation(more),
            None => Line::Start(line[..line.len() - text.len()].parse().ok(), text),
        }
    }
}

pub(super) fn statements(source: &Source) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    // Each unit chooses its form by its first line.
    let (mut is_free, mut reference) = (None, (0, 0));
    for (number, line) in (1..).zip(source.text().to_ascii_uppercase().lines()) {
        if line.chars().all(|c| c.is_whitespace() || c.is_control()) {
            continue;
        }
        let line = match *is_free.get_or_insert(line.starts_with('[')) {
            true => Line::in_free_form(line),
            false => Line::in_fixed_form(line),
        };
        match (line, statements.last_mut()) {
            (Line::Continuation(more), Some(last)) => last.text += more,
            (Line::Start(label, text), _) => {
                reference = label.map_or((reference.0, reference.1 + 1), |label| (label, 1));
                statements.push(Statement {
                    line: number,
                    reference,
                    text: text.to_owned(),
                });
                if text.trim() == "END" {
                    (is_free, reference) = (None, (0, 0));
                }
            }
            _ => {}
        }
    }
    statements
}

impl Statement {
    /// Whether it opens more brackets than it closes, which the compiler can fail to notice. One that
    /// may hold a Hollerith constant is not judged, since that can have any characters.
    pub(super) fn leaves_a_bracket_open(&self) -> bool {
        let text = self.text.replace(' ', "");
        let follows_count = |(at, _)| {
            let before = text[..at].trim_end_matches(|c: char| c.is_ascii_digit());
            before.len() < at && !before.ends_with(|c: char| c.is_ascii_alphabetic())
        };
        let is_judged = !text.starts_with("FORMAT(") && !text.match_indices('H').any(follows_count);
        is_judged && text.matches('(').count() > text.matches(')').count()
    }

    pub(super) fn is_end(&self) -> bool {
        self.text.trim() == "END"
    }
}

//! Decimal files: rows as numbers between white space, with comments in round brackets.

use std::fmt::Write;

use super::Error;

const ROWS_PER_LINE: usize = 20;

pub(super) fn parse(file: &str, text: &str) -> Result<Vec<u8>, Error> {
    let fault = |rest: &str, problem: String| {
        let before = &text[..text.len() - rest.len()];
        Error::Decimal {
            file: file.to_owned(),
            line: before.matches('\n').count() + 1,
            column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
            problem,
        }
    };
    let mut rows = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let length = if rest.starts_with('(') {
            let unclosed = || fault(rest, "this comment has no closing `)`".into());
            rest.find(')').ok_or_else(unclosed)? + 1
        } else {
            let end = rest.find(|c: char| c.is_whitespace() || c == '(');
            let item = &rest[..end.unwrap_or(rest.len())];
            rows.push(item.parse().map_err(|_| fault(rest, not_a_row(item)))?);
            item.len()
        };
        rest = rest[length..].trim_start();
    }
    Ok(rows)
}

fn not_a_row(item: &str) -> String {
    let shown: String = item.chars().take(20).collect();
    format!(
        "`{}` is not a row: a .bin or .rlb file holds numbers from 0 to 255",
        shown.escape_debug()
    )
}

pub(super) fn print(rows: &[u8]) -> String {
    let mut text = String::new();
    for line in rows.chunks(ROWS_PER_LINE) {
        for row in line {
            let _ = write!(text, "{row:4}");
        }
        text.push('\n');
    }
    text
}

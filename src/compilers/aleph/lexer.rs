//! From characters to symbols (7). It reads only as far as it is asked, because a pragmat can move
//! the margins of the lines that follow.

use super::faults::Faults;
use super::program::{Span, Tag};
use super::token::{KEYWORDS, Name, Token, TokenKind};
use crate::compilers::spelling;

const SYMBOLS: &str = "+-*/?:=<>[](),;.";

/// The columns that count, from 1, with both ends included.
#[derive(Clone, Copy, Debug)]
pub(super) struct Margins {
    pub first: usize,
    pub last: usize,
}

pub(super) struct Lexer<'a> {
    lines: std::str::Lines<'a>,
    /// They apply to the lines not yet begun.
    pub margins: Margins,
    /// The present line, as far as its right margin.
    line: Vec<char>,
    file: usize,
    line_number: usize,
    column: usize,
    /// Where the last symbol was.
    previous: Span,
    /// Whether the last symbol can end an operand, so that a slash after it means division.
    after_operand: bool,
    /// The last line with a stray character. One report is enough for a line.
    stray_line: usize,
}

fn is_layout(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\x0c' | '\r')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: usize) -> Lexer<'a> {
        Lexer {
            lines: text.lines(),
            margins: Margins {
                first: 1,
                last: usize::MAX,
            },
            line: Vec::new(),
            file,
            line_number: 0,
            column: 0,
            previous: Span {
                file,
                line: 1,
                ..Span::default()
            },
            after_operand: false,
            stray_line: 0,
        }
    }

    pub fn next_token(&mut self, faults: &mut Faults) -> Token {
        let Some(first) = self.skip_comments() else {
            let (start, end) = (self.previous.end, self.previous.end + 1);
            return Token {
                kind: TokenKind::EndOfFile,
                span: Span {
                    start,
                    end,
                    ..self.previous
                },
            };
        };
        let token = match first {
            _ if first.is_ascii_alphabetic() => self.name(faults),
            _ if first.is_ascii_digit() => self.number(),
            _ => self.on_one_line(first, faults),
        };
        self.previous = token.span;
        self.after_operand = matches!(
            token.kind,
            TokenKind::Name(_)
                | TokenKind::Number(_)
                | TokenKind::Character(_)
                | TokenKind::Symbol(')')
        );
        token
    }

    fn peek(&self) -> Option<char> {
        self.line.get(self.column).copied()
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        while self.peek().is_some_and(&wanted) {
            self.column += 1;
        }
    }

    fn take(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.column += usize::from(found);
        found
    }

    fn span_from(&self, start: usize) -> Span {
        Span {
            file: self.file,
            line: self.line_number,
            start,
            end: self.column,
        }
    }

    /// Goes to the next character that is not layout, on whatever line, and returns it.
    fn skip_layout(&mut self) -> Option<char> {
        loop {
            self.skip_while(is_layout);
            if let Some(next) = self.peek() {
                return Some(next);
            }
            self.line = self.lines.next()?.chars().take(self.margins.last).collect();
            self.line_number += 1;
            self.column = self.margins.first - 1;
        }
    }

    /// The same, passing comments too.
    fn skip_comments(&mut self) -> Option<char> {
        loop {
            let next = self.skip_layout()?;
            if self.take('$') {
                self.skip_while(|c| c != '$');
                self.take('$');
            } else if self.take('#') {
                self.skip_while(|c| c.is_ascii_alphanumeric() || is_layout(c) || !c.is_ascii());
            } else {
                return Some(next);
            }
        }
    }

    /// Reads a run of `wanted` characters, in which layout may stand.
    fn run_of(&mut self, wanted: fn(&char) -> bool, mut each: impl FnMut(char, Span)) -> Name {
        let mut name = Name::default();
        name.tag.span = self.span_from(self.column);
        let mut previous = name.tag.span;
        while let Some(next) = self.skip_layout().filter(wanted) {
            self.column += 1;
            let span = self.span_from(self.column - 1);
            if (span.line, span.start) != (previous.line, previous.end) {
                name.tag.text.push(' ');
            }
            match span.line == name.tag.span.line {
                true => name.tag.span.end = span.end,
                false => name.spans_lines = true,
            }
            name.tag.text.push(next);
            name.key.push(next.to_ascii_lowercase());
            each(next, span);
            previous = span;
        }
        name
    }

    fn name(&mut self, faults: &mut Faults) -> Token {
        let mut capital = None;
        let name = self.run_of(char::is_ascii_alphanumeric, |c, span| {
            capital = capital.or(c.is_ascii_uppercase().then_some(span));
        });
        if let Some(span) = capital {
            faults.error(
                span,
                "a tag is written in small letters and digits, with no capitals",
            );
        }
        Token {
            span: name.span(),
            kind: TokenKind::Name(name),
        }
    }

    fn number(&mut self) -> Token {
        let Name {
            key,
            tag: Tag { span, .. },
            ..
        } = self.run_of(char::is_ascii_digit, |_, _| {});
        Token {
            kind: TokenKind::Number(key.parse().unwrap_or(i32::MAX)),
            span,
        }
    }

    /// Reads any symbol but a tag or number.
    fn on_one_line(&mut self, first: char, faults: &mut Faults) -> Token {
        let start = self.column;
        self.column += 1;
        let kind = match first {
            '\'' => self.keyword(start),
            '"' => self.string(),
            '/' if !self.after_operand => self.character(),
            _ if SYMBOLS.contains(first) => Ok(TokenKind::Symbol(first)),
            _ if self.stray_line == self.line_number => Ok(TokenKind::Faulty),
            _ => {
                self.stray_line = self.line_number;
                Err(stray(first))
            }
        };
        let span = self.span_from(start);
        let kind = kind.unwrap_or_else(|message| {
            faults.error(span, message);
            TokenKind::Faulty
        });
        Token { kind, span }
    }

    fn keyword(&mut self, start: usize) -> Result<TokenKind, String> {
        self.skip_while(|c| c.is_ascii_alphabetic());
        if !self.take('\'') {
            return Err(
                "a keyword is small letters between apostrophes, such as 'action'; \
                this one is not closed"
                    .into(),
            );
        }
        let written: String = self.line[start..self.column].iter().collect();
        let find = |word: &str| KEYWORDS.iter().find(|(spelling, _)| *spelling == word);
        if let Some(&(_, keyword)) = find(&written) {
            return Ok(TokenKind::Keyword(keyword));
        }
        let advice = match find(&written.to_ascii_lowercase()) {
            Some((small, _)) => format!("; write it in small letters, as {small}"),
            None if written.len() == 3 => format!("; a character is written /{}/", &written[1..2]),
            None => spelling::hint(&written, KEYWORDS.map(|(spelling, _)| spelling)),
        };
        Err(format!("{written} is not a keyword{advice}"))
    }

    fn string(&mut self) -> Result<TokenKind, String> {
        let mut text = String::new();
        loop {
            let next = self.peek().ok_or("this string is not closed on its line")?;
            self.column += 1;
            if next == '"' && !self.take('"') {
                break;
            }
            text.push(next);
        }
        match text.chars().find(|c| !c.is_ascii()) {
            Some(c) => Err(format!(
                "a string must be in ASCII, and {} is not",
                describe(c)
            )),
            None => Ok(TokenKind::String(text)),
        }
    }

    fn character(&mut self) -> Result<TokenKind, String> {
        let Some(&[c, '/', ..]) = self.line.get(self.column..) else {
            return Err("a character is one character between slashes, such as /a/".into());
        };
        self.column += 2;
        match c.is_ascii() {
            true => Ok(TokenKind::Character(c as u8)),
            false => Err(format!(
                "a character must be in ASCII, and {} is not",
                describe(c)
            )),
        }
    }
}

fn describe(c: char) -> String {
    match c.is_ascii_graphic() {
        true => format!("`{c}`"),
        false => format!("{c:?} (U+{:04X})", u32::from(c)),
    }
}

/// The message for a character that begins no symbol.
fn stray(c: char) -> String {
    let advice = match c {
        '_' => "the words of a tag are parted by spaces",
        '‘' | '’' | '`' => "write a straight ' instead",
        '“' | '”' | '„' => "write a straight \" instead",
        '‐'..='―' | '−' => "write a plain - instead",
        '→' => "write -> instead",
        '{' | '}' => "members are grouped by round brackets",
        _ if c.is_whitespace() => "write a plain space instead",
        _ => "if it belongs to a comment, begin that with $",
    };
    format!("{} is not a symbol of ALEPH; {advice}", describe(c))
}

//! The symbols of ALEPH (7).

use std::fmt;

use super::program::{Span, Tag, Typer};

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

/// `->`, `<<`, `>>`, `<>` and `[]` are two symbols each, since layout may stand between them.
#[derive(Clone, Debug)]
pub(super) enum TokenKind {
    Keyword(Keyword),
    Name(Name),
    /// It may be too large for a word.
    Number(i32),
    Character(u8),
    String(String),
    Symbol(char),
    /// Something that is no symbol, and has been reported.
    Faulty,
    EndOfFile,
}

/// As a message names it.
impl fmt::Display for TokenKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TokenKind::Keyword(keyword) => write!(f, "{keyword}"),
            TokenKind::Name(name) => write!(f, "the tag {name}"),
            TokenKind::Number(_) => f.write_str("a number"),
            TokenKind::Character(_) => f.write_str("a character"),
            TokenKind::String(_) => f.write_str("a string"),
            TokenKind::Symbol(symbol) => write!(f, "`{symbol}`"),
            TokenKind::Faulty => f.write_str("this"),
            TokenKind::EndOfFile => f.write_str("the end of the file"),
        }
    }
}

/// One occurrence of a tag.
#[derive(Clone, Debug, Default)]
pub(super) struct Name {
    /// Without layout: what makes two tags the same.
    pub key: String,
    pub tag: Tag,
    /// It goes on after a line end, which is legal but usually means that a comma is missing.
    pub spans_lines: bool,
}

impl Name {
    pub fn span(&self) -> Span {
        self.tag.span
    }
}

/// As a message quotes it.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.tag)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Typer(Typer),
    Constant,
    Variable,
    Table,
    Stack,
    Charfile,
    Datafile,
    External,
    Pragmat,
    Root,
    Exit,
    End,
}

/// Every spelling, with the full ones first.
pub(super) const KEYWORDS: [(&str, Keyword); 21] = [
    ("'action'", Keyword::Typer(Typer::Action)),
    ("'function'", Keyword::Typer(Typer::Function)),
    ("'predicate'", Keyword::Typer(Typer::Predicate)),
    ("'question'", Keyword::Typer(Typer::Question)),
    ("'constant'", Keyword::Constant),
    ("'variable'", Keyword::Variable),
    ("'table'", Keyword::Table),
    ("'stack'", Keyword::Stack),
    ("'charfile'", Keyword::Charfile),
    ("'datafile'", Keyword::Datafile),
    ("'external'", Keyword::External),
    ("'pragmat'", Keyword::Pragmat),
    ("'root'", Keyword::Root),
    ("'exit'", Keyword::Exit),
    ("'end'", Keyword::End),
    ("'act'", Keyword::Typer(Typer::Action)),
    ("'fct'", Keyword::Typer(Typer::Function)),
    ("'pred'", Keyword::Typer(Typer::Predicate)),
    ("'qu'", Keyword::Typer(Typer::Question)),
    ("'cst'", Keyword::Constant),
    ("'var'", Keyword::Variable),
];

impl fmt::Display for Keyword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let full = KEYWORDS.iter().find(|(_, keyword)| keyword == self);
        f.write_str(full.map_or("", |(spelling, _)| spelling))
    }
}

//! From symbols to a [`Tree`], by recursive descent.
//!
//! After bad syntax, the rest of that declaration is passed over, and reading goes on at the next
//! keyword that can begin one.

mod body;
mod declaration;
mod expression;
mod pragmat;

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};

use super::faults::Faults;
use super::lexer::Lexer;
use super::program::Span;
use super::syntax::{Name, Tree};
use super::token::{Keyword, Token, TokenKind};
use crate::source::Source;

/// How deep brackets may nest. Every later stage recurses as deep.
const DEEPEST: usize = 200;

/// Fetches an included file, or says why it cannot.
pub(crate) type Fetch<'a> = &'a dyn Fn(&Path) -> Result<Source, String>;

/// Reads a program and the files that it includes.
pub(super) fn parse(source: &Source, fetch: Fetch, faults: &mut Faults) -> (Tree, Vec<Source>) {
    let mut reading = Reading {
        tree: Tree::default(),
        sources: Vec::new(),
        paths: HashSet::from([pragmat::normalise(Path::new(source.name()))]),
        open_files: 0,
        fetch,
        faults,
    };
    reading.file(source);
    (reading.tree, reading.sources)
}

/// What the parsers of a program's files share.
struct Reading<'a> {
    tree: Tree,
    sources: Vec<Source>,
    /// The files that have been asked for.
    paths: HashSet<PathBuf>,
    open_files: usize,
    fetch: Fetch<'a>,
    faults: &'a mut Faults,
}

impl Reading<'_> {
    fn file(&mut self, source: &Source) {
        let file = self.sources.len();
        self.sources.push(source.clone());
        self.open_files += 1;
        let mut parser = Parser {
            reading: self,
            lexer: Lexer::new(source.text(), file),
            lines: source.text().lines().collect(),
            ahead: VecDeque::new(),
            previous: Span::default(),
            depth: 0,
        };
        parser.file(file == 0);
        self.open_files -= 1;
    }
}

/// Bad syntax, which has been reported.
struct BadSyntax;

type Parsed<T> = Result<T, BadSyntax>;

struct Parser<'a, 'b> {
    reading: &'a mut Reading<'b>,
    lexer: Lexer<'a>,
    lines: Vec<&'a str>,
    /// Symbols that have been looked at but not taken.
    ahead: VecDeque<Token>,
    /// Where the last symbol taken was.
    previous: Span,
    /// How many brackets are open.
    depth: usize,
}

impl Parser<'_, '_> {
    fn file(&mut self, is_main: bool) {
        loop {
            let start = self.span();
            match self.peek() {
                TokenKind::Keyword(Keyword::End) => return self.end(is_main),
                TokenKind::EndOfFile if is_main => {
                    return self.error(start, "the program must end with 'end'");
                }
                TokenKind::EndOfFile => return,
                _ => {}
            }
            if self.declaration().is_err() {
                self.recover(start.line);
            }
        }
    }

    fn end(&mut self, is_main: bool) {
        let span = self.take().span;
        let tree = &self.reading.tree;
        if is_main && tree.roots.is_empty() && !tree.unread.may_hold("root") {
            let message = "the program has no root; say which rule starts it, as in 'root' main.";
            self.error(span, message);
        }
        if !matches!(self.peek(), TokenKind::EndOfFile) {
            self.reject("nothing but comments may follow 'end'");
            self.reading.tree.unread.add_file();
        }
    }

    fn at_declaration(&mut self) -> bool {
        match self.peek() {
            TokenKind::Keyword(keyword) => *keyword != Keyword::Exit,
            TokenKind::EndOfFile => true,
            _ => false,
        }
    }

    /// Passes over the rest of a declaration that began on `first_line`.
    fn recover(&mut self, first_line: usize) {
        while !self.at_declaration() {
            self.take();
        }
        // A tag may run on past the line of its span, up to the next symbol's.
        let last_line = match self.peek() {
            TokenKind::EndOfFile => self.lines.len(),
            _ => self.previous.line.max(self.span().line - 1),
        };
        for line in self.lines.get(first_line - 1..last_line).unwrap_or(&[]) {
            self.reading.tree.unread.add(line);
        }
    }

    /// The symbol after `skipped` others.
    fn look(&mut self, skipped: usize) -> &Token {
        while self.ahead.len() <= skipped {
            self.ahead
                .push_back(self.lexer.next_token(self.reading.faults));
        }
        &self.ahead[skipped]
    }

    fn peek(&mut self) -> &TokenKind {
        &self.look(0).kind
    }

    /// Where the next symbol is.
    fn span(&mut self) -> Span {
        self.look(0).span
    }

    /// From `start` to the last symbol taken, if that is on the same line.
    fn span_from(&self, start: Span) -> Span {
        match self.previous.line == start.line {
            true => Span {
                end: self.previous.end,
                ..start
            },
            false => start,
        }
    }

    fn take(&mut self) -> Token {
        let token = self.ahead.pop_front();
        let token = token.unwrap_or_else(|| self.lexer.next_token(self.reading.faults));
        self.previous = token.span;
        token
    }

    /// The one-character symbol after `skipped` others, if it is one.
    fn symbol(&mut self, skipped: usize) -> Option<char> {
        match self.look(skipped).kind {
            TokenKind::Symbol(symbol) => Some(symbol),
            _ => None,
        }
    }

    fn is_name(&mut self, skipped: usize) -> bool {
        matches!(self.look(skipped).kind, TokenKind::Name(_))
    }

    fn at(&mut self, symbol: char) -> bool {
        self.symbol(0) == Some(symbol)
    }

    /// Takes the next symbol if it is this one.
    fn accept(&mut self, symbol: char) -> bool {
        let found = self.at(symbol);
        if found {
            self.take();
        }
        found
    }

    /// Takes this symbol, which must be next. `wanted` completes the words "expected ...".
    fn expect(&mut self, symbol: char, wanted: &str) -> Parsed<()> {
        match self.accept(symbol) {
            true => Ok(()),
            false => Err(self.expected(wanted)),
        }
    }

    fn name(&mut self, wanted: &str) -> Parsed<Name> {
        let TokenKind::Name(name) = self.peek().clone() else {
            return Err(self.expected(wanted));
        };
        self.take();
        Ok(name)
    }

    fn string(&mut self, wanted: &str) -> Parsed<String> {
        let TokenKind::String(text) = self.peek().clone() else {
            return Err(self.expected(wanted));
        };
        self.take();
        Ok(text)
    }

    /// One or more items, with `separator` between them.
    fn separated<T>(
        &mut self,
        separator: char,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads what stands within the bracket just taken, unless brackets nest too deeply.
    fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST {
            self.error(
                self.previous,
                format!("brackets are nested more than {DEEPEST} deep"),
            );
            return Err(BadSyntax);
        }
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        result
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.reading.faults.error(span, message);
    }

    /// Reports the next symbol, unless the lexer has done so.
    fn reject(&mut self, message: impl Into<String>) -> BadSyntax {
        if !matches!(self.peek(), TokenKind::Faulty) {
            let span = self.span();
            self.error(span, message);
        }
        BadSyntax
    }

    fn expected(&mut self, wanted: &str) -> BadSyntax {
        let message = format!("expected {wanted}, but found {}", self.peek());
        self.reject(message)
    }
}

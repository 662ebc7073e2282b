//! One line of LOWL, in either of its two forms, split into labels, operations and arguments.

use std::ops::Range;

use super::number;
use super::statement::{Field, Span};

/// The two ways that LOWL is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// `[LABEL] OP arg,arg`
    Source,
    /// `:LABEL,L; :OP,arg,arg;`, as pass one punches it.
    Processed,
}

impl Form {
    pub fn of(text: &str) -> Form {
        if text.trim_start().starts_with([':', ';']) {
            Form::Processed
        } else {
            Form::Source
        }
    }
}

#[derive(Debug)]
pub(super) enum Item {
    Label(Field),
    Statement(Field, Vec<Field>),
}

/// What is wrong with a line, and where.
pub(super) type Fault = (Span, String);

/// A line being read from left to right.
pub(super) struct Line {
    /// The line, with everything outside quotes in capitals.
    characters: Vec<char>,
    at: usize,
    file: usize,
    number: usize,
}

impl Line {
    pub fn new(text: &str, file: usize, number: usize) -> Line {
        let mut quoted = false;
        let fold = |c: char| {
            quoted ^= c == '\'';
            if quoted { c } else { c.to_ascii_uppercase() }
        };
        Line {
            characters: text.chars().map(fold).collect(),
            at: 0,
            file,
            number,
        }
    }

    /// The part read so far, as it is to be punched.
    pub fn text_read(&self) -> String {
        self.characters[..self.at].iter().collect()
    }

    /// The next item, or nothing at the end of the line.
    pub fn next_item(&mut self, form: Form) -> Result<Option<Item>, Fault> {
        match form {
            Form::Source => self.source_item(),
            Form::Processed => self.processed_item(),
        }
    }

    fn source_item(&mut self) -> Result<Option<Item>, Fault> {
        if self.at == 0 && self.take('[') {
            let label = self.word(&[']']);
            self.expect(']', "the label needs its closing ]")?;
            if self.peek().is_some_and(|c| !is_blank(c)) {
                return Err(self.fault_here("a space or tab must follow the label"));
            }
            return Ok(Some(Item::Label(label)));
        }
        self.skip_blanks();
        match self.peek() {
            None => return Ok(None),
            Some('[') => return Err(self.fault_here("a label must start in column 1")),
            Some(_) if self.at == 0 => {
                let message = "only a [LABEL] may start in column 1; \
                    put a tab or a space before a statement";
                return Err((self.word(&[]).span, message.into()));
            }
            Some(_) => {}
        }
        let operation = self.word(&[]);
        self.skip_blanks();
        let mut arguments = Vec::new();
        while self.peek().is_some() && (arguments.is_empty() || self.take(',')) {
            arguments.push(match self.peek() {
                Some('\'') => self.string()?,
                _ => self.argument(&[','])?,
            });
        }
        self.skip_blanks();
        if self.peek().is_some() {
            let message = "text after the statement: arguments have no spaces, \
                a string holds no quote, and a comment is an NB statement";
            return Err((self.span(self.at..self.characters.len()), message.into()));
        }
        Ok(Some(Item::Statement(operation, arguments)))
    }

    fn processed_item(&mut self) -> Result<Option<Item>, Fault> {
        while self.peek().is_some_and(|c| is_blank(c) || c == ';') {
            self.at += 1;
        }
        if self.peek().is_none() {
            return Ok(None);
        }
        self.expect(':', "in the processed form a statement starts with a colon")?;
        let operation = self.word(&[',', ';']);
        let mut arguments = Vec::new();
        while self.take(',') {
            arguments.push(self.processed_argument()?);
        }
        self.expect(';', "a comma or the closing semicolon is due here")?;
        Ok(Some(match arguments.as_slice() {
            [label] if operation.text == "LABEL" && !label.quoted => Item::Label(label.clone()),
            _ => Item::Statement(operation, arguments),
        }))
    }

    fn processed_argument(&mut self) -> Result<Field, Fault> {
        let start = self.at;
        if self.take('<') {
            let string = self.string()?;
            self.expect('>', "in the processed form a string is written <'text'>")?;
            return Ok(string);
        }
        if self.peek() == Some('\'') {
            return self.string();
        }
        let is_negated = self.characters[self.at..].starts_with(&['-', ':']) && self.take('-');
        if !self.take(':') {
            let field = self.argument(&[',', ';'])?;
            if field.text.contains(['(', '\'']) {
                let message = "the processed form writes :OF,expression; and a string in quotes";
                return Err((field.span, message.into()));
            }
            return Ok(field);
        }
        let usage = "the only call inside a statement is :OF,expression,value;";
        let name = self.word(&[',', ';']);
        if name.text != "OF" {
            return Err((name.span, usage.into()));
        }
        self.expect(',', usage)?;
        let expression = self.word(&[',', ';']).text;
        if self.take(',') {
            let given = self.word(&[',', ';']);
            let differs = |&value: &_| number::signed_decimal(&given.text) != Some(value);
            if let Some(value) = number::expression(&expression).filter(differs) {
                return Err((given.span, format!("{expression} is {value} on the 903")));
            }
        }
        self.expect(';', usage)?;
        Ok(Field {
            text: format!("{}OF({expression})", if is_negated { "-" } else { "" }),
            quoted: false,
            span: self.span(start..self.at),
        })
    }

    fn argument(&mut self, ends: &[char]) -> Result<Field, Fault> {
        let field = self.word(ends);
        if field.text.is_empty() {
            return Err(self.fault_here("an argument is due here, with no space before it"));
        }
        Ok(field)
    }

    fn string(&mut self) -> Result<Field, Fault> {
        let start = self.at;
        self.expect('\'', "a string is due here")?;
        let rest = &self.characters[self.at..];
        let Some(length) = rest.iter().position(|&c| c == '\'') else {
            let span = self.span(start..self.characters.len());
            return Err((span, "this string has no closing quote".into()));
        };
        let text = rest[..length].iter().collect();
        self.at += length + 1;
        Ok(Field {
            text,
            quoted: true,
            span: self.span(start..self.at),
        })
    }

    /// The characters up to white space, the end of the line, or one of `ends`.
    fn word(&mut self, ends: &[char]) -> Field {
        let start = self.at;
        while self
            .peek()
            .is_some_and(|c| !is_blank(c) && !ends.contains(&c))
        {
            self.at += 1;
        }
        Field {
            text: self.characters[start..self.at].iter().collect(),
            quoted: false,
            span: self.span(start..self.at),
        }
    }

    fn peek(&self) -> Option<char> {
        self.characters.get(self.at).copied()
    }

    fn take(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, wanted: char, otherwise: &str) -> Result<(), Fault> {
        if self.take(wanted) {
            Ok(())
        } else {
            Err(self.fault_here(otherwise))
        }
    }

    fn skip_blanks(&mut self) {
        while self.peek().is_some_and(is_blank) {
            self.at += 1;
        }
    }

    fn span(&self, columns: Range<usize>) -> Span {
        Span {
            file: self.file,
            line: self.number,
            columns,
        }
    }

    fn fault_here(&self, message: &str) -> Fault {
        (self.span(self.at..self.at + 1), message.into())
    }
}

fn is_blank(c: char) -> bool {
    c == ' ' || c == '\t'
}

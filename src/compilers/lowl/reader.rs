//! Reads a program's files, splicing in those that it includes, into one list of statements and
//! the one text that the translator is given.

use std::path::Path;

use super::line::{Form, Item, Line};
use super::operation::Operation;
use super::statement::{Faults, Field, Span, Statement};
use crate::compilers::spelling;
use crate::source::Source;

/// How deep `INCLUDE`s may nest, and how many there may be in all.
const DEEPEST_INCLUDE: usize = 16;
const MOST_FILES: usize = 1000;

const HALT_CODE: char = '\x14';

/// Fetches an included file, or says why it cannot.
pub(crate) type Fetch<'a> = &'a dyn Fn(&Path) -> Result<Source, String>;

/// A program as read, not yet checked.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub form: Form,
    pub files: Vec<Source>,
    /// Every statement whose operation is known, up to `PRGEN`.
    pub statements: Vec<Statement>,
    /// The lines of all the files in order, in capitals outside strings.
    pub spliced: String,
    /// Whether some line could not be read as a statement, so that names may be missing.
    pub has_gaps: bool,
}

pub(crate) fn read(source: &Source, fetch: Fetch, faults: &mut Faults) -> Text {
    let mut reader = Reader {
        text: Text {
            form: Form::of(source.text()),
            files: Vec::new(),
            statements: Vec::new(),
            spliced: String::new(),
            has_gaps: false,
        },
        fetch,
        faults,
        labels: Vec::new(),
        open: Vec::new(),
    };
    let last_line = reader.file(source);
    if !reader.ended() {
        let span = Span {
            line: last_line,
            ..Span::default()
        };
        reader.faults.add(&span, "the program must end with PRGEN");
    }
    reader.text
}

struct Reader<'a> {
    text: Text,
    fetch: Fetch<'a>,
    faults: &'a mut Faults,
    /// Labels that wait for their statement.
    labels: Vec<Field>,
    /// The files being read, outermost first.
    open: Vec<usize>,
}

impl Reader<'_> {
    fn ended(&self) -> bool {
        let last = self.text.statements.last();
        last.is_some_and(|statement| statement.operation == Operation::Prgen)
    }

    /// Reads a file as far as its halt code, and gives the number of the last line read.
    fn file(&mut self, source: &Source) -> usize {
        let file = self.text.files.len();
        self.text.files.push(source.clone());
        self.open.push(file);
        let text = source.text().split(HALT_CODE).next().unwrap_or("");
        let mut number = 0;
        for line in text.lines() {
            if self.ended() {
                break;
            }
            number += 1;
            self.line(Line::new(line, file, number));
        }
        self.open.pop();
        number.max(1)
    }

    fn line(&mut self, mut line: Line) {
        let mut kept = String::new();
        while !self.ended() {
            match line.next_item(self.text.form) {
                Ok(None) => break,
                Ok(Some(Item::Label(label))) => self.labels.push(label),
                Ok(Some(Item::Statement(operation, arguments)))
                    if operation.text == "INCLUDE" && self.text.form == Form::Source =>
                {
                    self.splice(&kept);
                    return self.include(&operation.span, &arguments);
                }
                Ok(Some(Item::Statement(operation, arguments))) => {
                    self.statement(operation, arguments);
                }
                Err((span, message)) => return self.gap(&span, message),
            }
            if self.text.form == Form::Source {
                kept = line.text_read();
            }
        }
        self.splice(&line.text_read());
    }

    fn splice(&mut self, line: &str) {
        // The checker lets only a comment hold what the telecode lacks.
        let punched = line.chars().map(|c| if c.is_ascii() { c } else { '?' });
        self.text.spliced.extend(punched);
        self.text.spliced.push('\n');
    }

    fn gap(&mut self, span: &Span, message: String) {
        self.text.has_gaps = true;
        self.faults.add(span, message);
    }

    fn statement(&mut self, name: Field, arguments: Vec<Field>) {
        let Some(operation) = Operation::named(&name.text) else {
            let known = Operation::ALL.iter().map(|operation| operation.name());
            let hint = spelling::hint(&name.text, known);
            let message = format!("{} is not a LOWL statement{hint}", name.text);
            return self.gap(&name.span, message);
        };
        self.text.statements.push(Statement {
            // A comment takes no label: the label goes on to the next statement.
            labels: match operation {
                Operation::Nb => Vec::new(),
                _ => std::mem::take(&mut self.labels),
            },
            operation,
            span: name.span,
            arguments,
        });
    }

    fn include(&mut self, span: &Span, arguments: &[Field]) {
        let [name @ Field { quoted: true, .. }] = arguments else {
            return self.gap(span, "write INCLUDE 'path'".into());
        };
        match self.included(name) {
            Ok(source) => {
                self.file(&source);
            }
            Err(message) => self.gap(&name.span, message),
        }
    }

    fn included(&self, name: &Field) -> Result<Source, String> {
        let files = &self.text.files;
        if self.open.len() > DEEPEST_INCLUDE {
            return Err(format!("INCLUDE nests more than {DEEPEST_INCLUDE} deep"));
        }
        if files.len() > MOST_FILES {
            return Err(format!("more than {MOST_FILES} files are included"));
        }
        let including = Path::new(files[name.span.file].name());
        let folder = including.parent().unwrap_or(Path::new(""));
        let source = (self.fetch)(&folder.join(&name.text))?;
        if self.open.iter().any(|&file| files[file] == source) {
            return Err(format!("{} includes itself", source.name()));
        }
        if Form::of(source.text()) == Form::Processed {
            return Err("a file in the processed form cannot be included".into());
        }
        Ok(source)
    }
}

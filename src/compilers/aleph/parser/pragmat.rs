//! Pragmats (6). Those that affect reading, the margins and `include`, are obeyed here.

use std::path::{Component, Path, PathBuf};

use super::{Parsed, Parser};
use crate::compilers::aleph::program::Span;
use crate::compilers::aleph::syntax::{Pragmat, PragmatValue};
use crate::compilers::aleph::token::TokenKind;

/// How deep includes may nest, and how many files there may be in all.
const DEEPEST_INCLUDE: usize = 16;
const MOST_FILES: usize = 1000;

impl Parser<'_, '_> {
    pub(super) fn pragmat(&mut self) -> Parsed<()> {
        // A pragmat that cannot be read may have included any number of declarations.
        let items = self
            .pragmat_items()
            .inspect_err(|_| self.reading.tree.unread.add_file())?;
        let mut margins = self.lexer.margins;
        for mut item in items {
            match item.name.key.as_str() {
                "firstcol" => margins.first = self.column(&item).unwrap_or(margins.first),
                "lastcol" => margins.last = self.column(&item).unwrap_or(margins.last),
                "include" => self.include_all(&item),
                _ => {
                    item.position = self.reading.tree.declarations.len();
                    self.reading.tree.pragmats.push(item);
                }
            }
        }
        match margins.first <= margins.last {
            true => self.lexer.margins = margins,
            false => self.error(
                self.previous,
                "`first col` is beyond `last col`, so no column would count",
            ),
        }
        Ok(())
    }

    fn pragmat_items(&mut self) -> Parsed<Vec<Pragmat>> {
        let items = self.separated(',', Self::pragmat_item)?;
        self.expect('.', "`,` or the `.` that ends the pragmat")?;
        Ok(items)
    }

    fn pragmat_item(&mut self) -> Parsed<Pragmat> {
        let name = self.name("a pragmat's tag, such as title")?;
        let mut values = Vec::new();
        if self.accept('=') {
            if self.accept('(') {
                values = self.separated(',', Self::pragmat_value)?;
                self.expect(')', "`,` or `)`")?;
            } else {
                values.push(self.pragmat_value()?);
            }
        }
        Ok(Pragmat {
            name,
            values,
            position: 0,
        })
    }

    fn pragmat_value(&mut self) -> Parsed<(PragmatValue, Span)> {
        let value = match self.peek().clone() {
            TokenKind::Name(name) => PragmatValue::Name(name),
            TokenKind::Number(number) => PragmatValue::Number(number),
            TokenKind::String(text) => PragmatValue::String(text),
            _ => return Err(self.expected("a tag, a number or a string")),
        };
        Ok((value, self.take().span))
    }

    /// The last of a margin's values.
    fn column(&mut self, item: &Pragmat) -> Option<usize> {
        let message = format!("{} takes a column's number, counted from 1", item.name);
        if item.values.is_empty() {
            self.error(item.name.span(), &message);
        }
        let mut column = None;
        for (value, span) in &item.values {
            match *value {
                PragmatValue::Number(number @ 1..) => column = Some(number as usize),
                _ => self.error(*span, &message),
            }
        }
        column
    }

    fn include_all(&mut self, item: &Pragmat) {
        let usage = "`include` takes a file's name, as a string";
        if item.values.is_empty() {
            self.error(item.name.span(), usage);
        }
        for (value, span) in &item.values {
            let included = match value {
                PragmatValue::String(name) => self.include(name, span.file),
                _ => Err(usage.to_owned()),
            };
            if let Err(message) = included {
                self.error(*span, message);
                self.reading.tree.unread.add_file();
            }
        }
    }

    /// Reads the file that `including` calls `name`, unless that has been done.
    fn include(&mut self, name: &str, including: usize) -> Result<(), String> {
        let reading = &mut *self.reading;
        let folder = Path::new(reading.sources[including].name()).parent();
        let mut path = folder.unwrap_or(Path::new("")).join(name);
        if crate::files::is_standard(&path) {
            path = Path::new(".").join(path);
        }
        if !reading.paths.insert(normalise(&path)) {
            return Ok(());
        }
        if reading.open_files > DEEPEST_INCLUDE {
            return Err(format!(
                "includes are nested more than {DEEPEST_INCLUDE} deep"
            ));
        }
        if reading.paths.len() > MOST_FILES {
            return Err(format!("a program may have at most {MOST_FILES} files"));
        }
        let source = (reading.fetch)(&path)?;
        reading.file(&source);
        Ok(())
    }
}

/// The path without `.`, and without any `..` that can be cancelled.
pub(super) fn normalise(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => {
                normal.pop();
            }
            _ => normal.push(component),
        }
    }
    normal
}

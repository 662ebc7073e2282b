//! Declarations, and the heads of rules.

use super::{Parsed, Parser};
use crate::compilers::aleph::program::{FileKind, ListKind, Typer};
use crate::compilers::aleph::syntax::{
    Contents, Declaration, DeclarationKind, Fields, File, Filling, Formal, FormalKind, Head, List,
    Name, Rule, Size,
};
use crate::compilers::aleph::token::{Keyword, TokenKind};

impl Parser<'_, '_> {
    /// A declaration, a pragmat or the root.
    pub(super) fn declaration(&mut self) -> Parsed<()> {
        let wanted = "a keyword that begins a declaration, such as 'action'";
        let keyword = match *self.peek() {
            TokenKind::Keyword(keyword) if keyword != Keyword::Exit => keyword,
            _ => return Err(self.expected(wanted)),
        };
        self.take();
        match keyword {
            Keyword::Typer(typer) => self.rule(typer),
            Keyword::Constant => self.items(|p| {
                let name = p.name_and_equals("the constant's tag")?;
                Ok((name, DeclarationKind::Constant(p.expression()?)))
            }),
            Keyword::Variable => self.items(|p| {
                let name = p.name_and_equals("the variable's tag")?;
                Ok((name, DeclarationKind::Variable(p.expression()?)))
            }),
            Keyword::Table => self.items(|p| p.list(ListKind::Table)),
            Keyword::Stack => self.items(|p| p.list(ListKind::Stack)),
            Keyword::Charfile => self.items(|p| p.file_item(FileKind::Charfile)),
            Keyword::Datafile => self.items(|p| p.file_item(FileKind::Datafile)),
            Keyword::External => self.external(),
            Keyword::Pragmat => self.pragmat(),
            Keyword::Root => self.root(),
            Keyword::Exit | Keyword::End => Ok(()),
        }
    }

    fn declare(&mut self, name: Name, kind: DeclarationKind) {
        self.reading
            .tree
            .declarations
            .push(Declaration { name, kind });
    }

    /// The items of a declaration, and its point. An item is kept only if it ends as it should.
    fn items(&mut self, item: impl Fn(&mut Self) -> Parsed<(Name, DeclarationKind)>) -> Parsed<()> {
        loop {
            let (name, kind) = item(self)?;
            let is_last = !self.accept(',');
            if is_last {
                self.expect('.', "`,` or the `.` that ends the declaration")?;
            }
            self.declare(name, kind);
            if is_last {
                return Ok(());
            }
        }
    }

    fn name_and_equals(&mut self, wanted: &str) -> Parsed<Name> {
        let name = self.name(wanted)?;
        self.expect('=', &format!("`=` and the value of {name}"))?;
        Ok(name)
    }

    fn root(&mut self) -> Parsed<()> {
        let call = self.call()?;
        self.expect('.', "the `.` that ends the root, which is one call")?;
        self.reading.tree.roots.push(call);
        Ok(())
    }

    fn rule(&mut self, typer: Typer) -> Parsed<()> {
        let (name, head) = self.head(typer)?;
        let locals = self.locals()?;
        if self.at('+') {
            return Err(self.reject("a rule's formals must come before its locals"));
        }
        self.expect(':', "`:` after the rule's head")?;
        let (body, result) = match self.body().and_then(|body| self.end_rule().map(|()| body)) {
            Ok(body) => (Some(body), Ok(())),
            Err(bad) => (None, Err(bad)),
        };
        self.declare(name, DeclarationKind::Rule(Rule { head, locals, body }));
        result
    }

    /// A point that is not followed by a declaration may be a slip for a comma, so it is taken
    /// to spoil the rule before it.
    fn end_rule(&mut self) -> Parsed<()> {
        self.expect('.', "`,`, `;` or the `.` that ends the rule")?;
        match self.at_declaration() {
            true => Ok(()),
            false => {
                Err(self.expected("a keyword such as 'action', since a `.` has ended the rule"))
            }
        }
    }

    pub(super) fn locals(&mut self) -> Parsed<Vec<Name>> {
        let mut locals = Vec::new();
        while self.accept('-') {
            locals.push(self.name("a local's tag")?);
        }
        Ok(locals)
    }

    fn head(&mut self, typer: Typer) -> Parsed<(Name, Head)> {
        let name = self.name("the rule's tag")?;
        let mut formals = Vec::new();
        while self.accept('+') {
            formals.push(self.formal()?);
        }
        Ok((name, Head { typer, formals }))
    }

    fn formal(&mut self) -> Parsed<Formal> {
        if matches!(self.peek(), TokenKind::String(text) if text.trim().is_empty()) {
            self.take();
            let name = self.name("the formal file's tag")?;
            return Ok(Formal {
                name,
                kind: FormalKind::File,
            });
        }
        if self.at('[') || self.at('(') || (self.is_name(0) && self.symbol(1) == Some('[')) {
            return self.formal_list();
        }
        let copied_in = self.accept('>');
        let name = self.name("a formal's tag")?;
        let copied_back = self.accept('>');
        let kind = FormalKind::Variable {
            copied_in,
            copied_back,
        };
        Ok(Formal { name, kind })
    }

    fn formal_list(&mut self) -> Parsed<Formal> {
        let is_stack = self.accept('[');
        if is_stack {
            self.expect(']', "`]`, as in the formal stack []s[]")?;
        }
        let (name, fields) = if self.at('(') && self.symbol(1) == Some(')') {
            self.take();
            self.take();
            (self.name("the list's tag")?, Fields::new())
        } else {
            self.fields_and_name()?
        };
        self.expect('[', "`[]` after a formal list's tag")?;
        self.expect(']', "`]`, since a formal list has no size")?;
        let kind = FormalKind::List { is_stack, fields };
        Ok(Formal { name, kind })
    }

    fn fields_and_name(&mut self) -> Parsed<(Name, Fields)> {
        if !self.accept('(') {
            let name = self.name("the list's tag")?;
            return Ok((name.clone(), vec![vec![name]]));
        }
        let fields = self.separated(',', |p| p.separated('=', |p| p.name("a selector")))?;
        self.expect(')', "`,` or the `)` that ends the fields")?;
        Ok((self.name("the list's tag")?, fields))
    }

    fn list(&mut self, kind: ListKind) -> Parsed<(Name, DeclarationKind)> {
        let is_stack = kind == ListKind::Stack;
        let size = match self.at('[') {
            true if is_stack => Some(self.size()?),
            true => return Err(self.reject("a table has no size: it is as large as its fillings")),
            false => None,
        };
        let (name, fields) = self.fields_and_name()?;
        let mut fillings = Vec::new();
        if !is_stack || self.at('=') {
            self.expect('=', "`=` and the table's fillings")?;
            self.expect('(', "`(`, since fillings stand in brackets")?;
            fillings = self.separated(',', Self::filling)?;
            self.expect(')', "`,` or the `)` that ends the fillings")?;
        }
        let list = List {
            kind,
            size,
            fields,
            fillings,
        };
        Ok((name, DeclarationKind::List(list)))
    }

    fn size(&mut self) -> Parsed<Size> {
        self.take();
        let is_absolute = self.accept('=');
        let value = self.expression()?;
        if is_absolute {
            self.expect('=', "the `=]` that ends an absolute size")?;
        }
        self.expect(']', "the `]` that ends the size")?;
        Ok(Size { is_absolute, value })
    }

    fn filling(&mut self) -> Parsed<Filling> {
        let start = self.span();
        let contents = match self.peek() {
            TokenKind::String(_) => Contents::String(self.string("a string")?),
            _ => Contents::Block(self.block()?),
        };
        let span = self.span_from(start);
        let pointer = self
            .accept(':')
            .then(|| self.name("a pointer constant's tag"));
        Ok(Filling {
            span,
            contents,
            pointer: pointer.transpose()?,
        })
    }

    fn file_item(&mut self, kind: FileKind) -> Parsed<(Name, DeclarationKind)> {
        let name = self.name("the file's tag")?;
        let area = self.at('[').then(|| self.area()).transpose()?;
        self.expect('=', "`=` and a string that says where the file is")?;
        let prefilled = self.accept('>');
        let string = self.string("a string that says where the file is, such as \"output\"")?;
        let string_span = self.previous;
        let kept = self.accept('>');
        let file = File {
            kind,
            area,
            prefilled,
            string,
            string_span,
            kept,
        };
        Ok((name, DeclarationKind::File(file)))
    }

    fn external(&mut self) -> Parsed<()> {
        let keyword = match *self.peek() {
            TokenKind::Keyword(
                keyword @ (Keyword::Typer(_) | Keyword::Table | Keyword::Constant),
            ) => keyword,
            _ => {
                let bad = self.expected("'table', 'constant' or a rule's typer, such as 'action'");
                // A wrong keyword here does not begin another declaration.
                if !matches!(self.peek(), TokenKind::Keyword(Keyword::End)) {
                    self.take();
                }
                return Err(bad);
            }
        };
        self.take();
        self.items(|p| match keyword {
            Keyword::Typer(typer) => {
                let (name, head) = p.head(typer)?;
                let label = p.label()?;
                Ok((name, DeclarationKind::ExternalRule { head, label }))
            }
            Keyword::Table => {
                let (name, fields) = p.fields_and_name()?;
                let kind = ListKind::External { label: p.label()? };
                let list = List {
                    kind,
                    size: None,
                    fields,
                    fillings: Vec::new(),
                };
                Ok((name, DeclarationKind::List(list)))
            }
            _ => {
                let name = p.name("the constant's tag")?;
                let label = p.label()?;
                Ok((name, DeclarationKind::ExternalConstant { label }))
            }
        })
    }

    fn label(&mut self) -> Parsed<String> {
        self.expect('=', "`=` and the external's label, as a string")?;
        self.string("the external's label, as a string")
    }
}

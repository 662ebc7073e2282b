//! The one name space that a program's declarations share with the standard externals.

use std::collections::HashMap;

use crate::compilers::aleph::faults::Faults;
use crate::compilers::aleph::program::{
    AffixKind, Callee, ExternalConstantId, ExternalRuleId, Field, FileId, ListId, ListKind, RuleId,
    Span, Typer, VariableId,
};
use crate::compilers::aleph::standard::{self, Standard};
use crate::compilers::aleph::syntax::{
    self, DeclarationKind, Expression, Fields, Formal, FormalKind, Head, Name, Tree, Unread,
};
use crate::compilers::spelling;
use crate::source::Source;

/// Each suggestion looks through every tag, so only the first errors get one.
const MOST_HINTS: usize = 25;

/// What a global tag stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Global {
    Rule(Callee),
    StandardConstant(i32),
    /// An index into [`Globals::constants`].
    Constant(usize),
    /// A pointer constant, by the number of its filling.
    Pointer(ListId, usize),
    ExternalConstant(ExternalConstantId),
    Variable(VariableId),
    List(ListId),
    File(FileId),
}

/// A list's selectors.
#[derive(Debug, Default)]
pub(super) struct Selectors {
    fields: HashMap<String, Field>,
    /// The first selector of each field, from the left, as a message quotes it.
    pub names: Vec<String>,
}

impl Selectors {
    pub fn new(fields: &Fields, faults: &mut Faults) -> Selectors {
        let mut selectors = Selectors::default();
        for (names, offset) in fields.iter().zip((0..fields.len() as u32).rev()) {
            selectors.names.push(names[0].to_string());
            for name in names {
                if selectors
                    .fields
                    .insert(name.key.clone(), Field(offset))
                    .is_some()
                {
                    faults.error(
                        name.span(),
                        format!("this list already has a selector {name}"),
                    );
                }
            }
        }
        selectors
    }

    pub fn field(&self, name: &Name) -> Option<Field> {
        self.fields.get(&name.key).copied()
    }

    /// `None` for a formal list that takes any calibre.
    pub fn calibre(&self) -> Option<u32> {
        Some(self.names.len() as u32).filter(|&calibre| calibre > 0)
    }
}

pub(super) struct ListDeclaration<'a> {
    pub name: &'a Name,
    pub list: &'a syntax::List,
    pub selectors: Selectors,
}

pub(super) struct RuleDeclaration<'a> {
    pub name: &'a Name,
    pub rule: &'a syntax::Rule,
    /// How many declarations stand before it.
    pub position: usize,
}

/// What a call needs to know of a rule.
pub(super) struct Signature<'a> {
    pub typer: Typer,
    pub formals: &'a [AffixKind],
}

/// The declarations by kind, numbered as in the checked program.
pub(super) struct Globals<'a> {
    declared: HashMap<&'a str, (Global, &'a Name)>,
    standard: HashMap<String, Global>,
    /// Every tag as it is written, for suggestions.
    spellings: Vec<&'a str>,
    unread: &'a Unread,
    sources: &'a [Source],
    formals: HashMap<Callee, Vec<AffixKind>>,
    pub rules: Vec<RuleDeclaration<'a>>,
    pub constants: Vec<(&'a Name, &'a Expression)>,
    pub variables: Vec<(&'a Name, &'a Expression)>,
    pub lists: Vec<ListDeclaration<'a>>,
    pub files: Vec<(&'a Name, &'a syntax::File)>,
    pub external_rules: Vec<(&'a Name, &'a Head, &'a str)>,
    pub external_constants: Vec<(&'a Name, &'a str)>,
}

impl<'a> Globals<'a> {
    pub fn new(
        tree: &'a Tree,
        nil_table: &'a (Name, syntax::List),
        sources: &'a [Source],
        faults: &mut Faults,
    ) -> Globals<'a> {
        let constants =
            standard::CONSTANTS.map(|(tag, value)| (tag, Global::StandardConstant(value)));
        let rules = Standard::ALL
            .iter()
            .map(|&rule| (rule.tag(), Global::Rule(Callee::Standard(rule))));
        let table = (
            nil_table.0.tag.text.as_str(),
            Global::List(ListId::NIL_TABLE),
        );
        let standard: Vec<(&str, Global)> = rules.chain(constants).chain([table]).collect();
        let mut globals = Globals {
            declared: HashMap::new(),
            standard: standard
                .iter()
                .map(|&(tag, global)| (tag.replace(' ', ""), global))
                .collect(),
            spellings: standard.iter().map(|&(tag, _)| tag).collect(),
            unread: &tree.unread,
            sources,
            formals: HashMap::new(),
            rules: Vec::new(),
            constants: Vec::new(),
            variables: Vec::new(),
            lists: Vec::new(),
            files: Vec::new(),
            external_rules: Vec::new(),
            external_constants: Vec::new(),
        };
        globals.add_list(&nil_table.0, &nil_table.1, faults);
        for (position, declaration) in tree.declarations.iter().enumerate() {
            let global = globals.add(&declaration.name, &declaration.kind, position, faults);
            globals.bind(&declaration.name, global, faults);
            if let (Global::List(id), DeclarationKind::List(list)) = (global, &declaration.kind) {
                for (number, filling) in list.fillings.iter().enumerate() {
                    if let Some(pointer) = &filling.pointer {
                        globals.bind(pointer, Global::Pointer(id, number), faults);
                    }
                }
            }
        }
        globals
    }

    fn add(
        &mut self,
        name: &'a Name,
        kind: &'a DeclarationKind,
        position: usize,
        faults: &mut Faults,
    ) -> Global {
        match kind {
            DeclarationKind::Rule(rule) => {
                let id = push(
                    &mut self.rules,
                    RuleDeclaration {
                        name,
                        rule,
                        position,
                    },
                );
                self.add_head(Callee::Rule(RuleId(id)), &rule.head)
            }
            DeclarationKind::ExternalRule { head, label } => {
                let id = push(&mut self.external_rules, (name, head, label));
                self.add_head(Callee::External(ExternalRuleId(id)), head)
            }
            DeclarationKind::Constant(value) => {
                Global::Constant(push(&mut self.constants, (name, value)))
            }
            DeclarationKind::Variable(value) => {
                Global::Variable(VariableId(push(&mut self.variables, (name, value))))
            }
            DeclarationKind::List(list) => self.add_list(name, list, faults),
            DeclarationKind::File(file) => {
                Global::File(FileId(push(&mut self.files, (name, file))))
            }
            DeclarationKind::ExternalConstant { label } => {
                let id = push(&mut self.external_constants, (name, label));
                Global::ExternalConstant(ExternalConstantId(id))
            }
        }
    }

    fn add_head(&mut self, callee: Callee, head: &Head) -> Global {
        self.formals
            .insert(callee, head.formals.iter().map(affix_kind).collect());
        Global::Rule(callee)
    }

    fn add_list(&mut self, name: &'a Name, list: &'a syntax::List, faults: &mut Faults) -> Global {
        let selectors = Selectors::new(&list.fields, faults);
        Global::List(ListId(push(
            &mut self.lists,
            ListDeclaration {
                name,
                list,
                selectors,
            },
        )))
    }

    fn bind(&mut self, name: &'a Name, global: Global, faults: &mut Faults) {
        if let Some((_, first)) = self.declared.get(name.key.as_str()) {
            let place = self.place(first.span(), name.span());
            return faults.error(name.span(), format!("{name} is already declared, {place}"));
        }
        self.declared.insert(&name.key, (global, name));
        self.spellings.push(&name.tag.text);
    }

    /// How a message about `here` refers to another place.
    pub fn place(&self, other: Span, here: Span) -> String {
        match other.file == here.file {
            true => format!("on line {}", other.line),
            false => format!(
                "on line {} of {}",
                other.line,
                self.sources[other.file].name()
            ),
        }
    }

    /// What a tag stands for, unless it is undeclared, or its declaration may not have been read.
    pub fn find(&self, name: &Name) -> Option<Global> {
        match self.declared.get(name.key.as_str()) {
            Some(&(global, _)) => Some(global),
            None if self.unread.may_hold(&name.key) => None,
            None => self.standard.get(&name.key).copied(),
        }
    }

    /// Reports a tag that was not found. `nearer` are the formals and locals in scope.
    pub fn undeclared<'b>(
        &'b self,
        name: &Name,
        nearer: impl Iterator<Item = &'b str>,
        faults: &mut Faults,
    ) {
        if faults.is_full() || self.unread.may_hold(&name.key) {
            return;
        }
        let advice = match name.spans_lines {
            true => "; a tag goes on past a line end, so is a comma missing?".to_owned(),
            false if faults.error_count() >= MOST_HINTS => String::new(),
            false => spelling::hint(&name.tag.text, nearer.chain(self.spellings.iter().copied())),
        };
        faults.error(name.span(), format!("{name} is not declared{advice}"));
    }

    pub fn signature(&self, callee: Callee) -> Signature<'_> {
        let (typer, formals) = match callee {
            Callee::Standard(rule) => (rule.typer(), rule.formals()),
            Callee::Rule(id) => (self.rules[id.0].rule.head.typer, &self.formals[&callee][..]),
            Callee::External(id) => (
                self.external_rules[id.0].1.typer,
                &self.formals[&callee][..],
            ),
        };
        Signature { typer, formals }
    }

    /// What kind of thing it is, for a message.
    pub fn describe(&self, global: Global) -> &'static str {
        match global {
            Global::Rule(Callee::Rule(_)) => "a rule",
            Global::Rule(Callee::Standard(_)) => "a standard rule",
            Global::Rule(Callee::External(_)) => "an external rule",
            Global::StandardConstant(_) => "a standard constant",
            Global::Constant(_) => "a constant",
            Global::Pointer(..) => "a pointer constant",
            Global::ExternalConstant(_) => "an external constant",
            Global::Variable(_) => "a variable",
            Global::List(id) => match self.lists[id.0].list.kind {
                ListKind::Table => "a table",
                ListKind::Stack => "a stack",
                ListKind::External { .. } => "an external table",
            },
            Global::File(_) => "a file",
        }
    }
}

/// Adds an item, and gives its index.
fn push<T>(items: &mut Vec<T>, item: T) -> usize {
    items.push(item);
    items.len() - 1
}

pub(super) fn affix_kind(formal: &Formal) -> AffixKind {
    match formal.kind {
        FormalKind::Variable {
            copied_in,
            copied_back,
        } => match (copied_in, copied_back) {
            (true, true) => AffixKind::InOut,
            (true, false) => AffixKind::In,
            (false, true) => AffixKind::Out,
            (false, false) => AffixKind::Local,
        },
        FormalKind::List {
            is_stack,
            ref fields,
        } => {
            let calibre = (!fields.is_empty()).then_some(fields.len() as u32);
            match is_stack {
                true => AffixKind::Stack { calibre },
                false => AffixKind::Table { calibre },
            }
        }
        FormalKind::File => AffixKind::File,
    }
}

//! Sources, destinations and extensions (3.4).

use std::collections::HashSet;

use super::globals::Global;
use super::rule::{FAULTY_OPERAND, RuleChecker};
use super::scope::Meaning;
use crate::compilers::aleph::program::{
    AffixId, Destination, Element, Field, Limit, ListKind, ListRef, MemberKind, Operand, Span,
};
use crate::compilers::aleph::syntax::{self, Name, OperandKind, Plain};
use crate::word::Word;

/// A message lists no more selectors than this.
const MOST_LISTED: usize = 12;

/// Whether an operand is read, so that the variables in it must have values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Use {
    Read,
    Unread,
}

impl RuleChecker<'_> {
    pub(super) fn source(&mut self, written: &syntax::Operand) -> Operand {
        self.operand(written, Use::Read).unwrap_or(FAULTY_OPERAND)
    }

    pub(super) fn operand(&mut self, written: &syntax::Operand, usage: Use) -> Option<Operand> {
        let plain = match &written.kind {
            OperandKind::Plain(plain) => plain,
            OperandKind::Element(element) => {
                let list = self.scope.list(&element.list, self.faults);
                return self.element(element, list, usage).map(Operand::Element);
            }
            OperandKind::Dummy => {
                self.faults.error(
                    written.span,
                    "`?` has no value to be read; it can only throw one away",
                );
                return None;
            }
        };
        match plain {
            Plain::Number(_) => {}
            Plain::Name(name) => match self.scope.resolve(name, self.faults)? {
                Meaning::Affix(id, kind) if kind.is_variable() => {
                    if usage == Use::Read {
                        self.read(id, name.span());
                    }
                    return Some(Operand::Affix(id));
                }
                Meaning::Global(Global::Variable(id)) => return Some(Operand::Variable(id)),
                Meaning::Global(Global::ExternalConstant(id)) => {
                    return Some(Operand::ExternalConstant(id));
                }
                Meaning::Global(
                    Global::Constant(_) | Global::StandardConstant(_) | Global::Pointer(..),
                ) => {}
                other => {
                    return self.scope.misuse(
                        name,
                        other,
                        "but a value is needed here",
                        self.faults,
                    );
                }
            },
            Plain::Limit(limit, name) => {
                let list = self.scope.list(name, self.faults)?;
                let is_table = matches!(list, ListRef::Global(id)
                    if self.scope.globals.lists[id.0].list.kind == ListKind::Table);
                match (limit, self.scope.selectors(list).calibre()) {
                    (Limit::Calibre, Some(calibre)) => {
                        return Some(Operand::Constant(Word::from_bits(calibre)));
                    }
                    _ if is_table => {}
                    _ => return Some(Operand::Limit(*limit, list)),
                }
            }
        }
        self.constants
            .plain_value(plain, written.span, &self.scope, self.faults)
            .map(Operand::Constant)
    }

    /// Reports a variable that may have no value, once for each path.
    pub(super) fn read(&mut self, id: AffixId, span: Span) {
        if !self.initialized.contains(id) {
            let tag = &self.scope.affixes[id.0].tag;
            self.faults.error(
                span,
                format!("{tag} is read here, but may not have been given a value"),
            );
            self.initialized.insert(id);
        }
    }

    /// `list` is what the element's list has been found to be.
    fn element(
        &mut self,
        written: &syntax::Element,
        list: Option<ListRef>,
        usage: Use,
    ) -> Option<Box<Element>> {
        let subscript = self.operand(&written.subscript, usage);
        let selector = written.selector.as_ref().unwrap_or(&written.list);
        let field = self.field(list?, &written.list, selector)?;
        Some(Box::new(Element {
            list: list?,
            field,
            subscript: subscript?,
        }))
    }

    fn field(&mut self, list: ListRef, list_name: &Name, selector: &Name) -> Option<Field> {
        let selectors = self.scope.selectors(list);
        let field = selectors.field(selector);
        if field.is_none() {
            let known = match selectors.names.len() {
                0 => "; a formal list written with () has none".to_owned(),
                1..=MOST_LISTED => format!("; it has {}", selectors.names.join(", ")),
                _ => String::new(),
            };
            let message = match selector.span() == list_name.span() {
                true => {
                    format!("{list_name} needs a selector before it, as in selector*list[p]{known}")
                }
                false => format!("{list_name} has no selector {selector}{known}"),
            };
            self.faults.error(selector.span(), message);
        }
        field
    }

    /// Checks a destination, and notes that it now has a value.
    pub(super) fn destination(&mut self, written: &syntax::Operand) -> Destination {
        let destination = self.variable(written).unwrap_or(Destination::Dummy);
        self.assign(&destination);
        destination
    }

    pub(super) fn assign(&mut self, destination: &Destination) {
        if let Destination::Affix(id) = *destination {
            self.initialized.insert(id);
            self.assigned.push(id);
        }
    }

    /// Checks that something can be given a value.
    pub(super) fn variable(&mut self, written: &syntax::Operand) -> Option<Destination> {
        let complaint = "but only a variable, an element of a stack or `?` can be given a value";
        let what = match &written.kind {
            OperandKind::Dummy => return Some(Destination::Dummy),
            OperandKind::Element(element) => {
                let complaint = "but only the elements of a stack can be changed";
                let stack = self.scope.stack(&element.list, complaint, self.faults);
                return self
                    .element(element, stack, Use::Read)
                    .map(Destination::Element);
            }
            OperandKind::Plain(Plain::Name(name)) => {
                return match self.scope.resolve(name, self.faults)? {
                    Meaning::Affix(id, kind) if kind.is_variable() => Some(Destination::Affix(id)),
                    Meaning::Global(Global::Variable(id)) => Some(Destination::Variable(id)),
                    other => self.scope.misuse(name, other, complaint, self.faults),
                };
            }
            OperandKind::Plain(Plain::Number(_)) => "a constant",
            OperandKind::Plain(Plain::Limit(..)) => "a limit",
        };
        self.faults
            .error(written.span, format!("this is {what}, {complaint}"));
        None
    }

    pub(super) fn extension(
        &mut self,
        written: &[(syntax::Operand, Vec<Name>)],
        name: &Name,
        span: Span,
    ) -> Option<MemberKind> {
        let values: Vec<Operand> = written
            .iter()
            .map(|(source, _)| self.source(source))
            .collect();
        let stack = self
            .scope
            .stack(name, "but only a stack can be extended", self.faults)?;
        let (mut filled, mut all_known) = (HashSet::new(), true);
        let mut sources = Vec::new();
        for (value, (_, selectors)) in values.into_iter().zip(written) {
            let mut fields = Vec::new();
            for selector in selectors {
                match self.field(stack, name, selector) {
                    Some(field) if filled.insert(field) => fields.push(field),
                    Some(_) => self.faults.error(
                        selector.span(),
                        format!("the field {selector} is filled twice"),
                    ),
                    None => all_known = false,
                }
            }
            sources.push((value, fields));
        }
        let names = &self.scope.selectors(stack).names;
        let fields = (0..names.len() as u32).rev().map(Field).zip(names);
        let missing = fields.filter(|(field, _)| !filled.contains(field));
        let missing: Vec<&str> = missing
            .map(|(_, name)| name.as_str())
            .take(MOST_LISTED)
            .collect();
        if all_known && !missing.is_empty() {
            let missing = missing.join(", ");
            self.faults.error(
                span,
                format!(
                    "an extension must fill every field of {name}, and this leaves out {missing}"
                ),
            );
        }
        Some(MemberKind::Extension { stack, sources })
    }
}

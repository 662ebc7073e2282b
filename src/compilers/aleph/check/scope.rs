//! The tags that can be seen from one place: a rule's formals, locals and labels, and the globals.

use std::collections::HashMap;

use super::globals::{Global, Globals, Selectors, affix_kind};
use crate::compilers::aleph::faults::Faults;
use crate::compilers::aleph::program::{
    Affix, AffixId, AffixKind, LabelId, ListKind, ListRef, Target,
};
use crate::compilers::aleph::syntax::{Formal, FormalKind, Name};

/// What a tag stands for, anywhere but in a jump.
#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    Affix(AffixId, AffixKind),
    Global(Global),
}

/// A tag that belongs to one rule. No two that can be seen at once may be the same.
#[derive(Clone, Copy)]
enum Inner {
    Affix(AffixId),
    Target(Target),
}

pub(super) struct Scope<'a> {
    pub globals: &'a Globals<'a>,
    inner: HashMap<&'a str, Inner>,
    /// The inner tags in order of declaration, each with whatever it wrongly hides.
    declared: Vec<(&'a Name, Option<Inner>)>,
    formal_selectors: HashMap<AffixId, Selectors>,
    formal_count: usize,
    labels: usize,
    /// All of the rule's so far, whether or not they can still be seen.
    pub affixes: Vec<Affix>,
}

impl<'a> Scope<'a> {
    /// Outside any rule.
    pub fn global(globals: &'a Globals<'a>) -> Scope<'a> {
        Scope {
            globals,
            inner: HashMap::new(),
            declared: Vec::new(),
            formal_selectors: HashMap::new(),
            formal_count: 0,
            labels: 0,
            affixes: Vec::new(),
        }
    }

    pub fn enter_rule(&mut self, name: &'a Name, formals: &'a [Formal], faults: &mut Faults) {
        self.formal_count = formals.len();
        self.declare(name, Inner::Target(Target::Rule), faults);
        for formal in formals {
            let id = self.declare_affix(&formal.name, affix_kind(formal), faults);
            if let FormalKind::List { fields, .. } = &formal.kind {
                self.formal_selectors
                    .insert(id, Selectors::new(fields, faults));
            }
        }
    }

    pub fn declare_affix(
        &mut self,
        name: &'a Name,
        kind: AffixKind,
        faults: &mut Faults,
    ) -> AffixId {
        let id = AffixId(self.affixes.len());
        self.affixes.push(Affix {
            tag: name.tag.clone(),
            kind,
        });
        self.declare(name, Inner::Affix(id), faults);
        id
    }

    pub fn declare_label(&mut self, name: &'a Name, faults: &mut Faults) -> LabelId {
        let id = LabelId(self.labels);
        self.labels += 1;
        self.declare(name, Inner::Target(Target::Label(id)), faults);
        id
    }

    fn declare(&mut self, name: &'a Name, inner: Inner, faults: &mut Faults) {
        let hidden = self.inner.insert(&name.key, inner);
        self.declared.push((name, hidden));
        let other = match hidden {
            None => return,
            Some(Inner::Target(Target::Rule)) => "the rule's own tag",
            Some(Inner::Target(Target::Label(_))) => "a label here",
            Some(Inner::Affix(id)) if id.0 < self.formal_count => "a formal of this rule",
            Some(Inner::Affix(_)) => "a local here",
        };
        faults.error(
            name.span(),
            format!("{name} is already {other}; choose another tag"),
        );
    }

    /// The present place, for [`Scope::leave`].
    pub fn mark(&self) -> usize {
        self.declared.len()
    }

    /// Forgets the tags declared since `mark`.
    pub fn leave(&mut self, mark: usize) {
        for (name, hidden) in self.declared.drain(mark..).rev() {
            match hidden {
                Some(inner) => self.inner.insert(&name.key, inner),
                None => self.inner.remove(name.key.as_str()),
            };
        }
    }

    pub fn target(&self, name: &Name) -> Option<Target> {
        match self.inner.get(name.key.as_str())? {
            Inner::Target(target) => Some(*target),
            Inner::Affix(_) => None,
        }
    }

    /// A formal or local hides a global, but a label does not.
    pub fn find(&self, name: &Name) -> Option<Meaning> {
        match self.inner.get(name.key.as_str()) {
            Some(&Inner::Affix(id)) => Some(Meaning::Affix(id, self.affixes[id.0].kind)),
            _ => self.globals.find(name).map(Meaning::Global),
        }
    }

    /// The same, reporting a tag that is not declared.
    pub fn resolve(&self, name: &Name, faults: &mut Faults) -> Option<Meaning> {
        let meaning = self.find(name);
        if meaning.is_none() && self.target(name).is_some() {
            let message = format!(
                "{name} is a label, which serves only for a jump, written :{}",
                name.tag.text
            );
            faults.error(name.span(), message);
        } else if meaning.is_none() {
            let nearer = self.declared.iter().map(|(name, _)| name.tag.text.as_str());
            self.globals.undeclared(name, nearer, faults);
        }
        meaning
    }

    /// Reports a tag of the wrong kind. `complaint` follows the words "it is a rule," or the like.
    pub fn misuse<T>(
        &self,
        name: &Name,
        meaning: Meaning,
        complaint: &str,
        faults: &mut Faults,
    ) -> Option<T> {
        let kind = match meaning {
            Meaning::Global(global) => self.globals.describe(global),
            Meaning::Affix(_, AffixKind::Table { .. }) => "a formal table",
            Meaning::Affix(_, AffixKind::Stack { .. }) => "a formal stack",
            Meaning::Affix(_, AffixKind::File) => "a formal file",
            Meaning::Affix(id, _) if id.0 < self.formal_count => "a formal variable",
            Meaning::Affix(..) => "a local variable",
        };
        faults.error(name.span(), format!("{name} is {kind}, {complaint}"));
        None
    }

    pub fn list(&self, name: &Name, faults: &mut Faults) -> Option<ListRef> {
        match self.resolve(name, faults)? {
            Meaning::Global(Global::List(id)) => Some(ListRef::Global(id)),
            Meaning::Affix(id, AffixKind::Table { .. } | AffixKind::Stack { .. }) => {
                Some(ListRef::Formal(id))
            }
            other => self.misuse(name, other, "but a table or stack is needed here", faults),
        }
    }

    /// `complaint` says why nothing but a stack will do.
    pub fn stack(&self, name: &Name, complaint: &str, faults: &mut Faults) -> Option<ListRef> {
        match self.resolve(name, faults)? {
            Meaning::Global(Global::List(id))
                if self.globals.lists[id.0].list.kind == ListKind::Stack =>
            {
                Some(ListRef::Global(id))
            }
            Meaning::Affix(id, AffixKind::Stack { .. }) => Some(ListRef::Formal(id)),
            other @ Meaning::Affix(_, AffixKind::Table { .. }) => {
                let advice = format!(
                    "{complaint}; a formal stack is written []{}[]",
                    name.tag.text
                );
                self.misuse(name, other, &advice, faults)
            }
            other => self.misuse(name, other, complaint, faults),
        }
    }

    pub fn selectors(&self, list: ListRef) -> &Selectors {
        match list {
            ListRef::Global(id) => &self.globals.lists[id.0].selectors,
            ListRef::Formal(id) => &self.formal_selectors[&id],
        }
    }
}

//! The dictionary: what each name means in the current block, and where it is located.

use std::collections::HashMap;

use super::assembly::Scope;
use super::element::Name;
use super::fault::{Code, Fault, Span};

/// One meaning of a name. A local name has a different one in each block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NameId(usize);

/// A name's value, and the text that gave it.
#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub value: u32,
    pub is_label: bool,
    pub span: Span,
}

pub(super) struct Entry {
    pub name: Name,
    pub scope: Scope,
    /// The number of `[` before its first mention.
    pub block: usize,
    pub located: Option<Definition>,
    mention: Span,
    first_use: Option<Span>,
}

#[derive(Default)]
pub(super) struct Dictionary {
    entries: Vec<Entry>,
    globals: HashMap<Name, NameId>,
    sub_globals: HashMap<Name, NameId>,
    /// The names listed or mentioned in this block.
    visible: HashMap<Name, NameId>,
    /// Until a program's first `[`, every global is in scope.
    in_block: bool,
    blocks: usize,
}

impl Dictionary {
    pub fn start_block(&mut self) {
        self.visible = HashMap::new();
        self.in_block = true;
        self.blocks += 1;
    }

    pub fn end_program(&mut self) {
        self.visible = HashMap::new();
        self.sub_globals = HashMap::new();
        self.in_block = false;
    }

    /// Brings a name of the `[ ]` list into scope.
    pub fn list(&mut self, name: Name, sub_global: bool, span: Span) -> Result<(), Fault> {
        let global = self.globals.get(&name).copied();
        let id = match global.or(self.sub_globals.get(&name).copied()) {
            Some(id) => id,
            None if sub_global => self.create(name, Scope::SubGlobal, span),
            None => self.create(name, Scope::Global, span),
        };
        self.visible.insert(name, id);
        if sub_global && global.is_some() {
            let message = format!("{name} is global already, so it cannot be made sub-global");
            return Err(span.fault(Code::SubGlobal, message));
        }
        Ok(())
    }

    fn create(&mut self, name: Name, scope: Scope, mention: Span) -> NameId {
        let id = NameId(self.entries.len());
        self.entries.push(Entry {
            name,
            scope,
            block: self.blocks,
            located: None,
            mention,
            first_use: None,
        });
        let table = match scope {
            Scope::Global => &mut self.globals,
            Scope::SubGlobal => &mut self.sub_globals,
            Scope::Local => &mut self.visible,
        };
        table.insert(name, id);
        id
    }

    fn find(&self, name: Name) -> Option<NameId> {
        let global = || self.globals.get(&name).filter(|_| !self.in_block);
        self.visible.get(&name).or_else(global).copied()
    }

    fn find_or_create(&mut self, name: Name, span: Span) -> NameId {
        let found = self.find(name);
        found.unwrap_or_else(|| self.create(name, Scope::Local, span))
    }

    /// Notes that an instruction uses `name`.
    pub fn refer(&mut self, name: Name, span: Span) -> NameId {
        let id = self.find_or_create(name, span);
        self.entries[id.0].first_use.get_or_insert(span);
        id
    }

    /// Gives `name` its value, or returns where it got the one that it has.
    pub fn locate(&mut self, name: Name, definition: Definition) -> Result<NameId, Span> {
        let id = self.find_or_create(name, definition.span);
        match &mut self.entries[id.0].located {
            Some(earlier) => Err(earlier.span),
            unlocated => {
                *unlocated = Some(definition);
                Ok(id)
            }
        }
    }

    pub fn entry(&self, id: NameId) -> &Entry {
        &self.entries[id.0]
    }

    pub fn value(&self, id: NameId) -> Option<u32> {
        self.entry(id).located.map(|definition| definition.value)
    }

    /// The value of `name` in this block, if it has one yet.
    pub fn value_of(&self, name: Name) -> Option<u32> {
        self.value(self.find(name)?)
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// A fault for each name that was never located.
    pub fn unlocated(&self) -> impl Iterator<Item = Fault> {
        // A global's entry is preferred as the likely meaning, so it is put in last.
        let mut located: Vec<&Entry> = self.entries.iter().collect();
        located.retain(|entry| entry.located.is_some());
        located.sort_by_key(|entry| entry.scope != Scope::Local);
        let elsewhere: HashMap<Name, Scope> = located.iter().map(|e| (e.name, e.scope)).collect();

        let unlocated = self.entries.iter().filter(|entry| entry.located.is_none());
        unlocated.map(move |entry| {
            let hint = match (entry.scope, elsewhere.get(&entry.name)) {
                (_, None) => "",
                (Scope::Local, Some(Scope::Local)) => {
                    " in this block; to share the one in another, list it in the `[ ]` of both"
                }
                (Scope::Local, _) => " in this block; to use the global, list it in the `[ ]`",
                (_, Some(Scope::Local)) => "; the block with that label must list it in its `[ ]`",
                (_, Some(_)) => "; a sub-global lasts only until `%`",
            };
            let message = format!("{} is never located{hint}", entry.name);
            let span = entry.first_use.unwrap_or(entry.mention);
            span.fault(Code::Unlocated, message)
        })
    }
}

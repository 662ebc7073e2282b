//! Which formals and locals have a value, at each point of a rule (3.3).

use std::collections::HashSet;

use crate::compilers::aleph::program::AffixId;

#[derive(Debug, Default)]
pub(super) struct Initialized {
    set: HashSet<AffixId>,
    /// The same, in the order in which they got their values.
    order: Vec<AffixId>,
    /// This point cannot be reached, so nothing here is faulted.
    unreachable: bool,
}

/// The state at the start of a body, and what its alternatives so far have added to it.
pub(super) struct Branches {
    start: usize,
    unreachable: bool,
    /// What every alternative that reaches its end gives a value to; `None` if none does.
    common: Option<Vec<AffixId>>,
}

impl Initialized {
    pub fn contains(&self, affix: AffixId) -> bool {
        self.unreachable || self.set.contains(&affix)
    }

    pub fn insert(&mut self, affix: AffixId) {
        if self.set.insert(affix) {
            self.order.push(affix);
        }
    }

    /// After a jump, an exit or `-`.
    pub fn never_continue(&mut self) {
        self.unreachable = true;
    }

    pub fn begin_body(&self) -> Branches {
        Branches {
            start: self.order.len(),
            unreachable: self.unreachable,
            common: None,
        }
    }

    /// Notes what an alternative has achieved, and goes back to the start of its body.
    pub fn end_alternative(&mut self, branches: &mut Branches) {
        let added = self.order.split_off(branches.start);
        if !self.unreachable {
            let common = branches.common.get_or_insert_with(|| added.clone());
            common.retain(|affix| self.set.contains(affix));
        }
        for affix in added {
            self.set.remove(&affix);
        }
        self.unreachable = branches.unreachable;
    }

    pub fn end_body(&mut self, branches: Branches) {
        match branches.common {
            Some(common) => common.into_iter().for_each(|affix| self.insert(affix)),
            None => self.never_continue(),
        }
    }
}

//! The literals of one program in one module of store.

use std::collections::{HashMap, VecDeque};

use super::fault::Span;
use super::image::Slot;
use crate::word::Word;

pub(super) struct Literal {
    pub first_use: Span,
    /// The instructions that wait for its address.
    pub users: Vec<Slot>,
}

#[derive(Default)]
pub(super) struct Pool {
    order: VecDeque<Word>,
    literals: HashMap<Word, Literal>,
}

impl Pool {
    /// Notes that the instruction in `user` wants `value`, and tells whether that is a new literal.
    pub fn add(&mut self, value: Word, user: Slot, span: Span) -> bool {
        let literal = self.literals.entry(value).or_insert(Literal {
            first_use: span,
            users: Vec::new(),
        });
        literal.users.push(user);
        let is_new = literal.users.len() == 1;
        if is_new {
            self.order.push_back(value);
        }
        is_new
    }

    /// Moves the first literal to the end.
    pub fn rotate(&mut self) {
        self.order.rotate_left(self.order.len().min(1));
    }

    /// The literals, in the order that they are to be laid down.
    pub fn into_literals(mut self) -> impl Iterator<Item = (Word, Literal)> {
        let order = self.order.into_iter();
        order.filter_map(move |value| self.literals.remove_entry(&value))
    }
}

//! The handlers: one for each primitive, and one for each common run of primitives.
//!
//! Passing from one handler to the next costs more than most primitives do, so a trace is covered
//! by as few handlers as possible. Any run may be listed, and the list affects only speed. Those
//! in `runs.rs` were chosen over a sample of this project's programs and of the surviving Elliott
//! software.

use std::sync::LazyLock;

use super::engine::{Handler, handler, leave};
use super::primitive::*;
use super::tables::Cell;

/// Nests a run of primitives as pairs.
macro_rules! work {
    ($last:ident) => { $last };
    ($first:ident $($rest:ident)+) => { ($first, work!($($rest)+)) };
}

macro_rules! handlers {
    ($($($name:ident)+,)+) => {
        const RUNS: &[(&[Primitive], Handler)] =
            &[$((&[$(Primitive::$name),+], handler::<work!($($name)+)>)),+];
    };
}

/// Every primitive in order; then the runs that exits and profiles need; and then those given.
#[rustfmt::skip]
macro_rules! all_handlers { ($($chosen:tt)*) => { handlers! {
    SetB, SetBX, Add, AddX, Negate, NegateX, StoreQ, StoreQX, Load, LoadX, Store, StoreX, And, AndX,
    Zero, NotZero, Minus, NotMinus, SameB, Count, CountX, Link, LinkX, Multiply, MultiplyX, Divide,
    DivideX, Left, Right, ShiftX, SetQ, BToQ, BToA, AToB, CountB, ShowB, TakeB, Plant, Unplant, AToQ, QToA,
    Tally, TallySign, TallyPlaces, Fetch, Exit, Relink, JumpX,

    Unplant Exit, Tally Exit, Tally JumpX, Fetch SameB, TallySign Zero, TallySign NotZero,

    $($chosen)*
}}}

/// The tests must build quickly and the page must be small, so those do without the less useful runs.
macro_rules! runs {
    (best: { $($best:tt)* } good: { $($good:tt)* } others: { $($others:tt)* }) => {
        #[cfg(debug_build)]
        all_handlers! { $($best)* }
        #[cfg(all(not(debug_build), target_family = "wasm"))]
        all_handlers! { $($best)* $($good)* }
        #[cfg(all(not(debug_build), not(target_family = "wasm")))]
        all_handlers! { $($best)* $($good)* $($others)* }
    };
}

include!("runs.rs");

/// How many bits the number of a handler has.
pub(super) const NUMBER_BITS: u32 = (RUNS.len() + 1).next_power_of_two().ilog2();

/// By number: [`leave`], and then the runs. Every number has a handler, so that none needs a check.
pub(super) static HANDLERS: [Handler; 1 << NUMBER_BITS] = {
    let mut handlers = [leave as Handler; 1 << NUMBER_BITS];
    let mut index = 0;
    while index < RUNS.len() {
        handlers[index + 1] = RUNS[index].1;
        index += 1;
    }
    handlers
};

/// A node in the tree of runs. Nodes 1 on are the primitives alone, so 0 can stand for none.
#[derive(Clone, Copy)]
struct Node {
    /// The last of the primitives that lead here.
    primitive: Primitive,
    /// The handler for all of them, or 0.
    handler: Cell,
    first_child: u16,
    next_sibling: u16,
}

/// The node for a run that is longer than the one at `parent` by `primitive`.
#[inline]
fn child(tree: &[Node], parent: usize, primitive: Primitive) -> Option<usize> {
    let mut node = usize::from(tree[parent].first_child);
    while node != 0 && tree[node].primitive != primitive {
        node = tree[node].next_sibling.into();
    }
    (node != 0).then_some(node)
}

static TREE: LazyLock<Vec<Node>> = LazyLock::new(|| {
    let leaf = |primitive| Node {
        primitive,
        handler: 0,
        first_child: 0,
        next_sibling: 0,
    };
    let mut tree = vec![leaf(Primitive::Exit)];
    tree.extend(Primitive::ALL.iter().copied().map(leaf));
    for (number, (run, _)) in (1..).zip(RUNS) {
        let mut node = usize::from(alone(run[0]));
        for &primitive in &run[1..] {
            node = child(&tree, node, primitive).unwrap_or_else(|| {
                let new = tree.len();
                let next_sibling = std::mem::replace(&mut tree[node].first_child, new as u16);
                tree.push(Node {
                    next_sibling,
                    ..leaf(primitive)
                });
                new
            });
        }
        tree[node].handler = number;
    }
    tree
});

/// The handler that does just this primitive: they come first in the list, in order.
#[inline(always)]
pub(super) fn alone(primitive: Primitive) -> Cell {
    primitive as Cell + 1
}

/// The handler that does `first` and then `second`, which must be listed together.
pub(super) fn both(first: Primitive, second: Primitive) -> Cell {
    let node = child(&TREE, alone(first).into(), second);
    TREE[node.expect("the pair is listed")].handler
}

/// A handler, and how many primitives it does.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    pub handler: Cell,
    pub length: usize,
}

/// For each of the primitives, the run to take from there so as to reach the end in fewest.
pub(super) fn cover(primitives: &[Primitive]) -> Vec<Run> {
    let tree = &*TREE;
    let mut runs = vec![Run::default(); primitives.len()];
    let mut fewest = vec![usize::MAX; primitives.len()];
    fewest.push(0);
    for start in (0..primitives.len()).rev() {
        let (mut next, mut length) = (Some(usize::from(alone(primitives[start]))), 1);
        while let Some(node) = next {
            let handler = tree[node].handler;
            if handler != 0 && fewest[start + length] < fewest[start] {
                fewest[start] = fewest[start + length] + 1;
                runs[start] = Run { handler, length };
            }
            let following = primitives.get(start + length);
            next = following.and_then(|&primitive| child(tree, node, primitive));
            length += 1;
        }
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_primitive_has_a_handler_and_every_run_is_covered_by_its_own() {
        for &primitive in Primitive::ALL {
            assert_eq!(
                cover(&[primitive])[0].handler,
                alone(primitive),
                "{primitive:?}"
            );
        }
        for (number, (run, _)) in (1..).zip(RUNS) {
            assert_eq!(cover(run)[0].handler, number, "{run:?} is listed twice");
        }
    }
}

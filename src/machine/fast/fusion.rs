//! The handlers: one for each primitive, and one for each common run of primitives.
//!
//! Passing from one handler to the next costs more than most primitives do, so a trace is covered
//! by as few handlers as possible. Any run may be listed, and the list affects only speed. Those
//! in `runs.rs` were chosen over a sample of this project's programs and of the surviving Elliott
//! software.

use std::sync::LazyLock;

use super::engine::{Handler, handler, leave};
use super::primitive::*;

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

/// Every primitive in order; then the runs that a profile needs; and then those given.
#[rustfmt::skip]
macro_rules! runs { ($($chosen:tt)*) => { handlers! {
    SetB, SetBX, Add, AddX, Negate, NegateX, StoreQ, StoreQX, Load, LoadX, Store, StoreX, And, AndX,
    Zero, NotZero, Minus, NotMinus, SameB, Count, CountX, Link, LinkX, Multiply, MultiplyX, Divide,
    DivideX, Left, Right, ShiftX, BToA, AToB, CountB, ShowB, TakeB, Plant, Unplant, AToQ, QToA,
    Tally, TallySign, TallyPlaces, Jump, JumpX, Yield,

    Tally Jump, Tally JumpX, Tally Yield, TallySign Zero, TallySign NotZero,

    $($chosen)*
}}}

include!("runs.rs");

/// By number: [`leave`], and then the runs. A power of two, so that any number can be made safe.
pub(super) static HANDLERS: [Handler; (RUNS.len() + 1).next_power_of_two()] = {
    let mut handlers = [leave as Handler; (RUNS.len() + 1).next_power_of_two()];
    let mut index = 0;
    while index < RUNS.len() {
        handlers[index + 1] = RUNS[index].1;
        index += 1;
    }
    handlers
};

/// A node in the tree of runs: the handler for the primitives that lead here, if there is one.
#[derive(Clone)]
struct Node {
    handler: Option<u16>,
    /// The node after each primitive, or 0.
    next: [u16; Primitive::ALL.len()],
}

static TREE: LazyLock<Vec<Node>> = LazyLock::new(|| {
    let empty = Node {
        handler: None,
        next: [0; Primitive::ALL.len()],
    };
    let mut tree = vec![empty.clone()];
    for (number, (run, _)) in (1..).zip(RUNS) {
        let mut node = 0;
        for &primitive in *run {
            if tree[node].next[primitive as usize] == 0 {
                tree[node].next[primitive as usize] = tree.len() as u16;
                tree.push(empty.clone());
            }
            node = tree[node].next[primitive as usize].into();
        }
        tree[node].handler = Some(number);
    }
    tree
});

/// The handler that does just this primitive: they come first in the list, in order.
pub(super) fn alone(primitive: Primitive) -> u32 {
    primitive as u32 + 1
}

/// A handler, and how many primitives it does.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    pub handler: u32,
    pub length: usize,
}

/// For each of the primitives, the run to take from there so as to reach the end in fewest.
pub(super) fn cover(primitives: &[Primitive]) -> Vec<Run> {
    let tree = &*TREE;
    let mut runs = vec![Run::default(); primitives.len()];
    let mut fewest = vec![usize::MAX; primitives.len()];
    fewest.push(0);
    for start in (0..primitives.len()).rev() {
        let mut node = &tree[0];
        for (length, &primitive) in (1..).zip(&primitives[start..]) {
            node = match node.next[primitive as usize] {
                0 => break,
                next => &tree[usize::from(next)],
            };
            let is_better = fewest[start + length] < fewest[start];
            if let Some(handler) = node.handler.filter(|_| is_better).map(u32::from) {
                fewest[start] = fewest[start + length] + 1;
                runs[start] = Run { handler, length };
            }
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

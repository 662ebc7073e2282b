//! The handlers: one for each primitive, and one for each common run of primitives.
//!
//! Passing from one handler to the next costs more than most primitives do, so a trace is covered
//! by as few handlers as possible.

use std::sync::LazyLock;

use super::engine::{Handler, handler, leave};
use super::primitive::*;

/// Nests a run of primitives as pairs.
macro_rules! work {
    ($last:ident) => { $last };
    ($first:ident $($rest:ident)+) => { ($first, work!($($rest)+)) };
}

macro_rules! runs {
    ($($($name:ident)+,)+) => {
        const RUNS: &[(&[Primitive], Handler)] =
            &[$((&[$(Primitive::$name),+], handler::<work!($($name)+)>)),+];
    };
}

runs! {
    SetB, SetBX, Add, AddX, Negate, NegateX, StoreQ, StoreQX, Load, LoadX, Store, StoreX, And, AndX,
    Zero, NotZero, Minus, NotMinus, SameB, Count, CountX, Link, LinkX, Multiply, MultiplyX, Divide,
    DivideX, Left, Right, ShiftX, BToA, AToB, CountB, ShowB, TakeB, Plant, Unplant, AToQ, QToA,
    Jump, JumpX, Yield,

    SetB SetB SetB SetB SetB SetB, SetB SetBX, SetB SetBX Left StoreQ Load Divide, SetB Add SetBX,
    SetB AddX, SetB Load, SetB Load StoreX, SetB Load StoreX Load StoreX,
    SetB Load NotZero Load Negate NotZero, SetB Load Left Store, SetB LoadX,
    SetB LoadX SetB NegateX, SetB LoadX SetB NegateX NotZero, SetB LoadX SetB StoreX Count Count,
    SetB LoadX Negate Zero, SetB LoadX Negate NotZero, SetB LoadX Store,
    SetB LoadX Store NotMinus Load Store, SetB LoadX Store Count SetB SameB,
    SetB LoadX Count Right Store LoadX, SetB LoadX Left NotMinus LoadX, SetB StoreX,
    SetB StoreX SetB LoadX, SetB StoreX Load Add Store, SetB StoreX Count,
    SetB StoreX Count Load Negate Minus, SetB StoreX Count Count SetB LoadX, SetB NotZero,
    SetB Minus SameB, SetB SameB, SetB SameB SetB SameB, SetB SameB Load Store, SetB SameB Store,
    SetB SameB NotMinus Link Store Load, SetB SameB Link Load, SetB Count SetBX SameB,
    SetB Count LoadX, SetB Count LoadX Minus, SetB Count LoadX NotMinus, SetB Left Load,
    SetB Right Add Store Load Left, SetB ShiftX And Add SetB NotZero,
    Add SetB Minus, Add Add Store, Add Add Store Load Negate NotZero,
    Add Add Store CountB LoadX Add, Add Negate StoreX Load Store Count, Add Negate NotMinus,
    Add Store, Add Store SetB LoadX, Add Store Load, Add Store Load Add NotMinus, Add Zero,
    Add NotZero, Add NotZero Add NotZero, Add Minus, Add Minus Add Minus,
    Add Minus Add Minus Add Minus, Add NotMinus, Add NotMinus Add Minus, Add SameB And Zero,
    Add Link Store, Add Link Yield, Add AToB LoadX, Add AToB LoadX Negate Zero,
    Add AToB LoadX Store Load,
    Negate Store, Negate StoreX, Negate Zero, Negate NotZero, Negate Minus, Negate NotMinus,
    Negate NotMinus Load Add SameB,
    Load SetB StoreX, Load SetB SameB, Load SetB SameB Count NotZero, Load Add, Load Add Store,
    Load Add Store Add NotZero, Load Add Store Negate Minus, Load Add Store Negate NotMinus,
    Load Add NotZero, Load Add Count AToB LoadX, Load Add Left, Load Add AToB Load NotZero,
    Load Negate, Load Negate SetB Minus SameB, Load Negate Store,
    Load Negate Store SetB LoadX SetBX, Load Negate Zero, Load Negate NotZero, Load Negate Minus,
    Load Negate NotMinus, Load Negate NotMinus Count SetB SameB, Load Store, Load Store Load,
    Load Store Load Negate NotZero, Load Store Load Store, Load Store Load Store Load, Load StoreX,
    Load And, Load Zero, Load Zero Load Store, Load Zero Link Load, Load Zero Link Load Zero,
    Load NotZero, Load NotZero Add, Load NotZero Add Zero, Load NotZero Load,
    Load NotZero Load NotZero, Load NotZero And Store Add NotZero, Load Minus, Load NotMinus,
    Load Link, Load Link Store, Load Multiply StoreQ Load Store Load, Load Yield,
    LoadX SetB SameB AToB LoadX NotZero, LoadX Negate NotZero, LoadX Store, LoadX NotMinus,
    LoadX NotMinus BToA SetB SameB, LoadX NotMinus ShowB Add AToB, LoadX Link Minus Link,
    Store SetB LoadX, Store SetB SameB, Store Add And, Store Add And NotZero Store Add,
    Store Add NotZero Load Negate, Store Negate NotZero Load NotZero,
    Store Negate Plant ShiftX Unplant, Store Load, Store Load SetB NotMinus, Store Load SetB SameB,
    Store LoadX, Store LoadX Store, Store LoadX Store LoadX Store, Store LoadX Count Add Count,
    Store Store, Store Store Load Store, Store And Zero SetB Load Yield, Store Link,
    StoreX Add Store Count Load Yield, StoreX Load, StoreX Load StoreX,
    StoreX Load Left Right StoreX, StoreX CountB StoreX CountB StoreX CountB,
    And Add SetB SameB, And Add Store, And Store, And Store SetB SameB, And Store Load,
    And Store Count, And Zero, And NotZero, And Count Store, And Right Store SetB Load SameB,
    Zero SetB SameB, Zero Load, Zero SameB Load, Zero Count Count NegateX Add SetB,
    NotZero Add NotZero, NotZero Load, NotZero Count Store Add And,
    Minus LoadX,
    NotMinus Load, NotMinus Load Store, NotMinus Link, NotMinus Link Add NotZero Jump,
    NotMinus Jump,
    Count SetB, Count SetB AddX, Count SetB LoadX, Count SetB SameB, Count Load,
    Count Load SetB Minus SameB, Count Load Negate Zero, Count Load Negate NotZero,
    Count Load Minus, Count Load Minus LoadX SetB SameB, Count Load Minus Count Load Minus,
    Count Load NotMinus, Count Count,
    Link SetB LoadX, Link Add NotZero Add Link, Link Negate NotZero Negate And NotMinus, Link Load,
    Link Load Add Store, Link Load Store Yield, Link Load Zero, Link Load NotZero,
    Link Load Minus Count SetB, Link Load Yield, Link Store, Link Store SetB, Link Jump,
    LinkX SameB,
    Multiply StoreQ Load Store, Multiply Store StoreQ Load, Multiply Right StoreQ,
    Left Store, Left And, Left Minus, Left NotMinus, Left Yield,
    Right And Negate And Multiply Left,
    AToB Load Add Store BToA, AToB Load NotMinus SameB, AToB LoadX, AToB SameB,
    CountB LoadX,
    Plant StoreX Unplant Plant CountX Unplant, Plant ShiftX Unplant,
}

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
            if let Some(handler) = node.handler.map(u32::from)
                && fewest[start + length] < fewest[start]
            {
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

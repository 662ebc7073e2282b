//! The handlers: one for each primitive, and one for each common run of primitives.
//!
//! Passing from one handler to the next costs more than most primitives do, so a trace is covered
//! by as few handlers as possible. Any run may be listed, and the list affects only speed. These
//! were chosen one at a time, each the run that then saved most, over a sample of this project's
//! programs and of the surviving Elliott software.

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

    SetB SetB SetB SetB SetB SetB, SetB SetBX, SetB SetBX LoadX SetB Count StoreX,
    SetB SetBX SameB SetB, SetB SetBX Left StoreQ Load Divide, SetB Add SetBX, SetB Add SetBX Minus,
    SetB Add SetBX Minus SameB, SetB Add SetBX NotMinus, SetB AddX, SetB AddX StoreX, SetB NegateX,
    SetB Load, SetB Load NegateX StoreX, SetB Load StoreX, SetB Load StoreX Load StoreX,
    SetB Load StoreX Count, SetB Load NotZero Load Negate NotZero, SetB Load Left Store, SetB LoadX,
    SetB LoadX SetB NegateX, SetB LoadX SetB NegateX NotZero, SetB LoadX SetB StoreX Count Count,
    SetB LoadX SetB NotZero Store, SetB LoadX Add Store, SetB LoadX Negate StoreX,
    SetB LoadX Negate Zero, SetB LoadX Negate NotZero, SetB LoadX Negate NotZero Jump,
    SetB LoadX Store, SetB LoadX Store Negate Store, SetB LoadX Store Load Minus Load,
    SetB LoadX Store Zero SetB SameB, SetB LoadX Store NotZero,
    SetB LoadX Store NotMinus Load Store, SetB LoadX Store Count SetB SameB,
    SetB LoadX Store Left NotMinus, SetB LoadX And Store, SetB LoadX And Zero, SetB LoadX NotMinus,
    SetB LoadX Count Right Store LoadX, SetB LoadX Link Store,
    SetB LoadX Multiply Store StoreQ Load, SetB LoadX Left NotMinus LoadX, SetB StoreX,
    SetB StoreX SetB LoadX, SetB StoreX Load Add Store, SetB StoreX Count,
    SetB StoreX Count Load Negate Minus, SetB StoreX Count Count SetB LoadX,
    SetB And Zero SameB Load, SetB Zero, SetB NotZero, SetB NotZero Store, SetB Minus SameB,
    SetB NotMinus, SetB SameB, SetB SameB SetB SameB, SetB SameB Load Add Store Negate,
    SetB SameB Load Store, SetB SameB Load And AToB LoadX, SetB SameB Store,
    SetB SameB Store Load Link Jump, SetB SameB Store And Store,
    SetB SameB NotMinus Link Store Load, SetB SameB Count, SetB SameB Link Load,
    SetB Count SetBX SameB, SetB Count LoadX, SetB Count LoadX Minus, SetB Count LoadX NotMinus,
    SetB Link, SetB LinkX SameB Load, SetB Left Load, SetB Left Load Right Store StoreQ,
    SetB Right Add Store Load Left, SetB ShiftX And Add SetB NotZero, SetB Yield,
    SetBX Left Store StoreQ Count,
    Add SetB Minus, Add SetB Minus LoadX, Add SetB SameB Store SetB SameB, Add Add, Add Add Store,
    Add Add Store Load Negate NotZero, Add Add Store Count Load Minus,
    Add Add Store CountB LoadX Add, Add Negate StoreX Load Store Count, Add Negate NotMinus,
    Add Store, Add Store SetB LoadX, Add Store SetB LoadX SetB StoreX,
    Add Store SetB LoadX SetB SameB, Add Store Add SetB Minus LoadX,
    Add Store Negate Plant ShiftX Unplant, Add Store Load, Add Store Load Add NotMinus,
    Add Store Count BToA Yield, Add Store Link SetB Yield, Add Store CountB LoadX Minus SetB,
    Add Zero, Add NotZero, Add NotZero SetB Load StoreX Count, Add NotZero Add NotZero,
    Add NotZero Add NotZero Load, Add NotZero Add NotZero NotMinus, Add NotZero Load,
    Add NotZero LoadX Negate Store, Add NotZero Minus LoadX, Add NotZero NotMinus SetB SameB,
    Add Minus, Add Minus Add, Add Minus Add Minus, Add Minus Add Minus Add Minus,
    Add Minus Add Minus Jump, Add Minus LoadX Link Store SetB, Add NotMinus, Add NotMinus Add Minus,
    Add NotMinus Add Minus Load NotZero, Add NotMinus Negate NotMinus, Add NotMinus Load SetB SameB,
    Add NotMinus StoreX Load Store, Add NotMinus And SetB SameB, Add NotMinus Count,
    Add SameB Negate Left Add Yield, Add SameB And Zero, Add Link Store, Add Link Yield,
    Add Left Negate Store SetB SameB, Add AToB LoadX, Add AToB LoadX Negate Zero,
    Add AToB LoadX Negate NotZero, Add AToB LoadX Store Load, Add Jump, Add Yield,
    Negate Add, Negate Store, Negate Store Load, Negate Store Count Negate, Negate StoreX,
    Negate Zero, Negate Zero Load And, Negate NotZero, Negate NotZero BToA CountB Minus,
    Negate Minus, Negate Minus Load, Negate Minus Load And Add NotMinus, Negate NotMinus,
    Negate NotMinus Load Add SameB,
    NegateX NotMinus LoadX Store Load,
    StoreQ Load Store Load SetB AddX, StoreQ Store,
    Load SetB AddX Link Store, Load SetB StoreX, Load SetB StoreX Count Load Minus, Load SetB SameB,
    Load SetB SameB Count NotZero, Load SetB Left, Load Add, Load Add Store,
    Load Add Store Add Store, Load Add Store Add Zero, Load Add Store Add NotZero,
    Load Add Store Negate, Load Add Store Negate Minus, Load Add Store Negate NotMinus,
    Load Add Store Load Link Store, Load Add Store Count Load Minus, Load Add NotZero,
    Load Add NotZero Load Add Store, Load Add NotZero Load Yield, Load Add NotZero Link,
    Load Add Minus, Load Add NotMinus, Load Add Count AToB LoadX, Load Add Left,
    Load Add Left Add Store Load, Load Add AToB Load NotZero, Load Add AToB LoadX,
    Load Add AToB LoadX Store Load, Load Negate, Load Negate SetB Minus SameB,
    Load Negate Add Negate NotMinus, Load Negate Store, Load Negate Store SetB LoadX SetBX,
    Load Negate Store Load NotZero Load, Load Negate Store Zero, Load Negate Store NotZero,
    Load Negate Zero, Load Negate NotZero, Load Negate NotZero SetB Load StoreX,
    Load Negate NotZero Load Add Store, Load Negate NotZero NotMinus, Load Negate Minus,
    Load Negate NotMinus, Load Negate NotMinus SetB Load SameB, Load Negate NotMinus Store,
    Load Negate NotMinus Count SetB SameB, Load Store, Load Store SetB Load,
    Load Store Negate Store, Load Store Negate Zero, Load Store Load,
    Load Store Load Negate NotZero, Load Store Load Store, Load Store Load Store Load,
    Load Store Load Store Store, Load Store Count, Load StoreX, Load StoreX Load Store Add,
    Load And, Load And Negate NotZero, Load And Store, Load And Zero Load,
    Load And NotZero Add NotZero, Load Zero, Load Zero Load Add Link, Load Zero Load Negate Zero,
    Load Zero Load Store, Load Zero Load Store Load Zero, Load Zero Link Load,
    Load Zero Link Load Zero, Load NotZero, Load NotZero SetB LoadX, Load NotZero Add,
    Load NotZero Add And Store Count, Load NotZero Add Zero, Load NotZero Load,
    Load NotZero Load SetB StoreX, Load NotZero Load NotZero, Load NotZero Load NotZero BToA,
    Load NotZero LoadX Left Right, Load NotZero And Store Add NotZero,
    Load NotZero NotMinus SetB LoadX And, Load NotZero Link Load, Load NotZero Link Load NotZero,
    Load NotZero Link Load Yield, Load NotZero BToA, Load Minus, Load Minus Negate NotZero Load And,
    Load Minus Load Add Store Negate, Load NotMinus, Load NotMinus Load Store Add NotZero,
    Load Count, Load Count Negate NotZero NotMinus, Load Link, Load Link Store, Load Link And Store,
    Load Link Jump, Load Multiply StoreQ Load Store Load, Load Multiply StoreQ Zero,
    Load Left And Add Add, Load Yield,
    LoadX SetB AddX StoreX Load, LoadX SetB NegateX StoreX SetB,
    LoadX SetB SameB AToB LoadX NotZero, LoadX Add Add Store SetB SameB, LoadX Add Store,
    LoadX Add NotZero, LoadX Negate NotZero, LoadX Store, LoadX Store SetB SameB,
    LoadX Store Load Negate Add StoreX, LoadX Store Load StoreX,
    LoadX Store LoadX Store LoadX Store, LoadX Store BToA Store Negate StoreX, LoadX And,
    LoadX Minus, LoadX NotMinus, LoadX NotMinus BToA SetB SameB, LoadX NotMinus ShowB Add AToB,
    LoadX Link Minus Link, LoadX Link Minus Link And Store,
    Store SetB LoadX, Store SetB LoadX Store LoadX Store, Store SetB SameB,
    Store SetB SameB SetB LoadX NotMinus, Store SetB SameB Load NotZero, Store Add Add Store Load,
    Store Add Store, Store Add Store Load Negate Minus, Store Add And,
    Store Add And NotZero Store Add, Store Add NotZero Load Negate, Store Negate NotZero,
    Store Negate NotZero Load NotZero, Store Negate Plant ShiftX Unplant, Store Load,
    Store Load SetB NotMinus, Store Load SetB SameB, Store Load SetB SameB SetB StoreX,
    Store Load Negate Minus Load, Store Load Store, Store Load Store Load Store,
    Store Load Store Store Load NotZero, Store Load Zero, Store Load Count Zero,
    Store Load Link SetB StoreX Count, Store Load Link Negate Store NotZero, Store Load Link Store,
    Store Load Multiply Right StoreQ, Store LoadX, Store LoadX SetB StoreX Load And,
    Store LoadX Store, Store LoadX Store LoadX Store, Store LoadX NotMinus Load,
    Store LoadX Count Add Count, Store Store, Store Store Load Store, Store And Store SetB Load,
    Store And Zero SetB Load Yield, Store NotZero Load SetB SameB, Store Count,
    Store Count Load Store, Store Link, Store Link SetB StoreQ, Store Link Load Negate NotZero,
    Store Multiply Store StoreQ, Store Left Yield,
    StoreX SetB SameB, StoreX Add Store Count Load Yield, StoreX Load, StoreX Load Add Minus Count,
    StoreX Load StoreX, StoreX Load Left Right StoreX, StoreX Count SetB Load Yield,
    StoreX Count Load Negate, StoreX CountB, StoreX CountB StoreX CountB StoreX CountB,
    And SetB SameB NotZero Store, And Add SetB SameB, And Add Store, And Add Store SetB Left Load,
    And Add Store LoadX Right, And NegateX And Zero LoadX And, And Store, And Store SetB SameB,
    And Store Load, And Store Count, And Zero, And Zero Load And, And Zero SameB, And NotZero,
    And NotZero SetB SameB, And Count, And Count Store, And Right Store SetB Load SameB,
    AndX Store LoadX SetB AndX Add,
    Zero SetB SameB, Zero Load, Zero SameB Load, Zero Count Count NegateX Add SetB,
    NotZero SetB LoadX SetB NegateX, NotZero SetB Count LoadX SetB SameB,
    NotZero Add Add Store CountB LoadX, NotZero Add Zero Load Yield, NotZero Add NotZero,
    NotZero Add NotZero Load NotZero, NotZero Load, NotZero Load Add NotMinus,
    NotZero LoadX CountX CountX, NotZero NotMinus, NotZero Count Store Add And,
    NotZero Count Store Add And Zero, NotZero Link SetB LoadX NotZero, NotZero Jump, NotZero Yield,
    Minus Load Add And Store, Minus LoadX, Minus AToB SameB, Minus Jump,
    NotMinus SetB StoreX Count Count SetB, NotMinus Load, NotMinus Load Store, NotMinus And,
    NotMinus Count SetB AddX NotMinus, NotMinus Count ShowB Add AToB, NotMinus Link,
    NotMinus Link Add NotZero Jump, NotMinus Jump,
    Count SetB, Count SetB AddX, Count SetB AddX Minus, Count SetB LoadX, Count SetB LoadX NotZero,
    Count SetB LoadX Yield, Count SetB SameB, Count SetB SameB Count, Count SetB Count Load Minus,
    Count Load, Count Load SetB Minus SameB, Count Load Add SetB Minus, Count Load Negate Zero,
    Count Load Negate NotZero, Count Load Negate NotZero SetB LoadX, Count Load Negate Minus,
    Count Load Minus, Count Load Minus LoadX SetB SameB, Count Load Minus Count Load Minus,
    Count Load Minus Jump, Count Load NotMinus, Count Load NotMinus SetB SameB, Count Count,
    Count Count Load SetB Minus SameB, Count Left Minus, Count Jump,
    Link SetB Load StoreX Load, Link SetB LoadX, Link SetB LoadX Zero, Link SetB LoadX Yield,
    Link SetB StoreX Count, Link Add Store SetB Left Store, Link Add NotZero Add Link,
    Link Add NotZero Add Link Yield, Link Negate NotZero Negate And NotMinus,
    Link Negate NotZero Store, Link Load, Link Load Add Store, Link Load Store,
    Link Load Store Yield, Link Load And Add Store, Link Load Zero, Link Load Zero Link Load,
    Link Load NotZero, Link Load NotZero Load SetB StoreX, Link Load Minus Count SetB,
    Link Load NotMinus, Link Load Yield, Link Store, Link Store SetB, Link Store SetB Add NotMinus,
    Link Store SetB NotZero, Link Store Load Zero Load NotZero, Link Left SetB SetBX AddX Store,
    Link Jump,
    LinkX SameB,
    Multiply StoreQ Load Store, Multiply StoreQ Load Store Load, Multiply Store StoreQ Load,
    Multiply Left, Multiply Right StoreQ,
    Left Store, Left And, Left And Add Store Load, Left And NotMinus NotZero Left And, Left Minus,
    Left Minus SetB SameB Link Load, Left NotMinus, Left NotMinus Count, Left Yield,
    Right And, Right And Negate And Multiply Left, Right Divide Right,
    BToA Yield,
    AToB Load, AToB Load Add Store BToA, AToB Load Store CountB LoadX Add, AToB Load Minus SameB,
    AToB Load NotMinus, AToB Load NotMinus SameB, AToB LoadX, AToB SameB,
    CountB LoadX,
    Plant AddX Unplant, Plant StoreX Unplant Count, Plant StoreX Unplant Plant CountX Unplant,
    Plant ShiftX Unplant, Plant ShiftX Unplant StoreQ, Plant ShiftX Unplant And Store Load,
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

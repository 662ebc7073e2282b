//! Which subroutine calls are in progress.
//!
//! The 903 has no stack. `11 LINK` and `8 LINK+1` make a call, and `0 LINK` and `/8 1` return from it.
//! So the code is followed *forwards* from S, over any calls, to the first return. The link that it
//! uses says where the call was made, and the search goes on from there.

mod aleph;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::Symbols;
use super::symbols::operand;
use crate::machine::Machine;
use crate::word::{Address, Instruction};

/// A modified jump to an address below this is a return. Any other goes into a table of jumps.
const FURTHEST_EXIT: u16 = 32;

/// The most words of parameters that may follow a call.
const LONGEST_PARAMETERS: u16 = 300;

/// How many words before S the order that loaded B is sought.
const FURTHEST_LOAD: i32 = 64;

/// How many calls deep a search or a list may go.
const DEEPEST: usize = 200;

/// A call that has yet to return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Call {
    /// The subroutine's link, or the start of the ALEPH rule.
    pub routine: Address,
    /// The first word of the call.
    pub from: Address,
}

impl Call {
    /// As in `ADD, called from 10 (LOOP)`, with a line of source if one is known.
    pub fn describe(self, symbols: &Symbols) -> String {
        let from = symbols.place(self.from);
        let line = symbols.lowl_line(self.from);
        let line = line.map_or(String::new(), |line| format!(", {}", line.reference()));
        format!("{}, called from {from}{line}", self.name(symbols))
    }

    pub fn name(self, symbols: &Symbols) -> String {
        let rule = symbols.rule_starting(moved(self.routine, 1));
        let name = rule.map(str::to_owned).or(symbols.name(self.routine));
        name.unwrap_or_else(|| self.routine.to_string())
    }
}

/// The calls in progress, innermost first.
pub(crate) fn in_progress(machine: &Machine, symbols: &Symbols) -> Vec<Call> {
    let mut search = Search {
        machine,
        symbols,
        exits: BTreeMap::new(),
    };
    let (mut calls, mut place) = (Vec::new(), search.start());
    let mut stack = aleph::Stack::of(machine, symbols);
    while calls.len() < DEEPEST {
        // A link holds only one call, so to meet one twice is to be going round in a circle.
        let linked = search.enclosing_call(place);
        let linked = linked.filter(|call| !calls.contains(call));
        let Some(call) = linked.or_else(|| stack.as_mut()?.enclosing_call(place.address)) else {
            break;
        };
        calls.push(call);
        place = Place::at(call.from);
    }
    calls
}

/// An instruction, and the word that B was loaded from on the way to it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    address: Address,
    b_from: Option<Address>,
}

impl Place {
    fn at(address: Address) -> Place {
        let b_from = None;
        Place { address, b_from }
    }
}

/// Where the work is being done: at S, or at the step of threaded code that is being obeyed.
pub(crate) fn present_place(machine: &Machine, symbols: &Symbols) -> Address {
    let step = aleph::step_in_hand(machine, symbols);
    step.filter(|_| symbols.lowl_line(machine.s()).is_none())
        .unwrap_or(machine.s())
}

/// A jump to so many words past the address that a link holds.
#[derive(Clone, Copy)]
struct Return {
    link: Address,
    exit: u16,
}

struct Search<'a> {
    machine: &'a Machine,
    symbols: &'a Symbols,
    /// The exits of each subroutine that has been looked at, by its entry.
    exits: BTreeMap<Address, BTreeSet<u16>>,
}

/// The address so many words on, or back.
fn moved(address: Address, by: i32) -> Address {
    Address::new((i32::from(address.get()) + by) as u16)
}

impl Search<'_> {
    fn order(&self, address: Address) -> Option<Instruction> {
        self.machine.read(address).map(Instruction::from)
    }

    /// The operand of the order at `address`, if that has this function and is not modified.
    fn operand_of(&self, function: u8, address: Address) -> Option<Address> {
        let order = self.order(address)?;
        (order.function() == function && !order.modified()).then(|| operand(address, order))
    }

    /// The link and the entry of the subroutine that the two words at `address` call.
    fn callee(&self, address: Address) -> Option<(Address, Address)> {
        let link = self.operand_of(11, address)?;
        Some((link, self.operand_of(8, moved(address, 1))?))
    }

    /// Where the machine is. Half way through a call or a return, that is where it began.
    fn start(&self) -> Place {
        let s = self.machine.s();
        if self.callee(moved(s, -1)).is_some() {
            return Place::at(moved(s, -1));
        }
        let mut loads = (1..=FURTHEST_LOAD).filter_map(|back| self.operand_of(0, moved(s, -back)));
        Place {
            address: s,
            b_from: loads.find(|&word| self.machine.read(word) == Some(self.machine.b())),
        }
    }

    fn enclosing_call(&mut self, place: Place) -> Option<Call> {
        let returns = self.returns(place, 0);
        returns.iter().find_map(|way| self.call_behind(way.link))
    }

    /// The call that a link points at. A subroutine with parameters moves its link on over them.
    fn call_behind(&self, link: Address) -> Option<Call> {
        let held = Address::new(self.machine.read(link)?.bits().try_into().ok()?);
        let mut earlier = (1..=LONGEST_PARAMETERS.min(held.get())).map(|back| {
            let from = moved(held, -i32::from(back));
            let (routine, _) = self.callee(from)?;
            (back == 1 || routine == link).then_some(Call { routine, from })
        });
        earlier.find_map(|call| call)
    }

    /// Every return that can be reached from `start`, nearest first.
    fn returns(&mut self, start: Place, depth: usize) -> Vec<Return> {
        let (mut seen, mut waiting) = (BTreeSet::new(), VecDeque::from([start]));
        let mut returns = Vec::new();
        while let Some(place @ Place { address, b_from }) = waiting.pop_front() {
            let is_code = !self.symbols.is_constant(address) && seen.insert(place);
            let Some(order) = self.order(address).filter(|_| is_code) else {
                continue;
            };
            if let Some(callee) = self.callee(address) {
                let after = self.after_call(address, callee, depth);
                waiting.extend(after.into_iter().map(Place::at));
                continue;
            }
            let (named, exit) = (operand(address, order), order.address());
            let mut b_next = b_from;
            match (order.function(), order.modified()) {
                (0, modified) => b_next = Some(named).filter(|_| !modified),
                (5, false) if named == self.machine.level().b_location() => b_next = None,
                (7..=9, false) => waiting.push_back(Place {
                    address: named,
                    b_from,
                }),
                (7..=9, true) if exit < FURTHEST_EXIT => {
                    returns.extend(b_from.map(|link| Return { link, exit }));
                }
                (7..=9, true) => waiting.extend(self.table_of_jumps(named)),
                _ => {}
            }
            if order.function() != 8 {
                waiting.push_back(Place {
                    address: moved(address, 1),
                    b_from: b_next,
                });
            }
        }
        returns
    }

    fn table_of_jumps(&self, table: Address) -> Vec<Place> {
        let words = (0..LONGEST_PARAMETERS).map(|entry| moved(table, entry.into()));
        let targets = words.map_while(|address| self.operand_of(8, address));
        targets.map(Place::at).collect()
    }

    /// The words to which the call at `address` can return.
    fn after_call(
        &mut self,
        address: Address,
        (link, entry): (Address, Address),
        depth: usize,
    ) -> Vec<Address> {
        if Some(link) == self.symbols.only("ACALL") {
            // A jump to a recursive rule follows, and then perhaps a jump for its failure.
            let is_two_way = self.operand_of(8, moved(address, 3)).is_some();
            let last = if is_two_way { 4 } else { 3 };
            return (3..=last).map(|on| moved(address, on)).collect();
        }
        if !self.exits.contains_key(&entry) && depth < DEEPEST {
            self.exits.insert(entry, BTreeSet::new());
            let returns = self.returns(Place::at(entry), depth + 1);
            let exits = returns.iter().map(|way| way.exit).collect();
            self.exits.insert(entry, exits);
        }
        let past_parameters = |exit: &u16| {
            let mut words =
                (0..LONGEST_PARAMETERS).map(|on| moved(address, i32::from(1 + exit + on)));
            words.find(|&word| !self.is_parameter(word))
        };
        let exits = self.exits.get(&entry).into_iter().flatten();
        exits.filter_map(past_parameters).collect()
    }

    /// A constant with a label is no parameter: it may well be the link of the next subroutine.
    fn is_parameter(&self, word: Address) -> bool {
        self.symbols.is_constant(word) && self.symbols.label(word).is_none()
    }
}

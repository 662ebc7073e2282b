//! A copy of the data graph, read from the store. `aleph/ambitg/graph.ale` has the layout.

use std::collections::BTreeMap;
use std::fmt;

use super::store::{List, Stack};
use crate::machine::Machine;

/// A node, which is known by its address in the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Node(pub(super) i32);

/// The internal subname.
impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "&{}", self.0)
    }
}

/// The positions of built-in types in the stack `types`.
const INTEGER: usize = 7;
const TYPE: usize = 8;
const RULE: usize = 9;

/// The difference between the addresses of neighbouring type nodes.
const TYPE_NODE_SIZE: i32 = 4;

/// A block of the stack `types`.
#[derive(Debug)]
struct Type {
    preset: i32,
    room: i32,
    node: Node,
    first: i32,
    last: i32,
    located: i32,
    defined: i32,
    stride: i32,
}

/// The position of `rule start`, which is the last of the built-in rules.
const START: i32 = 5;

/// Whether a rule is one of those that the system obeys in calling a function or returning from one.
pub(super) fn is_call_or_return(machine: &Machine, rule: Node) -> bool {
    let rules = List::read(machine, Stack::Types).and_then(|types| types.blocks().nth(RULE));
    rules.is_some_and(|[_, _, room, _, _, first, _, _, _]| rule.0 < first + START * room)
}

/// The nodes, links and names of a run, as they were at one moment.
#[derive(Debug)]
pub(crate) struct Graph {
    /// In order of address.
    types: Vec<Type>,
    integer: Node,
    /// The destinations of all the links, from the address `origin` on.
    links: Vec<i32>,
    origin: i32,
    subnames: BTreeMap<Node, String>,
    /// The nodes that have subnames, in the order in which they were given them.
    named: Vec<Node>,
}

impl Graph {
    /// The graph in the store of a machine that is running AMBIT/G, if it has one yet.
    pub(crate) fn read(machine: &Machine) -> Option<Graph> {
        let mut types = Vec::new();
        for (position, block) in List::read(machine, Stack::Types)?.blocks().enumerate() {
            let [preset, _, room, _, node, first, last, located, defined] = block;
            types.push(Type {
                preset,
                room,
                node: Node(node),
                first,
                last,
                located,
                defined: defined.min(room),
                stride: match position {
                    TYPE => TYPE_NODE_SIZE,
                    _ => room.max(1),
                },
            });
        }
        let rule = types.get(RULE)?;
        let (origin, integer) = (rule.first - rule.room, types[INTEGER].node);
        types.sort_by_key(|kind| kind.first);

        let spellings = List::read(machine, Stack::Spellings)?;
        let (mut subnames, mut named) = (BTreeMap::new(), Vec::new());
        for [node, spelling, _, _] in List::read(machine, Stack::Names)?.blocks() {
            subnames.insert(Node(node), spellings.string(spelling)?);
            named.push(Node(node));
        }
        let graph = Graph {
            types,
            integer,
            links: List::read(machine, Stack::Graph)?.values(),
            origin,
            subnames,
            named,
        };
        // The first thing that the interpreter does is to set this link.
        let rule = graph.follow(graph.find("circle", "r")?, "value")?;
        (!graph.is(rule, "undef", "undef")).then_some(graph)
    }

    fn type_of(&self, node: Node) -> Option<&Type> {
        let after = self.types.partition_point(|kind| kind.first <= node.0);
        self.types[..after]
            .last()
            .filter(|kind| node.0 <= kind.last)
    }

    fn type_called(&self, name: &str) -> Option<&Type> {
        let is_it = |kind: &&Type| self.subnames.get(&kind.node).is_some_and(|n| n == name);
        self.types.iter().find(is_it)
    }

    pub(crate) fn type_name(&self, node: Node) -> &str {
        let name = self.type_of(node).map(|kind| self.subnames.get(&kind.node));
        name.flatten().map_or("?", String::as_str)
    }

    /// The subname, or else the internal subname.
    pub(crate) fn subname(&self, node: Node) -> String {
        match self.subnames.get(&node) {
            Some(name) => name.clone(),
            None if self.type_of(node).is_some_and(|t| t.node == self.integer) => {
                node.0.to_string()
            }
            None => node.to_string(),
        }
    }

    pub(crate) fn full_name(&self, node: Node) -> String {
        format!("{} {}", self.type_name(node), self.subname(node))
    }

    /// The name of a link as the debugger types it: one of type `link` loses its type.
    pub(crate) fn link_name(&self, name: Node) -> String {
        match self.type_name(name) {
            "link" => self.subname(name),
            _ => self.full_name(name),
        }
    }

    /// Whether the node has this type and subname.
    pub(crate) fn is(&self, node: Node, type_name: &str, subname: &str) -> bool {
        self.type_name(node) == type_name && self.subnames.get(&node).is_some_and(|n| n == subname)
    }

    pub(crate) fn is_named(&self, node: Node) -> bool {
        self.subnames.contains_key(&node)
    }

    /// Whether the node's type can have no links.
    pub(crate) fn is_terminal(&self, node: Node) -> bool {
        self.type_of(node).is_none_or(|kind| kind.room == 0)
    }

    pub(crate) fn is_built_in(&self, node: Node) -> bool {
        self.type_of(node)
            .is_some_and(|kind| (node.0 - kind.first) / kind.stride < kind.preset)
    }

    /// The nodes that have subnames, in the order in which they were given them.
    pub(crate) fn named(&self) -> impl Iterator<Item = Node> + '_ {
        self.named.iter().copied()
    }

    /// The nodes of a type that have been located.
    pub(crate) fn located(&self, type_name: &str) -> impl Iterator<Item = Node> + '_ {
        let kind = self.type_called(type_name).into_iter();
        kind.flat_map(|kind| (0..kind.located).map(|n| Node(kind.first + n * kind.stride)))
    }

    /// The node of a type that has this subname, or internal subname.
    pub(crate) fn find(&self, type_name: &str, subname: &str) -> Option<Node> {
        self.located(type_name)
            .find(|&node| self.subname(node) == subname || node.to_string() == subname)
    }

    /// The name and destination of each of a node's true links, in order.
    pub(crate) fn links(&self, node: Node) -> impl Iterator<Item = (Node, Node)> + '_ {
        let word = |address: i32| {
            let index = usize::try_from(address - self.origin).ok()?;
            self.links.get(index).copied().map(Node)
        };
        self.type_of(node).into_iter().flat_map(move |kind| {
            let names = kind.first - kind.room;
            (0..kind.defined).map_while(move |place| word(names + place).zip(word(node.0 + place)))
        })
    }

    /// The destination of the link that `link NAME` names.
    pub(crate) fn follow(&self, node: Node, name: &str) -> Option<Node> {
        let link = self.links(node).find(|link| self.is(link.0, "link", name));
        link.map(|(_, destination)| destination)
    }

    /// The members of a list of nodes of one type, joined by `next`, that ends at the type's `end`.
    /// A list that goes astray ends there, and a circle is gone round once.
    pub(crate) fn list(&self, first: Option<Node>, type_name: &str) -> Vec<Node> {
        let mut seen = std::collections::BTreeSet::new();
        std::iter::successors(first, |&node| self.follow(node, "next"))
            .take_while(|&node| self.type_name(node) == type_name)
            .take_while(|&node| !self.is(node, type_name, "end") && seen.insert(node))
            .collect()
    }
}

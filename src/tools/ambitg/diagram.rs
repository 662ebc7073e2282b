//! What a picture shows, without saying where.

use crate::systems::ambitg::{Graph, Node};

#[derive(Clone, Debug, Default)]
pub(super) struct Diagram {
    pub title: String,
    /// Says what has been left out, if anything has.
    pub cut: Option<String>,
    pub figures: Vec<Figure>,
    /// The earlier a wire, the harder the layout tries to make it run from left to right.
    pub wires: Vec<Wire>,
    /// For the picture of a rule, which is drawn in a box: the rule's exits.
    pub exits: Vec<Row>,
}

#[derive(Clone, Debug)]
pub(super) enum Figure {
    Card(Card),
    Junction(Junction),
}

/// A box, with a row below its label for each link or exit that leaves it.
#[derive(Clone, Debug)]
pub(super) struct Card {
    pub label: Label,
    pub rows: Vec<Row>,
    /// Whether it is drawn in grey, as a node that can no longer be reached.
    pub is_faded: bool,
}

/// The writing in a box, and the kind of box. A dummy's may be empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Label {
    pub type_name: String,
    pub subname: String,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Node,
    Dummy,
    Rule,
    /// A rounded box, which stands for something drawn elsewhere or not at all.
    Reference,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub name: String,
    pub end: End,
    pub line: Line,
}

/// Where a row's link leads.
#[derive(Clone, Debug)]
pub(super) enum End {
    /// To `undef undef`.
    Nowhere,
    /// To a small box beside the row.
    Beside(Label),
    /// Along one of the diagram's wires.
    Wire,
}

/// The middle of an arrow in a rule: its name, and where it forks.
#[derive(Clone, Debug)]
pub(super) struct Junction {
    /// Empty if the arrow has a spur.
    pub name: String,
    pub tails: usize,
    pub heads: usize,
    pub line: Line,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Line {
    /// A link of the data, a frame link, or a flow line.
    Single,
    /// A test link.
    Dashed,
    /// A modify link, or a link of the data that has just been swung.
    Double,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wire {
    pub from: Port,
    pub to: Port,
    pub line: Line,
}

/// Where a wire meets the figure that has this index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Port(pub usize, pub Socket);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Socket {
    /// Anywhere on the outline of a card that has no rows.
    Outline,
    /// The side of a card at which links arrive. Wires may join on their way there.
    Entry,
    Row(usize),
    Tail(usize),
    Head(usize),
    Spur,
}

impl Label {
    pub(super) fn of(graph: &Graph, node: Node, shape: Shape) -> Label {
        Label {
            type_name: graph.type_name(node).to_owned(),
            subname: graph.subname(node),
            shape,
        }
    }
}

impl Figure {
    pub(super) fn card(label: Label, rows: Vec<Row>) -> Figure {
        Figure::Card(Card {
            label,
            rows,
            is_faded: false,
        })
    }
}

impl Wire {
    /// Whether it ends in an arrowhead, which it does at any box.
    pub(super) fn has_head(&self) -> bool {
        matches!(self.to.1, Socket::Outline | Socket::Entry)
    }
}

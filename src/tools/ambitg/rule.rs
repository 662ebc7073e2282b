//! The picture of one rule, from its linkreps and noderep boxes.

use std::collections::BTreeMap;

use super::diagram::{Diagram, Figure, Junction, Label, Line, Port, Shape, Socket, Wire};
use super::flow;
use crate::systems::ambitg::{Graph, Node};

/// A linkrep. Its tails, spur and heads are boxes: nodes of type `noderep`.
struct Arrow {
    tails: Vec<Node>,
    spur: Node,
    heads: Vec<Node>,
    line: Line,
}

impl Arrow {
    fn read(graph: &Graph, link: Node) -> Option<Arrow> {
        let ends = |name| {
            let diamonds = graph.list(graph.follow(link, name), "diamond").into_iter();
            diamonds.filter_map(|d| graph.follow(d, "value")).collect()
        };
        let mode = graph.follow(link, "mode")?;
        Some(Arrow {
            tails: ends("org"),
            spur: graph.follow(link, "name")?,
            heads: ends("dest"),
            line: match graph.subname(mode).as_str() {
                "test" => Line::Dashed,
                "modify" => Line::Double,
                _ => Line::Single,
            },
        })
    }

    fn ends(&self) -> impl Iterator<Item = Node> + '_ {
        self.tails.iter().chain(&self.heads).copied()
    }
}

/// The node that a box is fixed to. A dummy has none.
fn fixed_node(graph: &Graph, noderep: Node) -> Option<Node> {
    let variability = graph.follow(noderep, "variability")?;
    let is_fixed = graph.is(variability, "flag", "fixed");
    graph.follow(noderep, "rep").filter(|_| is_fixed)
}

pub(super) fn diagram(graph: &Graph, rule: Node, size: usize) -> Diagram {
    let links = graph.list(graph.follow(rule, "contents"), "linkrep");
    let mut arrows: Vec<Arrow> = links
        .iter()
        .filter_map(|&l| Arrow::read(graph, l))
        .collect();
    // The frame sets the layout, since it is the picture of the data before the rule is obeyed.
    arrows.sort_by_key(|arrow| arrow.line);

    let mut drawing = Drawing::new(graph, &arrows);
    arrows.retain(|arrow| !drawing.take_as_type(arrow));
    let mut ends = 0;
    let fits = |arrow: &&Arrow| {
        ends += arrow.ends().count().max(2);
        ends <= 2 * size
    };
    let shown: Vec<&Arrow> = arrows.iter().take_while(fits).collect();
    shown.iter().for_each(|arrow| drawing.add(arrow));
    let (shown, all) = (shown.len(), arrows.len());
    Diagram {
        title: graph.subname(rule),
        cut: (shown < all).then(|| format!("cut: only {shown} of the {all} links are drawn")),
        exits: flow::exits(graph, rule),
        ..drawing.diagram
    }
}

struct Drawing<'a> {
    graph: &'a Graph,
    diagram: Diagram,
    /// How many tails and heads each box has.
    ends: BTreeMap<Node, usize>,
    /// What is written in a dummy whose type is given.
    types: BTreeMap<Node, String>,
    figures: BTreeMap<Node, usize>,
}

impl<'a> Drawing<'a> {
    fn new(graph: &'a Graph, arrows: &[Arrow]) -> Drawing<'a> {
        let mut ends = BTreeMap::new();
        for noderep in arrows.iter().flat_map(Arrow::ends) {
            *ends.entry(noderep).or_default() += 1;
        }
        Drawing {
            graph,
            diagram: Diagram::default(),
            ends,
            types: BTreeMap::new(),
            figures: BTreeMap::new(),
        }
    }

    /// The name to write by an arrow, unless it needs a spur to a box.
    fn written_name(&self, arrow: &Arrow) -> Option<String> {
        let name = fixed_node(self.graph, arrow.spur)?;
        let is_label = self.graph.type_name(name) == "link" && !self.ends.contains_key(&arrow.spur);
        is_label.then(|| self.graph.subname(name))
    }

    /// Writes a type in a dummy in place of the arrow, if all that the arrow does is to give that.
    fn take_as_type(&mut self, arrow: &Arrow) -> bool {
        let (&[dummy], &[head]) = (&arrow.tails[..], &arrow.heads[..]) else {
            return false;
        };
        let Some(given) = fixed_node(self.graph, head) else {
            return false;
        };
        let is_plain = arrow.line != Line::Double
            && self.written_name(arrow).is_some_and(|name| name == "type")
            && self.graph.type_name(given) == "type"
            && self.ends.get(&head) == Some(&1)
            && self.ends.get(&dummy) > Some(&1)
            && fixed_node(self.graph, dummy).is_none()
            && !self.types.contains_key(&dummy);
        if is_plain {
            let mark = if arrow.line == Line::Dashed { "?" } else { "" };
            self.types.insert(dummy, self.graph.subname(given) + mark);
        }
        is_plain
    }

    /// The outline of a box, which is drawn now if it has not been before.
    fn port(&mut self, noderep: Node) -> Port {
        let figure = self.figures.entry(noderep).or_insert_with(|| {
            let label = match fixed_node(self.graph, noderep) {
                Some(node) => Label::of(self.graph, node, Shape::Node),
                None => Label {
                    type_name: self.types.get(&noderep).cloned().unwrap_or_default(),
                    subname: String::new(),
                    shape: Shape::Dummy,
                },
            };
            self.diagram.figures.push(Figure::card(label, Vec::new()));
            self.diagram.figures.len() - 1
        });
        Port(*figure, Socket::Outline)
    }

    fn add(&mut self, arrow: &Arrow) {
        let name = self.written_name(arrow);
        let (junction, line) = (self.diagram.figures.len(), arrow.line);
        self.diagram.figures.push(Figure::Junction(Junction {
            name: name.clone().unwrap_or_default(),
            tails: arrow.tails.len(),
            heads: arrow.heads.len(),
            line,
        }));
        for (n, &tail) in arrow.tails.iter().enumerate() {
            let (from, to) = (self.port(tail), Port(junction, Socket::Tail(n)));
            self.diagram.wires.push(Wire { from, to, line });
        }
        for (n, &head) in arrow.heads.iter().enumerate() {
            let (from, to) = (Port(junction, Socket::Head(n)), self.port(head));
            self.diagram.wires.push(Wire { from, to, line });
        }
        if name.is_none() {
            let (from, to) = (self.port(arrow.spur), Port(junction, Socket::Spur));
            let line = Line::Single;
            self.diagram.wires.push(Wire { from, to, line });
        }
    }
}

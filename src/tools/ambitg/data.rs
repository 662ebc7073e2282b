//! The data graph, at one moment or as a series of frames.

use std::collections::{BTreeMap, BTreeSet};

use super::diagram::{Card, Diagram, End, Figure, Label, Line, Port, Row, Shape, Socket, Wire};
use super::{Easel, Format, Picture};
use crate::systems::ambitg::{Graph, Node, Step};

/// A named node with no wires of its own, such as `nil`, is written beside each link to it if there
/// are ever this many. The wires would hide the shape of the rest.
const CROWD: usize = 4;

/// The nodes from which a picture of the data is drawn.
#[derive(Clone, Debug, Default)]
pub(crate) struct Roots {
    /// Each is a type, with a subname or else standing for all the type's located nodes.
    chosen: Vec<(String, Option<String>)>,
}

impl Roots {
    /// Each name is `TYPE SUBNAME`, `TYPE &ADDRESS` or just `TYPE`. If there are none, the roots are
    /// the nodes that the user has named, but for terminals and rules.
    pub(crate) fn new(names: &[String]) -> Roots {
        let parse = |name: &String| match name.trim().split_once(' ') {
            Some((type_name, subname)) => (type_name.into(), Some(subname.trim().into())),
            None => (name.trim().into(), None),
        };
        let chosen = names.iter().map(parse).collect();
        Roots { chosen }
    }

    /// The names that stand for no node of the graph.
    pub(crate) fn unknown(&self, graph: &Graph) -> Vec<String> {
        let unknown = self.chosen.iter().filter(|c| nodes(graph, c).is_empty());
        unknown
            .map(|(type_name, subname)| match subname {
                Some(subname) => format!("{type_name} {subname}"),
                None => type_name.clone(),
            })
            .collect()
    }

    fn find(&self, graph: &Graph) -> Vec<Node> {
        if self.chosen.is_empty() {
            let is_data = |&node: &Node| {
                !graph.is_built_in(node)
                    && !graph.is_terminal(node)
                    && graph.type_name(node) != "rule"
            };
            return graph.named().filter(is_data).collect();
        }
        self.chosen.iter().flat_map(|c| nodes(graph, c)).collect()
    }
}

fn nodes(graph: &Graph, (type_name, subname): &(String, Option<String>)) -> Vec<Node> {
    match subname {
        Some(subname) => graph.find(type_name, subname).into_iter().collect(),
        None => graph.located(type_name).collect(),
    }
}

/// The data as it was at a series of moments. It is drawn when they have all been recorded, so that
/// each node can have the same place in every frame.
#[derive(Debug)]
pub(crate) struct Film {
    roots: Roots,
    size: usize,
    /// The nodes that have boxes of their own, in the order in which they were met.
    cast: Vec<Node>,
    frames: Vec<Frame>,
}

#[derive(Debug)]
struct Frame {
    title: String,
    /// For each of the cast so far.
    nodes: Vec<Sighting>,
    /// How many nodes could be reached, and how many of those are not in the cast.
    reachable: usize,
    left_out: usize,
}

#[derive(Debug)]
struct Sighting {
    label: Label,
    is_named: bool,
    is_reachable: bool,
    links: Vec<Link>,
}

#[derive(Debug)]
struct Link {
    name: String,
    destination: Node,
    /// How the destination is shown if no wire goes to it; nothing for `undef undef`.
    label: Option<Label>,
}

impl Film {
    /// A film with no frames yet, of at most `size` nodes.
    pub(crate) fn new(roots: Roots, size: usize) -> Film {
        Film {
            roots,
            size,
            cast: Vec::new(),
            frames: Vec::new(),
        }
    }

    pub(super) fn still(graph: &Graph, roots: &Roots, size: usize) -> Diagram {
        let mut film = Film::new(roots.clone(), size);
        film.add_frame(graph, "data".to_owned());
        film.diagrams().pop().unwrap_or_default()
    }

    /// How many frames have been recorded.
    pub(crate) fn len(&self) -> usize {
        self.frames.len()
    }

    /// Adds a frame that shows the graph as a step has left it.
    pub(crate) fn record(&mut self, graph: &Graph, step: Step) {
        let verb = if step.succeeded {
            "succeeded"
        } else {
            "failed"
        };
        let title = format!("{}: {} {verb}", step.number, graph.full_name(step.rule));
        self.add_frame(graph, title);
    }

    /// The frames in order, each drawn when it is asked for. A link that has changed since the frame
    /// before is a double line.
    pub(crate) fn pictures(&self, format: Format) -> impl Iterator<Item = Picture> + use<> {
        let diagrams = self.diagrams();
        let mut easel = Easel::new(&diagrams, format);
        diagrams.into_iter().map(move |frame| easel.draw(&frame))
    }

    fn add_frame(&mut self, graph: &Graph, title: String) {
        let reachable = reach(graph, self.roots.find(graph));
        let mut cast: BTreeSet<Node> = self.cast.iter().copied().collect();
        for &node in &reachable {
            if self.cast.len() < self.size && cast.insert(node) {
                self.cast.push(node);
            }
        }
        let reachable: BTreeSet<Node> = reachable.into_iter().collect();
        let sighting = |&node: &Node| Sighting {
            label: Label::of(graph, node, Shape::Node),
            is_named: graph.is_named(node),
            is_reachable: reachable.contains(&node),
            links: graph.links(node).map(|l| Link::new(graph, l)).collect(),
        };
        self.frames.push(Frame {
            title,
            nodes: self.cast.iter().map(sighting).collect(),
            reachable: reachable.len(),
            left_out: reachable.difference(&cast).count(),
        });
    }

    /// The figure for each node that wires go to.
    fn wired(&self) -> BTreeMap<Node, usize> {
        let mut figures: BTreeMap<Node, usize> = self.cast.iter().copied().zip(0..).collect();
        let mut crowded = BTreeSet::new();
        let mut leading_on = BTreeSet::new();
        for frame in &self.frames {
            let mut arrivals = vec![0; frame.nodes.len()];
            for (from, node) in frame.nodes.iter().enumerate() {
                let ends = node
                    .links
                    .iter()
                    .filter_map(|l| figures.get(&l.destination));
                for &to in ends.filter(|&&to| to != from && to < frame.nodes.len()) {
                    leading_on.insert(from);
                    arrivals[to] += 1;
                    if arrivals[to] >= CROWD && frame.nodes[to].is_named {
                        crowded.insert(to);
                    }
                }
            }
        }
        figures.retain(|_, figure| !crowded.contains(figure) || leading_on.contains(figure));
        figures
    }

    fn diagrams(&self) -> Vec<Diagram> {
        let wired = self.wired();
        let before = std::iter::once(None).chain(self.frames.iter().map(Some));
        let pairs = self.frames.iter().zip(before);
        pairs.map(|(f, before)| f.diagram(before, &wired)).collect()
    }
}

impl Link {
    fn new(graph: &Graph, (name, destination): (Node, Node)) -> Link {
        let shape = match graph.is_terminal(destination) {
            true => Shape::Node,
            false => Shape::Reference,
        };
        let is_defined = !graph.is(destination, "undef", "undef");
        Link {
            name: graph.link_name(name),
            destination,
            label: is_defined.then(|| Label::of(graph, destination, shape)),
        }
    }
}

impl Frame {
    fn diagram(&self, before: Option<&Frame>, wired: &BTreeMap<Node, usize>) -> Diagram {
        let mut diagram = Diagram {
            title: self.title.clone(),
            cut: (self.left_out > 0).then(|| {
                let (shown, all) = (self.reachable - self.left_out, self.reachable);
                format!("cut: only {shown} of the {all} nodes that can be reached are drawn")
            }),
            ..Diagram::default()
        };
        for (from, node) in self.nodes.iter().enumerate() {
            let mut rows = Vec::new();
            for (place, link) in node.links.iter().enumerate() {
                let old = before.and_then(|frame| frame.nodes.get(from)?.links.get(place));
                let line = match old.is_some_and(|old| old.destination != link.destination) {
                    true => Line::Double,
                    false => Line::Single,
                };
                let figure = wired.get(&link.destination);
                let end = match (figure.filter(|&&to| to < self.nodes.len()), &link.label) {
                    (_, None) => End::Nowhere,
                    (None, Some(label)) => End::Beside(label.clone()),
                    (Some(&to), Some(_)) => {
                        let (from, to) = (Port(from, Socket::Row(place)), Port(to, Socket::Entry));
                        diagram.wires.push(Wire { from, to, line });
                        End::Wire
                    }
                };
                let name = link.name.clone();
                rows.push(Row { name, end, line });
            }
            diagram.figures.push(Figure::Card(Card {
                label: node.label.clone(),
                rows,
                is_faded: !node.is_reachable,
            }));
        }
        diagram
    }
}

/// The roots and the non-terminals that can be reached from them, nearest first. The way does not
/// lead into a rule, a free list or one of the system's own named nodes, unless a root is such.
fn reach(graph: &Graph, roots: Vec<Node>) -> Vec<Node> {
    let mut barred = BTreeSet::new();
    for type_name in ["pipe", "cell", "charconn"] {
        let free = graph.find(type_name, "free");
        if free.is_some_and(|free| !roots.contains(&free)) {
            barred.extend(graph.list(free, type_name));
        }
    }
    let enters_rules = roots.iter().any(|&root| graph.type_name(root) == "rule");
    let is_open = |node: Node| {
        let is_systems = graph.is_built_in(node) && graph.is_named(node);
        let is_rule = graph.type_name(node) == "rule" && !enters_rules;
        !(graph.is_terminal(node) || is_systems || is_rule || barred.contains(&node))
    };

    let mut seen = BTreeSet::new();
    let mut found: Vec<Node> = roots.iter().copied().filter(|&n| seen.insert(n)).collect();
    let mut next = 0;
    while let Some(&node) = found.get(next) {
        let ends = graph.links(node).map(|(_, destination)| destination);
        found.extend(ends.filter(|&end| is_open(end) && seen.insert(end)));
        next += 1;
    }
    found
}

//! A layout that serves for one diagram, or for all the frames of a film.

use std::collections::{BTreeMap, BTreeSet};

use super::diagram::{Card, Diagram, Figure, Port, Shape, Socket, Wire};
use super::geometry::{Direction, Outline, Point, Size, text_width};
use super::place::place;
use super::route::{CLEARANCE, Net, Route, Router, Terminal};

/// The price of a link's leaving its node on the left.
const BACKWARDS: u32 = 60;

pub(super) struct Sheet {
    pub size: Size,
    /// The width of the longest title or note.
    pub caption_width: i32,
    /// For each figure, its top left corner and its measurements.
    pub corners: Vec<Point>,
    pub outlines: Vec<Outline>,
    router: Router,
    /// The routes in the latest frame, which a wire keeps for as long as it stays the same.
    routes: BTreeMap<Wire, Route>,
}

impl Sheet {
    /// A figure must have the same index in each of the diagrams that has it.
    pub(super) fn new(diagrams: &[Diagram]) -> Sheet {
        let outlines = outlines(diagrams);
        let sizes: Vec<Size> = outlines.iter().map(Outline::size).collect();
        // The layout follows the first wire that each row is seen to have.
        let mut rows = BTreeSet::new();
        let edges: Vec<(usize, usize)> = (diagrams.iter().flat_map(|diagram| &diagram.wires))
            .filter(|wire| !matches!(wire.from.1, Socket::Row(_)) || rows.insert(wire.from))
            .map(|wire| (wire.from.0, wire.to.0))
            .collect();
        let (corners, size) = place(&sizes, &edges);

        let mut router = Router::new(size);
        for (&corner, &size) in corners.iter().zip(&sizes) {
            router.block(corner, size);
        }
        let captions = diagrams.iter().flat_map(|d| d.cut.iter().chain([&d.title]));
        Sheet {
            size,
            caption_width: captions.map(|text| text_width(text)).max().unwrap_or(0),
            corners,
            outlines,
            router,
            routes: BTreeMap::new(),
        }
    }

    /// The corners of each of a diagram's wires, ends included.
    pub(super) fn route(&mut self, diagram: &Diagram) -> Vec<Vec<Point>> {
        let wires: BTreeSet<&Wire> = diagram.wires.iter().collect();
        self.routes.retain(|wire, _| wires.contains(wire));
        let mut nets = BTreeMap::new();
        let mut net = |wire: &Wire| {
            let joins_others = wire.to.1 == Socket::Entry;
            let key = (
                wire.to,
                wire.line,
                Some(wire.from).filter(|_| !joins_others),
            );
            let fresh = Net(nets.len());
            *nets.entry(key).or_insert(fresh)
        };

        self.router.remove_wires();
        for (wire, route) in &self.routes {
            self.router.lay(route, net(wire));
        }
        for port in wires.iter().flat_map(|wire| [wire.from, wire.to]) {
            if let [usual] | [usual, _] = self.terminals(diagram, port)[..] {
                self.router.reserve(usual);
            }
        }
        // Short wires have the fewest good routes, so they choose first.
        let mut new: Vec<&Wire> = wires.into_iter().collect();
        new.retain(|wire| !self.routes.contains_key(wire));
        new.sort_by_key(|wire| {
            let (from, to) = (self.corners[wire.from.0], self.corners[wire.to.0]);
            (
                to.x <= from.x,
                from.x.abs_diff(to.x) + from.y.abs_diff(to.y),
            )
        });
        for wire in new {
            let [from, to] = [wire.from, wire.to].map(|port| self.terminals(diagram, port));
            if let Some(route) = self.router.find(&from, &to, net(wire)) {
                self.router.lay(&route, net(wire));
                self.routes.insert(*wire, route);
            }
        }
        let corners = |wire| self.routes.get(wire).map_or(Vec::new(), Route::corners);
        diagram.wires.iter().map(corners).collect()
    }

    /// The places at which a wire may meet a port.
    fn terminals(&self, diagram: &Diagram, Port(figure, socket): Port) -> Vec<Terminal> {
        let (corner, outline) = (self.corners[figure], &self.outlines[figure]);
        let height = outline.size().height;
        // A point on one side of the figure, so far along it.
        let terminal = |outward: Direction, along: i32, cost: u32| {
            let (edge, beside) = match outward {
                Direction::Left => (corner.offset(0, along), 0),
                Direction::Right => (corner.offset(outline.body, along), outline.beside),
                Direction::Up => (corner.offset(along, 0), 0),
                Direction::Down => (corner.offset(along, height), 0),
            };
            let stub = beside + CLEARANCE;
            Terminal {
                at: edge.towards(outward, stub),
                outward,
                stub,
                cost,
            }
        };
        // Anywhere along some sides, though the middle of each looks best.
        let sides = |sides: &[Direction]| -> Vec<Terminal> {
            let side = |&outward: &Direction| {
                let length = match outward {
                    Direction::Left | Direction::Right => height,
                    Direction::Up | Direction::Down => outline.body,
                };
                (1..length).map(move |along| terminal(outward, along, along.abs_diff(length / 2)))
            };
            sides.iter().flat_map(side).collect()
        };
        let (left, right) = (Direction::Left, Direction::Right);
        let is_rule = |card: &Card| card.label.shape == Shape::Rule;
        match (socket, &diagram.figures[figure]) {
            // Flow lines always enter a rule at the left, and leave it at the right.
            (Socket::Entry, Figure::Card(card)) if is_rule(card) => sides(&[left]),
            (Socket::Row(place), Figure::Card(card)) if is_rule(card) => {
                vec![terminal(right, outline.row(place), 0)]
            }
            (Socket::Entry, _) => {
                let mut entries = sides(&[left, Direction::Up, Direction::Down]);
                entries.extend((1..outline.heading).map(|along| terminal(right, along, 0)));
                entries
            }
            (Socket::Row(place), _) => {
                let along = outline.row(place);
                vec![terminal(right, along, 0), terminal(left, along, BACKWARDS)]
            }
            (Socket::Tail(n), Figure::Junction(junction)) => {
                vec![terminal(left, outline.prong(n, junction.tails), 0)]
            }
            (Socket::Head(n), Figure::Junction(junction)) => {
                vec![terminal(right, outline.prong(n, junction.heads), 0)]
            }
            (Socket::Spur, _) => vec![terminal(Direction::Down, outline.body / 2, 0)],
            _ => sides(&Direction::ALL),
        }
    }
}

fn outlines(diagrams: &[Diagram]) -> Vec<Outline> {
    let count = diagrams.iter().map(|d| d.figures.len()).max().unwrap_or(0);
    let mut outlines = vec![Outline::default(); count];
    for diagram in diagrams {
        let mut wires = vec![0; count];
        for Port(figure, socket) in diagram.wires.iter().flat_map(|w| [w.from, w.to]) {
            wires[figure] += i32::from(socket == Socket::Outline);
        }
        for (n, figure) in diagram.figures.iter().enumerate() {
            outlines[n].fit(figure, wires[n]);
        }
    }
    outlines
}

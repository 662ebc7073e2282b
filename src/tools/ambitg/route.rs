//! Finding a way for each wire along the lines of the grid, by A* search. A wire never touches a
//! figure, and pays for its length, its bends, and for crossing or running along another.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::geometry::{Direction, Point, Size};

/// How far a wire keeps from the figures, and so how far it goes straight on leaving one.
pub(super) const CLEARANCE: i32 = 2;

const STEP: u32 = 10;
/// A step along a wire that is going to the same place.
const SHARED_STEP: u32 = 7;
const BEND: u32 = 35;
const CROSSING: u32 = 45;
/// Passing the place where some other wire must leave its figure.
const IN_THE_WAY: u32 = 40;
const OVERLAP: u32 = 2000;

/// A place where a wire may begin or end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Terminal {
    /// The first point that is clear of the figure.
    pub at: Point,
    /// The way out of the figure.
    pub outward: Direction,
    /// How far back from `at` the figure's own outline is.
    pub stub: i32,
    /// The price of choosing this terminal.
    pub cost: u32,
}

/// Wires of the same net may join.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Net(pub usize);

#[derive(Clone, Debug)]
pub(super) struct Route {
    from: Terminal,
    to: Terminal,
    /// Each point from the one terminal to the other, with the direction of the step that reaches it.
    steps: Vec<(Point, Direction)>,
}

impl Route {
    /// The ends, which are on the outlines of the figures, and the corners between them.
    pub(super) fn corners(&self) -> Vec<Point> {
        let on_outline = |end: Terminal| end.at.towards(end.outward, -end.stub);
        let turns = self.passages().filter(|(_, into, out)| into != out);
        let mut corners = vec![on_outline(self.from)];
        corners.extend(turns.map(|(point, _, _)| point));
        corners.push(on_outline(self.to));
        corners
    }

    /// Each point, with the directions in which the wire arrives and leaves.
    fn passages(&self) -> impl Iterator<Item = (Point, Direction, Direction)> + '_ {
        let leaving = self.steps.iter().skip(1).map(|&(_, direction)| direction);
        let leaving = leaving.chain([self.to.outward.opposite()]);
        let pairs = self.steps.iter().zip(leaving);
        pairs.map(|(&(point, into), out)| (point, into, out))
    }
}

#[derive(Clone, Copy, Default)]
struct Crossing {
    is_blocked: bool,
    is_reserved: bool,
    /// The wires that pass across and up or down.
    wires: [Option<(Net, Direction)>; 2],
}

/// How the search has reached a point in some direction.
#[derive(Clone, Copy)]
struct Visit {
    search: u32,
    cost: u32,
    /// The direction of the step before, unless this is where the wire begins.
    before: Option<Direction>,
}

pub(super) struct Router {
    size: Size,
    grid: Vec<Crossing>,
    visits: Vec<[Visit; 4]>,
    /// Counts the searches, which saves clearing the visits for each.
    search: u32,
}

impl Router {
    pub(super) fn new(size: Size) -> Router {
        let points = (size.width * size.height) as usize;
        let unvisited = Visit {
            search: 0,
            cost: 0,
            before: None,
        };
        Router {
            size,
            grid: vec![Crossing::default(); points],
            visits: vec![[unvisited; 4]; points],
            search: 0,
        }
    }

    fn index(&self, Point { x, y }: Point) -> Option<usize> {
        let is_inside = (1..self.size.width).contains(&x) && (1..self.size.height).contains(&y);
        is_inside.then(|| (y * self.size.width + x) as usize)
    }

    fn crossing(&mut self, point: Point) -> Option<&mut Crossing> {
        self.index(point).map(|index| &mut self.grid[index])
    }

    /// Keeps wires clear of a figure.
    pub(super) fn block(&mut self, corner: Point, size: Size) {
        for down in 1 - CLEARANCE..size.height + CLEARANCE {
            for right in 1 - CLEARANCE..size.width + CLEARANCE {
                if let Some(crossing) = self.crossing(corner.offset(right, down)) {
                    crossing.is_blocked = true;
                }
            }
        }
    }

    /// Discourages other wires from passing a terminal that its own wire cannot do without.
    pub(super) fn reserve(&mut self, terminal: Terminal) {
        if let Some(crossing) = self.crossing(terminal.at) {
            crossing.is_reserved = true;
        }
    }

    pub(super) fn remove_wires(&mut self) {
        self.grid.iter_mut().for_each(|c| c.wires = [None; 2]);
    }

    pub(super) fn lay(&mut self, route: &Route, net: Net) {
        for (point, into, out) in route.passages() {
            if let Some(crossing) = self.crossing(point) {
                crossing.wires[into as usize % 2] = Some((net, into));
                crossing.wires[out as usize % 2] = Some((net, out));
            }
        }
    }

    /// The price of being at a point and going in a direction.
    fn toll(&self, index: usize, direction: Direction, net: Net) -> u32 {
        let Crossing {
            is_reserved, wires, ..
        } = self.grid[index];
        let along = match wires[direction as usize % 2] {
            None => STEP + IN_THE_WAY * u32::from(is_reserved),
            Some(wire) if wire == (net, direction) => SHARED_STEP,
            Some(_) => OVERLAP,
        };
        let across = wires[1 - direction as usize % 2];
        along + CROSSING * u32::from(across.is_some_and(|(other, _)| other != net))
    }

    /// The price of changing direction at a point, if that is a change.
    fn turn(&self, index: usize, from: Direction, to: Direction, net: Net) -> u32 {
        match from == to {
            true => 0,
            false => BEND + self.toll(index, to, net),
        }
    }

    /// The cheapest route from any of the first terminals to any of the second. There always is one,
    /// since the figures are placed with room between them.
    pub(super) fn find(&mut self, from: &[Terminal], to: &[Terminal], net: Net) -> Option<Route> {
        let (left, right) = extent(to.iter().map(|end| end.at.x))?;
        let (top, bottom) = extent(to.iter().map(|end| end.at.y))?;
        let estimate = |Point { x, y }| {
            STEP * (x.abs_diff(x.clamp(left, right)) + y.abs_diff(y.clamp(top, bottom)))
        };
        self.search += 1;
        let mut open = BinaryHeap::new();
        for start in from {
            let index = self.index(start.at)?;
            let cost = start.cost + self.toll(index, start.outward, net);
            self.visit(index, start.outward, cost, None);
            open.push(Reverse((
                cost + estimate(start.at),
                start.at,
                start.outward,
            )));
        }

        let mut best: Option<(u32, Terminal, Direction)> = None;
        while let Some(Reverse((least, point, direction))) = open.pop() {
            if best.is_some_and(|(cost, _, _)| cost <= least) {
                break;
            }
            let index = self.index(point)?;
            let cost = self.visits[index][direction as usize].cost;
            if cost + estimate(point) < least {
                continue;
            }
            let is_reached = |end: &&Terminal| end.at == point && end.outward != direction;
            for &end in to
                .iter()
                .filter(|_| estimate(point) == 0)
                .filter(is_reached)
            {
                let total =
                    cost + end.cost + self.turn(index, direction, end.outward.opposite(), net);
                if best.is_none_or(|(cost, _, _)| total < cost) {
                    best = Some((total, end, direction));
                }
            }
            for onward in Direction::ALL
                .into_iter()
                .filter(|d| *d != direction.opposite())
            {
                let next = point.towards(onward, 1);
                let Some(there) = self.index(next).filter(|&n| !self.grid[n].is_blocked) else {
                    continue;
                };
                let cost =
                    cost + self.turn(index, direction, onward, net) + self.toll(there, onward, net);
                if self.visit(there, onward, cost, Some(direction)) {
                    open.push(Reverse((cost + estimate(next), next, onward)));
                }
            }
        }
        let (_, end, direction) = best?;
        self.trace_back(from, end, direction)
    }

    /// Notes a way of reaching a point. Returns whether it is the best so far.
    fn visit(
        &mut self,
        index: usize,
        going: Direction,
        cost: u32,
        before: Option<Direction>,
    ) -> bool {
        let (visit, search) = (&mut self.visits[index][going as usize], self.search);
        let is_better = visit.search != search || cost < visit.cost;
        if is_better {
            *visit = Visit {
                search,
                cost,
                before,
            };
        }
        is_better
    }

    fn trace_back(&self, from: &[Terminal], to: Terminal, last: Direction) -> Option<Route> {
        let step_before = |&(point, direction): &(Point, Direction)| {
            let before = self.visits[self.index(point)?][direction as usize].before?;
            Some((point.towards(direction, -1), before))
        };
        let mut steps: Vec<_> = std::iter::successors(Some((to.at, last)), step_before).collect();
        steps.reverse();
        let from = *from.iter().find(|t| (t.at, t.outward) == steps[0])?;
        Some(Route { from, to, steps })
    }
}

fn extent(values: impl Iterator<Item = i32> + Clone) -> Option<(i32, i32)> {
    values.clone().min().zip(values.max())
}

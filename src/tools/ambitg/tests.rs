//! The layout, on random diagrams.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::diagram::{Diagram, End, Figure, Label, Line, Port, Row, Shape, Socket, Wire};
use super::geometry::Point;
use super::sheet::Sheet;
use super::{Format, draw};

/// Each node is the length of its name, and where its links lead.
fn diagram(nodes: &[(usize, Vec<usize>)]) -> Diagram {
    let mut diagram = Diagram::default();
    for (from, (length, links)) in nodes.iter().enumerate() {
        let label = Label {
            type_name: "node".to_owned(),
            subname: "x".repeat(*length),
            shape: Shape::Node,
        };
        let mut rows = Vec::new();
        for (place, &to) in links.iter().enumerate() {
            let (name, line) = ("link".to_owned(), Line::Single);
            let mut end = End::Beside(label.clone());
            if to < nodes.len() {
                let (from, to) = (Port(from, Socket::Row(place)), Port(to, Socket::Entry));
                diagram.wires.push(Wire { from, to, line });
                end = End::Wire;
            }
            rows.push(Row { name, end, line });
        }
        diagram.figures.push(Figure::card(label, rows));
    }
    diagram
}

/// Whether two rectangles, each given by opposite corners, have more than their edges in common.
fn overlap([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let meet = |a: i32, b: i32, c: i32, d: i32| a.min(b) < c.max(d) && c.min(d) < a.max(b);
    meet(a.x, b.x, c.x, d.x) && meet(a.y, b.y, c.y, d.y)
}

proptest! {
    #![proptest_config(Config {
        cases: 40,
        rng_seed: RngSeed::Fixed(1971),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn figures_keep_apart_and_every_wire_goes_round_them(
        nodes in prop::collection::vec((1..20usize, prop::collection::vec(0..24usize, 0..4)), 0..24)
    ) {
        let diagram = diagram(&nodes);
        let mut sheet = Sheet::new(std::slice::from_ref(&diagram));
        let paths = sheet.route(&diagram);
        let rooms: Vec<[Point; 2]> = (sheet.corners.iter().zip(&sheet.outlines))
            .map(|(&at, outline)| [at, at.offset(outline.size().width, outline.size().height)])
            .collect();
        for (n, &room) in rooms.iter().enumerate() {
            prop_assert!(!rooms[..n].iter().any(|&other| overlap(room, other)));
        }
        for (wire, path) in diagram.wires.iter().zip(paths) {
            let ([near, far], end) = (rooms[wire.to.0], *path.last().unwrap());
            prop_assert!(overlap([near.offset(-1, -1), far.offset(1, 1)], [end, end]));
            for (piece, ends) in path.windows(2).enumerate() {
                prop_assert!(ends[0].x == ends[1].x || ends[0].y == ends[1].y);
                for (n, &room) in rooms.iter().enumerate() {
                    let is_leaving = piece == 0 && n == wire.from.0;
                    // A heading is reached from the right through the space above the labels beside it.
                    let is_arriving = piece + 2 == path.len() && n == wire.to.0;
                    prop_assert!(is_leaving || is_arriving || !overlap([ends[0], ends[1]], room));
                }
            }
        }
        prop_assert_eq!(draw(&diagram, Format::Svg).text, draw(&diagram, Format::Svg).text);
    }
}

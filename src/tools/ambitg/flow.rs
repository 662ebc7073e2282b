//! The flow chart: the rules, joined by their exits.

use super::diagram::{Diagram, End, Figure, Label, Line, Port, Row, Shape, Socket, Wire};
use crate::systems::ambitg::{Graph, Node};

/// The links by which a rule is left, with their letters.
pub(super) const EXITS: [(&str, &str); 2] = [("S", "success"), ("F", "fail")];

pub(super) fn diagram(graph: &Graph, size: usize) -> Diagram {
    let mut rules = in_order_of_flow(graph);
    let all = rules.len();
    rules.truncate(size);
    let mut diagram = Diagram {
        title: "flow chart".to_owned(),
        cut: (all > size).then(|| format!("cut: only {size} of the {all} rules are drawn")),
        ..Diagram::default()
    };
    for (from, &rule) in rules.iter().enumerate() {
        let mut rows = exits(graph, rule);
        for (place, (_, link)) in EXITS.iter().enumerate() {
            let next = graph.follow(rule, link);
            if let Some(to) = rules.iter().position(|&rule| Some(rule) == next) {
                rows[place].end = End::Wire;
                diagram.wires.push(Wire {
                    from: Port(from, Socket::Row(place)),
                    to: Port(to, Socket::Entry),
                    line: Line::Single,
                });
            }
        }
        let label = Label {
            type_name: String::new(),
            ..Label::of(graph, rule, Shape::Rule)
        };
        diagram.figures.push(Figure::card(label, rows));
    }
    diagram
}

/// A rule's exits, each with a reference to where it leads.
pub(super) fn exits(graph: &Graph, rule: Node) -> Vec<Row> {
    let row = |&(letter, link): &(&str, &str)| Row {
        name: letter.to_owned(),
        end: match graph.follow(rule, link) {
            Some(next) if !graph.is(next, "undef", "undef") => {
                End::Beside(Label::of(graph, next, Shape::Reference))
            }
            _ => End::Nowhere,
        },
        line: Line::Single,
    };
    EXITS.iter().map(row).collect()
}

/// The user's rules: first those that follow from the start, then each function in turn.
fn in_order_of_flow(graph: &Graph) -> Vec<Node> {
    let rules = super::rules(graph);
    let start = graph.find("rule", "start");
    let first = start.and_then(|start| graph.follow(start, "success"));
    let mut waiting: Vec<Node> = rules.iter().rev().copied().chain(first).collect();
    let mut ordered = Vec::new();
    while let Some(rule) = waiting.pop() {
        if rules.contains(&rule) && !ordered.contains(&rule) {
            ordered.push(rule);
            let exits = EXITS.iter().rev();
            waiting.extend(exits.filter_map(|(_, link)| graph.follow(rule, link)));
        }
    }
    ordered
}

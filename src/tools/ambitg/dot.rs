//! Writing a picture in Graphviz's DOT language.

use super::diagram::{Card, Diagram, End, Figure, Label, Line, Row, Shape, Socket, Wire};

pub(super) fn write(diagram: &Diagram) -> String {
    let caption: Vec<&str> = [Some(&diagram.title), diagram.cut.as_ref()]
        .into_iter()
        .flatten()
        .map(String::as_str)
        .collect();
    let mut lines = vec![
        format!(
            "label={}; labelloc=t; labeljust=l; rankdir=LR",
            quoted(&caption)
        ),
        "node [shape=box, fontname=monospace]; edge [fontname=monospace]".to_owned(),
    ];
    for (n, figure) in diagram.figures.iter().enumerate() {
        match figure {
            Figure::Card(card) => add_card(&mut lines, &format!("n{n}"), card),
            Figure::Junction(junction) if junction.name.is_empty() => {
                lines.push(format!("n{n} [shape=point]"));
            }
            Figure::Junction(junction) => {
                let name = quoted(&[&junction.name]);
                lines.push(format!("n{n} [shape=plain, label={name}]"));
            }
        }
    }
    lines.extend(diagram.wires.iter().map(|wire| edge(diagram, wire)));
    if !diagram.exits.is_empty() {
        lines.push("exits [shape=point]".to_owned());
        add_rows(&mut lines, "exits", &diagram.exits);
    }
    format!("digraph {{\n  {}\n}}\n", lines.join("\n  "))
}

/// A string of these lines, in which no character has any other meaning.
fn quoted(lines: &[&str]) -> String {
    let escape = |line: &&str| {
        let line = line.replace('\\', "\\\\").replace('"', "\\\"");
        line.replace('&', "&amp;")
    };
    let lines: Vec<String> = lines.iter().filter(|l| !l.is_empty()).map(escape).collect();
    format!("\"{}\"", lines.join("\\n"))
}

fn box_attributes(label: &Label) -> String {
    let text = quoted(&[&label.type_name, &label.subname]);
    match label.shape {
        Shape::Reference => format!("label={text}, style=rounded"),
        _ => format!("label={text}"),
    }
}

fn line_attributes(line: Line) -> &'static str {
    match line {
        Line::Single => "style=solid",
        Line::Dashed => "style=dashed",
        Line::Double => "color=\"black:invis:black\"",
    }
}

fn add_card(lines: &mut Vec<String>, id: &str, card: &Card) {
    let faded = if card.is_faded {
        ", color=grey, fontcolor=grey"
    } else {
        ""
    };
    lines.push(format!("{id} [{}{faded}]", box_attributes(&card.label)));
    add_rows(lines, id, &card.rows);
}

/// Adds the links that do not lead to other figures.
fn add_rows(lines: &mut Vec<String>, id: &str, rows: &[Row]) {
    for (place, row) in rows.iter().enumerate() {
        let end = match &row.end {
            End::Wire => continue,
            End::Nowhere => "label=\"*\", shape=plain".to_owned(),
            End::Beside(label) => box_attributes(label),
        };
        let (name, line) = (quoted(&[&row.name]), line_attributes(row.line));
        lines.push(format!("{id}_{place} [{end}]"));
        lines.push(format!("{id} -> {id}_{place} [label={name}, {line}]"));
    }
}

fn edge(diagram: &Diagram, wire: &Wire) -> String {
    let (from, to) = (wire.from.0, wire.to.0);
    let name = match (
        &diagram.figures[from],
        wire.from.1,
        &diagram.figures[to],
        wire.to.1,
    ) {
        (Figure::Card(card), Socket::Row(place), ..) => card.rows[place].name.clone(),
        (Figure::Junction(fork), Socket::Head(n), ..) if fork.heads > 1 => (n + 1).to_string(),
        (.., Figure::Junction(fork), Socket::Tail(n)) if fork.tails > 1 => (n + 1).to_string(),
        _ => String::new(),
    };
    let head = match wire.to.1 {
        Socket::Spur => "dot",
        _ if wire.has_head() => "normal",
        _ => "none",
    };
    let (name, line) = (quoted(&[&name]), line_attributes(wire.line));
    format!("n{from} -> n{to} [label={name}, arrowhead={head}, {line}]")
}

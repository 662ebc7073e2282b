//! Pictures of AMBIT/G's data, rules and flow charts.
//!
//! A picture is made in three steps. [`data`], [`rule`] or [`flow`] says what is in it, as a
//! [`Diagram`]. A [`Sheet`] then gives the figures their places, and finds a route for each wire.
//! Lastly [`svg`] writes it down. [`dot`] needs only the first step.

mod data;
mod diagram;
mod dot;
mod flow;
mod geometry;
mod place;
mod route;
mod rule;
mod sheet;
mod svg;
#[cfg(test)]
mod tests;

pub(crate) use data::{Film, Roots};
use diagram::Diagram;
use sheet::Sheet;

use crate::systems::ambitg::{Graph, Node};

/// How many boxes a picture has at most, unless the user says otherwise.
pub(crate) const USUAL_SIZE: usize = 60;

/// The most that a user may ask for.
pub(crate) const GREATEST_SIZE: usize = 400;

/// The language in which a picture is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Svg,
    /// For Graphviz, which lays the picture out in its own way.
    Dot,
}

/// A picture that has been drawn.
#[derive(Debug)]
pub(crate) struct Picture {
    pub text: String,
    /// What the picture says about anything that it leaves out.
    pub cut: Option<String>,
}

/// The data that can be reached from `roots`, cut at `size` nodes.
pub(crate) fn draw_data(graph: &Graph, roots: &Roots, size: usize, format: Format) -> Picture {
    draw(&Film::still(graph, roots, size), format)
}

/// One rule, cut at `size` links.
pub(crate) fn draw_rule(graph: &Graph, rule: Node, size: usize, format: Format) -> Picture {
    draw(&rule::diagram(graph, rule, size), format)
}

/// The flow chart of the [`rules`], cut at `size` of them.
pub(crate) fn draw_flow(graph: &Graph, size: usize, format: Format) -> Picture {
    draw(&flow::diagram(graph, size), format)
}

/// The rules that the user has written or built.
pub(crate) fn rules(graph: &Graph) -> Vec<Node> {
    let has_contents = |&rule: &Node| {
        let contents = graph.follow(rule, "contents");
        contents.is_some_and(|first| graph.type_name(first) == "linkrep")
    };
    let is_users = |&rule: &Node| {
        // A built-in rule that has been loaded again has linkreps of the user's.
        let first = graph.follow(rule, "contents");
        !graph.is_built_in(rule) || first.is_some_and(|link| !graph.is_built_in(link))
    };
    let rules = graph.located("rule");
    rules.filter(has_contents).filter(is_users).collect()
}

fn draw(diagram: &Diagram, format: Format) -> Picture {
    Easel::new(std::slice::from_ref(diagram), format).draw(diagram)
}

/// Draws a series of diagrams, in which each figure keeps its place.
enum Easel {
    Svg(Sheet),
    Dot,
}

impl Easel {
    fn new(diagrams: &[Diagram], format: Format) -> Easel {
        match format {
            Format::Svg => Easel::Svg(Sheet::new(diagrams)),
            Format::Dot => Easel::Dot,
        }
    }

    fn draw(&mut self, diagram: &Diagram) -> Picture {
        let text = match self {
            Easel::Svg(sheet) => {
                let paths = sheet.route(diagram);
                svg::write(diagram, sheet, &paths)
            }
            Easel::Dot => dot::write(diagram),
        };
        let cut = diagram.cut.clone();
        Picture { text, cut }
    }
}

//! Writing a picture as SVG. It has no scripts, styles or identifiers, so several can share a page.

use std::fmt::Write;

use super::diagram::{Card, Diagram, End, Figure, Junction, Label, Line, Row, Shape, Socket};
use super::geometry::{Outline, Point, SHORT_ARROW, SQUARE, Size, fork, label_width};
use super::sheet::Sheet;

const INK: &str = "#1c1c1c";
const GREY: &str = "#666";
const RED: &str = "#b3261e";
const BLUE: &str = "#1a56a0";
const PAPER: &str = "#fff";

/// The squares above the figures, for the title and any note.
const CAPTION: i32 = 3;

/// The squares round the box of a rule.
const BORDER: i32 = 4;

/// The length of an arrowhead, and the radius of a bend, in pixels.
const HEAD: i32 = 8;
const RADIUS: i32 = 4;

/// `paths` has the corners of each of the diagram's wires.
pub(super) fn write(diagram: &Diagram, sheet: &Sheet, paths: &[Vec<Point>]) -> String {
    let mut canvas = Canvas::default();
    let inner = Size {
        width: sheet.size.width.max(sheet.caption_width + 2),
        height: sheet.size.height + CAPTION,
    };
    let whole = match diagram.exits.is_empty() {
        true => inner,
        false => canvas.rule_box(inner, &diagram.exits),
    };
    canvas.text(
        canvas.pixels(Point { x: 1, y: 2 }),
        &diagram.title,
        Lettering::Title,
    );
    if let Some(cut) = &diagram.cut {
        canvas.text(canvas.pixels(Point { x: 1, y: 4 }), cut, Lettering::Note);
    }

    canvas.origin.y += CAPTION;
    for (wire, corners) in diagram.wires.iter().zip(paths) {
        canvas.line(corners, wire.line, wire.has_head());
    }
    for (n, figure) in diagram.figures.iter().enumerate() {
        let (corner, outline) = (sheet.corners[n], &sheet.outlines[n]);
        match figure {
            Figure::Card(card) => canvas.card(card, corner, outline),
            Figure::Junction(junction) => {
                let mut wires = diagram.wires.iter();
                let has_spur = wires.any(|wire| (wire.to.0, wire.to.1) == (n, Socket::Spur));
                canvas.junction(junction, has_spur, corner, outline);
            }
        }
    }

    let (width, height) = (whole.width * SQUARE, whole.height * SQUARE);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"'DejaVu Sans Mono',Menlo,Consolas,monospace\" \
         font-size=\"12\" fill=\"none\" stroke-width=\"1.2\">\n<title>{}</title>\n\
         <path d=\"M0 0H{width}V{height}H0Z\" fill=\"{PAPER}\"/>\n{}</svg>\n",
        escape(&diagram.title),
        canvas.body
    )
}

fn escape(text: &str) -> String {
    let text = text.replace(char::is_control, "\u{fffd}");
    let text = text.replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;")
}

fn colour(line: Line) -> &'static str {
    match line {
        Line::Single => INK,
        Line::Dashed => BLUE,
        Line::Double => RED,
    }
}

/// A place in the SVG: across, then down.
#[derive(Clone, Copy)]
struct Pixel(i32, i32);

#[derive(Clone, Copy)]
enum Lettering {
    Title,
    Note,
    TypeName,
    Subname,
    RuleName,
    RowName(Line),
    ArrowName(Line),
    Number(Line),
}

#[derive(Default)]
struct Canvas {
    body: String,
    /// Where the grid's own origin lies.
    origin: Point,
}

impl Canvas {
    fn add(&mut self, element: std::fmt::Arguments) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.body, "{element}");
    }

    fn pixels(&self, Point { x, y }: Point) -> Pixel {
        Pixel((x + self.origin.x) * SQUARE, (y + self.origin.y) * SQUARE)
    }

    fn text(&mut self, Pixel(x, y): Pixel, text: &str, lettering: Lettering) {
        const CENTRED: &str = r#" text-anchor="middle""#;
        const SMALL: &str = r#" text-anchor="middle" font-size="10""#;
        let (fill, style) = match lettering {
            Lettering::Title | Lettering::RuleName => (INK, r#" font-weight="bold""#),
            Lettering::Note => (RED, ""),
            Lettering::TypeName => (GREY, SMALL),
            Lettering::Subname => (INK, CENTRED),
            Lettering::RowName(line) => (colour(line), r#" text-anchor="end""#),
            Lettering::ArrowName(line) => (colour(line), CENTRED),
            Lettering::Number(line) => (colour(line), SMALL),
        };
        if !text.is_empty() {
            let text = escape(text);
            self.add(format_args!(
                r#"<text x="{x}" y="{y}" fill="{fill}"{style}>{text}</text>"#
            ));
        }
    }

    fn rectangle(&mut self, Pixel(x, y): Pixel, Pixel(width, height): Pixel, shape: Shape) {
        let style = match shape {
            Shape::Node => r##"fill="#fdf6dd""##,
            Shape::Dummy => r##"fill="#fff""##,
            Shape::Rule => r##"fill="#eef3fa""##,
            Shape::Reference => r##"fill="#f1f1f1" rx="11""##,
        };
        self.add(format_args!(
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" stroke="{INK}" {style}/>"#
        ));
    }

    fn label(&mut self, Pixel(x, y): Pixel, label: &Label) {
        if label.subname.is_empty() {
            return self.text(Pixel(x, y + 4), &label.type_name, Lettering::Subname);
        }
        self.text(Pixel(x, y - 3), &label.type_name, Lettering::TypeName);
        self.text(Pixel(x, y + 10), &label.subname, Lettering::Subname);
    }

    /// Draws a line that is made of straight pieces, rounding its corners.
    fn line(&mut self, corners: &[Point], line: Line, has_head: bool) {
        let mut points: Vec<Pixel> = corners.iter().map(|&point| self.pixels(point)).collect();
        let [.., before, end] = &mut points[..] else {
            return;
        };
        let tip = *end;
        if has_head {
            *end = along(tip, *before, HEAD - 1);
        }
        let (before, Pixel(last_x, last_y)) = (*before, *end);

        let mut path = format!("M{} {}", points[0].0, points[0].1);
        for bend in points.windows(3) {
            let (Pixel(x, y), corner) = (bend[1], bend[1]);
            let [Pixel(in_x, in_y), Pixel(out_x, out_y)] =
                [bend[0], bend[2]].map(|neighbour| along(corner, neighbour, RADIUS));
            path += &format!("L{in_x} {in_y}Q{x} {y} {out_x} {out_y}");
        }
        path += &format!("L{last_x} {last_y}");
        self.stroke(&path, line);
        if has_head {
            let Pixel(x, y) = along(tip, before, HEAD);
            let half = if line == Line::Double { 5 } else { 3 };
            let (dx, dy) = ((y - tip.1).signum() * half, (x - tip.0).signum() * half);
            let (left, right) = (Pixel(x - dx, y - dy), Pixel(x + dx, y + dy));
            self.add(format_args!(
                r#"<path d="M{} {}L{} {}L{} {}Z" fill="{}"/>"#,
                tip.0,
                tip.1,
                left.0,
                left.1,
                right.0,
                right.1,
                colour(line)
            ));
        }
    }

    fn stroke(&mut self, path: &str, line: Line) {
        let style = match line {
            Line::Single => "",
            Line::Dashed => r#" stroke-dasharray="5 3""#,
            Line::Double => r#" stroke-width="4.4""#,
        };
        let colour = colour(line);
        self.add(format_args!(
            r#"<path d="{path}" stroke="{colour}"{style}/>"#
        ));
        if line == Line::Double {
            self.add(format_args!(
                r#"<path d="{path}" stroke="{PAPER}" stroke-width="2"/>"#
            ));
        }
    }

    fn card(&mut self, card: &Card, corner: Point, outline: &Outline) {
        if card.is_faded {
            self.add(format_args!(r#"<g opacity="0.4">"#));
        }
        let Pixel(x, y) = self.pixels(corner);
        let (width, heading) = (outline.body * SQUARE, outline.heading * SQUARE);
        let size = Pixel(width, outline.size().height * SQUARE);
        self.rectangle(Pixel(x, y), size, card.label.shape);
        if card.label.shape == Shape::Rule {
            self.text(
                Pixel(x + 6, y + 16),
                &card.label.subname,
                Lettering::RuleName,
            );
        } else {
            self.label(Pixel(x + width / 2, y + heading / 2), &card.label);
            if !card.rows.is_empty() {
                let y = y + heading;
                self.add(format_args!(
                    r##"<path d="M{x} {y}h{width}" stroke="#c9c2a6"/>"##
                ));
            }
        }
        for (place, row) in card.rows.iter().enumerate() {
            self.row(row, corner.offset(outline.body, outline.row(place)));
        }
        if card.is_faded {
            self.add(format_args!("</g>"));
        }
    }

    /// Draws a row whose link departs from the given point.
    fn row(&mut self, row: &Row, departure: Point) {
        let Pixel(x, y) = self.pixels(departure);
        self.text(Pixel(x - 5, y + 4), &row.name, Lettering::RowName(row.line));
        match &row.end {
            End::Wire => {}
            End::Nowhere => self.text(Pixel(x + 7, y + 5), "*", Lettering::ArrowName(row.line)),
            End::Beside(label) => {
                self.line(
                    &[departure, departure.offset(SHORT_ARROW, 0)],
                    row.line,
                    true,
                );
                let (left, width) = (x + SHORT_ARROW * SQUARE, label_width(label) * SQUARE);
                self.rectangle(Pixel(left, y - 14), Pixel(width, 28), label.shape);
                self.label(Pixel(left + width / 2, y), label);
            }
        }
    }

    fn junction(&mut self, junction: &Junction, has_spur: bool, corner: Point, outline: &Outline) {
        let (line, middle) = (junction.line, outline.heading / 2);
        let left = corner.offset(fork(junction.tails), middle);
        let right = corner.offset(outline.body - fork(junction.heads), middle);
        let (Pixel(left_x, y), Pixel(right_x, _)) = (self.pixels(left), self.pixels(right));
        let mut path = format!("M{left_x} {y}H{right_x}");
        let forks = [
            (junction.tails, 0, left_x),
            (junction.heads, outline.body, right_x),
        ];
        for (count, side, root) in forks.into_iter().filter(|fork| fork.0 > 1) {
            for n in 0..count {
                let Pixel(x, end_y) = self.pixels(corner.offset(side, outline.prong(n, count)));
                let knee = (x + root) / 2;
                path += &format!("M{x} {end_y}H{knee}L{root} {y}");
                // The number stands on the outer side of its line, clear of the others.
                let number = Pixel((3 * x + root) / 4, end_y + if end_y > y { 11 } else { -4 });
                self.text(number, &(n + 1).to_string(), Lettering::Number(line));
            }
        }
        if junction.tails == 0 {
            path += &format!("M{left_x} {}v10", y - 5);
        }
        self.stroke(&path, line);
        if junction.heads == 0 {
            self.line(&[left, right], line, true);
        }
        let name = Pixel((left_x + right_x) / 2, y - 6);
        self.text(name, &junction.name, Lettering::ArrowName(line));
        if has_spur {
            let Pixel(x, foot) = self.pixels(corner.offset(outline.body / 2, outline.heading));
            self.stroke(&format!("M{x} {foot}V{y}"), Line::Single);
            self.add(format_args!(
                r#"<circle cx="{x}" cy="{y}" r="3.5" fill="{INK}"/>"#
            ));
        }
    }

    /// Draws the box of a rule round contents of the given size, and moves the origin inside it.
    /// Returns the size of the whole picture.
    fn rule_box(&mut self, inner: Size, exits: &[Row]) -> Size {
        let mut outline = Outline::default();
        outline.fit_rows(exits);
        let (width, height) = (inner.width + 3, inner.height.max(12));
        self.origin = Point { x: BORDER, y: 1 };
        let Pixel(x, y) = self.pixels(Point::default());
        let (across, down) = (width * SQUARE, height * SQUARE);
        self.add(format_args!(
            r#"<path d="M{x} {y}h{across}v{down}H{x}Z" stroke="{INK}" stroke-width="2"/>"#
        ));
        let entry = Point {
            x: 0,
            y: height / 2,
        };
        self.line(&[entry.offset(-SHORT_ARROW, 0), entry], Line::Single, true);
        for (exit, down) in exits.iter().zip([-3, 3]) {
            self.row(exit, entry.offset(width, down));
        }
        Size {
            width: BORDER + width + outline.beside + 1,
            height: height + 2,
        }
    }
}

/// The point so many pixels from `from`, on the way to `to`, which is straight across or down.
fn along(from: Pixel, to: Pixel, pixels: i32) -> Pixel {
    let step = |from: i32, to: i32| from + (to - from).signum() * pixels;
    Pixel(step(from.0, to.0), step(from.1, to.1))
}

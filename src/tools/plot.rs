//! What the plotter drew, as SVG.

use std::fmt::Write;

use crate::machine::{Point, Stroke};
use crate::operator::Plot;

/// The most pixels that the longer side of a sheet takes. A smaller sheet has one for each step.
const LONGEST_SIDE: f64 = 1000.0;
const MARGIN: f64 = 20.0;

/// The most strokes in one path, since viewers refuse very long attributes.
const PATH_STROKES: usize = 4096;

impl Plot {
    /// The sheets one below another, each cut to its drawing and with north at the top. The
    /// coordinates in the paths are the plotter's own steps.
    pub(crate) fn svg(&self) -> String {
        let (mut width, mut height) = (2.0 * MARGIN, MARGIN);
        let mut body = String::new();
        for sheet in self.sheets() {
            let ends = || sheet.iter().flat_map(|stroke| [stroke.from, stroke.to]);
            let (west, across) = extent(ends().map(|point| point.x));
            let (south, up) = extent(ends().map(|point| point.y));
            let scale = (LONGEST_SIDE / across.max(up)).min(1.0);
            let (left, top) = (MARGIN - west * scale, height + (south + up) * scale);
            let _ = writeln!(
                body,
                r#"<g transform="translate({left:.2} {top:.2}) scale({scale} -{scale})" stroke-width="{:.2}">"#,
                1.0 / scale
            );
            for strokes in sheet.chunks(PATH_STROKES) {
                let _ = writeln!(body, r#"<path d="{}"/>"#, path(strokes));
            }
            body.push_str("</g>\n");
            width = width.max(across * scale + 2.0 * MARGIN);
            height += up * scale + MARGIN;
        }
        let (width, height) = (width.ceil(), height.max(2.0 * MARGIN).ceil());
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<rect width="{width}" height="{height}" fill="white"/>
<g fill="none" stroke="black" stroke-linecap="round" stroke-linejoin="round">
{body}</g>
</svg>
"#
        )
    }
}

/// The least of some coordinates, and how far the greatest is from it.
fn extent(values: impl Iterator<Item = i32> + Clone) -> (f64, f64) {
    let least = f64::from(values.clone().min().unwrap_or(0));
    (least, f64::from(values.max().unwrap_or(0)) - least)
}

fn path(strokes: &[Stroke]) -> String {
    let mut data = String::new();
    let mut pen = None;
    for &Stroke { from, to } in strokes {
        if pen.replace(to) != Some(from) {
            let Point { x, y } = from;
            let _ = write!(data, "M{x} {y}");
        }
        let _ = write!(data, "L{} {}", to.x, to.y);
    }
    data
}

//! The few SVG elements that the pictures are made of.

pub(super) const INK: &str = "#222";
pub(super) const FAINT: &str = "#666";
pub(super) const RULE: &str = "#ddd";
// Okabe and Ito's colours, which stay distinct to the colour-blind.
pub(super) const BLUE: &str = "#0072b2";
pub(super) const ORANGE: &str = "#e69f00";
pub(super) const GREEN: &str = "#009e73";
pub(super) const PURPLE: &str = "#cc79a7";

/// How wide a picture is.
pub(super) const WIDTH: f64 = 860.0;

/// Which part of a text stands at its point.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

pub(super) type Point = (f64, f64);

#[derive(Default)]
pub(super) struct Svg(String);

impl Svg {
    pub fn rectangle(&mut self, (x, y): Point, width: f64, height: f64, colour: &str) {
        self.0 += &format!(
            "<rect x='{x:.2}' y='{y:.1}' width='{width:.2}' height='{height}' fill='{colour}'/>\n"
        );
    }

    /// `dashes` is a dash array, or `none`.
    pub fn line(&mut self, points: &[Point], colour: &str, width: f64, dashes: &str) {
        let points: Vec<String> = (points.iter().map(|(x, y)| format!("{x:.1},{y:.1}"))).collect();
        self.0 += &format!(
            "<polyline points='{}' fill='none' stroke='{colour}' stroke-width='{width}' \
             stroke-dasharray='{dashes}' stroke-linejoin='round'/>\n",
            points.join(" ")
        );
    }

    pub fn ring(&mut self, (x, y): Point, radius: f64, colour: &str) {
        self.0 += &format!(
            "<circle cx='{x:.1}' cy='{y:.1}' r='{radius}' fill='none' stroke='{colour}' \
             stroke-width='1.5'/>\n"
        );
    }

    pub fn text(&mut self, at: Point, anchor: Anchor, colour: &str, text: &str) {
        let anchor = match anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        self.write(at, &format!("text-anchor='{anchor}' fill='{colour}'"), text);
    }

    pub fn heading(&mut self, at: Point, size: u32, text: &str) {
        let style = format!("font-size='{size}' font-weight='bold' fill='{INK}'");
        self.write(at, &style, text);
    }

    fn write(&mut self, (x, y): Point, style: &str, text: &str) {
        let text = (text.replace('&', "&amp;").replace('<', "&lt;")).replace('>', "&gt;");
        self.0 += &format!("<text x='{x:.1}' y='{y:.1}' {style}>{text}</text>\n");
    }

    pub fn finish(self, height: f64) -> String {
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{WIDTH}' height='{height}' \
             viewBox='0 0 {WIDTH} {height}' font-family='sans-serif' font-size='12'>\n\
             <rect width='{WIDTH}' height='{height}' fill='white'/>\n{}</svg>\n",
            self.0
        )
    }
}

/// The step, 1, 2 or 5 times a power of ten, that marks off `range` in at most eight parts.
pub(super) fn step(range: f64) -> f64 {
    let least = range.max(1e-3) / 8.0;
    let power = 10_f64.powf(least.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|multiple| multiple * power);
    (steps.into_iter().find(|&step| step >= least)).unwrap_or(10.0 * power)
}

/// The multiples of the step from 0 to `most`, rounded so that they print neatly.
pub(super) fn ticks(most: f64, step: f64) -> impl Iterator<Item = f64> {
    let count = (most / step + 1e-9) as u32;
    (0..=count).map(move |tick| (f64::from(tick) * step * 1e6).round() / 1e6)
}

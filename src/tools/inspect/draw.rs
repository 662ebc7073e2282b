//! Pictures of a tape. It runs from left to right with track 1 at the top, which is how titles
//! were punched to be read, and is cut into strips.

use std::fmt::Write;

/// The small feed holes lie between tracks 3 and 4.
const FEED_LANE: usize = 3;
const LANES: usize = 9;

/// The track that lies in a lane, counted from 0, or `None` for the feed holes.
fn track(lane: usize) -> Option<usize> {
    (lane != FEED_LANE).then(|| lane - usize::from(lane > FEED_LANE))
}

/// Strips of `width` rows in characters, each headed by the number of its first row.
pub(crate) fn text(rows: &[u8], first_row: usize, width: usize) -> String {
    let mut picture = String::new();
    for (strip, number) in rows.chunks(width).zip((first_row..).step_by(width)) {
        let edge = "─".repeat(strip.len());
        let _ = writeln!(picture, "row {number}\n{edge}");
        for lane in 0..LANES {
            let marks = strip.iter().map(|row| match track(lane) {
                None => '·',
                Some(track) if row >> track & 1 == 1 => '●',
                Some(_) => ' ',
            });
            let _ = writeln!(picture, "{}", marks.collect::<String>().trim_end());
        }
        let _ = writeln!(picture, "{edge}");
    }
    picture
}

/// Strips of `width` rows as SVG, at life size: the unit is a thousandth of an inch.
pub(crate) fn svg(rows: &[u8], width: usize) -> String {
    const PITCH: usize = 100;
    const TAPE_WIDTH: usize = 1000;
    const STRIP_SPACING: usize = 1200;
    let across = rows.len().clamp(1, width) * PITCH;
    let down = rows.len().div_ceil(width).max(1) * STRIP_SPACING - (STRIP_SPACING - TAPE_WIDTH);
    let mut picture = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {across} {down}\" \
         width=\"{}in\" height=\"{}in\" fill=\"#222\">\n",
        across as f64 / 1000.0,
        down as f64 / 1000.0,
    );
    for (strip, top) in rows.chunks(width).zip((0..).step_by(STRIP_SPACING)) {
        let length = strip.len() * PITCH;
        let _ = writeln!(
            picture,
            "<rect y=\"{top}\" width=\"{length}\" height=\"{TAPE_WIDTH}\" fill=\"#f0dc96\"/>"
        );
        for (row, x) in strip.iter().zip((PITCH / 2..).step_by(PITCH)) {
            for lane in 0..LANES {
                let radius = match track(lane) {
                    None => 23,
                    Some(track) if row >> track & 1 == 1 => 36,
                    Some(_) => continue,
                };
                let y = top + (lane + 1) * PITCH;
                let _ = write!(picture, "<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"/>");
            }
            picture.push('\n');
        }
    }
    picture + "</svg>\n"
}

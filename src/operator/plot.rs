//! The sheets that have been torn off the plotter.

use crate::machine::Stroke;

/// The most strokes in one picture: some 30 MB of SVG.
const MAX_STROKES: usize = 1 << 22;

/// Sheets of the plotter's paper, none of them blank.
#[derive(Default)]
pub(crate) struct Plot {
    sheets: Vec<Vec<Stroke>>,
}

impl Plot {
    pub(crate) fn add(&mut self, sheet: Vec<Stroke>) {
        if !sheet.is_empty() {
            self.sheets.push(sheet);
        }
    }

    pub(crate) fn sheets(&self) -> &[Vec<Stroke>] {
        &self.sheets
    }

    /// How many more strokes the picture can take.
    pub(crate) fn room(&self) -> usize {
        MAX_STROKES.saturating_sub(self.sheets.iter().map(Vec::len).sum())
    }
}

//! The file attached to the punch. The tape stays in the machine until the file is written.

use super::Session;
use super::fault::Problem;
use super::folder::File;
use super::transcript::style;
use crate::tape::print::Printer;
use crate::tape::{BLANK, Format, Tape};

const LEADER: [u8; 20] = [BLANK; 20];
const TRAILER: [u8; 30] = [BLANK; 30];

pub(super) struct Punch {
    pub file: File,
    /// None for a picture of the holes.
    format: Option<Format>,
    /// Each setting of `NONPRINTING`, with the number of rows that had been punched by then.
    nonprinting: Vec<(usize, bool)>,
}

impl Punch {
    pub fn new(file: File, format: Option<Format>, nonprinting: bool) -> Punch {
        Punch {
            file,
            format,
            nonprinting: vec![(0, nonprinting)],
        }
    }

    pub fn set_nonprinting(&mut self, punched: usize, on: bool) {
        self.nonprinting.push((punched, on));
    }

    fn contents(&self, rows: &[u8]) -> Vec<u8> {
        let code = match self.format {
            None => return holes(rows).into_bytes(),
            Some(Format::Raw) => return [&LEADER, rows].concat(),
            Some(Format::Decimal) => {
                return Tape::from([&LEADER, rows, &TRAILER].concat()).encode(Format::Decimal);
            }
            Some(Format::Text(code)) => code,
        };
        let mut pieces = Vec::new();
        let mut rest = rows;
        for &(start, on) in self.nonprinting.iter().rev() {
            let (earlier, piece) = rest.split_at(start.min(rest.len()));
            pieces.push(Printer::new(code, style(on)).print(piece));
            rest = earlier;
        }
        pieces.reverse();
        pieces.concat().into_bytes()
    }
}

/// A line for each row: `O` for a hole, with track 8 on the left and `o` for the sprocket hole.
fn holes(rows: &[u8]) -> String {
    let mut picture = String::with_capacity(rows.len() * 10);
    for row in rows {
        let track = |bit: u8| if row >> bit & 1 == 1 { 'O' } else { '.' };
        picture.extend((3..8).rev().map(track));
        picture.push('o');
        picture.extend((0..3).rev().map(track));
        picture.push('\n');
    }
    picture
}

impl Session {
    /// Writes what has been punched so far to the attached file.
    pub(super) fn save_punch(&mut self) -> Result<(), Problem> {
        let Some(punch) = &self.punch else {
            return Ok(());
        };
        let contents = punch.contents(&self.operator.machine.punched().to_vec());
        self.folder.write(&punch.file, &contents)
    }

    pub(super) fn detach_punch(&mut self) -> Result<(), Problem> {
        let saved = self.save_punch();
        if self.punch.take().is_some() && (saved.is_ok() || !self.options.loose_punch) {
            self.operator.machine.take_punched();
        }
        saved
    }

    pub(super) fn is_punching(&self, file: &File) -> bool {
        (self.punch.as_ref()).is_some_and(|punch| punch.file.path == file.path)
    }

    /// Keeps a tape that a failure cut short from replacing a file, and says what became of it.
    pub(super) fn divert_punch(&mut self) -> Option<String> {
        let file = &mut self.punch.as_mut()?.file;
        if !self.folder.exists(file) {
            return None;
        }
        let kept = format!("{} is left as it was", file.name);
        if self.operator.machine.punched().is_empty() {
            self.punch = None;
            return Some(kept);
        }
        *file = self.folder.unfinished(file)?;
        Some(format!("{kept}; what was punched is in {}", file.name))
    }
}

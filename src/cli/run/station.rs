//! The reader, punch and teleprinter during `e903 run`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::cli::devices::{PunchFile, TextOutput};
use crate::host::DISK;
use crate::machine::{Feed, Machine, Stop, StopReason};
use crate::operator::{Attendant, Error, is_in_loader};
use crate::tape::Tape;

pub(super) struct Station {
    pub paper: TextOutput,
    pub punch: PunchFile,
    /// What goes in the reader after the tape that is being loaded.
    pub next_tape: Option<(PathBuf, Tape)>,
    /// The file whose tape is in the reader.
    mounted: PathBuf,
    /// The tapes that have been taken out, each as it was left.
    set_aside: HashMap<PathBuf, Feed>,
}

impl Station {
    /// A station that is about to load the tape from `path`.
    pub(super) fn new(path: &Path) -> Station {
        Station {
            paper: TextOutput::teleprinter(),
            punch: PunchFile::new(None),
            next_tape: None,
            mounted: DISK.real_path(path),
            set_aside: HashMap::new(),
        }
    }

    /// Puts the tape from `path` in the reader, at its start.
    pub(super) fn mount(&mut self, machine: &mut Machine, path: &Path, tape: Tape) {
        self.change_tape(machine, path);
        machine.reader_mut().mount(tape);
    }

    /// Puts the tape from `path` back in the reader, where it was left.
    pub(super) fn resume(&mut self, machine: &mut Machine, path: &Path) {
        self.change_tape(machine, path);
        *machine.reader_mut() = self.set_aside.remove(&self.mounted).unwrap_or_default();
    }

    fn change_tape(&mut self, machine: &Machine, path: &Path) {
        let taken_out = std::mem::replace(&mut self.mounted, DISK.real_path(path));
        self.set_aside.insert(taken_out, machine.reader().clone());
    }

    /// Mounts the tape that follows the one loaded, and says whether there was one.
    pub(super) fn mount_next(&mut self, machine: &mut Machine) -> bool {
        let next = self.next_tape.take();
        next.map(|(path, tape)| self.mount(machine, &path, tape))
            .is_some()
    }
}

impl Attendant for Station {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.punch.punch(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.paper.print(rows)
    }

    fn supply(&mut self, machine: &mut Machine, stop: Stop) -> Result<bool, Error> {
        // A loader that runs out has been cut short, and must not be fed the program's data.
        let wanted = stop.reason == StopReason::ReaderEmpty && !is_in_loader(stop.address);
        Ok(wanted && self.mount_next(machine))
    }
}

//! Tapes to and from files, and asking before one is lost.

use std::path::{Path, PathBuf};

use super::{Console, DestructiveAction, Focus, Purpose};
use crate::host::DISK;
use crate::host::files;
use crate::machine::{Roll, Select, snapshot};
use crate::tape::sniff::is_source_text;
use crate::tape::{self, Format, Tape};

impl DestructiveAction {
    /// Whether it throws away what is in the store.
    pub(super) fn loses_store(&self) -> bool {
        use DestructiveAction::*;
        matches!(self, Quit | Restore(_) | Load(_) | LoadFile(_))
    }

    /// Whether it throws away what is in the punch.
    pub(super) fn loses_tape(&self) -> bool {
        matches!(
            self,
            DestructiveAction::Quit | DestructiveAction::TearOff | DestructiveAction::Restore(_)
        )
    }
}

impl Purpose {
    pub(super) fn question(self) -> &'static str {
        match self {
            Purpose::Command => ">",
            Purpose::Keys => "Keys (a number, a label, or an order such as 4 100):",
            Purpose::Jump => "Jump to (address or label):",
            Purpose::Look => "Look at (address, label or file:line):",
            Purpose::Load => "Load file:",
            Purpose::Mount | Purpose::Run => "File for the reader:",
            Purpose::SavePunched => "Write the punched tape to:",
            Purpose::SaveSnapshot => "Save a snapshot as:",
        }
    }
}

/// A file's contents. Pipes and devices are refused, since reading one could wait for ever.
pub(super) fn read(path: &Path) -> Result<Vec<u8>, String> {
    if files::is_standard(path) || path.metadata().is_ok_and(|file| !file.is_file()) {
        return Err(format!(
            "cannot read {}: it is not an ordinary file",
            path.display()
        ));
    }
    DISK.read_bytes(path, snapshot::MAX_BYTES)
        .map_err(|error| error.to_string())
}

pub(super) fn short_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
}

/// Whether the end of a punched tape is characters, rather than binary.
pub(super) fn is_text(roll: &Roll<u8>) -> bool {
    let end = || roll.since(roll.len().saturating_sub(512));
    end().all(tape::is_even) && end().any(|row| row != tape::BLANK)
}

impl Console {
    /// The file that a typed name stands for. Names start where those of commands do.
    pub(super) fn path_of(&self, name: &str) -> PathBuf {
        let home = name.strip_prefix("~/").zip(std::env::home_dir());
        match home {
            Some((rest, home)) => home.join(rest),
            None => self.session.current_folder().join(name),
        }
    }

    pub(super) fn ask(&mut self, purpose: Purpose) {
        let punched = self.machine().punched();
        let (suggestion, hint) = match purpose {
            Purpose::SavePunched if punched.is_empty() => {
                return self.log.hint("Nothing has been punched.");
            }
            Purpose::SavePunched => (
                if is_text(punched) {
                    "punched.txt"
                } else {
                    "punched.scb"
                },
                "The extension chooses the format: .txt text, .bin decimal rows, .scb raw rows.",
            ),
            Purpose::SaveSnapshot => ("machine.snap", ""),
            _ => ("", ""),
        };
        self.answer.suggest(suggestion);
        self.log.hint(hint);
        self.focus = Focus::Prompt(purpose);
    }

    /// Puts any file in the reader: as text if that is what it holds, and otherwise as rows.
    pub(super) fn mount_file(&mut self, path: &Path) -> Result<(), String> {
        let (tape, is_text) = match self.built_in_at(path) {
            Some(program) => (Ok(program.tape()), false),
            None => {
                let contents = read(path)?;
                let repertoire = self.interface.map(|program| program.repertoire);
                let repertoire = repertoire.unwrap_or_default();
                match Format::of(path) {
                    Format::Raw if is_source_text(&contents) => {
                        let text = DISK.open_text(path, repertoire);
                        (text.and_then(|text| text.into_tape()), true)
                    }
                    format => (
                        DISK.read_data(path, Some(format), repertoire),
                        matches!(format, Format::Text(_)),
                    ),
                }
            }
        };
        let tape = tape.map_err(|error| error.to_string())?;
        let rows = tape.rows().len();
        let halt = if self.mount(tape, is_text) {
            ", and a halt code"
        } else {
            ""
        };
        let name = short_name(path);
        self.log
            .hint(format!("{name} is in the reader: {rows} rows{halt}."));
        Ok(())
    }

    pub(super) fn feed_back(&mut self) {
        let machine = &self.session.operator.machine;
        if machine.punched().is_empty() {
            return self.log.hint("Nothing has been punched.");
        } else if self.session.punch_has_file() {
            return (self.log)
                .complain("The punch's tape is bound for a file: DETACH PTP, then mount that.");
        }
        let is_text = is_text(machine.punched());
        let tape = Tape::from(self.session.operator.machine.take_punched());
        let next = if is_text {
            "r restarts, g jumps"
        } else {
            "i loads it"
        };
        self.mount(tape, is_text);
        self.log
            .hint(format!("The punched tape is in the reader: {next}."));
    }

    fn unsaved_rows(&self) -> usize {
        let punched = self.machine().punched();
        let is_safe = self.session.punch_has_file() || *punched == self.saved;
        if is_safe { 0 } else { punched.len() }
    }

    /// Does an action, after asking if it would destroy something.
    pub(super) fn propose(&mut self, action: DestructiveAction) {
        let rows = self.unsaved_rows();
        let unsaved = |what| format!("The punched tape, {rows} rows, has not been saved. {what}?");
        let forgotten = |what| format!("What you have typed to the program will be lost. {what}?");
        let typed = self.has_typed_work;
        let question = match &action {
            DestructiveAction::Quit if rows > 0 => unsaved("Quit"),
            DestructiveAction::TearOff if rows > 0 => unsaved("Throw it away"),
            DestructiveAction::Restore(_) if rows > 0 => unsaved("Restore"),
            DestructiveAction::Quit if typed => forgotten("Quit"),
            DestructiveAction::Restore(_) if typed => forgotten("Restore"),
            DestructiveAction::Load(_) | DestructiveAction::LoadFile(_) if typed => {
                forgotten("Load")
            }
            DestructiveAction::SavePunched(path) | DestructiveAction::SaveSnapshot(path)
                if path.exists() =>
            {
                format!("{} exists. Replace it?", short_name(path))
            }
            _ => return self.commit(action),
        };
        self.focus = Focus::Confirm(question, action);
    }

    pub(super) fn commit(&mut self, action: DestructiveAction) {
        let machine = &self.session.operator.machine;
        let is_snapshot = matches!(action, DestructiveAction::SaveSnapshot(_));
        let (path, contents) = match action {
            DestructiveAction::Load(system) => return self.load_built_in(system),
            DestructiveAction::LoadFile(path) => return self.load_file(&path),
            DestructiveAction::Quit => return self.finished = true,
            DestructiveAction::TearOff if self.session.punch_has_file() => {
                return self.obey("DETACH PTP");
            }
            DestructiveAction::TearOff => {
                return drop(self.session.operator.machine.take_punched());
            }
            DestructiveAction::Restore(path) => return self.restore(&path),
            DestructiveAction::SavePunched(path) => {
                let contents = Tape::from(machine.punched().to_vec()).encode(Format::of(&path));
                (path, contents)
            }
            DestructiveAction::SaveSnapshot(path) => (path, self.session.snapshot()),
        };
        if path.metadata().is_ok_and(|file| !file.is_file()) {
            let name = path.display();
            return self
                .log
                .complain(format!("cannot write {name}: it is not an ordinary file"));
        }
        match files::write(&path, &contents) {
            Ok(()) => {
                self.saved = machine.punched().clone();
                self.has_typed_work &= !is_snapshot;
                self.log.tell(format!("Saved as {}.", short_name(&path)));
            }
            Err(fault) => self.log.complain(fault),
        }
    }

    fn restore(&mut self, path: &Path) {
        let name = short_name(path);
        let restore = |file: Vec<u8>| {
            self.session
                .restore(&name, &file)
                .map_err(|f| f.to_string())
        };
        if let Err(fault) = read(path).and_then(restore) {
            return self.log.complain(fault);
        }
        self.stop();
        self.activity.clear();
        self.has_typed_work = false;
        self.notice_program();
        if self.built_in.is_none() {
            (self.title, self.interface) = (name.clone(), None);
        }
        let machine = &self.session.operator.machine;
        self.typed_input = machine.settings().select_input == Select::Teleprinter;
        self.saved = machine.punched().clone();
        self.log
            .tell(format!("Restored from {name}. Press r to carry on."));
    }
}

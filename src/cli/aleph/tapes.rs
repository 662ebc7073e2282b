//! The host's files that stand for an ALEPH program's named tapes: the option `--file`.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::cli::devices::PunchFile;
use crate::cli::{Failure, Status};
use crate::compilers::aleph::program::{Device, File, FileKind, Program};
use crate::host::{DISK, files};
use crate::systems::aleph::{self, Tapes};
use crate::systems::drive::Job;
use crate::tape::print::{Printer, Style};
use crate::tape::{self, Format, MAX_ROWS, Repertoire, Tape, Telecode};

/// `NAME=PATH`.
#[derive(Clone)]
pub(super) struct FileOption {
    name: String,
    path: PathBuf,
}

impl FromStr for FileOption {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<FileOption, &'static str> {
        let parts = text.split_once('=').filter(|(_, path)| !path.is_empty());
        let (name, path) =
            parts.ok_or("write the string in the file's declaration, then =, then a path")?;
        Ok(FileOption {
            name: name.to_owned(),
            path: path.into(),
        })
    }
}

/// One tape that has a file on the host.
struct Binding {
    device: Device,
    kind: FileKind,
    path: PathBuf,
    is_read: bool,
    is_written: bool,
}

pub(super) struct HostTapes {
    tapes: Tapes,
    bindings: Vec<Binding>,
}

fn usage(message: String) -> Failure {
    Failure::new(Status::Usage, message)
}

/// Whether a file's tape comes from the host, and whether it goes there, if it has a `--file`.
fn directions(file: &File) -> (bool, bool) {
    match file.device {
        Device::Reader => (true, false),
        Device::Punch => (false, true),
        Device::Teleprinter => (false, false),
        Device::Tape(_) => (file.prefilled, file.kept),
    }
}

impl HostTapes {
    /// Matches the options to the program's files, and reads those that start with something.
    pub fn read(program: &Program, options: &[FileOption]) -> Result<HostTapes, Failure> {
        let mut host = HostTapes {
            tapes: Tapes::new(program),
            bindings: Vec::new(),
        };
        for option in options {
            host.bind(program, option)?;
        }
        let is_conversation = aleph::is_conversation(program);
        for file in &program.files {
            let name = match &file.device {
                _ if host.is_bound(&file.device) => continue,
                Device::Tape(name) => name,
                Device::Reader if is_conversation => "reader",
                Device::Punch if is_conversation => "punch",
                _ => continue,
            };
            if file.prefilled || file.kept {
                let (tag, span) = (&file.tag, file.tag.span);
                let place = format!("{}:{}", program.sources[span.file].name(), span.line);
                return Err(usage(format!(
                    "{place}: the file {tag} needs a tape; give it with --file {name}=PATH"
                )));
            }
            host.tapes.put(&file.device, Tape::default());
        }
        for binding in &host.bindings {
            let tape = binding.is_read.then(|| binding.read()).transpose()?;
            host.tapes.put(&binding.device, tape.unwrap_or_default());
        }
        Ok(host)
    }

    fn is_bound(&self, device: &Device) -> bool {
        self.bindings
            .iter()
            .any(|binding| binding.device == *device)
    }

    fn bind(
        &mut self,
        program: &Program,
        FileOption { name, path }: &FileOption,
    ) -> Result<(), Failure> {
        let device = Device::named(name);
        let Some(file) = program.files.iter().find(|file| file.device == device) else {
            let names = program.files.iter().filter_map(|file| match &file.device {
                Device::Tape(name) => Some(format!("\"{name}\"")),
                _ => None,
            });
            let names = names.collect::<Vec<_>>().join(", ");
            let known = if names.is_empty() {
                names
            } else {
                format!("; it has {names}")
            };
            return Err(usage(format!(
                "the program has no tape called \"{name}\"{known}"
            )));
        };
        let (is_read, is_written) = directions(file);
        let fault = match device {
            _ if self.is_bound(&device) => "is given two files",
            Device::Teleprinter => "is not a tape, so it cannot have a file",
            _ if !is_read && !is_written => {
                "is a scratch tape, since its declaration has no `>`, so it needs no file"
            }
            _ => {
                let (kind, path) = (file.kind, path.clone());
                self.bindings.push(Binding {
                    device,
                    kind,
                    path,
                    is_read,
                    is_written,
                });
                return Ok(());
            }
        };
        Err(usage(format!("\"{name}\" {fault}")))
    }

    fn paths(&self, written: bool) -> Vec<PathBuf> {
        let bindings = self
            .bindings
            .iter()
            .filter(|binding| binding.is_written == written);
        bindings.map(|binding| binding.path.clone()).collect()
    }

    /// The files that are read and never written.
    pub fn inputs(&self) -> Vec<PathBuf> {
        self.paths(false)
    }

    pub fn outputs(&self) -> Vec<PathBuf> {
        self.paths(true)
    }

    pub fn job(&self, name: &str, program: Tape) -> Job {
        self.tapes.job(name, program)
    }

    /// Writes the tapes that are kept. Unless the run is `complete`, they displace no other file.
    pub fn write(&self, complete: bool) -> Result<(), Failure> {
        let kept = self.bindings.iter().filter(|binding| binding.is_written);
        let results: Vec<_> = kept
            .map(|binding| binding.write(self.tapes.take(&binding.device), complete))
            .collect();
        results.into_iter().collect()
    }
}

impl Binding {
    fn read(&self) -> Result<Tape, tape::Error> {
        match self.kind {
            FileKind::Charfile => read_text(&self.path),
            FileKind::Datafile => Tape::read(&self.path),
        }
    }

    /// A charfile is text whatever its name; a datafile has the format that its extension stands for.
    fn write(&self, tape: Tape, complete: bool) -> Result<(), Failure> {
        let bytes = match self.kind {
            FileKind::Charfile => Printer::new(Telecode::T900, Style::Ascii)
                .print(tape.rows())
                .into_bytes(),
            FileKind::Datafile => tape.encode(Format::of(&self.path)),
        };
        let mut file = PunchFile::in_format(&self.path, Some(Format::Raw));
        file.punch(&bytes)?;
        Ok(file.finish(complete)?)
    }
}

/// No line end is added, so that what one program has written another reads exactly.
fn read_text(path: &Path) -> Result<Tape, tape::Error> {
    let text = DISK
        .open_text(path, Repertoire::default())?
        .without_final_newline();
    let rows: Vec<u8> = text.take(MAX_ROWS + 1).collect::<Result<_, _>>()?;
    match rows.len() > MAX_ROWS {
        true => Err(tape::Error::TooLong {
            file: files::name(path),
        }),
        false => Ok(rows.into()),
    }
}

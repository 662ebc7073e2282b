//! `e903 algol` and `e903 fortran`, which use the compilers in the user's copy of the archive.

use std::path::{Path, PathBuf};

use super::machine::MachineOptions;
use super::{Failure, Status, tell};
use crate::host::{DISK, files, signals};
use crate::machine::StoreSize;
use crate::operator::{self, Operator};
use crate::source::Source;
use crate::systems::archive::{self, Archive, Program, User, algol, fortran2, fortran4};
use crate::systems::drive::{Input, Reel};
use crate::tape::{Repertoire, Tape};
use crate::word::Address;

/// The environment variable that names the archive.
const VARIABLE: &str = "E903_ARCHIVE";

/// What the compilers were written for: two modules of store.
const LEAST_STORE: usize = 16_384;

/// Translate and run an ALGOL 60 program, with a compiler from the software archive
///
/// The program opens with a title and a semicolon, and its keywords are in double quotes. Whatever it
/// prints or punches goes to standard output.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 algol primes.alg --archive ~/Elliott-900-software-archive
  e903 algol curve.alg points.txt --plot curve.svg")]
pub(super) struct AlgolArgs {
    #[command(flatten)]
    job: JobOptions,

    /// Whose ALGOL system to use
    #[arg(
        long,
        visible_alias = "dialect",
        value_enum,
        ignore_case = true,
        default_value = "herbert"
    )]
    system: AlgolSystem,

    /// Add a relocatable binary tape of "CODE" procedures; may be repeated
    #[arg(long, value_name = "TAPE")]
    library: Vec<PathBuf>,

    #[command(flatten)]
    machine: MachineOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum AlgolSystem {
    /// Andrew Herbert's, with recursion and call by name
    #[value(alias = "ajh")]
    Herbert,
    /// Don Hunter's
    Hunter,
    /// Elliott's own, issue 5, which has no recursion
    Elliott,
}

/// Compile and run a FORTRAN program, with a compiler from the software archive
///
/// Device 1 reads the data, and device 3 is the teleprinter. Whatever the program prints or punches
/// goes to standard output.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 fortran squares.f --archive ~/Elliott-900-software-archive
  e903 fortran newton.f guesses.txt --system ii")]
pub(super) struct FortranArgs {
    #[command(flatten)]
    job: JobOptions,

    /// Which FORTRAN to use
    #[arg(
        long,
        visible_alias = "dialect",
        value_enum,
        ignore_case = true,
        default_value = "iv"
    )]
    system: FortranSystem,

    #[command(flatten)]
    machine: MachineOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum FortranSystem {
    /// 905 FORTRAN, which is FORTRAN IV
    #[value(alias = "4")]
    Iv,
    /// 903 FORTRAN, which is FORTRAN II
    #[value(alias = "2")]
    Ii,
}

#[derive(clap::Args)]
struct JobOptions {
    /// The program; - is standard input
    file: PathBuf,

    /// What the program reads [default: whatever follows it in its file, and then standard input]
    data: Option<PathBuf>,

    /// Your copy of Andrew Herbert's Elliott 900 software archive [default: $E903_ARCHIVE]
    #[arg(long, value_name = "DIR")]
    archive: Option<PathBuf>,
}

pub(super) fn algol(args: AlgolArgs) -> Result<(), Failure> {
    let system = match args.system {
        AlgolSystem::Herbert => &algol::HERBERT,
        AlgolSystem::Hunter => &algol::HUNTER,
        AlgolSystem::Elliott => &algol::ELLIOTT,
    };
    let run = |archive: &_, program: &_, operator: &mut _, user: &mut dyn User| {
        system.run(archive, program, operator, user)
    };
    args.job.run(args.machine, &args.library, run)
}

pub(super) fn fortran(args: FortranArgs) -> Result<(), Failure> {
    match args.system {
        FortranSystem::Iv => args.job.run(args.machine, &[], fortran4::run),
        FortranSystem::Ii => args.job.run(args.machine, &[], fortran2::run),
    }
}

impl JobOptions {
    fn run(
        &self,
        mut machine: MachineOptions,
        libraries: &[PathBuf],
        procedure: impl FnOnce(
            &Archive,
            &Program,
            &mut Operator,
            &mut dyn User,
        ) -> Result<(), archive::Error>,
    ) -> Result<(), Failure> {
        let archive = self.archive()?;
        machine.store = machine.store.or(StoreSize::from_words(LEAST_STORE));
        if machine.machine().store_size().words() < LEAST_STORE {
            return Err(Failure::new(
                Status::Usage,
                "this compiler needs at least --store 16K",
            ));
        }
        let text = |path: &Path| DISK.open_text(path, Repertoire::Telecode);
        let program = Program {
            source: Source::collect(text(&self.file)?)?,
            data: (self.data.as_deref().map(|path| text(path)?.into_tape())).transpose()?,
            libraries: libraries.iter().map(Tape::read).collect::<Result<_, _>>()?,
        };
        let inputs: Vec<_> = [&self.file]
            .into_iter()
            .chain(&self.data)
            .chain(libraries)
            .collect();
        machine.operate(&inputs, &[], |operator| {
            let mut streams = Streams(Reel::of_files(DISK, vec![files::STANDARD.into()]));
            Ok(procedure(&archive, &program, operator, &mut streams)?)
        })
    }

    fn archive(&self) -> Result<Archive, Failure> {
        let named = || std::env::var_os(VARIABLE).filter(|name| !name.is_empty());
        match self.archive.clone().or_else(|| named().map(PathBuf::from)) {
            Some(folder) => Ok(Archive {
                files: DISK,
                folder,
            }),
            None => Err(without_archive(
                "the compiler is not ours to ship, and no archive has been named",
            )),
        }
    }
}

fn without_archive(cause: impl std::fmt::Display) -> Failure {
    let address = archive::ADDRESS;
    let message = format!(
        "{cause}. Get a copy with\n  git clone {address}\nand name its folder with --archive DIR, or in {VARIABLE}"
    );
    Failure::new(Status::Usage, message)
}

/// The standard streams, with standard input as a reel.
struct Streams(Reel);

impl User for Streams {
    fn output(&mut self, text: &str) -> Result<(), operator::Error> {
        Ok(files::write(Path::new(files::STANDARD), text.as_bytes())?)
    }

    fn warn(&mut self, warning: &str) {
        tell(format!("warning: {warning}"));
    }

    fn input(&mut self, at: Address) -> Result<Option<Vec<u8>>, operator::Error> {
        Ok(match signals::waiting(at, || self.0.line())? {
            Input::Rows(rows) | Input::Typed(rows) => Some(rows),
            Input::End => None,
        })
    }
}

impl From<archive::Error> for Failure {
    fn from(error: archive::Error) -> Failure {
        match error {
            archive::Error::Faults(_) => Failure {
                status: Status::Program,
                report: Some(error.to_string()),
            },
            archive::Error::NoTape { .. } => without_archive(error),
            archive::Error::Unexpected(..) => Failure::new(Status::Machine, error),
            archive::Error::Machine(error) => error.into(),
        }
    }
}

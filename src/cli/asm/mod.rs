//! `e903 asm`

mod data;
mod resident;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::devices::TextOutput;
use super::machine::MachineOptions;
use super::{Failure, Status, tell};
use crate::operator::Operator;
use crate::sir::{self, Dialect, Options};
use crate::source::Source;
use crate::word::{Address, Word};
use crate::{host::files, tape};

/// Assemble SIR into a self-loading tape
///
/// Several files are the successive tapes of one text. With no output named, the text is checked
/// and its labels are printed.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 asm hello.sir -o hello.scb && e903 run hello.scb
  e903 asm --resident hello.sir -o hello.scb --stats times.json
  e903 asm --dialect acd main.900 library.900 --listing -")]
pub(super) struct Args {
    /// The SIR sources; - is standard input
    #[arg(required = true, value_name = "FILE")]
    sources: Vec<PathBuf>,

    /// Write the self-loading tape
    #[arg(short, long, value_name = "TAPE")]
    output: Option<PathBuf>,

    /// Write each address and its word, in decimal
    #[arg(long, value_name = "FILE")]
    words: Option<PathBuf>,

    /// Write each line beside its words, and a table of the names
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,

    /// Whose rule applies where the two original assemblers clash
    #[arg(long, value_enum, ignore_case = true, default_value = "elliott")]
    dialect: DialectName,

    /// End each file at the first halt code after a `%`, leaving any data that follow unread
    #[arg(long)]
    stop_at_halt: bool,

    /// Assemble on the 903 itself, and show its teleprinter
    #[arg(long)]
    resident: bool,

    #[command(flatten)]
    machine: MachineOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum DialectName {
    /// Elliott's one-pass SIR, issue 6
    #[value(alias = "i6")]
    Elliott,
    /// The Airborne Computing Division's two-pass SIR
    Acd,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let outputs = [&args.output, &args.words, &args.listing];
    let outputs: Vec<&Path> = outputs.into_iter().filter_map(Option::as_deref).collect();
    let sources = args.without_data(args.read()?);
    args.machine
        .operate(&args.sources, &outputs, |operator| match args.resident {
            true => args.on_the_903(operator, &sources, &outputs),
            false => args.on_the_host(&sources, &outputs),
        })
}

impl Args {
    fn on_the_host(&self, sources: &[Source], outputs: &[&Path]) -> Result<(), Failure> {
        let dialect = match self.dialect {
            DialectName::Elliott => Dialect::Elliott,
            DialectName::Acd => Dialect::Acd,
        };
        let assembly = sir::assemble(sources, &Options { dialect })?;
        if let Some((source, line)) = assembly.unread() {
            let file = source.name();
            tell(format!(
                "note: {file}:{line}: not assembled, since `%` ends an acd text"
            ));
        }
        if self.machine.outputs().next().is_some() {
            tell("note: no machine runs without --resident, so there is nothing to report on it");
        }
        if let Some(path) = &self.output {
            let tape = assembly.to_tape().map_err(|fault| vec![fault])?;
            tape.write(path)?;
        }
        self.write_words(assembly.words())?;
        if let Some(path) = &self.listing {
            files::write(path, assembly.listing().as_bytes())?;
        }
        if outputs.is_empty() {
            super::print(assembly.printout())?;
        }
        Ok(())
    }

    fn on_the_903(
        &self,
        operator: &mut Operator,
        sources: &[Source],
        outputs: &[&Path],
    ) -> Result<(), Failure> {
        if self.dialect == DialectName::Acd {
            let message = "the resident assembler has no acd dialect; leave out --resident";
            return Err(Failure::new(Status::Usage, message));
        }
        let paper = match outputs.iter().any(|path| files::is_standard(path)) {
            true => TextOutput::monitor(),
            false => TextOutput::teleprinter(),
        };
        let tape = resident::assemble(operator, sources, paper)?;
        if let Some(path) = &self.output {
            tape.write(path)?;
        }
        self.write_words(&resident::words(&tape))?;
        if let Some(path) = &self.listing {
            let assembly = sir::assemble(sources, &Options::default())?;
            files::write(path, assembly.listing().as_bytes())?;
        }
        Ok(())
    }

    /// Reads the sources. A character that cannot even be punched is SIR's E8 too.
    fn read(&self) -> Result<Vec<Source>, Failure> {
        let sources: Result<Vec<Source>, _> = self.sources.iter().map(Source::read).collect();
        sources.map_err(|error| match error {
            tape::Error::Character { .. } => Failure::new(Status::Program, format!("{error} (E8)")),
            _ => error.into(),
        })
    }

    /// Cuts off what follows `%` and a halt code if that has been asked for, and otherwise notes it.
    fn without_data(&self, mut sources: Vec<Source>) -> Vec<Source> {
        // An acd text ends at its `%` in any case.
        for source in sources
            .iter_mut()
            .filter(|_| self.dialect == DialectName::Elliott)
        {
            match data::sequel(source) {
                Some(sequel) if self.stop_at_halt => *source = sequel.program,
                Some(sequel) => tell(format!(
                    "note: {}:{}: this follows `%` and a halt code, and is assembled too; \
                    if it is data, use --stop-at-halt",
                    source.name(),
                    sequel.line
                )),
                None => {}
            }
        }
        sources
    }

    fn write_words(&self, words: &BTreeMap<Address, Word>) -> Result<(), Failure> {
        if words.is_empty() {
            tell("note: the text sets no words");
        }
        let Some(path) = &self.words else {
            return Ok(());
        };
        let line = |(address, word): (&Address, &Word)| format!("{address} {}\n", word.bits());
        let text: String = words.iter().map(line).collect();
        Ok(files::write(path, text.as_bytes())?)
    }
}

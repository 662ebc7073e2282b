//! `e903 asm`

use std::fmt::Write;
use std::path::PathBuf;

use super::{Failure, Status};
use crate::sir::{self, Assembly, Dialect, Options};
use crate::source::Source;
use crate::{files, tape};

/// Assemble SIR into a self-loading tape
///
/// Several files are the successive tapes of one text. With no output named, the text is checked
/// and its labels are printed.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  e903 asm hello.sir -o hello.scb && e903 run hello.scb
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
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DialectName {
    /// Elliott's one-pass SIR, issue 6
    #[value(alias = "i6")]
    Elliott,
    /// The Airborne Computing Division's two-pass SIR
    Acd,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let outputs: Vec<&PathBuf> = [&args.output, &args.words, &args.listing]
        .into_iter()
        .flatten()
        .collect();
    files::check_distinct(&args.sources, &outputs)?;
    let sources = args.sources.iter().map(read);
    let sources = sources.collect::<Result<Vec<Source>, Failure>>()?;
    let dialect = match args.dialect {
        DialectName::Elliott => Dialect::Elliott,
        DialectName::Acd => Dialect::Acd,
    };
    let assembly = sir::assemble(&sources, &Options { dialect })?;
    if let Some(path) = &args.output {
        assembly
            .to_tape()
            .map_err(|fault| vec![fault])?
            .write(path)?;
    }
    if let Some(path) = &args.words {
        files::write(path, words(&assembly).as_bytes())?;
    }
    if let Some(path) = &args.listing {
        files::write(path, assembly.listing().as_bytes())?;
    }
    if outputs.is_empty() {
        super::print(assembly.printout())?;
    }
    Ok(())
}

/// Reads a source. A character that cannot be on a tape is SIR's E8, like one that can.
fn read(path: &PathBuf) -> Result<Source, Failure> {
    Source::read(path).map_err(|error| match error {
        tape::Error::Character { .. } => Failure::new(Status::Program, format!("{error} (E8)")),
        _ => error.into(),
    })
}

fn words(assembly: &Assembly) -> String {
    let mut text = String::new();
    for (address, word) in assembly.words() {
        let _ = writeln!(text, "{address} {}", word.bits());
    }
    text
}

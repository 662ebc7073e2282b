//! `e903 tape`

mod convert;
mod disasm;
mod info;
mod show;

use std::path::Path;

use super::Failure;
use crate::host::DISK;
use crate::host::tapes;
use crate::tape::{Error, Format, Tape, Telecode};

/// Identify, draw, convert or disassemble a tape
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  e903 tape info gpm")]
pub(super) struct Args {
    #[command(subcommand)]
    tool: Tool,
}

#[derive(clap::Subcommand)]
enum Tool {
    Info(info::Args),
    Show(show::Args),
    Convert(convert::Args),
    Disasm(disasm::Args),
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    match args.tool {
        Tool::Info(args) => info::run(args),
        Tool::Show(args) => show::run(args),
        Tool::Convert(args) => convert::run(args),
        Tool::Disasm(args) => disasm::run(args),
    }
}

/// A file format, as a command line names it.
#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum FormatName {
    Raw,
    Decimal,
    #[value(name = "900", alias = "text")]
    T900,
    #[value(name = "903")]
    T903,
    #[value(name = "920")]
    T920,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Format {
        match name {
            FormatName::Raw => Format::Raw,
            FormatName::Decimal => Format::Decimal,
            FormatName::T900 => Format::Text(Telecode::T900),
            FormatName::T903 => Format::Text(Telecode::T903),
            FormatName::T920 => Format::Text(Telecode::T920),
        }
    }
}

#[derive(clap::Args)]
struct Reading {
    /// Read files in this format, whatever their extensions
    #[arg(long, value_name = "FORMAT")]
    from: Option<FormatName>,
}

impl Reading {
    fn format(&self, path: &Path) -> Format {
        self.from.map_or(Format::of(path), Format::from)
    }

    /// A file, or else the built-in tape of that name.
    fn read(&self, path: &Path) -> Result<Tape, Error> {
        match tapes::built_in(path) {
            Some(program) => Ok(program.tape()),
            None => DISK.read_tape(path, self.format(path)),
        }
    }
}

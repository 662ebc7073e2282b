//! `e903 tape disasm`

use std::path::PathBuf;

use super::Reading;
use crate::cli::{Failure, Status, tell};
use crate::tools::inspect::{self, Ending, Kind};
use crate::{host::files, sir};

/// Turn a self-loading tape into SIR that assembles back to the same words
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  e903 tape disasm program.scb -o program.sir")]
pub(super) struct Args {
    /// A file, or the name of a built-in tape
    tape: PathBuf,

    /// Write the SIR to this file
    #[arg(short, long, value_name = "FILE", default_value = files::STANDARD)]
    output: PathBuf,

    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    files::check_distinct([&args.tape], [&args.output])?;
    let name = files::name(&args.tape);
    let refuse = |status, why: &str| Failure::new(status, format!("{name} {why}"));
    let Kind::SelfLoading(program) = inspect::survey(args.reading.read(&args.tape)?.rows()).kind
    else {
        let why = "is not a self-loading binary tape; `e903 tape info` says what it is, \
            and `e903 asm` makes a tape from SIR";
        return Err(refuse(Status::Usage, why));
    };
    let entry = match program.ending {
        Ending::Enters(entry) => Some(entry),
        _ => None,
    };
    let text = sir::disassemble(&program.words, entry).map_err(|address| {
        let why = format!("uses location {address}, which SIR cannot give");
        refuse(Status::Program, &why)
    })?;
    let damage = match program.ending {
        Ending::Enters(_) | Ending::Waits(_) => None,
        Ending::Truncated => Some("is truncated"),
        Ending::Rejected => Some("is corrupt"),
        Ending::Stopped(_) => Some("does not load"),
    };
    // What can be saved from a damaged tape is worth having, but not at the cost of another file.
    let output = match damage {
        Some(_) if !files::is_standard(&args.output) => files::vacant(&args.output),
        _ => args.output,
    };
    files::write(&output, text.as_bytes())?;
    if let Some(damage) = damage {
        let place = match files::is_standard(&output) {
            true => "above".to_owned(),
            false => format!("in {}", output.display()),
        };
        let why = format!("{damage}; what could be read of it is {place}");
        return Err(refuse(Status::Machine, &why));
    } else if program.unread > 0 {
        let unread = program.unread;
        tell(format!(
            "note: the loader leaves {unread} rows of {name} unread"
        ));
    }
    Ok(())
}

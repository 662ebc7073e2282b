//! `e903 aminol`

use std::path::{Path, PathBuf};

use super::conversation::Conversation;
use super::devices::TextOutput;
use super::machine::MachineOptions;
use super::{Failure, Status, tell};
use crate::host::{DISK, files, signals};
use crate::machine::StoreSize;
use crate::operator::{Error, Operator};
use crate::systems::AMINOL;
use crate::systems::aleph::{self, Ending};
use crate::systems::aminol::Options;
use crate::systems::drive::{Client, Input, Job, Reel, Want};
use crate::tape::print::{Printer, Style};
use crate::tape::{BLANK, Telecode};
use crate::word::Address;

#[derive(clap::Args)]
#[command(about = AMINOL.summary(), long_about = AMINOL.help, after_help = "\
Examples:
  e903 aminol tapes/examples/aminol/sieve.aminol
  e903 aminol --prelude --trace-calls")]
pub(super) struct Args {
    /// The program [default: hold a conversation]
    file: Option<PathBuf>,

    /// Declare a name for each primitive, such as ADD for ..22, and the macros IF, WHILE, EQUAL, LESS and WAIT
    #[arg(short, long)]
    prelude: bool,

    /// Show each call with its process, each message, and the process tree whenever it changes
    #[arg(short, long)]
    trace_calls: bool,

    #[command(flatten)]
    machine: MachineOptions,
}

pub(super) fn run(args: Args) -> Result<(), Failure> {
    let options = Options {
        converses: args.file.is_none(),
        has_prelude: args.prelude,
        traces: args.trace_calls,
    };
    let machine = args.machine.for_system(&AMINOL);
    let mut inputs = vec![PathBuf::from(files::STANDARD)];
    inputs.extend(args.file.clone());
    machine.operate(&inputs, &[], |operator| {
        let result = match &args.file {
            Some(file) => run_file(operator, options.job(), file),
            None => Conversation::new(None)?.hold(operator, options.job()),
        };
        result.map_err(|failure| full_store(operator).unwrap_or(failure))
    })
}

fn run_file(operator: &mut Operator, mut job: Job, file: &Path) -> Result<(), Failure> {
    files::check_readable(file)?;
    let mut streams = Streams {
        program: Reel::of_files(DISK, vec![file.into()]).for_job(&job),
        lines: Reel::of_files(DISK, vec![files::STANDARD.into()]).for_job(&job),
        output: TextOutput::punched_text(),
        reports: Reports::about(file),
    };
    let result = job.run(operator, &mut streams);
    streams.output.tidy();
    streams.reports.end_line();
    let unread = operator.machine().reader().remaining();
    if result.is_ok() && unread.iter().any(|&row| row != BLANK) {
        tell("note: a halt code ended the program's text; the rest was not read");
    }
    Ok(result?)
}

/// The failure of a run that has filled the store.
fn full_store(operator: &Operator) -> Option<Failure> {
    let advice = match operator.machine().store_size() {
        StoreSize::MAX => "look for endless recursion, or a loop that declares something each time",
        _ => "fit more with --store, up to 64K",
    };
    let message = format!("the store is full; {advice}");
    match aleph::ending(operator.machine())? {
        Ending::Error { cause, .. } if says_full(&cause) => {
            Some(Failure::new(Status::Program, message))
        }
        _ => None,
    }
}

/// Whether a message of ALEPH's run-time system says that the store, or a stack's share of the
/// addresses, has run out.
fn says_full(message: &str) -> bool {
    let message = message.to_ascii_lowercase();
    message.contains("store is full") || message.contains("virtual space")
}

/// A program's file, and the standard streams.
struct Streams {
    program: Reel,
    /// What READ takes.
    lines: Reel,
    output: TextOutput,
    reports: Reports,
}

impl Client for Streams {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.output.print(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.reports.print(rows);
        Ok(())
    }

    fn supply(&mut self, want: Want, at: Address) -> Result<Input, Error> {
        signals::waiting(at, || match want {
            Want::Line => self.lines.line(),
            _ => self.program.piece(),
        })
    }
}

/// The teleprinter, passed to standard error a line at a time.
struct Reports {
    printer: Printer,
    line: String,
    file: String,
}

impl Reports {
    /// How the 903, which does not know the name of the file, begins to say that it is ill formed.
    const ILL_FORMED: &str = "error: line ";
    /// How ALEPH's run-time system begins its messages.
    const RUN_TIME_ERROR: &str = "RUN-TIME ERROR: ";

    fn about(file: &Path) -> Reports {
        Reports {
            printer: Printer::new(Telecode::T900, Style::Paper),
            line: String::new(),
            file: files::name(file),
        }
    }

    fn print(&mut self, rows: &[u8]) {
        for &row in rows {
            self.printer.push(row, &mut self.line);
            if self.line.ends_with('\n') {
                self.end_line();
            }
        }
    }

    fn end_line(&mut self) {
        let line = std::mem::take(&mut self.line);
        match line.trim_end_matches('\n') {
            "" => {}
            // The command has its own words for this.
            line if line.starts_with(Reports::RUN_TIME_ERROR) && says_full(line) => {}
            line => match line.strip_prefix(Reports::ILL_FORMED) {
                Some(rest) => tell(format!("error: {}:{rest}", self.file)),
                None => tell(line),
            },
        }
    }
}

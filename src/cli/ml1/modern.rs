//! `e903 ml1 --dialect modern`: the files behind the program's streams.

use std::path::{Path, PathBuf};

use super::input::InputStream;
use super::output::Sink;
use crate::cli::filter::{self, FilterOptions};
use crate::cli::machine::MachineOptions;
use crate::cli::{Failure, Status};
use crate::host::{files, signals};
use crate::operator::Error;
use crate::systems::drive::{Abridger, Client, Fault, Input, Want};
use crate::systems::ml1::{self, Destination, MOST_INPUTS, MOST_OUTPUTS, Outputs, Sorter};
use crate::tape::{self, wide::Bytes};
use crate::word::Address;

#[derive(clap::Args)]
#[command(next_help_heading = "Modern dialect")]
pub(super) struct OutputOptions {
    /// Write output streams 1 to 4 to these files, in order; - is standard output [default: -]
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,

    /// Write the messages to this file [default: standard error]
    #[arg(short = 'd', long, value_name = "FILE")]
    messages: Option<PathBuf>,

    /// Write the listing, which S20 controls, to this file
    #[arg(short, long, value_name = "FILE")]
    listing: Option<PathBuf>,
}

impl OutputOptions {
    pub(super) fn paths(&self) -> impl Iterator<Item = &Path> {
        let named = self.outputs.iter().chain(&self.messages);
        named.chain(&self.listing).map(PathBuf::as_path)
    }
}

pub(super) fn run(
    inputs: Vec<PathBuf>,
    mut named: OutputOptions,
    options: FilterOptions,
    machine: MachineOptions,
) -> Result<(), Failure> {
    named.outputs = filter::or_standard_input(named.outputs);
    check_counts(&inputs, &named.outputs)?;
    machine.operate(&inputs, &Vec::from_iter(named.paths()), |operator| {
        let mut streams = Streams::open(&inputs, &named, options.abridger())?;
        let outputs = Outputs::new(named.outputs.len(), named.listing.is_some());
        let result = ml1::streams_job(inputs.len(), outputs).run(operator, &mut streams);
        // The program carries on after most errors, and what it has written is then complete.
        let is_complete = matches!(result, Ok(()) | Err(Fault::Reported))
            && !ml1::was_aborted(operator.machine());
        let closed = streams.close(is_complete);
        match result {
            Ok(()) | Err(Fault::Reported) => closed?,
            _ => {}
        }
        Ok(result?)
    })
}

fn check_counts(inputs: &[PathBuf], outputs: &[PathBuf]) -> Result<(), Failure> {
    let too_many = |kind, most, extra: &PathBuf| {
        let extra = extra.display();
        format!("there are only {most} {kind} streams, so none is left for {extra}")
    };
    let problem = match (inputs.get(MOST_INPUTS), outputs.get(MOST_OUTPUTS)) {
        (Some(extra), _) => too_many("input", MOST_INPUTS, extra),
        (_, Some(extra)) => too_many("output", MOST_OUTPUTS, extra),
        _ if inputs.iter().filter(|p| files::is_standard(p)).count() > 1 => {
            "standard input can be only one of the input streams".to_owned()
        }
        _ => return Ok(()),
    };
    Err(Failure::new(Status::Usage, problem))
}

/// A position in [`Streams::sinks`].
type SinkIndex = usize;

/// Whatever is sent to `-` shares this sink, and so stays in the order written.
const STANDARD_OUTPUT: SinkIndex = 0;
const STANDARD_ERROR: SinkIndex = 1;

struct Streams {
    inputs: Vec<InputStream>,
    sinks: Vec<Sink>,
    outputs: Vec<SinkIndex>,
    listing: Option<SinkIndex>,
    messages: SinkIndex,
    sorter: Sorter,
    abridger: Option<Abridger>,
    message_decoder: Bytes,
}

impl Streams {
    fn open(
        inputs: &[PathBuf],
        named: &OutputOptions,
        abridger: Option<Abridger>,
    ) -> Result<Streams, tape::Error> {
        let inputs = inputs.iter().map(|path| InputStream::new(path));
        let inputs = inputs.collect::<Result<_, _>>()?;
        let mut sinks = vec![Sink::standard_output(), Sink::standard_error()];
        let mut add = |path: &Path, create: fn(&Path) -> Result<Sink, tape::Error>| {
            if files::is_standard(path) {
                return Ok(STANDARD_OUTPUT);
            }
            sinks.push(create(path)?);
            Ok::<_, tape::Error>(sinks.len() - 1)
        };
        let outputs = named.outputs.iter().map(|path| add(path, Sink::result));
        let outputs = outputs.collect::<Result<_, _>>()?;
        let listing = named.listing.as_ref().map(|path| add(path, Sink::result));
        let messages = named.messages.as_ref().map(|path| add(path, Sink::log));
        Ok(Streams {
            inputs,
            outputs,
            listing: listing.transpose()?,
            messages: messages.transpose()?.unwrap_or(STANDARD_ERROR),
            sinks,
            sorter: Sorter::default(),
            abridger,
            message_decoder: Bytes::default(),
        })
    }

    fn add_to_messages(&mut self, rows: &[u8]) {
        for &row in rows {
            (self.message_decoder).push(row, &mut self.sinks[self.messages].pending);
        }
    }

    /// Finishes every file, even if one fails.
    fn close(mut self, is_complete: bool) -> Result<(), tape::Error> {
        let held_back = self.abridger.as_mut().map(Abridger::finish);
        self.add_to_messages(&held_back.unwrap_or_default());
        let finished = self.sinks.into_iter().map(|sink| sink.finish(is_complete));
        Vec::from_iter(finished).into_iter().collect()
    }
}

impl Client for Streams {
    fn punched(&mut self, rows: &[u8]) -> Result<(), Error> {
        self.sorter.push(rows, |destination, byte| {
            let sink = match destination {
                Destination::Listing => self.listing,
                Destination::Stream(index) => self.outputs.get(index).copied(),
            };
            if let Some(sink) = sink {
                self.sinks[sink].pending.push(byte);
            }
        });
        Ok(self.sinks.iter_mut().try_for_each(Sink::flush)?)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), Error> {
        let abridged = self.abridger.as_mut().map(|abridger| abridger.push(rows));
        self.add_to_messages(abridged.as_deref().unwrap_or(rows));
        Ok(self.sinks[self.messages].flush()?)
    }

    fn supply(&mut self, want: Want, at: Address) -> Result<Input, Error> {
        let Want::Stream { index, from_start } = want else {
            return Ok(Input::End);
        };
        signals::waiting(at, || self.inputs[index].piece(from_start))
    }
}

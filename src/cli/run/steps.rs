//! The steps of `e903 run`, in the order that they were written.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Command};

use crate::cli::tape::FormatName;
use crate::tape::Format;
use crate::word::{Address, Word};

#[derive(Clone, Debug)]
pub(super) enum Step {
    Reader(TapeFile),
    Resume(PathBuf),
    Keyboard(TapeFile),
    Punch(TapeFile),
    Set(Location, Word),
    Enter(Location),
    Restart,
}

/// An address as it was written.
#[derive(Clone, Debug)]
pub(super) enum Location {
    Number(Address),
    /// A label, perhaps with an offset, or the name of an entry.
    Name(String),
}

/// A file, with the format that the last `--format` before it gave.
#[derive(Clone, Debug)]
pub(super) struct TapeFile {
    pub path: PathBuf,
    pub format: Option<Format>,
}

impl Step {
    pub(super) fn input(&self) -> Option<&TapeFile> {
        match self {
            Step::Reader(file) | Step::Keyboard(file) => Some(file),
            _ => None,
        }
    }

    /// Whether it sets the machine going.
    pub(super) fn runs(&self) -> bool {
        matches!(self, Step::Enter(_) | Step::Restart)
    }

    pub(super) fn location_mut(&mut self) -> Option<&mut Location> {
        match self {
            Step::Set(location, _) | Step::Enter(location) => Some(location),
            _ => None,
        }
    }

    pub(super) fn output(&self) -> Option<&Path> {
        match self {
            Step::Punch(file) => Some(&file.path),
            _ => None,
        }
    }
}

// Clap gathers each flag's values apart; `Steps` puts them back in order.
#[derive(clap::Args)]
#[command(next_help_heading = "Steps")]
struct Flags {
    /// Put a tape in the reader, where it stays until it is replaced
    #[arg(long, value_name = "FILE")]
    reader: Vec<PathBuf>,

    /// Put an earlier tape back in the reader, where it was left
    #[arg(long, value_name = "FILE")]
    resume: Vec<PathBuf>,

    /// Give what is to be typed at the teleprinter
    #[arg(long, value_name = "FILE")]
    keyboard: Vec<PathBuf>,

    /// Keep what is punched from here on; `-` shows it as text
    #[arg(long, value_name = "FILE")]
    punch: Vec<PathBuf>,

    /// Read or write the files named after this in one format, whatever their extensions; `text`
    /// means 900
    #[arg(long, value_name = "FORMAT")]
    format: Vec<FormatName>,

    /// Put a word in the store; numbers are decimal, or octal after `&`
    #[arg(long, value_name = "ADDR=VALUE", value_parser = deposit)]
    set: Vec<(Location, Word)>,

    /// Jump to an address or a label, and run to a loop stop or a wait
    #[arg(long, value_name = "ADDR", value_parser = location)]
    enter: Vec<Location>,

    /// Carry on from where the program is waiting for tape or keys
    #[arg(long, num_args = 0, default_missing_value = "true", action = clap::ArgAction::Append)]
    restart: Vec<bool>,
}

fn number(text: &str) -> Option<i32> {
    match text.strip_prefix('&') {
        Some(octal) => i32::from_str_radix(octal, 8).ok(),
        None => text.parse().ok(),
    }
}

fn location(text: &str) -> Result<Location, &'static str> {
    if text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return Ok(Location::Name(text.to_owned()));
    }
    let number = number(text).and_then(|number| number.try_into().ok());
    let address = number.map(Address::new).map(Location::Number);
    address.ok_or("expected an address from 0 to 65535, or a label")
}

fn deposit(text: &str) -> Result<(Location, Word), &'static str> {
    let (place, value) = text
        .split_once('=')
        .ok_or("expected ADDR=VALUE, such as 35=8192")?;
    let value = number(value).filter(|value| (-131_072..=262_143).contains(value));
    let value = value.ok_or("expected a value from -131072 to 262143")?;
    Ok((location(place)?, Word::wrapping(value)))
}

pub(super) struct Steps(pub Vec<Step>);

impl clap::Args for Steps {
    fn augment_args(command: Command) -> Command {
        Flags::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Flags::augment_args_for_update(command)
    }
}

impl clap::FromArgMatches for Steps {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Steps, clap::Error> {
        let flags = Flags::from_arg_matches(matches)?;
        let places = |flag| matches.indices_of(flag).into_iter().flatten();
        let deposits = flags.set.into_iter().map(|(at, word)| Step::Set(at, word));
        let mut steps: Vec<(usize, Step)> = places("set").zip(deposits).collect();
        let formats: Vec<(usize, FormatName)> = places("format").zip(flags.format).collect();
        let mut last_file = 0;
        for (flag, paths, step) in [
            ("reader", flags.reader, Step::Reader as fn(TapeFile) -> Step),
            ("keyboard", flags.keyboard, Step::Keyboard),
            ("punch", flags.punch, Step::Punch),
        ] {
            for (place, path) in places(flag).zip(paths) {
                let given = formats.iter().rfind(|(before, _)| *before < place);
                let format = given.map(|&(_, name)| name.into());
                steps.push((place, step(TapeFile { path, format })));
                last_file = last_file.max(place);
            }
        }
        if formats.last().is_some_and(|&(place, _)| place > last_file) {
            let message =
                "--format must come before the --reader, --keyboard or --punch that it is for";
            return Err(clap::Error::raw(
                clap::error::ErrorKind::ArgumentConflict,
                message,
            ));
        }
        steps.extend(places("enter").zip(flags.enter.into_iter().map(Step::Enter)));
        steps.extend(places("resume").zip(flags.resume.into_iter().map(Step::Resume)));
        steps.extend(places("restart").zip(flags.restart.iter().map(|_| Step::Restart)));
        steps.sort_by_key(|&(place, _)| place);
        Ok(Steps(steps.into_iter().map(|(_, step)| step).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Steps::from_arg_matches(matches)?;
        Ok(())
    }
}

//! The options that fit magnetic tape, cards and the line printer, and the files behind them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::{Failure, Status, tell};
use crate::host::{DISK, files};
use crate::machine::{
    Deck, DeviceFault, HandlerNumber, MAX_IMAGE_BYTES, Machine, Model, Reel, WriteRing,
};
use crate::tape::{self, Format, Telecode};

#[derive(clap::Args)]
#[command(next_help_heading = "Peripherals")]
pub(super) struct HardwareOptions {
    /// Mount a magnetic tape image, to be read, on handler N (0 to 3) [default handler: 0]
    #[arg(long, value_name = "[N=]FILE", value_parser = mounting)]
    reel: Vec<Mounting>,

    /// The same with the write ring fitted. The file is made, or replaced, if the run succeeds
    #[arg(long, value_name = "[N=]FILE", value_parser = mounting)]
    write_reel: Vec<Mounting>,

    /// Put a deck in the card reader: a text with a line for each card
    #[arg(long, value_name = "FILE")]
    cards: Option<PathBuf>,

    /// Put the line printer on line, and keep its listing; `-` shows it after the run
    #[arg(long, value_name = "FILE")]
    line_printer: Option<PathBuf>,
}

#[derive(Clone)]
struct Mounting {
    handler: HandlerNumber,
    path: PathBuf,
}

fn mounting(text: &str) -> Result<Mounting, &'static str> {
    let is_number = |digits: &str| !digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit());
    let numbered = text.split_once('=').filter(|(before, _)| is_number(before));
    let (number, path) = numbered.unwrap_or(("0", text));
    let handler = number.parse().ok().and_then(HandlerNumber::new);
    match path {
        "" | files::STANDARD => Err("expected a file's name"),
        _ => Ok(Mounting {
            handler: handler.ok_or("the handlers are numbered from 0 to 3")?,
            path: path.into(),
        }),
    }
}

/// What the options ask for, read from its files and ready to be fitted.
pub(super) struct Hardware<'a> {
    /// Each reel as its file has it.
    reels: Vec<(&'a Mounting, Reel, WriteRing)>,
    deck: Option<Deck>,
    listing: Option<&'a Path>,
}

impl HardwareOptions {
    /// The files that are only read.
    pub(super) fn inputs(&self) -> impl Iterator<Item = &Path> {
        let reels = self.reel.iter().map(|reel| &*reel.path);
        reels.chain(self.cards.as_deref())
    }

    /// The files that may be replaced.
    pub(super) fn outputs(&self) -> impl Iterator<Item = &Path> {
        let reels = self.write_reel.iter().map(|reel| &*reel.path);
        reels.chain(self.line_printer.as_deref())
    }

    /// Reads every file, so that a damaged one is found before anything runs.
    pub(super) fn read(&self, model: Model) -> Result<Hardware<'_>, Failure> {
        let usage = |message: String| Failure::new(Status::Usage, message);
        if !model.has_peripherals() && self.inputs().chain(self.outputs()).next().is_some() {
            return Err(usage(format!(
                "the {model} has no magnetic tape, card reader or line printer; use --model 903"
            )));
        }
        let protected = self.reel.iter().map(|reel| (reel, WriteRing::Absent));
        let writable = self.write_reel.iter().map(|reel| (reel, WriteRing::Fitted));
        let (mut reels, mut taken) = (Vec::new(), BTreeSet::new());
        for (mounting @ Mounting { handler, path }, ring) in protected.chain(writable) {
            if !taken.insert(handler) {
                return Err(usage(format!(
                    "two reels are given for handler {handler}; name another, as in 1=FILE"
                )));
            }
            let image = match ring == WriteRing::Fitted && !path.exists() {
                true => Vec::new(),
                false => DISK.read_bytes(path, MAX_IMAGE_BYTES)?,
            };
            let reel = Reel::from_image(&files::name(path), &image);
            reels.push((mounting, reel.map_err(|why| usage(why.to_string()))?, ring));
        }
        Ok(Hardware {
            reels,
            deck: self.cards.as_deref().map(read_deck).transpose()?,
            listing: self.line_printer.as_deref(),
        })
    }
}

/// A deck is text, whatever its extension, and in the 900 telecode unless that is `.903`.
fn read_deck(path: &Path) -> Result<Deck, tape::Error> {
    let code = match Format::of(path) {
        Format::Text(Telecode::T903) => Telecode::T903,
        _ => Telecode::T900,
    };
    Deck::from_tape(
        &files::name(path),
        &DISK.read_tape(path, Format::Text(code))?,
    )
}

impl Hardware<'_> {
    pub(super) fn fit(&self, machine: &mut Machine) {
        for (mounting, reel, ring) in &self.reels {
            (machine.magnetic_tape_mut()).mount(mounting.handler, reel.clone(), *ring);
        }
        if let Some(deck) = &self.deck {
            machine.card_reader_mut().load(deck.clone());
        }
        machine
            .line_printer_mut()
            .set_on_line(self.listing.is_some());
    }

    /// Writes the listing, and the reels that have changed. If the run was not `complete` they are
    /// kept too, but displace no other file.
    pub(super) fn finish(&self, machine: &mut Machine, complete: bool) -> Result<(), tape::Error> {
        let mut results = Vec::new();
        for (Mounting { handler, path }, before, ring) in &self.reels {
            let is_new = complete && *ring == WriteRing::Fitted && !path.exists();
            let reel = machine.magnetic_tape_mut().unmount(*handler);
            if let Some(reel) = reel.filter(|reel| is_new || reel != before) {
                results.push(keep(path, &reel.to_image(), complete, "reel"));
            }
        }
        let listing = machine.line_printer_mut().take_printed();
        if let Some(path) = self.listing.filter(|_| complete || !listing.is_empty()) {
            results.push(keep(path, listing.as_bytes(), complete, "listing"));
        }
        results.into_iter().collect()
    }
}

fn keep(path: &Path, contents: &[u8], complete: bool, what: &str) -> Result<(), tape::Error> {
    if complete || files::is_standard(path) {
        return files::write(path, contents);
    }
    let target = files::vacant(path);
    files::write(&target, contents)?;
    if target != path {
        let (kept, partial) = (path.display(), target.display());
        tell(format!(
            "note: {kept} is unchanged; the unfinished {what} is {partial}"
        ));
    }
    Ok(())
}

/// What a user of `e903 run` can do about a fault, to follow its message.
pub(super) fn advice(fault: DeviceFault) -> &'static str {
    match fault {
        DeviceFault::NoTape(_) => "; `e903 run` mounts one with --reel or --write-reel",
        DeviceFault::NoCard => "; `e903 run` takes a deck with --cards",
        DeviceFault::PrinterInManual => "; `e903 run` puts it on line with --line-printer FILE",
        DeviceFault::OutOfPaper => "; the program seems to be running away",
        _ => "",
    }
}

/// Whether a whole line has been typed at the terminal, and can be read without waiting.
pub(super) fn line_is_typed() -> bool {
    #[cfg(unix)]
    return rustix::io::ioctl_fionread(std::io::stdin()).is_ok_and(|bytes| bytes > 0);
    #[cfg(not(unix))]
    crossterm::event::poll(std::time::Duration::ZERO).unwrap_or(false)
}

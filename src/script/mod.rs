//! The command language: that of Andrew Herbert's SIM900, with SIMH's verbs as synonyms.
//!
//! A [`Session`] owns an operator and obeys one line at a time. It never blocks and never prints:
//! its driver asks for its [`State`], lets it take the next line or run for a while, and receives
//! its output through a [`Sink`].

mod args;
mod complete;
mod fault;
mod folder;
mod inline;
mod log;
mod number;
mod punch;
mod reels;
mod relocatable;
mod running;
mod session;
mod transcript;
mod verbs;

use std::path::PathBuf;

use crate::files::{FileSystem, NoFiles};

pub(crate) use complete::Completer;
pub(crate) use fault::{Fault, Kind};
pub(crate) use session::{Session, State};

/// Where a session's output goes.
pub(crate) trait Sink {
    /// A command's answer: one or more lines, without the last newline.
    fn say(&mut self, line: &str);

    /// More of the teleprinter's paper.
    fn paper(&mut self, text: &str);

    /// Something that went amiss without ending the script.
    fn note(&mut self, line: &str) {
        self.say(line);
    }
}

/// What a session's driver decides.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub files: &'static dyn FileSystem,
    /// Today's date, which the generic 900 can print.
    pub date: String,
    /// The folder that receives every change to a file.
    pub overlay: Option<PathBuf>,
    /// Whether somebody is there to type, and to answer `PAUSE`.
    pub person: bool,
    /// Whether the teleprinter prints what that person types. A terminal does so by itself.
    pub echo: bool,
    /// Whether the punch works with no file attached. The next file attached receives its tape.
    pub loose_punch: bool,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            files: &NoFiles,
            date: String::new(),
            overlay: None,
            person: false,
            echo: false,
            loose_punch: false,
        }
    }
}

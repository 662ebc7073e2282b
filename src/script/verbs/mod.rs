//! The one table of commands. Each file holds a group of them, with their help.

mod algol;
mod assertions;
mod debug;
mod devices;
mod files;
mod flow;
mod listings;
mod panel;
pub(super) mod peripherals;
pub(super) mod plotter;
mod points;
mod store;

use super::args::{Args, quote};
use super::fault::Problem;
use super::{Session, Sink};

/// What obeying a command comes to.
type Outcome = Result<(), Problem>;

/// A command.
pub(crate) struct Verb {
    /// Its name, then its abbreviations and synonyms.
    pub names: &'static [&'static str],
    pub usage: &'static str,
    pub help: &'static str,
    pub(super) obey: fn(&mut Session, &mut Args, &mut dyn Sink) -> Outcome,
}

pub(super) const COMMENT: &[&str] = &["COMMENT", "C"];

const GROUPS: &[(&str, &[Verb])] = &[
    ("Control panel", panel::VERBS),
    ("Store and registers", store::VERBS),
    ("Devices", devices::VERBS),
    ("Plotter", plotter::VERBS),
    ("Assertions", assertions::VERBS),
    ("Scripts", flow::VERBS),
    ("Files", files::VERBS),
    ("Listings", listings::VERBS),
    ("Breakpoints and tracing", points::VERBS),
    ("Debugging and snapshots", debug::VERBS),
    ("ALGOL", algol::VERBS),
];

/// Every command.
pub(crate) fn verbs() -> impl Iterator<Item = &'static Verb> {
    GROUPS.iter().flat_map(|group| group.1)
}

/// The command with this name, in either case.
pub(super) fn find(name: &str) -> Result<&'static Verb, Problem> {
    let upper = name.to_ascii_uppercase();
    if let Some(verb) = verbs().find(|verb| verb.names.contains(&&*upper)) {
        return Ok(verb);
    }
    let advice = match nearest(&upper) {
        Some(verb) => format!("did you mean {verb}?"),
        None => "HELP lists the commands".to_owned(),
    };
    Err(Problem::script(format!(
        "unknown command {}; {advice}",
        quote(name)
    )))
}

/// The name that a slip of one or two neighbouring letters would turn into this word.
fn nearest(word: &str) -> Option<&'static str> {
    let slip = |name: &str| {
        let (name, word) = (name.as_bytes(), word.as_bytes());
        let front = name.iter().zip(word).take_while(|(a, b)| a == b).count();
        let ends = name[front..].iter().rev().zip(word[front..].iter().rev());
        name.len().max(word.len()) - front - ends.take_while(|(a, b)| a == b).count()
    };
    let names = verbs().flat_map(|verb| verb.names).copied();
    let near = names.filter(|name| name.len() >= 4 && slip(name) <= 2 && word.len() >= 4);
    near.min_by_key(|name| slip(name))
}

//! The languages of the workbench.

use crate::machine::StoreSize;
use crate::systems::{self, Mode, SCAN, System, UNRAVEL};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    /// The text is read by a program on the 903.
    Hosted(&'static System),
    Aleph,
    Lowl,
    Sir,
}

impl Language {
    pub fn all() -> impl Iterator<Item = Language> {
        let takes_text = |system: &&System| !matches!(system.interface.mode, Mode::Manual);
        let hosted = systems::all().filter(takes_text).map(Language::Hosted);
        hosted.chain([Language::Aleph, Language::Lowl, Language::Sir])
    }

    pub fn name(self) -> &'static str {
        match self {
            Language::Hosted(system) => system.name,
            Language::Aleph => "aleph",
            Language::Lowl => "lowl",
            Language::Sir => "sir",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Language::Hosted(system) => system.title,
            Language::Aleph => "The language of Grune, Bosch and Meertens, compiled into LOWL",
            Language::Lowl => "Brown's portable language, translated and assembled on the 903",
            Language::Sir => "Elliott's assembly language",
        }
    }

    /// The extension of its files.
    pub fn extension(self) -> &'static str {
        match self {
            Language::Hosted(system) => system.extensions.first().unwrap_or(&system.name),
            Language::Aleph => "ale",
            _ => self.name(),
        }
    }

    /// What messages call the text in the editor.
    pub fn file(self) -> String {
        format!("program.{}", self.extension())
    }

    /// What the second text is for, if the language has a use for one.
    pub fn input(self) -> Option<&'static str> {
        match self {
            Language::Hosted(system) if *system == SCAN => Some("The text that RUN reads"),
            Language::Hosted(system) if *system == UNRAVEL => {
                Some("A text for the GPM, whose store is then dumped for IMAGE")
            }
            Language::Hosted(_) => None,
            Language::Sir => Some("The tape in the reader"),
            _ => Some("What the program reads"),
        }
    }

    pub fn store(self) -> StoreSize {
        match self {
            Language::Hosted(system) => system.store,
            _ => StoreSize::MIN,
        }
    }
}

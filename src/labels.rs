//! Finding the source of a program that is only a tape, for the sake of its labels.

use std::path::Path;

use crate::catalogue::{self, Recipe, Shelf};
use crate::lowl::{Error, LineMap, Program, Toolchain};
use crate::operator::interface::{self, Interface};
use crate::scb;
use crate::sir::{self, Assembly, Options};
use crate::source::Source;

/// A program that has been made again from its source.
pub(crate) enum Remade {
    Sir(Assembly),
    Lowl(LineMap, &'static Interface),
}

impl Remade {
    pub(crate) fn assembly(&self) -> &Assembly {
        match self {
            Remade::Sir(assembly) => assembly,
            Remade::Lowl(map, _) => map.assembly(),
        }
    }

    /// How it is operated, if that follows from its source.
    pub(crate) fn interface(&self) -> Option<&'static Interface> {
        match self {
            Remade::Sir(_) => None,
            Remade::Lowl(_, interface) => Some(interface),
        }
    }

    /// Whether `rows` are one of our own tapes, and load just these words.
    pub(crate) fn is_on(&self, rows: &[u8]) -> bool {
        let words = scb::read(rows).map(|contents| contents.words.into_iter().collect());
        words.as_ref() == Some(self.assembly().words())
    }
}

/// The program in a SIR file, or in a LOWL file if its name ends in `.lowl`.
pub(crate) fn of_source(path: &Path) -> Result<Remade, Error> {
    of_sources(&[path])
}

/// The same, or that in several SIR files which make one text.
pub(crate) fn of_sources(paths: &[impl AsRef<Path>]) -> Result<Remade, Error> {
    let sources: Vec<Source> = paths.iter().map(Source::read).collect::<Result<_, _>>()?;
    let kind = paths.first().and_then(|path| path.as_ref().extension());
    match (kind, &sources[..]) {
        (Some(kind), [source]) if kind.eq_ignore_ascii_case("lowl") => {
            translate(&Program::check(source)?)
        }
        _ => assemble(&sources),
    }
}

/// The programs that the tape of this name may be: a built-in one, or a source beside it.
pub(crate) fn of_tape(name: &str) -> impl Iterator<Item = Remade> + use<> {
    let path = Path::new(name);
    let beside = ["sir", "lowl"].map(|kind| path.with_extension(kind));
    let files = beside.into_iter().filter(|path| path.is_file());
    let stem = path.file_stem().and_then(|stem| stem.to_str());
    let built_in = stem.and_then(catalogue::find).into_iter();
    let ours = built_in.flat_map(|program| of_recipe(&program.recipe));
    files.flat_map(|path| of_source(&path)).chain(ours)
}

pub(crate) fn of_recipe(recipe: &Recipe) -> Result<Remade, Error> {
    match recipe {
        Recipe::Sir(files) | Recipe::Frozen { sir: files, .. } => {
            assemble(&Shelf::BuiltIn.sir(files)?)
        }
        Recipe::Lowl(path) => translate(&Program::on_shelf(&Shelf::BuiltIn, path)?),
    }
}

fn assemble(sources: &[Source]) -> Result<Remade, Error> {
    Ok(Remade::Sir(sir::assemble(sources, &Options::default())?))
}

fn translate(program: &Program) -> Result<Remade, Error> {
    let interface = match program.calls("MDREAD") {
        true => &interface::FILTER,
        false => &interface::CONVERSATION,
    };
    Ok(Remade::Lowl(
        Toolchain::default().line_map(program)?,
        interface,
    ))
}

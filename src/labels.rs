//! Finding the source of a program that is only a tape, for the sake of its labels.

use std::path::Path;

use crate::catalogue::{self, Recipe, Shelf};
use crate::lowl::{Error, Program, Toolchain};
use crate::sir::{self, Assembly, Options};
use crate::source::Source;

/// The program in a SIR file, or in a LOWL file if its name ends in `.lowl`.
pub(crate) fn of_source(path: &Path) -> Result<Assembly, Error> {
    let source = Source::read(path)?;
    match path.extension() {
        Some(kind) if kind.eq_ignore_ascii_case("lowl") => translate(&Program::check(&source)?),
        _ => Ok(sir::assemble(&[source], &Options::default())?),
    }
}

/// The programs that the tape of this name may be: a built-in one, or a source beside it.
pub(crate) fn of_tape(name: &str) -> impl Iterator<Item = Assembly> {
    let path = Path::new(name);
    let beside = ["sir", "lowl"].map(|kind| path.with_extension(kind));
    let files = beside.into_iter().filter(|path| path.is_file());
    let stem = path.file_stem().and_then(|stem| stem.to_str());
    let built_in = stem.and_then(catalogue::find).into_iter();
    let ours = built_in.flat_map(|program| of_recipe(&program.recipe));
    files.flat_map(|path| of_source(&path)).chain(ours)
}

fn of_recipe(recipe: &Recipe) -> Result<Assembly, Error> {
    match recipe {
        Recipe::Sir(files) | Recipe::Frozen { sir: files, .. } => {
            let sources = Shelf::BuiltIn.sir(files)?;
            Ok(sir::assemble(&sources, &Options::default())?)
        }
        Recipe::Lowl(path) => translate(&Program::on_shelf(&Shelf::BuiltIn, path)?),
    }
}

fn translate(program: &Program) -> Result<Assembly, Error> {
    Ok(Toolchain::default().line_map(program)?.assembly().clone())
}

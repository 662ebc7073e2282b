//! Finding the source of a program that is only a tape, for the sake of its labels.

use std::path::Path;

use crate::compilers::lowl::Program;
use crate::files::FileSystem;
use crate::sir::{self, Assembly, Options};
use crate::source::Source;
use crate::systems::build::{Recipe, SourceTree};
use crate::systems::toolchain::{Error, LineMap, Toolchain};
use crate::systems::{self, Interface, lowl_runtime};
use crate::tape::scb;

/// A program that has been made again from its source.
pub(crate) enum LabelledProgram {
    Sir(Assembly),
    Lowl(LineMap, &'static Interface),
}

impl LabelledProgram {
    pub(crate) fn assembly(&self) -> &Assembly {
        match self {
            LabelledProgram::Sir(assembly) => assembly,
            LabelledProgram::Lowl(map, _) => map.assembly(),
        }
    }

    /// How it is operated, if that follows from its source.
    pub(crate) fn interface(&self) -> Option<&'static Interface> {
        match self {
            LabelledProgram::Sir(_) => None,
            LabelledProgram::Lowl(_, interface) => Some(interface),
        }
    }

    /// Whether `rows` are one of our own tapes, and load just these words.
    pub(crate) fn is_on(&self, rows: &[u8]) -> bool {
        let words = scb::read(rows).map(|contents| contents.words.into_iter().collect());
        words.as_ref() == Some(self.assembly().words())
    }
}

/// The program in a SIR file, or in a LOWL file if its name ends in `.lowl`.
pub(crate) fn of_source(files: &dyn FileSystem, path: &Path) -> Result<LabelledProgram, Error> {
    of_sources(files, &[path])
}

/// The same, or that in several SIR files which make one text.
pub(crate) fn of_sources(
    files: &dyn FileSystem,
    paths: &[impl AsRef<Path>],
) -> Result<LabelledProgram, Error> {
    let read = |path: &Path| files.read_source(path);
    let sources: Vec<Source> = paths
        .iter()
        .map(|path| read(path.as_ref()))
        .collect::<Result<_, _>>()?;
    let kind = paths.first().and_then(|path| path.as_ref().extension());
    match (kind, &sources[..]) {
        (Some(kind), [source]) if kind.eq_ignore_ascii_case("lowl") => {
            translate(&Program::check_with(source, &|path| files.included(path))?)
        }
        _ => assemble(&sources),
    }
}

/// The programs that the tape of this name may be: a built-in one, or a source beside it.
pub(crate) fn of_tape(
    files: &'static dyn FileSystem,
    name: &str,
) -> impl Iterator<Item = LabelledProgram> + use<> {
    let path = Path::new(name);
    let beside = ["sir", "lowl"].map(|kind| path.with_extension(kind));
    let sources = beside.into_iter().filter(move |path| files.is_file(path));
    let stem = path.file_stem().and_then(|stem| stem.to_str());
    let built_in = stem.and_then(systems::find).into_iter();
    let ours = built_in.flat_map(|program| of_recipe(&program.recipe));
    sources
        .flat_map(move |path| of_source(files, &path))
        .chain(ours)
}

pub(crate) fn of_recipe(recipe: &Recipe) -> Result<LabelledProgram, Error> {
    match recipe {
        Recipe::Lowl(path) => translate(&SourceTree::BuiltIn.lowl(path)?),
        Recipe::LowlWith { path, .. } => {
            let program = SourceTree::BuiltIn.lowl(path)?;
            let map = recipe.toolchain(&SourceTree::BuiltIn)?.line_map(&program)?;
            let interface = lowl_runtime::interface_of(&program);
            Ok(LabelledProgram::Lowl(map, interface))
        }
        _ => Ok(LabelledProgram::Sir(recipe.assemble(&SourceTree::BuiltIn)?)),
    }
}

fn assemble(sources: &[Source]) -> Result<LabelledProgram, Error> {
    Ok(LabelledProgram::Sir(sir::assemble(
        sources,
        &Options::default(),
    )?))
}

fn translate(program: &Program) -> Result<LabelledProgram, Error> {
    let interface = lowl_runtime::interface_of(program);
    Ok(LabelledProgram::Lowl(
        Toolchain::default().line_map(program)?,
        interface,
    ))
}

//! Finding the source of a program that is only a tape, for the sake of its labels.

use std::collections::BTreeMap;
use std::path::Path;

use crate::compilers::lowl::Program;
use crate::compilers::{self, aleph::read_source};
use crate::files::FileSystem;
use crate::machine::StoreSize;
use crate::sir::{self, Assembly, Options};
use crate::source::Source;
use crate::systems::aleph::{self, Compiled};
use crate::systems::build::{self, Recipe, SourceTree};
use crate::systems::toolchain::{Error, LineMap, Toolchain};
use crate::systems::{self, Interface, System, lowl_runtime};
use crate::tape::scb;
use crate::word::Address;

/// A program that has been made again from its source.
#[derive(Clone)]
pub(crate) enum LabelledProgram {
    Sir(Assembly),
    Lowl(LineMap, &'static Interface),
    Aleph(LineMap, Box<Compiled>),
}

impl LabelledProgram {
    pub(crate) fn assembly(&self) -> &Assembly {
        match self {
            LabelledProgram::Sir(assembly) => assembly,
            LabelledProgram::Lowl(map, _) | LabelledProgram::Aleph(map, _) => map.assembly(),
        }
    }

    /// The tag of each ALEPH rule that has code of its own, without spaces, and where that starts.
    pub(crate) fn rules(&self) -> Vec<(String, Address)> {
        let LabelledProgram::Aleph(map, compiled) = self else {
            return Vec::new();
        };
        // The program comes last, so its names displace any of the run-time system's that are alike.
        let symbols = map.assembly().symbols().iter();
        let values: BTreeMap<&str, Address> =
            symbols.map(|s| (s.name.as_str(), s.address)).collect();
        let code = compiled.spans(map);
        let start = |(tag, name): (&str, &str)| {
            // A subroutine's label is on its link.
            let (&address, _) = code.range(values.get(name)?..).next()?;
            Some((tag.replace(' ', ""), address))
        };
        compiled.entries().filter_map(start).collect()
    }

    /// The name for each word that has one. In the code of an ALEPH rule, the only name is its tag.
    pub(crate) fn labels(&self) -> BTreeMap<Address, String> {
        // Where a word has several labels the last is the nearest to it in the text.
        let symbols = self.assembly().symbols().iter().filter(|s| s.is_label);
        let mut labels: BTreeMap<_, _> = symbols.map(|s| (s.address, s.name.clone())).collect();
        if let LabelledProgram::Aleph(map, compiled) = self {
            let (code, root) = (compiled.spans(map), compiled.aleph().root.span);
            labels.retain(|address, _| code.get(address).is_none_or(|&span| span == root));
            labels.extend(
                self.rules()
                    .into_iter()
                    .map(|(tag, address)| (address, tag)),
            );
        }
        labels
    }

    /// How it is operated, if that follows from its source.
    pub(crate) fn interface(&self) -> Option<&'static Interface> {
        match self {
            LabelledProgram::Sir(_) => None,
            LabelledProgram::Lowl(_, interface) => Some(interface),
            LabelledProgram::Aleph(_, compiled) => Some(aleph::interface_of(compiled.aleph())),
        }
    }

    /// Whether `rows` are one of our own tapes, and load just these words.
    pub(crate) fn is_on(&self, rows: &[u8]) -> bool {
        let words = scb::read(rows).map(|contents| contents.words.into_iter().collect());
        words.as_ref() == Some(self.assembly().words())
    }
}

/// The program in a SIR file, or in a LOWL or ALEPH file if its name ends in `.lowl` or `.ale`.
pub(crate) fn of_source(files: &dyn FileSystem, path: &Path) -> Result<LabelledProgram, Error> {
    of_sources(files, &[path])
}

/// The same, or that in several SIR files which make one text.
pub(crate) fn of_sources(
    files: &dyn FileSystem,
    paths: &[impl AsRef<Path>],
) -> Result<LabelledProgram, Error> {
    let kind = paths.first().and_then(|path| path.as_ref().extension());
    if let (Some(true), [path]) = (kind.map(|kind| kind.eq_ignore_ascii_case("ale")), paths) {
        return of_aleph(files, path.as_ref(), StoreSize::MAX);
    }
    let read = |path: &Path| files.read_source(path);
    let sources: Vec<Source> = paths
        .iter()
        .map(|path| read(path.as_ref()))
        .collect::<Result<_, _>>()?;
    match (kind, &sources[..]) {
        (Some(kind), [source]) if kind.eq_ignore_ascii_case("lowl") => {
            let program = Program::check_with(source, &|path| files.included(path))?;
            translate(&program, &Toolchain::default())
        }
        _ => assemble(&sources),
    }
}

/// The programs whose sources lie beside the tape of this name, any of which it may be.
pub(crate) fn beside(
    files: &'static dyn FileSystem,
    name: &str,
) -> impl Iterator<Item = LabelledProgram> + use<> {
    let path = Path::new(name);
    let beside = ["sir", "lowl"].map(|kind| path.with_extension(kind));
    let sources = beside.into_iter().filter(move |path| files.is_file(path));
    // Near the limit of the first 8K, the form of an ALEPH program depends on its store.
    let aleph = path.with_extension("ale");
    let stores = [StoreSize::MIN, StoreSize::MAX].into_iter();
    let in_aleph = stores.flat_map(move |store| of_aleph(files, &aleph, store));
    sources
        .flat_map(move |path| of_source(files, &path))
        .chain(in_aleph)
}

/// The built-in system that the tape of this name is named after.
pub(crate) fn namesake(name: &str) -> Option<&'static System> {
    systems::find(Path::new(name).file_stem()?.to_str()?)
}

/// A built-in system, made again from the built-in sources.
pub(crate) fn of_system(system: &System) -> Option<LabelledProgram> {
    of_recipe(&system.recipe, &SourceTree::BuiltIn).ok()
}

/// The program that a recipe makes from the sources in `tree`.
pub(crate) fn of_recipe(recipe: &Recipe, tree: &SourceTree) -> Result<LabelledProgram, Error> {
    match recipe {
        Recipe::Lowl(path) | Recipe::LowlWith { path, .. } => {
            translate(&tree.lowl(path)?, &recipe.toolchain(tree)?)
        }
        Recipe::Aleph { source, modules } => {
            let (compiled, toolchain) = build::compile_aleph(source, modules, tree)?;
            trace(compiled, &toolchain)
        }
        Recipe::Sir(_) | Recipe::Frozen { .. } => Ok(LabelledProgram::Sir(recipe.assemble(tree)?)),
    }
}

fn of_aleph(
    files: &dyn FileSystem,
    path: &Path,
    store: StoreSize,
) -> Result<LabelledProgram, Error> {
    let included = |path: &Path| read_source(files, path).map_err(|error| error.to_string());
    let program = compilers::aleph::Program::check(&read_source(files, path)?, &included)?;
    let toolchain = Toolchain::default();
    trace(aleph::compile(&program, &toolchain, store)?, &toolchain)
}

fn trace(compiled: Compiled, toolchain: &Toolchain) -> Result<LabelledProgram, Error> {
    Ok(LabelledProgram::Aleph(
        compiled.line_map(toolchain)?,
        Box::new(compiled),
    ))
}

fn assemble(sources: &[Source]) -> Result<LabelledProgram, Error> {
    Ok(LabelledProgram::Sir(sir::assemble(
        sources,
        &Options::default(),
    )?))
}

fn translate(program: &Program, toolchain: &Toolchain) -> Result<LabelledProgram, Error> {
    let interface = lowl_runtime::interface_of(program);
    Ok(LabelledProgram::Lowl(
        toolchain.line_map(program)?,
        interface,
    ))
}

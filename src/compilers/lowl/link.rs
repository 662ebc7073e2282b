//! Chooses the run-time modules that a program needs, as an operator would choose library tapes.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::check::Kind;
use super::module::Module;
use super::program::Program;
use super::statement::Span;
use crate::compilers::{sir, spelling};
use crate::diagnostic::Diagnostic;
use crate::source::Source;

/// The module that comes first in every run-time system.
const START: &str = "sir/runtime/start.sir";
/// The folder of modules that stand in for names which a program may define.
const DEFAULTS: &str = "sir/runtime/defaults/";
/// The first free word, which pass two locates.
const FIRST_FREE: &str = "QFREE";
/// How many names go on one line of the program's block heading.
const NAMES_IN_LINE: usize = 10;

/// Where a module came from. Of two that provide a name, the one of earlier origin is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    User,
    Standard,
    Default,
}

/// The modules that programs can be linked with.
#[derive(Clone, Debug, Default)]
pub(crate) struct Library(Vec<(Origin, Module)>);

/// The run-time system of one program.
#[derive(Debug)]
pub(crate) struct RunTime {
    /// In the order that they are assembled.
    pub modules: Vec<Module>,
    /// The program's names that the modules need, and theirs that its code uses.
    shared: Vec<String>,
}

impl Library {
    /// The standard modules, each named by its path in the source tree.
    pub fn new(mut sources: Vec<Source>) -> Library {
        sources.sort_by(|a, b| (a.name() != START, a.name()).cmp(&(b.name() != START, b.name())));
        let entry = |source: Source| match source.name().starts_with(DEFAULTS) {
            true => (Origin::Default, Module::new(source)),
            false => (Origin::Standard, Module::new(source)),
        };
        Library(sources.into_iter().map(entry).collect())
    }

    /// Adds a module of the user's, which takes precedence.
    pub fn add(&mut self, source: Source) -> Result<(), Diagnostic> {
        let module = Module::new(source);
        if !module.starts_with_heading || module.provides.is_empty() {
            let message = "a run-time module starts with a block heading that lists \
                the routines it provides, such as [MDMINE]";
            return Err(Diagnostic::new(&module.source, 1, 0..1, message));
        }
        self.0.push((Origin::User, module));
        Ok(())
    }

    pub fn link(&self, program: &Program) -> Result<RunTime, Vec<Diagnostic>> {
        let mut linker = Linker {
            library: self,
            program,
            chosen: BTreeMap::new(),
            waiting: VecDeque::new(),
            imports: BTreeSet::new(),
            faults: Vec::new(),
        };
        let start = self.0.iter().position(|(_, m)| m.source.name() == START);
        match start {
            Some(start) => linker.choose(start, &program.start()),
            None => linker.fault(
                &program.start(),
                format!("the run-time library lacks {START}"),
            ),
        }
        let routines = program.routines();
        for (name, span) in &routines {
            match self.provider(name) {
                Some(module) => linker.choose(module, span),
                None => linker.fault(span, self.missing_routine(name)),
            }
        }
        while let Some(module) = linker.waiting.pop_front() {
            linker.satisfy(module);
        }
        linker.finish(routines.into_keys().collect())
    }

    pub fn provides(&self, name: &str) -> bool {
        self.provider(name).is_some()
    }

    /// The first word after the run-time system of a program that calls `routines`, with its
    /// literals. It is `None` if the modules are at fault, which building will then report.
    pub fn words_for<'a>(&'a self, routines: impl Iterator<Item = &'a str>) -> Option<usize> {
        let start = self.0.iter().position(|(_, m)| m.source.name() == START)?;
        let (mut chosen, mut unprovided) = (BTreeSet::new(), BTreeSet::from([FIRST_FREE]));
        let mut waiting: Vec<usize> = routines.filter_map(|name| self.provider(name)).collect();
        waiting.push(start);
        while let Some(module) = waiting.pop() {
            let needs = chosen.insert(module).then(|| self.0[module].1.needs.keys());
            for name in needs.into_iter().flatten() {
                match self.provider(name) {
                    Some(provider) => waiting.push(provider),
                    None => drop(unprovided.insert(name)),
                }
            }
        }
        // What the program would provide is stood in for by labels that take no room.
        let names = Vec::from_iter(unprovided).join("\n");
        let rest = Source::new("the program", format!("%\n[{names}]\n{names}\n%"));
        let modules = chosen.into_iter().map(|at| self.0[at].1.source.clone());
        let sources: Vec<Source> = modules.chain([rest]).collect();
        let assembly = sir::assemble(&sources, &sir::Options::default()).ok()?;
        Some(assembly.address_of(FIRST_FREE)?.get().into())
    }

    fn provider(&self, name: &str) -> Option<usize> {
        let providers = (0..self.0.len()).filter(|&at| self.0[at].1.provides.contains(name));
        providers.min_by_key(|&at| self.0[at].0)
    }

    fn missing_routine(&self, name: &str) -> String {
        let provided = self.0.iter().flat_map(|(_, module)| &module.provides);
        let mut hint = spelling::hint(name, provided.map(String::as_str));
        if hint.is_empty() {
            hint = "; give the SIR file that provides it with --runtime".into();
        }
        format!("there is no run-time routine {name}{hint}")
    }
}

struct Linker<'a> {
    library: &'a Library,
    program: &'a Program,
    /// Each module chosen, with the statement that called for it.
    chosen: BTreeMap<usize, Span>,
    /// Those whose own needs have not been looked at.
    waiting: VecDeque<usize>,
    imports: BTreeSet<&'a str>,
    faults: Vec<Diagnostic>,
}

impl<'a> Linker<'a> {
    fn choose(&mut self, module: usize, cause: &Span) {
        if let Entry::Vacant(entry) = self.chosen.entry(module) {
            entry.insert(cause.clone());
            self.waiting.push_back(module);
        }
    }

    fn fault(&mut self, span: &Span, message: String) {
        self.faults.push(self.program.fault(span, message));
    }

    fn satisfy(&mut self, index: usize) {
        let (origin, module) = &self.library.0[index];
        let cause = self.chosen[&index].clone();
        for (name, &line) in module.needs.iter().filter(|(name, _)| *name != FIRST_FREE) {
            let defined = self.program.names.get(name);
            let provider = self.library.provider(name).filter(|&provider| {
                // The program's name wins over a default; and for a user's module it wins over a
                // standard module that nothing else calls for.
                let rank = self.library.0[provider].0;
                let yields = rank == Origin::Default || *origin == Origin::User && rank > *origin;
                !(yields && defined.is_some())
            });
            match (provider, defined) {
                (Some(provider), _) => self.choose(provider, &cause),
                (None, Some(found)) if found.kind == Kind::Constant => {
                    let file = module.source.name();
                    let message = format!("{file} needs {name} to be a word, not a constant");
                    self.fault(&found.span, message);
                }
                (None, Some(_)) => drop(self.imports.insert(name)),
                (None, None) if *origin == Origin::User => {
                    let message = format!("neither the program nor any module provides {name}");
                    self.faults.push(at_name(module, line, name, message));
                }
                (None, None) => {
                    let file = module.source.name();
                    let message = format!("the program must define {name}: {file} uses it");
                    self.fault(&cause, message);
                }
            }
        }
    }

    fn finish(mut self, exports: BTreeSet<&'a str>) -> Result<RunTime, Vec<Diagnostic>> {
        let mut providers: BTreeMap<&str, &Module> = BTreeMap::new();
        let modules: Vec<&Module> = self
            .chosen
            .keys()
            .map(|&at| &self.library.0[at].1)
            .collect();
        for module in &modules {
            for name in &module.provides {
                if let Some(other) = providers.insert(name, module) {
                    let message = format!(
                        "{name} is also in {}, which the program needs for something else",
                        other.source.name()
                    );
                    self.faults.push(at_name(module, 1, name, message));
                }
            }
        }
        // The program keeps to itself any name that the run-time system has too.
        self.imports.retain(|name| !providers.contains_key(name));
        if !self.faults.is_empty() {
            return Err(self.faults);
        }
        Ok(RunTime {
            modules: modules.into_iter().cloned().collect(),
            shared: self.imports.union(&exports).map(|&n| n.into()).collect(),
        })
    }
}

/// A fault at the first mention of `name` in a module, from `line` on.
fn at_name(module: &Module, line: usize, name: &str, message: String) -> Diagnostic {
    let mut lines = (1..).zip(module.source.text().lines()).skip(line - 1);
    let mention = |(number, text): (usize, &str)| {
        let column = text[..text.to_ascii_uppercase().find(name)?]
            .chars()
            .count();
        Some((number, column..column + name.len()))
    };
    let (line, columns) = lines.find_map(mention).unwrap_or((line, 0..1));
    Diagnostic::new(&module.source, line, columns, message)
}

impl RunTime {
    /// The text that pass two reads first and copies to the head of the SIR program.
    pub fn text(&self) -> String {
        let mut text = String::from(":RUNTIME;\n");
        text.extend(self.modules.iter().map(|module| module.compact.as_str()));
        text + &self.heading()
    }

    /// The heading of the program's own block.
    pub fn heading(&self) -> String {
        let lines = self.shared.chunks(NAMES_IN_LINE).map(|line| line.join(" "));
        format!("[{}]\n", lines.collect::<Vec<_>>().join("\n"))
    }
}

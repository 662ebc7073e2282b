//! From a checked program to SIR and to a tape, by working the 903 as an operator would.

mod error;
mod job;
mod line_map;

use super::build::SourceTree;
use crate::compilers::lowl::Program;
use crate::compilers::lowl::link::Library;
use crate::machine::Machine;
use crate::operator::Operator;
use crate::source::Source;
use crate::tape::Tape;

pub use error::Error;
pub(crate) use job::{BuildObserver, Job, Stage, Work};
pub(crate) use line_map::LineMap;

/// The folders that hold the standard run-time modules.
const LIBRARY: [&str; 2] = ["sir/runtime", "sir/shared"];

/// Which assembler makes the tape. Both give the same words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Assembler {
    /// The one that runs on the 903.
    #[default]
    Resident,
    /// The host's cross-assembler.
    Host,
}

/// The two passes of the translator, the run-time library and an assembler.
#[derive(Clone, Debug, Default)]
pub struct Toolchain {
    tree: SourceTree,
    modules: Vec<Source>,
    assembler: Assembler,
}

/// A program that is ready to be loaded, and entered at 8.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Build {
    /// The self-loading tape.
    pub tape: Tape,
    /// How many words it loads, which leaves out buffers and workspace.
    pub program_words: usize,
}

impl Toolchain {
    /// The toolchain whose tapes and library are on `tree`.
    pub(crate) fn on(tree: SourceTree) -> Toolchain {
        Toolchain {
            tree,
            ..Toolchain::default()
        }
    }

    /// Adds a SIR module to the run-time library. What it provides is preferred to the standard.
    #[must_use]
    pub fn runtime(mut self, module: Source) -> Toolchain {
        self.modules.push(module);
        self
    }

    /// Chooses the assembler.
    #[must_use]
    pub fn assembler(mut self, assembler: Assembler) -> Toolchain {
        self.assembler = assembler;
        self
    }

    /// Runs both passes on an 8K 903, and gives the complete SIR program.
    pub fn translate(&self, program: &Program) -> Result<Source, Error> {
        let mut operator = Operator::new(Machine::default());
        let sir = self.job(program, &mut operator, &mut ())?.translate()?;
        Ok(job::text("the translation", &sir))
    }

    /// Translates and assembles, on an 8K 903.
    pub fn build(&self, program: &Program) -> Result<Build, Error> {
        let mut operator = Operator::new(Machine::default());
        self.job(program, &mut operator, &mut ())?.build()
    }

    /// Finds where each word of the program comes from, by translating it with its statements
    /// marked. The words are those that [`Toolchain::build`] gives.
    pub(crate) fn line_map(&self, program: &Program) -> Result<LineMap, Error> {
        let mut operator = Operator::new(Machine::default());
        self.job(program, &mut operator, &mut ())?.line_map()
    }

    /// Picks the program's run-time modules, ready for `operator` to do the rest.
    pub(crate) fn job<'a>(
        &'a self,
        program: &'a Program,
        operator: &'a mut Operator,
        observer: &'a mut dyn BuildObserver,
    ) -> Result<Job<'a>, Error> {
        let mut standard = Vec::new();
        for folder in LIBRARY {
            standard.extend(self.tree.sources(folder)?);
        }
        let mut library = Library::new(standard);
        for module in &self.modules {
            library.add(module.clone()).map_err(|fault| vec![fault])?;
        }
        Ok(Job {
            toolchain: self,
            program,
            run_time: library.link(program)?,
            operator,
            observer,
        })
    }
}

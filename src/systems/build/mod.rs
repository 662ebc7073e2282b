//! Making the built-in tapes from their sources.

mod freeze;
mod source_tree;

use super::toolchain::{self, Toolchain};
use crate::compilers::sir::{self, Assembly};
use crate::tape::Tape;

pub(crate) use freeze::freeze;
pub(crate) use source_tree::SourceTree;

/// How a tape is made.
#[derive(Debug)]
pub(crate) enum Recipe {
    /// Assemble these files of `sir/`, named without `.sir`, as one text.
    Sir(&'static [&'static str]),
    /// Assemble and load these likewise. Let the result read the folder of macros, and then punch
    /// itself.
    Frozen {
        sir: &'static [&'static str],
        macros: &'static str,
    },
    /// Translate and assemble the LOWL program at this path.
    Lowl(&'static str),
}

impl Recipe {
    /// The files of `sir/` that it assembles.
    pub(crate) fn sir(&self) -> &'static [&'static str] {
        match self {
            Recipe::Sir(sir) | Recipe::Frozen { sir, .. } => sir,
            Recipe::Lowl(_) => &[],
        }
    }

    /// The paths of the files and folders that it starts from.
    pub(crate) fn sources(&self) -> Vec<String> {
        let other = match *self {
            Recipe::Sir(_) => None,
            Recipe::Frozen { macros: path, .. } | Recipe::Lowl(path) => Some(path.to_owned()),
        };
        let sir = self.sir().iter().map(|name| format!("sir/{name}.sir"));
        sir.chain(other).collect()
    }

    /// Assembles its SIR files on the host.
    pub(crate) fn assemble(&self, tree: &SourceTree) -> Result<Assembly, toolchain::Error> {
        let sources = tree.sir(self.sir())?;
        Ok(sir::assemble(&sources, &sir::Options::default())?)
    }

    /// Makes the tape from the sources in `tree`, using the tapes there for any step on the 903.
    pub(crate) fn build(&self, tree: &SourceTree) -> Result<Tape, toolchain::Error> {
        let assembled = || -> Result<Tape, toolchain::Error> {
            Ok(self.assemble(tree)?.to_tape().map_err(|f| vec![f])?)
        };
        match *self {
            Recipe::Sir(_) => assembled(),
            Recipe::Frozen { macros, .. } => freeze(&assembled()?, macros, tree),
            Recipe::Lowl(path) => {
                let toolchain = Toolchain::on(tree.clone());
                Ok(toolchain.build(&tree.lowl(path)?)?.tape)
            }
        }
    }
}

//! Making the built-in tapes, and their symbol tables, from their sources.

use std::path::Path;

use crate::cli::{Failure, Status, print, tell};
use crate::debug::symbols::stored;
use crate::host::{DISK, files};
use crate::systems::build::SourceTree;
use crate::systems::{self, System, toolchain};

/// Rebuilds the chosen tapes, or all, in the current folder. One that fails does not stop the rest.
pub(super) fn run(chosen: &[&System], only_check: bool) -> Result<(), Failure> {
    if !Path::new("sir").is_dir() || !Path::new("lowl").is_dir() {
        let message = "there is no sir/ and lowl/ here; go to the source tree, \
            or to a folder written by `e903 tapes --output`";
        return Err(Failure::new(Status::Usage, message));
    }
    let mut rebuild = Rebuild {
        tree: SourceTree::Folder(DISK, Default::default()),
        only_check,
        failure: None,
    };
    let is_chosen = |system: &&System| chosen.is_empty() || chosen.contains(system);
    for system in systems::all().filter(is_chosen) {
        rebuild.system(system)?;
    }
    rebuild.failure.map(Failure::silent).map_or(Ok(()), Err)
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    UpToDate,
    Stale,
    Rebuilt,
    Failed,
}

impl State {
    fn report(self, path: &str) -> Result<(), Failure> {
        let state = match self {
            State::UpToDate => "up to date",
            State::Stale => "stale",
            State::Rebuilt => "rebuilt",
            State::Failed => "failed",
        };
        print(format!("{path}: {state}\n"))
    }
}

struct Rebuild {
    tree: SourceTree,
    only_check: bool,
    /// The status of the last file that was stale, or could not be made.
    failure: Option<Status>,
}

impl Rebuild {
    /// Deals with a system's tape, and then with its table, which is mentioned only if it differs.
    fn system(&mut self, system: &System) -> Result<(), Failure> {
        let (path, tape) = (system.tape_path(), system.recipe.build(&self.tree));
        let state = self.file(&path, tape.map(|tape| tape.rows().to_vec()))?;
        state.report(&path)?;

        // A folder does not need the tables, so a check passes over any that it lacks.
        let is_wanted = |path: &String| !self.only_check || Path::new(path).exists();
        let Some(path) = stored::path(system).filter(is_wanted) else {
            return Ok(());
        };
        if state == State::Failed {
            return Ok(());
        }
        let table = stored::build(system, &self.tree);
        match self.file(&path, table.map(String::into_bytes))? {
            State::UpToDate => Ok(()),
            state => state.report(&path),
        }
    }

    /// Compares the file at `path` with what has been made for it, and replaces it if allowed.
    fn file(
        &mut self,
        path: &str,
        made: Result<Vec<u8>, toolchain::Error>,
    ) -> Result<State, Failure> {
        Ok(match made.map_err(Failure::from) {
            Ok(new) if self.tree.bytes(path).is_ok_and(|old| old == new) => State::UpToDate,
            Ok(_) if self.only_check => {
                self.failure = Some(Status::Program);
                State::Stale
            }
            Ok(new) => {
                files::create_parent(Path::new(path))?;
                files::write(Path::new(path), &new)?;
                State::Rebuilt
            }
            Err(failure) => {
                failure.report.iter().for_each(tell);
                self.failure = Some(failure.status);
                State::Failed
            }
        })
    }
}

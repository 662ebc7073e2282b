//! Making the built-in tapes from their sources.

use std::path::Path;

use crate::cli::{Failure, Status, print, tell};
use crate::host::{DISK, files};
use crate::systems::build::SourceTree;
use crate::systems::{self, System};

/// Rebuilds the chosen tapes, or all, in the current folder. One that fails does not stop the rest.
pub(super) fn run(chosen: &[&System], only_check: bool) -> Result<(), Failure> {
    if !Path::new("sir").is_dir() || !Path::new("lowl").is_dir() {
        let message = "there is no sir/ and lowl/ here; go to the source tree, \
            or to a folder written by `e903 tapes --output`";
        return Err(Failure::new(Status::Usage, message));
    }
    let tree = SourceTree::Folder(DISK, Default::default());
    let is_chosen = |system: &&System| chosen.is_empty() || chosen.contains(system);
    let mut result = Ok(());
    for program in systems::all().filter(is_chosen) {
        let path = program.tape_path();
        let state = match program.recipe.build(&tree).map_err(Failure::from) {
            Ok(tape) if tree.tape(program).is_ok_and(|old| old == tape) => "up to date",
            Ok(_) if only_check => {
                result = Err(Failure::silent(Status::Program));
                "stale"
            }
            Ok(tape) => {
                files::create_parent(Path::new(&path))?;
                tape.write(&path)?;
                "rebuilt"
            }
            Err(failure) => {
                failure.report.iter().for_each(tell);
                result = Err(Failure::silent(failure.status));
                "failed"
            }
        };
        print(format!("{path}: {state}\n"))?;
    }
    result
}

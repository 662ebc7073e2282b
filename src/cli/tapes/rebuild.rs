//! Making the built-in tapes from their sources.

use std::path::Path;

use crate::catalogue::{PROGRAMS, Program, Recipe, Shelf, freeze};
use crate::cli::{Failure, Status, print, tell};
use crate::lowl::{self, Toolchain};
use crate::tape::Tape;
use crate::{files, sir};

/// Rebuilds the chosen tapes, or all, in the current folder. One that fails does not stop the rest.
pub(super) fn run(chosen: &[&Program], only_check: bool) -> Result<(), Failure> {
    if !Path::new("sir").is_dir() || !Path::new("lowl").is_dir() {
        let message = "there is no sir/ and lowl/ here; go to the source tree, \
            or to a folder written by `e903 tapes --output`";
        return Err(Failure::new(Status::Usage, message));
    }
    let shelf = Shelf::Folder(".".into());
    let is_chosen = |p: &&Program| chosen.is_empty() || chosen.iter().any(|c| c.name == p.name);
    let mut result = Ok(());
    for program in PROGRAMS.iter().filter(is_chosen) {
        let path = Shelf::tape_path(program.name);
        let state = match build(program, &shelf) {
            Ok(tape) if shelf.tape(program.name).is_ok_and(|old| old == tape) => "up to date",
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

fn build(program: &Program, shelf: &Shelf) -> Result<Tape, Failure> {
    match program.recipe {
        Recipe::Sir(names) => assemble(names, shelf),
        Recipe::Frozen { sir, macros } => freeze(&assemble(sir, shelf)?, macros, shelf)
            .map_err(|error| Failure::new(Status::Program, error)),
        Recipe::Lowl(path) => translate(path, shelf),
    }
}

fn assemble(names: &[&str], shelf: &Shelf) -> Result<Tape, Failure> {
    let assembly = sir::assemble(&shelf.sir(names)?, &sir::Options::default())?;
    Ok(assembly.to_tape().map_err(|fault| vec![fault])?)
}

fn translate(path: &str, shelf: &Shelf) -> Result<Tape, Failure> {
    let program = lowl::Program::on_shelf(shelf, path)?;
    let toolchain = Toolchain::on(shelf.clone());
    Ok(toolchain.build(&program)?.tape)
}

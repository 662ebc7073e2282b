//! Making the built-in tapes from their sources.

use std::path::Path;

use crate::catalogue::{PROGRAMS, Program, Recipe, Shelf};
use crate::cli::{Failure, Status, print, tell};
use crate::lowl::{self, Assembler, Toolchain};
use crate::machine::Machine;
use crate::operator::Operator;
use crate::operator::interface::{Ending, GPM, GPM_RUN, at};
use crate::tape::{HALT, Tape};
use crate::word::Address;
use crate::{files, sir};

/// The entry at which pass two punches itself: see `sir/translator/freeze.sir`.
const FREEZE: Address = at(31);

/// Far more instructions than any recipe takes.
const LIMIT: u64 = 1_000_000_000;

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
        Recipe::Frozen { sir, macros } => freeze(&assemble(sir, shelf)?, macros, shelf),
        Recipe::Lowl(path) => translate(path, shelf),
    }
}

fn assemble(names: &[&str], shelf: &Shelf) -> Result<Tape, Failure> {
    let assembly = sir::assemble(&shelf.sir(names)?, &sir::Options::default())?;
    Ok(assembly.to_tape().map_err(|fault| vec![fault])?)
}

fn freeze(bare: &Tape, folder: &str, shelf: &Shelf) -> Result<Tape, Failure> {
    let mut macros = Vec::new();
    for source in shelf.sources(folder)? {
        macros.extend(source.to_tape()?.rows());
    }
    macros.push(HALT);

    let mut operator = Operator::new(Machine::default());
    operator.set_limit(Some(LIMIT));
    operator.load(bare)?;
    operator.mount(macros.into());
    let outcome = operator.enter(GPM_RUN)?;
    if !matches!(GPM.stop(outcome.stop), Some((Ending::Done, _))) {
        let (stop, printed) = (outcome.stop, outcome.printed);
        let message = format!("reading the macros in {folder} ended at {stop}\n{printed}");
        return Err(Failure::new(Status::Program, message));
    }
    Ok(operator.enter(FREEZE)?.punched)
}

fn translate(path: &str, shelf: &Shelf) -> Result<Tape, Failure> {
    let program = lowl::Program::on_shelf(shelf, path)?;
    let toolchain = Toolchain::on(shelf.clone()).assembler(Assembler::Host);
    Ok(toolchain.build(&program)?.tape)
}

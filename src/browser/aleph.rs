//! ALEPH on the workbench, where a program has the reader, the punch and the teleprinter, and any
//! tapes that it neither starts with nor keeps.

use super::fault::{Mark, Refusal};
use super::session::Explain;
use super::work::{Work, no_other_file};
use crate::compilers::aleph::Program;
use crate::compilers::aleph::program::Device;
use crate::lowl::Toolchain;
use crate::source::Source;
use crate::systems::Interface;
use crate::systems::aleph::{self, Compiled, Tapes};
use crate::systems::drive::Job;
use crate::tape::{self, Decoding, Tape};

fn check(work: &Work) -> Result<Program, Refusal> {
    let name = work.language()?.file();
    let text = tape::characters(&name, work.text.clone().into(), Decoding::default())?;
    Ok(Program::check(&Source::new(name, text), &no_other_file)?)
}

pub(super) fn warnings(work: &Work) -> Result<Vec<Mark>, Refusal> {
    let warning = |fault| Mark {
        is_warning: true,
        ..Mark::from(fault)
    };
    Ok(check(work)?.warnings.iter().map(warning).collect())
}

pub(super) fn compile(work: &Work) -> Result<Compiled, Refusal> {
    Ok(aleph::compile(
        &check(work)?,
        &Toolchain::default(),
        work.store()?,
    )?)
}

/// Builds the program on a 903, and gives a run of it.
pub(super) fn job(compiled: &Compiled) -> Result<(Job, &'static Interface), Refusal> {
    let (program, tapes) = (compiled.aleph(), Tapes::new(compiled.aleph()));
    for file in &program.files {
        let is_named = matches!(file.device, Device::Tape(_));
        // The input is typed to a conversation, and so cannot be in the reader too.
        let lacks_reader = file.device == Device::Reader && aleph::is_conversation(program);
        if lacks_reader || is_named && (file.prefilled || file.kept) {
            let tag = &file.tag;
            let message = format!("the file {tag} needs a tape, which only `e903 aleph` can give");
            return Err(vec![program.fault(tag.span, message)].into());
        }
        if is_named {
            tapes.put(&file.device, Tape::default());
        }
    }
    let tape = compiled.build(&Toolchain::default())?.tape;
    let job = tapes.job(program.sources[0].name(), tape);
    Ok((job, aleph::interface_of(program)))
}

/// Finds the state that the program gave to `'exit'`, or the line of its run-time error.
pub(super) fn explain(compiled: Compiled) -> Explain {
    Box::new(move |machine, _| match aleph::ending(machine)?.bad_exit() {
        Some(message) => Some(Refusal::because(message)),
        None => Some(vec![compiled.explain(&Toolchain::default(), machine)?].into()),
    })
}

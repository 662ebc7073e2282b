//! Turning binary tapes and the store back into SIR.

use std::collections::BTreeMap;

use super::files::as_read;
use super::{Outcome, Verb};
use crate::machine::ReaderMode;
use crate::script::args::Args;
use crate::script::fault::Problem;
use crate::script::{Session, Sink, relocatable};
use crate::sir;
use crate::tape::{Format, Tape};
use crate::tools::inspect::{self, Ending, Kind, SumCheck};
use crate::word::Address;

/// Where SIR can put words, S and B apart.
const ASSEMBLABLE: [std::ops::Range<u16>; 2] = [8..8180, 8192..16_384];

pub(super) const VERBS: &[Verb] = &[
    Verb {
        names: &["SCBDECODE", "SCB"],
        usage: "SCBDECODE",
        help: "Tells what the self-loading tape in the reader would load, and checks its sum",
        obey: decode,
    },
    Verb {
        names: &["RLBTOSIR"],
        usage: "RLBTOSIR from to [MODE1]",
        help: "Writes the relocatable binary of 903 SIR, ALGOL or FORTRAN as SIR",
        obey: relocatable_to_sir,
    },
    Verb {
        names: &["FIXRLB"],
        usage: "FIXRLB from to [MODE1]",
        help: "Copies relocatable binary, and makes each of its sum-checks afresh",
        obey: fix_relocatable,
    },
    Verb {
        names: &["PRINTALGOL", "PRA"],
        usage: "PRINTALGOL file",
        help: "Shows what the ALGOL translator punched, as SIR: its codes are not named",
        obey: print_algol,
    },
    Verb {
        names: &["DUMPASSIR", "DAS"],
        usage: "DUMPASSIR file [address]",
        help: "Writes the first 16K of store as SIR. The address, of the literals, is not needed",
        obey: dump_as_sir,
    },
];

fn decode(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    args.end()?;
    let Kind::SelfLoading(program) =
        inspect::survey(session.operator.machine.reader().remaining()).kind
    else {
        sink.say("the reader holds no self-loading tape");
        return Ok(());
    };
    for range in program.ranges() {
        sink.say(&format!("loads {} to {}", range.start(), range.end()));
    }
    sink.say(match program.sum_check {
        SumCheck::Holds => "the sum-check holds",
        SumCheck::Fails(_) => "the sum-check fails",
        SumCheck::NotReached => "the sum-check is not reached",
        SumCheck::Unknown => "no sum-check was found",
    });
    match program.ending {
        Ending::Enters(entry) => sink.say(&format!("enters at {entry}")),
        Ending::Waits(stop) => sink.say(&format!("stops at {stop}")),
        Ending::Truncated | Ending::Rejected | Ending::Stopped(_) => {}
    }
    Ok(())
}

/// Obeys `from to [MODE1]`. `convert` makes the new file from the tape, its mode and the new format.
fn convert_relocatable(
    session: &mut Session,
    args: &mut Args,
    convert: fn(Tape, ReaderMode, Format) -> Result<Vec<u8>, relocatable::Malformed>,
) -> Outcome {
    let (from, to) = (args.file()?, args.file()?);
    let mode = args
        .choice(&[("MODE1", ReaderMode::One)])
        .unwrap_or(ReaderMode::Three);
    args.end()?;
    if session.folder.resolve(from)?.path == session.folder.resolve(to)?.path {
        return Err(Problem::file(format!(
            "{to} is both the input and the output"
        )));
    }
    let tape = session.read_tape(from, Format::of(from))?;
    let contents = convert(tape, mode, Format::of(to)).map_err(|why| {
        Problem::file(format!(
            "{from} is not the relocatable binary of the 903: {why}"
        ))
    })?;
    session.write_file(to, &contents)
}

fn relocatable_to_sir(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    convert_relocatable(session, args, |tape, mode, _| {
        relocatable::to_sir(&as_read(&tape, mode)).map(String::into_bytes)
    })
}

fn fix_relocatable(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    convert_relocatable(session, args, |tape, mode, format| {
        let values = as_read(&tape, mode);
        let mut rows = Vec::from(tape);
        for (first, check) in relocatable::sum_checks(&values)? {
            // A row that is right already keeps any hole that the loader ignores.
            for (at, value) in (first..)
                .zip(check)
                .filter(|&(at, value)| values[at] & 127 != value)
            {
                rows[at] = match mode {
                    ReaderMode::One => value >> 4 << 5 | value & 15,
                    _ => value,
                };
            }
        }
        Ok(Tape::from(rows).encode(format))
    })
}

fn print_algol(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let name = args.file()?;
    args.end()?;
    let tape = session.read_tape(name, Format::of(name))?;
    match relocatable::to_sir(tape.rows()) {
        Ok(text) => text.lines().for_each(|line| sink.say(line)),
        // A translation that failed leaves such a tape, and the script may be a test of that.
        Err(why) => session.note(format!("{name} cannot be listed: {why}"), sink),
    }
    Ok(())
}

fn dump_as_sir(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let name = args.file()?;
    session.last_address(args)?;
    let addresses = ASSEMBLABLE.into_iter().flatten().map(Address::new);
    let words: BTreeMap<_, _> = addresses
        .map_while(|address| Some((address, session.operator.machine.read(address)?)))
        .collect();
    let text = sir::disassemble(&words, None)
        .map_err(|address| Problem::script(format!("SIR cannot put a word at {address}")))?;
    session.write_file(name, text.as_bytes())
}

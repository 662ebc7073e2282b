//! `e903 asm --resident`: assembly on the 903 itself.

use std::collections::BTreeMap;

use crate::cli::devices::TextOutput;
use crate::cli::{Failure, Status};
use crate::operator::{self, Attendant, Collector, Operator};
use crate::sir::{self, Options};
use crate::source::Source;
use crate::systems::assembler::{ASSEMBLED, ASSEMBLER, DICTIONARY_FULL};
use crate::tape::scb;
use crate::tape::{HALT, Tape};
use crate::word::{Address, Word};

/// Keeps the punched tape, and shows the teleprinter.
struct Station {
    punch: Collector,
    paper: TextOutput,
}

impl Attendant for Station {
    fn punched(&mut self, rows: &[u8]) -> Result<(), operator::Error> {
        self.punch.punched(rows)
    }

    fn printed(&mut self, rows: &[u8]) -> Result<(), operator::Error> {
        self.paper.print(rows)
    }
}

/// The tape that the resident assembler punches for `sources`.
pub(super) fn assemble(
    operator: &mut Operator,
    sources: &[Source],
    paper: TextOutput,
) -> Result<Tape, Failure> {
    // What the telecode lacks is left off the tape, once it is known to be only in comments.
    if sources.iter().any(|source| !source.text().is_ascii()) {
        sir::assemble(sources, &Options::default())?;
    }
    let mut tapes = Vec::new();
    for source in sources {
        let text = source.text().replace(|c: char| !c.is_ascii(), "");
        let mut rows = Vec::from(Source::new(source.name(), text).to_tape()?);
        rows.push(HALT);
        tapes.push(Tape::from(rows));
    }
    let punch = Collector::default();
    let mut station = Station { punch, paper };
    operator.load_with(ASSEMBLER.name, &ASSEMBLER.tape(), &mut station)?;
    ASSEMBLER.interface.give_all_store(operator.machine_mut());
    match operator.assemble(&tapes, &mut station)? {
        stop if stop == ASSEMBLED.address => Ok(station.punch.punched.into()),
        stop => Err(explain(sources, stop)),
    }
}

/// The teleprinter names no file or line, so the host's assembler is asked about the same text.
fn explain(sources: &[Source], stop: Address) -> Failure {
    let assembly = sir::assemble(sources, &Options::default());
    let reason = match assembly.and_then(|whole| whole.to_tape().map_err(|fault| vec![fault])) {
        Err(faults) => return faults.into(),
        Ok(_) if stop == DICTIONARY_FULL.address => {
            "the resident assembler's dictionary is full: the text has too many names and literals \
            for its store, which --store enlarges"
        }
        Ok(_) => {
            "the resident assembler takes no obeyed instructions, and no location above 8191 \
            without option 1024"
        }
    };
    Failure::new(
        Status::Program,
        format!("{reason}; assemble it without --resident"),
    )
}

/// What a tape from [`assemble`] leaves in the store.
pub(super) fn words(tape: &Tape) -> BTreeMap<Address, Word> {
    let contents = scb::read(tape.rows());
    contents.into_iter().flat_map(|read| read.words).collect()
}

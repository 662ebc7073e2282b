//! The resident SIR assembler: see `sir/assembler/layout.sir`.

use super::build::Recipe;
use super::{Ending, Entry, Interface, LoopStop, System};
use crate::operator::{Attendant, Error, Operator};
use crate::tape::{HALT, Tape};
use crate::word::Address;

const PASS_ONE: Entry = Entry::new("start", 8, "begin pass one with the first tape");
const NEXT_TAPE: Entry = Entry::new("next-tape", 9, "read the next tape, in either pass");
const PASS_TWO: Entry = Entry::new(
    "pass-two",
    10,
    "begin pass two with the first tape, and punch the binary",
);

const PASS_ONE_WAITS: LoopStop = LoopStop::new(12, Ending::Done, "pass one has read a tape");
const PASS_TWO_WAITS: LoopStop = LoopStop::new(13, Ending::Done, "pass two wants the next tape");
pub(crate) const ASSEMBLED: LoopStop = LoopStop::new(14, Ending::Done, "assembled");
pub(crate) const DICTIONARY_FULL: LoopStop =
    LoopStop::new(16, Ending::Failed, "the dictionary is full");

pub(crate) static ASSEMBLER: System = System {
    name: "sir",
    title: "The resident SIR assembler: two passes, to a self-loading tape",
    #[rustfmt::skip]
    recipe: Recipe::Sir(&[
        "assembler/layout", "assembler/passes", "assembler/line", "assembler/element",
        "assembler/block", "assembler/instruction", "assembler/number", "assembler/constant",
        "assembler/dictionary", "assembler/tape", "assembler/report", "shared/level",
        "shared/parity", "shared/type", "shared/write", "shared/loader", "shared/scb",
        "transput/output-queue", "assembler/store",
    ]),
    interface: &Interface {
        entries: &[PASS_ONE, NEXT_TAPE, PASS_TWO],
        stops: &[
            PASS_ONE_WAITS,
            PASS_TWO_WAITS,
            ASSEMBLED,
            LoopStop::new(15, Ending::Failed, "the text has errors"),
            DICTIONARY_FULL,
            LoopStop::new(17, Ending::Failed, "the two passes read different texts"),
            LoopStop::new(18, Ending::Failed, "entered out of turn"),
        ],
        store_word: Some(Address::new(11)),
        ..Interface::PLAIN
    },
    ..System::PLAIN
};

impl Operator {
    /// Puts `tapes` twice through the resident assembler, which has been loaded. Each must end
    /// with a halt code, and may have others. Returns the stop: [`ASSEMBLED`] if all went well.
    pub(crate) fn assemble(
        &mut self,
        tapes: &[Tape],
        attendant: &mut dyn Attendant,
    ) -> Result<Address, Error> {
        let mut stop = PASS_ONE_WAITS.address;
        for (mut entry, waiting) in [(PASS_ONE, PASS_ONE_WAITS), (PASS_TWO, PASS_TWO_WAITS)] {
            for tape in tapes {
                self.mount(tape.clone());
                while self.machine().reader().remaining().contains(&HALT) {
                    stop = self.enter_with(entry.address, attendant)?;
                    if stop != waiting.address {
                        return Ok(stop);
                    }
                    entry = NEXT_TAPE;
                }
            }
        }
        Ok(stop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::Machine;
    use crate::operator::Collector;
    use crate::source::Source;
    use crate::systems::{self, build::SourceTree};
    use crate::{sir, tape::scb};

    fn sources(recipe: &Recipe) -> Option<Vec<Source>> {
        let (Recipe::Sir(names) | Recipe::Frozen { sir: names, .. }) = recipe else {
            return None;
        };
        Some(SourceTree::BuiltIn.sir(names).unwrap())
    }

    /// What the assembler on the tape `assembler` punches for `sources`, one tape to each.
    fn punched_by(assembler: &Tape, sources: &[Source]) -> Tape {
        let halted = |source: &Source| [source.to_tape().unwrap().rows(), &[HALT]].concat().into();
        let tapes: Vec<Tape> = sources.iter().map(halted).collect();
        let mut operator = Operator::new(Machine::default());
        operator.load(assembler).unwrap();
        let mut output = Collector::default();
        assert_eq!(
            operator.assemble(&tapes, &mut output).unwrap(),
            ASSEMBLED.address
        );
        output.punched.into()
    }

    #[test]
    fn it_assembles_itself_and_the_result_assembles_itself_to_the_same_tape() {
        let (shipped, sources) = (ASSEMBLER.tape(), sources(&ASSEMBLER.recipe).unwrap());
        let first = punched_by(&shipped, &sources);
        assert!(
            first == shipped,
            "it differs from the host assembler's tape"
        );
        assert!(punched_by(&first, &sources) == first);
    }

    #[test]
    fn it_gives_the_hosts_words_for_every_other_tape_that_is_written_in_sir() {
        let assembler = ASSEMBLER.tape();
        for program in systems::all().filter(|&program| *program != ASSEMBLER) {
            let Some(sources) = sources(&program.recipe) else {
                continue;
            };
            let host = sir::assemble(&sources, &sir::Options::default()).unwrap();
            let tape = scb::read(punched_by(&assembler, &sources).rows()).unwrap();
            assert_eq!(tape.entry, host.entry(), "{}", program.name);
            let same = host.words() == &tape.words.into_iter().collect();
            assert!(same, "{} differs", program.name);
        }
    }
}

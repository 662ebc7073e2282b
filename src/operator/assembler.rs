//! Working the resident assembler: see `sir/assembler/layout.sir`.

use super::interface::{Ending, Interface, at};
use super::{Attendant, Error, Operator};
use crate::tape::{HALT, Tape};
use crate::word::Address;

/// Its name in the catalogue.
pub(crate) const NAME: &str = "sir";

const PASS_ONE: Address = at(8);
const NEXT_TAPE: Address = at(9);
const PASS_TWO: Address = at(10);

const PASS_ONE_WAITS: Address = at(12);
const PASS_TWO_WAITS: Address = at(13);
pub(crate) const ASSEMBLED: Address = at(14);
pub(crate) const DICTIONARY_FULL: Address = at(16);

#[rustfmt::skip]
pub(crate) const INTERFACE: Interface = Interface {
    entries: &[
        (PASS_ONE, "begin pass one with the first tape"),
        (NEXT_TAPE, "read the next tape, in either pass"),
        (PASS_TWO, "begin pass two with the first tape, and punch the binary"),
    ],
    stops: &[
        (PASS_ONE_WAITS, Ending::Done, "pass one has read a tape"),
        (PASS_TWO_WAITS, Ending::Done, "pass two wants the next tape"),
        (ASSEMBLED, Ending::Done, "assembled"),
        (at(15), Ending::Failed, "the text has errors"),
        (DICTIONARY_FULL, Ending::Failed, "the dictionary is full"),
        (at(17), Ending::Failed, "the two passes read different texts"),
        (at(18), Ending::Failed, "entered out of turn"),
    ],
    store_word: None,
};

impl Operator {
    /// Puts `tapes` twice through the resident assembler, which has been loaded. Each must end
    /// with a halt code, and may have others. Returns the stop: [`ASSEMBLED`] if all went well.
    pub(crate) fn assemble(
        &mut self,
        tapes: &[Tape],
        attendant: &mut dyn Attendant,
    ) -> Result<Address, Error> {
        let mut stop = PASS_ONE_WAITS;
        for (mut entry, waiting) in [(PASS_ONE, PASS_ONE_WAITS), (PASS_TWO, PASS_TWO_WAITS)] {
            for tape in tapes {
                self.mount(tape.clone());
                while self.machine().reader().remaining().contains(&HALT) {
                    stop = self.enter_with(entry, attendant)?;
                    if stop != waiting {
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
    use crate::catalogue::{self, PROGRAMS, Recipe, Shelf};
    use crate::machine::Machine;
    use crate::operator::Collector;
    use crate::source::Source;
    use crate::{scb, sir};

    fn sources(recipe: &Recipe) -> Option<Vec<Source>> {
        let (Recipe::Sir(names) | Recipe::Frozen { sir: names, .. }) = recipe else {
            return None;
        };
        Some(Shelf::BuiltIn.sir(names).unwrap())
    }

    /// What the assembler on the tape `assembler` punches for `sources`, one tape to each.
    fn punched_by(assembler: &Tape, sources: &[Source]) -> Tape {
        let halted = |source: &Source| [source.to_tape().unwrap().rows(), &[HALT]].concat().into();
        let tapes: Vec<Tape> = sources.iter().map(halted).collect();
        let mut operator = Operator::new(Machine::default());
        operator.load(assembler).unwrap();
        let mut output = Collector::default();
        assert_eq!(operator.assemble(&tapes, &mut output).unwrap(), ASSEMBLED);
        output.punched.into()
    }

    #[test]
    fn it_assembles_itself_and_the_result_assembles_itself_to_the_same_tape() {
        let program = catalogue::find(NAME).unwrap();
        let (shipped, sources) = (program.tape().unwrap(), sources(&program.recipe).unwrap());
        let first = punched_by(&shipped, &sources);
        assert!(
            first == shipped,
            "it differs from the host assembler's tape"
        );
        assert!(punched_by(&first, &sources) == first);
    }

    #[test]
    fn it_gives_the_hosts_words_for_every_other_tape_that_is_written_in_sir() {
        let assembler = catalogue::tape(NAME).unwrap();
        for program in PROGRAMS.iter().filter(|program| program.name != NAME) {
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

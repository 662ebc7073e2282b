//! Store images as SIR that assembles back to the same words.
//!
//! Whether a word is an instruction is a guess, made from how other words refer to it. A wrong
//! guess only makes the text harder to read, and the comment beside each word shows its bits.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::{INITIAL_INSTRUCTIONS, MODULE};
use crate::word::{Address, Instruction, Word};

/// How soon a modified instruction must follow for a small word to be taken as setting B.
const SETS_B_WITHIN: u16 = 3;

/// SIR for `words` and `entry`. Jumps go to labels `Ln`, and other operands are labelled `Wn`.
///
/// # Errors
/// The first address that SIR cannot give: 8180 to 8191, above 16383, or an entry above 8191.
pub(crate) fn disassemble(
    words: &BTreeMap<Address, Word>,
    entry: Option<Address>,
) -> Result<String, Address> {
    let unplaceable = words.keys().copied().find(|address| {
        let location = u32::from(address.get());
        INITIAL_INSTRUCTIONS.contains(&location) || location >= 2 * MODULE
    });
    if let Some(address) = unplaceable.or(entry.filter(|entry| u32::from(entry.get()) >= MODULE)) {
        return Err(address);
    }

    let survey = Survey::new(words, entry);
    let mut text = String::from("( Disassembled. Each comment is an address, then its word. )\n");
    if let Some(entry) = entry {
        let _ = writeln!(text, "\n^{entry} <");
    }
    let mut next = None;
    for (&address, &word) in words {
        if next.replace(address.get() + 1) != Some(address.get()) {
            let _ = writeln!(text, "\n^{address}");
        }
        let order = Instruction::from(word);
        let (written, other_reading) = match survey.is_instruction(address, order) {
            true => match operand(address, order).and_then(|place| survey.label(place)) {
                Some(label) => (with_operand(order, &label), String::new()),
                None => (order.to_string(), String::new()),
            },
            false => (format!("{:+}", word.signed()), order.to_string()),
        };
        let _ = writeln!(
            text,
            "{:8}{written:16}( {address:5}  &{:06o}  {other_reading:8}  {:3} )",
            survey.label(address).unwrap_or_default(),
            word.bits(),
            letters(word).unwrap_or_default(),
        );
    }
    Ok(text + "%\n")
}

/// The place that the instruction at `address` refers to, apart from any modification. A shift or
/// a transfer has none, and a small number under modification is only an offset from B.
fn operand(address: Address, order: Instruction) -> Option<Address> {
    let module = address.get() - address.get() % MODULE as u16;
    let is_place = order.function() < 14 && !(order.modified() && order.address() < 32);
    is_place.then(|| Address::new(module + order.address()))
}

fn with_operand(order: Instruction, operand: &str) -> String {
    let stroke = if order.modified() { "/" } else { "" };
    format!("{stroke}{} {operand}", order.function())
}

/// The word as an alphanumeric group, if it is all letters and spaces.
fn letters(word: Word) -> Option<String> {
    let character = |shift: u32| char::from((word.bits() >> shift & 63) as u8 + b' ');
    let group = [12, 6, 0].map(character);
    let is_text = group.iter().all(|&c| c == ' ' || c.is_ascii_uppercase());
    (is_text && group[0] != ' ').then(|| group.iter().collect())
}

/// What the words of an image do with each other.
struct Survey<'a> {
    words: &'a BTreeMap<Address, Word>,
    jumped_to: BTreeSet<Address>,
    /// Reached by a jump, or by running on from one.
    code: BTreeSet<Address>,
    /// Read, written or used as a link.
    data: BTreeSet<Address>,
}

impl<'a> Survey<'a> {
    /// Text and tables look like instructions too, so their references are dropped once the
    /// first look has shown where the jumps lead.
    fn new(words: &'a BTreeMap<Address, Word>, entry: Option<Address>) -> Survey<'a> {
        let first = Survey::of(words, entry, Survey::is_instruction);
        Survey::of(words, entry, |_, address, _| first.code.contains(&address))
    }

    /// Heeds the references of those words that `counts` accepts, given what is known so far.
    fn of(
        words: &'a BTreeMap<Address, Word>,
        entry: Option<Address>,
        counts: impl Fn(&Survey<'a>, Address, Instruction) -> bool,
    ) -> Survey<'a> {
        let mut survey = Survey {
            words,
            jumped_to: entry.into_iter().collect(),
            code: BTreeSet::new(),
            data: BTreeSet::new(),
        };
        for (&address, &word) in words {
            let order = Instruction::from(word);
            let place = operand(address, order).filter(|place| words.contains_key(place));
            if let Some(place) = place.filter(|_| counts(&survey, address, order)) {
                match order.function() {
                    7..=9 => survey.jumped_to.insert(place),
                    _ => survey.data.insert(place),
                };
            }
        }
        // Entry points are commonly jumps that stand by themselves, or head a run of words.
        let is_entry = |&(address, &word): &(&Address, &Word)| {
            let before = Address::new(address.get().wrapping_sub(1));
            Instruction::from(word).function() == 8 && !words.contains_key(&before)
        };
        let entries = words.iter().filter(is_entry).map(|(&address, _)| address);
        for start in survey.jumped_to.clone().into_iter().chain(entries) {
            survey.run_on(start);
        }
        survey
    }

    /// Marks the code from `address` as far as a jump that is not a call.
    fn run_on(&mut self, mut address: Address) {
        let mut linked = false;
        while let Some(&word) = self.words.get(&address) {
            let function = Instruction::from(word).function();
            if !self.code.insert(address) || function == 8 && !linked {
                break;
            }
            linked = function == 11;
            address = Address::new(address.get() + 1);
        }
    }

    fn looks_like_instruction(&self, address: Address, order: Instruction) -> bool {
        match (order.modified(), order.function()) {
            // A small negative number.
            (true, 15) => order.address() < 7178,
            (false, 0) => (1..=SETS_B_WITHIN).any(|ahead| {
                let word = self.words.get(&Address::new(address.get() + ahead));
                let later = word.map(|&word| Instruction::from(word));
                order.address() != 0 && later.is_some_and(|l| l.modified() && l.function() != 15)
            }),
            _ => true,
        }
    }

    fn is_instruction(&self, address: Address, order: Instruction) -> bool {
        self.jumped_to.contains(&address)
            || self.code.contains(&address)
            || !self.data.contains(&address) && self.looks_like_instruction(address, order)
    }

    fn label(&self, address: Address) -> Option<String> {
        match self.jumped_to.contains(&address) {
            true => Some(format!("L{address}")),
            false => self.data.contains(&address).then(|| format!("W{address}")),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::sir::{Assembly, Options, assemble};
    use crate::source::Source;

    fn assembled(text: &str) -> Assembly {
        assemble(&[Source::new("test", text)], &Options::default()).unwrap()
    }

    #[test]
    fn jumps_and_operands_get_labels_and_data_is_shown_as_numbers() {
        let program = assembled("^40 < GO 0 I /4 T 14 40 8 GO I +41 T -3 \\CAT");
        let text = disassemble(program.words(), program.entry()).unwrap();
        let code = |line: &str| line.split('(').next().unwrap().trim_end().to_owned();
        let lines: Vec<String> = text.lines().map(code).filter(|l| !l.is_empty()).collect();
        let expected = [
            "^40 <",
            "^40",
            "L40     0 W44",
            "        /4 W45",
            "        14 40",
            "        8 L40",
            "W44     +41",
            "W45     -3",
            "        /1 6260",
            "%",
        ];
        assert_eq!(lines, expected);
        assert!(text.contains("CAT )"), "{text}");
    }

    #[test]
    fn a_word_that_sir_cannot_place_is_refused() {
        for address in [8180, 8191, 16384].map(Address::new) {
            let words = BTreeMap::from([(address, Word::ZERO)]);
            assert_eq!(disassemble(&words, None), Err(address));
        }
    }

    /// Words crowded round the edges of the modules, so that many refer to each other.
    fn image() -> impl Strategy<Value = BTreeMap<Address, Word>> {
        let address = prop_oneof![0..60u16, 8150..8180u16, 8192..8250u16, 16370..16384u16];
        let field = prop_oneof![0..60u32, 8150..8192u32, 0..8192u32];
        let word = (0..32u32, field).prop_map(|(top, field)| Word::from_bits(top << 13 | field));
        prop::collection::btree_map(address.prop_map(Address::new), word, 0..120)
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(903),
            failure_persistence: None,
            ..ProptestConfig::with_cases(200)
        })]

        #[test]
        fn any_image_reassembles_to_itself(words in image(), entry in prop::option::of(0..8192u16)) {
            let entry = entry.map(Address::new);
            let again = assembled(&disassemble(&words, entry).unwrap());
            prop_assert_eq!(again.words(), &words);
            prop_assert_eq!(again.entry(), entry);
        }
    }
}

//! The two assemblers against each other, on seeded random texts.

use elliott903::diagnostic::Diagnostic;
use proptest::prelude::*;

use crate::sir::generator::{self, Dice};
use crate::sir::on_the_903::{self, ASSEMBLED, both};
use crate::sir::on_the_host;
use crate::support::seeded;

/// A sound text with a few characters changed, added or taken out.
fn damaged(seed: u64) -> String {
    let mut dice = Dice::new(!seed);
    let mut text = generator::text(seed).into_bytes();
    for _ in 0..=dice.below(2) {
        let place = dice.below(text.len());
        let character = dice.pick(b" \n\n0189AZ+-./;=&\\#^$%*<>[]()\"!:@");
        match dice.below(3) {
            0 => text[place] = character,
            1 => text.insert(place, character),
            _ => drop(text.remove(place)),
        }
    }
    String::from_utf8(text).unwrap()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn they_agree_on_sound_texts(seed: u64) {
        both(&generator::text(seed));
    }

    #[test]
    fn they_agree_on_whether_a_damaged_text_is_sound(seed: u64) {
        let text = damaged(seed);
        let resident = on_the_903::assemble(&text);
        // These are the resident assembler's own limits.
        prop_assume!(!resident.paper.contains("WORDS MUST") && !resident.paper.contains("OBEYED"));
        match on_the_host(&text) {
            Ok(_) => drop(both(&text)),
            Err(faults) => {
                prop_assert_ne!(resident.stop, ASSEMBLED, "{}\n{}", faults[0], text);
                let first = resident.codes()[0];
                let same = |fault: &Diagnostic| fault.code() == Some(first);
                prop_assert!(faults.iter().any(same), "{}\n{}", faults[0], resident.paper);
            }
        }
    }

    #[test]
    fn the_host_can_show_its_verdict_on_any_characters(text in r"[\x00-\x7f£é\n ]{0,200}") {
        match on_the_host(&text) {
            Ok(assembly) => prop_assert!(assembly.listing().contains("Names")),
            Err(faults) => {
                for fault in faults {
                    prop_assert!(fault.to_string().contains("--> test.sir:"), "{}", fault);
                }
            }
        }
    }
}

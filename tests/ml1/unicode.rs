//! Characters that the telecode lacks, in the 1976 dialect.

use elliott903::systems::ML1;

use crate::ml1::{FAILED, HALT, Ml1};
use crate::support::e903;

fn expand(text: &str) -> String {
    e903(&["ml1"], text).success()
}

#[test]
fn any_text_passes_through_unchanged() {
    let text = "It’s £5 for ½ a cup: “naïve” Ωμέγα, 北京, 😀, 𠀀 x←y\u{a0}e\u{301}\n";
    assert_eq!(expand(text), text);
    assert_eq!(ML1.expand(text).unwrap().text, text);
}

#[test]
fn an_accented_word_is_one_atom_and_a_sign_is_one_alone() {
    let text = "MCDEF caf AS X\nMCDEF Orléans AS the city\nMCDEF € AS euros\n\
        café caf Orléans Orléanss 5€ caf’s\n";
    assert_eq!(expand(text), "café X the city Orléanss 5euros X’s\n");
}

#[test]
fn lengths_and_classes_go_by_characters() {
    let text = "MCINS %.\nMCLENG(é€) MCSUB(Ωμέγα,2,3) MCGO L1 UNLESS été BC L\nletters%L1.\n";
    assert_eq!(expand(text), "2 μέ letters\n");
}

#[test]
fn a_message_shows_them() {
    e903(&["ml1"], "MCSET P1=é€\n").fails(1, "VIZ \"é€\"");
}

#[test]
fn rows_that_are_no_wide_character_are_illegal() {
    const SHIFT_OUT: u8 = 142;
    let process = Ml1::load().read(vec![SHIFT_OUT, 48, 48, 48, HALT]);
    assert!(process.messages.contains("ILLEGAL INPUT CHARACTER"));
    assert_eq!((process.stop, &*process.output), (FAILED, "_\n"));
}

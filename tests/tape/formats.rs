//! Raw, decimal and text files.

use elliott903::tape::Telecode::{T900, T903, T920};
use elliott903::tape::{Format, Tape, Telecode};
use proptest::prelude::*;

fn rows(text: &str, telecode: Telecode) -> Vec<u8> {
    Tape::from_text(text, telecode).unwrap().into()
}

fn decimal(text: &str) -> Result<Vec<u8>, String> {
    let tape = Tape::decode("t.bin", text.as_bytes(), Format::Decimal);
    tape.map(Vec::from).map_err(|error| error.to_string())
}

#[test]
fn the_last_extension_decides_the_format_in_either_case() {
    assert_eq!(Format::of("X3(ISS4).BIN"), Format::Decimal);
    assert_eq!(Format::of("a.rlb"), Format::Decimal);
    assert_eq!(Format::of("a.RLB.RAW"), Format::Raw);
    assert_eq!(Format::of("a.2_1"), Format::Raw);
    assert_eq!(Format::of("a.scb"), Format::Raw);
    assert_eq!(Format::of("a.Sir"), Format::Text(T900));
    assert_eq!(Format::of("a.903"), Format::Text(T903));
    assert_eq!(Format::of("a.920"), Format::Text(T920));
}

#[test]
fn a_decimal_file_may_have_a_mark_comments_and_any_spacing() {
    let text = "\u{feff}( Legible Header OO  O )\r\n   0 255\t7(a\nb)8\n";
    assert_eq!(decimal(text), Ok(vec![0, 255, 7, 8]));
}

#[test]
fn a_fault_in_a_decimal_file_is_placed() {
    let error = decimal("1 2\n  3 256").unwrap_err();
    assert!(
        error.starts_with("t.bin:2:5: `256` is not a row"),
        "{error}"
    );
    let error = decimal("1 (2").unwrap_err();
    assert!(error.starts_with("t.bin:1:3: this comment"), "{error}");
}

#[test]
fn escapes_give_their_rows_and_any_other_angle_bracket_is_itself() {
    let text =
        "<! Legible Header O O !>\n<! HALT !><! h !><! Halt Code !><! R !><! Bell !><!  50 !>";
    assert_eq!(rows(text, T900), [20, 20, 20, 0, 135, 50]);
    for text in [
        "<!!>",
        "<!R!>",
        "<! 256 !>",
        "<! Halt",
        "<<! x !>",
        "<!\n!>",
    ] {
        let tape = Tape::from_text(text, T900).unwrap();
        assert_eq!(tape.to_text(T900), text);
        assert_eq!(tape.rows()[0], b'<');
    }
}

#[test]
fn the_pound_sign_depends_on_the_telecode() {
    assert_eq!(rows("£#½\\@’", T900), [163, 163, 163, 92, 192, 96]);
    assert_eq!(rows("£#½@’❿", T903), [92, 92, 163, 96, 192, 63]);
    assert!(Tape::from_text("{", T903).is_err());
}

#[test]
fn the_920_code_has_its_parity_in_track_5() {
    assert_eq!(rows("\n A0z<! Halt !>", T920), [18, 144, 65, 48, 250, 156]);
    assert_eq!(rows("$‘’!½@{}", T920), rows("|S|<|>|.|2|a|6|9", T920));
    let text = "(),£:&*/09=+-.;AZ|[]❿<>↑~%?az_\t\n";
    assert_eq!(Tape::from(rows(text, T920)).to_text(T920), text);
}

#[test]
fn readable_text_drops_blanks_returns_and_erases() {
    let tape = Tape::from(vec![0, 65, 255, 141, 10, 0, 10, 193, 27, 20]);
    assert_eq!(tape.to_text(T900), "A\n\n<! 193 !><! 027 !><! Halt !>");
}

/// Tapes made of arbitrary rows mixed with line ends and with text that imitates escapes.
fn awkward_tape() -> impl Strategy<Value = Vec<u8>> {
    let spelt = |text: &str| {
        text.chars()
            .flat_map(|c| rows(&c.to_string(), T900))
            .collect()
    };
    let piece = prop_oneof![
        any::<u8>().prop_map(|row| vec![row]),
        prop::sample::select(vec![vec![141], vec![10], vec![0], vec![154]]),
        prop::sample::select(vec!["<!", " Halt ", " 7 ", "!>", "\n"]).prop_map(spelt),
    ];
    prop::collection::vec(piece, 0..60).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(crate::support::seeded(500))]

    #[test]
    fn every_format_gives_back_every_row(rows in awkward_tape()) {
        let tape = Tape::from(rows);
        let texts = [T900, T903, T920].map(Format::Text);
        for format in [Format::Raw, Format::Decimal].into_iter().chain(texts) {
            prop_assert_eq!(&Tape::decode("t", &tape.encode(format), format).unwrap(), &tape);
        }
    }
}

//! Files as people save them.

use std::fs;

use elliott903::source::Source;
use elliott903::tape::{Error, Format, Tape, Telecode};

fn read(name: &str, bytes: &[u8]) -> Result<String, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    Source::read(path).map(|source| source.text().to_owned())
}

const WRITTEN: &str = "START 4 £AB\n\n  8 ;+0 (the end)\n";
const MEANT: &str = "START 4 #AB\n\n  8 ;+0 (the end)\n";

#[test]
fn every_way_of_saving_a_text_reads_the_same() {
    let marked = format!("\u{feff}{WRITTEN}");
    let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let image = Vec::from(Tape::from_text(WRITTEN, Telecode::T900).unwrap());
    let title = [0, 0, 254, 17, 17, 17, 254, 0, 1, 1, 255, 1, 1];
    let forms: [(&str, Vec<u8>); 13] = [
        ("clean", WRITTEN.into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", little(&marked.replace('\n', "\r\n"))),
        ("UTF-16BE", big(&marked)),
        ("UTF-16 unmarked", little(WRITTEN)),
        ("Latin-1", WRITTEN.chars().map(|c| c as u8).collect()),
        ("CRLF", WRITTEN.replace('\n', "\r\n").into()),
        ("CR", WRITTEN.replace('\n', "\r").into()),
        ("no final newline", WRITTEN.trim_end().into()),
        ("DOS end mark", format!("{WRITTEN}\x1a").into()),
        ("image", image.clone()),
        ("leader", [&[0; 90][..], &image, &[255, 0, 0]].concat()),
        ("legible title", [&title[..], &[0; 40], &image].concat()),
    ];
    for (form, bytes) in forms {
        for name in ["a.sir", "a.raw", "a.bin"] {
            assert_eq!(read(name, &bytes).unwrap(), MEANT, "{form} in {name}");
        }
    }
    let decimal = Tape::from(image).encode(Format::Decimal);
    assert_eq!(read("a.bin", &decimal).unwrap(), MEANT);
}

#[test]
fn the_extension_chooses_the_glyphs() {
    assert_eq!(read("a.903", "£½\n".as_bytes()).unwrap(), "\\#\n");
    assert_eq!(read("a.920", "£❿|S|x\n".as_bytes()).unwrap(), "#?$|x\n");
}

#[test]
fn a_legible_header_leaves_later_lines_their_numbers() {
    let text = b"<! Legible Header O O !>\n<! Legible Header  O  !>\nA\n";
    assert_eq!(read("a.900", text).unwrap(), "\n\nA\n");
}

#[test]
fn a_halt_code_may_end_a_text() {
    assert_eq!(read("a.sir", b"A\n<! halt !>").unwrap(), "A\n\x14");
}

#[test]
fn a_character_with_no_code_is_kept_in_a_source_and_placed_in_a_tape() {
    let text = "one\r\n<! Halt !> café\n";
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    for bytes in [text.as_bytes(), &latin] {
        assert_eq!(read("a.sir", bytes).unwrap(), "one\n\x14 café\n");
        let tape = Tape::decode("a.txt", bytes, Format::Text(Telecode::T900));
        let error = tape.unwrap_err().to_string();
        assert!(error.contains("a.txt:2:15: the character 'é'"), "{error}");
    }
}

#[test]
fn a_misread_row_in_an_image_is_placed() {
    let mut image = Vec::from(Tape::from_text(WRITTEN, Telecode::T900).unwrap());
    image[17] ^= 4;
    let error = read("a.1", &image).unwrap_err().to_string();
    assert!(error.contains("a.1:3:3: the row 188 has odd"), "{error}");
}

#[test]
fn a_binary_tape_is_not_text() {
    let rows: Vec<u8> = (0..400u32).map(|n| (n * n % 127) as u8).collect();
    let decimal = Tape::from(rows.clone()).encode(Format::Decimal);
    for (name, bytes) in [("a.scb", &rows), ("a.sir", &rows), ("a.bin", &decimal)] {
        let error = read(name, bytes).unwrap_err();
        assert!(matches!(error, Error::NotText { .. }), "{name}: {error}");
    }
}

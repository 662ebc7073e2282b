//! `--text` takes prose as people have it.

use crate::scan_unravel::desk::punched;
use crate::support::{Run, Scratch};

const PROSE: &str = "Plain.\n“Café—isn’t it?” Yes…\n";
const SENTENCES: &str = ">RUN\n1 PLAIN.\n3 \"CAFE--ISN'T IT?\"\n1 YES...\n>";

fn sentences(text: impl AsRef<[u8]>) -> Run {
    let scratch = Scratch::default();
    scratch.write("book.txt", text);
    scratch.pipe(
        "scan --text book.txt",
        "1 AT SENTENCE\n2 PRINT WORDS,\" \",SENT\nRUN\n",
    )
}

#[test]
fn what_the_telecode_lacks_is_transliterated_with_one_note_in_any_encoding() {
    let utf16 = format!("\u{feff}{PROSE}").replace('\n', "\r\n");
    let utf16: Vec<u8> = utf16.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows = b"Plain.\r\n\x93Caf\xe9\x97isn\x92t it?\x94 Yes\x85";
    let guess = "note: book.txt: the file is not UTF-8, and was read as Windows-1252; \
        if that is wrong, name its encoding with --encoding\n";
    for (text, remark) in [(PROSE.as_bytes(), ""), (&utf16, ""), (windows, guess)] {
        let run = sentences(text);
        assert!(run.stdout.contains(SENTENCES), "{run:?}");
        let note = "note: book.txt: 6 characters that the telecode lacks were transliterated, \
            first “ to [\"] at line 2, column 1";
        assert_eq!((run.status, run.stderr), (0, format!("{remark}{note}\n")));
    }
}

#[test]
fn plain_text_and_its_punched_image_need_no_note() {
    let plain = "Plain.\n\"Cafe--isn't it?\"\x0cYes...\n";
    for text in [plain.into(), punched(plain)] {
        let run = sentences(text);
        assert!(
            run.stdout.contains(SENTENCES) && run.stderr.is_empty(),
            "{run:?}"
        );
    }
}

#[test]
fn a_character_with_no_spelling_is_placed() {
    sentences("Fine.\né 漢").fails(1, "book.txt:2:3");
}

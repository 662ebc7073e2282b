//! Input and output streams, and the listing.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use elliott903::systems::ML1_MODERN;

use super::{expand, modern, run};
use crate::ml1::PRELUDE;
use crate::support::Scratch;

#[test]
fn every_byte_passes_through_and_into_a_message() {
    let bytes: Vec<u8> = (0..=255).rev().chain([b'\n']).collect();
    let scratch = Scratch::default();
    modern(&scratch, "-o out", &bytes).success();
    assert_eq!(scratch.bytes("out"), bytes);

    let odd = b"\x00\x02\x03\x0d\x0e\x14\x7f\x83\xff";
    let note = [&b"MCSET S4=1\nMCNOTE "[..], odd, b"\n"].concat();
    modern(&scratch, "-d log", note).success();
    assert_eq!(scratch.bytes("log"), [b"\n", &odd[..], b"\n"].concat());
}

#[test]
fn a_newline_is_supplied_only_to_a_source_that_has_begun_a_line() {
    let scratch = Scratch::default();
    assert_eq!(modern(&scratch, "", "").success(), "");
    assert_eq!(
        modern(&scratch, "", "a<! Halt !>").success(),
        "a<! Halt !>\n"
    );
    scratch.write("two", "never\n");
    assert_eq!(modern(&scratch, "- two", "MCSET S10=2").success(), "");
}

#[test]
fn five_streams_keep_their_places() {
    let scratch = Scratch::default();
    for number in 2..=5 {
        let lines = format!("{number}a\nMCSET S10=1\n{number}b\n");
        scratch.write(&number.to_string(), lines);
    }
    let text = [5, 2, 4, 3, 2, 2, 5, 105].map(|n| format!("MCSET S10={n}\n"));
    let output = modern(&scratch, "- 2 3 4 5", text.concat()).success();
    assert_eq!(output, "5a\n2a\n4a\n3a\n2b\n5b\n5a\n");
}

#[test]
fn a_file_or_a_pipe_of_many_pieces_is_rewound() {
    let data: String = (0..2000).map(|line| format!("line {line}\n")).collect();
    let scratch = Scratch::default();
    scratch.write("twice", "MCSET S10=2\n--\nMCSET S10=102\n");
    scratch.write("data", &data);
    for arguments in ["twice data", "twice -"] {
        let output = modern(&scratch, arguments, &data).success();
        assert!(output == format!("{data}--\n{data}"), "{arguments}");
    }
}

#[test]
fn standard_input_is_read_only_when_its_next_line_is_needed() {
    let scratch = Scratch::default();
    let program = "MCDEF SQUARE NL AS <%%A1.*%A1..\n>\nready\nMCSET S10=2\n";
    scratch.write("program", format!("{PRELUDE}{program}"));
    let mut child = Command::new(env!("CARGO_BIN_EXE_e903"))
        .args(["ml1", "--dialect", "modern", "program", "-"])
        .current_dir(scratch.path(""))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut keyboard = child.stdin.take().unwrap();
    let mut screen = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(screen.next().unwrap().unwrap(), "ready");
    for (question, answer) in [("SQUARE 7", "49"), ("SQUARE 12", "144")] {
        writeln!(keyboard, "{question}").unwrap();
        assert_eq!(screen.next().unwrap().unwrap(), answer);
    }
    writeln!(keyboard, "MCSET S10=0").unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_stream_that_was_not_named_is_fatal() {
    for (value, shown) in [(2, 2), (102, 2), (100, 100), (106, 106), (-131072, -131072)] {
        let run = run(&format!("kept\nMCSET S10={value}\nlost\n"));
        let run = run.fails(1, &format!("S10 has illegal value, viz \"{shown}\""));
        assert_eq!(run.stdout, "kept\n");
    }
}

#[test]
fn four_outputs_each_get_what_s21_sends_them() {
    let scratch = Scratch::default();
    let text = "one\nMCSET S21=12\nthree and four\nMCSET S21=-8\nfour\n\
        MCSET S21=0\nnone\nMCSET S22=1\ntwo\nMCSET S21=2\nonce\n";
    modern(&scratch, "-o 1 -o 2 -o 3 -o 4", text).success();
    let outputs = ["1", "2", "3", "4"].map(|name| scratch.text(name));
    let third = "three and four\n";
    assert_eq!(
        outputs,
        ["one\n", "two\nonce\n", third, "three and four\nfour\n"]
    );
    assert_eq!(expand("MCSET S22=1\nMCSET S21=15\nalone\n"), "alone\n");
}

#[test]
fn the_listing_numbers_lines_and_ignores_s21() {
    let scratch = Scratch::default();
    let text = "unlisted\nMCSET S20=2\n%-4321. starts\nMCSET S21=0\nhidden\n\
        MCSET S20=1\nplain\nMCSET S20=2\nMCSET S19=123455\nwide\n";
    let output = modern(&scratch, "-l listing", format!("{PRELUDE}{text}")).success();
    assert_eq!(output, "unlisted\n-4321 starts\n");
    assert_eq!(
        scratch.text("listing"),
        "    2.   -4321 starts\n    3.   hidden\nplain\n123456.   wide\n"
    );
}

#[test]
fn all_that_goes_to_standard_output_is_in_the_order_written() {
    let text = "MCSET S4=1\nab\nMCNOTE note\nMCSET S21=2\nc\nMCSET S20=1\nde\n";
    let run = modern(&Scratch::default(), "-o - -o - -d - -l -", text);
    assert_eq!(run.success(), "ab\n\nnote\nc\nddee\n\n");
}

#[test]
fn the_library_gives_it_one_text_which_it_can_rewind() {
    let text = "café\nMCSET P1=P1+1\nMCSET P2=P1/3\nMCSET S10=101-P2*100\nend";
    let expansion = ML1_MODERN.expand(text).unwrap();
    assert_eq!(expansion.text, "café\ncafé\ncafé\nend\n");
    let error = ML1_MODERN.expand("MCSET S10=2\n").unwrap_err();
    assert!(error.output().messages.contains("S10 has illegal value"));
}

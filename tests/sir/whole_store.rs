//! Our additions for more than 8K, and tapes that have data after the program.

use crate::support::Scratch;

fn words(text: &str, options: &str) -> crate::support::Run {
    let scratch = Scratch::default();
    scratch.write("p.sir", format!("*0\n{text}\n"));
    scratch.run(&format!("asm p.sir --words - {options}"))
}

#[test]
fn an_address_constant_has_all_sixteen_bits_in_both_assemblers() {
    let text = "NEAR @FAR @FAR+1 4 FAR\n*1024 ^8192 >57341\nFAR @NEAR +7\n$ +1";
    let expected = format!(
        "32 65533\n33 65534\n34 {}\n35 1\n65533 32\n65534 7\n",
        4 * 8192 + 8189
    );
    for assembler in ["", "--resident"] {
        assert_eq!(words(text, assembler).success(), expected);
        words("^8192 >9000 +1", assembler).fails(1, "E5");
        words("*1024 ^8192 >57344 +1", assembler).fails(1, "E5");
        words("*1024 ^8192 >9000 4 +1", assembler).fails(1, "no literal");
        words("@12", assembler).fails(1, "E1");
    }
}

#[test]
fn the_resident_dictionary_grows_with_the_store() {
    let text: String = (0..3000)
        .map(|n| format!("N{n} 8 N{}\n", 2999 - n))
        .collect();
    words(&text, "--resident").fails(1, "--store");
    assert_eq!(
        words(&text, "--resident --store 16K").success(),
        words(&text, "").success()
    );
}

#[test]
fn data_after_the_program_draw_a_note_or_are_left_unread() {
    let tape = "+1\n% (the end)\n<! Halt !>\n(data)\n+2 +3";
    let run = words(tape, "").fails(0, "p.sir:6: this follows `%` and a halt code");
    assert_eq!(run.stdout, "32 1\n33 2\n34 3\n");
    for assembler in ["", "--resident"] {
        assert_eq!(
            words(tape, &format!("--stop-at-halt {assembler}")).success(),
            "32 1\n"
        );
    }
    for plain in [
        "+1\n%\n+2",
        "+1\n<! Halt !>\n+2",
        "+1\n%\n<! Halt !>\n(no more)",
        "\\AB%\n<! Halt !>\n+2",
    ] {
        assert_eq!(words(plain, "").stderr, "", "{plain}");
    }
}

//! What section 5 of the report asks of ML/I on the 903, and running it more than once.

use elliott903::machine::Limits;
use elliott903::tape::{Tape, Telecode};
use elliott903::word::{Address, Word};

use crate::ml1::{ENDED, FAILED, HALT, Ml1, PRELUDE, START, TOTALS, rows};
use crate::support::e903;

const BLANK: u8 = 0;
const RETURN: u8 = 141;
const ERASE: u8 = 255;
/// A capital C that has lost its parity hole.
const ODD: u8 = 0x43;

#[test]
fn every_printing_character_is_copied() {
    let text: String = (' '..='~').chain(['\t', '\n']).collect();
    assert_eq!(e903(&["ml1"], &text).success(), text);
}

#[test]
fn the_punch_has_even_parity_and_ends_lines_with_return_and_line_feed() {
    let mut operator = Ml1::load().0;
    operator.mount(vec![0x41, 0xC3, 0xE1, 0xB1, 10, HALT].into());
    let punched = operator.enter(START).unwrap().punched;
    assert_eq!(punched.rows(), [0x41, 0xC3, 0xE1, 0xB1, RETURN, 10]);
}

#[test]
fn blanks_erases_and_returns_are_ignored_even_inside_an_atom() {
    let ignored = vec![BLANK, ERASE, RETURN];
    let tape = [rows("MCLE"), ignored.clone(), rows("NG(A"), ignored];
    let process = Ml1::load().read([tape.concat(), rows(")"), vec![HALT]].concat());
    assert_eq!((process.stop, &*process.output), (ENDED, "1\n"));
}

#[test]
fn a_row_of_odd_parity_is_reported_and_becomes_a_back_arrow() {
    let tape = [
        rows("MCDEF A WITH _ WITH B AS MATCHED\nA"),
        vec![ODD],
        rows("B\n"),
        vec![ODD, HALT],
    ];
    let process = Ml1::load().read(tape.concat());
    let message = |line| {
        format!(
            "\n\n\nERROR(S)\nILLEGAL INPUT CHARACTER\n\n\
             DETECTED IN\nLINE {line} OF SOURCE TEXT\n\n\n"
        )
    };
    assert_eq!(process.messages, message(2) + &message(3));
    assert_eq!((process.stop, &*process.output), (FAILED, "MATCHED\n_\n"));
}

#[test]
fn any_row_can_end_the_source() {
    let mut ml1 = Ml1::load();
    assert_eq!(ml1.expand("%S10."), "20\n");
    for row in [BLANK, RETURN, ERASE, ODD, b'$'] {
        let start = rows(&format!("MCSET S10={row}\nKEPT"));
        let process = ml1.read([start, vec![row], rows("UNREAD"), vec![HALT]].concat());
        assert_eq!((process.stop, &*process.output), (ENDED, "KEPT\n"), "{row}");
    }
}

#[test]
fn a_halt_code_is_a_character_once_s10_has_changed() {
    let tape = [rows("MCSET S10=36\nMCLENG("), vec![HALT], rows(")$")];
    assert_eq!(Ml1::load().read(tape.concat()).output, "1\n");
}

#[test]
fn the_filter_ends_its_input_with_whatever_s10_holds() {
    assert_eq!(e903(&["ml1"], "MCSET S10=255\nA\n").success(), "A\n");
    let run = e903(&["ml1"], "MCSET S10=36\nA$B\n");
    assert!(run.stderr.contains("the rest was not read"), "{run:?}");
    assert_eq!(run.success(), "A\n");
}

#[test]
fn entering_again_forgets_all_of_the_last_process() {
    let mut ml1 = Ml1::load();
    let changes = "MCDEF A AS 1\nMCDEFG B AS 2\nMCSET P1=3\nMCSET S1=1\n\
        MCALTER UNLESS TO U\nMCSET P0=1\nMCWARNG ?\n?MCLENG(";
    assert_eq!(ml1.run(changes).stop, FAILED);
    let text = format!("{PRELUDE}A B %P1. %S1. %S5.MCGO L1 UNLESS 1=1\n");
    let process = ml1.run(&text);
    assert_eq!(process.output, "A B 0 0 0");
    assert_eq!(process, Ml1::load().run(&text));
}

#[test]
fn a_stack_that_has_been_overwritten_is_a_system_error() {
    let mut operator = Ml1::load().0;
    let machine = operator.machine_mut();
    let source = rows("MCDEFG M AS A REPLACEMENT TEXT\nM AND MORE\n");
    machine.reader_mut().mount([source, vec![HALT]].concat());
    machine.jump(START);
    machine.run(&Limits::default().punched(1));
    for address in 8100..8177 {
        machine.write(Address::new(address), Word::ZERO).unwrap();
    }
    let stop = machine.run(&Limits::default().instructions(100_000));
    assert_eq!(stop.address.get(), FAILED);
    let printed = Tape::from(machine.take_printed()).to_text(Telecode::T900);
    let message = format!("\n\n\nERROR(S)\nSYSTEM ERROR\n\n{TOTALS}");
    assert!(printed.contains(&message), "{printed}");
}

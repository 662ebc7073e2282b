//! Snapshots: exactness, the stored format, and damaged files.

use std::fs;

use elliott903::machine::{
    Deck, HandlerNumber, Level, Limits, Machine, Model, PowerDown, ReaderMode, Reel, Select,
    SnapshotError, StoreSize, WriteRing,
};
use elliott903::tape::{Tape, Telecode};
use elliott903::time::Time;
use elliott903::word::{Address, Instruction, Word};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{Scratch, root, seeded};

/// The GPM part of the way through `tapes/examples/squares.gpm`. This file is never to be made
/// again: it stands for the snapshots that users already have.
fn stored() -> Vec<u8> {
    fs::read(root("tests/cases/snapshots/version-1.snap")).unwrap()
}

/// Likewise for version 2: a 903 in the middle of a block, a card and a line.
fn stored_with_peripherals() -> Vec<u8> {
    fs::read(root("tests/cases/snapshots/version-2.snap")).unwrap()
}

/// A snapshot after a change to its JSON, with a checksum to match.
fn edited(file: Vec<u8>, change: impl FnOnce(&mut Value)) -> Vec<u8> {
    let file = String::from_utf8(file).unwrap();
    let (heading, body) = file.split_once('\n').unwrap();
    let mut state = serde_json::from_str(body).unwrap();
    change(&mut state);
    let body = state.to_string();
    let sum = crc32fast::hash(body.as_bytes());
    format!("{} {sum:08x}\n{body}", heading.rsplit_once(' ').unwrap().0).into_bytes()
}

#[test]
fn the_stored_version_1_file_still_opens_and_finishes_its_run() {
    let mut machine = Machine::from_snapshot(&stored()).unwrap();
    let text = |machine: &Machine| Tape::from(machine.punched().to_vec()).to_text(Telecode::T900);
    assert_eq!(
        (machine.model(), machine.level()),
        (Model::E903, Level::Four)
    );
    assert!(text(&machine).starts_with("THE GPM COPIES") && !text(&machine).contains("40320"));

    assert_eq!(machine.run(&Limits::default()).address, Address::new(36));
    assert!(text(&machine).ends_with("*\nFACTORIAL 8 IS 40320"));
    let counters = machine.counters();
    // The figures of the run that was not interrupted.
    assert_eq!(
        (counters.instructions, machine.now().tenths()),
        (241_572, 438_512_606)
    );
}

#[test]
fn the_stored_version_2_file_still_opens_and_finishes_its_run() {
    // A release that does not use the labels must still open a file that has them.
    let labelled = edited(stored_with_peripherals(), |state| {
        state["labels"] = json!({"GO": [8]})
    });
    for file in [stored_with_peripherals(), labelled] {
        let mut machine = Machine::from_snapshot(&file).unwrap();
        assert_eq!(machine.run(&Limits::default()).address, Address::new(19));
        let handler = machine
            .magnetic_tape()
            .handler(HandlerNumber::ALL[1])
            .unwrap();
        let blocks: Vec<_> = handler.reel().blocks().collect();
        assert_eq!(blocks, [[Word::wrapping(903), Word::wrapping(903)]]);
        assert_eq!(
            machine.card_reader().deck().unwrap().cards(),
            ["FIRST", "SECOND"]
        );
        assert_eq!(machine.line_printer_mut().take_printed(), "HI\n");
        // The card is the last to finish: 200 ms, and 12 for which the tape held it up.
        assert_eq!(machine.now().micros() as u32 / 1000, 212);
    }
}

#[test]
fn peripherals_in_impossible_states_are_refused() {
    let block =
        |start: u32, words: &str| json!({"start": start, "odd_parity": true, "words": words});
    let cases = [
        ("/magnetic_tape/selected", json!(4), "no handler 4"),
        ("/magnetic_tape/due", json!(u64::MAX), "too large"),
        (
            "/magnetic_tape/handlers/1/blocks_passed",
            json!(2),
            "beyond the end",
        ),
        (
            "/magnetic_tape/handlers/1/distance",
            json!(u32::MAX),
            "beyond the end",
        ),
        (
            "/magnetic_tape/handlers/1/blocks",
            json!([block(0, "9")]),
            "octal",
        ),
        (
            "/magnetic_tape/handlers/1/blocks",
            json!([block(u32::MAX, "1")]),
            "beyond its end",
        ),
        (
            "/magnetic_tape/handlers/1/blocks",
            json!([block(0, "1"), block(9, "1")]),
            "overlap",
        ),
        ("/card_reader/fed", json!(3), "more cards"),
        ("/card_reader/passing/halves_read", json!(255), "80 columns"),
        ("/card_reader/deck", json!(["{"]), "cannot be punched"),
        (
            "/line_printer/printed",
            json!(["\u{1b}"]),
            "control character",
        ),
        ("/store_size", json!("4K"), "only a 920A"),
    ];
    for (pointer, value, reason) in cases {
        let change = |state: &mut Value| *state.pointer_mut(pointer).unwrap() = value;
        let fault = Machine::from_snapshot(&edited(stored_with_peripherals(), change)).unwrap_err();
        assert!(fault.to_string().contains(reason), "{pointer}: {fault}");
    }
}

#[test]
fn a_change_of_line_ends_does_no_harm() {
    let dos = String::from_utf8(stored()).unwrap().replace('\n', "\r\n");
    let open = |file: &[u8]| Machine::from_snapshot(file).unwrap().snapshot();
    assert!(open(dos.as_bytes()) == open(&stored()));
}

#[test]
fn other_files_and_later_versions_are_told_apart() {
    let fault = |file: &[u8]| Machine::from_snapshot(file).unwrap_err();
    assert_eq!(fault(b""), SnapshotError::NotSnapshot);
    assert_eq!(fault(b"{}"), SnapshotError::NotSnapshot);
    assert_eq!(fault(b"e903 snapshot 1"), SnapshotError::Checksum);
    assert_eq!(
        fault(b"e903 snapshot 27\nanything"),
        SnapshotError::Version(27)
    );
}

#[test]
fn an_intact_file_that_describes_no_machine_is_refused_with_the_reason() {
    let cases = [
        ("/model", json!("920X"), "`model`"),
        ("/store_size", json!("9K"), "`store_size`"),
        ("/processor/a", json!(262_144), "18 bits"),
        ("/processor/level", json!(5), "no level 5"),
        ("/processor", json!({}), "missing field"),
        ("/clock/held", json!(u64::MAX), "too large"),
        ("/reader/mode", json!(0), "no mode 0"),
        ("/reader/position", json!(100_000), "past the end"),
        ("/punch/tape", json!(["4g"]), "hexadecimal"),
        ("/store", json!({"8190": "1 2 3"}), "outside the store"),
        ("/store", json!({"65535": "9"}), "not in octal"),
    ];
    for (pointer, value, reason) in cases {
        let file = edited(stored(), |state| {
            *state.pointer_mut(pointer).unwrap() = value
        });
        let fault = Machine::from_snapshot(&file).unwrap_err().to_string();
        assert!(fault.contains(reason), "{pointer}: {fault}");
    }
}

#[test]
fn a_script_restores_with_labels_and_refuses_a_damaged_file() {
    let scratch = Scratch::default();
    scratch
        .write("good.snap", stored())
        .write("cut.snap", &stored()[..5000]);
    let script = "RESTORE good.snap\nATTACH PTP out.txt\nRESTART\nSTOPPED HALTED\nDETACH PTP\n";
    scratch
        .write("good.dat", script)
        .run("script good.dat")
        .success();
    assert!(
        scratch.text("out.txt").starts_with("THE GPM") && scratch.text("out.txt").contains("40320")
    );

    let refusal = "cut.dat:1: cannot restore cut.snap: the snapshot is damaged or cut short";
    scratch
        .write("cut.dat", "RESTORE cut.snap\n")
        .run("script cut.dat")
        .fails(2, refusal);
}

/// A machine of any kind with any settings, and a ring of orders that uses every device.
fn any_machine() -> impl Strategy<Value = Machine> {
    let models = vec![
        Model::E903,
        Model::E905,
        Model::E905Slow,
        Model::Generic900,
        Model::E920A,
        Model::E920M,
    ];
    let orders = prop::collection::vec((0..16_u8, 0..14_u16), 5..40);
    (prop::sample::select(models), orders, any::<[u8; 10]>()).prop_map(|(model, orders, dice)| {
        let size = StoreSize::from_words(8192 << (dice[0] % 2)).unwrap();
        let mut machine = Machine::new(model, size);
        let ring = orders.into_iter().map(|(function, n)| match function {
            7..=9 | 15 => (15, [2048, 2052, 4864, 6144, 6148, 7168][usize::from(n) % 6]),
            _ => (function, 8174 + n),
        });
        for (at, (function, n)) in (8..).zip(ring.chain([(8, 8)])) {
            let order = Instruction::new(false, function, n);
            machine.write(Address::new(at), order.into()).unwrap();
        }
        for at in [2, 4, 6] {
            machine.write(Address::new(at), Word::wrapping(8)).unwrap();
        }
        let tape: Vec<u8> = dice.into_iter().cycle().take(600).collect();
        machine.reader_mut().mount(tape.clone());
        machine.keyboard_mut().mount(tape);

        let pick = |die: usize| usize::from(dice[die] % 3);
        let millis = |die: usize| Time::from_millis(u64::from(dice[die] % 16));
        let selections = [Select::Auto, Select::Tape, Select::Teleprinter];
        let settings = machine.settings_mut();
        settings.keys = Word::wrapping(-i32::from(dice[1]));
        settings.trace_interrupts = [false, pick(2) == 0, false];
        (settings.select_input, settings.select_output) =
            (selections[pick(3)], selections[pick(4)]);
        settings.reader_mode = [ReaderMode::One, ReaderMode::Two, ReaderMode::Three][pick(5)];
        (settings.reader_row, settings.punch_row) = (millis(6), millis(7));
        settings.teleprinter_character = millis(1);
        let (idle, run_up) = (millis(8), millis(9));
        settings.punch_power_down = (pick(8) == 0).then_some(PowerDown { idle, run_up });
        (settings.echo, settings.date) = (pick(9) == 0, dice.to_vec());
        machine.jump(Address::new(8));
        machine
    })
}

/// All that can be seen of a machine, without going through a snapshot.
fn outside(machine: &mut Machine) -> impl PartialEq + std::fmt::Debug + use<> {
    let store: Vec<Word> = (0..16384)
        .map_while(|at| machine.read(Address::new(at)))
        .collect();
    let output = (
        machine.take_punched(),
        machine.take_printed(),
        machine.take_plotted(),
    );
    let input = (machine.reader().clone(), machine.keyboard().clone());
    (
        format!("{machine:?}"),
        machine.settings().clone(),
        input,
        output,
        store,
    )
}

/// An order to a peripheral, with what is to be in A and Q.
fn peripheral_order() -> impl Strategy<Value = (Instruction, u32, u32)> {
    let single = [
        1024, 1025, 5120, 5120, 5121, 5121, 5122, 1536, 1568, 1569, 1600, 5664, 5665, 6145,
    ];
    let orders =
        single
            .map(|z| (15, z))
            .into_iter()
            .chain([(14, 3072), (14, 5120), (14, 5697), (14, 900)]);
    let orders: Vec<_> = orders.map(|(f, z)| Instruction::new(false, f, z)).collect();
    (prop::sample::select(orders), 0..1024_u32, 0..5_u32)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn restored_peripherals_continue_exactly(orders in prop::collection::vec(peripheral_order(), 30)) {
        let mut original = Machine::default();
        for number in HandlerNumber::ALL {
            original.magnetic_tape_mut().mount(number, Reel::blank("a"), WriteRing::Fitted);
        }
        original.card_reader_mut().load(Deck::from_text("ONE\nTWO").unwrap());
        original.line_printer_mut().set_on_line(true);
        let mut restored = original.clone();
        for (order, a, q) in orders {
            restored = Machine::from_snapshot(&restored.snapshot()).unwrap();
            let [one, other] = [&mut original, &mut restored].map(|machine| {
                machine.set_a(Word::from_bits(a));
                machine.set_q(Word::from_bits(q));
                (machine.obey(order), machine.a())
            });
            prop_assert_eq!(one, other);
            prop_assert_eq!(original.magnetic_tape(), restored.magnetic_tape());
            prop_assert_eq!(original.card_reader(), restored.card_reader());
            prop_assert_eq!(original.line_printer(), restored.line_printer());
        }
    }

    #[test]
    fn a_restored_machine_continues_exactly(mut original in any_machine(), before in 0..200_u64) {
        original.run(&Limits::default().instructions(before));
        original.interrupt(Level::Three);
        let mut restored = Machine::from_snapshot(&original.snapshot()).unwrap();
        let more = Limits::default().instructions(300).equal_rows(20);
        prop_assert_eq!(restored.run(&more), original.run(&more));
        prop_assert!(outside(&mut restored) == outside(&mut original));
    }

    #[test]
    fn any_changed_bit_or_lost_end_is_noticed(place in any::<prop::sample::Index>(), bit in 0..8_u8) {
        let mut file = stored();
        let at = place.index(file.len());
        prop_assert!(Machine::from_snapshot(&file[..at]).is_err());
        file[at] ^= 1_u8 << bit;
        prop_assert!(Machine::from_snapshot(&file).is_err());
    }
}

//! Every set of transput routines, with any length of queue, passes every row on in order and
//! never reads past a halt code.

use elliott903::machine::Machine;
use elliott903::operator::Operator;
use elliott903::sir::{self, Options};
use elliott903::source::Source;
use elliott903::word::Address;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{root, seeded};

const HALT: u8 = 20;
const ROUTINES: [&str; 4] = [
    "transput/unbuffered",
    "shared/queue",
    "transput/output-queue",
    "transput/both-queues",
];

fn copier(routines: &str, length: u16) -> Operator {
    let read = |name| Source::read(root(&format!("sir/{name}.sir"))).unwrap();
    let resized = |name, usual: &str| {
        let text = read(name).text().replace(usual, &length.to_string());
        Source::new(name, text)
    };
    let sources = [
        read("transput/copy"),
        read("shared/level"),
        read(routines),
        resized("shared/queue-store", "128"),
        resized("transput/second-queue-store", "64"),
    ];
    let assembly = sir::assemble(&sources, &Options::default()).unwrap();
    let mut operator = Operator::new(Machine::default());
    operator.set_limit(Some(1_000_000));
    operator.load(&assembly.to_tape().unwrap()).unwrap();
    operator
}

/// Any rows but a halt code, with line feeds common enough for lines of every length.
fn text() -> impl Strategy<Value = Vec<u8>> {
    let row = any::<u8>().prop_filter("halt code", |&row| row != HALT);
    let line = prop_oneof![4 => vec(row.clone(), 0..8), 1 => vec(row, 0..300)];
    vec(line, 0..8).prop_map(|lines| lines.join(&10))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn two_texts_on_one_tape_are_each_copied_exactly(
        length in prop_oneof![1..5_u16, 1..300_u16],
        texts in [text(), text()],
    ) {
        for routines in ROUTINES {
            let mut operator = copier(routines, length);
            operator.mount([&texts[0][..], &[HALT], &texts[1], &[HALT]].concat().into());
            for text in &texts {
                let outcome = operator.enter(Address::new(8)).unwrap();
                prop_assert_eq!(outcome.punched.rows(), text, "{}", routines);
            }
        }
    }
}

#[test]
fn the_input_queue_holds_just_as_many_rows_as_its_length() {
    for length in [1, 5, 128] {
        let mut operator = copier("shared/queue", length);
        // While the first line is punched, all of the second that there is room for is read.
        let tape = [&[65; 199][..], &[10], &[66; 150]].concat();
        operator.mount(tape.into());
        operator.machine_mut().settings_mut().log_transfers = true;
        assert!(operator.enter(Address::new(8)).is_err());
        let log = operator.machine_mut().take_transfers();
        let last_punch = log.iter().rposition(|transfer| transfer.row == 10).unwrap();
        let ahead = log[..last_punch].iter().filter(|t| t.row == 66).count();
        assert_eq!(ahead, usize::from(length));
    }
}

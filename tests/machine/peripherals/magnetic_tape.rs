//! The magnetic tape controller: its data, its status bits and its times.

use elliott903::machine::{DeviceFault, HandlerNumber, Reel, WriteRing};

use super::Bench;
use crate::machine::{deposit, value};

const CONTROL: &str = "15 5121";
const STATUS: &str = "15 1025";
const CLOSE: &str = "15 5122";

// Control words, for handler 0.
const PERMIT: u32 = 0o20;
const ODD: u32 = 0o40;
const EVEN: u32 = 0o100;
const ERASE: u32 = 1 << 7;
const BACKSPACE: u32 = 2 << 7;
const REWIND: u32 = 3 << 7;
const MARK: u32 = 4 << 7;
const READ: u32 = 5 << 7;
const WRITE: u32 = 6 << 7;
const TO_MANUAL: u32 = 7 << 7;

// Status bits.
const REWINDING: u32 = 1;
const MANUAL: u32 = 2;
const MISSED: u32 = 4;
const PARITY: u32 = 8;
const SHORT: u32 = 16;
const LONG: u32 = 32;
const RING: u32 = 64;
const LOAD_POINT: u32 = 128;
const END_MARKER: u32 = 256;
const ZERO: u32 = 512;
const NOTHING: u32 = 1024;

const FIRST: HandlerNumber = HandlerNumber::ALL[0];
/// A word with no zero character.
const FULL: u32 = 0o112_233;

impl Bench {
    fn with_reel(ring: WriteRing) -> Bench {
        let mut bench = Bench::new();
        (bench.0.magnetic_tape_mut()).mount(FIRST, Reel::default(), ring);
        bench
    }

    /// With these blocks on its reel, at the load point.
    pub fn with_blocks(blocks: &[&[u32]]) -> Bench {
        let mut bench = Bench::with_reel(WriteRing::Fitted);
        for block in blocks {
            bench.write_block(WRITE, block);
        }
        bench.obey(CONTROL, REWIND);
        bench.obey(CONTROL, 0);
        bench
    }

    /// Writes a word at a time, and returns the status.
    fn write_block(&mut self, control: u32, words: &[u32]) -> u32 {
        self.obey(CONTROL, control);
        for &word in words {
            self.obey("15 5120", word);
        }
        self.obey(CLOSE, 0);
        self.read(STATUS)
    }

    /// Reads a word at a time, and returns the words and the status.
    fn read_block(&mut self, control: u32, count: usize) -> (Vec<u32>, u32) {
        self.obey(CONTROL, control);
        let words = (0..count).map(|_| self.read("15 1024")).collect();
        self.obey(CLOSE, 0);
        (words, self.read(STATUS))
    }

    pub fn reel(&self) -> &Reel {
        self.0.magnetic_tape().handler(FIRST).unwrap().reel()
    }

    fn blocks(&self) -> Vec<Vec<u32>> {
        let bits = |block: Vec<elliott903::word::Word>| block.iter().map(|w| w.bits()).collect();
        self.reel().blocks().map(bits).collect()
    }
}

#[test]
fn words_and_blocks_mix_and_each_word_takes_333_microseconds() {
    let mut bench = Bench::with_reel(WriteRing::Fitted);
    deposit(&mut bench.0, 1000, "11, 12, 13");
    assert_eq!(bench.obey(CONTROL, WRITE).1, 0.0);
    assert_eq!(bench.obey("15 5120", 10), (10, 14_333.0 - 20.5));
    assert_eq!(bench.block("14 5120", 4096 + 3), (13, 999.0 - 20.5));
    assert_eq!(bench.obey(CLOSE, 0).1, 333.0 - 22.0);
    assert_eq!(bench.obey(STATUS, 0), (RING, 20_000.0 - 20.5));
    assert_eq!(bench.blocks(), [[10, 11, 12, 13]]);

    bench.obey(CONTROL, BACKSPACE);
    assert_eq!(bench.obey(CONTROL, READ).1, 21_100.0 + 12.0 * 111.0 - 20.5);
    assert_eq!(bench.block("14 3072", 3), (12, 9_333.0 + 666.0 - 20.5));
    assert_eq!([1000, 1002].map(|at| value(&bench.0, at)), [10, 12]);
    assert_eq!(bench.read("15 1024"), 13);
    bench.obey(CLOSE, 0);
    assert_eq!(bench.obey(STATUS, 0), (RING, 11_800.0 - 20.5));
}

#[test]
fn interrupts_come_250_microseconds_before_each_word_and_when_the_tape_stops() {
    let mut bench = Bench::with_reel(WriteRing::Fitted);
    let start = bench.0.now();
    bench.obey(CONTROL, WRITE | PERMIT);
    bench.expect_interrupt(start, 14_333.0 - 250.0);
    bench.obey("15 5120", FULL);
    bench.expect_interrupt(start, 14_666.0 - 250.0);
    bench.obey(CLOSE, 0);
    bench.expect_interrupt(start, 14_666.0 + 25_000.0);
    assert_eq!(bench.obey(STATUS, 0), (RING, 0.0));

    for (operation, micros) in [(ERASE, 111_000.0), (BACKSPACE, 21_100.0 + 333.0)] {
        let start = bench.0.now();
        bench.obey(CONTROL, operation | PERMIT);
        bench.expect_interrupt(start, micros - 250.0);
        bench.read(STATUS);
    }
}

#[test]
fn no_interrupt_comes_unpermitted_or_after_a_later_order_or_a_rewind_or_reset() {
    let orders: [fn(&mut Bench); 4] = [
        |bench| _ = bench.obey(CONTROL, ERASE),
        |bench| _ = [bench.obey(CONTROL, ERASE | PERMIT), bench.obey(STATUS, 0)],
        |bench| {
            _ = [
                bench.obey(CONTROL, ERASE),
                bench.obey(CONTROL, REWIND | PERMIT),
            ]
        },
        |bench| {
            bench.obey(CONTROL, WRITE | PERMIT);
            bench.0.reset();
            bench.obey("15 7168", 0);
            assert_eq!(bench.fault(CLOSE, 0), DeviceFault::NotPrepared);
        },
    ];
    for order in orders {
        let mut bench = Bench::with_reel(WriteRing::Fitted);
        order(&mut bench);
        assert_eq!(bench.interrupt_after(bench.0.now()), None);
    }
}

#[test]
fn a_rewind_takes_a_millisecond_for_36_characters_and_leaves_the_controller_free() {
    let mut bench = Bench::with_reel(WriteRing::Fitted);
    for _ in 0..9 {
        bench.obey(CONTROL, ERASE);
    }
    bench.obey(CONTROL, REWIND);
    assert_eq!(bench.obey(STATUS, 0), (REWINDING | RING | LOAD_POINT, 0.0));
    assert_eq!(bench.obey(CONTROL, 1).1, 0.0);
    assert_eq!(bench.obey(CONTROL, 0).1, 200_000.0 - 3.0 * 20.5);
    assert_eq!(bench.read(STATUS), RING | LOAD_POINT);
}

#[test]
fn a_late_order_misses_its_word_and_the_rest_of_the_block() {
    let mut bench = Bench::with_reel(WriteRing::Fitted);
    bench.obey(CONTROL, WRITE);
    bench.obey("15 5120", 1);
    bench.wait(280);
    bench.obey("15 5120", 2);
    bench.wait(340);
    bench.obey("15 5120", 3);
    bench.obey("15 5120", 4);
    assert_eq!(bench.read(STATUS), MISSED | RING);
    assert_eq!(bench.read(STATUS), RING, "reading the status clears it");
    assert_eq!(bench.blocks(), [[1, 2]]);

    bench.obey(CONTROL, BACKSPACE);
    bench.obey(CONTROL, READ);
    bench.wait(9_400);
    assert_eq!(
        (bench.read("15 1024"), bench.read(STATUS)),
        (0, MISSED | RING)
    );
}

#[test]
fn a_write_that_misses_its_first_word_leaves_a_block_that_reads_as_blank() {
    let mut bench = Bench::with_reel(WriteRing::Fitted);
    bench.obey(CONTROL, WRITE);
    bench.wait(14_400);
    bench.obey("15 5120", 1);
    assert_eq!(bench.read(STATUS), MISSED | RING);
    bench.write_block(WRITE, &[2]);
    assert_eq!(bench.blocks(), [vec![], vec![2]]);
    bench.obey(CONTROL, REWIND);
    assert_eq!(bench.read_block(READ, 1), (vec![0], ZERO | RING));
    assert_eq!(bench.read_block(READ, 1), (vec![2], RING));
}

#[test]
fn the_status_tells_of_short_long_and_blank_reads() {
    let mut bench = Bench::with_blocks(&[&[1, 2], &[3, 4], &[5, 6]]);
    assert_eq!(bench.read_block(READ, 3), (vec![1, 2, 0], SHORT | RING));
    assert_eq!(bench.read_block(READ, 1), (vec![3], LONG | RING));
    deposit(&mut bench.0, 1002, "77");
    bench.obey(CONTROL, READ);
    assert_eq!(bench.block("14 3072", 4095).0, 6);
    assert_eq!(
        (bench.read(STATUS), value(&bench.0, 1002)),
        (SHORT | RING, 77)
    );
    assert_eq!(bench.read_block(READ, 1), (vec![0], ZERO | RING));
}

#[test]
fn parity_stays_selected_and_even_parity_cannot_carry_a_zero_character() {
    let mut bench = Bench::with_reel(WriteRing::Fitted);
    assert_eq!(bench.write_block(WRITE, &[1]), RING);
    assert_eq!(bench.write_block(WRITE | EVEN, &[FULL]), RING);
    assert_eq!(bench.write_block(WRITE, &[1]), ZERO | RING);
    assert_eq!(bench.write_block(MARK, &[0o7717]), RING);
    bench.obey(CONTROL, REWIND);
    assert_eq!(bench.read_block(READ, 1).1, PARITY | ZERO | RING);
    assert_eq!(bench.read_block(READ | ODD, 1), (vec![FULL], PARITY | RING));
    assert_eq!(bench.read_block(READ | EVEN, 1).1, ZERO | RING);
    assert_eq!(bench.read_block(READ, 1), (vec![0o170_000], RING));
}

#[test]
fn writing_or_erasing_loses_all_later_blocks() {
    let long: Vec<u32> = (1..6000).collect();
    let mut bench = Bench::with_blocks(&[&long, &[2], &[3]]);
    bench.read_block(READ, 1);
    bench.write_block(WRITE, &[9]);
    assert_eq!(bench.blocks(), [long.clone(), vec![9]]);
    bench.obey(CONTROL, BACKSPACE);
    bench.obey(CONTROL, ERASE);
    assert_eq!(bench.blocks(), [long]);
    bench.obey(CONTROL, REWIND);
    bench.write_block(WRITE, &[7]);
    assert_eq!(bench.blocks(), [[7]]);
}

#[test]
fn without_the_ring_or_at_the_load_point_nothing_is_done() {
    let mut bench = Bench::with_reel(WriteRing::Absent);
    for (operation, micros) in [(ERASE, 14_000.0), (BACKSPACE, 9_000.0)] {
        bench.obey(CONTROL, operation);
        assert_eq!(bench.obey(STATUS, 0), (NOTHING | LOAD_POINT, micros - 20.5));
    }
    let start = bench.0.now();
    bench.obey(CONTROL, WRITE | PERMIT);
    bench.expect_interrupt(start, 9_000.0 - 250.0);
    bench.obey("15 5120", FULL);
    bench.expect_interrupt(start, 9_333.0 - 250.0);
    bench.obey(CLOSE, 0);
    bench.expect_interrupt(start, 9_333.0 + 250.0);
    assert_eq!(
        (bench.read(STATUS), bench.blocks().len()),
        (NOTHING | LOAD_POINT, 0)
    );
}

#[test]
fn a_handler_in_manual_does_nothing_until_a_reel_is_mounted() {
    let mut bench = Bench::with_blocks(&[&[1]]);
    bench.obey(CONTROL, TO_MANUAL);
    assert_eq!(bench.write_block(WRITE, &[2]), MANUAL);
    let tape = bench.0.magnetic_tape_mut();
    let reel = tape.unmount(FIRST).unwrap();
    tape.mount(HandlerNumber::ALL[3], reel, WriteRing::Absent);
    assert_eq!(bench.read_block(READ | 3, 1), (vec![1], 0));
}

#[test]
fn the_end_marker_comes_at_5_750_000_characters_and_the_reel_ends_soon_after() {
    let mut bench = Bench::with_reel(WriteRing::Fitted);
    let mut erasures = 0;
    while bench.read(STATUS) & END_MARKER == 0 {
        bench.obey(CONTROL, ERASE);
        erasures += 1;
    }
    assert_eq!(erasures, 5_750_000_u32.div_ceil(800));
    bench.obey(CONTROL, WRITE);
    for _ in 0..5 {
        bench.block("14 5120", 4095);
    }
    assert_eq!(bench.fault("14 5120", 1000), DeviceFault::EndOfReel(0));
}

#[test]
fn orders_out_of_turn_are_faults() {
    let mut bench = Bench::with_reel(WriteRing::Fitted);
    for order in ["15 1024", "15 5120", "14 3072", "14 5120", CLOSE] {
        assert_eq!(bench.fault(order, 1000), DeviceFault::NotPrepared);
    }
    assert_eq!(bench.fault(CONTROL, REWIND | 2), DeviceFault::NoTape(2));
    bench.obey(CONTROL, 2);
    assert_eq!(bench.read(STATUS), MANUAL);
    bench.obey(CONTROL, READ);
    assert_eq!(bench.fault("15 5120", 0), DeviceFault::NotPrepared);
    assert_eq!(bench.fault(CONTROL, 0), DeviceFault::BlockOpen);
}

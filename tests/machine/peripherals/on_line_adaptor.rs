//! Polling the paper-tape station.

use super::Bench;

const STATUS: &str = "15 2049";

const READER: u32 = 1;
const PUNCH: u32 = 2;
const KEY: u32 = 4;
const TELEPRINTER: u32 = 8;

#[test]
fn a_polled_device_that_is_busy_transfers_nothing_and_holds_nothing_up() {
    let mut bench = Bench::new();
    bench.0.reader_mut().mount([1, 2, 3]);
    bench.obey("15 6145", 1);
    assert_eq!(bench.read(STATUS), READER | PUNCH | TELEPRINTER);
    assert_eq!(bench.obey("15 2052", 1), (128, 0.0), "no key is waiting");
    for (order, a) in [
        ("15 6144", 5),
        ("15 6144", 6),
        ("15 6148", 7),
        ("15 6148", 8),
    ] {
        assert_eq!(bench.obey(order, a).1, 0.0);
    }
    assert_eq!([0; 3].map(|_| bench.obey("15 2048", 1).0), [129, 130, 128]);
    assert_eq!(
        (bench.0.take_punched(), bench.0.take_printed()),
        (vec![5], vec![7])
    );

    bench.0.keyboard_mut().mount([65]);
    for (micros, ready) in [(3_000, 0), (1_000, READER), (5_000, READER | PUNCH)] {
        bench.wait(micros);
        assert_eq!(bench.read(STATUS), ready);
    }
    bench.wait(91_000);
    assert_eq!(bench.read(STATUS), READER | PUNCH | KEY | TELEPRINTER);
    assert_eq!(bench.read("15 2052"), 65);
}

#[test]
fn zero_or_reset_makes_the_devices_hold_up_again() {
    let undo: [fn(&mut Bench); 2] = [
        |bench| _ = bench.obey("15 6145", 0),
        |bench| bench.0.reset(),
    ];
    for undo in undo {
        let mut bench = Bench::new();
        bench.obey("15 6145", 1);
        undo(&mut bench);
        bench.obey("15 6144", 0);
        assert_eq!(bench.obey("15 6144", 0).1, 9_000.0 - 20.5);
    }
}

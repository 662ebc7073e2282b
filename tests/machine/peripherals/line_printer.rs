//! The line printer.

use elliott903::machine::DeviceFault;

use super::Bench;
use crate::machine::deposit;

const CONTROL: &str = "15 5665";
const STATUS: &str = "15 1569";
const LINE: &str = "14 5697";

const BUSY: u32 = 1;
const MANUAL: u32 = 2;
const INHIBITED: u32 = 4;

fn on_line() -> Bench {
    let mut bench = Bench::new();
    bench.0.line_printer_mut().set_on_line(true);
    bench
}

#[test]
fn a_line_advances_the_paper_and_keeps_the_printer_busy_for_as_many_lines() {
    let mut bench = on_line();
    deposit(&mut bench.0, 1000, "-1, &035051, &010077, &210000");
    let start = bench.0.now();
    bench.obey(CONTROL, 2);
    bench.expect_interrupt(start, 20.5);
    assert_eq!(bench.read("15 1600"), 0o177_775);

    let start = bench.0.now();
    assert_eq!(bench.block(LINE, 4).0, 1000);
    assert_eq!((bench.0.now() - start).micros(), 22.0 + 4.0 * 6.0);
    assert_eq!(
        (bench.read("15 1600"), bench.read(STATUS)),
        (0o177_777, BUSY)
    );
    assert_eq!(bench.fault(LINE, 1000), DeviceFault::PrinterBusy);
    bench.expect_interrupt(start, 24.0 + 3.0 * 190_500.0);
    assert_eq!(bench.read(STATUS), 0);
    assert_eq!(bench.0.line_printer_mut().take_printed(), "\n\nHI! `1\n");
}

#[test]
fn a_line_has_132_columns_and_an_inhibited_printer_does_not_interrupt() {
    let mut bench = on_line();
    deposit(
        &mut bench.0,
        1001,
        &format!("&014141{}", ", &414141".repeat(50)),
    );
    bench.block(LINE, 52);
    assert_eq!(bench.interrupt_after(bench.0.now()), None);
    assert_eq!(bench.read(STATUS), INHIBITED);
    assert_eq!(
        bench.0.line_printer_mut().take_printed(),
        "A".repeat(132) + "\n"
    );
}

#[test]
fn it_is_in_manual_until_it_is_put_on_line() {
    let mut bench = Bench::new();
    assert_eq!(bench.read(STATUS), MANUAL | INHIBITED);
    assert_eq!(bench.fault(LINE, 1000), DeviceFault::PrinterInManual);
}

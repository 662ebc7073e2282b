//! Devices of a library user's own: their clocks, block transfers, reset and saved state.

use elliott903::machine::{Block, Device, Level, Limits, Reply, StopReason};
use elliott903::time::Time;
use elliott903::word::Word;

use crate::machine::{at, finish, machine, steps, value};

/// `15 4200` starts A ticks, each an interrupt on level 2. `14 4200` fills a block with the number
/// that are left, and takes a millisecond.
#[derive(Clone)]
pub struct Ticker {
    period: Time,
    left: u32,
    next: Time,
}

impl Ticker {
    pub fn new(period: Time, left: u32) -> Ticker {
        let next = period;
        Ticker { period, left, next }
    }
}

impl Device for Ticker {
    fn transfer(&mut self, z: u16, a: Word, now: Time) -> Reply {
        if z != 4200 {
            return Reply::NotMine;
        }
        (self.left, self.next) = (a.bits(), now + self.period);
        let (held, interrupt) = (Time::ZERO, None);
        Reply::Done { a, held, interrupt }
    }

    fn block_transfer(&mut self, z: u16, block: &mut Block, _: Time) -> Result<Reply, StopReason> {
        if z != 4200 {
            return Ok(Reply::NotMine);
        }
        block.write(&vec![Word::from_bits(self.left); block.len()])?;
        let (a, held, interrupt) = (block.a(), Time::from_millis(1), None);
        Ok(Reply::Done { a, held, interrupt })
    }

    fn next_event(&self) -> Option<Time> {
        (self.left > 0).then_some(self.next)
    }

    fn advance(&mut self, now: Time) -> Option<Level> {
        (self.left, self.next) = (self.left - 1, now + self.period);
        Some(Level::Two)
    }

    fn reset(&mut self) {
        self.left = 0;
    }

    fn save(&self) -> Option<String> {
        Some(format!("{} {}", self.left, self.next.tenths()))
    }

    fn restore(&mut self, state: &str) -> Result<(), String> {
        let numbers = state.split_once(' ');
        let parsed = numbers.and_then(|(left, next)| left.parse().ok().zip(next.parse().ok()));
        let (left, next) = parsed.ok_or("no ticker's state")?;
        (self.left, self.next) = (left, Time::from_tenths(next));
        Ok(())
    }
}

/// Starts the ticks that word 200 asks for, and goes on at 110 on level 4. Level 2 counts in 201.
const TICKING: &str = "4 200, 15 4200, 15 7168, 2: 120, 6: 110, 120: 10 201, 15 7168, 8 120";

#[test]
fn a_jump_to_itself_waits_for_the_last_event() {
    let mut machine = machine(&format!("{TICKING}, 110: 8 110, 200: 3"));
    machine.attach(Ticker::new(Time::from_millis(10), 0));
    assert_eq!(finish(&mut machine), 110);
    assert_eq!(value(&machine, 201), 3);
    assert_eq!(machine.now().micros() as u32 / 1000, 30);
}

#[test]
fn an_interrupt_comes_at_the_end_of_the_instruction_that_reaches_its_time() {
    let mut machine = machine(&format!("{TICKING}, 110: 8 110, 200: 1"));
    machine.attach(Ticker::new(Time::from_millis(1), 0));
    // It is due at 1,024 µs. The first three orders take 65 µs, and 40 jumps 960.
    steps(&mut machine, 42);
    assert_eq!(machine.level(), Level::Four);
    steps(&mut machine, 1);
    assert_eq!(
        (machine.level(), machine.now().tenths()),
        (Level::Two, 10_250)
    );
}

#[test]
fn a_snapshot_gives_an_attached_device_its_state_back() {
    let mut original = machine(&format!("{TICKING}, 110: 8 110, 200: 3"));
    original.attach(Ticker::new(Time::from_millis(10), 0));
    steps(&mut original, 600);
    let snapshot = original.snapshot();

    let mut restored = machine("8 100");
    let error = restored.restore(&snapshot).unwrap_err().to_string();
    assert!(
        error.ends_with("the states of 1 attached devices, not 0"),
        "{error}"
    );
    restored.attach(Ticker::new(Time::from_millis(10), 0));
    restored.restore(&snapshot).unwrap();
    assert_eq!(finish(&mut restored), finish(&mut original));
    assert_eq!((value(&restored, 201), restored.now()), (3, original.now()));
}

#[test]
fn reset_reaches_a_device() {
    let mut machine = machine("8 100");
    machine.attach(Ticker::new(Time::from_millis(1), 1000));
    assert_eq!(steps(&mut machine, 50).reason, StopReason::InstructionLimit);
    machine.reset();
    machine.jump(at(100));
    assert_eq!(steps(&mut machine, 50).reason, StopReason::LoopStop);
}

#[test]
fn a_block_goes_into_the_store_whole_or_not_at_all() {
    let mut machine = machine("0 200, 4 201, 14 4200, 4 202, 14 4200, 200: 4099, 300, 8190");
    machine.attach(Ticker::new(Time::from_millis(1000), 7));
    let mut written = Vec::new();
    let stop = machine.run_with(&Limits::default(), |_, step| {
        written.extend(step.writes().map(|address| address.get()));
        std::ops::ControlFlow::Continue(())
    });
    assert_eq!(written, [1, 300, 301, 302]);
    assert_eq!([300, 302, 303].map(|at| value(&machine, at)), [7, 7, 0]);
    assert_eq!(machine.counters().held, Time::from_millis(1));
    assert_eq!(stop.reason, StopReason::MissingStore(at(8192)));
}

#[test]
fn a_program_stays_on_the_fast_path_between_interrupts() {
    let work = "110: 10 202, 4 202, 1 203, 5 203, 8 110, 200: 100000";
    for (period, share) in [(190, 0.98), (10, 0.8)] {
        let mut machine = machine(&format!("{TICKING}, {work}"));
        machine.attach(Ticker::new(Time::from_millis(period), 0));
        steps(&mut machine, 1_000_000);
        assert!(value(&machine, 201) > 100);
        let found = machine.instructions_on_fast_path() as f64 / 1e6;
        assert!(found > share, "{found} with an interrupt every {period} ms");
    }
}

//! The hardware, tested by small 903 programs.

mod fast_path;
mod functions;
mod levels;
mod models;
mod own_devices;
mod peripherals;
mod profile;
mod random_programs;
mod station;
mod stops;

use elliott903::machine::{Limits, Machine, Model, Stop, StopReason, StoreSize};
use elliott903::word::{Address, Instruction, Word};

/// Where [`machine`] puts its program.
const START: u16 = 100;

fn at(address: u16) -> Address {
    Address::new(address)
}

/// An order such as `/4 200`, an octal word such as `&17`, or a number.
fn word(text: &str) -> Word {
    let text = text.trim();
    if let Some((function, address)) = text.split_once(' ') {
        let number = function.trim_start_matches('/').parse().unwrap();
        Instruction::new(function.starts_with('/'), number, address.parse().unwrap()).into()
    } else if let Some(octal) = text.strip_prefix('&') {
        Word::from_bits(u32::from_str_radix(octal, 8).unwrap())
    } else {
        Word::wrapping(text.parse().unwrap())
    }
}

/// Stores words that are separated by commas. `200: ` before one says where it goes.
fn deposit(machine: &mut Machine, first: u16, words: &str) {
    let mut address = first;
    for mut item in words.split(',') {
        if let Some((label, rest)) = item.split_once(':') {
            (address, item) = (label.trim().parse().unwrap(), rest);
        }
        machine.write(at(address), word(item)).unwrap();
        address += 1;
    }
}

/// A machine that is about to obey `program`.
fn fitted(model: Model, size: &str, program: &str) -> Machine {
    let mut machine = Machine::new(model, size.parse::<StoreSize>().unwrap());
    deposit(&mut machine, START, program);
    machine.jump(at(START));
    machine
}

/// An 8K 903 that is about to obey `program`.
fn machine(program: &str) -> Machine {
    fitted(Model::E903, "8K", program)
}

fn steps(machine: &mut Machine, count: u64) -> Stop {
    machine.run(&Limits::default().instructions(count))
}

/// Obeys one order with A as given, Q = 77, B = 3, 903 on the keys, and the words 5 at 200
/// and −9 at 203.
fn obeyed(model: Model, order: &str, a: i32) -> Machine {
    let mut machine = fitted(model, "8K", &format!("{order}, 200: 5, 203: -9"));
    machine.settings_mut().keys = Word::wrapping(903);
    machine.set_a(Word::wrapping(a));
    machine.set_q(Word::wrapping(77));
    machine.set_b(Word::wrapping(3));
    steps(&mut machine, 1);
    machine
}

/// Runs to a loop stop, and returns its address.
#[track_caller]
fn finish(machine: &mut Machine) -> u16 {
    let stop = steps(machine, 10_000_000);
    assert_eq!(stop.reason, StopReason::LoopStop, "{stop}");
    stop.address.get()
}

fn value(machine: &Machine, address: u16) -> i32 {
    machine.read(at(address)).unwrap().signed()
}

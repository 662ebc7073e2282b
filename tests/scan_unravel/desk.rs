//! A machine with one of the two languages loaded, worked by hand.

use elliott903::catalogue;
use elliott903::machine::{Limits, Machine, Model, StopReason, StoreSize};
use elliott903::operator::Operator;
use elliott903::tape::{Tape, Telecode};
use elliott903::word::{Address, Word};

pub const START: Address = Address::new(8);
pub const BREAK_IN: Address = Address::new(9);
pub const DUMP: Address = Address::new(10);
const STORE_SIZE: Address = Address::new(11);

/// More instructions than any test needs, so that an endless loop fails.
const PATIENCE: u64 = 2_000_000_000;

pub fn punched(text: &str) -> Vec<u8> {
    Tape::from_text(text, Telecode::T900).unwrap().into()
}

#[derive(Clone)]
pub struct Desk(pub Machine);

impl Desk {
    /// The language at its first prompt, in 8K.
    pub fn new(language: &str) -> Desk {
        Desk::with_store(language, StoreSize::MIN)
    }

    pub fn with_store(language: &str, size: StoreSize) -> Desk {
        let mut desk = Desk::load(&catalogue::tape(language).unwrap(), size);
        let words = Word::from_bits(size.words() as u32);
        desk.0.write(STORE_SIZE, words).unwrap();
        assert_eq!(desk.enter(START), "");
        desk
    }

    pub fn load(tape: &Tape, size: StoreSize) -> Desk {
        let mut operator = Operator::new(Machine::new(Model::default(), size));
        operator.load(tape).unwrap();
        let mut machine = operator.machine().clone();
        machine.settings_mut().echo = false;
        Desk(machine)
    }

    /// Puts a text in the reader, with its halt code.
    pub fn mount(&mut self, text: &str) {
        self.0.reader_mut().mount(punched(&format!("{text}\x14")));
    }

    pub fn enter(&mut self, entry: Address) -> String {
        self.0.keyboard_mut().mount([]);
        self.0.take_printed();
        self.0.jump(entry);
        self.answer()
    }

    /// Types lines, and gives what is printed, without the prompts.
    pub fn ask(&mut self, lines: &str) -> String {
        let answers = lines.lines().map(|line| {
            self.0.keyboard_mut().mount(punched(&format!("{line}\n")));
            self.answer()
        });
        answers.collect()
    }

    fn answer(&mut self) -> String {
        let stop = self.0.run(&Limits::default().instructions(PATIENCE));
        let paper = Tape::from(self.0.take_printed()).to_text(Telecode::T900);
        assert_eq!(stop.reason, StopReason::KeyboardEmpty, "{paper}");
        paper.strip_suffix('>').unwrap_or(&paper).to_owned()
    }

    /// The instructions that obeying a line takes.
    pub fn cost(&mut self, line: &str) -> u64 {
        let before = self.0.counters().instructions;
        let answer = self.ask(line);
        assert!(!answer.contains("**"), "{answer}");
        self.0.counters().instructions - before
    }

    /// A new machine, loaded with a dump of this one.
    pub fn reloaded(mut self) -> Desk {
        self.0.take_punched();
        self.0.jump(DUMP);
        let stop = self.0.run(&Limits::default().instructions(PATIENCE));
        assert_eq!(stop.reason, StopReason::LoopStop);
        Desk::load(&self.0.take_punched().into(), self.0.store_size())
    }
}

/// A dump tape of `words`, the first of which is at the address `first`.
pub fn dump(first: u32, words: &[u32]) -> Vec<u8> {
    let mut all = vec![first, words.len() as u32];
    all.extend(words);
    all.push(all.iter().fold(0, |sum, word| (sum + word) % (1 << 18)));
    let rows = |word: u32| [word / 4096, word / 64 % 64, word % 64].map(|six| 64 + six as u8);
    all.into_iter().flat_map(rows).collect()
}

/// A seeded source of numbers: the xorshift of Marsaglia.
pub struct Dice(pub u32);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0 as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

//! Builds LOWL programs with the library, and works their tapes on a bare machine.

use elliott903::lowl::{Assembler, Program, Toolchain};
use elliott903::machine::{Limits, Machine, Model, Stop, StopReason, StoreSize};
use elliott903::source::Source;
use elliott903::tape::{Tape, Telecode};
use elliott903::word::{Address, Word};

pub const START: u16 = 8;
pub const BREAK_IN: u16 = 9;
pub const DUMP: u16 = 10;
const STORE_SIZE: u16 = 11;
pub const ENDED: u16 = 12;
pub const OUT_OF_STORE: u16 = 14;
pub const DUMPED: u16 = 15;
const LOADED: u16 = 8145;

const ENOUGH: u64 = 200_000_000;

/// The tape of a program. The resident assembler is held to the host's elsewhere.
pub fn build(program: &str) -> Tape {
    let program = Program::check(&Source::new("test.lowl", program));
    let program = program.unwrap_or_else(|faults| panic!("{}", faults[0]));
    let toolchain = Toolchain::default().assembler(Assembler::Host);
    let build = toolchain.build(&program);
    build.unwrap_or_else(|error| panic!("{error}")).tape
}

/// The least program that has these declarations and table items, and this code.
pub fn program(data: &str, code: &str) -> String {
    format!(
        " PRGST 'TEST'\n DCL FFPT\n DCL LFPT\n DCL SRCPT\n DCL DSTPT\n DCL PARNM\n{data}\n\
         [BEGIN] CLEAR PARNM\n{code}\n[ERLSO] GOSUB MDQUIT,X\n PRGEN\n"
    )
}

/// A machine with a program in it.
#[derive(Clone)]
pub struct Bench(pub Machine);

impl Bench {
    pub fn load(tape: &Tape) -> Bench {
        Bench::load_in(StoreSize::MIN, tape)
    }

    pub fn load_in(size: StoreSize, tape: &Tape) -> Bench {
        let mut bench = Bench(Machine::new(Model::E903, size));
        bench.0.settings_mut().echo = true;
        bench.0.reader_mut().mount(tape.rows());
        bench.run_to(Machine::INITIAL_ENTRY.get(), LOADED);
        let words = Word::wrapping(size.words() as i32);
        bench.0.write(Address::new(STORE_SIZE), words).unwrap();
        bench
    }

    /// Replaces whatever was waiting to be typed.
    pub fn type_in(&mut self, text: &str) {
        let keys = Tape::from_text(text, Telecode::T900).unwrap();
        self.0.keyboard_mut().mount(keys);
    }

    pub fn run_for(&mut self, entry: u16, instructions: u64) -> Stop {
        self.0.jump(Address::new(entry));
        self.0.run(&Limits::default().instructions(instructions))
    }

    /// Runs to a loop stop, which must be this one, and gives what was printed.
    #[track_caller]
    pub fn run_to(&mut self, entry: u16, end: u16) -> String {
        let stop = self.run_for(entry, ENOUGH);
        let paper = self.paper();
        let wanted = (StopReason::LoopStop, Address::new(end));
        assert_eq!((stop.reason, stop.address), wanted, "after {paper}");
        paper
    }

    /// Types all of `text`, and gives what was printed by the time that more is wanted.
    #[track_caller]
    pub fn converse(&mut self, entry: u16, text: &str) -> String {
        self.type_in(text);
        let stop = self.run_for(entry, ENOUGH);
        let paper = self.paper();
        assert_eq!(stop.reason, StopReason::KeyboardEmpty, "after {paper}");
        paper
    }

    pub fn paper(&mut self) -> String {
        Tape::from(self.0.take_printed()).to_text(Telecode::T900)
    }
}

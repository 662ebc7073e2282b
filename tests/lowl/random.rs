//! Random programs print on the 903 what they print on the interpreter.
//!
//! Set `SEEDS` to a range such as `1000..2000` to try others.

use std::ops::Range;

use crate::lowl::bench::{self, Bench, ENDED, START};
use crate::lowl::generator;
use crate::lowl::interpreter::{self, Undefined};

fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("SEEDS") else {
        return 0..8;
    };
    let (first, last) = range.split_once("..").expect("SEEDS is FIRST..LAST");
    first.parse().unwrap()..last.parse().unwrap()
}

#[test]
fn random_programs_agree_with_the_interpreter() {
    let mut compared = 0;
    for seed in seeds() {
        let program = generator::program(seed);
        let expected = match interpreter::run(&program, "") {
            Err(Undefined::Overflow) => continue,
            result => result.unwrap_or_else(|fault| panic!("seed {seed}: {fault:?}\n{program}")),
        };
        let printed = Bench::load(&bench::build(&program)).run_to(START, ENDED);
        assert_eq!(printed, expected, "seed {seed}:\n{program}");
        compared += 1;
    }
    assert!(compared * 2 > seeds().count(), "most programs overflowed");
}

//! Random programs that get hot. The library's own tests use this file too.

use elliott903::machine::{Model, StoreSize};
use elliott903::word::{Instruction, Word};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use super::START;

/// The length of a random program, and of the data that follow it.
pub const LENGTH: u16 = 40;

/// Orders that mostly keep to the program and its data, so that loops get hot.
pub fn order() -> impl Strategy<Value = Instruction> {
    let code = || START..START + LENGTH;
    let named = prop_oneof![40 => START + LENGTH..START + 2 * LENGTH, 2 => code(), 2 => 0..8u16,
        4 => prop::sample::select(&[1, 7]), 1 => 8176..8192u16];
    let access = prop::sample::select(&[0, 0, 0, 1, 1, 2, 3, 4, 4, 4, 5, 5, 6, 10, 11, 12, 13]);
    let places = prop_oneof![4 => 0..20u16, 4 => 8172..8192u16, 1 => 44..70u16, 1 => Just(4200)];
    let device = prop_oneof![4 => 7172..7178u16, 1 => 7168..7172u16,
        1 => prop::sample::select(&[2048, 6144, 4200, 7168])];
    let parts = prop_oneof![
        24 => (access, named),
        10 => (prop::sample::select(&[7, 7, 8, 9, 9]), code()),
        3 => (Just(14), places),
        2 => (Just(15), device),
    ];
    (prop::bool::weighted(0.25), parts)
        .prop_map(|(modified, (function, n))| Instruction::new(modified, function, n))
}

/// Words that are mostly small, so that they serve as modifiers. A few reach S and B.
pub fn datum() -> impl Strategy<Value = Word> {
    prop_oneof![
        12 => (-4..5).prop_map(Word::wrapping),
        2 => (-180..0).prop_map(Word::wrapping),
        1 => any::<i32>().prop_map(Word::wrapping),
        1 => order().prop_map(Word::from),
    ]
}

pub fn hardware() -> impl Strategy<Value = (Model, StoreSize)> {
    const MODELS: &[Model] = &[
        Model::E903,
        Model::E903,
        Model::E905,
        Model::Generic900,
        Model::E920M,
        Model::E920MSlow,
    ];
    let size = prop::sample::select(&["8K", "16K", "64K"]).prop_map(|size| size.parse().unwrap());
    let possible = |&(model, size): &(Model, StoreSize)| model.check_store(size).is_ok();
    (prop::sample::select(MODELS), size).prop_filter("no such machine", possible)
}

pub fn check<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config = Config {
        cases,
        failure_persistence: None,
        max_shrink_iters: 2000,
        ..Config::default()
    };
    let seeded = TestRng::deterministic_rng(RngAlgorithm::XorShift);
    let result = TestRunner::new_with_rng(config, seeded).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

//! Tapes, their files, and the reader of users' text.

mod formats;
mod reading;

/// The same random cases on every run.
fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(903),
        failure_persistence: None,
        ..Default::default()
    }
}

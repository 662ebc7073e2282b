//! How long each model takes over an instruction.
//!
//! The times are those collected by Terry Froggatt, from "Instruction Times" in chapter 10 of
//! Andrew Herbert's manual for the Elliott 900 simulator.

use crate::time::Time;

/// A model's column in the table of instruction times.
pub(super) struct Timing {
    /// By function. For 7 and 9 the jump is taken; for 14 the shift is of no places.
    pub function: [Time; 16],
    pub modification: Time,
    /// What modification adds to a conditional jump that is not taken.
    pub idle_modification: Time,
    /// Function 7 with A positive.
    pub seven_positive: Time,
    /// Function 7 with A negative.
    pub seven_negative: Time,
    /// Function 9 with A not negative.
    pub nine_not_taken: Time,
    pub shift_place: Time,
    /// A block sent to the plotter, and each word of it.
    pub block_transfer: Time,
    pub block_word: Time,
    pub interrupt: Time,
    pub terminate: Time,
    /// The 905's orders `15 7169` to `15 7177`, without a skip.
    pub extra: [Time; 9],
    pub skip: Time,
}

const fn tenths<const N: usize>(values: [u64; N]) -> [Time; N] {
    let mut times = [Time::ZERO; N];
    let mut index = 0;
    while index < N {
        times[index] = Time::from_tenths(values[index]);
        index += 1;
    }
    times
}

pub(super) const TIMING_903: Timing = Timing {
    function: tenths([
        285, 240, 270, 235, 240, 235, 235, 265, 240, 260, 240, 316, 765, 795, 220, 205,
    ]),
    modification: Time::from_tenths(65),
    idle_modification: Time::from_tenths(65),
    seven_positive: Time::from_tenths(215),
    seven_negative: Time::from_tenths(200),
    nine_not_taken: Time::from_tenths(200),
    shift_place: Time::from_tenths(30),
    block_transfer: Time::from_tenths(235),
    block_word: Time::from_tenths(95),
    interrupt: Time::ZERO,
    terminate: Time::from_tenths(205),
    extra: [Time::ZERO; 9],
    skip: Time::ZERO,
};

pub(super) const TIMING_905: Timing = Timing {
    function: tenths([
        36, 24, 33, 33, 24, 33, 24, 12, 12, 12, 36, 33, 102, 193, 29, 55,
    ]),
    modification: Time::from_tenths(12),
    idle_modification: Time::ZERO,
    seven_positive: Time::from_tenths(12),
    seven_negative: Time::from_tenths(12),
    nine_not_taken: Time::from_tenths(12),
    shift_place: Time::from_tenths(9),
    block_transfer: Time::from_tenths(38),
    block_word: Time::from_tenths(55),
    interrupt: Time::from_tenths(36),
    terminate: Time::from_tenths(74),
    extra: tenths([29, 53, 37, 37, 37, 41, 41, 37, 37]),
    skip: Time::from_tenths(9),
};

pub(super) const TIMING_905_SLOW: Timing = Timing {
    function: tenths([
        66, 44, 53, 53, 44, 53, 44, 22, 22, 22, 56, 53, 122, 213, 39, 65,
    ]),
    modification: Time::from_tenths(22),
    idle_modification: Time::ZERO,
    seven_positive: Time::from_tenths(22),
    seven_negative: Time::from_tenths(22),
    nine_not_taken: Time::from_tenths(22),
    shift_place: Time::from_tenths(9),
    block_transfer: Time::from_tenths(48),
    block_word: Time::from_tenths(65),
    interrupt: Time::from_tenths(56),
    terminate: Time::from_tenths(114),
    extra: tenths([49, 83, 57, 47, 47, 61, 61, 57, 57]),
    skip: Time::from_tenths(9),
};

pub(super) const TIMING_920A: Timing = Timing {
    function: tenths([
        330, 270, 330, 270, 270, 270, 300, 360, 270, 330, 300, 380, 1860, 1920, 280, 280,
    ]),
    modification: Time::from_tenths(80),
    idle_modification: Time::from_tenths(80),
    seven_positive: Time::from_tenths(280),
    seven_negative: Time::from_tenths(250),
    nine_not_taken: Time::from_tenths(330),
    shift_place: Time::from_tenths(90),
    terminate: Time::from_tenths(280),
    ..TIMING_903
};

pub(super) const TIMING_920M: Timing = Timing {
    function: tenths([
        108, 106, 126, 116, 106, 116, 106, 126, 106, 106, 116, 178, 296, 306, 104, 144,
    ]),
    modification: Time::from_tenths(32),
    idle_modification: Time::from_tenths(32),
    seven_positive: Time::from_tenths(114),
    seven_negative: Time::from_tenths(104),
    nine_not_taken: Time::from_tenths(94),
    shift_place: Time::from_tenths(10),
    terminate: Time::from_tenths(144),
    ..TIMING_903
};

pub(super) const TIMING_920M_SLOW: Timing = Timing {
    function: tenths([
        220, 190, 210, 200, 190, 200, 190, 210, 190, 190, 200, 250, 380, 390, 160, 200,
    ]),
    modification: Time::from_tenths(60),
    idle_modification: Time::from_tenths(60),
    seven_positive: Time::from_tenths(170),
    seven_negative: Time::from_tenths(160),
    nine_not_taken: Time::from_tenths(150),
    shift_place: Time::from_tenths(10),
    terminate: Time::from_tenths(200),
    ..TIMING_903
};

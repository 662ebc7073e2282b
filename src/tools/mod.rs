//! Tools that look into tapes, drawings and timings.

pub(crate) mod ambitg;
pub(crate) mod inspect;
pub(crate) mod plot;
pub(crate) mod transput;

//! What only a real computer has: files, signals and the wall clock.

pub(crate) mod decoding;
mod disk;
pub(crate) mod files;
mod identity;
pub(crate) mod kept;
mod output;
#[cfg(feature = "cli")]
pub(crate) mod real_time;
pub(crate) mod signals;
#[cfg(feature = "cli")]
pub(crate) mod tapes;

pub(crate) use disk::DISK;

//! What only a real computer has: files, signals and the wall clock.

mod disk;
pub(crate) mod files;
mod output;
#[cfg(feature = "cli")]
pub(crate) mod real_time;
#[cfg(feature = "cli")]
pub(crate) mod signals;
#[cfg(feature = "cli")]
pub(crate) mod tapes;

pub(crate) use disk::DISK;

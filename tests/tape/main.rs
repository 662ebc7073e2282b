//! Tapes, their files, the reader of users' text, and `e903 tape`.

mod formats;
mod reading;
#[path = "../support/mod.rs"]
mod support;
mod tools;

//! Tapes, their files, the reader of users' text, and `e903 tape`.

mod formats;
mod reading;
mod tools;
mod unicode;

//! SCAN and UNRAVEL, the interpreter that they share, and the dumps that UNRAVEL reads.

mod arithmetic;
mod break_in;
mod commands;
mod desk;
mod dumps;
mod full_store;
mod nonsense;
mod papers;
mod prose;
mod texts;

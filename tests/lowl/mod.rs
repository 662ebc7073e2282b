//! The LOWL checker, the translator and its run-time system, and ALGEBRA.

mod algebra;
mod bench;
mod commands;
mod faults;
mod generator;
mod interpreter;
mod large;
mod listing;
mod mutants;
mod programs;
mod random;

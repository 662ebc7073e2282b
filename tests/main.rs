//! The tests that use the library and `e903` from outside. They are one program, which is quicker to
//! build than one for each folder: `cargo test gpm::` runs a folder's alone.

mod aleph;
mod ambitg;
mod aminol;
mod archive;
mod console;
mod docs;
mod gpm;
mod layers;
mod lowl;
mod machine;
mod ml1;
mod operator;
mod scan_unravel;
mod script;
mod sir;
mod support;
mod systems;
mod tape;
mod transput;

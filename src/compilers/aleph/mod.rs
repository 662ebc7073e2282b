//! The ALEPH compiler. Numbers such as (3.7) are sections of the *ALEPH Manual* of Grune, Bosch
//! and Meertens, fourth printing, 1982.

#![allow(dead_code)]

pub(crate) mod program;
pub(crate) mod standard;
pub(crate) mod string;

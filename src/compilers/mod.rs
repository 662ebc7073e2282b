//! The compilers that run on the host: text in, and text or words out.

pub(crate) mod aleph;
pub(crate) mod lowl;
pub mod sir;
pub(crate) mod spelling;

//! UNRAVEL: see `lowl/unravel.lowl`.

use super::build::Recipe;
use super::{System, lowl_runtime};

/// Our reconstruction of UNRAVEL, a conversational language for interpreting store dumps.
pub static UNRAVEL: System = System {
    name: "unravel",
    title: "UNRAVEL, a reconstruction of Brown's language for interpreting dumps",
    help: "Make sense of a store dump, with our reconstruction of UNRAVEL\n\n\
        At a terminal, lines can be edited and recalled, Ctrl-C breaks in, and Ctrl-D ends.",
    extensions: &["unravel"],
    recipe: Recipe::Lowl("lowl/unravel.lowl"),
    interface: &lowl_runtime::CONVERSATION_WITH_TAPES,
    ..System::PLAIN
};

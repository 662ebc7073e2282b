//! ALGEBRA: see `lowl/algebra.lowl`.

use super::build::Recipe;
use super::{Example, System, lowl_runtime};

/// Our rewriting of Brown's ALGEBRA, a conversation about operators defined by their tables.
pub static ALGEBRA: System = System {
    name: "algebra",
    title: "ALGEBRA, after Brown: operators defined by their tables",
    help: "Define operators by their tables, and tabulate expressions, with our rewriting of \
        Brown's ALGEBRA\n\n\
        At a terminal, lines can be edited and recalled, Ctrl-C breaks in, and Ctrl-D ends.",
    recipe: Recipe::Lowl("lowl/algebra.lowl"),
    interface: &lowl_runtime::CONVERSATION,
    example: Some(Example {
        about: "define a logic and test a theorem, then carry on yourself",
        tape: None,
        typed: Some("tapes/examples/logic.in"),
    }),
    ..System::PLAIN
};

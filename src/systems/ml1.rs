//! ML/I: see `lowl/ml1.lowl`.

use super::build::Recipe;
use super::{Example, System, lowl_runtime};

/// Our rewriting of Brown's ML/I macro processor, a filter.
pub static ML1: System = System {
    name: "ml1",
    title: "ML/I, after Brown: the general-purpose macro processor",
    help: "Expand text with our rewriting of Brown's ML/I macro processor\n\n\
        The result goes to standard output, and error messages to standard error.",
    extensions: &["ml1", "mli"],
    recipe: Recipe::Lowl("lowl/ml1.lowl"),
    interface: &lowl_runtime::FILTER,
    example: Some(Example {
        about: "turn loops and assignments into SIR",
        tape: Some("tapes/examples/loops.ml1"),
        typed: None,
    }),
    ..System::PLAIN
};

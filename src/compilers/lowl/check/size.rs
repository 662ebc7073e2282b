//! Refuses at once a program that cannot fit in the lower 8K, however well it is translated.
//! One that only just fails to fit is found when it is assembled.

use crate::compilers::lowl::operation::{HASH_CHAINS, Operation, Section};
use crate::compilers::lowl::statement::{Faults, Statement};

/// The words that an instruction can address.
const MODULE_WORDS: usize = 8192;

pub(super) fn check(statements: &[&Statement], faults: &mut Faults) {
    let mut is_upper = false;
    let is_lower = |statement: &&Statement| {
        is_upper ^= matches!(statement.operation, Operation::Upper | Operation::Lower);
        !is_upper
    };
    let statements: Vec<&Statement> = statements.iter().copied().filter(is_lower).collect();
    let total: usize = statements.iter().map(|s| least_words(s)).sum();
    let mut so_far = 0;
    let overflows = |statement: &&&Statement| {
        so_far += least_words(statement);
        so_far > MODULE_WORDS
    };
    if let Some(statement) = statements.iter().find(overflows) {
        let message = format!(
            "the program is too big: it needs at least {total} words, and has filled by here \
             the {MODULE_WORDS} that an instruction can address"
        );
        faults.add(&statement.span, message);
    }
}

/// The fewest words that a statement can take.
fn least_words(statement: &Statement) -> usize {
    use Operation::*;
    let length = statement.argument(0).len();
    match statement.operation {
        Str => length,
        Addrs | Step => statement.arguments.len(),
        Upper | Lower => 0,
        Thash => HASH_CHAINS.into(),
        Mess | Qmess | Rmess => 2 + length / 3,
        Gosub | Exit | Goadd | Fstk | Cfstk | Bstk | Unstk | Fmove | Bmove | Laa => 2,
        Bump | Aal | Sal | Sbl | Multl | Orl => usize::from(is_plainly_over_one(statement)),
        // These may all be merged with a neighbour or left out.
        Lav | Lai | Lal | Lci | Lcn | Lbv | Align | Css | Cal | Ccl => 0,
        Dcl => 1,
        other => usize::from(other.section() > Section::Declarations),
    }
}

fn is_plainly_over_one(statement: &Statement) -> bool {
    let last = statement.arguments.last();
    last.is_some_and(|field| field.text.parse().is_ok_and(|n: u32| n > 1))
}

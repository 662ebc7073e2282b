//! What may stand next to what: the order of a program's parts, comparisons and their jumps,
//! the lists after `GOSUB` and `GOADD`, and loads marked as redundant.

use super::names::Names;
use super::routine_exits;
use crate::compilers::lowl::operation::{Operation, Section};
use crate::compilers::lowl::statement::{Faults, Statement};

pub(super) fn check(statements: &[&Statement], names: &Names, faults: &mut Faults) {
    order(statements, faults);
    hash_chains(statements, faults);
    upper_store(statements, names, faults);
    for (position, statement) in statements.iter().enumerate() {
        let (before, after) = (&statements[..position], &statements[position + 1..]);
        labels(statement, faults);
        comparison(before, statement, after, faults);
        lists(before, statement, after, names, faults);
        if is_reload(statement) {
            reload(before, statement, names, faults);
        }
    }
}

fn order(statements: &[&Statement], faults: &mut Faults) {
    let mut reached = Section::Frame;
    for (position, statement) in statements.iter().enumerate() {
        let (operation, span) = (statement.operation, &statement.span);
        match (position, operation) {
            (0, Operation::Prgst) => {}
            (0, _) => faults.add(span, "the program must start with PRGST 'name'"),
            (_, Operation::Prgst) => faults.add(span, "PRGST comes once, at the start"),
            _ => {}
        }
        let section = operation.section();
        if section != Section::Frame && section < reached {
            let name = operation.name();
            let rule = "declarations come first, then table items, then code";
            faults.add(span, format!("{name} is too late: {rule}"));
        }
        reached = reached.max(section);
    }
}

fn hash_chains(statements: &[&Statement], faults: &mut Faults) {
    let mut unchained = None;
    let mut tables = 0;
    for statement in statements {
        match statement.operation {
            Operation::Hash => unchained = unchained.or(Some(&statement.span)),
            Operation::Thash if tables > 0 => faults.add(&statement.span, "THASH comes only once"),
            Operation::Thash => (unchained, tables) = (None, 1),
            _ => {}
        }
    }
    if let Some(span) = unchained {
        faults.add(span, "THASH must follow the last HASH");
    }
}

/// The items from `UPPER` to `LOWER` lie where no instruction can name them.
fn upper_store(statements: &[&Statement], names: &Names, faults: &mut Faults) {
    let (mut start, mut end) = (None, None);
    for (position, statement) in statements.iter().enumerate() {
        let span = &statement.span;
        match (statement.operation, start, end) {
            (Operation::Upper, None, _) => start = Some(position),
            (Operation::Upper, ..) => faults.add(span, "UPPER comes only once"),
            (Operation::Lower, Some(_), None) => end = Some(position),
            (Operation::Lower, ..) => faults.add(span, "LOWER comes once, after UPPER"),
            (Operation::Hash | Operation::Thash, Some(_), None) => {
                faults.add(span, "a hash chain cannot lie in the upper store");
            }
            _ => {}
        }
    }
    let Some(start) = start else { return };
    let Some(end) = end else {
        return faults.add(
            &statements[start].span,
            "LOWER must follow the last item that is to lie in the upper store",
        );
    };
    for load in statements.iter().filter(|s| s.operation == Operation::Laa) {
        if names
            .get(load.argument(0))
            .is_some_and(|item| (start..end).contains(&item.position))
        {
            let message =
                "LAA cannot reach the upper store: put this address in a lower table with ADDRS";
            faults.add(load.argument_span(0), message);
        }
    }
}

fn labels(statement: &Statement, faults: &mut Faults) {
    let Some(label) = statement.labels.first() else {
        return;
    };
    let operation = statement.operation;
    let reason = if operation.section() < Section::Tables {
        "only table items and executable statements can"
    } else if matches!(operation, Operation::Upper | Operation::Lower) {
        "it takes no word"
    } else if operation.is_entry() {
        "a subroutine is entered only by GOSUB"
    } else if operation.is_conditional_jump() {
        "it is reached only from its comparison"
    } else {
        return;
    };
    let name = operation.name();
    faults.add(&label.span, format!("{name} cannot have a label: {reason}"));
}

fn comparison(
    before: &[&Statement],
    statement: &Statement,
    after: &[&Statement],
    faults: &mut Faults,
) {
    let (operation, span) = (statement.operation, &statement.span);
    let name = operation.name();
    let jumps_next = after
        .first()
        .is_some_and(|next| next.operation.is_conditional_jump());
    if operation.is_comparison() && !jumps_next {
        let jumps = "GOEQ, GONE, GOGR, GOGE, GOLT or GOLE";
        faults.add(span, format!("{name} must be followed at once by {jumps}"));
    }
    if !operation.is_conditional_jump() {
        return;
    }
    match before.last().map(|previous| previous.operation) {
        Some(previous) if previous.compares_characters() => {
            if !matches!(operation, Operation::Goeq | Operation::Gone) {
                faults.add(span, "characters are tested only with GOEQ and GONE");
            }
        }
        Some(previous) if previous.is_comparison() => {}
        _ => faults.add(
            span,
            format!("{name} must come straight after a comparison"),
        ),
    }
}

/// How many jumps of the kind `C` or `T` stand at the head of `statements`.
pub(super) fn list_length(statements: &[&Statement], kind: &str) -> usize {
    let listed = statements.iter().take_while(|s| s.is_listed_jump(kind));
    listed.count()
}

fn lists(
    before: &[&Statement],
    statement: &Statement,
    after: &[&Statement],
    names: &Names,
    faults: &mut Faults,
) {
    let span = &statement.span;
    if statement.operation == Operation::Goadd && list_length(after, "T") == 0 {
        faults.add(span, "GOADD must be followed by its list of GO label,0,X,T");
    }
    if statement.operation == Operation::Gosub {
        let name = statement.argument(0);
        let exits = match statement.routine_called() {
            Some(routine) => routine_exits(routine),
            None => names.exits(name),
        };
        let listed = list_length(after, "C");
        if let Some(exits) = exits.filter(|&n| n > 0 && !(n - 1..=n).contains(&listed)) {
            let (plural, wanted) = (if exits == 1 { "" } else { "s" }, exits - 1);
            let rule = format!("the call needs {wanted} of GO label,0,X,C after it, not {listed}");
            faults.add(span, format!("{name} has {exits} exit{plural}, so {rule}"));
        }
    }
    for (kind, head) in [("C", Operation::Gosub), ("T", Operation::Goadd)] {
        if !statement.is_listed_jump(kind) {
            continue;
        }
        let continues = |s: &&Statement| s.operation == head || s.is_listed_jump(kind);
        if !before.last().is_some_and(continues) {
            let message = format!("{kind} marks a jump in the list after a {}", head.name());
            faults.add(statement.argument_span(3), message);
        } else if let Some(label) = statement.labels.first() {
            faults.add(&label.span, "a jump in a list cannot have a label");
        }
    }
}

fn is_reload(statement: &Statement) -> bool {
    use Operation::*;
    matches!(statement.operation, Lav | Lai | Lci) && statement.argument(1) == "R"
}

/// The translator may leave out a load marked `R`, so a false mark would change the program.
fn reload(before: &[&Statement], load: &Statement, names: &Names, faults: &mut Faults) {
    let span = load.argument_span(1);
    let (earlier, test) = match before {
        _ if !load.labels.is_empty() => return faults.add(span, "a labelled load takes X, not R"),
        [.., earlier, test, jump] if jump.operation.is_conditional_jump() => (earlier, test),
        [.., earlier, test] if matches!(test.operation, Operation::Gopc | Operation::Gond) => {
            (earlier, test)
        }
        _ => {
            let message = "R marks a load straight after a comparison and its jump; write X";
            return faults.add(span, message);
        }
    };
    let word = |statement: &Statement| names.get(statement.argument(0)).map(|found| found.word);
    if earlier.operation == load.operation && test.labels.is_empty() && word(earlier) != word(load)
    {
        let tested = earlier.argument(0);
        let message = format!("R says that this is loaded already, but {tested} was; write X");
        faults.add(span, message);
    }
}

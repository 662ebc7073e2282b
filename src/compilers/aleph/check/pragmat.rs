//! The pragmats that do not affect reading (6).

use super::globals::Global;
use super::scope::{Meaning, Scope};
use crate::compilers::aleph::faults::Faults;
use crate::compilers::aleph::program::{Callee, MemberKind, Program, RuleId};
use crate::compilers::aleph::syntax::{Name, Pragmat, PragmatValue};
use crate::compilers::spelling;

const KNOWN: [&str; 10] = [
    "title",
    "macro",
    "foreground",
    "background",
    "dump",
    "compile",
    "count",
    "first col",
    "last col",
    "include",
];

pub(super) fn obey(pragmat: &Pragmat, program: &mut Program, scope: &Scope, faults: &mut Faults) {
    let name = &pragmat.name;
    let wanted = match name.key.as_str() {
        "title" => "a string",
        "macro" | "foreground" => "the tag of a rule",
        "background" => "the tag of a list",
        "dump" => "global, rule or member",
        "compile" => "on, off or all",
        "count" => "rule, member or off",
        _ => {
            let hint = spelling::hint(&name.tag.text, KNOWN);
            return faults.warning(
                name.span(),
                format!("the pragmat {name} is not known, and is ignored{hint}"),
            );
        }
    };
    let usage = format!("the pragmat {name} takes {wanted}");
    if pragmat.values.is_empty() {
        faults.error(name.span(), &usage);
    }
    for (value, span) in &pragmat.values {
        match (name.key.as_str(), value) {
            ("title", PragmatValue::String(title)) => program.title = Some(title.clone()),
            ("macro", PragmatValue::Name(rule)) => {
                mark_macro(rule, pragmat.position, program, scope, faults)
            }
            ("foreground", PragmatValue::Name(rule)) => {
                if let Some(id) = own_rule(rule, scope, faults) {
                    program.rules[id.0].is_foreground = true;
                }
            }
            ("background", PragmatValue::Name(list)) => drop(scope.list(list, faults)),
            (key, PragmatValue::Name(word)) => match (key, word.key.as_str()) {
                ("dump", "global" | "rule" | "member")
                | ("compile", "on" | "all")
                | ("count", "off") => {}
                ("compile", "off") | ("count", "rule" | "member") => {
                    faults.warning(
                        *span,
                        format!("`{key}={}` is not implemented, and is ignored", word.key),
                    );
                }
                _ => faults.error(*span, &usage),
            },
            _ => faults.error(*span, &usage),
        }
    }
}

/// `position` is the number of declarations before the pragmat.
fn mark_macro(
    name: &Name,
    position: usize,
    program: &mut Program,
    scope: &Scope,
    faults: &mut Faults,
) {
    let Some(id) = own_rule(name, scope, faults) else {
        return;
    };
    if program[id].recursive {
        faults.error(
            name.span(),
            format!("{name} can call itself, so it cannot be a macro"),
        );
    } else if matches!(program.root.kind, MemberKind::Call { callee, .. } if callee == Callee::Rule(id))
    {
        faults.error(
            name.span(),
            format!("{name} is the root, so it cannot be a macro"),
        );
    } else if scope.globals.rules[id.0].position < position {
        faults.warning(
            name.span(),
            format!("a `macro` pragmat should come before its rule, {name}"),
        );
    }
    program.rules[id.0].is_macro = true;
}

fn own_rule(name: &Name, scope: &Scope, faults: &mut Faults) -> Option<RuleId> {
    let complaint = "but this pragmat takes only the program's own rules";
    match scope.resolve(name, faults)? {
        Meaning::Global(Global::Rule(Callee::Rule(id))) => Some(id),
        other => scope.misuse(name, other, complaint, faults),
    }
}

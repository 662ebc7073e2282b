//! From a [`Tree`] to a checked [`Program`], with every error and warning that the manual asks for.

mod call;
mod constants;
mod data;
mod flow;
mod globals;
mod graph;
mod initialized;
mod layout;
mod operand;
mod pragmat;
mod rule;
mod scope;

use super::faults::Faults;
use super::program::{
    Callee, ExternalConstant, ExternalRule, ExternalRuleId, ListKind, Member, MemberKind, Program,
    Rule, Span, Tag, Typer,
};
use super::standard::NIL;
use super::syntax::{self, Contents, Expression, Filling, Name, Plain, Step, Tree};
use crate::source::Source;
use constants::Constants;
use data::DataChecker;
use globals::Globals;
use rule::RuleChecker;
use scope::Scope;

/// If any error is reported, the program that is returned is not fit for use.
pub(super) fn check(tree: &Tree, sources: &[Source], faults: &mut Faults) -> Program {
    let nil_table = nil_table();
    let globals = &Globals::new(tree, &nil_table, sources, faults);
    let constants = &Constants::new(globals, faults);
    let mut data = DataChecker {
        scope: Scope::global(globals),
        constants,
        faults,
    };
    let mut program = Program {
        sources: sources.to_vec(),
        warnings: Vec::new(),
        title: None,
        variables: data.variables(),
        lists: data.lists(),
        files: data.files(),
        rules: rules(globals, constants, faults),
        root: root(tree, globals, constants, faults),
        external_rules: external_rules(globals, faults),
        external_constants: (globals.external_constants.iter())
            .map(|&(name, label)| ExternalConstant {
                tag: name.tag.clone(),
                label: label.to_owned(),
            })
            .collect(),
    };
    for item in &tree.pragmats {
        pragmat::obey(item, &mut program, &Scope::global(globals), faults);
    }
    program
}

/// The declaration of the standard table, whose one location holds its own address.
fn nil_table() -> (Name, syntax::List) {
    let span = Span {
        line: 1,
        ..Span::default()
    };
    let tag = Tag {
        text: "nil table".to_owned(),
        span,
    };
    let name = Name {
        key: tag.text.replace(' ', ""),
        tag,
        spans_lines: false,
    };
    let nil = Expression {
        span,
        steps: vec![(Step::Push(Plain::Number(NIL)), span)],
    };
    let list = syntax::List {
        kind: ListKind::Table,
        size: None,
        fields: vec![vec![name.clone()]],
        fillings: vec![Filling {
            span,
            contents: Contents::Block(vec![nil]),
            pointer: None,
        }],
    };
    (name, list)
}

fn rules(globals: &Globals, constants: &Constants, faults: &mut Faults) -> Vec<Rule> {
    let (mut rules, calls): (Vec<Rule>, Vec<Vec<usize>>) = (globals.rules.iter())
        .map(|declaration| {
            let (rule, called) =
                RuleChecker::new(Scope::global(globals), constants, faults).rule(declaration);
            (rule, called.iter().map(|id| id.0).collect())
        })
        .unzip();
    for component in graph::components(&calls) {
        for number in component.nodes {
            rules[number].recursive = component.is_circle;
        }
    }
    rules
}

fn root(tree: &Tree, globals: &Globals, constants: &Constants, faults: &mut Faults) -> Member {
    // The parser has reported a program with no root.
    let Some((first, others)) = tree.roots.split_first() else {
        return rule::simple_member(Span::default(), MemberKind::Success, Typer::Function);
    };
    for other in others {
        let place = globals.place(first.span, other.span);
        faults.error(
            other.span,
            format!("the program already has a root, {place}"),
        );
    }
    let root = RuleChecker::new(Scope::global(globals), constants, faults).call(first);
    if root.can_fail {
        faults.warning(
            root.span,
            format!(
                "the root {} can fail, which would be a run-time error",
                first.rule
            ),
        );
    }
    root
}

fn external_rules(globals: &Globals, faults: &mut Faults) -> Vec<ExternalRule> {
    let mut rules = Vec::new();
    for &(name, head, label) in &globals.external_rules {
        // Entering the rule finds any formal that is repeated.
        Scope::global(globals).enter_rule(name, &head.formals, faults);
        let signature = globals.signature(Callee::External(ExternalRuleId(rules.len())));
        rules.push(ExternalRule {
            tag: name.tag.clone(),
            typer: head.typer,
            formals: signature.formals.to_vec(),
            label: label.to_owned(),
        });
    }
    rules
}

/// "1 field", "2 fields", "3 affixes".
fn counted(count: usize, noun: &str) -> String {
    match count {
        1 => format!("1 {noun}"),
        _ if noun.ends_with('x') => format!("{count} {noun}es"),
        _ => format!("{count} {noun}s"),
    }
}

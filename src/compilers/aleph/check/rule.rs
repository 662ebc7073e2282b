//! The first pass over a rule: it looks up every tag, and sees that nothing is read before it has a
//! value. A member with an error is replaced by a stand-in, so that the rest can still be checked.

use std::collections::{BTreeSet, HashSet};

use super::constants::Constants;
use super::flow;
use super::globals::RuleDeclaration;
use super::initialized::{Branches, Initialized};
use super::scope::Scope;
use crate::compilers::aleph::faults::Faults;
use crate::compilers::aleph::program::{
    AffixId, AffixKind, Alternative, Body, Classification, Compound, Destination, Member,
    MemberKind, Operand, Rule, RuleId, Span, Target, Typer,
};
use crate::compilers::aleph::syntax::{self, Name};
use crate::word::Word;

/// The stand-in for a source that has an error.
pub(super) const FAULTY_OPERAND: Operand = Operand::Constant(Word::ZERO);

pub(super) struct RuleChecker<'a> {
    pub scope: Scope<'a>,
    pub constants: &'a Constants<'a>,
    pub faults: &'a mut Faults,
    pub initialized: Initialized,
    /// The formal or local of every destination so far.
    pub assigned: Vec<AffixId>,
    /// The program's own rules that are called.
    pub called: Vec<RuleId>,
    /// Some call or jump was not understood, so it is not known what can fail.
    pub is_uncertain: bool,
}

impl<'a> RuleChecker<'a> {
    pub fn new(
        scope: Scope<'a>,
        constants: &'a Constants<'a>,
        faults: &'a mut Faults,
    ) -> RuleChecker<'a> {
        RuleChecker {
            scope,
            constants,
            faults,
            initialized: Initialized::default(),
            assigned: Vec::new(),
            called: Vec::new(),
            is_uncertain: false,
        }
    }

    /// The checked rule, and the rules that it calls.
    pub fn rule(
        mut self,
        RuleDeclaration { name, rule, .. }: &RuleDeclaration<'a>,
    ) -> (Rule, Vec<RuleId>) {
        self.scope.enter_rule(name, &rule.head.formals, self.faults);
        let mut results = Vec::new();
        for (number, formal) in self.scope.affixes.iter().enumerate() {
            match formal.kind {
                AffixKind::In | AffixKind::InOut => self.initialized.insert(AffixId(number)),
                AffixKind::Out => results.push(AffixId(number)),
                _ => {}
            }
        }
        self.declare_locals(&rule.locals);
        let body = rule.body.as_ref().map(|body| self.body(body, &results).0);

        let formal_count = rule.head.formals.len();
        let assigned: HashSet<usize> = self.assigned.iter().map(|id| id.0).collect();
        for (number, local) in self.scope.affixes.iter().enumerate().skip(formal_count) {
            if !assigned.contains(&number) {
                self.faults.warning(
                    local.tag.span,
                    format!("the local {} is never given a value", local.tag),
                );
            }
        }
        let mut checked = Rule {
            tag: name.tag.clone(),
            typer: rule.head.typer,
            affixes: self.scope.affixes,
            body: body.unwrap_or(Body::Series(Vec::new())),
            recursive: false,
            is_macro: false,
            is_foreground: false,
        };
        flow::check(&mut checked, self.is_uncertain, self.faults);
        (checked, self.called)
    }

    fn declare_locals(&mut self, names: &'a [Name]) {
        for name in names {
            self.scope
                .declare_affix(name, AffixKind::Local, self.faults);
        }
    }

    /// Leaves `initialized` as it was. Each alternative must give a value to all of `results`.
    fn body(&mut self, body: &'a syntax::Body, results: &[AffixId]) -> (Body, Branches) {
        let mut branches = self.initialized.begin_body();
        let mut alternative = |checker: &mut Self, members: &'a syntax::Alternative| {
            let checked = checker.alternative(members, results);
            checker.initialized.end_alternative(&mut branches);
            checked
        };
        let checked = match body {
            syntax::Body::Series(alternatives) => Body::Series(
                alternatives
                    .iter()
                    .map(|members| alternative(self, members))
                    .collect(),
            ),
            syntax::Body::Classification {
                span,
                source,
                classes,
                otherwise,
            } => {
                let source = self.source(source);
                let classes = classes.iter().map(|(area, members)| {
                    let zones = area
                        .iter()
                        .filter_map(|zone| self.constants.zone(zone, &self.scope, self.faults));
                    (zones.collect(), alternative(self, members))
                });
                Body::Classification(Classification {
                    span: *span,
                    source,
                    classes: classes.collect(),
                    otherwise: otherwise.as_ref().map(|members| alternative(self, members)),
                })
            }
        };
        (checked, branches)
    }

    fn alternative(&mut self, members: &'a [syntax::Member], results: &[AffixId]) -> Alternative {
        let checked: Alternative = members.iter().map(|member| self.member(member)).collect();
        for &result in results {
            if self.faults.is_full() {
                break;
            }
            if !self.initialized.contains(result) {
                let tag = &self.scope.affixes[result.0].tag;
                let message = format!(
                    "this alternative can succeed without giving a value to the result {tag}"
                );
                self.faults.error(checked[0].span, message);
            }
        }
        checked
    }

    fn member(&mut self, member: &'a syntax::Member) -> Member {
        let kind = match &member.kind {
            syntax::MemberKind::Call(call) => return self.call(call),
            syntax::MemberKind::Transport(source, destinations) => MemberKind::Transport {
                source: self.source(source),
                destinations: destinations
                    .iter()
                    .map(|written| self.destination(written))
                    .collect(),
            },
            syntax::MemberKind::Identity(left, right) => {
                MemberKind::Identity(self.source(left), self.source(right))
            }
            syntax::MemberKind::Extension { sources, stack } => self
                .extension(sources, stack, member.span)
                .unwrap_or(MemberKind::Success),
            syntax::MemberKind::Compound {
                label,
                locals,
                body,
            } => self.compound(label.as_ref(), locals, body),
            syntax::MemberKind::Jump(name) => self
                .jump(name)
                .map_or(MemberKind::Success, MemberKind::Jump),
            syntax::MemberKind::Exit(state) => MemberKind::Exit(
                self.constants
                    .value(state, &self.scope, self.faults)
                    .unwrap_or_default(),
            ),
            syntax::MemberKind::Success => MemberKind::Success,
            syntax::MemberKind::Failure => MemberKind::Failure,
        };
        if let syntax::MemberKind::Jump(_)
        | syntax::MemberKind::Exit(_)
        | syntax::MemberKind::Failure = member.kind
        {
            self.initialized.never_continue();
        }
        simple_member(member.span, kind, Typer::Function)
    }

    fn compound(
        &mut self,
        label: Option<&'a Name>,
        locals: &'a [Name],
        body: &'a syntax::Body,
    ) -> MemberKind {
        let (mark, first_assigned) = (self.scope.mark(), self.assigned.len());
        let first_inner = AffixId(self.scope.affixes.len());
        let label = label.map(|name| self.scope.declare_label(name, self.faults));
        self.declare_locals(locals);
        let (body, branches) = self.body(body, &[]);
        // All that might need restoring. The second pass keeps those that do.
        let changed = self.assigned[first_assigned..].iter().copied();
        let restored: BTreeSet<AffixId> = changed
            .filter(|&id| id < first_inner && self.initialized.contains(id))
            .collect();
        self.initialized.end_body(branches);
        self.scope.leave(mark);
        let restored = restored.into_iter().collect();
        MemberKind::Compound(Box::new(Compound {
            label,
            body,
            restored,
        }))
    }

    fn jump(&mut self, name: &Name) -> Option<Target> {
        let target = self.scope.target(name);
        if target.is_none() {
            self.is_uncertain = true;
            let message = format!(
                "{name} is neither this rule nor the label of a compound member round this jump"
            );
            self.faults.error(name.span(), message);
        }
        target
    }
}

/// A member with the facts that can be told without looking inside it or at a jump's target. The
/// second pass finds the rest. `typer` is that of the rule that it calls.
pub(super) fn simple_member(span: Span, kind: MemberKind, typer: Typer) -> Member {
    let is_global =
        |to: &Destination| matches!(to, Destination::Variable(_) | Destination::Element(_));
    Member {
        span,
        can_fail: typer.can_fail()
            || matches!(kind, MemberKind::Identity(..) | MemberKind::Failure),
        has_side_effects: typer.has_side_effects()
            || matches!(kind, MemberKind::Extension { .. })
            || kind.destinations().any(is_global),
        kind,
    }
}

//! The second pass over a rule: what can fail and what has side effects (3.9), where a jump may
//! stand (3.6.1), and what a compound member must put back when it fails (3.7).

use std::collections::HashSet;

use crate::compilers::aleph::faults::Faults;
use crate::compilers::aleph::program::{
    AffixId, Alternative, Body, Compound, Destination, Member, MemberKind, Rule, Span, Target,
    Typer,
};
use crate::compilers::aleph::token::Keyword;

/// If `is_uncertain`, some member's error hides whether it can fail.
pub(super) fn check(rule: &mut Rule, is_uncertain: bool, faults: &mut Faults) {
    let whole_rule = Enclosing {
        target: Some(Target::Rule),
        can_fail: rule.typer.can_fail(),
        position: Position {
            is_last: true,
            is_tried: false,
        },
    };
    let mut flow = Flow {
        enclosing: vec![whole_rule],
        is_uncertain,
        faults,
    };
    let facts = flow.body(&mut rule.body);

    let (tag, declared) = (&rule.tag, Keyword::Typer(rule.typer));
    let fitting = Keyword::Typer(Typer::of(
        facts.failure.is_some(),
        facts.side_effect.is_some(),
    ));
    let untrue = |but: &str| format!("{tag} is declared {declared}, but {but}");
    match facts.failure {
        Some(Span { line, .. }) if !rule.typer.can_fail() => {
            let but = format!(
                "it can fail, on line {line}; add an alternative for that, or declare it {fitting}"
            );
            faults.error(tag.span, untrue(&but));
        }
        None if rule.typer.can_fail() => faults.warning(
            tag.span,
            untrue(&format!("it cannot fail; declare it {fitting}")),
        ),
        _ => {}
    }
    let but = match facts.side_effect {
        Some(Span { line, .. }) if !rule.typer.has_side_effects() => {
            format!("it has a side effect, on line {line}")
        }
        None if rule.typer.has_side_effects() => "it has no side effects".to_owned(),
        _ => return,
    };
    faults.warning(tag.span, untrue(&format!("{but}; declare it {fitting}")));
}

/// What is known of a member, an alternative or a body.
#[derive(Default)]
struct Facts {
    /// The first member that can make it fail.
    failure: Option<Span>,
    /// The first member that has a side effect.
    side_effect: Option<Span>,
    /// The formals and locals that it may have changed by the time that it fails.
    changed_on_failure: Vec<AffixId>,
    /// Any others that it may change.
    changed_later: Vec<AffixId>,
}

impl Facts {
    fn include(&mut self, other: Facts) {
        self.failure = self.failure.or(other.failure);
        self.side_effect = self.side_effect.or(other.side_effect);
        self.changed_on_failure.extend(other.changed_on_failure);
        self.changed_later.extend(other.changed_later);
    }
}

/// Where a member stands in its alternative.
#[derive(Clone, Copy)]
struct Position {
    is_last: bool,
    /// It is the key of an alternative that has a successor, so its failure is not the body's.
    is_tried: bool,
}

/// The rule, or a compound member, round the member being checked.
struct Enclosing {
    target: Option<Target>,
    /// Whether a jump to it can fail.
    can_fail: bool,
    position: Position,
}

struct Flow<'a> {
    /// Outermost first.
    enclosing: Vec<Enclosing>,
    is_uncertain: bool,
    faults: &'a mut Faults,
}

impl Flow<'_> {
    fn body(&mut self, body: &mut Body) -> Facts {
        let tried = tried_keys(body);
        let mut facts = Facts::default();
        for (number, alternative) in body.alternatives_mut().enumerate() {
            facts.include(self.alternative(alternative, number < tried));
        }
        facts
    }

    fn alternative(&mut self, members: &mut Alternative, key_is_tried: bool) -> Facts {
        let mut facts = Facts::default();
        let mut has_warned = false;
        let count = members.len();
        for (number, member) in members.iter_mut().enumerate() {
            let position = Position {
                is_last: number + 1 == count,
                is_tried: key_is_tried && number == 0,
            };
            let mut own = self.member(member, position);
            if position.is_tried {
                if !member.can_fail && !self.is_uncertain {
                    let message =
                        "this key cannot fail, so the alternatives after it can never be chosen";
                    self.faults.error(member.span, message);
                }
                own.failure = None;
                own.changed_later.append(&mut own.changed_on_failure);
            } else if member.can_fail {
                facts.changed_on_failure.append(&mut facts.changed_later);
                if let (Some(Span { line, .. }), false) = (facts.side_effect, has_warned) {
                    let message = format!(
                        "this can fail after the side effect on line {line}, which would not be undone"
                    );
                    self.faults.warning(member.span, message);
                    has_warned = true;
                }
            }
            facts.include(own);
        }
        facts
    }

    fn member(&mut self, member: &mut Member, position: Position) -> Facts {
        match &mut member.kind {
            MemberKind::Compound(compound) => {
                let facts = self.compound(compound, position);
                member.can_fail = facts.failure.is_some();
                member.has_side_effects = facts.side_effect.is_some();
                return facts;
            }
            MemberKind::Jump(target) => member.can_fail = self.jump(*target, member.span, position),
            _ => {}
        }
        let affix = |destination: &Destination| match *destination {
            Destination::Affix(id) => Some(id),
            _ => None,
        };
        Facts {
            failure: member.can_fail.then_some(member.span),
            side_effect: member.has_side_effects.then_some(member.span),
            changed_on_failure: Vec::new(),
            changed_later: member.kind.destinations().filter_map(affix).collect(),
        }
    }

    fn compound(&mut self, compound: &mut Compound, position: Position) -> Facts {
        let target = compound.label.map(Target::Label);
        let can_fail = target.is_some() && self.can_fail(&compound.body);
        self.enclosing.push(Enclosing {
            target,
            can_fail,
            position,
        });
        let facts = self.body(&mut compound.body);
        self.enclosing.pop();
        let changed: HashSet<&AffixId> = facts.changed_on_failure.iter().collect();
        compound
            .restored
            .retain(|affix| position.is_tried && changed.contains(affix));
        facts
    }

    /// Whether a body can fail, looking ahead of the pass. A jump to a label that has not been
    /// reached yet adds nothing: if that label's member can fail, it is for some other reason.
    fn can_fail(&self, body: &Body) -> bool {
        let tried = tried_keys(body);
        let mut untried = (body.alternatives().enumerate())
            .flat_map(|(number, members)| members.iter().skip(usize::from(number < tried)));
        untried.any(|member| match &member.kind {
            MemberKind::Compound(compound) => self.can_fail(&compound.body),
            MemberKind::Jump(target) => self
                .depth_of(*target)
                .is_some_and(|at| self.enclosing[at].can_fail),
            _ => member.can_fail,
        })
    }

    fn depth_of(&self, target: Target) -> Option<usize> {
        self.enclosing
            .iter()
            .rposition(|outer| outer.target == Some(target))
    }

    /// Sees that nothing more could be obeyed after a jump, and says whether it can fail.
    fn jump(&mut self, target: Target, span: Span, position: Position) -> bool {
        let depth = self.depth_of(target).unwrap_or(0);
        let can_fail = self.enclosing[depth].can_fail;
        let between = &self.enclosing[depth + 1..];
        let positions = || between.iter().map(|outer| outer.position).chain([position]);
        if positions().any(|position| !position.is_last) {
            let message = "a jump must be the last thing that its target does, but more follows the brackets round this one";
            self.faults.error(span, message);
        } else if can_fail && positions().any(|position| position.is_tried) {
            let message = "a jump must be the last thing that its target does, but this one is in a key: \
                if it failed, the next alternative would be tried";
            self.faults.error(span, message);
        }
        can_fail
    }
}

/// How many of a body's alternatives have a key whose failure leads to another alternative.
fn tried_keys(body: &Body) -> usize {
    match body {
        Body::Series(alternatives) => alternatives.len().saturating_sub(1),
        Body::Classification(_) => 0,
    }
}

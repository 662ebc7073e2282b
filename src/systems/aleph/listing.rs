//! The listing of an ALEPH program: that of its LOWL, which quotes each line, and a summary of its
//! members.

use std::collections::{BTreeMap, BTreeSet};

use super::Compiled;
use crate::compilers::aleph::program::{Body, Callee, Member, MemberKind, Rule, Span};
use crate::systems::toolchain::{Error, Summary, Toolchain};

impl Compiled {
    pub fn listing(&self, toolchain: &Toolchain) -> Result<String, Error> {
        let map = self.line_map(toolchain)?;
        let mut tally = Tally::default();
        for span in self.spans(&map).into_values() {
            *tally.words.entry(span).or_default() += 1;
        }
        tally.member(&self.aleph().root);
        let with_code: BTreeSet<&str> = self.entries().map(|(tag, _)| tag).collect();
        let is_used = |rule: &&Rule| rule.is_macro || with_code.contains(rule.tag.text.as_str());
        for rule in self.aleph().rules.iter().filter(is_used) {
            tally.add("rule", rule.tag.span);
            tally.body(&rule.body);
        }
        Ok(format!(
            "{}\n{}",
            map.listing(self.program()),
            tally.summary.table("ALEPH member")
        ))
    }
}

#[derive(Default)]
struct Tally {
    /// The words of code that come from each place in the source.
    words: BTreeMap<Span, usize>,
    summary: Summary,
}

impl Tally {
    fn add(&mut self, kind: &'static str, span: Span) {
        self.summary
            .add(kind, self.words.remove(&span).unwrap_or(0));
    }

    fn body(&mut self, body: &Body) {
        if let Body::Classification(classification) = body {
            self.add("classification", classification.span);
        }
        body.alternatives()
            .flatten()
            .for_each(|member| self.member(member));
    }

    fn member(&mut self, member: &Member) {
        let kind = match &member.kind {
            MemberKind::Call {
                callee: Callee::Rule(_),
                ..
            } => "call of a rule",
            MemberKind::Call { .. } => "call of an external",
            MemberKind::Transport { .. } => "transport",
            MemberKind::Identity(..) => "identity",
            MemberKind::Extension { .. } => "extension",
            MemberKind::Compound(compound) => {
                self.body(&compound.body);
                "compound member"
            }
            MemberKind::Jump(_) => "jump",
            MemberKind::Exit(_) => "exit",
            MemberKind::Success | MemberKind::Failure => "success or failure",
        };
        self.add(kind, member.span);
    }
}

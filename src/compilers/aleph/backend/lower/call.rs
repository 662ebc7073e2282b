//! Calls: copying in, copying back, and the expansion of macros.

use std::collections::BTreeSet;

use super::Lowering;
use crate::compilers::aleph::backend::code::{Label, Place, Step, Value};
use crate::compilers::aleph::program::{
    Actual, AffixId, AffixKind, Body, Callee, Destination, FileRef, MemberKind, Operand, RuleId,
};

/// Beyond these a macro is simply called, since macros that call macros can double at each level.
const DEEPEST_MACRO: usize = 6;
const MOST_EXPANDED_STEPS: usize = 10_000;

impl Lowering<'_> {
    pub(super) fn call(&mut self, callee: Callee, actuals: &[Actual], failed: Label) {
        match callee {
            Callee::Standard(rule) => self.standard(rule, actuals, failed),
            Callee::External(id) => {
                let rule = &self.program[id];
                let on_failure = rule.typer.can_fail().then_some(failed);
                self.external(&rule.label.to_ascii_uppercase(), actuals, on_failure);
            }
            Callee::Rule(id) if self.expands(id) => self.expand(id, actuals, failed),
            Callee::Rule(id) => self.call_rule(id, actuals, failed),
        }
    }

    /// The values that a call copies in, from the left.
    pub(super) fn inputs(&mut self, actuals: &[Actual]) -> Vec<Value> {
        actuals.iter().filter_map(|a| self.input(a)).collect()
    }

    fn input(&mut self, actual: &Actual) -> Option<Value> {
        Some(match actual {
            Actual::In(operand) => self.value(operand),
            Actual::InOut(Destination::Element(element)) => {
                self.value(&Operand::Element(element.clone()))
            }
            Actual::InOut(variable) => self.place(variable)?.into(),
            Actual::List(list) => self.list(*list),
            Actual::File(FileRef::Global(id)) => Place::File(*id).into(),
            Actual::File(FileRef::Formal(id)) => self.scope.affixes[id.0],
            Actual::Out(_) | Actual::Unused => return None,
        })
    }

    pub(super) fn external(&mut self, label: &str, actuals: &[Actual], on_failure: Option<Label>) {
        let inputs = self.inputs(actuals);
        self.add(Step::External {
            label: label.to_owned(),
            inputs,
            on_failure,
        });
        for (number, destination) in outputs(actuals).enumerate() {
            self.store(Place::Output(number).into(), destination);
        }
    }

    fn call_rule(&mut self, id: RuleId, actuals: &[Actual], failed: Label) {
        let (callee, inputs) = (self.routine_for(id), self.inputs(actuals));
        // A subscript is worked out between one copy and the next, so with an element among the
        // destinations all the outputs wait in temporaries.
        let waits = outputs(actuals).any(|to| matches!(to, Destination::Element(_)));
        let places: Vec<Place> = outputs(actuals)
            .map(|to| (self.place(to).filter(|_| !waits)).unwrap_or_else(|| self.new_temporary()))
            .collect();
        self.add(Step::Call {
            callee,
            inputs,
            outputs: places.clone(),
            on_failure: self.code[callee].can_fail.then_some(failed),
        });
        for (place, destination) in places.into_iter().zip(outputs(actuals)).filter(|_| waits) {
            self.store(place.into(), destination);
        }
    }

    fn expands(&self, id: RuleId) -> bool {
        let rule = &self.program[id];
        let is_affordable = self.macro_depth < DEEPEST_MACRO && self.expanded < MOST_EXPANDED_STEPS;
        rule.is_macro && !rule.is_foreground && is_affordable
    }

    fn expand(&mut self, id: RuleId, actuals: &[Actual], failed: Label) {
        let rule = &self.program[id];
        let mut changed = BTreeSet::new();
        destinations_in(&rule.body, &mut changed);
        let mut affixes = Vec::new();
        for (number, affix) in rule.affixes.iter().enumerate() {
            let input = actuals.get(number).and_then(|actual| self.input(actual));
            let is_fixed = !changed.contains(&AffixId(number));
            affixes.push(match (affix.kind, input) {
                (
                    AffixKind::Table { .. } | AffixKind::Stack { .. } | AffixKind::File,
                    Some(own),
                ) => own,
                // Nothing in the macro can change a constant, or a cell of its caller.
                (AffixKind::In, Some(own @ (Value::Constant(_) | Value::At(Place::Cell(_)))))
                    if is_fixed =>
                {
                    own
                }
                _ => {
                    let cell = self.new_cell(&affix.tag.text);
                    if let Some(value) = input {
                        self.add(Step::Move(value, cell));
                    }
                    cell.into()
                }
            });
        }
        let call = self.span;
        self.macro_depth += 1;
        self.rule_body(id, affixes.clone(), failed);
        self.macro_depth -= 1;
        self.span = call;
        for (actual, value) in actuals.iter().zip(affixes) {
            if let Actual::Out(to) | Actual::InOut(to) = actual {
                self.store(value, to);
            }
        }
    }
}

/// Where a call copies back to, from the left.
pub(super) fn outputs(actuals: &[Actual]) -> impl Iterator<Item = &Destination> {
    actuals.iter().filter_map(|actual| match actual {
        Actual::Out(destination) | Actual::InOut(destination) => Some(destination),
        _ => None,
    })
}

/// Adds to `found` each formal or local that is a destination in `body`.
fn destinations_in(body: &Body, found: &mut BTreeSet<AffixId>) {
    let affix = |destination: &Destination| match destination {
        Destination::Affix(id) => Some(*id),
        _ => None,
    };
    for member in body.alternatives().flatten() {
        match &member.kind {
            MemberKind::Call { actuals, .. } => found.extend(outputs(actuals).filter_map(affix)),
            MemberKind::Transport { destinations, .. } => {
                found.extend(destinations.iter().filter_map(affix));
            }
            MemberKind::Compound(compound) => destinations_in(&compound.body, found),
            _ => {}
        }
    }
}

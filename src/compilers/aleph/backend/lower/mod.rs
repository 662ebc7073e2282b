//! Turning rules into steps: bodies, members and their operands.

mod call;
mod classes;
mod standard;

use std::collections::BTreeMap;

use super::code::{
    Cell, Code, Label, ListWord, Location, Place, Relation, Routine, RoutineId, Step, Value,
};
use crate::compilers::aleph::program::{
    AffixId, AffixKind, Body, Compound, Destination, Element, Field, LabelId, Limit, ListRef,
    Member, MemberKind, Operand, Program, RuleId, Span, Target,
};

pub(super) fn program(program: &Program) -> Code {
    let mut lowering = Lowering {
        program,
        code: Code::default(),
        routine_of: BTreeMap::new(),
        current: RoutineId::ROOT,
        steps: Vec::new(),
        scope: Scope::default(),
        span: program.root.span,
        temporaries: 0,
        macro_depth: 0,
        expanded: 0,
    };
    lowering.code.routines.push(Routine::default());
    lowering.root();
    // Each routine adds those that it calls to the end of the list.
    while lowering.current.0 + 1 < lowering.code.routines.len() {
        lowering.current.0 += 1;
        lowering.routine();
    }
    lowering.code
}

/// What the tags mean in the rule being lowered, which may be a macro inside another.
#[derive(Default)]
struct Scope {
    rule: Option<RuleId>,
    affixes: Vec<Value>,
    /// Where the rule, and each labelled compound member, starts again.
    start: Option<Label>,
    labels: BTreeMap<LabelId, Label>,
}

struct Lowering<'a> {
    program: &'a Program,
    code: Code,
    routine_of: BTreeMap<RuleId, RoutineId>,
    current: RoutineId,
    steps: Vec<(Step, Span)>,
    scope: Scope,
    /// The member that steps are being made for.
    span: Span,
    /// How many temporaries it is using.
    temporaries: usize,
    macro_depth: usize,
    /// How many steps the expansion of macros has made.
    expanded: usize,
}

impl Lowering<'_> {
    fn root(&mut self) {
        let failed = self.code.new_label();
        self.member(&self.program.root, failed);
        self.add(Step::Stop("AEXIT", vec![Value::number(0)]));
        self.add(Step::Label(failed));
        self.add(Step::Stop("AROOT", Vec::new()));
        self.end_routine();
    }

    fn routine(&mut self) {
        let routine = &self.code[self.current];
        let Some(id) = routine.rule else { return };
        let affixes = routine.cells.iter().map(|&cell| Place::Cell(cell).into());
        let affixes = affixes.collect();
        let failed = self.code.new_label();
        self.span = self.program[id].tag.span;
        self.rule_body(id, affixes, failed);
        self.add(Step::Succeed);
        self.span = self.program[id].tag.span;
        self.add(Step::Label(failed));
        self.add(Step::Fail);
        self.end_routine();
    }

    fn end_routine(&mut self) {
        self.code.routines[self.current.0].steps = std::mem::take(&mut self.steps);
    }

    /// The routine for a rule, which is made when it is first wanted.
    fn routine_for(&mut self, id: RuleId) -> RoutineId {
        if let Some(&routine) = self.routine_of.get(&id) {
            return routine;
        }
        let rule = &self.program[id];
        let mut routine = Routine {
            rule: Some(id),
            can_fail: rule.typer.can_fail(),
            ..Routine::default()
        };
        for affix in &rule.affixes {
            let cell = Cell(self.code.cells.len());
            self.code.cells.push(affix.tag.text.clone());
            routine.cells.push(cell);
            if !matches!(affix.kind, AffixKind::Out | AffixKind::Local) {
                routine.inputs.push(cell);
            }
            if matches!(affix.kind, AffixKind::Out | AffixKind::InOut) {
                routine.outputs.push(cell);
            }
        }
        let new = RoutineId(self.code.routines.len());
        self.code.routines.push(routine);
        self.routine_of.insert(id, new);
        new
    }

    fn add(&mut self, step: Step) {
        self.expanded += usize::from(self.macro_depth > 0);
        self.steps.push((step, self.span));
    }

    /// One more cell for the current routine.
    fn new_cell(&mut self, tag: &str) -> Place {
        let cell = Cell(self.code.cells.len());
        self.code.cells.push(tag.to_owned());
        self.code.routines[self.current.0].cells.push(cell);
        Place::Cell(cell)
    }

    fn new_temporary(&mut self) -> Place {
        self.temporaries += 1;
        self.code.temporaries = self.code.temporaries.max(self.temporaries);
        Place::Temporary(self.temporaries - 1)
    }

    // Each of these makes steps that run on if they succeed, and go to `failed` if they fail.

    fn rule_body(&mut self, id: RuleId, affixes: Vec<Value>, failed: Label) {
        let start = self.code.new_label();
        let inner = Scope {
            rule: Some(id),
            affixes,
            start: Some(start),
            labels: BTreeMap::new(),
        };
        let outer = std::mem::replace(&mut self.scope, inner);
        self.add(Step::Label(start));
        self.body(&self.program[id].body, failed);
        self.scope = outer;
    }

    fn body(&mut self, body: &Body, failed: Label) {
        let done = self.code.new_label();
        match body {
            Body::Classification(classification) => {
                self.classification(classification, done, failed);
            }
            Body::Series(alternatives) => {
                for (number, alternative) in (1..).zip(alternatives) {
                    let next = self.code.new_label();
                    let is_last = number == alternatives.len();
                    let (key, rest) = alternative.split_at(1.min(alternative.len()));
                    self.members(key, if is_last { failed } else { next });
                    self.members(rest, failed);
                    self.add(Step::Go(done));
                    self.add(Step::Label(next));
                }
            }
        }
        self.add(Step::Label(done));
    }

    fn members(&mut self, members: &[Member], failed: Label) {
        for member in members {
            self.member(member, failed);
        }
    }

    fn member(&mut self, member: &Member, failed: Label) {
        (self.span, self.temporaries) = (member.span, 0);
        match &member.kind {
            MemberKind::Call { callee, actuals } => self.call(*callee, actuals, failed),
            MemberKind::Transport {
                source,
                destinations,
            } => self.transport(source, destinations),
            MemberKind::Identity(left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                self.add(Step::Branch(Relation::Unequal, left, right, failed));
            }
            MemberKind::Extension { stack, sources } => self.extension(*stack, sources),
            MemberKind::Compound(compound) => self.compound(compound, failed),
            MemberKind::Jump(target) => {
                let label = match target {
                    Target::Rule => self.scope.start,
                    Target::Label(id) => self.scope.labels.get(id).copied(),
                };
                self.add(Step::Go(label.unwrap_or(failed)));
            }
            MemberKind::Exit(state) => self.add(Step::Stop("AEXIT", vec![Value::Constant(*state)])),
            MemberKind::Success => {}
            MemberKind::Failure => self.add(Step::Go(failed)),
        }
    }

    fn compound(&mut self, compound: &Compound, failed: Label) {
        let mut copies = Vec::new();
        for &affix in &compound.restored {
            if let Value::At(variable) = self.scope.affixes[affix.0] {
                let copy = self.new_cell("copy");
                self.add(Step::Move(variable.into(), copy));
                copies.push((copy, variable));
            }
        }
        let [start, undo, done] = [(); 3].map(|()| self.code.new_label());
        self.scope
            .labels
            .extend(compound.label.map(|id| (id, start)));
        self.add(Step::Label(start));
        self.body(&compound.body, undo);
        self.add(Step::Go(done));
        self.add(Step::Label(undo));
        for (copy, variable) in copies {
            self.add(Step::Move(copy.into(), variable));
        }
        self.add(Step::Go(failed));
        self.add(Step::Label(done));
    }

    fn transport(&mut self, source: &Operand, destinations: &[Destination]) {
        if let (Operand::Element(element), [only]) = (source, destinations) {
            let from = self.location(element);
            return self.fill(only, |to| Step::Get(from, to));
        }
        let value = self.value(source);
        for destination in destinations {
            self.store(value, destination);
        }
    }

    fn extension(&mut self, stack: ListRef, sources: &[(Operand, Vec<Field>)]) {
        let mut fields = Vec::new();
        for (source, filled) in sources {
            let mut value = self.value(source);
            // The limit would change as the stack grew.
            if let Value::At(Place::List(_, ListWord::Max)) = value {
                let copy = self.new_temporary();
                self.add(Step::Move(value, copy));
                value = copy.into();
            }
            fields.extend(filled.iter().map(|&field| (field, value)));
        }
        fields.sort_by_key(|&(field, _)| std::cmp::Reverse(field));
        let values = fields.into_iter().map(|(_, value)| value).collect();
        self.add(Step::Extend(self.list(stack), values));
    }

    /// An operand's value, after any steps that are needed to find it.
    fn value(&mut self, operand: &Operand) -> Value {
        match operand {
            Operand::Constant(word) => Value::Constant(*word),
            Operand::ExternalConstant(id) => Place::ExternalConstant(*id).into(),
            Operand::Affix(id) => self.scope.affixes[id.0],
            Operand::Variable(id) => Place::Variable(*id).into(),
            Operand::Limit(limit, list) => self.limit(*limit, *list),
            Operand::Element(element) => {
                let (from, to) = (self.location(element), self.new_temporary());
                self.add(Step::Get(from, to));
                to.into()
            }
        }
    }

    fn limit(&mut self, limit: Limit, list: ListRef) -> Value {
        let word = match (limit, self.calibre(list)) {
            (Limit::Calibre, Some(calibre)) => return Value::number(calibre as i32),
            (Limit::Calibre, None) => ListWord::Calibre,
            (Limit::Min, _) => ListWord::Min,
            (Limit::Max, _) => ListWord::Max,
        };
        match self.list(list) {
            Value::At(Place::List(id, _)) => Place::List(id, word).into(),
            formal => {
                let to = self.new_temporary();
                self.add(Step::Limit(formal, word, to));
                to.into()
            }
        }
    }

    fn list(&self, list: ListRef) -> Value {
        match list {
            ListRef::Global(id) => Place::List(id, ListWord::Own).into(),
            ListRef::Formal(id) => self.scope.affixes[id.0],
        }
    }

    /// A list's calibre, if it is known before the run.
    fn calibre(&self, list: ListRef) -> Option<u32> {
        match list {
            ListRef::Global(id) => Some(self.program[id].calibre),
            ListRef::Formal(id) => match self.program[self.scope.rule?][id].kind {
                AffixKind::Table { calibre } | AffixKind::Stack { calibre } => calibre,
                _ => None,
            },
        }
    }

    fn location(&mut self, element: &Element) -> Location {
        let calibre = self.calibre(element.list).unwrap_or(1);
        Location {
            list: self.list(element.list),
            subscript: self.value(&element.subscript),
            offset: calibre.saturating_sub(element.field.0 + 1),
        }
    }

    /// The word that a destination is, if it is a variable.
    fn place(&self, destination: &Destination) -> Option<Place> {
        match destination {
            Destination::Variable(id) => Some(Place::Variable(*id)),
            Destination::Affix(AffixId(id)) => match self.scope.affixes[*id] {
                Value::At(place) => Some(place),
                Value::Constant(_) => None,
            },
            Destination::Element(_) | Destination::Dummy => None,
        }
    }

    fn store(&mut self, value: Value, destination: &Destination) {
        if let Destination::Element(element) = destination {
            let to = self.location(element);
            self.add(Step::Set(to, value));
        } else if let Some(to) = self.place(destination) {
            self.add(Step::Move(value, to));
        }
    }

    /// Fills `destination` by a step that can only fill a place.
    fn fill(&mut self, destination: &Destination, step: impl FnOnce(Place) -> Step) {
        match self.place(destination) {
            Some(to) => self.add(step(to)),
            None => {
                let to = self.new_temporary();
                self.add(step(to));
                self.store(to.into(), destination);
            }
        }
    }
}

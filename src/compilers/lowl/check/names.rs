//! The names that a program defines.

use std::collections::BTreeMap;

use crate::compilers::lowl::number;
use crate::compilers::lowl::operation::{Operation, Section};
use crate::compilers::lowl::statement::{Faults, Field, Span, Statement};

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Variable,
    Constant,
    Item,
    Label,
    Subroutine,
}

impl Kind {
    pub fn description(self) -> &'static str {
        match self {
            Kind::Variable => "a variable",
            Kind::Constant => "a constant",
            Kind::Item => "the label of a table item",
            Kind::Label => "the label of an executable statement",
            Kind::Subroutine => "a subroutine",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub kind: Kind,
    pub span: Span,
    /// The defining statement's place in the program, comments not counted.
    pub position: usize,
    /// A constant's value, or a subroutine's number of exits, if it is well formed.
    pub value: Option<i64>,
    /// For a variable, the position of the `DCL` that gives it a word.
    pub word: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Names(BTreeMap<String, Definition>);

/// The names that the translator's output uses for itself.
const RESERVED: &[&str] = &[
    "QMESS", "QTYPE", "QNEWL", "QFSTK", "QBSTK", "QUNSTK", "QFMOVE", "QBMOVE", "QFREE",
];

/// What every run-time system relies on.
const REQUIRED: &[(&str, Kind, &str)] = &[
    ("FFPT", Kind::Variable, "the top of the forward stack"),
    ("LFPT", Kind::Variable, "the top of the backward stack"),
    ("SRCPT", Kind::Variable, "the source of a move"),
    ("DSTPT", Kind::Variable, "the destination of a move"),
    ("PARNM", Kind::Variable, "a subroutine's parameter"),
    ("BEGIN", Kind::Label, "where the program starts"),
    ("ERLSO", Kind::Label, "where it goes if the stacks meet"),
];

/// Why `text` is not a name, if it is not.
pub fn spelling_fault(text: &str) -> Option<String> {
    let mut characters = text.chars();
    let well_formed = characters.next().is_some_and(|c| c.is_ascii_uppercase())
        && characters.all(|c| c.is_ascii_alphanumeric());
    if !well_formed {
        Some("a name is due here: a letter, then up to five letters or digits".into())
    } else if text.len() > 6 {
        Some(format!(
            "{text} is too long: a name has six characters at most"
        ))
    } else {
        None
    }
}

pub fn is_reserved(name: &str) -> bool {
    RESERVED.contains(&name) || name.strip_prefix("QH").and_then(number::decimal).is_some()
}

impl Names {
    /// Gathers the definitions. With `has_gaps`, a missing name is not held against the program.
    pub fn collect(statements: &[&Statement], has_gaps: bool, faults: &mut Faults) -> Names {
        let mut names = Names::default();
        for (position, statement) in statements.iter().enumerate() {
            let label_kind = match statement.operation.section() {
                Section::Tables => Kind::Item,
                _ => Kind::Label,
            };
            let definition = |kind, field: &Field| Definition {
                kind,
                span: field.span.clone(),
                position,
                value: None,
                word: position,
            };
            for label in &statement.labels {
                names.define(label, definition(label_kind, label), faults);
            }
            let Some(name) = statement.arguments.first() else {
                continue;
            };
            let definition = match statement.operation {
                Operation::Dcl => definition(Kind::Variable, name),
                Operation::Equ => Definition {
                    word: (names.get(statement.argument(1))).map_or(position, |old| old.word),
                    ..definition(Kind::Variable, name)
                },
                Operation::Ident => Definition {
                    value: names.value(statement.argument(1)),
                    ..definition(Kind::Constant, name)
                },
                Operation::Subr => Definition {
                    value: names.value(statement.argument(2)),
                    ..definition(Kind::Subroutine, name)
                },
                Operation::Linkr => Definition {
                    value: Some(1),
                    ..definition(Kind::Subroutine, name)
                },
                _ => continue,
            };
            names.define(name, definition, faults);
        }
        if let (Some(first), false) = (statements.first(), has_gaps) {
            names.check_required(&first.span, faults);
        }
        names
    }

    fn define(&mut self, name: &Field, definition: Definition, faults: &mut Faults) {
        let text = &name.text;
        if let Some(first) = self.get(text) {
            let mut place = format!("line {}", first.span.line);
            if first.span.file != name.span.file {
                place.push_str(" of another file");
            }
            let what = first.kind.description();
            let message = format!("{text} is defined twice: it is already {what}, at {place}");
            return faults.add(&name.span, message);
        }
        if name.quoted {
            faults.add(&name.span, "a name is due here, not a string");
        } else if let Some(message) = spelling_fault(text) {
            faults.add(&name.span, message);
        } else if is_reserved(text) {
            let message = format!("the translator uses the name {text} itself; choose another");
            faults.add(&name.span, message);
        }
        self.0.insert(text.clone(), definition);
    }

    fn check_required(&self, start: &Span, faults: &mut Faults) {
        for &(name, kind, purpose) in REQUIRED {
            let what = kind.description();
            match self.get(name) {
                Some(found) if found.kind == kind => {}
                Some(found) => faults.add(&found.span, format!("{name} must be {what}: {purpose}")),
                None if kind == Kind::Variable => {
                    faults.add(start, format!("every program needs DCL {name}: {purpose}"));
                }
                None => faults.add(start, format!("every program needs [{name}]: {purpose}")),
            }
        }
    }

    pub fn get(&self, name: &str) -> Option<&Definition> {
        self.0.get(name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Definition)> {
        self.0.iter().map(|(name, found)| (name.as_str(), found))
    }

    /// The value of a decimal, an `OF` expression or a constant's name.
    pub fn value(&self, text: &str) -> Option<i64> {
        if let Some(size) = text
            .strip_prefix('-')
            .filter(|size| size.starts_with("OF("))
        {
            return self.value(size).filter(|&size| size >= 0).map(|size| -size);
        }
        if let Some(rest) = text.strip_prefix("OF(") {
            return number::expression(rest.strip_suffix(')')?);
        }
        let constant = self.get(text).filter(|found| found.kind == Kind::Constant);
        constant.map_or_else(|| number::signed_decimal(text), |found| found.value)
    }

    /// How many exits a subroutine of the program has.
    pub fn exits(&self, name: &str) -> Option<usize> {
        let found = self.get(name).filter(|d| d.kind == Kind::Subroutine)?;
        found.value?.try_into().ok()
    }
}

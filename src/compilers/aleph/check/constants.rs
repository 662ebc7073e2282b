//! Working out expressions (4.1.1).
//!
//! Addresses depend on sizes, and constants may depend on addresses. So the constants are worked
//! out as far as they can be, then the lists are placed, and then the remaining constants follow.

use super::globals::{Global, Globals};
use super::graph;
use super::layout::{self, Placement};
use super::scope::{Meaning, Scope};
use crate::compilers::aleph::faults::Faults;
use crate::compilers::aleph::program::{
    Limit, ListId, ListKind, ListRef, Span, VirtualSpace, Zone,
};
use crate::compilers::aleph::standard::{MAX_INT, MIN_INT};
use crate::compilers::aleph::syntax::{self, Expression, Name, Operator, Plain, Step};
use crate::word::Word;

/// Why an expression has no value. If there are two reasons, the later in this list prevails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum NoValue {
    /// It depends on an address, and the lists are not yet placed.
    Unplaced,
    /// It has an error, which has been reported.
    Faulty,
}

type Value = Result<i32, NoValue>;

/// The values of a program's constants, and the places of its lists.
pub(super) struct Constants<'a> {
    globals: &'a Globals<'a>,
    values: Vec<Value>,
    placements: Vec<Placement>,
}

impl<'a> Constants<'a> {
    pub fn new(globals: &'a Globals<'a>, faults: &mut Faults) -> Constants<'a> {
        let scope = Scope::global(globals);
        let mut constants = Constants {
            globals,
            values: vec![Err(NoValue::Unplaced); globals.constants.len()],
            placements: Vec::new(),
        };
        let order = constants.order(faults);
        constants.work_out(&order, &scope, faults);
        let sizes: Vec<Option<i32>> = (globals.lists.iter())
            .map(|list| constants.size(&list.list.size.as_ref()?.value, &scope, faults))
            .collect();
        constants.placements = layout::place(globals, &sizes, faults);
        constants.work_out(&order, &scope, faults);
        constants
    }

    /// The constants, each after those that it uses. Any that depend on themselves are left out.
    fn order(&mut self, faults: &mut Faults) -> Vec<usize> {
        let used = |(step, _): &(Step, Span)| match step {
            Step::Push(Plain::Name(name)) => match self.globals.find(name)? {
                Global::Constant(number) => Some(number),
                _ => None,
            },
            _ => None,
        };
        let uses: Vec<Vec<usize>> = (self.globals.constants.iter())
            .map(|(_, value)| value.steps.iter().filter_map(used).collect())
            .collect();
        let mut order = Vec::new();
        for mut component in graph::components(&uses) {
            if !component.is_circle {
                order.extend(component.nodes);
                continue;
            }
            component.nodes.sort_unstable();
            let name = |number: usize| self.globals.constants[number].0;
            let first = component.nodes[0];
            let in_circle =
                |&&other: &&usize| other != first && component.nodes.binary_search(&other).is_ok();
            let way = uses[first].iter().find(in_circle);
            let way = way.map_or(String::new(), |&other| {
                format!(", by way of {}", name(other))
            });
            faults.error(
                name(first).span(),
                format!("the constant {} depends on itself{way}", name(first)),
            );
            for number in component.nodes {
                self.values[number] = Err(NoValue::Faulty);
            }
        }
        order
    }

    fn work_out(&mut self, order: &[usize], scope: &Scope, faults: &mut Faults) {
        for &number in order {
            if self.values[number] == Err(NoValue::Unplaced) {
                self.values[number] =
                    self.evaluate(self.globals.constants[number].1, scope, faults);
            }
        }
    }

    fn size(&self, size: &Expression, scope: &Scope, faults: &mut Faults) -> Option<i32> {
        let value = self.evaluate(size, scope, faults);
        if value == Err(NoValue::Unplaced) {
            let message = "a size cannot depend on a pointer constant, `<<` or `>>`, since addresses depend on sizes";
            faults.error(size.span, message);
        }
        value.ok()
    }

    /// The expression's value, or `None` once its fault has been reported.
    pub fn value(
        &self,
        expression: &Expression,
        scope: &Scope,
        faults: &mut Faults,
    ) -> Option<Word> {
        self.evaluate(expression, scope, faults)
            .ok()
            .map(Word::wrapping)
    }

    /// The same for a number, a constant or a limit on its own.
    pub fn plain_value(
        &self,
        plain: &Plain,
        span: Span,
        scope: &Scope,
        faults: &mut Faults,
    ) -> Option<Word> {
        self.plain(plain, span, scope, faults)
            .ok()
            .map(Word::wrapping)
    }

    pub fn space(&self, list: ListId) -> VirtualSpace {
        self.placements[list.0].space
    }

    pub fn zone(&self, zone: &syntax::Zone, scope: &Scope, faults: &mut Faults) -> Option<Zone> {
        match zone {
            syntax::Zone::Single(value) => {
                if let [(Step::Push(Plain::Name(name)), _)] = &value.steps[..] {
                    match scope.find(name) {
                        Some(Meaning::Global(Global::List(id))) => return Some(Zone::List(id)),
                        Some(meaning @ Meaning::Affix(_, kind)) if kind.is_list() => {
                            return scope.misuse(
                                name,
                                meaning,
                                "but only a global list can be a zone",
                                faults,
                            );
                        }
                        _ => {}
                    }
                }
                let value = self.value(value, scope, faults)?;
                Some(Zone::Range {
                    low: value,
                    high: value,
                })
            }
            syntax::Zone::Range(low, high) => {
                let mut bound = |written: &Option<Expression>, default| match written {
                    Some(value) => self.value(value, scope, faults),
                    None => Some(Word::wrapping(default)),
                };
                let (low, high) = (bound(low, MIN_INT), bound(high, MAX_INT));
                Some(Zone::Range {
                    low: low?,
                    high: high?,
                })
            }
        }
    }

    fn evaluate(&self, expression: &Expression, scope: &Scope, faults: &mut Faults) -> Value {
        let mut stack: Vec<Value> = Vec::new();
        let pop = |stack: &mut Vec<Value>| stack.pop().unwrap_or(Err(NoValue::Faulty));
        for (step, span) in &expression.steps {
            let value = match step {
                Step::Push(plain) => self.plain(plain, *span, scope, faults),
                Step::Negate => apply(Operator::Minus, Ok(0), pop(&mut stack), *span, faults),
                Step::Apply(operator) => {
                    let right = pop(&mut stack);
                    apply(*operator, pop(&mut stack), right, *span, faults)
                }
            };
            stack.push(value);
        }
        pop(&mut stack)
    }

    fn plain(&self, plain: &Plain, span: Span, scope: &Scope, faults: &mut Faults) -> Value {
        match plain {
            Plain::Number(number @ ..=MAX_INT) => Ok(*number),
            Plain::Number(_) => {
                faults.error(
                    span,
                    format!("this number does not fit a word; the largest is {MAX_INT}"),
                );
                Err(NoValue::Faulty)
            }
            Plain::Name(name) => self
                .named(name, scope, faults)
                .unwrap_or(Err(NoValue::Faulty)),
            Plain::Limit(limit, name) => self
                .limit(*limit, name, scope, faults)
                .unwrap_or(Err(NoValue::Faulty)),
        }
    }

    fn named(&self, name: &Name, scope: &Scope, faults: &mut Faults) -> Option<Value> {
        match scope.resolve(name, faults)? {
            Meaning::Global(Global::StandardConstant(value)) => Some(Ok(value)),
            Meaning::Global(Global::Constant(number)) => Some(self.values[number]),
            Meaning::Global(Global::Pointer(list, filling)) => Some(
                self.placement(list)
                    .map(|placement| placement.fillings[filling]),
            ),
            other => {
                let complaint = "but an expression can use only constants that the compiler knows";
                scope.misuse(name, other, complaint, faults)
            }
        }
    }

    fn limit(
        &self,
        limit: Limit,
        name: &Name,
        scope: &Scope,
        faults: &mut Faults,
    ) -> Option<Value> {
        let list = scope.list(name, faults)?;
        if let ListRef::Global(id) = list {
            let declared = self.globals.lists[id.0].list;
            let calibre = declared.fields.len() as i32;
            let first = |placement: &Placement| placement.space.first.signed();
            match limit {
                Limit::Calibre => return Some(Ok(calibre)),
                _ if declared.kind != ListKind::Table => {}
                Limit::Min => return Some(self.placement(id).map(|at| first(at) + calibre - 1)),
                Limit::Max => {
                    return Some(
                        self.placement(id)
                            .map(|at| at.fillings.last().copied().unwrap_or(0)),
                    );
                }
            }
        }
        let complaint =
            "so this limit is not known to the compiler, and cannot be in an expression";
        scope.misuse(name, scope.find(name)?, complaint, faults)
    }

    fn placement(&self, list: ListId) -> Result<&Placement, NoValue> {
        self.placements.get(list.0).ok_or(NoValue::Unplaced)
    }
}

fn apply(operator: Operator, left: Value, right: Value, span: Span, faults: &mut Faults) -> Value {
    let (left, right) = match (left, right) {
        (Ok(left), Ok(right)) => (i64::from(left), i64::from(right)),
        (Err(one), Err(other)) => return Err(one.max(other)),
        (Err(reason), _) | (_, Err(reason)) => return Err(reason),
    };
    let result = match operator {
        Operator::Plus => Some(left + right),
        Operator::Minus => Some(left - right),
        Operator::Times => Some(left * right),
        Operator::By => left.checked_div_euclid(right),
    };
    let message = match result {
        Some(value) if (MIN_INT.into()..=MAX_INT.into()).contains(&value) => {
            return Ok(value as i32);
        }
        Some(value) => format!("this gives {value}, but a word holds only {MIN_INT} to {MAX_INT}"),
        None => "this divides by zero".to_owned(),
    };
    faults.error(span, message);
    Err(NoValue::Faulty)
}

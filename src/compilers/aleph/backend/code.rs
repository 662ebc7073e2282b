//! The intermediate code: routines made of simple steps.
//!
//! Every formal and local has one fixed word, its *cell*. A call that could overwrite the caller's
//! cells saves those that it still needs.

use std::ops::Index;

use crate::compilers::aleph::program::{
    ExternalConstantId, FileId, ListId, RuleId, Span, VariableId,
};
use crate::word::Word;

#[derive(Debug, Default)]
pub(crate) struct Code {
    /// The first is the root's.
    pub(super) routines: Vec<Routine>,
    /// The tag of each cell.
    pub(super) cells: Vec<String>,
    pub(super) labels: usize,
    pub(super) temporaries: usize,
}

impl Code {
    /// The fewest words that it can take, at one for each step and each cell.
    pub fn least_words(&self) -> usize {
        self.steps()
            .filter(|step| !matches!(step, Step::Label(_)))
            .count()
            + self.cells.len()
    }

    /// Whether it ever calls `back file`.
    pub fn goes_back(&self) -> bool {
        self.calls("AREWND")
    }

    pub(super) fn calls(&self, external: &str) -> bool {
        self.steps()
            .any(|step| matches!(step, Step::External { label, .. } if label == external))
    }

    pub(super) fn steps(&self) -> impl Iterator<Item = &Step> {
        let steps = self.routines.iter().flat_map(|routine| &routine.steps);
        steps.map(|(step, _)| step)
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RoutineId(pub usize);

impl RoutineId {
    pub const ROOT: RoutineId = RoutineId(0);
}

impl Index<RoutineId> for Code {
    type Output = Routine;

    fn index(&self, id: RoutineId) -> &Routine {
        &self.routines[id.0]
    }
}

#[derive(Debug, Default)]
pub(super) struct Routine {
    /// `None` for the root.
    pub rule: Option<RuleId>,
    pub can_fail: bool,
    pub is_recursive: bool,
    pub cells: Vec<Cell>,
    /// The cells that a call fills, and those that it copies back, in the order of the formals.
    pub inputs: Vec<Cell>,
    pub outputs: Vec<Cell>,
    pub steps: Vec<(Step, Span)>,
}

impl Routine {
    pub fn callees(&self) -> impl Iterator<Item = RoutineId> {
        self.steps.iter().filter_map(|(step, _)| match step {
            Step::Call { callee, .. } => Some(*callee),
            _ => None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cell(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Label(pub usize);

/// A word of the store that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Cell(Cell),
    Variable(VariableId),
    /// Holds a value within one member, and never while a rule is being called.
    Temporary(usize),
    /// Where an external leaves its output of this number, counted from 0.
    Output(usize),
    ExternalConstant(ExternalConstantId),
    List(ListId, ListWord),
    /// Holds the place of a file's record.
    File(FileId),
}

/// The first words of a list's record: see `sir/aleph/layout.sir`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ListWord {
    /// Holds the place of the record itself, and so stands for the list.
    Own = 0,
    Min = 1,
    Max = 2,
    Calibre = 3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Constant(Word),
    At(Place),
}

impl Value {
    pub fn number(number: i32) -> Value {
        Value::Constant(Word::wrapping(number))
    }

    pub fn as_number(self) -> Option<i32> {
        match self {
            Value::Constant(word) => Some(word.signed()),
            Value::At(_) => None,
        }
    }
}

impl From<Place> for Value {
    fn from(place: Place) -> Value {
        Value::At(place)
    }
}

/// All of them wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    Plus,
    Minus,
    Times,
    And,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Equal,
    Unequal,
    Less,
    NotLess,
}

impl Relation {
    pub fn opposite(self) -> Relation {
        match self {
            Relation::Equal => Relation::Unequal,
            Relation::Unequal => Relation::Equal,
            Relation::Less => Relation::NotLess,
            Relation::NotLess => Relation::Less,
        }
    }
}

/// One location of a list.
#[derive(Clone, Copy, Debug)]
pub(super) struct Location {
    pub list: Value,
    pub subscript: Value,
    /// How far it lies from the first location of its block.
    pub offset: u32,
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    Label(Label),
    Go(Label),
    /// Jumps if the relation holds between the two values.
    Branch(Relation, Value, Value, Label),
    /// Jumps to the first of `targets` for the value `first`, and so on.
    Switch {
        value: Value,
        first: Word,
        targets: Vec<Label>,
        otherwise: Label,
    },
    Move(Value, Place),
    Compute(Operation, Value, Value, Place),
    Get(Location, Place),
    Set(Location, Value),
    /// Reads a word of the record of a formal list.
    Limit(Value, ListWord, Place),
    /// Adds a block to a stack, with a value for each location.
    Extend(Value, Vec<Value>),
    Call {
        callee: RoutineId,
        inputs: Vec<Value>,
        outputs: Vec<Place>,
        on_failure: Option<Label>,
    },
    /// Calls a routine of the run-time system, or of a user's module.
    External {
        label: String,
        inputs: Vec<Value>,
        on_failure: Option<Label>,
    },
    /// Calls a routine of the run-time system that does not return.
    Stop(&'static str, Vec<Value>),
    /// Pushes some cells, of which there is at least one.
    Save(Vec<Cell>),
    /// Pops what the latest `Save` pushed.
    Restore(Vec<Cell>),
    Succeed,
    Fail,
}

impl Step {
    /// Whether the next step can be obeyed after it.
    pub fn runs_on(&self) -> bool {
        use Step::*;
        !matches!(self, Go(_) | Switch { .. } | Stop(..) | Succeed | Fail)
    }

    /// The labels that it can jump to.
    pub fn targets(&self) -> Vec<Label> {
        match self {
            Step::Go(label) | Step::Branch(.., label) => vec![*label],
            Step::Switch {
                targets, otherwise, ..
            } => targets.iter().chain([otherwise]).copied().collect(),
            Step::Call { on_failure, .. } | Step::External { on_failure, .. } => {
                on_failure.iter().copied().collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn retarget(&mut self, new: impl Fn(Label) -> Label) {
        match self {
            Step::Go(label) | Step::Branch(.., label) => *label = new(*label),
            Step::Switch {
                targets, otherwise, ..
            } => (targets.iter_mut().chain([otherwise])).for_each(|label| *label = new(*label)),
            Step::Call { on_failure, .. } | Step::External { on_failure, .. } => {
                *on_failure = on_failure.map(new);
            }
            _ => {}
        }
    }

    /// The values that it reads.
    pub fn reads(&self) -> Vec<Value> {
        match self {
            Step::Branch(_, a, b, _) | Step::Compute(_, a, b, _) => vec![*a, *b],
            Step::Switch { value, .. } | Step::Move(value, _) | Step::Limit(value, ..) => {
                vec![*value]
            }
            Step::Get(from, _) => vec![from.list, from.subscript],
            Step::Set(to, value) => vec![to.list, to.subscript, *value],
            Step::Extend(stack, values) => values.iter().chain([stack]).copied().collect(),
            Step::Call { inputs, .. } | Step::External { inputs, .. } | Step::Stop(_, inputs) => {
                inputs.clone()
            }
            _ => Vec::new(),
        }
    }

    /// The places that it has filled if it runs on.
    pub fn writes(&self) -> &[Place] {
        match self {
            Step::Move(_, to) | Step::Compute(.., to) | Step::Get(_, to) | Step::Limit(.., to) => {
                std::slice::from_ref(to)
            }
            Step::Call { outputs, .. } => outputs,
            _ => &[],
        }
    }
}

//! The threaded form: each step as a table item, for the routines of `sir/aleph/threaded/`.

use super::code::{Cell, Label, Location, Operation, Place, Relation, RoutineId, Step, Value};
use super::names::input;
use super::text::{Section, Writer};

/// The most inputs that the step for a call can copy. Any others are moved first.
const MOST_INPUTS: usize = 4;
/// How many operands go on one line.
const OPERANDS_IN_LINE: usize = 8;

/// The table for one routine: its cells, and then its steps.
pub(super) fn routine(writer: &mut Writer, id: RoutineId) -> Section {
    let routine = &writer.code[id];
    let mut out = Threaded {
        writer,
        section: Section::default(),
        routine: id,
        success: None,
    };
    out.writer.introduce(id, &mut out.section);
    let first_inputs = &routine.inputs[..routine.inputs.len().min(MOST_INPUTS)];
    let others = routine
        .cells
        .iter()
        .filter(|cell| !first_inputs.contains(cell));
    others.for_each(|&cell| out.cell(cell));
    let mut entry = out.writer.names.routine(id);
    out.section.label(entry.clone());
    if !first_inputs.is_empty() {
        first_inputs.iter().for_each(|&cell| out.cell(cell));
        entry = out.writer.names.make("l");
        out.section.label(entry.clone());
    }
    out.writer.entries.insert(id, entry);
    for (step, span) in &routine.steps {
        if !matches!(step, Step::Label(_)) {
            out.writer.quote(*span, &mut out.section);
        }
        out.step(step);
    }
    out.section
}

struct Threaded<'a, 'b> {
    writer: &'a mut Writer<'b>,
    section: Section,
    routine: RoutineId,
    /// The label of the steps that copy the outputs back, once they have been written.
    success: Option<String>,
}

impl Threaded<'_, '_> {
    fn cell(&mut self, cell: Cell) {
        self.section.label(self.place(Place::Cell(cell)));
        self.section.put("CON", "0");
    }

    fn place(&self, place: Place) -> String {
        self.writer.names.place(place)
    }

    fn label(&mut self, label: Label) -> String {
        self.writer.names.label(label)
    }

    fn value(&mut self, value: Value) -> String {
        match value {
            Value::At(place) => self.place(place),
            Value::Constant(word) => {
                let Writer {
                    constants, names, ..
                } = self.writer;
                let name = constants.entry(word.signed());
                name.or_insert_with(|| names.constant(word.signed()))
                    .clone()
            }
        }
    }

    fn values(&mut self, values: &[Value]) -> Vec<String> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    /// Writes a step whose operands are `values` and then `rest`.
    fn put(&mut self, routine: &str, values: &[Value], rest: &[String]) {
        self.writer.needs.insert(routine.to_owned());
        let words = [&[routine.to_owned()][..], &self.values(values), rest].concat();
        for (number, line) in words.chunks(OPERANDS_IN_LINE).enumerate() {
            self.section
                .put(if number == 0 { "STEP" } else { "ADDRS" }, line.join(","));
        }
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::Label(label) => {
                let name = self.label(*label);
                self.section.label(name);
            }
            Step::Go(label) => self.go(*label),
            Step::Branch(relation, a, b, label) => {
                let routine = match relation {
                    Relation::Equal => "AIFEQ",
                    Relation::Unequal => "AIFNE",
                    Relation::Less => "AIFLT",
                    Relation::NotLess => "AIFGE",
                };
                let label = self.label(*label);
                self.put(routine, &[*a, *b], &[label]);
            }
            Step::Switch {
                value,
                first,
                targets,
                otherwise,
            } => {
                let mut rest = vec![targets.len().to_string(), self.label(*otherwise)];
                rest.extend(targets.iter().map(|&target| self.label(target)));
                self.put("ACASE", &[*value, Value::Constant(*first)], &rest);
            }
            Step::Move(from, to) => self.copy(*from, *to),
            Step::Compute(operation, a, b, to) => self.compute(*operation, *a, *b, *to),
            Step::Get(from, to) => self.element("AGET", *from, (*to).into()),
            Step::Set(to, value) => self.element("ASET", *to, *value),
            Step::Limit(list, word, to) => {
                self.put(
                    "ALIMIT",
                    &[*list],
                    &[(*word as u8).to_string(), self.place(*to)],
                );
            }
            Step::Extend(stack, values) => {
                self.put("AMORE", &[&[*stack][..], values].concat(), &[])
            }
            Step::Call {
                callee,
                inputs,
                outputs,
                on_failure,
            } => match self.writer.is_direct(*callee) {
                true => self.call_direct(*callee, inputs, outputs, *on_failure),
                false => self.call(*callee, inputs, outputs, *on_failure),
            },
            Step::External {
                label,
                inputs,
                on_failure,
            } => {
                self.external(label, inputs);
                on_failure.iter().for_each(|&failed| self.go(failed));
            }
            Step::Stop(label, inputs) => self.external(label, inputs),
            Step::Save(cells) => {
                let cells: Vec<Value> =
                    cells.iter().map(|&cell| Place::Cell(cell).into()).collect();
                self.put("ASAVE", &cells, &["0".into()]);
            }
            Step::Restore(_) => self.put("AUNDO", &[], &[]),
            Step::Succeed => self.succeed(),
            Step::Fail => {
                let outputs = self.writer.code[self.routine].outputs.len();
                self.put("ANO", &[], &[outputs.to_string()]);
            }
        }
    }

    fn go(&mut self, label: Label) {
        let label = self.label(label);
        self.put("AGO", &[], &[label]);
    }

    fn copy(&mut self, from: Value, to: Place) {
        if from != to.into() {
            self.put("AMOVE", &[from, to.into()], &[]);
        }
    }

    fn compute(&mut self, operation: Operation, a: Value, b: Value, to: Place) {
        let is_unit = a == to.into() && b.as_number() == Some(1);
        let routine = match operation {
            Operation::Plus if is_unit => return self.put("AINCR", &[a], &[]),
            Operation::Minus if is_unit => return self.put("ADECR", &[a], &[]),
            Operation::Plus => "APLUS",
            Operation::Minus => "AMINUS",
            Operation::Times => "AMULT",
            Operation::And => "AAND",
        };
        self.put(routine, &[a, b, to.into()], &[]);
    }

    fn element(&mut self, routine: &str, location: Location, value: Value) {
        let rest = [location.offset.to_string(), self.value(value)];
        self.put(routine, &[location.list, location.subscript], &rest);
    }

    fn call(&mut self, id: RoutineId, inputs: &[Value], outputs: &[Place], failed: Option<Label>) {
        let formals = &self.writer.code[id].inputs;
        for (&value, &formal) in inputs.iter().zip(formals).skip(MOST_INPUTS) {
            self.copy(value, Place::Cell(formal));
        }
        let inputs = &inputs[..inputs.len().min(MOST_INPUTS)];
        let mut operands = vec![self.writer.names.routine(id)];
        operands.extend(self.values(inputs));
        operands.extend(outputs.iter().map(|&to| self.place(to)));
        operands.extend(failed.map(|label| self.label(label)));
        self.put(&format!("ACALL{}", inputs.len()), &[], &operands);
    }

    fn call_direct(
        &mut self,
        id: RoutineId,
        inputs: &[Value],
        outputs: &[Place],
        failed: Option<Label>,
    ) {
        let callee = &self.writer.code[id];
        for (&value, &formal) in inputs.iter().zip(&callee.inputs) {
            self.copy(value, Place::Cell(formal));
        }
        let Writer { gates, names, .. } = self.writer;
        let subroutine = match callee.is_recursive {
            true => gates
                .entry(id)
                .or_insert_with(|| names.make("gate"))
                .clone(),
            false => names.routine(id),
        };
        self.put("AEXT0", &[], &[subroutine]);
        failed.into_iter().for_each(|failed| self.go(failed));
        for (&formal, &to) in callee.outputs.iter().zip(outputs) {
            self.copy(Place::Cell(formal).into(), to);
        }
    }

    fn external(&mut self, label: &str, inputs: &[Value]) {
        for (number, &value) in inputs.iter().enumerate().skip(MOST_INPUTS) {
            self.put("AMOVE", &[value], &[input(number)]);
        }
        let inputs = &inputs[..inputs.len().min(MOST_INPUTS)];
        self.put(&format!("AEXT{}", inputs.len()), &[], &[]);
        self.put(label, inputs, &[]);
    }

    fn succeed(&mut self) {
        let routine = &self.writer.code[self.routine];
        if let Some(success) = self.success.clone() {
            return self.put("AGO", &[], &[success]);
        }
        if !routine.outputs.is_empty() {
            let success = self.writer.names.make("l");
            self.section.label(success.clone());
            self.success = Some(success);
        }
        for &cell in &routine.outputs {
            self.put("AGIVE", &[Place::Cell(cell).into()], &[]);
        }
        self.put(if routine.can_fail { "AYES" } else { "ADONE" }, &[], &[]);
    }
}

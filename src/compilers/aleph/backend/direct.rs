//! The direct form: each step as a few of LOWL's own statements.
//!
//! A routine is a subroutine, with exit 1 for failure if it can fail. A recursive one cannot be,
//! and is called as `sir/aleph/calls.sir` describes.

use super::code::{
    Cell, Label, ListWord, Location, Operation, Place, Relation, RoutineId, Step, Value,
};
use super::names::input;
use super::text::{Section, Writer};
use crate::compilers::aleph::program::{ExternalConstantId, ListId, ListKind};
use crate::compilers::aleph::standard::MIN_INT;
use crate::word::Word;

/// Writes the statements that start the program, up to its root.
pub(super) fn prologue(writer: &mut Writer, section: &mut Section) {
    let (program, code) = (writer.program, writer.code);
    section.heading("The start.");
    let mut out = Direct::new(writer, section, RoutineId::ROOT);
    out.section.label("ERLSO".into());
    out.section.put("GOSUB", "MDFULL,X");
    out.section.label("BEGIN".into());
    out.library("ASTART");
    if code.calls("ARAND") {
        out.external("ASEED", &[Value::number(0)], None);
    }

    let places: Vec<Value> = code.steps().flat_map(Step::reads).collect();
    let places = |wanted: &dyn Fn(Place) -> bool| {
        places
            .iter()
            .any(|value| matches!(value, Value::At(place) if wanted(*place)))
    };
    for (id, constant) in (0..)
        .map(ExternalConstantId)
        .zip(&program.external_constants)
    {
        let word = Place::ExternalConstant(id);
        if places(&|place| place == word) {
            out.section.span = Some(constant.tag.span);
            out.address_of(&constant.label, "AT");
            out.section.put("LAI", "AT,X");
            out.store(word);
        }
    }
    for (id, list) in (0..).map(ListId).zip(&program.lists) {
        let ListKind::External { label } = &list.kind else {
            continue;
        };
        if places(&|place| matches!(place, Place::List(list, _) if list == id)) {
            out.section.span = Some(list.tag.span);
            out.address_of(label, &input(1));
            out.external("AXTAB", &[Place::List(id, ListWord::Own).into()], None);
        }
    }
    if !out.writer.is_direct(RoutineId::ROOT) {
        let root = out.writer.names.routine(RoutineId::ROOT);
        out.point_at(&root, "ADDRS");
        out.library("ARUN");
    }
}

pub(super) fn routine(writer: &mut Writer, id: RoutineId, section: &mut Section) {
    let (routine, name) = (&writer.code[id], writer.names.routine(id));
    writer.introduce(id, section);
    writer.entries.insert(id, name.clone());
    match routine.is_recursive || id == RoutineId::ROOT {
        true => section.label(name),
        false => section.put(
            "SUBR",
            format!("{name},X,{}", 1 + usize::from(routine.can_fail)),
        ),
    }
    let mut out = Direct::new(writer, section, id);
    for (step, span) in &routine.steps {
        if !matches!(step, Step::Label(_)) {
            out.writer.quote(*span, out.section);
        }
        out.step(step);
    }
}

/// Writes the subroutines by which threaded code calls recursive routines of this form.
pub(super) fn entries_from_threaded_code(writer: &mut Writer, section: &mut Section) {
    for (id, gate) in writer.gates.clone() {
        let (name, can_fail) = (writer.names.routine(id), writer.code[id].can_fail);
        let exits = 1 + usize::from(can_fail);
        section.heading(&format!("Threaded code calls {name} through this."));
        section.span = writer.code[id]
            .rule
            .map(|rule| writer.program[rule].tag.span);
        section.put("SUBR", format!("{gate},X,{exits}"));
        Direct::new(writer, section, id).library("ACALL");
        section.put("GO", format!("{name},0,X,C"));
        let failed = can_fail.then(|| writer.names.make("l"));
        if let Some(failed) = &failed {
            section.put("GO", format!("{failed},0,X,C"));
        }
        section.put("EXIT", format!("{exits},{gate}"));
        if let Some(failed) = failed {
            section.label(failed);
            section.put("EXIT", format!("1,{gate}"));
        }
    }
}

struct Direct<'a, 'b> {
    writer: &'a mut Writer<'b>,
    section: &'a mut Section,
    routine: RoutineId,
    known: Known,
}

/// What the statements so far have left behind, which need not be fetched again.
#[derive(Default)]
struct Known {
    /// The place that A was last stored in, with the index of that line and the count of words.
    stored: Option<(Place, usize, usize)>,
    /// The list that is in ALIST.
    list: Option<Value>,
    /// The location that AT points to.
    at: Option<Location>,
}

impl<'a, 'b> Direct<'a, 'b> {
    fn new(writer: &'a mut Writer<'b>, section: &'a mut Section, routine: RoutineId) -> Self {
        Direct {
            writer,
            section,
            routine,
            known: Known::default(),
        }
    }

    fn step(&mut self, step: &Step) {
        match step {
            Step::Label(label) => {
                let name = self.writer.names.label(*label);
                self.label(name);
            }
            Step::Go(label) => self.jump("GO", *label, 'X'),
            Step::Branch(relation, a, b, label) => self.branch(*relation, *a, *b, *label),
            Step::Switch {
                value,
                first,
                targets,
                otherwise,
            } => self.switch(*value, *first, targets, *otherwise),
            Step::Move(from, to) => self.copy(*from, *to),
            Step::Compute(operation, a, b, to) => self.compute(*operation, *a, *b, *to),
            Step::Get(from, to) => {
                let distance = self.find(*from);
                self.section.put("LBV", "AT");
                self.section.put("LAM", distance.to_string());
                self.store(*to);
            }
            Step::Set(to, value) => {
                let distance = self.find(*to);
                self.known.at = Some(*to);
                self.store_at(distance, *value);
            }
            Step::Limit(list, word, to) => {
                let list = self.variable(*list);
                self.section.put("LBV", list);
                self.section.put("LAM", (*word as u8).to_string());
                self.store(*to);
            }
            Step::Extend(stack, values) => {
                self.load(*stack);
                self.library("AGROW");
                for (number, value) in values.iter().enumerate() {
                    self.store_at(u32::from(number > 0), *value);
                }
            }
            Step::Call {
                callee,
                inputs,
                outputs,
                on_failure,
            } => self.call(*callee, inputs, outputs, *on_failure),
            Step::External {
                label,
                inputs,
                on_failure,
            } => self.external(label, inputs, *on_failure),
            Step::Stop(label, inputs) => self.external(label, inputs, None),
            Step::Save(cells) => self.save(cells),
            Step::Restore(cells) => self.restore(cells),
            Step::Succeed => self.leave(self.writer.code[self.routine].can_fail),
            Step::Fail => self.leave(false),
        }
    }

    fn label(&mut self, name: String) {
        self.section.label(name);
        self.known = Known::default();
    }

    /// `list` is the letter that says which list of jumps this is in, or X.
    fn jump(&mut self, operation: &str, label: Label, list: char) {
        let name = self.writer.names.label(label);
        self.section.put(operation, format!("{name},0,X,{list}"));
    }

    /// The name of a variable that holds `value`.
    fn variable(&mut self, value: Value) -> String {
        match value {
            Value::At(place) => self.writer.names.place(place),
            Value::Constant(word) => {
                let Writer {
                    negatives, names, ..
                } = self.writer;
                let name = negatives.entry(word.signed());
                name.or_insert_with(|| names.constant(word.signed()))
                    .clone()
            }
        }
    }

    /// Writes whichever of two statements suits `value`: one takes a number, and one a variable.
    fn apply(&mut self, with_number: &str, with_variable: &str, value: Value, flag: &str) {
        match value.as_number() {
            Some(number @ 0..) => self.section.put(with_number, number.to_string()),
            _ => {
                let name = self.variable(value);
                self.section.put(with_variable, name + flag);
            }
        }
    }

    fn load(&mut self, value: Value) {
        match self.known.stored.take() {
            Some((place, line, words)) if value == place.into() && words == self.section.words => {
                // The store is told to preserve A.
                let (text, _) = &mut self.section.lines[line];
                text.replace_range(text.len() - 1.., "P");
            }
            _ => self.apply("LAL", "LAV", value, ",X"),
        }
    }

    fn store(&mut self, place: Place) {
        self.section
            .put("STV", self.writer.names.place(place) + ",X");
        self.changed(place);
        self.known.stored = Some((place, self.section.lines.len() - 1, self.section.words));
    }

    fn changed(&mut self, place: Place) {
        self.known.at = self.known.at.filter(|at| at.subscript != place.into());
    }

    fn copy(&mut self, from: Value, to: Place) {
        if from != to.into() {
            self.load(from);
            self.store(to);
        }
    }

    /// Loads `value` into one of the run-time system's variables.
    fn pass(&mut self, value: Value, variable: &str) {
        self.load(value);
        self.section.put("STV", format!("{variable},X"));
    }

    fn compute(&mut self, operation: Operation, a: Value, b: Value, to: Place) {
        let is_held = |value| {
            self.known
                .stored
                .is_some_and(|(place, ..)| value == place.into())
        };
        let swaps = operation != Operation::Minus && (a.as_number().is_some() || is_held(b));
        let (a, b) = if swaps { (b, a) } else { (a, b) };
        match (operation, b.as_number()) {
            (Operation::Plus, Some(1)) if a == to.into() => {
                self.section.put("BUMP", self.writer.names.place(to) + ",1");
                return self.changed(to);
            }
            (Operation::Times, None | Some(..0)) => {
                self.external("ATIMES", &[a, b], None);
                return self.copy(Place::Output(0).into(), to);
            }
            _ => self.load(a),
        }
        match operation {
            Operation::Plus => self.apply("AAL", "AAV", b, ""),
            Operation::Minus => self.subtract(b),
            Operation::Times => self.apply("MULTL", "", b, ""),
            Operation::And => self.apply("ANDL", "ANDV", b, ""),
        }
        self.store(to);
    }

    fn subtract(&mut self, value: Value) {
        match value.as_number() {
            Some(number @ ..0) if number > MIN_INT => {
                self.section.put("AAL", (-number).to_string())
            }
            _ => self.apply("SAL", "SAV", value, ""),
        }
        // Pass two may have to put the sign right.
        self.section.words += usize::from(value.as_number().is_none());
    }

    /// LOWL's own ordering is wrong if the difference overflows, which it cannot once the left is
    /// known not to be negative, and the right is a constant that is not.
    fn branch(&mut self, relation: Relation, a: Value, b: Value, label: Label) {
        let jump = match relation {
            Relation::Equal => "GOEQ",
            Relation::Unequal => "GONE",
            Relation::Less => "GOLT",
            Relation::NotLess => "GOGE",
        };
        match (relation, a, b.as_number()) {
            (Relation::Equal | Relation::Unequal, ..) | (_, _, Some(0)) => {
                self.load(a);
                self.apply("CAL", "CAV", b, ",X");
                self.jump(jump, label, 'X');
            }
            (_, Value::At(left), Some(bound @ 1..)) => {
                let onward = (relation == Relation::NotLess).then(|| self.writer.names.make("l"));
                let negative = onward
                    .clone()
                    .unwrap_or_else(|| self.writer.names.label(label));
                self.load(a);
                self.section.put("CAL", "0");
                self.section.put("GOLT", format!("{negative},0,X,X"));
                self.section
                    .put("LAV", self.writer.names.place(left) + ",R");
                self.section.put("CAL", bound.to_string());
                self.jump(jump, label, 'X');
                onward.into_iter().for_each(|name| self.section.label(name));
            }
            _ => {
                self.pass(a, "ALEFT");
                self.load(b);
                self.writer.needs.insert("ALESS".into());
                self.section.put("GOSUB", "ALESS,X");
                let onward = (relation == Relation::Less).then(|| self.writer.names.make("l"));
                if let Some(onward) = &onward {
                    self.section.put("GO", format!("{onward},0,X,C"));
                }
                self.jump("GO", label, 'C');
                onward.into_iter().for_each(|name| self.section.label(name));
            }
        }
    }

    fn switch(&mut self, value: Value, first: Word, targets: &[Label], otherwise: Label) {
        self.load(value);
        self.subtract(Value::Constant(first));
        self.section.put("STV", "ALEFT,P");
        self.section.put("CAL", "0");
        self.jump("GOLT", otherwise, 'X');
        self.section.put("LAV", "ALEFT,R");
        self.section.put("CAL", targets.len().to_string());
        self.jump("GOGE", otherwise, 'X');
        self.section.put("GOADD", "ALEFT");
        for &target in targets {
            self.jump("GO", target, 'T');
        }
    }

    /// Points AT into the block that holds `location`, and says how far beyond AT that lies.
    fn find(&mut self, location: Location) -> u32 {
        let is_near = |at: &Location| {
            (at.list, at.subscript) == (location.list, location.subscript)
                && at.offset <= location.offset
        };
        if let Some(at) = self.known.at.filter(is_near) {
            return location.offset - at.offset;
        }
        if self.known.list != Some(location.list) {
            self.pass(location.list, "ALIST");
        }
        self.load(location.subscript);
        self.library("AFIND");
        self.known.list = Some(location.list);
        self.known.at = Some(Location {
            offset: 0,
            ..location
        });
        location.offset
    }

    /// Moves AT on by `distance`, and stores `value` there.
    fn store_at(&mut self, distance: u32, value: Value) {
        if distance > 0 {
            self.section.put("BUMP", format!("AT,{distance}"));
        }
        self.load(value);
        self.section.put("STI", "AT,X");
    }

    fn library(&mut self, label: &str) {
        self.writer.needs.insert(label.to_owned());
        self.section.put("GOSUB", format!("{label},X"));
        self.known = Known::default();
    }

    fn external(&mut self, label: &str, inputs: &[Value], on_failure: Option<Label>) {
        for (number, value) in inputs.iter().enumerate() {
            self.pass(*value, &input(number));
        }
        self.library(label);
        on_failure
            .into_iter()
            .for_each(|failed| self.jump("GO", failed, 'C'));
    }

    /// Puts in `variable` the address of a label in a user's module.
    fn address_of(&mut self, label: &str, variable: &str) {
        let label = label.to_ascii_uppercase();
        self.point_at(&label, "STEP");
        self.writer.needs.insert(label);
        self.section.put("STV", format!("{variable},X"));
    }

    /// Loads an address that LAA cannot, from a table item made by the statement `operation`.
    fn point_at(&mut self, name: &str, operation: &str) {
        let item = self.writer.names.make("addr");
        self.writer.addresses.span = self.section.span;
        self.writer.addresses.label(item.clone());
        self.writer.addresses.put(operation, name);
        self.section.put("LAA", format!("{item},C"));
        self.section.put("STV", "AT,X");
        self.section.put("LAI", "AT,X");
    }

    fn call(&mut self, id: RoutineId, inputs: &[Value], outputs: &[Place], failed: Option<Label>) {
        let (callee, name) = (&self.writer.code[id], self.writer.names.routine(id));
        for (&value, &formal) in inputs.iter().zip(&callee.inputs) {
            self.copy(value, Place::Cell(formal));
        }
        if callee.is_recursive {
            self.library("ACALL");
            self.section.put("GO", format!("{name},0,X,C"));
        } else {
            self.section.put("GOSUB", format!("{name},0"));
            self.known = Known::default();
        }
        failed
            .into_iter()
            .for_each(|failed| self.jump("GO", failed, 'C'));
        for (&formal, &to) in callee.outputs.iter().zip(outputs) {
            self.copy(Place::Cell(formal).into(), to);
        }
    }

    /// Returns to the word after the call, or else the one after that.
    fn leave(&mut self, skips: bool) {
        match self.writer.code[self.routine].is_recursive {
            true => self.library(if skips { "ASKIP" } else { "ABACK" }),
            false => {
                let name = self.writer.names.routine(self.routine);
                self.section
                    .put("EXIT", format!("{},{name}", 1 + usize::from(skips)));
            }
        }
    }

    fn save(&mut self, cells: &[Cell]) {
        for &cell in cells {
            self.load(Place::Cell(cell).into());
            self.section.put("STI", "FFPT,X");
            self.section.put("BUMP", "FFPT,1");
        }
    }

    fn restore(&mut self, cells: &[Cell]) {
        self.section.put("LAV", "FFPT,X");
        self.section.put("SAL", cells.len().to_string());
        self.section.put("STV", "FFPT,X");
        for (number, &cell) in cells.iter().enumerate() {
            self.section.put("LBV", "FFPT");
            self.section.put("LAM", number.to_string());
            self.store(Place::Cell(cell));
        }
    }
}

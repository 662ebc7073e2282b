//! A program's variables, records and tables, as `sir/aleph/layout.sir` and `start.sir` describe
//! them; and putting the whole text together.

use super::Translation;
use super::code::{ListWord, Place, RoutineId, Step};
use super::names::{input, output};
use super::text::{Section, Writer};
use crate::compilers::aleph::program::{
    AffixKind, Device, ExternalConstantId, FileId, FileKind, ListId, ListKind, Program, VariableId,
    Zone,
};
use crate::compilers::aleph::standard::{MAX_INT, MIN_INT};
use crate::word::Word;

pub(crate) const LIST_RECORD_WORDS: usize = 10;

/// The variables that every LOWL program has, and those that the run-time system adds.
const FIXED_VARIABLES: [&str; 8] = [
    "FFPT", "LFPT", "SRCPT", "DSTPT", "PARNM", "ALIST", "AT", "ALEFT",
];
/// The most inputs, and the most outputs, that a standard external has.
const STANDARD_AFFIXES: usize = 4;

/// The number by which a running program knows a device or a named tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TapeNumber(pub u32);

pub(crate) const READER_TAPE: TapeNumber = TapeNumber(1);
pub(crate) const PUNCH_TAPE: TapeNumber = TapeNumber(2);

/// The named tapes follow the devices, in the order declared.
pub(crate) fn tape_number(program: &Program, device: &Device) -> TapeNumber {
    match device {
        Device::Teleprinter => TapeNumber(0),
        Device::Reader => READER_TAPE,
        Device::Punch => PUNCH_TAPE,
        Device::Tape(_) => {
            let named = program
                .files
                .iter()
                .filter(|f| matches!(f.device, Device::Tape(_)));
            let before = named.take_while(|file| file.device != *device).count();
            TapeNumber(PUNCH_TAPE.0 + 1 + before as u32)
        }
    }
}

/// The lowest and highest values in a zone.
pub(super) fn bounds(program: &Program, zone: Zone) -> (i32, i32) {
    match zone {
        Zone::Range { low, high } => (low.signed(), high.signed()),
        Zone::List(id) => {
            let space = program[id].space;
            (
                space.first.signed(),
                space.first.signed() + space.size as i32 - 1,
            )
        }
    }
}

/// The first value of a variable.
enum First {
    Number(i32),
    AddressOf(String),
}

use First::{AddressOf, Number};

struct Data<'a> {
    writer: Writer<'a>,
    /// The variables that have first values, and those values in the same order.
    variables: Section,
    image: Section,
    first_variable: Option<String>,
    /// The tables that may lie anywhere.
    tables: Vec<Section>,
}

/// Adds the data to the program's `instructions` and threaded `routines`.
pub(super) fn finish(
    writer: Writer,
    instructions: Section,
    routines: Vec<Section>,
    lower_room: usize,
) -> Translation {
    let mut data = Data {
        writer,
        variables: Section::default(),
        image: Section::default(),
        first_variable: None,
        tables: Vec::new(),
    };
    data.globals();
    data.constants();
    data.tables.extend(routines);
    data.into_translation(instructions, lower_room)
}

impl Data<'_> {
    fn variable(&mut self, name: String, first: First) {
        self.variables.put("DCL", &name);
        self.first_variable.get_or_insert(name);
        match first {
            Number(number) => self.image.put("CON", number.to_string()),
            AddressOf(name) => self.image.put("ADDRS", name),
        }
    }

    fn heading(&mut self, text: &str) {
        self.variables.heading(text);
        self.image.comment(text);
    }

    /// A word of a record that only the run-time system refers to.
    fn field(&mut self, tag: &str, first: First) {
        let name = self.writer.names.make(tag);
        self.variable(name, first);
    }

    /// A table of numbers, and its address.
    fn table(&mut self, tag: &str, about: &str, numbers: impl IntoIterator<Item = i32>) -> First {
        let (name, mut table) = (self.writer.names.make(tag), Section::default());
        table.heading(about);
        table.label(name.clone());
        numbers
            .into_iter()
            .for_each(|n| table.put("CON", n.to_string()));
        if table.words == 0 {
            return Number(0);
        }
        self.tables.push(table);
        AddressOf(name)
    }

    fn globals(&mut self) {
        let program = self.writer.program;
        self.image.heading("The first values of the variables.");
        self.image.label("AIMAGE".into());
        if !program.variables.is_empty() {
            self.heading("Global variables.");
        }
        for (id, variable) in (0..).map(VariableId).zip(&program.variables) {
            let name = self.writer.names.place(Place::Variable(id));
            self.variable(name, Number(variable.initial.signed()));
        }
        (0..program.lists.len()).for_each(|id| self.list(ListId(id)));
        (0..program.files.len()).for_each(|id| self.file(FileId(id)));
        self.heading("The tapes in the reader and the punch, and the charfiles that are ready.");
        for (name, tape) in [("AREADR", READER_TAPE), ("APUNCH", PUNCH_TAPE)] {
            self.variable(name.into(), Number(tape.0 as i32));
        }
        self.variable("AINFIL".into(), Number(0));
        self.variable("AOUTFL".into(), Number(0));
        if !self.writer.negatives.is_empty() {
            self.heading("Negative constants.");
        }
        for (value, name) in self.writer.negatives.clone() {
            self.variable(name, Number(value));
        }
    }

    fn list(&mut self, id: ListId) {
        let list = &self.writer.program[id];
        let tag = &list.tag.text;
        self.heading(&format!("The record of the list {tag}."));
        let (first, end) = bounds(self.writer.program, Zone::List(id));
        let (calibre, max) = (list.calibre as i32, first + list.filling.len() as i32 - 1);
        let words = list.filling.iter().map(|word| word.signed());
        let filling = self.table("fill", &format!("The filling of {tag}."), words);
        let [own, min_name, max_name, calibre_name] = [
            ListWord::Own,
            ListWord::Min,
            ListWord::Max,
            ListWord::Calibre,
        ]
        .map(|word| self.writer.names.place(Place::List(id, word)));
        self.variable(own.clone(), AddressOf(own));
        let min = Word::wrapping(first + calibre - 1);
        self.variable(min_name, Number(min.signed()));
        self.variable(max_name, Number(max));
        self.variable(calibre_name, Number(calibre));
        self.field("top", Number(0));
        self.field("floor", filling);
        self.field("end", Number(end));
        self.field("roof", Number(0));
        self.field(
            "mark",
            Number(if list.kind == ListKind::Stack { max } else { 0 }),
        );
        self.field("new", Number(0));
    }

    fn file(&mut self, id: FileId) {
        let (program, own) = (
            self.writer.program,
            self.writer.names.place(Place::File(id)),
        );
        let file = &program[id];
        self.heading(&format!("The record of the file {}.", file.tag.text));
        let is_datafile = file.kind == FileKind::Datafile;
        let is_readable = match file.device {
            Device::Punch => false,
            Device::Teleprinter => file.prefilled,
            Device::Reader | Device::Tape(_) => true,
        };
        let mut zones = Vec::new();
        let mut lists = 0;
        for &zone in file.area.iter().flatten() {
            let is_list = matches!(zone, Zone::List(_));
            lists += i32::from(is_list);
            let (low, high) = bounds(program, zone);
            zones.extend([if is_list { lists } else { 0 }, low, high]);
        }
        if is_datafile && file.area.is_none() {
            zones.extend([0, MIN_INT, MAX_INT]);
        }
        zones.extend((!zones.is_empty()).then_some(-1));
        let area = self.table("zones", &format!("The area of {}.", file.tag.text), zones);
        self.variable(own.clone(), AddressOf(own));
        self.field("kind", Number(is_datafile.into()));
        self.field("tape", Number(tape_number(program, &file.device).0 as i32));
        self.field("reads", Number(is_readable.into()));
        self.field("state", Number(0));
        self.field("ahead", Number(-1));
        self.field("area", area);
    }

    fn constants(&mut self) {
        let mut table = Section::default();
        table.heading("The constants of the threaded code.");
        for (value, name) in &self.writer.constants {
            table.label(name.clone());
            table.put("CON", value.to_string());
        }
        self.tables.extend((table.words > 0).then_some(table));
    }

    /// The variables that have no first values.
    fn other_variables(&self) -> Section {
        let Writer {
            program,
            code,
            names,
            ..
        } = &self.writer;
        let mut section = Section::default();
        section.heading("The variables of the run-time system, and temporaries.");
        let formals = program.external_rules.iter().map(|rule| &rule.formals);
        let most = |counts: fn(&AffixKind) -> bool| {
            let each = formals
                .clone()
                .map(|formals| formals.iter().filter(|kind| counts(kind)).count());
            each.fold(STANDARD_AFFIXES, usize::max)
        };
        let inputs = (0..most(|kind| *kind != AffixKind::Out)).map(input);
        let outputs =
            (0..most(|kind| matches!(kind, AffixKind::Out | AffixKind::InOut))).map(output);
        let externals = (0..program.external_constants.len()).map(ExternalConstantId);
        let places = externals
            .map(Place::ExternalConstant)
            .chain((0..code.temporaries).map(Place::Temporary));
        let fixed = FIXED_VARIABLES.map(String::from).into_iter();
        for name in fixed
            .chain(inputs)
            .chain(outputs)
            .chain(places.map(|p| names.place(p)))
        {
            section.put("DCL", name);
        }
        for (id, routine) in (0..).map(RoutineId).zip(&code.routines) {
            if self.writer.is_direct(id) && !routine.cells.is_empty() {
                section.comment(&format!("The formals and locals of {}.", names.routine(id)));
                for &cell in &routine.cells {
                    section.put("DCL", names.place(Place::Cell(cell)));
                }
            }
        }
        section
    }

    /// The plan, in which `end` is the place after the upper store's tables.
    fn plan(&self, end: &str) -> Section {
        let Writer {
            program,
            code,
            names,
            ..
        } = &self.writer;
        let saved = code.steps().map(|step| match step {
            Step::Save(cells) => cells.len(),
            _ => 0,
        });
        // With the cells go a link, and in threaded code the place of the step that saved them.
        let slack = saved.max().unwrap_or(0) + 2;
        let first_variable = self.first_variable.as_deref().unwrap_or_default();
        let first_list = names.place(Place::List(ListId::NIL_TABLE, ListWord::Own));
        let mut plan = Section::default();
        plan.heading("The plan, from which the run-time system starts the program.");
        plan.label("APLAN".into());
        plan.put(
            "ADDRS",
            format!("AIMAGE,{first_variable},{}", self.image.words),
        );
        plan.put(
            "ADDRS",
            format!("{first_list},{},{slack},{end}", program.lists.len()),
        );
        plan
    }

    fn into_translation(mut self, instructions: Section, lower_room: usize) -> Translation {
        let others = self.other_variables();
        let addresses = std::mem::take(&mut self.writer.addresses);
        let fixed = [
            &others,
            &self.variables,
            &self.plan("0"),
            &self.image,
            &addresses,
            &instructions,
        ];
        let mut lower_words =
            instructions.literals.len() + fixed.iter().map(|s| s.words).sum::<usize>();
        let (mut lower, mut upper) = (Section::default(), Section::default());
        for table in std::mem::take(&mut self.tables) {
            if lower_words + table.words <= lower_room {
                lower_words += table.words;
                lower.append(table);
            } else {
                upper.append(table);
            }
        }
        let upper_words = upper.words + usize::from(upper.words > 0);
        let plan = self.plan(if upper_words > 0 { "AFINIS" } else { "0" });

        let mut all = Section::default();
        all.put("PRGST", "'ALEPH'");
        if let Some(title) = &self.writer.program.title {
            all.comment(title);
        }
        all.comment("Compiled from ALEPH. Each line of the source is quoted before its code.");
        for section in [others, self.variables, plan, self.image, addresses, lower] {
            all.append(section);
        }
        if upper_words > 0 {
            all.heading("These tables lie in the upper store.");
            all.put("UPPER", "");
            all.append(upper);
            all.label("AFINIS".into());
            all.put("CON", "0");
            all.put("LOWER", "");
        }
        all.append(instructions);
        all.put("PRGEN", "");

        let code = self.writer.code;
        let entries = self.writer.entries.into_iter();
        let (lines, spans): (Vec<String>, _) = all.lines.into_iter().unzip();
        Translation {
            text: lines.join("\n") + "\n",
            spans,
            entries: entries
                .filter_map(|(id, name)| Some((code[id].rule?, name)))
                .collect(),
            variables: self.writer.names.variables(self.writer.program, code),
            needs: self.writer.needs,
            lower_words,
            upper_words,
        }
    }
}

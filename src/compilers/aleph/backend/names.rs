//! LOWL names for the things of a program.
//!
//! A name has six characters at most. Each is the start of a tag and then a number, so that none
//! is like another, or like a name of the run-time system.

use std::collections::{BTreeMap, BTreeSet};

use super::Variable;
use super::code::{Code, Label, Place, RoutineId};
use crate::compilers::aleph::program::{ListKind, Program, Tag};

const NAME_LENGTH: usize = 6;

/// What the run-time system and the translator put before a number in names of their own.
const RESERVED_STEMS: [&str; 7] = ["IN", "OUT", "QH", "LEVEL", "ACALL", "AEXT", "AON"];

pub(super) struct Names {
    maker: Maker,
    cells: Vec<String>,
    variables: Vec<String>,
    temporaries: Vec<String>,
    external_constants: Vec<String>,
    /// The first four words of each list's record.
    lists: Vec<[String; 4]>,
    files: Vec<String>,
    routines: Vec<String>,
    labels: BTreeMap<Label, String>,
}

impl Names {
    pub fn new(program: &Program, code: &Code) -> Names {
        let mut maker = Maker {
            taken: externals(program)
                .map(|(_, label)| label.to_ascii_uppercase())
                .collect(),
            last: BTreeMap::new(),
        };
        let tags = code
            .routines
            .iter()
            .map(|routine| routine.rule.map_or("root", |id| &program[id].tag.text));
        Names {
            routines: tags.map(|tag| maker.make(tag)).collect(),
            variables: program
                .variables
                .iter()
                .map(|v| maker.make(&v.tag.text))
                .collect(),
            lists: (program.lists.iter())
                .map(|list| [&list.tag.text, "min", "max", "cal"].map(|tag| maker.make(tag)))
                .collect(),
            files: program
                .files
                .iter()
                .map(|f| maker.make(&f.tag.text))
                .collect(),
            external_constants: (program.external_constants.iter())
                .map(|word| maker.make(&word.tag.text))
                .collect(),
            temporaries: (0..code.temporaries).map(|_| maker.make("temp")).collect(),
            cells: code.cells.iter().map(|tag| maker.make(tag)).collect(),
            labels: BTreeMap::new(),
            maker,
        }
    }

    pub fn place(&self, place: Place) -> String {
        match place {
            Place::Cell(cell) => &self.cells[cell.0],
            Place::Variable(id) => &self.variables[id.0],
            Place::Temporary(number) => &self.temporaries[number],
            Place::Output(number) => return output(number),
            Place::ExternalConstant(id) => &self.external_constants[id.0],
            Place::List(id, word) => &self.lists[id.0][word as usize],
            Place::File(id) => &self.files[id.0],
        }
        .clone()
    }

    /// The affixes of each rule, and then the global variables.
    pub fn variables(&self, program: &Program, code: &Code) -> Vec<Variable> {
        let variable = |rule: Option<&str>, tag: &str, name: &String| Variable {
            rule: rule.map(|rule| rule.replace(' ', "")),
            tag: tag.replace(' ', ""),
            name: name.clone(),
        };
        let mut all = Vec::new();
        for routine in &code.routines {
            let Some(rule) = routine.rule else { continue };
            all.extend(routine.cells.iter().map(|cell| {
                let rule = Some(program[rule].tag.text.as_str());
                variable(rule, &code.cells[cell.0], &self.cells[cell.0])
            }));
        }
        let globals = program.variables.iter().zip(&self.variables);
        all.extend(globals.map(|(global, name)| variable(None, &global.tag.text, name)));
        all
    }

    pub fn routine(&self, id: RoutineId) -> String {
        self.routines[id.0].clone()
    }

    pub fn label(&mut self, label: Label) -> String {
        let maker = &mut self.maker;
        self.labels
            .entry(label)
            .or_insert_with(|| maker.make("l"))
            .clone()
    }

    /// A new name, as like `tag` as it can be.
    pub fn make(&mut self, tag: &str) -> String {
        self.maker.make(tag)
    }

    /// A new name for a word that holds a constant, such as K12, or M12 for its negative.
    pub fn constant(&mut self, value: i32) -> String {
        let letter = if value < 0 { 'M' } else { 'K' };
        let name = format!("{letter}{}", value.unsigned_abs());
        match name.len() <= NAME_LENGTH && self.maker.taken.insert(name.clone()) {
            true => name,
            false => self.make("const"),
        }
    }
}

/// The tag and the label of each rule, constant and table that is declared to be in a SIR module.
pub(crate) fn externals(program: &Program) -> impl Iterator<Item = (&Tag, &String)> {
    let rules = program
        .external_rules
        .iter()
        .map(|rule| (&rule.tag, &rule.label));
    let constants = program
        .external_constants
        .iter()
        .map(|word| (&word.tag, &word.label));
    let tables = program.lists.iter().filter_map(|list| match &list.kind {
        ListKind::External { label } => Some((&list.tag, label)),
        _ => None,
    });
    rules.chain(constants).chain(tables)
}

/// The variable for an external's input of this number, counted from 0.
pub(super) fn input(number: usize) -> String {
    format!("IN{}", number + 1)
}

pub(super) fn output(number: usize) -> String {
    format!("OUT{}", number + 1)
}

struct Maker {
    taken: BTreeSet<String>,
    /// The last number put after each stem.
    last: BTreeMap<String, usize>,
}

impl Maker {
    fn make(&mut self, tag: &str) -> String {
        let letters = tag.chars().filter(char::is_ascii_alphabetic);
        let mut stem = letters
            .take(NAME_LENGTH - 1)
            .collect::<String>()
            .to_ascii_uppercase();
        loop {
            // K and M are kept for constants.
            if RESERVED_STEMS.contains(&stem.as_str()) || ["K", "M", ""].contains(&stem.as_str()) {
                stem = format!("X{}", &stem[..stem.len().min(NAME_LENGTH - 2)]);
            }
            let number = self.last.entry(stem.clone()).or_default();
            let name = format!("{stem}{}", *number + 1);
            if name.len() > NAME_LENGTH && stem.len() > 1 {
                stem.pop();
                // What is left may be reserved, and lengthening it again would lead back here.
                if stem.len() < 3 {
                    stem = "V".into();
                }
                continue;
            }
            *number += 1;
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

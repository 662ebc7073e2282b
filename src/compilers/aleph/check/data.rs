//! Global variables, lists and files (4).

use std::collections::HashMap;

use super::constants::Constants;
use super::counted;
use super::globals::ListDeclaration;
use super::scope::Scope;
use crate::compilers::aleph::faults::Faults;
use crate::compilers::aleph::program::{Device, File, FileKind, List, ListId, Variable, Zone};
use crate::compilers::aleph::standard::MAX_CHAR;
use crate::compilers::aleph::string;
use crate::compilers::aleph::syntax::{self, Contents, Expression, Name};
use crate::word::Word;

pub(super) struct DataChecker<'a> {
    pub scope: Scope<'a>,
    pub constants: &'a Constants<'a>,
    pub faults: &'a mut Faults,
}

impl DataChecker<'_> {
    fn value(&mut self, expression: &Expression) -> Word {
        self.constants
            .value(expression, &self.scope, self.faults)
            .unwrap_or_default()
    }

    pub fn variables(&mut self) -> Vec<Variable> {
        let declared = self.scope.globals.variables.iter();
        declared
            .map(|(name, value)| Variable {
                tag: name.tag.clone(),
                initial: self.value(value),
            })
            .collect()
    }

    pub fn lists(&mut self) -> Vec<List> {
        let declared = self.scope.globals.lists.iter().enumerate();
        declared
            .map(|(number, list)| self.list(ListId(number), list))
            .collect()
    }

    fn list(&mut self, id: ListId, ListDeclaration { name, list, .. }: &ListDeclaration) -> List {
        let calibre = list.fields.len();
        let mut words = Vec::new();
        for filling in &list.fillings {
            let fault = match &filling.contents {
                Contents::Block(values) => {
                    words.extend(values.iter().map(|value| self.value(value)));
                    (values.len() != calibre)
                        .then(|| format!("this filling has {}", counted(values.len(), "value")))
                }
                Contents::String(text) => {
                    words.extend(string::pack(text));
                    (calibre != 1).then(|| "a string needs a list with one field".to_owned())
                }
            };
            if let Some(fault) = fault {
                self.faults.error(
                    filling.span,
                    format!("{fault}, but {name} has {}", counted(calibre, "field")),
                );
            }
        }
        List {
            tag: name.tag.clone(),
            kind: list.kind.clone(),
            calibre: calibre as u32,
            space: self.constants.space(id),
            filling: words,
        }
    }

    pub fn files(&mut self) -> Vec<File> {
        let mut users: HashMap<Device, &Name> = HashMap::new();
        let mut files = Vec::new();
        for &(name, file) in &self.scope.globals.files {
            let device = Device::named(&file.string);
            let string = &file.string;
            let fault = match (&device, users.insert(device.clone(), name)) {
                (Device::Tape(_), Some(other)) => {
                    Some(format!("{other} already names the tape \"{string}\""))
                }
                (Device::Tape(_), None) => None,
                _ if file.kind == FileKind::Datafile => Some(format!(
                    "\"{string}\" is reserved for charfiles; a datafile is a tape with some other name"
                )),
                (Device::Reader, Some(other)) => Some(format!(
                    "{other} is already the reader, and there is only one"
                )),
                _ => None,
            };
            if let Some(message) = fault {
                self.faults.error(file.string_span, message);
            }
            let zones = |area: &Vec<syntax::Zone>| {
                area.iter()
                    .filter_map(|zone| self.zone(zone, file.kind))
                    .collect()
            };
            files.push(File {
                tag: name.tag.clone(),
                kind: file.kind,
                area: file.area.as_ref().map(zones),
                device,
                prefilled: file.prefilled,
                kept: file.kept,
            });
        }
        files
    }

    fn zone(&mut self, written: &syntax::Zone, kind: FileKind) -> Option<Zone> {
        let zone = self.constants.zone(written, &self.scope, self.faults)?;
        let bounds = match written {
            _ if kind == FileKind::Datafile => [None, None],
            syntax::Zone::Single(value) => [Some(value), None],
            syntax::Zone::Range(low, high) => [low.as_ref(), high.as_ref()],
        };
        for bound in bounds.into_iter().flatten() {
            let found = match zone {
                Zone::List(_) => "a list".to_owned(),
                Zone::Range { .. } => match self.value(bound).signed() {
                    0..=MAX_CHAR => continue,
                    value => value.to_string(),
                },
            };
            let message = format!(
                "a charfile's area can hold only characters, 0 to {MAX_CHAR}, and this is {found}"
            );
            self.faults.error(bound.span, message);
        }
        Some(zone)
    }
}

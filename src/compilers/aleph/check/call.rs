//! Calls, and the matching of actuals to formals (3.5).

use super::counted;
use super::globals::Global;
use super::operand::Use;
use super::rule::{RuleChecker, simple_member};
use super::scope::Meaning;
use crate::compilers::aleph::program::{
    Actual, AffixKind, Callee, Destination, FileKind, FileRef, ListRef, Member, MemberKind, Typer,
};
use crate::compilers::aleph::syntax::{self, Call, Name, OperandKind, Plain};

impl RuleChecker<'_> {
    pub(super) fn call(&mut self, call: &Call) -> Member {
        let Some(callee) = self.callee(&call.rule) else {
            self.is_uncertain = true;
            self.unmatched(call);
            return simple_member(call.span, MemberKind::Success, Typer::Function);
        };
        if let Callee::Rule(id) = callee {
            self.called.push(id);
        }
        let signature = self.scope.globals.signature(callee);
        let actuals = match signature.formals.len() == call.actuals.len() {
            true => self.actuals(call, callee, signature.formals),
            false => {
                let (wanted, given) = (
                    counted(signature.formals.len(), "affix"),
                    call.actuals.len(),
                );
                self.faults.error(
                    call.span,
                    format!("{} takes {wanted}, but is given {given}", call.rule),
                );
                self.unmatched(call);
                Vec::new()
            }
        };
        simple_member(
            call.span,
            MemberKind::Call { callee, actuals },
            signature.typer,
        )
    }

    fn callee(&mut self, name: &Name) -> Option<Callee> {
        match self.scope.resolve(name, self.faults)? {
            Meaning::Global(Global::Rule(callee)) => Some(callee),
            other => self
                .scope
                .misuse(name, other, "but only a rule can be called", self.faults),
        }
    }

    /// Checks what it can of actuals whose formals are not known. Any of them may be a result.
    fn unmatched(&mut self, call: &Call) {
        for actual in &call.actuals {
            match &actual.kind {
                OperandKind::Plain(Plain::Name(name)) => {
                    if let Some(Meaning::Affix(id, _)) = self.scope.resolve(name, self.faults) {
                        self.assign(&Destination::Affix(id));
                    }
                }
                OperandKind::Dummy => {}
                _ => drop(self.operand(actual, Use::Unread)),
            }
        }
    }

    /// All that is copied in is checked before anything that is copied back.
    fn actuals(&mut self, call: &Call, callee: Callee, formals: &[AffixKind]) -> Vec<Actual> {
        let mut actuals: Vec<Actual> = (call.actuals.iter().zip(formals))
            .map(|(written, &formal)| {
                self.actual(written, formal, &call.rule, callee)
                    .unwrap_or(Actual::Unused)
            })
            .collect();
        for ((actual, written), formal) in actuals.iter_mut().zip(&call.actuals).zip(formals) {
            match actual {
                Actual::InOut(destination) => self.assign(destination),
                _ if *formal == AffixKind::Out => *actual = Actual::Out(self.destination(written)),
                _ => {}
            }
        }
        actuals
    }

    fn actual(
        &mut self,
        written: &syntax::Operand,
        formal: AffixKind,
        rule: &Name,
        callee: Callee,
    ) -> Option<Actual> {
        let is_dummy = matches!(written.kind, OperandKind::Dummy);
        match formal {
            AffixKind::Out => None,
            AffixKind::Local if is_dummy => Some(Actual::Unused),
            AffixKind::Local => self.operand(written, Use::Unread).map(|_| Actual::Unused),
            AffixKind::InOut if !is_dummy => {
                let destination = self.variable(written)?;
                if let Destination::Affix(id) = destination {
                    self.read(id, written.span);
                }
                Some(Actual::InOut(destination))
            }
            AffixKind::In | AffixKind::InOut => self.operand(written, Use::Read).map(Actual::In),
            AffixKind::Table { calibre } => {
                let name = self.tag(written, rule, "a table or stack")?;
                let list = self.scope.list(name, self.faults)?;
                self.list_actual(list, name, calibre, rule)
            }
            AffixKind::Stack { calibre } => {
                let name = self.tag(written, rule, "a stack")?;
                let list = self.scope.stack(
                    name,
                    &format!("but {rule} needs a stack here"),
                    self.faults,
                )?;
                self.list_actual(list, name, calibre, rule)
            }
            AffixKind::File => {
                let name = self.tag(written, rule, "a file")?;
                self.file(name, rule, callee).map(Actual::File)
            }
        }
    }

    /// The actual for a list or file, which must be a bare tag.
    fn tag<'w>(
        &mut self,
        written: &'w syntax::Operand,
        rule: &Name,
        wanted: &str,
    ) -> Option<&'w Name> {
        let OperandKind::Plain(Plain::Name(name)) = &written.kind else {
            self.faults.error(
                written.span,
                format!("{rule} needs the tag of {wanted} here"),
            );
            return None;
        };
        Some(name)
    }

    fn list_actual(
        &mut self,
        list: ListRef,
        name: &Name,
        calibre: Option<u32>,
        rule: &Name,
    ) -> Option<Actual> {
        let actual = self.scope.selectors(list).calibre();
        let Some(wanted) = calibre.filter(|_| calibre != actual) else {
            return Some(Actual::List(list));
        };
        let has = match actual {
            Some(fields) => format!("has {fields}"),
            None => "is written with (), and may have any number".to_owned(),
        };
        let wanted = counted(wanted as usize, "field");
        self.faults.error(
            name.span(),
            format!("{rule} needs a list with {wanted} here, but {name} {has}"),
        );
        None
    }

    fn file(&mut self, name: &Name, rule: &Name, callee: Callee) -> Option<FileRef> {
        let id = match self.scope.resolve(name, self.faults)? {
            Meaning::Global(Global::File(id)) => id,
            Meaning::Affix(id, AffixKind::File) => return Some(FileRef::Formal(id)),
            other => {
                return self.scope.misuse(
                    name,
                    other,
                    &format!("but {rule} needs a file here"),
                    self.faults,
                );
            }
        };
        let wanted = match callee {
            Callee::Standard(standard) => standard.file_kind(),
            _ => None,
        };
        let (kind, wanted) = match (self.scope.globals.files[id.0].1.kind, wanted) {
            (FileKind::Charfile, Some(FileKind::Datafile)) => ("charfile", "datafile"),
            (FileKind::Datafile, Some(FileKind::Charfile)) => ("datafile", "charfile"),
            _ => return Some(FileRef::Global(id)),
        };
        self.faults.error(
            name.span(),
            format!("{name} is a {kind}, but {rule} needs a {wanted}"),
        );
        None
    }
}

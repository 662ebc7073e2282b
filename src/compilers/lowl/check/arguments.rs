//! Each statement by itself: the number, kind and range of its arguments.

use super::names::{self, Kind, Names};
use crate::compilers::lowl::number::{self, LARGEST};
use crate::compilers::lowl::operation::{NAMED_CHARACTERS, Operation, Parameter};
use crate::compilers::lowl::reader::Text;
use crate::compilers::lowl::statement::{Faults, Field, Span, Statement};
use crate::compilers::spelling;

/// The largest number that an instruction's address field holds.
const LARGEST_OFFSET: i64 = 8191;

pub(super) fn check(text: &Text, names: &Names, faults: &mut Faults) {
    let mut position = 0;
    for statement in &text.statements {
        let mut checker = Checker {
            statement,
            position,
            names,
            has_gaps: text.has_gaps,
            faults,
        };
        checker.statement();
        position += usize::from(statement.operation != Operation::Nb);
    }
}

struct Checker<'a> {
    statement: &'a Statement,
    position: usize,
    names: &'a Names,
    has_gaps: bool,
    faults: &'a mut Faults,
}

/// Nothing, or what is wrong with an argument.
type Verdict = Result<(), String>;

impl Checker<'_> {
    fn statement(&mut self) {
        let operation = self.statement.operation;
        let (mut wanted, given) = (operation.parameters().to_vec(), &self.statement.arguments);
        if wanted.last() == Some(&Parameter::Addresses) {
            wanted.resize(given.len().max(1), Parameter::Addresses);
        }
        if wanted.len() != given.len() {
            let message = match wanted.len() {
                0 => format!("{} takes no arguments", operation.name()),
                1 => format!("write {}, with one argument", operation.usage()),
                n => format!("write {}, with {n} arguments", operation.usage()),
            };
            let span = self.statement.argument_span(wanted.len());
            return self.faults.add(span, message);
        }
        let mut sound = true;
        for (&parameter, field) in wanted.iter().zip(given) {
            if let Err(message) = self.argument(parameter, field) {
                self.faults.add(&field.span, message);
                sound = false;
            }
        }
        if let Some(Err((index, message))) = sound.then(|| self.agreement()) {
            self.faults
                .add(self.statement.argument_span(index), message);
        }
    }

    fn argument(&mut self, parameter: Parameter, field: &Field) -> Verdict {
        use Parameter::*;
        let text = field.text.as_str();
        match parameter {
            NewName => Ok(()),
            Remark | Text | Message | Character => self.string(parameter, field),
            _ if field.quoted => Err(format!(
                "a string is out of place here; write {}",
                self.statement.operation.usage()
            )),
            Variable => self.name(text, Kind::Variable),
            CodeLabel => self.name(text, Kind::Label),
            ItemLabel => self.name(text, Kind::Item),
            Place => match self.statement.argument(1) {
                "D" => self.name(text, Kind::Variable),
                "C" => self.name(text, Kind::Item),
                _ => Ok(()),
            },
            Subroutine if self.statement.routine_called().is_some() => self.routine(text),
            Subroutine => self.name(text, Kind::Subroutine),
            Number => self.number(text, 0, LARGEST),
            Signed => self.number(text, -LARGEST - 1, LARGEST),
            Addresses => match self.names.get(text).map(|found| found.kind) {
                None if number::decimal(text).is_some() => self.number(text, 0, LARGEST),
                Some(Kind::Variable | Kind::Subroutine) => Ok(()),
                _ => self.name(text, Kind::Item),
            },
            Offset => self.number(text, 0, LARGEST_OFFSET),
            DistanceOrX if text == "X" => Ok(()),
            Distance | DistanceOrX => match number::signed_decimal(text) {
                Some(_) => Ok(()),
                None => Err("a distance is due here; it is ignored, so write 0".into()),
            },
            NamedCharacter => one_of(text, NAMED_CHARACTERS),
            Flag(words) => one_of(text, words),
        }
    }

    /// The rules that tie one argument to another; a fault comes with the argument's index.
    fn agreement(&self) -> Result<(), (usize, String)> {
        let statement = self.statement;
        let value = |index| self.names.value(statement.argument(index));
        match statement.operation {
            Operation::Subr if value(2) == Some(0) => {
                Err((2, "a subroutine has at least one exit".into()))
            }
            Operation::Exit => match (value(0), self.names.exits(statement.argument(1))) {
                (Some(exit), Some(exits)) if exit == 0 || exit > exits as i64 => {
                    let name = statement.argument(1);
                    Err((0, format!("{name}'s exits are numbered from 1 to {exits}")))
                }
                _ => Ok(()),
            },
            Operation::Linkr | Operation::Linkb => (self.name("LINKPT", Kind::Variable))
                .map_err(|why| (1, format!("the return link is kept in LINKPT, but {why}"))),
            _ => Ok(()),
        }
    }

    fn name(&self, text: &str, wanted: Kind) -> Verdict {
        let what = wanted.description();
        let Some(found) = self.names.get(text) else {
            if let Some(message) = names::spelling_fault(text) {
                return Err(message);
            }
            if self.has_gaps {
                return Ok(());
            }
            let alike = self.names.iter().filter(|(_, found)| found.kind == wanted);
            let mut hint = spelling::hint(text, alike.map(|(name, _)| name));
            if hint.is_empty() && self.statement.operation == Operation::Gosub {
                hint = format!("; a run-time routine is called by GOSUB {text},X");
            }
            return Err(format!("{text} is not defined{hint}"));
        };
        if found.kind != wanted {
            let is = found.kind.description();
            return Err(format!("{text} is {is}, but {what} is due here"));
        }
        let declares = matches!(self.statement.operation, Operation::Equ | Operation::Ident);
        if declares && found.position >= self.position {
            return Err(format!("{text} must be declared before this line"));
        }
        Ok(())
    }

    fn routine(&self, text: &str) -> Verdict {
        match self.names.get(text).map(|found| found.kind) {
            Some(Kind::Subroutine) => Err(format!(
                "X marks a run-time routine, but {text} is the program's own: write GOSUB {text},0"
            )),
            Some(kind) => Err(format!("{text} is {}, not a routine", kind.description())),
            None if names::is_reserved(text) => Err(format!("only the translator may call {text}")),
            None => names::spelling_fault(text).map_or(Ok(()), Err),
        }
    }

    fn number(&self, text: &str, least: i64, most: i64) -> Verdict {
        let is_name = names::spelling_fault(text).is_none();
        if is_name {
            self.name(text, Kind::Constant)?;
        }
        let Some(value) = self.names.value(text) else {
            return match text.starts_with("OF(") {
                // A constant with no value has been reported at its own line.
                _ if is_name => Ok(()),
                true => Err("OF( ) takes a term, or the sum or difference of two; \
                    a term is LNM, LCH, LICH or LHV, or a multiple such as 3*LNM"
                    .into()),
                false => Err("a number is due here: a decimal, an IDENT name or OF( )".into()),
            };
        };
        let negated = text.starts_with('-');
        if value < 0 && !negated {
            Err(format!("{text} is negative"))
        } else if negated && least == 0 {
            Err("only CON takes a negative number; subtract from 0 instead".into())
        } else if negated && value == 0 {
            Err("zero takes no sign; write 0".into())
        } else if !(least..=most).contains(&value) {
            Err(format!(
                "{text} is out of range: {least} to {most} is allowed here"
            ))
        } else if text.len() - usize::from(negated) > 6 && number::signed_decimal(text).is_some() {
            Err("a number has six digits at most".into())
        } else {
            Ok(())
        }
    }

    fn string(&mut self, parameter: Parameter, field: &Field) -> Verdict {
        if !field.quoted {
            return Err("a string is due here, between single quotes".into());
        }
        let unfit = |&(_, c): &(usize, char)| match c {
            ' '..='_' | 'a'..='z' => false,
            '`' | '{'..='~' => parameter == Parameter::Message,
            '\t' | '\u{80}'.. => parameter != Parameter::Remark,
            _ => true,
        };
        if let Some((index, c)) = field.text.chars().enumerate().find(unfit) {
            let message = match c {
                '\t' => "a string cannot hold a tab; its name is TABREP".into(),
                '`' | '{'..='~' => format!(
                    "{c} cannot be packed in a message; put it in a STR and print it with MDERCH"
                ),
                _ => format!("{c:?} is not a printing character of the 900 telecode"),
            };
            let column = field.span.columns.start + 1 + index;
            let span = Span {
                columns: column..column + 1,
                ..field.span
            };
            self.faults.add(&span, message);
            return Ok(());
        }
        match field.text.len() {
            0 => Err("a string is never empty".into()),
            2.. if parameter == Parameter::Character => Err("one character is due here".into()),
            _ => Ok(()),
        }
    }
}

fn one_of(text: &str, words: &[&str]) -> Verdict {
    match words {
        _ if words.contains(&text) => Ok(()),
        [others @ .., last] if !others.is_empty() => {
            Err(format!("{} or {last} is due here", others.join(", ")))
        }
        _ => Err(format!("{} is due here", words.concat())),
    }
}

//! A plain statement of the GPM's rules, for the program on the 903 to be compared with.

/// What DEF leaves in a parameter. It cannot be substituted or punched.
const TRACE: char = '\u{1}';

/// Why an evaluation ended early.
#[derive(Debug, PartialEq, Eq)]
pub enum End {
    Fault(&'static str),
    /// The text may need more than the 903's store, so there is nothing to compare.
    TooLarge,
}

use End::{Fault, TooLarge};

struct Definition {
    name: String,
    text: String,
    room: usize,
    entered: usize,
    serial: usize,
}

/// A call whose parameters are being collected.
struct Open {
    items: Vec<String>,
    older_definitions: usize,
}

#[derive(Default)]
struct Model {
    punched: String,
    open: Vec<Open>,
    definitions: Vec<Definition>,
    work: usize,
}

/// What `tape` punches, and how it ends. It may use DEF, UPDATE, VAL and COND.
pub fn run(tape: &str) -> (String, Result<(), End>) {
    let mut model = Model::default();
    let end = model.evaluate(tape, None);
    (model.punched, end)
}

impl Model {
    fn emit(&mut self, character: char) -> Result<(), End> {
        match self.open.last_mut() {
            Some(open) => open.items.last_mut().unwrap().push(character),
            None if character == TRACE => return Err(Fault("INVALID CALL")),
            None => self.punched.push(character),
        }
        self.spend(1)
    }

    fn spend(&mut self, words: usize) -> Result<(), End> {
        self.work += words;
        if self.work > 5000 {
            Err(TooLarge)
        } else {
            Ok(())
        }
    }

    fn copy(&mut self, text: &str) -> Result<(), End> {
        text.chars().try_for_each(|character| match character {
            TRACE => Err(Fault("INVALID CALL")),
            _ => self.emit(character),
        })
    }

    /// Evaluates the tape, or the text of a call with these items.
    fn evaluate(&mut self, text: &str, items: Option<&[String]>) -> Result<(), End> {
        let outer = self.open.len();
        let mut depth = 0;
        let mut characters = text.chars();
        while let Some(character) = characters.next() {
            match (character, depth, items) {
                ('<', 0, _) => depth = 1,
                ('>', 1, _) => depth = 0,
                ('>', 0, _) => return Err(Fault("UNMATCHED >")),
                (_, 1.., _) => {
                    depth += i32::from(character == '<') - i32::from(character == '>');
                    self.emit(character)?;
                }
                ('$', ..) => {
                    self.spend(10)?;
                    self.open.push(Open {
                        items: vec![String::new()],
                        older_definitions: self.definitions.len(),
                    });
                }
                (',', ..) if !self.open.is_empty() => {
                    self.spend(2)?;
                    self.open.last_mut().unwrap().items.push(String::new());
                }
                (';', ..) if self.open.len() > outer => self.apply()?,
                (';', _, Some(_)) => return Err(Fault("UNMATCHED ;")),
                ('?', _, Some(items)) => {
                    let digit = characters.next().and_then(|c| c.to_digit(10));
                    let number = digit.ok_or(Fault("BAD ARGUMENT NUMBER"))?;
                    self.copy(item(items, number as usize)?)?;
                }
                ('?', ..) if !self.open.is_empty() => return Err(Fault("UNQUOTED ?")),
                _ => self.emit(character)?,
            }
        }
        match depth == 0 && self.open.len() == outer {
            true => Ok(()),
            false => Err(Fault("INCOMPLETE CALL")),
        }
    }

    fn apply(&mut self) -> Result<(), End> {
        let call = self.open.pop().unwrap();
        let locals = call.older_definitions..self.definitions.len();
        let items = &call.items[..];
        match items[0].as_str() {
            "DEF" => {
                let (text, name) = (item(items, 2)?, item(items, 1)?);
                self.spend(8)?;
                self.definitions.push(Definition {
                    name: name.into(),
                    text: text.into(),
                    room: text.len(),
                    entered: 0,
                    serial: self.work,
                });
                if !self.open.is_empty() {
                    self.emit(TRACE)?;
                }
            }
            "UPDATE" => {
                let text = item(items, 2)?;
                let definition = self.find(&items[1])?;
                if definition.entered > 0 {
                    return Err(Fault("UPDATING ENTERED MACRO"));
                } else if text.len() > definition.room {
                    return Err(Fault("UPDATE TOO LONG"));
                }
                definition.text = text.into();
            }
            "VAL" => {
                let text = self.find(item(items, 1)?)?.text.clone();
                self.copy(&text)?;
            }
            "COND" if items.len() < 5 || items.len() % 2 == 0 => {
                return Err(Fault("INVALID CALL"));
            }
            "COND" => {
                let pair = items[2..].chunks_exact(2).find(|pair| pair[0] == items[1]);
                let chosen = pair.map_or(&items[items.len() - 1], |pair| &pair[1]);
                self.evaluate(chosen, Some(items))?;
            }
            name => {
                let definition = self.find(name)?;
                definition.entered += 1;
                let (text, serial) = (definition.text.clone(), definition.serial);
                self.evaluate(&text, Some(items))?;
                let same = self.definitions.iter_mut().find(|d| d.serial == serial);
                same.unwrap().entered -= 1;
            }
        }
        self.definitions.drain(locals);
        Ok(())
    }

    fn find(&mut self, name: &str) -> Result<&mut Definition, End> {
        let newest = self.definitions.iter_mut().rfind(|d| d.name == name);
        newest.ok_or(Fault("UNDEFINED MACRO"))
    }
}

fn item(items: &[String], number: usize) -> Result<&str, End> {
    Ok(items.get(number).ok_or(Fault("NO ARGUMENT"))?)
}

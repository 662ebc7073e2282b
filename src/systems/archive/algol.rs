//! ALGOL 60: the three load-and-go systems for a 16K 903. Each translates a program into
//! intermediate code in the store, and then interprets that.

use super::algol_errors::{LOADING, RUNNING, TRANSLATION};
use super::running::{Run, RunTime};
use super::translating::{Translation, mark_after};
use super::{Archive, Error, Message, Program, User, explain};
use crate::diagnostic::Diagnostic;
use crate::machine::{Machine, Model, StopReason, StoreSize};
use crate::operator::Operator;
use crate::source::Source;
use crate::tape::{HALT, Tape, Telecode};
use crate::word::{Address, Word};

const TRANSLATE: Address = Address::new(8);
const CONTINUE: Address = Address::new(9);
const RUN: Address = Address::new(10);
/// Translate, and then take from a library tape only the procedures that are used.
const TRANSLATE_FOR_LIBRARY: Address = Address::new(12);
const ADD_PROCEDURES: Address = Address::new(14);

/// The word that holds the last address that arrays may use.
const TOP_OF_STORE: Address = Address::new(27);

/// The loader types this above the bounds of a program that it has finished loading.
const LOADED: &str = "FIRST  NEXT";

/// One of the systems.
pub(crate) struct Algol {
    tape: &'static str,
    /// The library tapes, in the order that they are searched.
    libraries: &'static [&'static str],
    /// The model that those tapes need, if they will not work on a 903.
    library_model: Option<Model>,
    /// The word in which the translator counts the intermediate code, found by watching the store.
    code_counter: Address,
    telecode: Telecode,
}

/// Andrew Herbert's, which has recursion. Its own library cannot plot, but Terry Froggatt's can.
pub(crate) static HERBERT: Algol = Algol {
    tape: "AJHALGOL/ALG16KLG(AJH).BIN",
    libraries: &["903ALGOL/ALG3(TJF).RLB", "AJHALGOL/LIBRARY(AJH).RLB"],
    library_model: None,
    code_counter: Address::new(8252),
    telecode: Telecode::T900,
};

/// Don Hunter's. Its library plots with orders that only his simulator had.
pub(crate) static HUNTER: Algol = Algol {
    tape: "HUNTER/ALG16KLG(HUNTER).BIN",
    libraries: &["HUNTER/LIBRARY.RLB"],
    library_model: Some(Model::Generic900),
    code_counter: Address::new(8377),
    telecode: Telecode::T900,
};

/// Elliott's own, issue 5.
pub(crate) static ELLIOTT: Algol = Algol {
    tape: "903ALGOL/ALG16KLG(ISS5).BIN",
    libraries: &["903ALGOL/ALG3(ISS5).RLB"],
    library_model: None,
    code_counter: Address::new(8284),
    telecode: Telecode::T903,
};

/// A program that has been translated and loaded.
struct Loaded {
    translation: Translation,
    /// What followed the program on its tape.
    rest: Tape,
    /// The procedures that it calls and the loader has not got.
    missing: Vec<String>,
}

impl Algol {
    /// Translates and runs `program`.
    pub(crate) fn run(
        &self,
        archive: &Archive,
        program: &Program,
        operator: &mut Operator,
        user: &mut dyn User,
    ) -> Result<(), Error> {
        let mut loaded = self.load(archive, program, TRANSLATE, operator)?;
        if !loaded.missing.is_empty() {
            if let Some(model) = self.library_model {
                operator.machine = Machine::new(model, operator.machine.store_size());
            }
            loaded = self.load(archive, program, TRANSLATE_FOR_LIBRARY, operator)?;
        }
        let missing = |name: &String| {
            let words = format!(
                "the procedure {name} is not in the library, so it needs a body or a tape of its own"
            );
            Message::at_name(&program.source, name, words)
        };
        if !loaded.missing.is_empty() {
            return Err(Error::Faults(loaded.missing.iter().map(missing).collect()));
        }
        self.interpret(loaded, program, operator, user)
    }

    fn load(
        &self,
        archive: &Archive,
        program: &Program,
        entry: Address,
        operator: &mut Operator,
    ) -> Result<Loaded, Error> {
        archive.load(operator, self.tape)?;
        let source = &program.source;
        let punched = match self.telecode {
            // That telecode has the closing quote where the later one has `@`.
            Telecode::T903 => Source::new(source.name(), source.text().replace('`', "@")),
            _ => source.clone(),
        };
        let mut translation = Translation::of(&punched, self.code_counter, &mut operator.machine)?;
        let mut stop = translation.enter(operator, entry)?;
        // The loader types the address of the program's constants once it has all the code.
        let is_whole = |typed: &str| typed.contains("QACODL") || typed.contains("FAIL");
        while !is_whole(&translation.typed)
            && has_read_halt_code(operator)
            && !translation.has_ended()
        {
            stop = translation.enter(operator, CONTINUE)?;
        }
        check(&translation, source)?;
        if !is_whole(&translation.typed) {
            let words = "the program ends too soon; is an \"END\" or a closing quote missing?";
            let last = source.text().trim_end().lines().count();
            return Err(Message::new(source, Some(last), words.into()).into());
        }
        let rest = translation.unread(&operator.machine);

        let mut loader = Translation::default();
        loader.typed = translation.typed.clone();
        for &library in self.libraries {
            if !loader.typed.contains(LOADED) {
                operator.mount(archive.tape(library)?);
                stop = loader.enter(operator, CONTINUE)?;
            }
        }
        for library in &program.libraries {
            operator.mount(library.clone());
            stop = loader.enter(operator, ADD_PROCEDURES)?;
        }
        check(&loader, source)?;
        if stop.reason != StopReason::LoopStop || !loader.typed.contains(LOADED) {
            return Err(loader.unexpected("the loader", stop));
        }
        // Each map lists what is missing by then.
        let last_map = loader.typed.rsplit(LOADED).nth(1).unwrap_or_default();
        let missing = last_map.lines().filter_map(|line| line.strip_prefix("FU "));
        Ok(Loaded {
            missing: missing.map(|name| name.trim().to_owned()).collect(),
            translation,
            rest,
        })
    }

    fn interpret(
        &self,
        loaded: Loaded,
        program: &Program,
        operator: &mut Operator,
        user: &mut dyn User,
    ) -> Result<(), Error> {
        let machine = &mut operator.machine;
        if machine.store_size().words() > 2 * StoreSize::MIN.words() {
            let last = Word::from_bits(machine.store_size().words() as u32 - 1);
            // The word is in the first module, which every machine has.
            let _ = machine.write(TOP_OF_STORE, last);
        }
        let system = RunTime {
            is_message: |line| {
                line == "FINISH" || line == "NO PROGRAM" || line.starts_with("ERROR NO")
            },
            prompt: None,
            types_title: true,
            telecode: self.telecode,
        };
        let mut run = Run::new(system, program, loaded.rest, user, machine);
        let message = run.through_pauses(operator, RUN, CONTINUE)?;
        judge(&message, &loaded.translation, &program.source)
    }
}

fn has_read_halt_code(operator: &Operator) -> bool {
    let reader = operator.machine.reader();
    reader.rows()[..reader.position()].last() == Some(&HALT)
}

/// Fails with whatever the translator and the loader have reported.
fn check(translation: &Translation, source: &Source) -> Result<(), Error> {
    let lines: Vec<&str> = translation.typed.lines().collect();
    let mut faults = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let number = |at: usize, heading| lines.get(at)?.strip_prefix(heading)?.trim().parse().ok();
        if let (Some(error), Some(count)) =
            (number(index, "ERROR NO"), number(index + 1, "LINE NO"))
        {
            let caret = lines.get(index + 3).and_then(|line| line.find('^'));
            faults.push(translation_fault(source, error, count as usize, caret));
        } else if let Some((code, words)) = LOADING.iter().find(|(code, _)| *code == line.trim()) {
            faults.push(Message::new(
                source,
                None,
                format!("{words} (loader's error {code})"),
            ));
        }
    }
    if faults.is_empty() && lines.iter().any(|line| line.trim() == "FAIL") {
        faults.push(Message::new(source, None, "the translation failed".into()));
    }
    match faults.is_empty() {
        true => Ok(()),
        false => Err(Error::Faults(faults)),
    }
}

/// The translator counts only the lines that are not blank.
fn translation_fault(source: &Source, error: u32, count: usize, caret: Option<usize>) -> Message {
    let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || c.is_control());
    let mut lines = (1..)
        .zip(source.text().lines())
        .filter(|(_, line)| !is_blank(line));
    let words = format!("{} (error {error})", explain(TRANSLATION, error));
    match (lines.nth(count.saturating_sub(1)), caret) {
        (Some((line, _)), Some(at)) => {
            Message::AtLine(Diagnostic::new(source, line, at..at + 1, words))
        }
        (found, _) => Message::new(source, found.map(|(line, _)| line), words),
    }
}

/// What the interpreter's last `message` means. After an error it gives the error's number, and the
/// address in the intermediate code.
fn judge(message: &str, translation: &Translation, source: &Source) -> Result<(), Error> {
    let Some((_, report)) = message.rsplit_once("RET") else {
        return match message.trim_end().ends_with("FINISH") {
            true => Ok(()),
            false => Err(Error::Unexpected(
                "the program did not run".into(),
                message.trim().into(),
            )),
        };
    };
    let mut numbers = report
        .split_whitespace()
        .filter_map(|word| word.parse::<i32>().ok());
    let error = numbers.next().unwrap_or_default().unsigned_abs();
    // An address in the library is in no line, but the address that it would return to is.
    let line = numbers.find_map(|at| mark_after(&translation.marks, at - 1).filter(|_| at > 0));
    let words = format!("{} (run-time error {error})", explain(RUNNING, error));
    Err(Message::new(source, line.map(|mark| mark.lines), words).into())
}

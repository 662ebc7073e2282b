//! FORTRAN IV, for a 16K 905. The compiler punches relocatable binary, and the 900 loader links that
//! with two library tapes and starts it. Both take their commands from the teleprinter.

use super::fortran_errors::{COMPILING_IV, LOADING_IV, RUNNING_IV, explain_code};
use super::fortran_source::{Statement, statements};
use super::running::{Run, RunTime};
use super::translating::{Translation, mark_after};
use super::{Archive, Error, Message, Program, User, explain};
use crate::machine::{Machine, Stop, StopReason};
use crate::operator::Operator;
use crate::source::Source;
use crate::tape::{Tape, Telecode};
use crate::word::{Address, Word};

const COMPILER: &str = "905FORTRAN/905FORT(ISS6).BIN";
const LOADER: &str = "MASIR/LOADER(ISS3).BIN";
const LIBRARY: [&str; 2] = [
    "905FORTRAN/905FORTLIB1(ISS4).BIN",
    "905FORTRAN/905FORTLIB2(ISS5).BIN",
];

/// The entry at which either program asks for a command, and what it types to ask.
const COMMAND: Address = Address::new(16);
const PROMPT: &str = "_";

/// The word in which the compiler counts the code of a unit, found by watching the store.
const CODE_COUNTER: Address = Address::new(8941);

const MODULE_WORDS: i32 = 8192;

/// Compiles, links and runs `program`.
pub(crate) fn run(
    archive: &Archive,
    program: &Program,
    operator: &mut Operator,
    user: &mut dyn User,
) -> Result<(), Error> {
    let compiled = compile(archive, &program.source, operator, user)?;
    let rest = compiled.translation.unread(&operator.machine);
    let map = link(archive, program, &compiled, operator)?;

    let system = RunTime {
        is_message: |line| {
            let first = line.split(' ').next().unwrap_or_default();
            ["STOP", "PAUSE", "PTEXEC"].contains(&first) || error_code(line).is_some()
        },
        prompt: Some(PROMPT),
        types_title: false,
        telecode: Telecode::T900,
    };
    let mut run = Run::new(system, program, rest, user, &mut operator.machine);
    let mut command = "M";
    let message = loop {
        type_command(operator, command)?;
        operator.restart();
        match run.until_stop(operator) {
            Ok(message) if message.trim().starts_with("PAUSE") => {
                run.note_pause(operator.machine.s())?
            }
            ending => break ending,
        }
        command = "C";
    };
    run.finish()?;
    let message = message?;
    if let Some((line, (code, words))) = message
        .lines()
        .find_map(|line| Some((line, error_code(line)?)))
    {
        let line = call_address(line).and_then(|address| compiled.line_of(address, &map));
        let words = format!("{words} (run-time error {code})");
        return Err(Message::new(&program.source, line, words).into());
    }
    // The executive types its name when the program is over, at STOP or at END.
    match message.contains("PTEXEC") {
        true => Ok(()),
        false => Err(Error::Unexpected(
            "the program did not reach its end".into(),
            message.trim().into(),
        )),
    }
}

fn type_command(operator: &mut Operator, command: &str) -> Result<(), Error> {
    let keys = Tape::from_text(command, Telecode::T900)?;
    operator.machine.keyboard_mut().mount(keys);
    Ok(())
}

fn give_command(
    operator: &mut Operator,
    attendant: &mut Translation,
    command: &str,
) -> Result<Stop, Error> {
    type_command(operator, command)?;
    attendant.enter(operator, COMMAND)
}

struct Compiled {
    translation: Translation,
    statements: Vec<Statement>,
}

fn compile(
    archive: &Archive,
    source: &Source,
    operator: &mut Operator,
    user: &mut dyn User,
) -> Result<Compiled, Error> {
    archive.load(operator, COMPILER)?;
    let mut translation = Translation::of(source, CODE_COUNTER, &mut operator.machine)?;
    // No options; read a tape.
    let stop = give_command(operator, &mut translation, "O0R\n")?;
    let compiled = Compiled {
        translation,
        statements: statements(source),
    };

    let mut faults = Vec::new();
    for (line, code, words) in compiled.reports() {
        match code.starts_with('W') {
            true => user.warn(&format!("{}:{line}: {words} ({code})", source.name())),
            false => faults.push(Message::new(
                source,
                Some(line),
                format!("{words} (error {code})"),
            )),
        }
    }
    let lines_read = compiled.translation.marks.len();
    let read = || {
        compiled
            .statements
            .iter()
            .filter(|statement| statement.line <= lines_read)
    };
    if faults.is_empty() {
        let open = read().filter(|statement| statement.leaves_a_bracket_open());
        faults.extend(
            open.map(|s| Message::new(source, Some(s.line), "a bracket is never closed".into())),
        );
    }
    if faults.is_empty() && !compiled.translation.typed.contains("UNIT") {
        let last = read().next_back().filter(|last| !last.is_end());
        let words = "the program must end with an END line".into();
        faults.push(Message::new(source, last.map(|last| last.line), words));
    }
    match (faults.is_empty(), stop.reason) {
        (false, _) => Err(Error::Faults(faults)),
        (true, StopReason::KeyboardEmpty) => Ok(compiled),
        (true, _) => Err(compiled.translation.unexpected("the compiler", stop)),
    }
}

impl Compiled {
    /// The line, code and meaning of each report, such as `EX6  20  3`.
    fn reports(&self) -> impl Iterator<Item = (usize, &str, &'static str)> {
        self.translation.typed_lines().filter_map(|(at, typed)| {
            // The start of the statement is typed below the report, and is indented.
            let [code, label, count] = typed.split_whitespace().collect::<Vec<_>>()[..] else {
                return None;
            };
            let reference = (label.parse().ok()?, count.parse().ok()?);
            let words = explain_code(COMPILING_IV, code).filter(|_| typed.starts_with(code))?;
            // Every unit counts afresh, so the statement is the latest that has been read.
            let reached = self.translation.lines_read_at(at);
            let mut read = self.statements.iter().filter(|s| s.line <= reached);
            let found = read.rfind(|statement| statement.reference == reference);
            Some((
                found.map_or(reached, |statement| statement.line),
                code,
                words,
            ))
        })
    }

    /// The line whose code is at `address`, given the loader's `map` of the units.
    fn line_of(&self, address: i32, map: &str) -> Option<usize> {
        let (name, first) = map.lines().find_map(|line| {
            let ["UNIT", name, first, ":", last] = line.split_whitespace().collect::<Vec<_>>()[..]
            else {
                return None;
            };
            let (first, last) = (in_module(first, '^')?, in_module(last, '^')?);
            (first..=last).contains(&address).then_some((name, first))
        })?;
        // The compiler types each unit's name when it has finished that unit.
        let typed = &self.translation.typed;
        let end = typed.find(&format!("UNIT {name:<6}"))?;
        let start = typed[..end].rfind("UNIT").map_or(0, |at| at + 1);
        let marks = self.translation.marks.iter();
        let marks: Vec<_> = marks
            .filter(|mark| (start..=end).contains(&mark.typed))
            .copied()
            .collect();
        // It compiles a statement once it has read the first line of the next.
        let lines = mark_after(&marks, address - first)?.lines;
        Some(
            self.statements
                .iter()
                .rfind(|statement| statement.line < lines)?
                .line,
        )
    }
}

/// Loads the program and what it needs of the library, and returns what the loader typed.
fn link(
    archive: &Archive,
    program: &Program,
    compiled: &Compiled,
    operator: &mut Operator,
) -> Result<String, Error> {
    let library = [archive.tape(LIBRARY[0])?, archive.tape(LIBRARY[1])?];
    archive.load(operator, LOADER)?;
    give_loader_all_store(&mut operator.machine);
    let mut loader = Translation::default();
    // The loader reads the compiler's tape from its end. Option 400 carries on after a warning.
    let reversed: Vec<u8> = compiled
        .translation
        .punch
        .punched
        .iter()
        .rev()
        .copied()
        .collect();
    operator.mount(reversed.into());
    give_command(operator, &mut loader, "O420L")?;
    operator.mount([library[0].rows(), library[1].rows()].concat().into());
    // Take only the units that are called.
    give_command(operator, &mut loader, "O403L")?;
    let before = loader.typed.len();
    let stop = give_command(operator, &mut loader, "M")?;

    if let Some(report) = loader
        .typed
        .lines()
        .find_map(|line| line.strip_prefix("*LDR"))
    {
        let code = report.split_whitespace().next().unwrap_or_default();
        let words = explain(LOADING_IV, u32::from_str_radix(code, 8).unwrap_or(u32::MAX));
        let words = format!("{words} (loader's error {})", report.trim());
        return Err(Message::new(&program.source, None, words).into());
    }
    let missing = loader
        .typed
        .lines()
        .filter_map(|line| line.strip_prefix("*ULW"));
    let names = missing.flat_map(str::split_whitespace);
    let fault = |name: &str| {
        let words = format!("{name} is not a subprogram of yours or of the library, nor an array");
        let called = [format!("CALL{name}"), format!("{name}(")];
        let text = program.source.text().replace(' ', "").to_ascii_uppercase();
        let form = called.iter().find(|form| text.contains(*form));
        Message::at_name(&program.source, form.map_or(name, String::as_str), words)
    };
    let faults: Vec<Message> = names.map(fault).collect();
    match loader.typed[before..].contains("GO") {
        _ if !faults.is_empty() => Err(Error::Faults(faults)),
        true => Ok(loader.typed),
        false => Err(loader.unexpected("the loader", stop)),
    }
}

/// The loader comes set for 16K. Its words from 128 are the size of the store, the number of modules,
/// and the last free word in each.
fn give_loader_all_store(machine: &mut Machine) {
    let words = machine.store_size().words() as i32;
    let modules = words / MODULE_WORDS;
    let further = (2..modules).map(|module| (130 + module as u16, MODULE_WORDS - 1));
    for (address, value) in [(128, words), (129, modules)].into_iter().chain(further) {
        // These words are in the first module, which every machine has.
        let _ = machine.write(Address::new(address), Word::wrapping(value));
    }
}

/// The code and the meaning of a run-time report, such as `*ESN 8111,01` or `*QID EDZ 8119,01`.
fn error_code(line: &str) -> Option<(&str, &'static str)> {
    let mut words = line.trim().strip_prefix('*')?.split_whitespace().take(2);
    words.find_map(|code| {
        Some((
            code,
            explain_code(RUNNING_IV, code).filter(|_| code.len() == 3)?,
        ))
    })
}

/// The first address in such a report, which is that of the call.
fn call_address(report: &str) -> Option<i32> {
    report
        .split_whitespace()
        .find_map(|word| in_module(word, ','))
}

/// An address written as an offset, a `separator` and a module.
fn in_module(text: &str, separator: char) -> Option<i32> {
    let (offset, module) = text.split_once(separator)?;
    Some(
        i32::from(offset.parse::<u16>().ok()?)
            + MODULE_WORDS * i32::from(module.parse::<u8>().ok()?),
    )
}

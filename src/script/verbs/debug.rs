//! Moving about in a program's run.

use std::path::PathBuf;

use super::{Outcome, Verb};
use crate::debug::{Cause, Goal, LoadedProgram, Obeyed, Symbols, calls, labels};
use crate::machine::{Stop, StopReason, snapshot};
use crate::script::args::Args;
use crate::script::fault::{Fault, Problem};
use crate::script::{Session, Sink};
use crate::systems;
use crate::word::Address;

pub(super) const VERBS: &[Verb] = &[
    Verb {
        names: &["NEXT", "N"],
        usage: "NEXT [LINE]",
        help: "Obeys one instruction, or a whole subroutine call; with LINE, runs to the next \
               LOWL statement",
        obey: next,
    },
    Verb {
        names: &["BACK"],
        usage: "BACK [count|LINE|BREAK]",
        help: "Undoes instructions, tapes and clock included: one, so many, to the last LOWL \
               statement, or to the last breakpoint or watchpoint",
        obey: back,
    },
    Verb {
        names: &["TRACEBACK", "TB", "HISTORY", "TRACEBUFFER"],
        usage: "TRACEBACK [count]",
        help: "Lists the last instructions obeyed, 20 unless told",
        obey: trace_back,
    },
    Verb {
        names: &["WHERE"],
        usage: "WHERE",
        help: "Shows the next instruction, the registers, and any LOWL statement",
        obey: |session, args, sink| args.end().map(|()| session.show_place(sink)),
    },
    Verb {
        names: &["CALLS"],
        usage: "CALLS",
        help: "Lists the subroutine calls in progress, innermost first",
        obey: list_calls,
    },
    Verb {
        names: &["VARIABLES", "VARS"],
        usage: "VARIABLES",
        help: "Lists the program's variables by name, with their values",
        obey: list_variables,
    },
    Verb {
        names: &["DISASSEMBLE", "DIS"],
        usage: "DISASSEMBLE [address [count]]",
        help: "Lists instructions with their labels and LOWL statements: 10 from S unless told",
        obey: disassemble,
    },
    Verb {
        names: &["SYMBOLS", "SYM"],
        usage: "SYMBOLS [OFF|tape|file...]",
        help: "Takes names from a built-in tape, from SIR files or from a LOWL file; alone, \
               lists them",
        obey: symbols,
    },
    Verb {
        names: &["SAVE"],
        usage: "SAVE file",
        help: "Writes a snapshot of the whole machine, tapes and clock included",
        obey: |session, args, _| {
            let name = args.file()?;
            args.end()?;
            let file = session.output_file(name)?;
            let contents = session.snapshot();
            session.folder.write(&file, &contents)
        },
    },
    Verb {
        names: &["RESTORE"],
        usage: "RESTORE file",
        help: "Puts the machine back as a snapshot has it; RESTART carries on",
        obey: |session, args, _| {
            let name = args.file()?;
            args.end()?;
            let path = session.input_path(name)?;
            let file = session
                .options
                .files
                .read_bytes(&path, snapshot::MAX_BYTES)?;
            session.restore_from(name, &file)
        },
    },
];

impl Session {
    /// Makes the next run end when it reaches this address.
    pub(super) fn run_to(&mut self, goal: Address) {
        let goal = self.debugger.symbols.stopping_place(goal);
        self.debugger.goal = Some(Goal::Address(goal));
    }

    /// Whether the stop that has ended a run is no fault: it is where the command asked to stop,
    /// or a person has met a breakpoint.
    pub(in crate::script) fn was_asked_for(&mut self, stop: Stop) -> bool {
        self.debugger.goal = None;
        match self.debugger.cause() {
            Some(cause) if stop.reason == StopReason::Breakpoint => {
                cause == Cause::Arrived || self.is_typed()
            }
            _ => false,
        }
    }

    /// Tells of a stop that is no fault.
    pub(in crate::script) fn announce(&self, stop: Stop, sink: &mut dyn Sink) {
        match self.debugger.cause() {
            Some(Cause::Arrived) => self.show_place(sink),
            Some(_) => {
                sink.say(&self.debugger.explain(&self.operator.machine, &stop));
                self.show_place(sink);
            }
            None if self.is_typed() => sink.say(&stop.to_string()),
            None => {}
        }
    }

    pub(super) fn forget_debugging(&mut self) {
        self.debugger.points = Default::default();
        self.debugger.forget_past();
    }

    /// The address that a name stands for.
    pub(in crate::script) fn symbol(&self, name: &str) -> Option<Address> {
        self.debugger.symbols.resolve(name).ok()
    }

    /// Why a word that looks like a name stands for no address.
    pub(in crate::script) fn unknown_symbol(&self, word: &str) -> Option<Problem> {
        let is_name = word.starts_with(|first: char| first.is_ascii_alphabetic() || first == ':');
        let symbols = is_name.then_some(&self.debugger.symbols)?;
        let why = symbols.resolve(word).err().filter(|_| !symbols.is_empty());
        why.map(Problem::script)
    }

    pub(in crate::script) fn show_place(&self, sink: &mut dyn Sink) {
        let machine = &self.operator.machine;
        if let Some(statement) = self.debugger.symbols.lowl_line(machine.s()) {
            sink.say(&statement.to_string());
        }
        let (a, q, b, level) = (machine.a(), machine.q(), machine.b(), machine.level());
        let (next, level) = (self.instruction_line(machine.s()), level.number());
        sink.say(&format!("{next:<35}A={a} Q={q} B={b} level {level}"));
    }

    fn instruction_line(&self, address: Address) -> String {
        let symbols = &self.debugger.symbols;
        let name = symbols.name(address).unwrap_or_default();
        let word = match self.operator.machine.read(address) {
            Some(word) => symbols.disassemble(address, word),
            None => "no store".to_owned(),
        };
        format!("{address:>5}  {name:<10}  {word}")
    }

    /// Undoes `count` instructions, or as many as are remembered. Returns how many that was.
    fn step_back(&mut self, count: u64) -> u64 {
        let undone = self.debugger.back(&mut self.operator.machine, count);
        if undone > 0 {
            self.machine_replaced();
        }
        undone
    }

    /// The contents of a snapshot file.
    pub(crate) fn snapshot(&self) -> Vec<u8> {
        let program = self.debugger.symbols.built_in().map(|tape| tape.name);
        self.operator.machine.snapshot_of(&snapshot::Notes {
            program: program.map(str::to_owned),
            labels: match program {
                Some(_) => Default::default(),
                None => self.debugger.symbols.labels(),
            },
        })
    }

    /// Takes up the machine in a snapshot. Messages call the file `name`.
    pub(crate) fn restore(&mut self, name: &str, file: &[u8]) -> Result<(), Fault> {
        let restored = self.restore_from(name, file);
        restored.map_err(|problem| self.fault(problem))
    }

    fn restore_from(&mut self, name: &str, file: &[u8]) -> Outcome {
        let (machine, notes) = snapshot::read(file)
            .map_err(|why| Problem::file(format!("cannot restore {name}: {why}")))?;
        // What has been punched so far belongs to the attached file, and the snapshot's does not.
        // So too with the reels.
        self.detach_punch()?;
        self.unmount_reels()?;
        self.operator.machine = machine;
        self.debugger.forget_past();
        // Names that the user has supplied may well be those of the snapshot's own program.
        let program = notes.program.as_deref().and_then(systems::find);
        if program.is_some() || self.debugger.symbols.built_in().is_some() {
            self.debugger.symbols = program.into();
        }
        if !notes.labels.is_empty() && notes.labels != self.debugger.symbols.labels() {
            self.debugger.symbols = Symbols::of_labels(notes.labels).into();
        }
        self.paper = Default::default();
        self.machine_replaced();
        self.switches.stopwatch = self.operator.machine.counters();
        Ok(())
    }

    fn machine_replaced(&mut self) {
        self.paper.wind_to(&self.operator.machine);
        self.last_stop = None;
    }
}

fn next(session: &mut Session, args: &mut Args, _: &mut dyn Sink) -> Outcome {
    let goal = match args.keyword(&["LINE"]) {
        true => need_lowl(session).map(|()| Goal::Statement)?,
        false => Goal::next(&session.operator.machine),
    };
    args.end()?;
    session.debugger.goal = Some(goal);
    session.start();
    Ok(())
}

fn need_lowl(session: &Session) -> Outcome {
    match session.debugger.symbols.has_lowl() {
        true => Ok(()),
        false => Err(Problem::script(
            "no LOWL source is known; SYMBOLS and the program's file reads one",
        )),
    }
}

fn back(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let (count, sought) = if args.keyword(&["LINE"]) {
        need_lowl(session)?;
        (session.debugger.last_statement(), "LOWL statement")
    } else if args.keyword(&["BREAK", "WATCH"]) {
        (session.debugger.last_point(), "breakpoint or watchpoint")
    } else if args.is_empty() {
        (Some(1), "instruction")
    } else {
        let count = args.number(1..=i64::MAX)?;
        (Some(count.unsigned_abs()), "instruction")
    };
    args.end()?;
    let undone = session.step_back(count.unwrap_or(0));
    if undone == 0 {
        let message = format!("cannot go back: no earlier {sought} is remembered");
        return Err(Problem::script(message));
    } else if Some(undone) != count {
        sink.say(&format!(
            "went back {undone}, which is all that is remembered"
        ));
    }
    session.show_place(sink);
    Ok(())
}

/// A count that may end the line.
fn count(args: &mut Args, most: i64, default: usize) -> Result<usize, Problem> {
    let count = (!args.is_empty()).then(|| args.number(1..=most));
    let count = count.transpose()?.map_or(default, |count| count as usize);
    args.end().map(|()| count)
}

fn list_calls(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    args.end()?;
    let symbols = &session.debugger.symbols;
    let calls = calls::in_progress(&session.operator.machine, symbols);
    if calls.is_empty() {
        sink.say("no call is in progress");
    }
    for call in calls {
        sink.say(&call.describe(symbols));
    }
    Ok(())
}

fn list_variables(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    args.end()?;
    let (machine, symbols) = (&session.operator.machine, &session.debugger.symbols);
    let mut variables = symbols.variables(calls::present_place(machine, symbols));
    if variables.is_empty() {
        return Err(Problem::script(
            "no variables are known; SYMBOLS and the program's source reads them",
        ));
    }
    variables.sort_unstable();
    for (name, address) in variables {
        let value = machine.read(address).unwrap_or_default();
        sink.say(&format!("{address:>5}  {name:<10}  {value}"));
    }
    Ok(())
}

fn trace_back(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let history = session.debugger.history(count(args, 100_000, 20)?);
    sink.say(Obeyed::HEADING);
    for obeyed in history {
        sink.say(&obeyed.line(&session.debugger.symbols));
    }
    Ok(())
}

fn disassemble(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    let first = match args.is_empty() {
        true => session.operator.machine.s(),
        false => session.fitted_address(args)?,
    };
    let addresses = (first.get()..=u16::MAX).take(count(args, 65_536, 10)?);
    let fitted = |&address: &Address| session.operator.machine.read(address).is_some();
    let symbols = &session.debugger.symbols;
    for address in addresses.map(Address::new).take_while(fitted) {
        let starts = address == first || symbols.starts_statement(address);
        if let Some(statement) = symbols.lowl_line(address).filter(|_| starts) {
            sink.say(&statement.to_string());
        }
        sink.say(&session.instruction_line(address));
    }
    Ok(())
}

fn symbols(session: &mut Session, args: &mut Args, sink: &mut dyn Sink) -> Outcome {
    if args.keyword(&["OFF"]) {
        args.end()?;
        session.debugger.symbols = LoadedProgram::default();
        return Ok(());
    }
    let names: Vec<&str> = std::iter::from_fn(|| args.word()).collect();
    let paths = names.iter().map(|name| session.input_path(name));
    match (paths.collect::<Result<Vec<PathBuf>, _>>(), &names[..]) {
        (_, []) => {
            for (name, values) in session.debugger.symbols.names() {
                let values: Vec<String> = values.iter().map(Address::to_string).collect();
                sink.say(&format!("{name:<6}  {}", values.join(" ")));
            }
        }
        (Ok(paths), _) => {
            let program =
                labels::of_sources(session.options.files, &paths).map_err(Problem::script)?;
            session.debugger.symbols = LoadedProgram::from(&program);
        }
        (Err(problem), [name]) => {
            session.debugger.symbols = Some(systems::find(name).ok_or(problem)?).into();
        }
        (Err(problem), _) => return Err(problem),
    }
    Ok(())
}

//! Choosing a program, loading it and starting it.

use std::error::Error;
use std::path::Path;

use super::{Action, Console, DestructiveAction, Focus, Menu, Purpose};
use crate::debug::LoadedProgram;
use crate::debug::labels::{self, LabelledProgram};
use crate::host::DISK;
use crate::host::tapes::read_binary;
use crate::lowl;
use crate::machine::{Machine, Select, snapshot};
use crate::systems::build::SourceTree;
use crate::systems::{self, Entry, Example, Interface, Mode, System};
use crate::tape::scb::stage;
use crate::tape::{self, Tape};
use crate::word::Address;

pub(super) const READING_TAPE: &str =
    "The initial instructions are reading the tape. Press - to see it at true speed.";

pub(super) fn tape_menu() -> Menu {
    let item = |program: &'static System| {
        let (name, title) = (program.name.to_owned(), program.title.to_owned());
        (name, title, Action::Load(program))
    };
    // Those with an example to show come first.
    let mut programs: Vec<_> = systems::all().collect();
    programs.sort_by_key(|program| program.example.is_none());
    let mut items: Vec<_> = programs.into_iter().map(item).collect();
    let own = "a tape, SIR or LOWL source, or a snapshot of your own";
    items.push(("file".into(), own.into(), Action::Ask(Purpose::Load)));
    Menu {
        title: "Tapes".into(),
        heading: "Choose a program to load from paper tape.".into(),
        items,
        chosen: 0,
    }
}

impl Console {
    /// Loads what the command line names.
    pub(crate) fn open(&mut self, tape: &Path) -> Result<(), Box<dyn Error>> {
        self.focus = Focus::Panel;
        self.load(tape)
    }

    /// Takes the names of `program`, unless a built-in one has been loaded.
    pub(crate) fn label(&mut self, program: &LabelledProgram) {
        if self.built_in.is_none() {
            self.session.debugger.symbols = program.into();
            self.take_up(self.title.clone(), program.interface());
        }
    }

    /// Loads a file of any kind or, failing that, the built-in tape of that name.
    pub(super) fn load(&mut self, path: &Path) -> Result<(), Box<dyn Error>> {
        if let Some(program) = self.built_in_at(path) {
            self.load_built_in(program);
            return Ok(());
        }
        let contents = super::filing::read(path)?;
        if snapshot::is_snapshot(&contents) {
            snapshot::read(&contents)
                .map_err(|why| format!("cannot restore {}: {why}", path.display()))?;
            self.propose(DestructiveAction::Restore(path.to_owned()));
            return Ok(());
        }
        let title = super::filing::short_name(path);
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if extension == "sir" || extension == "lowl" {
            let program = labels::of_source(DISK, path)?;
            let tape = program
                .assembly()
                .to_tape()
                .map_err(|fault| lowl::Error::from(vec![fault]))?;
            self.boot(
                tape,
                title,
                LoadedProgram::from(&program),
                program.interface(),
            );
        } else {
            let tape = read_binary(path)?;
            let loaded = LoadedProgram::of_tape(DISK, &path.to_string_lossy(), tape.rows());
            let interface = loaded.built_in().map(|program| program.interface);
            self.boot(tape, title, loaded, interface);
        }
        Ok(())
    }

    /// The built-in program that a bare name stands for, if no file has that name.
    pub(super) fn built_in_at(&self, path: &Path) -> Option<&'static System> {
        let name = path.strip_prefix(self.path_of("")).unwrap_or(path);
        systems::find(name.to_str()?).filter(|_| !path.is_file())
    }

    pub(super) fn load_built_in(&mut self, program: &'static System) {
        // A plain 8K machine is exchanged for one that has the store which the program wants.
        let machine = &mut self.session.operator.machine;
        if machine.store_size() == System::PLAIN.store && program.store > machine.store_size() {
            let mut larger = machine.refitted(machine.model(), program.store);
            larger.settings_mut().clone_from(machine.settings());
            *machine = larger;
            self.session.prepare_machine();
        }
        let (title, loaded) = (program.name.into(), Some(program).into());
        self.boot(program.tape(), title, loaded, Some(program.interface));
    }

    /// Puts a tape in the reader, and jumps to the initial instructions.
    fn boot(
        &mut self,
        tape: Tape,
        title: String,
        loaded: LoadedProgram,
        interface: Option<&'static Interface>,
    ) {
        let debugger = &mut self.session.debugger;
        // Reloading a program keeps its breakpoints, which mean nothing in another.
        if title != self.title {
            debugger.points = Default::default();
        }
        self.built_in = loaded.built_in();
        debugger.symbols = loaded;
        self.session.tape_name = title.clone();
        self.take_up(title, interface);
        (self.typed_input, self.has_typed_work) = (false, false);

        let machine = &mut self.session.operator.machine;
        machine.settings_mut().select_input = Select::Auto;
        machine.keyboard_mut().mount([]);
        let start = stage::start(tape.rows());
        machine.reader_mut().mount(tape);
        machine.reader_mut().seek(start);
        self.jump(Machine::INITIAL_ENTRY);
        self.loading = true;
        self.log.hint(READING_TAPE);
    }

    fn take_up(&mut self, title: String, interface: Option<&'static Interface>) {
        (self.title, self.interface) = (title, interface);
        self.typing.set("");
        // Our own programs all read whole lines. A stranger may want single keys.
        self.line_at_a_time = interface.is_some();
    }

    /// Keeps up with a built-in program that has come or gone by way of commands or a snapshot.
    pub(super) fn notice_program(&mut self) {
        let program = self.session.debugger.symbols.built_in();
        if program != self.built_in {
            self.built_in = program;
            let title = program.map_or("", |program| program.name);
            self.take_up(title.into(), program.map(|program| program.interface));
        }
    }

    /// A load has ended in a loop stop. Returns whether that has been dealt with.
    pub(super) fn loaded(&mut self, stop: Address) -> bool {
        match self.interface {
            Some(interface) => {
                interface.give_all_store(&mut self.session.operator.machine);
                self.log.hint(format!("Loaded: loop stop at {stop}."));
                if matches!(self.focus, Focus::Panel) {
                    self.offer_entries();
                }
            }
            None => {
                let verdict =
                    crate::tape::scb::read(self.machine().reader().rows()).map(|c| c.verdict);
                if verdict.is_some_and(|verdict| verdict != crate::tape::scb::Verdict::Sound) {
                    (self.log).complain(format!(
                        "Loop stop at {stop}: the tape is damaged, and has not loaded."
                    ));
                } else {
                    let place = self.session.debugger.symbols.place(stop);
                    (self.log).hint(format!(
                        "Loop stop at {place}. Press g to jump to an entry point."
                    ));
                }
            }
        }
        true
    }

    fn example(&self) -> Option<&'static Example> {
        self.built_in?.example.as_ref()
    }

    pub(super) fn offer_entries(&mut self) {
        let Some(interface) = self.interface else {
            return self.ask(Purpose::Jump);
        };
        let item = |name: &str, about: &str, action| (name.to_owned(), about.to_owned(), action);
        let example = self
            .example()
            .map(|e| item("example", e.about, Action::RunExample));
        let mut items: Vec<_> = example.into_iter().collect();
        if matches!(interface.mode, Mode::Filter(_)) {
            items.push(item(
                "type",
                "type its input at the teleprinter",
                Action::TypeInput,
            ));
        }
        if !matches!(interface.mode, Mode::Conversation(_)) {
            items.push(item(
                "file",
                "put a file in the reader, and run",
                Action::Ask(Purpose::Run),
            ));
        }
        let entry =
            |&Entry {
                 address, purpose, ..
             }| item(&address.to_string(), purpose, Action::JumpTo(address));
        items.extend(interface.entries.iter().map(entry));
        self.focus = Focus::Menu(Menu {
            title: self.title.clone(),
            heading: "Choose how to run it. The numbers are its entry points.".into(),
            items,
            chosen: 0,
        });
    }

    /// Jumps to the program's first entry point.
    pub(super) fn start_program(&mut self) {
        if let Some(entry) = self.interface.and_then(Interface::start) {
            self.jump(entry);
        }
    }

    pub(super) fn run_example(&mut self) {
        let Some(example) = self.example() else {
            return;
        };
        self.select_typed_input(false);
        let text = |path| {
            SourceTree::BuiltIn
                .source(path)
                .and_then(|source| source.to_tape())
        };
        match (
            example.tape.map(text).transpose(),
            example.typed.map(text).transpose(),
        ) {
            (Ok(tape), Ok(typed)) => {
                if let Some(tape) = tape {
                    self.mount(tape, true);
                }
                (self.session.operator.machine.keyboard_mut()).mount(typed.unwrap_or_default());
                self.start_program();
                self.log
                    .hint("This is the real machine's speed. Press + to go faster.");
            }
            (Err(fault), _) | (_, Err(fault)) => self.log.complain(fault),
        }
    }

    /// Puts a tape in the reader. Text for one of our own programs is given the halt code that it
    /// needs; the result is whether that was done.
    pub(super) fn mount(&mut self, tape: Tape, is_text: bool) -> bool {
        let mut rows = Vec::from(tape);
        let layout = [tape::BLANK, tape::CARRIAGE_RETURN, tape::LINE_FEED];
        let last = rows.iter().rfind(|row| !layout.contains(row));
        let needs_halt = is_text && self.interface.is_some() && last != Some(&tape::HALT);
        rows.extend(needs_halt.then_some(tape::HALT));
        self.select_typed_input(false);
        self.session.operator.machine.reader_mut().mount(rows);
        self.waiting = false;
        needs_halt
    }
}

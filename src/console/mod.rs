//! The operator's console: a full-screen 903 with its paper-tape station and a debugger.
//!
//! A [`Console`] is a script [`Session`] and the state of the screen. It is given events and the
//! time, and is drawn into a buffer; only `terminal` knows of a real terminal.

mod actions;
mod activity;
mod complete;
mod editor;
mod filing;
mod keys;
mod log;
mod pace;
mod paper;
mod programs;
mod record;
mod running;
mod terminal;
#[cfg(test)]
mod tests;
mod typing;
mod view;

use std::collections::VecDeque;
use std::path::PathBuf;

use crate::catalogue::Program;
use crate::machine::{Counters, Machine, Roll};
use crate::operator::interface::Interface;
use crate::operator::{Phase, PhaseKind};
use crate::script::{Options, Session};
use crate::word::Address;

use activity::Activity;
use editor::Editor;
use keys::Action;
use log::Log;
use pace::{Pace, Pacer};
use paper::Paper;
pub(crate) use terminal::run;

/// What has the keyboard.
enum Focus {
    /// Single keys press buttons.
    Panel,
    Teleprinter,
    /// The word generator, at this bit.
    Keys(u8),
    Prompt(Purpose),
    Menu(Menu),
    /// A question to be answered before something is lost.
    Confirm(String, Deed),
    Notice(Notice),
}

/// What the line being typed at the foot of the screen is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Purpose {
    Command,
    Keys,
    Jump,
    Look,
    Load,
    Mount,
    /// Mount, and then start the program.
    Run,
    SavePunched,
    SaveSnapshot,
}

/// Something that destroys a tape or a file.
#[derive(Clone, Debug)]
enum Deed {
    Quit,
    TearOff,
    Restore(PathBuf),
    SavePunched(PathBuf),
    SaveSnapshot(PathBuf),
}

struct Menu {
    title: String,
    heading: String,
    /// A name, a description, and what choosing it does.
    items: Vec<(String, String, Action)>,
    chosen: usize,
}

/// A page of text in front of everything else.
struct Notice {
    title: &'static str,
    lines: Vec<String>,
    top: usize,
    /// What gets the keyboard back.
    behind: Box<Focus>,
}

/// Where the debugger's two lists are. Without a cursor, each follows the machine.
#[derive(Default)]
struct Browser {
    shown: bool,
    in_store: bool,
    code_cursor: Option<Address>,
    store_cursor: Option<Address>,
    code_top: u16,
    store_top: u16,
    /// Where the store's cursor was last drawn.
    last_operand: Address,
}

/// What the command line allows.
#[derive(Default)]
pub(crate) struct Bounds {
    /// How many instructions may be obeyed in all.
    pub instructions: Option<u64>,
    /// How many rows a program may punch or print without reading any.
    pub output: Option<usize>,
}

pub(crate) struct Console {
    session: Session,
    /// What is in the store.
    title: String,
    built_in: Option<&'static Program>,
    interface: Option<&'static Interface>,
    focus: Focus,
    browser: Browser,
    log: Log,
    activity: Activity,
    paper: Paper,
    punched_text: Paper,
    /// The tapes have been put out of sight, to leave the paper its full width.
    wide_paper: bool,
    /// The punched tape as it was when last saved.
    saved: Roll<u8>,

    pace: Pace,
    pacer: Option<Pacer>,
    /// A tape is being loaded, and is hurried through the reader.
    loading: bool,
    /// The program has asked for a key, and nothing has happened since.
    waiting: bool,
    /// The next such wait is to hand the keyboard to the teleprinter.
    offer_typing: bool,
    /// How many more instructions may be obeyed.
    allowance: u64,
    phases: Vec<Phase>,
    /// The phase in progress, and the counters at its start.
    phase: Option<(PhaseKind, Counters)>,

    /// The line being typed at the teleprinter.
    typing: Editor,
    /// Whether that line is held until Enter, rather than sent key by key.
    line_at_a_time: bool,
    /// The keyboard is standing in for the program's input tape.
    typed_input: bool,
    /// The last key was Enter, so a line feed now is the rest of the same newline.
    after_return: bool,
    command: Editor,
    /// The answer to any other prompt.
    answer: Editor,
    /// Pasted commands that wait for the machine to stop.
    pasted: VecDeque<String>,

    screen: view::Screen,
    finished: bool,
}

impl Console {
    pub(crate) fn new(mut machine: Machine, bounds: &Bounds) -> Console {
        machine.settings_mut().keys = Machine::INITIAL_ENTRY.into();
        machine.jump(Machine::INITIAL_ENTRY);
        let options = Options {
            person: true,
            echo: true,
            loose_punch: true,
            output_limit: bounds.output,
            ..Options::default()
        };
        let mut session = Session::new(machine, options);
        session.real_time = true;
        Console {
            session,
            title: String::new(),
            built_in: None,
            interface: None,
            focus: Focus::Menu(programs::tape_menu()),
            browser: Browser::default(),
            log: Log::default(),
            activity: Activity::default(),
            paper: Paper::default(),
            punched_text: Paper::default(),
            wide_paper: false,
            saved: Roll::default(),
            pace: Pace::TRUE,
            pacer: None,
            loading: false,
            waiting: false,
            offer_typing: true,
            allowance: bounds.instructions.unwrap_or(u64::MAX),
            phases: Vec::new(),
            phase: None,
            typing: Editor::default(),
            line_at_a_time: false,
            typed_input: false,
            after_return: false,
            command: Editor::default(),
            answer: Editor::default(),
            pasted: VecDeque::new(),
            screen: view::Screen::default(),
            finished: false,
        }
    }

    fn machine(&self) -> &Machine {
        &self.session.machine
    }

    fn show_notice(&mut self, title: &'static str, text: &str) {
        let lines = text.lines().map(str::to_owned).collect();
        let behind = match std::mem::replace(&mut self.focus, Focus::Panel) {
            Focus::Notice(earlier) => earlier.behind,
            focus => Box::new(focus),
        };
        self.focus = Focus::Notice(Notice {
            title,
            lines,
            top: 0,
            behind,
        });
    }
}

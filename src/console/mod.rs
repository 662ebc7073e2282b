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
mod paper;
mod programs;
mod running;
mod terminal;
#[cfg(test)]
mod tests;
mod typing;
mod view;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::Instant;

use crate::host::{DISK, real_time};
use crate::machine::{Machine, Roll};
use crate::operator::{Operator, Pacer, Speed};
use crate::script::{Fault, Options, Session};
use crate::systems::{Interface, System};
use crate::word::Address;

use activity::Activity;
use editor::Editor;
use keys::Action;
use log::Log;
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
    Confirm(String, DestructiveAction),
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

/// Something that destroys a tape, a file or what has been typed.
#[derive(Clone, Debug)]
enum DestructiveAction {
    Quit,
    TearOff,
    Restore(PathBuf),
    Load(&'static System),
    LoadFile(PathBuf),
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
    /// Whether calls and variables take the place of the store and the history.
    shows_variables: bool,
    in_store: bool,
    code_cursor: Option<Address>,
    store_cursor: Option<Address>,
    code_top: u16,
    store_top: u16,
    /// Where the store's cursor was last drawn.
    last_operand: Address,
}

pub(crate) struct Console {
    session: Session,
    /// What is in the store.
    title: String,
    built_in: Option<&'static System>,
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

    pace: Speed,
    pacer: Option<Pacer>,
    /// The moment from which the pacer's wall clock is counted.
    opened: Instant,
    /// A tape is being loaded, and is hurried through the reader.
    loading: bool,
    /// The program has asked for a key, and nothing has happened since.
    waiting: bool,
    /// The next such wait is to hand the keyboard to the teleprinter.
    offer_typing: bool,

    /// The line being typed at the teleprinter.
    typing: Editor,
    /// Whether that line is held until Enter, rather than sent key by key.
    line_at_a_time: bool,
    /// The keyboard is standing in for the program's input tape.
    typed_input: bool,
    /// Whether the program in the store holds something typed that no snapshot has.
    has_typed_work: bool,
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
    pub(crate) fn new(mut operator: Operator) -> Console {
        let machine = &mut operator.machine;
        machine.settings_mut().keys = Machine::INITIAL_ENTRY.into();
        machine.jump(Machine::INITIAL_ENTRY);
        let options = Options {
            person: true,
            echo: true,
            loose_punch: true,
            files: DISK,
            date: real_time::today(),
            ..Options::default()
        };
        let mut session = Session::new(operator, options);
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
            pace: Speed::TRUE,
            pacer: None,
            opened: Instant::now(),
            loading: false,
            waiting: false,
            offer_typing: true,
            typing: Editor::default(),
            line_at_a_time: false,
            typed_input: false,
            has_typed_work: false,
            after_return: false,
            command: Editor::default(),
            answer: Editor::default(),
            pasted: VecDeque::new(),
            screen: view::Screen::default(),
            finished: false,
        }
    }

    /// Writes any file that is attached to the punch, and puts the console's operator in `operator`.
    pub(crate) fn hand_back(mut self, operator: &mut Operator) -> Result<(), Fault> {
        let finished = self.session.finish(false, &mut self.log);
        *operator = self.session.into_operator();
        finished
    }

    fn machine(&self) -> &Machine {
        &self.session.operator.machine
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
